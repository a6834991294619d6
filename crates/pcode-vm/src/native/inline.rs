//! Which calls are replaced by a copy of the callee.
//!
//! Besides the call itself, a copy saves passing outer variables through memory, and lets the lengths of array
//! arguments be known. It costs time to compile, so only calls that are likely to repeat get one.

use super::proof::Procedure;
use crate::{Instruction, Op};

const MAX_CALLEE_SIZE: usize = 250;
/// A procedure is copied into itself only if it is small: each level multiplies the copies.
const MAX_RECURSIVE_SIZE: usize = 80;
const MAX_RECURSION: usize = 3;
const MAX_NESTING: usize = 6;
const MAX_GROWTH: usize = 1500;
/// The stack must have room for a copy's frame even when the call is not made.
const MAX_FRAME_CELLS: i32 = 4096;
/// The most instructions in the test of an early return, and on its way out.
const MAX_EARLY_LENGTH: usize = 12;

/// Where a call stands.
pub(super) struct Circumstances {
    /// In a loop, or in a procedure that native code calls.
    pub repeats: bool,
    /// How many copies enclose it.
    pub nesting: usize,
    /// How many activations of the callee enclose it.
    pub recursion: usize,
    /// How many instructions have been copied into the unit so far.
    pub growth: usize,
}

pub(super) fn is_worthwhile(callee: &Procedure, call: &Circumstances) -> bool {
    let max_size = match call.recursion {
        0 => MAX_CALLEE_SIZE,
        1..=MAX_RECURSION if callee.loops.is_empty() => MAX_RECURSIVE_SIZE,
        _ => 0,
    };
    call.repeats
        && callee.size <= max_size
        && callee.frame_cells <= MAX_FRAME_CELLS
        && call.nesting < MAX_NESTING
        && call.growth + callee.size <= MAX_GROWTH
}

/// The start of a procedure like `if n < 2 then return n`.
pub(super) struct EarlyReturn {
    /// The first address of the part that does the real work.
    pub rest: usize,
    /// The steps that it takes to get there, from the `INT` to the `JPC`.
    pub steps: i32,
}

/// Half of the calls in a recursion take the early way out. Only that much is copied, and the rest is a real call,
/// which makes the test again.
pub(super) fn early_return(code: &[Instruction], callee: &Procedure) -> Option<EarlyReturn> {
    // The copy would clear the callee's arrays, only for the real call to clear them again.
    if !callee.addressable.is_empty() {
        return None;
    }
    let body = callee.entry + 1;
    let test_length = code[body..].iter().take(MAX_EARLY_LENGTH).take_while(|next| only_computes(next.op)).count();
    let branch = code.get(body + test_length)?;
    if branch.op != Op::JumpIfZero {
        return None;
    }
    let if_true = body + test_length + 1;
    let if_false = branch.operand as usize;
    let steps = (if_true - callee.entry) as i32;
    match (returns_soon(code, if_true), returns_soon(code, if_false)) {
        (true, false) => Some(EarlyReturn { rest: if_false, steps }),
        (false, true) => Some(EarlyReturn { rest: if_true, steps }),
        _ => None,
    }
}

/// Whether doing the operation a second time is harmless.
fn only_computes(op: Op) -> bool {
    use Op::*;
    matches!(op, Literal | Load | Add | Subtract | Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)
}

/// Whether a return comes within a few instructions, with no call or choice before it.
fn returns_soon(code: &[Instruction], mut address: usize) -> bool {
    for _ in 0..MAX_EARLY_LENGTH {
        let Some(instruction) = code.get(address) else { return false };
        match instruction.op {
            Op::Return | Op::ReturnValue => return true,
            Op::Call | Op::CallIndirect | Op::JumpIfZero => return false,
            Op::Jump => address = instruction.operand as usize,
            _ => address += 1,
        }
    }
    false
}
