//! The record of a translation, from which `pl0 show parse` and the report page are made.

use std::ops::ControlFlow;

use pcode_vm::Instruction;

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
    /// The parser could not take the token here.
    Error(Span),
    /// `is_open` says that the operand is not known yet.
    Emit {
        address: usize,
        instruction: Instruction,
        is_open: bool,
        origin: Span,
    },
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
