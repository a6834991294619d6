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

/// For a procedure that starts like `if n < 2 then return n`, the first address of the part that does the real work.
///
/// Half of the calls in a recursion take the early way out. Only that much is copied, and the rest is a real call,
/// which makes the test again.
pub(super) fn after_early_return(code: &[Instruction], callee: &Procedure) -> Option<usize> {
    const MAX_LENGTH: usize = 12;
    let only_computes = |at: &&Instruction| {
        use Op::*;
        matches!(at.op, Literal | Load | Add | Subtract | Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)
    };
    let branch = callee.entry + 1 + code[callee.entry + 1..].iter().take(MAX_LENGTH).take_while(only_computes).count();
    let target =
        code.get(branch).filter(|at| at.op == Op::JumpIfZero && callee.addressable.is_empty())?.operand as usize;
    let returns_soon = |start: usize| {
        let next = |&address: &usize| {
            Some(if code.get(address)?.op == Op::Jump { code[address].operand as usize } else { address + 1 })
        };
        let path = std::iter::successors(Some(start), next).take(MAX_LENGTH).map_while(|address| code.get(address));
        path.take_while(|at| !matches!(at.op, Op::Call | Op::CallIndirect | Op::JumpIfZero)).any(Instruction::is_return)
    };
    [(branch + 1, target), (target, branch + 1)]
        .into_iter()
        .find(|&(quick, work)| returns_soon(quick) && !returns_soon(work))
        .map(|(_, work)| work)
}
