//! Mistakes in both PL/0 and PL/0+.

use crate::diagnostics::{Diagnostic, quoted};
use crate::message;
use crate::parsing::Scene;

pub(super) fn equals_to_assign(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_mistake = scene.word(0) == "=" && scene.expects(":=") && !scene.expects("=");
    is_mistake.then(|| scene.mend(scene.span(0), ":=", message!("`=` only compares: to assign, write `:=`")))
}

pub(super) fn space_in_becomes(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_mistake = scene.word(0) == ":" && scene.word(1) == "=" && scene.expects(":=");
    is_mistake.then(|| scene.mend(scene.spans(0, 1), ":=", message!("`:=` must have no space in it")))
}

pub(super) fn initialiser(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_declaration = matches!(scene.word(scene.first), "var" | "int") && scene.expects(";");
    let gives_value = matches!(scene.word(0), "=" | ":=") && scene.is_number(1);
    if !is_declaration || !gives_value {
        return None;
    }
    let message =
        message!("a declaration cannot give a value: every variable starts at 0, so assign it in a statement");
    let error = scene.error(scene.spans(0, 1), message);
    Some(if scene.word(1) == "0" { error.delete(scene.span(-1).after().to(scene.span(1))) } else { error })
}

pub(super) fn declaration_among_statements(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_in_body = scene.expects("end") && scene.expects("if");
    let is_declaration = matches!(scene.word(0), "var" | "int" | "const") && scene.is_name(1);
    let message = message!("a declaration cannot stand among statements: move it up, before the `begin`");
    (is_in_body && is_declaration).then(|| scene.error(scene.span(0), message))
}

/// Python's `while n > 0:`
pub(super) fn colon_after_heading(scene: &Scene<'_>) -> Option<Diagnostic> {
    let keyword = ["then", "do"].into_iter().find(|keyword| scene.word(0) == ":" && scene.expects(keyword))?;
    let message = message!("a heading ends with `{keyword}`, not with `:`", keyword);
    let note = message!("indentation means nothing: put several statements in `begin` and `end`");
    Some(scene.mend(scene.span(0), &format!(" {keyword}"), message).note(note))
}

pub(super) fn for_in(scene: &Scene<'_>) -> Option<Diagnostic> {
    let message = message!("there is no `for ... in`: write `for i := first to last do`");
    (scene.word(-2) == "for" && scene.word(0) == "in").then(|| scene.error(scene.span(0), message))
}

pub(super) fn else_if(scene: &Scene<'_>) -> Option<Diagnostic> {
    let token = [0, -1].into_iter().find(|&token| matches!(scene.word(token), "elif" | "elsif" | "elseif"))?;
    let message = message!("there is no {word}: write `else if`", word = quoted(scene.text(token)));
    Some(scene.mend(scene.span(token), "else if", message))
}

pub(super) fn case_statement(scene: &Scene<'_>) -> Option<Diagnostic> {
    let token = scene.first;
    let is_mistake = token < 0 && scene.is_name(token) && matches!(scene.word(token), "case" | "switch");
    let message = message!("there is no {word} statement: write `if` and `else if`", word = quoted(scene.text(token)));
    (is_mistake && scene.word(token + 1) != ":=").then(|| scene.error(scene.span(token), message))
}

/// Some other word in the place of `procedure`.
pub(super) fn other_word_for_procedure(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_such_word = matches!(scene.word(-1), "def" | "function" | "func" | "proc" | "void" | "sub");
    let message = message!("{word} declares nothing here: write `procedure`", word = quoted(scene.text(-1)));
    (is_such_word && scene.is_name(-1) && scene.is_name(0)).then(|| scene.mend(scene.span(-1), "procedure", message))
}

pub(super) fn do_while(scene: &Scene<'_>) -> Option<Diagnostic> {
    let is_mistake = scene.word(0) == "do" && scene.expects("repeat") && scene.word(-1) != "do";
    let has_while =
        (1..).map(|token| scene.word(token)).take_while(|word| !matches!(*word, "" | "do")).any(|word| word == "while");
    let message = message!("there is no `do ... while`: write `repeat ... until`, with the opposite condition");
    (is_mistake && has_while).then(|| scene.error(scene.span(0), message))
}

/// `uses crt;` and `type list = ...`
pub(super) fn section_of_pascal(scene: &Scene<'_>) -> Option<Diagnostic> {
    let message = match scene.word(-1) {
        "uses" => message!("there are no units, so there is no `uses`: remove it"),
        "type" => message!("there is no `type` section: write each array's bounds where it is declared"),
        _ => return None,
    };
    scene.is_name(0).then(|| scene.error(scene.span(-1), message))
}
