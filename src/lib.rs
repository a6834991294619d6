//! Compiles and runs PL/0, PL/0+, PL/0x and C-Minus, and the listings of their two machines.
//!
//! ```
//! use pl0::{Ending, Options, RunOptions, Streams, compile};
//!
//! let source = "var n; begin read(n); write(n * n) end.";
//! let compilation = compile("square.pl0", source.as_bytes(), &Options::default());
//! assert!(compilation.diagnostics().is_empty());
//!
//! let mut output = Vec::new();
//! let run = compilation.run(&RunOptions::default(), Streams::new(&mut "12".as_bytes(), &mut output))?;
//! assert_eq!((run.ending, output.as_slice()), (Ending::Finished, b"144\n".as_slice()));
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! Errors are values too:
//!
//! ```
//! use pl0::{MessageFormat, Options, compile};
//!
//! let compilation = compile("typo.pl0", b"var total; totl := 1.", &Options::default());
//! let message = compilation.diagnostics()[0].render(compilation.source(), MessageFormat::Short, false);
//! assert_eq!(message, "typo.pl0:1:12: error[E011]: `totl` is not declared; did you mean `total`?\n");
//! ```
//!
//! The `pl0` command is built on this API alone, so whatever it does, another client can do too:
//!
//! | To | Use |
//! | --- | --- |
//! | See the tokens, symbols, code, parse or tree, or serve an editor | [`views`] |
//! | Step through a program | [`debug`] |
//! | Run golden files | [`golden`] |
//! | Test another compiler | [`compare`], [`generate`], [`grade`] |
//! | Take the command's flags | [`flags`] |
//!
//! It also builds for WebAssembly, without the modules that use files. `docs/architecture.md` is a map of the code.

mod advice;
mod cminus;
pub mod compare;
mod compile;
pub mod debug;
mod diagnostics;
#[cfg(not(target_family = "wasm"))]
pub mod files;
pub mod flags;
pub mod generate;
#[cfg(not(target_family = "wasm"))]
pub mod golden;
#[cfg(not(target_family = "wasm"))]
pub mod grade;
mod hints;
mod inspect;
mod locale;
mod machines;
mod options;
mod parsing;
mod pl0;
mod pl0plus;
mod pl0x;
mod run;
mod settings;
mod source;
mod translate;
pub mod views;

pub use compile::{Compilation, compile, compile_owned};
pub use diagnostics::{Code, Diagnostic, MessageFormat, Replacement, Severity, printable};
pub use locale::Locale;
pub use machines::Machine;
pub use options::{Encoding, Language, Layout, Options, Target};
pub use pcode_vm::{Config, Engine};
pub use pl0_message::{Message, message};
pub use run::{Ending, Run, RunOptions, Streams};
pub use settings::SettingsError;
pub use source::{Position, Source, Span, TypedLines};
