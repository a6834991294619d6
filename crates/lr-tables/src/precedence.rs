//! yacc's way to settle shift/reduce conflicts, with `%left`, `%right` and `%nonassoc`.

use std::cmp::Ordering;

use crate::grammar::{Grammar, Symbol};
use crate::table::Action;

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// `%left`: `a - b - c` is `(a - b) - c`.
    Left,
    /// `%right`: `a = b = c` is `a = (b = c)`.
    Right,
    /// `%nonassoc`: `a < b < c` is an error.
    Neither,
    /// `%precedence`: the conflict stays.
    Unstated,
}

impl Associativity {
    pub(crate) fn of_directive(directive: &str) -> Option<Associativity> {
        match directive {
            "%left" => Some(Associativity::Left),
            "%right" => Some(Associativity::Right),
            "%nonassoc" | "%binary" => Some(Associativity::Neither),
            "%precedence" => Some(Associativity::Unstated),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precedence {
    /// A higher level binds tighter.
    pub level: usize,
    pub associativity: Associativity,
}

/// The actions that are left in a cell once its shift has been weighed against each of its reductions.
///
/// With `E + E` on the stack and `*` next, the terminal binds tighter than the production, so the shift wins.
pub(crate) fn settle(grammar: &Grammar, terminal: Symbol, cell: &[Action]) -> Vec<Action> {
    let mut kept = cell.to_vec();
    let (Some(of_terminal), [shift @ Action::Shift(_), reductions @ ..]) =
        (grammar.precedences[terminal.index()], cell)
    else {
        return kept;
    };
    for reduction in reductions {
        let Action::Reduce(production) = *reduction else { continue };
        let Some(of_production) = grammar.productions()[production].precedence else { continue };
        match (of_terminal.level.cmp(&of_production.level), of_terminal.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => kept.retain(|it| it != reduction),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                kept.retain(|it| it != shift);
                break;
            }
            (Ordering::Equal, Associativity::Neither) => return Vec::new(),
            (Ordering::Equal, Associativity::Unstated) => {}
        }
    }
    kept
}
