//! Mistakes in PL/0+.

use super::like_pascal as pascal;
use super::{ForeignWord, common};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::parsing::{Hint, Scene};

pub(crate) const PL0PLUS: &[Hint] = &[
    common::spare_comment_closer,
    common::hash_line,
    |scene| common::relation_backwards(scene, "<>"),
    common::power,
    pascal::equals_to_assign,
    pascal::space_in_becomes,
    pascal::initialiser,
    pascal::declaration_among_statements,
    pascal::colon_after_heading,
    pascal::for_in,
    pascal::else_if,
    pascal::case_statement,
    pascal::do_while,
    pascal::section_of_pascal,
    pascal::other_word_for_procedure,
    |scene| common::chain_with(scene, "and"),
    quotes,
    not_of_c,
    width,
    array_parameter,
    hash_as_relation,
];

pub(crate) fn foreign_to_pl0plus(word: &str) -> Option<ForeignWord> {
    let name = quoted(word);
    match word {
        "println" | "puts" | "output" => {
            ForeignWord::new("print", message!("PL/0+ has no {name}: write `print`", name))
        }
        "printf" => ForeignWord::new(None, message!("PL/0+ has no `printf`: list the items, as in `write('n = ', n)`")),
        "scanf" => ForeignWord::new(None, message!("PL/0+ has no `scanf`: write `read(x)`")),
        "exit" | "halt" => ForeignWord::new(None, message!("PL/0+ has no {name}: `return` leaves a block", name)),
        "result" => ForeignWord::new(None, message!("`result` is not declared: a function assigns to its own name")),
        _ => None,
    }
}

fn quotes(scene: &Scene<'_>) -> Option<Diagnostic> {
    let opener = scene.line_from(0).chars().next()?;
    match common::quoted_text(scene) {
        Some(text) if !opener.is_ascii() => {
            let width = opener.len_utf8();
            let (first, last) = (text.part(0, width), text.part(text.range().len() - width, width));
            let message = message!("text needs the plain quotes of ASCII, not `{opener}`", opener);
            Some(scene.error(text, message).replace(first, "\"").replace(last, "\""))
        }
        // The lexer has found no end, and so has made no text of it.
        _ if matches!(opener, '"' | '\'') && scene.is_invalid(0) => {
            let message = message!("this text has no `{opener}` to close it on its line", opener);
            let error = Diagnostic::error(Code::Text, scene.span(0), message);
            let has_escape = scene.text(0).contains(&format!("\\{opener}"));
            Some(if has_escape {
                error
                    .note(message!("a backslash escapes the quote after it: for one that stands for itself, write two"))
            } else {
                error
            })
        }
        _ => None,
    }
}

fn not_of_c(scene: &Scene<'_>) -> Option<Diagnostic> {
    let message = message!("`!` starts an output statement: for \"not\", write `not`");
    (scene.word(0) == "!" && scene.expects("not")).then(|| scene.mend(scene.span(0), "not ", message))
}

/// Pascal's `write(n:4)`
fn width(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_mistake = scene.word(scene.first).starts_with("write") && scene.word(0) == ":" && scene.is_number(1);
    is_mistake.then(|| scene.error(scene.spans(0, 1), message!("an item of output has no width: print spaces as text")))
}

fn array_parameter(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_in_heading = matches!(scene.word(scene.first), "procedure" | "function");
    let message = message!("an array cannot be a parameter or a result: declare it outside the procedure");
    (is_in_heading && matches!(scene.word(0), "array" | "[")).then(|| scene.error(scene.span(0), message))
}

/// In a file with `#` comments, `if x # 0 then` ends at the `x`.
fn hash_as_relation(scene: &Scene<'_>) -> Option<Diagnostic> {
    if !scene.expects("then") && !scene.expects("do") {
        return None;
    }
    let gap = scene.span(-1).after().to(scene.span(0).part(0, 0));
    let comment = scene.source.slice(gap).lines().next()?;
    let offset = comment.find('#')?;
    let message = message!("`#` starts a comment in a file that begins with one: for \"not equal\", write `<>`");
    Some(scene.mend(gap.part(offset, 1), "<>", message))
}
