//! The native engine: p-code to machine code, through Cranelift.
//!
//! ```text
//! p-code ─ proof ─ lift (inlining as it goes) ─ ir ─ optimize ─ lower ─ Cranelift ─ runtime
//! ```
//!
//! The interpreter starts every run. `tiers` watches where it spends its time, compiles that loop or procedure body
//! with all that it calls, and switches over in mid-run. That is possible because native code keeps its frames
//! where the interpreter would, even if most of their cells then live in registers.
//!
//! A *region* is such a loop or body. A *unit* is the IR of a region or of a procedure that native code calls, and
//! becomes one function of machine code. A *site* is a place where that code calls back into Rust, the *host*.

mod address;
mod divide;
mod dump;
mod host;
mod inline;
mod ir;
mod lift;
mod lower;
mod optimize;
mod profile;
mod proof;
mod region;
mod room;
mod runtime;
mod site;
mod tiers;

pub(crate) use dump::stages;
pub(crate) use tiers::run;

pub(crate) const IS_BUILT: bool = true;

/// Why a program, or a piece of one, is left to the interpreter.
#[derive(Debug, PartialEq, thiserror::Error)]
enum Refusal {
    #[error("the instruction at {0} is one that only the interpreter knows")]
    UnknownOperation(usize),
    #[error("the code at {0} cannot be proved well formed: {1}")]
    Unproven(usize, proof::Flaw),
    #[error("a procedure is too large to compile as a whole")]
    TooLarge,
    #[error(transparent)]
    System(#[from] pl0_jit::Refusal),
}

impl Refusal {
    const MEMORY: Refusal = Refusal::System(pl0_jit::Refusal::Memory);
}
