//! `pl0 show tokens`.

use std::io::{self, Write};

use serde::Serialize;

use super::View;
use super::table::write_aligned;
use crate::compile::{Compilation, TokenKind, tokens};
use crate::diagnostics::{Diagnostic, MAX_ERRORS};
use crate::parsing::invalid_text;
use crate::source::Position;

#[derive(Serialize)]
pub(crate) struct Token<'a> {
    line: usize,
    column: usize,
    kind: &'static str,
    text: &'a str,
}

/// The tokens, and an error for each stretch of text that is none. The file need not parse.
pub(crate) fn view(compilation: &Compilation) -> (Vec<Token<'_>>, Vec<Diagnostic>) {
    let source = compilation.source();
    let (mut rows, mut errors) = (Vec::new(), Vec::new());
    for (kind, span) in tokens(source, compilation.language()) {
        let (Position { line, column }, text) = (source.position(span), source.slice(span));
        let kind = match kind {
            TokenKind::Keyword => "keyword",
            TokenKind::Identifier => "identifier",
            TokenKind::Number => "number",
            TokenKind::Operator => "operator",
            TokenKind::Delimiter => "delimiter",
            TokenKind::Comment => continue,
            TokenKind::Invalid => {
                errors.extend((errors.len() < MAX_ERRORS).then(|| invalid_text(text, span)));
                continue;
            }
        };
        rows.push(Token { line, column, kind, text });
    }
    (rows, errors)
}

impl View for Vec<Token<'_>> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        write_aligned(
            out,
            self.iter()
                .map(|token| vec![format!("{}:{}", token.line, token.column), token.kind.into(), token.text.into()]),
        )
    }
}
