//! The native engine: the hot part of a program as one function of machine code, through Cranelift.
//!
//! ```text
//! interpreter ─ profile ─ plan ─ translate ─ Cranelift ─ compiled
//! ```
//!
//! Nothing is assumed of the compiler that wrote the program. Native code makes every store that the interpreter
//! would, so it can hand back before any instruction, and does so whenever anything is unusual: input, output, an
//! address that may be out of range, code that was cold, or the last few steps before a limit. So faults and events
//! are the interpreter's alone.

mod compiled;
mod flow;
mod known;
mod plan;
mod profile;
mod tiers;
mod translate;

pub(crate) use tiers::Tiers;

use crate::memory;

/// Why a program is left to the interpreter.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("the program is too large to compile as a whole")]
    TooLarge,
    #[error(transparent)]
    System(#[from] pl0_jit::Refusal),
}

/// Rust and Cranelift abort the process if an allocation fails, so each large need is tried first.
fn require_memory(bytes: usize) -> Result<(), Refusal> {
    const FOR_ANY_WORK: usize = 2 << 20;
    if memory::has_room(bytes + FOR_ANY_WORK) { Ok(()) } else { Err(pl0_jit::Refusal::Memory.into()) }
}
