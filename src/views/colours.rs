//! What an editor needs to colour a source: the class of each token, and what each name stands for.
//!
//! ```
//! use pl0::views::{colours, symbols::SymbolKind};
//!
//! let compilation = pl0::compile("a.pl0", b"const n = 3; write(n).", &pl0::Options::default());
//! let constants = colours::view(&compilation).into_iter().filter(|colour| colour.name == Some(SymbolKind::Constant));
//! assert_eq!(constants.map(|colour| colour.is_declaration).collect::<Vec<_>>(), [true, false]);
//! ```

use rustc_hash::FxHashMap;

use super::names;
use super::symbols::SymbolKind;
use super::tokens::TokenKind;
use crate::compile::{Compilation, tokens};
use crate::source::Span;

/// A token or a comment, and what decides its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Colour {
    /// Where it is. A comment may cover several lines.
    pub span: Span,
    /// Its class.
    pub token: TokenKind,
    /// What it stands for, if it is a known name.
    pub name: Option<SymbolKind>,
    /// Whether it is a name that is being declared.
    pub is_declaration: bool,
}

impl Colour {
    /// One word for a style sheet, such as `keyword` or `constant`.
    pub fn class(&self) -> String {
        self.name.map_or_else(|| self.token.to_string(), |kind| kind.to_string())
    }
}

/// In the order of the text. The file may have errors. A listing has no colours.
pub fn view(compilation: &Compilation) -> Vec<Colour> {
    let mut names_by_start = FxHashMap::default();
    for name in names::view(compilation) {
        names_by_start.extend(name.uses.iter().map(|span| (span.start(), (name.kind, false))));
        names_by_start.extend(name.declaration.map(|span| (span.start(), (name.kind, true))));
    }
    let colour = |(token, span): (TokenKind, Span)| match names_by_start.get(&span.start()) {
        Some(&(kind, is_declaration)) => Colour { span, token, name: Some(kind), is_declaration },
        None => Colour { span, token, name: None, is_declaration: false },
    };
    tokens(compilation.source(), compilation.language()).map(colour).collect()
}
