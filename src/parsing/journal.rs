//! The record of a translation, from which `pl0 show parse` and the report page are made.

use std::ops::ControlFlow;

use pcode_vm::Instruction;
use serde::Serialize;

use super::Terminal;
use crate::source::Span;

/// Is told of each event as it happens, since a long parse has too many to keep. It can break off the pass.
pub(crate) type Journal<'j> = &'j dyn Fn(Event) -> ControlFlow<()>;

#[derive(Clone, Debug)]
pub(crate) enum Event {
    Shift {
        terminal: Terminal,
        span: Span,
        state: usize,
    },
    /// The events up to the next move of the parser are the work of this production's action.
    Reduce {
        production: usize,
        span: Span,
    },
    Accept,
    /// The parser could not take the token here. Text that is no token has no terminal.
    Error(Span, Option<Terminal>),
    /// `is_open` says that the operand is not known yet.
    Emit {
        address: usize,
        instruction: Instruction,
        is_open: bool,
        origin: Span,
    },
    /// These open instructions are now on a chain with this purpose.
    Purpose(Vec<usize>, Purpose),
    /// The chain that ends at `last` now goes on with the one that starts at `first`.
    Join {
        last: usize,
        first: usize,
    },
    /// These open instructions now have their operand, which is an address or else a number of cells.
    Patch {
        addresses: Vec<usize>,
        operand: i32,
        is_address: bool,
    },
    /// An index into the symbol table.
    Declare(usize),
    /// That symbol's scope has ended.
    Forget(usize),
}

/// What a chain of open instructions is waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Purpose {
    /// Where to go if a condition is true.
    True,
    /// Where to go if it is false.
    False,
    /// The end of the statement or expression, as for the jump over an `else`.
    Next,
    /// The end of a loop or a `switch`.
    Break,
    /// The next turn of a loop.
    Continue,
    /// The end of a procedure.
    Return,
    /// A label.
    Goto,
    /// The choice among a `switch`'s cases, or one of them.
    Case,
    /// The statements of a block, past its procedures, or those of a `for`, past its step.
    Body,
    /// The entry of a procedure.
    Call,
    /// A number of cells.
    Size,
}
