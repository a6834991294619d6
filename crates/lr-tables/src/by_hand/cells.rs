//! What people write in a cell.

use pl0_message::message;

use super::sheet::Field;
use crate::grammar::{EMPTY, Grammar, Symbol};
use crate::read::{ARROWS, is_empty_word};
use crate::remark::{Remark, quote};
use crate::table::Action;

/// Ways to say that a cell is empty.
const BLANKS: [&str; 6] = ["-", "—", "err", "error", "synch", "出错"];

fn is_blank(text: &str) -> bool {
    BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

/// `3`, `I3` or `S3`.
pub(super) fn state_number(text: &str) -> Option<usize> {
    number(text.trim_start_matches(['I', 'i', 'S', 's']))
}

/// A column of numbers with gaps in it comes out of some programs as `3.0`.
fn number(text: &str) -> Option<usize> {
    text.trim().trim_end_matches(".0").parse::<u32>().ok().map(|number| number as usize)
}

/// A cell of an LR table, such as `s5`, `R2`, `accept`, `I3` or `s6/r5`. States have the table's own numbers.
pub(super) fn actions(grammar: &Grammar, column: Symbol, cell: &Field) -> Result<Vec<Action>, Remark> {
    if is_blank(&cell.text) {
        return Ok(Vec::new());
    }
    let mut actions = Vec::new();
    for entry in cell.text.split(['/', ',', ';', '|', '\n']).map(str::trim) {
        let action = action(&entry.to_lowercase(), grammar.is_terminal(column)).ok_or_else(|| {
            let entry = quote(&cell.text);
            let message = if grammar.is_terminal(column) {
                message!("{entry} is not an action; an action looks like `s5`, `r2` or `acc`", entry)
            } else {
                message!("{entry} is not the number of a state, as an entry under a nonterminal must be", entry)
            };
            Remark::malformed(&cell.span, message)
        })?;
        if let Action::Reduce(production) = action {
            check_production(grammar, production, cell)?;
        }
        actions.push(action);
    }
    Ok(actions)
}

fn action(entry: &str, is_under_terminal: bool) -> Option<Action> {
    let (word, digits) = entry.split_at(entry.find(|it: char| it.is_ascii_digit()).unwrap_or(entry.len()));
    match (word.trim(), is_under_terminal) {
        ("" | "s" | "shift" | "i" | "si" | "移进", true) => number(digits).map(Action::Shift),
        ("" | "g" | "goto" | "i" | "s", false) => number(digits).map(Action::Goto),
        ("r" | "reduce" | "归约", true) => {
            number(digits).map(|it| if it == 0 { Action::Accept } else { Action::Reduce(it) })
        }
        ("acc" | "accept" | "a" | "接受", true) if digits.is_empty() => Some(Action::Accept),
        _ => None,
    }
}

fn check_production(grammar: &Grammar, production: usize, cell: &Field) -> Result<(), Remark> {
    let last = grammar.productions().len() - 1;
    if production > last {
        return Err(Remark::malformed(
            &cell.span,
            message!("there is no production {production}; the last is {last}", production, last),
        ));
    }
    Ok(())
}

/// A cell in the row of `left` of an LL(1) table: productions, right sides or numbers, with `/` between several.
pub(super) fn productions(grammar: &Grammar, left: Symbol, cell: &Field) -> Result<Vec<usize>, Remark> {
    let text = cell.text.strip_prefix('\'').unwrap_or(&cell.text);
    if let Some(only) = production(grammar, left, &cell.text).or_else(|| production(grammar, left, text)) {
        return Ok(vec![only]);
    }
    if is_blank(text) {
        return Ok(Vec::new());
    }
    // A `/` may be a terminal too, so each entry is the longest run of pieces that makes a production.
    let pieces: Vec<&str> = text.split('/').collect();
    let mut found = Vec::new();
    let mut rest = &pieces[..];
    while !rest.is_empty() {
        let reading = |count: usize| Some((production(grammar, left, &rest[..count].join("/"))?, count));
        let Some((production, count)) = (1..=rest.len().min(8)).rev().find_map(reading) else {
            let (entry, name) = (quote(&cell.text), quote(grammar.name(left)));
            return Err(Remark::malformed(&cell.span, message!("{entry} is not a production of {name}", entry, name)));
        };
        found.push(production);
        rest = &rest[count..];
    }
    found.sort();
    found.dedup();
    Ok(found)
}

/// `E -> T E'`, `E→TE'`, `->TE'`, `TE'` or `3`.
fn production(grammar: &Grammar, left: Symbol, entry: &str) -> Option<usize> {
    let squeezed = |text: &str| text.replace(char::is_whitespace, "").replace(['’', '′'], "'");
    let entry = squeezed(entry);
    let after_left = entry.strip_prefix(&squeezed(grammar.name(left))).unwrap_or(&entry);
    let after_arrow = ARROWS.iter().find_map(|arrow| after_left.strip_prefix(arrow));
    let with_right_side = |written: &str| {
        let is_written = |right: &[Symbol]| squeezed(&grammar.text_of(right)) == written;
        let mut alternatives = grammar.alternatives(left).iter().copied();
        alternatives.find(|&number| is_written(&grammar.productions()[number].right))
    };
    let is_empty = |written: &str| is_empty_word(written) || ["@", "^", "$", "#"].contains(&written);
    let written = after_arrow.unwrap_or(&entry);
    let by_number = || number(entry.trim_start_matches(['r', 'R', 'p', 'P']));
    with_right_side(written)
        .or_else(|| with_right_side(&entry))
        .or_else(|| with_right_side(EMPTY).filter(|_| is_empty(written) || after_arrow == Some("")))
        .or_else(|| by_number().filter(|number| grammar.alternatives(left).contains(number)))
}
