//! Parsers that are driven by a table, and that keep a record of each move.

mod input;
mod ll;
mod loops;
mod lr;
mod tree;

pub use input::{Token, tokens};
pub use ll::ll;
pub use lr::lr;
pub use tree::{Form, Node, Tree};

use crate::grammar::Symbol;

/// A parse is given up after this many moves.
pub const MAX_STEPS: usize = 1_000_000;

/// A step records this many entries from the top of the stack, so that a deep stack does not make the record huge.
pub const STACK_SHOWN: usize = 24;

/// The record of a parse.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parse {
    /// Every step. The last one accepts or fails.
    pub steps: Vec<Step>,
    /// The parse tree, or why there is none.
    pub outcome: Result<Tree, Failure>,
}

impl Parse {
    /// Whether the input is a sentence.
    pub fn is_accepted(&self) -> bool {
        self.outcome.is_ok()
    }
}

/// What a parser had before it, and what it did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The top [`STACK_SHOWN`] symbols of the stack, with the topmost last.
    pub symbols: Vec<Symbol>,
    /// An LR parser's states: the one under those symbols, and the one after each of them.
    pub states: Vec<usize>,
    /// How many symbols the whole stack had.
    pub height: usize,
    /// How many tokens had been read.
    pub position: usize,
    /// What the parser did.
    pub action: Move,
    /// Whether the table offered more than one move.
    pub had_conflict: bool,
}

/// What a parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// LR: push the next terminal and this state.
    Shift(usize),
    /// LR: replace the right side of this production by its left side.
    Reduce(usize),
    /// LL: replace the left side of this production by its right side.
    Expand(usize),
    /// LL: take the terminal off both the stack and the input.
    Match(Symbol),
    /// Stop with a tree.
    Accept,
    /// Stop without one.
    Fail,
}

/// Why a parse failed in its last step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The table has no move for the next token, only for these terminals.
    Unexpected(Vec<Symbol>),
    /// A table made by hand reduces by this production, whose right side is not on the stack.
    NoHandle(usize),
    /// A table made by hand has no GOTO for this state and nonterminal.
    NoGoto(usize, Symbol),
    /// A table made by hand accepts before the input has become the start symbol, or shifts the end marker.
    FalseEnd,
    /// The parser would go round for ever without reading anything.
    Loop,
    /// It has made [`MAX_STEPS`] moves.
    TooLong,
}
