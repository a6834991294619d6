//! Parsing tables for any context-free grammar, built and numbered as in the Dragon book.
//!
//! ```
//! use lr_tables::{Analysis, Method, ReadOptions, parse};
//!
//! let text = "S -> L = R | R
//!             L -> * R | id
//!             R -> L";
//! let grammar = lr_tables::read(text, &ReadOptions::default())?.grammar;
//! let analysis = Analysis::new(&grammar);
//! assert_eq!(analysis.is_in_class(Method::Slr), Some(false));
//!
//! let table = analysis.lr_table(Method::Lalr)?;
//! let input = parse::tokens(&grammar, "* id = id");
//! assert!(parse::lr(&grammar, &table, &input).is_accepted());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Each construction has a file. They are best read in this order:
//!
//! | File | Builds |
//! | --- | --- |
//! | `grammar.rs` | Symbols and productions |
//! | `first_follow.rs` | Nullable, FIRST and FOLLOW |
//! | `ll1.rs`, `parse/ll.rs` | The predictive table, and its parser |
//! | `lr0.rs` | Items, closure, goto and the automaton |
//! | `table.rs`, `parse/lr.rs` | ACTION and GOTO, and their parser |
//! | `slr.rs`, `lr1.rs`, `lalr.rs` | Three ways to decide when to reduce |
//! | `conflicts.rs`, `examples.rs` | What went wrong, and an input that shows it |
//! | `rewrite/` | Grammars without left recursion, or without common prefixes |

mod analysis;
pub mod by_hand;
mod conflicts;
mod defects;
mod draft;
mod examples;
mod first_follow;
mod grammar;
mod graph;
mod inclusions;
mod lalr;
mod limits;
mod ll1;
mod lr0;
mod lr1;
pub mod parse;
mod precedence;
mod read;
mod remark;
pub mod rewrite;
mod sentences;
mod slr;
mod table;
mod terminal_set;
mod write;

pub use analysis::{Analysis, Method, Table};
pub use conflicts::{Conflict, ConflictKind};
pub use defects::Defects;
pub use draft::{Draft, DraftError, Rule};
pub use examples::Example;
pub use first_follow::Sets;
pub use grammar::{EMPTY, Grammar, Production, Symbol};
pub use limits::{MAX_BYTES, MAX_PRODUCTIONS, MAX_STATES, TooLarge};
pub use ll1::LlTable;
pub use lr0::{Automaton, Item, State, closure};
pub use pl0_message::Message;
pub use precedence::Associativity;
pub use read::{ReadOptions, Reading, Symbols, read};
pub use remark::{Remark, RemarkKind};
pub use sentences::shortest_sentences;
pub use table::{Action, LrTable, Settled};
pub use terminal_set::TerminalSet;
pub use write::write;
