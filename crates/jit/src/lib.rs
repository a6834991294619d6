//! The hand-over to Cranelift, which the native engines of `pcode-vm` and `tiny-machine` share.
//!
//! **This crate is a part of those two, and not a library for others.** It runs whatever code it is given, so its
//! functions are only as safe as that code. Each engine says why its own is, where it uses [`Jit::call`].
//!
//! On a system that Cranelift does not support, the crate is empty.
// Cargo.toml has the same list of systems, and so has the `lib.rs` of each machine.
#![cfg(all(
    target_pointer_width = "64",
    any(
        all(target_arch = "x86_64", any(target_os = "windows", target_os = "netbsd", target_os = "openbsd")),
        all(target_arch = "x86_64", target_os = "illumos"),
        all(target_arch = "riscv64", target_os = "linux"),
        all(
            any(target_arch = "x86_64", target_arch = "aarch64"),
            any(target_os = "linux", target_os = "android", target_os = "macos", target_os = "freebsd"),
        ),
    ),
))]

mod branch;
mod motion;
mod runtime;

pub use branch::{Comparison, branch};
pub use cranelift_codegen as codegen;
pub use cranelift_frontend as frontend;
pub use cranelift_module::FuncId;
pub use runtime::{Host, Jit, Stack, address_of_serve, signature};

/// Why the system will not run native code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "each message describes its variant")]
pub enum Refusal {
    #[error("the system allows too little memory")]
    Memory,
    #[error("the system does not allow executable memory")]
    NotExecutable,
    #[error("{0}")]
    Cranelift(String),
}

impl Refusal {
    fn cranelift(error: impl ToString) -> Self {
        Refusal::Cranelift(error.to_string())
    }
}
