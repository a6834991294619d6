//! Mistakes in PL/0x.

use super::common::{self, OTHER_TYPES};
use super::{ForeignWord, foreign_to_pl0, like_c};
use crate::diagnostics::{Diagnostic, quoted};
use crate::message;
use crate::parsing::{Hint, Scene};
use crate::source::Span;

pub(crate) const PL0X: &[Hint] = &[
    common::spare_comment_closer,
    common::real_number,
    common::hash_line,
    |scene| common::relation_backwards(scene, "!="),
    like_c::word_for_logic,
    like_c::word_after_condition,
    like_c::condition_without_parentheses,
    like_c::word_for_division,
    // Only `**` is taken for a power here, since `^` is C's exclusive or.
    |scene| scene.symbol("**").and(common::power(scene)),
    single_equals,
    word_of_pl0,
    type_of_c,
    misplaced_declaration,
    text,
    second_statement,
];

pub(crate) fn foreign_to_pl0x(word: &str) -> Option<ForeignWord> {
    let name = quoted(word);
    match word {
        "println" | "writeln" | "output" => {
            ForeignWord::new("print", message!("PL/0x has no {name}: write `print`", name))
        }
        "input" | "scanf" | "readln" => ForeignWord::new(None, message!("PL/0x has no {name}: write `read(x)`", name)),
        "odd" => ForeignWord::new(None, message!("PL/0x has no `odd`: write `n & 1`")),
        _ => foreign_to_pl0(word),
    }
}

fn single_equals(scene: &Scene<'_>) -> Option<Diagnostic> {
    if scene.word(0) != "=" || !scene.expects("==") {
        return None;
    }
    let is_in_condition = matches!(scene.word(scene.first), "if" | "elif" | "while") && scene.expects(")");
    Some(if is_in_condition {
        scene.mend(scene.span(0), "==", message!("PL/0x compares with `==`, not with `=`"))
    } else if scene.expects(";") && scene.word(scene.first) != "return" {
        scene.mend(scene.span(0), ":=", message!("PL/0x assigns with `:=`, not with `=`"))
    } else {
        scene.error(scene.span(0), message!("PL/0x has no lone `=`: write `:=` to assign, or `==` to compare"))
    })
}

fn word_of_pl0(scene: &Scene<'_>) -> Option<Diagnostic> {
    Some(match (scene.word(-1), scene.word(0)) {
        ("call", _) if scene.is_name(0) => {
            scene.mend(scene.span(-1), "", message!("PL/0x has no `call`: write just `f()`"))
        }
        ("odd", _) => scene.error(scene.span(-1), message!("PL/0x has no `odd`: write `n & 1`")),
        (_, "#") if scene.expects("!=") => scene.mend(scene.span(0), "!=", message!("`#` belongs to PL/0: write `!=`")),
        _ => return None,
    })
}

/// `int x;`, `int f(int n)` and `def f(n)`
fn type_of_c(scene: &Scene<'_>) -> Option<Diagnostic> {
    let word = scene.word(-1);
    if !scene.is_name(0) || !(matches!(word, "int" | "void" | "bool" | "def" | "let") || OTHER_TYPES.contains(&word)) {
        return None;
    }
    let (span, word) = (scene.span(-1), quoted(scene.text(-1)));
    Some(if scene.word(1) == "(" {
        scene.mend(span, "function", message!("PL/0x declares a function with `function`, not with {word}", word))
    } else if scene.word(-3) == "for" {
        scene.error(span, message!("a `for` cannot declare its variable: put `var` before the loop"))
    } else if matches!(scene.word(-2), "(" | "," | "var") {
        scene.mend(span, "", message!("PL/0x declares no types: every value is an integer"))
    } else {
        scene.mend(span, "var", message!("PL/0x declares variables with `var`, not with {word}", word))
    })
}

fn misplaced_declaration(scene: &Scene<'_>) -> Option<Diagnostic> {
    let message = match (scene.word(-2), scene.word(0)) {
        ("for", "var") => message!("a `for` cannot declare its variable: put `var` before the loop"),
        (_, "function" | "procedure") if scene.expects("}") && scene.source.indentation(scene.span(0)) > 0 => {
            message!("a nested function is declared before the `{{` of the body")
        }
        _ => return None,
    };
    Some(scene.error(scene.span(0), message))
}

fn text(scene: &Scene<'_>) -> Option<Diagnostic> {
    let span = common::quoted_text(scene)?;
    Some(scene.error(span, message!("only `printf` takes text, as in `printf(\"n is @0\\n\", n)`")))
}

/// The main block has one statement, so the program is complete before a second.
fn second_statement(scene: &Scene<'_>) -> Option<Diagnostic> {
    let starts_statement = scene.is_name(0) || matches!(scene.word(0), "if" | "while" | "for" | "do" | "switch");
    let is_after_simple = scene.word(-1) == ";" && scene.expects(".") && !scene.expects("if");
    if is_after_simple && matches!(scene.word(0), "{" | "begin" | "function" | "procedure") {
        let message = message!("the program is complete before this: a function with several statements needs `{{ }}`");
        return Some(scene.error(scene.span(0), message));
    }
    if !starts_statement || !is_after_simple {
        return None;
    }
    let message = message!("the program has a single statement: to have several, put them in `{{ }}`");
    let error = scene.error(scene.span(0), message);
    // The first statement is known only if it is all of its line.
    let Some(first) = (-20..0).rev().find(|&token| scene.starts_line(token) || scene.word(token - 1) == ";") else {
        return Some(error);
    };
    let text = scene.source.text().trim_end();
    let end = Span::at(text.strip_suffix('.').unwrap_or(text).len() as u32);
    Some(error.replace(scene.span(first).part(0, 0), "{ ").replace(end, " }"))
}
