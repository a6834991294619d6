//! Mistakes in both PL/0x and C-Minus.

use crate::diagnostics::{Diagnostic, quoted};
use crate::message;
use crate::parsing::Scene;

pub(super) fn word_for_logic(scene: &Scene<'_>) -> Option<Diagnostic> {
    let (token, symbol) = match (scene.word(-1), scene.word(0)) {
        (_, "and") => (0, "&&"),
        (_, "or") => (0, "||"),
        ("not", _) => (-1, "!"),
        _ => return None,
    };
    let message = message!("this language has no {word}: write `{symbol}`", word = quoted(scene.text(token)), symbol);
    let error = scene.error(scene.span(token), message);
    // `not a == b` would become `(!a) == b`.
    let keeps_meaning = symbol != "!" || matches!(scene.word(1), ")" | ";");
    Some(if keeps_meaning { error.replace(scene.span(token), symbol) } else { error })
}

/// `if (x) then` and `while (x) do`
pub(super) fn word_after_condition(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_such_word = |token| matches!(scene.word(token), "then" | "do" | ":") && scene.word(token - 1) == ")";
    let token = [0, -1].into_iter().find(|&token| is_such_word(token))?;
    let message = message!("there is no {word} after a condition: remove it", word = quoted(scene.text(token)));
    Some(scene.mend(scene.span(token), "", message))
}

/// `if x > 0 then`, `while n > 0 do` and `if x > 0 {`
pub(super) fn condition_without_parentheses(scene: &Scene<'_>) -> Option<Diagnostic> {
    if !matches!(scene.word(-1), "if" | "while" | "elif") || !scene.expects("(") {
        return None;
    }
    let is_end = |&token: &isize| matches!(scene.word(token), "then" | "do" | ":" | "{" | ";" | ")" | "");
    let end = (0..).find(is_end).filter(|&end| end > 0 && matches!(scene.word(end), "then" | "do" | ":" | "{"))?;
    let message = message!("the condition of {keyword} must be in parentheses", keyword = quoted(scene.text(-1)));
    let last = if scene.word(end) == "{" { end - 1 } else { end };
    let error = scene.error(scene.spans(0, last), message).replace(scene.span(0).part(0, 0), "(");
    Some(error.replace(scene.span(end - 1).after().to(scene.span(last)), ")"))
}

pub(super) fn word_for_division(scene: &Scene<'_>) -> Option<Diagnostic> {
    let symbol = match scene.word(0) {
        "mod" => "%",
        "div" => "/",
        _ => return None,
    };
    let message = message!("this language has no {word}: write `{symbol}`", word = quoted(scene.text(0)), symbol);
    scene.expects(symbol).then(|| scene.mend(scene.span(0), symbol, message))
}
