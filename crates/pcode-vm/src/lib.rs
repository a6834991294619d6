//! The p-code machine of PL/0, with the few instructions more that arrays and functions need.
//!
//! [`Machine`] is the interpreter, and defines what each instruction does. [`run`] runs a whole program, on the
//! interpreter or as native code, with the same result either way.
//!
//! ```
//! use pcode_vm::{Config, Recorder, Stop, listing, run};
//!
//! let text = "INT 0 3 \n LIT 0 6 \n LIT 0 7 \n OPR 0 4 \n OPR 0 14 \n OPR 0 0";
//! let listing = listing::load(text).expect("the listing is valid");
//! let mut console = Recorder::default();
//! let outcome = run(&listing.program, &Config::default(), &mut console);
//! assert_eq!((outcome.stop, console.output.as_str()), (Stop::Finished, "42"));
//! ```

mod console;
mod engine;
mod frames;
mod instruction;
mod interpreter;
pub mod listing;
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
mod program;
mod random;
mod sequences;
mod stop;

pub use console::{Console, Recorder};
pub use engine::{Config, Engine, HAS_NATIVE_ENGINE, Outcome, Stage, native_stages, run};
pub use frames::Frame;
pub use instruction::{Instruction, Op};
pub use machine::{LINK_CELLS, Machine, Registers};
pub use program::{Program, Signature};
pub use stop::{Fault, Stop};
