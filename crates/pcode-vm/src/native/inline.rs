//! Which calls are replaced by a copy of the callee.
//!
//! Besides the call itself, a copy saves passing outer variables through memory, and lets the lengths of array
//! arguments be known. It costs time to compile, so only calls that are likely to repeat get one.

use super::proof::Procedure;

const MAX_CALLEE_SIZE: usize = 250;
/// A procedure is copied into itself only if it is small: each level multiplies the copies.
const MAX_RECURSIVE_SIZE: usize = 80;
const MAX_RECURSION: usize = 2;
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
