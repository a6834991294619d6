//! What the front ends share between the lexer and the actions: the LR driver, and syntax errors.
//!
//! LALRPOP generates each parser's tables and reductions. The loop that runs them is ours (`driver`), because it also
//! tells the actions where they are, records the parse for the views, limits nesting, and repairs errors (`recovery`).
//!
//! Nothing here names a keyword. What must be known of one comes from the tables, or from the language's `Phrasebook`.

mod blocks;
mod context;
mod damage;
mod declared_words;
mod driver;
mod journal;
mod lexing;
mod nesting;
mod phrasebook;
mod recovery;
mod scene;
mod tables;

pub(crate) use blocks::Blocks;
pub(crate) use context::{Context, Detail, Pass};
pub(crate) use declared_words::DeclaredWords;
pub(crate) use driver::drive;
pub use journal::Purpose;
pub(crate) use journal::{Event, Journal};
pub(crate) use lexing::{Lexed, Tokens, Vocabulary, invalid_text, skip_comment, skip_line, text, word};
pub(crate) use nesting::MAX_HEIGHT;
pub(crate) use phrasebook::{Hint, Phrasebook};
pub(crate) use recovery::Alternative;
pub(crate) use scene::Scene;
pub(crate) use tables::{Action, Production, Tables, Terminal};

/// Declares the module `grammar`, which holds the parser that `build.rs` generated for a language.
macro_rules! generated_parser {
    ($language:literal) => {
        #[allow(clippy::all, unused_imports, dead_code, reason = "generated code")]
        pub(crate) mod grammar {
            include!(concat!(env!("OUT_DIR"), "/", $language, "_parser.rs"));
        }
    };
}
pub(crate) use generated_parser;
