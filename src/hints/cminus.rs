//! Mistakes in C-Minus. Most of them are right in C.

use super::common::{self, OTHER_TYPES};
use super::{ForeignWord, like_c};
use crate::diagnostics::{Diagnostic, quoted};
use crate::message;
use crate::parsing::{Hint, Scene};

pub(crate) const CMINUS: &[Hint] = &[
    common::spare_comment_closer,
    common::real_number,
    common::hash_line,
    |scene| common::relation_backwards(scene, "!="),
    statement_of_c,
    like_c::word_for_logic,
    like_c::word_after_condition,
    like_c::condition_without_parentheses,
    like_c::word_for_division,
    |scene| common::chain_with(scene, "&&"),
    |scene| common::step_or_compound(scene, "="),
    // Only `**` is taken for a power here, since `^` is C's exclusive or.
    |scene| scene.symbol("**").and(common::power(scene)),
    operator,
    other_type,
    declaration_of_c,
    text,
];

pub(crate) fn foreign_to_cminus(word: &str) -> Option<ForeignWord> {
    let name = quoted(word);
    match word {
        "break" | "continue" => {
            ForeignWord::new(None, message!("C-Minus has no {name}: let the loop or an `if` test a variable", name))
        }
        "print" | "write" | "writeln" => {
            ForeignWord::new("output", message!("C-Minus has no {name}: it prints with `output(n)`", name))
        }
        "printf" | "puts" => {
            ForeignWord::new(None, message!("C-Minus has no {name}: it prints with `output(n)`", name))
        }
        "read" | "scanf" => {
            ForeignWord::new(None, message!("C-Minus has no {name}: it reads with `n = input()`", name))
        }
        _ => None,
    }
}

fn statement_of_c(scene: &Scene<'_>) -> Option<Diagnostic> {
    let first = scene.first;
    let heading = scene.closer_of(first + 1).map_or(scene.span(first), |closer| scene.spans(first, closer));
    let keyword = quoted(scene.text(first));
    Some(match (scene.word(first), scene.word(first + 1)) {
        ("for", "(") => scene
            .error(heading, message!("C-Minus has no `for`: write a `while`"))
            .note(message!("for `for (a; b; c) s`, write `a; while (b) {{ s c; }}`")),
        ("switch", "(") => scene.error(heading, message!("C-Minus has no `switch`: write `if` and `else if`")),
        ("do", _) if first == -1 => scene.error(scene.span(first), message!("C-Minus has no `do`: write a `while`")),
        ("printf" | "scanf" | "puts", "(") => {
            scene.error(heading, message!("C-Minus has no {keyword}: it has only `output(n)` and `input()`", keyword))
        }
        _ => return None,
    })
}

fn operator(scene: &Scene<'_>) -> Option<Diagnostic> {
    if let Some(span) = scene.symbol(":=") {
        return Some(scene.mend(span, "=", message!("C-Minus assigns with `=`, not with `:=`")));
    }
    if let Some(span) = scene.symbol("<>") {
        return Some(scene.mend(span, "!=", message!("C-Minus has no `<>`: write `!=`")));
    }
    let message = match scene.word(0) {
        "%" | "mod" => message!("C-Minus has no remainder: write `a - a / b * b`"),
        "&" | "|" | "^" | "~" => {
            message!("C-Minus has no operators on bits or addresses; for conditions it has `&&` and `||`")
        }
        "?" => message!("C-Minus has no `? :`: write `if` and `else`"),
        _ => return None,
    };
    Some(scene.error(scene.span(0), message))
}

fn other_type(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_type = |token| OTHER_TYPES.contains(&scene.word(token)) || matches!(scene.word(token), "struct" | "var");
    let token = [0, -1]
        .into_iter()
        .find(|&token| is_type(token) && (scene.is_name(token + 1) || scene.word(token + 1) == "int"))?;
    let message = message!("C-Minus has no {word}: its only type is `int`", word = quoted(scene.text(token)));
    let error = scene.error(scene.span(token), message);
    let holds_integers = matches!(scene.word(token), "char" | "short" | "long" | "var");
    Some(if holds_integers { error.replace(scene.span(token), "int") } else { error })
}

fn declaration_of_c(scene: &Scene<'_>) -> Option<Diagnostic> {
    if scene.word(0) == "const" || scene.word(-1) == "const" {
        let token = if scene.word(0) == "const" { 0 } else { -1 };
        return Some(scene.error(scene.span(token), message!("C-Minus has no constants: use a variable")));
    }
    let message = match (scene.word(-1), scene.word(0)) {
        ("]", "[") => {
            let message = message!("an array of C-Minus has one dimension: for `a[i][j]`, write `a[i * width + j]`");
            return Some(scene.error(scene.spans(0, scene.closer_of(0)?), message));
        }
        ("int" | "void", "*") => message!("C-Minus has no pointers: pass an array, as `int a[]`"),
        (_, "=") if scene.word(scene.first) == "int" && scene.expects(";") => {
            message!("a declaration cannot give a value: assign it in a statement, after the declarations")
        }
        _ => return None,
    };
    Some(scene.error(scene.span(0), message))
}

fn text(scene: &Scene<'_>) -> Option<Diagnostic> {
    Some(scene.error(common::quoted_text(scene)?, message!("C-Minus has no text or characters: it has only numbers")))
}
