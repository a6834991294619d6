//! The Tiny Machine of Kenneth Louden's *Compiler Construction: Principles and Practice*.
//!
//! The simulator does no input or output. It pauses with an [`Event`], and the caller does.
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

pub use instruction::{Instruction, Opcode, PC, Program, Register};
pub use loader::{LoadError, Loaded, Problem, is_instruction, load, load_among_text};
pub use machine::{Event, Fault, Machine};
