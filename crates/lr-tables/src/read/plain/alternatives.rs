//! Parts a rule at its bars.

use pl0_message::message;

use super::Body;
use super::layout::Layout;
use crate::read::word::{Form, Written, WrittenRule};
use crate::remark::Remark;

pub(super) fn add(body: &Body, written: &mut Written) -> Result<(), Remark> {
    for words in body.words.split(|word| word.form == Form::Bar) {
        let (right, precedence_of) = match words {
            [right @ .., prec, name] if prec.form == Form::Prec => (right, Some(name.clone())),
            _ => (words, None),
        };
        if let Some(stray) = right.iter().find(|word| word.form == Form::Prec) {
            return Err(Remark::malformed(
                &stray.span,
                message!("`%prec` and one terminal must come last in an alternative"),
            ));
        }
        written.add(WrittenRule { left: body.left.clone(), right: right.to_vec(), precedence_of })?;
    }
    Ok(())
}

/// Some put a bar before the first alternative too. In one rule that cannot be told from an empty alternative, but it
/// can when all the rules of a file have it.
pub(super) fn drop_leading_bars(bodies: &mut [Body], remarks: &mut Vec<Remark>) {
    let starts_with_bar = |body: &Body| body.words.first().is_some_and(|word| word.form == Form::Bar);
    if bodies.len() < 3 || !bodies.iter().all(starts_with_bar) {
        return;
    }
    let message = message!("every rule starts with `|`, which is dropped; write `ε` for an empty alternative");
    remarks.push(Remark::note(&bodies[0].words[0].span, message));
    for body in bodies {
        body.words.remove(0);
    }
}

/// The standards of C and Java give each alternative an indented line, with no bar.
pub(super) fn warn_of_missing_bars(layout: &Layout, bodies: &[Body], remarks: &mut Vec<Remark>) {
    let has_bars = bodies.iter().flat_map(|body| &body.words).any(|word| word.form == Form::Bar);
    let listing = layout.rules.iter().find(|rule| rule.pieces[0].span.is_empty() && rule.pieces.len() > 2);
    if let Some(rule) = listing.filter(|_| !has_bars) {
        let message = message!("this line continues the one before it; another alternative has to start with `|`");
        remarks.push(Remark::doubt(&rule.pieces[2].span, message));
    }
}

/// Rules like `S->aS|b` are too short to need a second line, which is more likely a sentence to try or a remark.
pub(super) fn warn_of_continued_line(text: &str, layout: &Layout, remarks: &mut Vec<Remark>) {
    for rule in &layout.rules {
        for (before, piece) in rule.pieces.iter().zip(&rule.pieces[1..]) {
            let (above, line) = (text[before.span.clone()].trim(), text[piece.span.clone()].trim());
            let is_parted =
                above.is_empty() || above.ends_with('|') || line.starts_with('|') || piece.is_new_alternative;
            if !is_parted && !line.is_empty() {
                let message = message!("this line is indented, so it continues the rule before it");
                return remarks.push(Remark::doubt(&piece.span, message));
            }
        }
    }
}

/// Outside EBNF, `[ + | - ]` is the two alternatives `[ +` and `- ]`.
pub(super) fn warn_of_parted_brackets(bodies: &[Body], remarks: &mut Vec<Remark>) {
    for alternative in bodies.iter().flat_map(|body| body.words.split(|word| word.form == Form::Bar)) {
        for (opener, closer) in [("[", "]"), ("{", "}")] {
            let count = |bracket: &str| alternative.iter().filter(|word| word.is_bare(bracket)).count();
            if alternative.len() > 1 && count(opener) > count(closer) {
                let message =
                    message!("this alternative does not close its `{opener}`; if that is EBNF, give --ebnf", opener);
                return remarks.push(Remark::doubt(&alternative[0].span, message));
            }
        }
    }
}
