//! How much memory the native engine takes, and what it does with less.
//!
//! Cranelift aborts the process if an allocation fails. So before each stage we ask the system for a generous guess at
//! what the stage will need, and leave the program to the interpreter if the answer is no. The guesses are above
//! the peaks measured on procedures of the largest size, full of branches, loops, calls, arithmetic or output.

use super::Refusal;
use super::ir::{Statement, Unit};
use crate::{Program, memory};

/// Address space for machine code. All of it must be within reach of a short call on every processor.
const CODE_BYTES: usize = 120 << 20;

/// The processor's stack has this many bytes for each cell of the machine's, so that the machine's overflows first.
const STACK_BYTES_PER_CELL: usize = 32;
const MAX_STACK_BYTES: usize = 1 << 30;
const STACK_MARGIN: usize = 8 << 20;

/// With less than this for code and stack together, the margin would be too thin to be safe.
const MIN_BYTES: usize = 3 << 20;

/// The sizes of the two blocks that native code runs in.
pub(super) struct Room {
    pub code_bytes: usize,
    pub stack_bytes: usize,
    /// The far end of the stack, where no call may start. It is for the largest unit's frame, and the Rust code that
    /// the unit calls.
    pub stack_margin: usize,
    /// Whether the system gave less than was wanted. A deep recursion may then have to be finished by the interpreter.
    pub is_short: bool,
}

impl Room {
    pub fn to_run(stack_cells: usize) -> Result<Room, Refusal> {
        let stack_bytes = stack_cells.saturating_mul(STACK_BYTES_PER_CELL).min(MAX_STACK_BYTES) + 2 * STACK_MARGIN;
        let available = memory::available(CODE_BYTES + stack_bytes);
        if available == CODE_BYTES + stack_bytes {
            return Ok(Room { code_bytes: CODE_BYTES, stack_bytes, stack_margin: STACK_MARGIN, is_short: false });
        }
        // The other half is for compiling.
        let bytes = available / 2;
        if bytes < MIN_BYTES {
            return Err(Refusal::MEMORY);
        }
        let code_bytes = (bytes / 4).min(CODE_BYTES);
        let stack_bytes = bytes - code_bytes;
        Ok(Room { code_bytes, stack_bytes, stack_margin: (stack_bytes / 2).min(STACK_MARGIN), is_short: true })
    }
}

pub(super) fn to_prove(program: &Program) -> Result<(), Refusal> {
    require(program.code.len().saturating_mul(512))
}

/// A call is the costliest instruction: it lists the variables that it touches.
pub(super) fn to_lift(instructions: usize) -> Result<(), Refusal> {
    require(instructions * 8192)
}

/// The passes keep, for each block, a bit for each register and an interval for each variable.
pub(super) fn to_optimize(unit: &Unit) -> Result<(), Refusal> {
    // Each variable that a call touches may get a statement that restores it.
    let touched: usize = unit.calls().map(|call| call.touches.len()).sum();
    let for_each_block = 1024 + unit.registers + unit.variables * 64;
    require(unit.statements().count() * 1024 + touched * 256 + unit.blocks.len() * for_each_block)
}

/// Cranelift's memory grows with the square of a unit's size: it has a table of every register in every block, and may
/// give every block a parameter for every variable.
pub(super) fn to_lower(unit: &Unit) -> Result<(), Refusal> {
    // `lower` makes two of Cranelift's blocks for each of ours, and two more wherever the machine can stop.
    let can_stop = |statement: &&Statement| statement.site().is_some() || matches!(statement, Statement::Charge { .. });
    let blocks = 2 * (unit.blocks.len() + unit.statements().filter(can_stop).count());
    let for_each_block = 4096 + unit.registers * size_of::<u32>() + unit.variables * 256;
    require(unit.statements().count() * 4096 + blocks * for_each_block)
}

fn require(bytes: usize) -> Result<(), Refusal> {
    const FOR_ANY_STAGE: usize = 2 << 20;
    if memory::has_room(bytes.saturating_add(FOR_ANY_STAGE)) { Ok(()) } else { Err(Refusal::MEMORY) }
}
