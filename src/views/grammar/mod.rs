//! `pl0 grammar`: the sets, tables and conflicts of any grammar, and parses driven by those tables.
//!
//! The constructions are in the crate [`lr_tables`]. This module reads files for it, and turns its answers into plain
//! data that has names in place of numbers.
//!
//! ```
//! use pl0::views::grammar::lr_tables::{Analysis, Method, ReadOptions};
//! use pl0::views::grammar::{Report, Trace, read_grammar, read_sentence};
//!
//! let file = read_grammar("sums.txt", b"E -> E + E | n", &ReadOptions::default(), None);
//! let grammar = file.content.ok_or("not a grammar")?;
//! let analysis = Analysis::new(&grammar);
//!
//! let report = Report::new(&analysis, Method::Slr)?;
//! assert_eq!(&*report.conflicts[0].cell, "s3/r1");
//!
//! let table = analysis.table(Method::Slr)?;
//! let trace = Trace::new(&analysis, &table, &read_sentence(&grammar, "n+n"));
//! assert_eq!(trace.derivation, ["E", "E + E", "E + n", "n + n"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To get | Use |
//! | --- | --- |
//! | A grammar | [`read_grammar`], [`parser_grammar`], [`textbook_grammar`] |
//! | Its sets, verdicts, states and conflicts; its table alone | [`Report`]; [`Grid`] |
//! | A parse, step by step | [`Trace`], with [`read_sentence`] or [`read_program`] |
//! | The mistakes in a table made by hand | [`Marks`], with [`read_table`] |
//! | The parser that LALRPOP built, in its own numbering | [`view`] |

mod built;
mod files;
mod flags;
mod grid;
mod languages;
mod marks;
mod page;
mod program;
mod report;
mod texts;
mod trace;

pub use lr_tables;

pub use self::built::{BuiltParser, BuiltState, view};
pub use self::files::{File, Refusal, read_grammar, read_sentence, read_table};
pub use self::flags::{ReadingFlags, end_marker};
pub use self::grid::{Grid, GridRow};
pub(super) use self::languages::production_text;
pub use self::languages::{parser_grammar, textbook_grammar};
pub use self::marks::{Marks, WrongCell};
pub use self::program::{Program, read_program};
pub use self::report::{Conflict, Example, Report, Settled, State};
pub(super) use self::texts::dot_escaped;
pub use self::texts::{Set, Text};
pub use self::trace::{Node, Step, Trace};
