//! The Tiny Machine of Kenneth Louden's *Compiler Construction: Principles and Practice*.
//!
//! The simulator does no input or output. It pauses with an [`Event`], and the caller does. A [`Machine`]
//! interprets, and defines what each instruction does. A [`Runner`] gives the same results faster, with native code.
//!
//! ```
//! use tiny_machine::{Event, Machine, load};
//!
//! let loaded = load("0: LDC 0,21(0) \n 1: ADD 0,0,0 \n 2: OUT 0,0,0").expect("the file is valid");
//! let mut machine = Machine::new(&loaded.program, 1024);
//! assert_eq!(machine.run(u64::MAX), Ok(Some(Event::Output(42))));
//! assert_eq!(machine.run(u64::MAX), Ok(Some(Event::Halt)));
//! ```

mod instruction;
mod loader;
mod machine;
mod memory;
// These are the systems that the crate `pl0-jit` supports.
#[cfg_attr(
    not(all(
        feature = "native",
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
    )),
    path = "no_native.rs"
)]
mod native;
mod runner;

pub use instruction::{Instruction, Opcode, PC, Program, Register};
pub use loader::{LoadError, Loaded, Problem, is_instruction, load, load_among_text};
pub use machine::{Event, Fault, Machine};
pub use runner::{Engine, Runner};
