//! The tokens of a source: `pl0 show tokens`.

use std::io::{self, Write};

use serde::Serialize;

use super::table::write_aligned;
use super::{View, write_json};
pub use crate::compile::TokenKind;
use crate::compile::{Compilation, tokens};
use crate::diagnostics::{Diagnostic, MAX_ERRORS};
use crate::parsing::invalid_text;
use crate::source::{Position, Span};

/// A source as its lexer cuts it up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tokens<'a> {
    /// What the parser is given.
    pub tokens: Vec<Token<'a>>,
    /// The comments, which the text and the JSON leave out.
    pub comments: Vec<Span>,
    /// An error for each stretch of text that is no token.
    pub errors: Vec<Diagnostic>,
}

/// One token.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Token<'a> {
    /// Its line, from 1.
    pub line: usize,
    /// Its column, in characters from 1.
    pub column: usize,
    /// Its class.
    pub kind: TokenKind,
    /// Its text, with ASCII in place of any look-alikes.
    pub text: &'a str,
    /// Where it is.
    #[serde(skip)]
    pub span: Span,
}

/// The tokens up to the end of the program, which need not parse. A listing has none.
pub fn view(compilation: &Compilation) -> Tokens<'_> {
    let source = compilation.source();
    let mut view = Tokens::default();
    for (kind, span) in tokens(source, compilation.language()) {
        let text = source.slice(span);
        match kind {
            TokenKind::Comment => view.comments.push(span),
            TokenKind::Invalid if view.errors.len() == MAX_ERRORS => {}
            TokenKind::Invalid => view.errors.push(invalid_text(text, span)),
            _ => {
                let Position { line, column } = source.position(span);
                view.tokens.push(Token { line, column, kind, text, span });
            }
        }
    }
    view
}

impl View for Tokens<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |token: &Token<'_>| {
            vec![format!("{}:{}", token.line, token.column), token.kind.to_string(), token.text.to_owned()]
        };
        write_aligned(out, self.tokens.iter().map(row))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(&self.tokens, out)
    }
}
