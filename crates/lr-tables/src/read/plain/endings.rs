//! What stands at the end of a rule and is no part of it.

use pl0_message::message;

use super::layout::{Piece, RuleText};
use crate::remark::Remark;

/// Drops `(1)`, `(2)` and so on, if every rule ends with one and they count up.
pub(super) fn drop_numbers(text: &str, rules: &mut [RuleText]) {
    let number_of = |piece: &Piece| {
        let (before, number) = text[piece.span.clone()].strip_suffix(')')?.rsplit_once('(')?;
        let number: u32 = number.parse().ok()?;
        before.ends_with(char::is_whitespace).then_some((number, before.trim_end().len()))
    };
    let pieces = rules.iter().flat_map(|rule| &rule.pieces);
    let Some(numbers) = pieces.map(number_of).collect::<Option<Vec<(u32, usize)>>>() else { return };
    if numbers.len() > 1 && numbers.is_sorted_by(|(earlier, _), (later, _)| earlier < later) {
        for (piece, (_, length)) in rules.iter_mut().flat_map(|rule| &mut rule.pieces).zip(numbers) {
            piece.span.end = piece.span.start + length;
        }
    }
}

/// Drops a final `;` or `.` if every rule has one. Otherwise it is a terminal, as in `statement -> id = expr ;`.
pub(super) fn drop_terminators(text: &str, rules: &mut [RuleText], remarks: &mut Vec<Remark>) {
    for terminator in [';', '.'] {
        let lacking: Vec<&RuleText> = rules.iter().filter(|it| !it.last_piece(text).ends_with(terminator)).collect();
        if let Some(rule) = lacking.first() {
            if lacking.len() * 4 <= rules.len() {
                let message =
                    message!("this rule has no final `{terminator}`, so that of the others is a terminal", terminator);
                remarks.push(Remark::doubt(&rule.left.span, message));
            }
            continue;
        }
        // In `stmt -> id = id ; | break ;` the first `;` shows that the second is a terminal too.
        let ends_inner_alternative = |piece: &Piece| {
            let mut alternatives = text[piece.span.clone()].rsplit('|').skip(1).map(str::trim);
            alternatives.any(|alternative| alternative.len() > 1 && alternative.ends_with(terminator))
        };
        if let Some(piece) = rules.iter().flat_map(|rule| &rule.pieces).find(|piece| ends_inner_alternative(piece)) {
            let message = message!(
                "`{terminator}` stands before a `|` here, so it is a terminal at the end of a rule too",
                terminator
            );
            return remarks.push(Remark::note(&piece.span, message));
        }
        for piece in rules.iter_mut().filter_map(|rule| rule.pieces.last_mut()) {
            piece.span.end -= 1;
        }
        let message =
            message!("every rule ends with `{terminator}`, which is dropped; quote it to keep it", terminator);
        remarks.push(Remark::note(&rules[0].left.span, message));
        return;
    }
}
