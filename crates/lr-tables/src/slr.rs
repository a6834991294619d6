//! SLR(1): the LR(0) automaton, with FOLLOW to say when to reduce.
//!
//! LR(0) reduces by a complete item whatever comes next. But a reduction to A is of use only if the next terminal can
//! follow an A. In this state of the expression grammar, that settles what to do on `*`, which is not in FOLLOW(E):
//!
//! ```text
//! E -> T •          reduce on FOLLOW(E) = { + ) $ }
//! T -> T • * F      shift on *
//! ```

use crate::first_follow::Sets;
use crate::grammar::Grammar;
use crate::lr0::Item;
use crate::terminal_set::TerminalSet;

/// The terminals on which to reduce by the complete item `A -> α •`: those of FOLLOW(A).
pub(crate) fn reduces_on<'a>(grammar: &Grammar, sets: &'a Sets, item: Item) -> &'a TerminalSet {
    sets.follow(item.left(grammar))
}
