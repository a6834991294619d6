//! What error recovery needs to know about a language's keywords, and cannot read from its tables.

use super::Scene;
use crate::Message;
use crate::diagnostics::{Code, Diagnostic};

/// Each language fills this in, at the end of its `token.rs`. Tokens are given by their spellings.
pub(crate) struct Phrasebook {
    /// The opener and the closer of each kind of block. Any other statement that the grammar ends with one of these
    /// closers is found by itself: see `Blocks`.
    pub blocks: &'static [(&'static str, &'static str)],
    /// The keywords that end the heading of a statement, each with the code of the error if it is missing.
    pub heading_ends: &'static [(&'static str, Code)],
    /// The keywords that stand between one statement and another, as `;` does.
    pub dividers: &'static [&'static str],
    /// A keyword that is expected exactly where a statement is.
    pub starts_statement: &'static str,
    /// A keyword that can follow the `;` after a declaration, but never one in a list of statements.
    pub follows_declaration: Option<&'static str>,
    /// Whether an expression can be a statement, so that the `;` after one is a statement's wherever it stands.
    pub has_expression_statements: bool,
    /// A keyword that is expected exactly where a declaration is, and how to ask for that declaration.
    pub starts_declaration: Option<(&'static str, Words)>,
    /// The keyword after which the name of a procedure is expected.
    pub calls: Option<&'static str>,
    /// The words that people put before a new variable, whether or not the language has them.
    pub declaring_words: &'static [&'static str],
    /// The rules that know the mistakes which come of knowing another language.
    pub hints: &'static [Hint],
}

type Words = fn() -> Message;

/// Gives a syntax error better words, if it knows the mistake.
pub(crate) type Hint = fn(&Scene<'_>) -> Option<Diagnostic>;

impl Phrasebook {
    pub fn closers(&self) -> impl Iterator<Item = &'static str> {
        self.blocks.iter().map(|&(_, closer)| closer)
    }

    pub fn is_closer(&self, spelling: &str) -> bool {
        self.closers().any(|closer| closer == spelling)
    }

    pub fn ends_heading(&self, spelling: &str) -> bool {
        self.heading_ends.iter().any(|&(keyword, _)| keyword == spelling)
    }
}
