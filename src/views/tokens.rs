//! The tokens of a source: `pl0 show tokens`.

use std::io::{self, Write};

use serde::Serialize;

use super::table::{cell, write_aligned};
use super::token_types::type_of;
use super::{View, write_json};
pub use crate::compile::TokenKind;
use crate::compile::{Compilation, tokens};
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS, printable, quoted};
use crate::message;
use crate::parsing::invalid_text;
use crate::source::{Position, Span};
use crate::translate::number_too_large;

/// A source as its lexer cuts it up.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tokens<'a> {
    /// What the parser is given.
    pub tokens: Vec<Token<'a>>,
    /// The comments, which the text and the JSON leave out.
    pub comments: Vec<Span>,
    /// Each stretch of text that is no token. Only the long text has rows for these.
    pub invalid: Vec<Token<'a>>,
    /// The errors that a lexer can find: invalid text, a number that is too large, and a name that starts with a digit.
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
    /// Its text, with ASCII in place of any look-alikes outside quotes.
    pub text: &'a str,
    /// Its own type, such as `IFSYM`, `IDENT` or `BECOMES`.
    #[serde(rename = "type")]
    pub token_type: String,
    /// The value of a number, unless it needs more than 64 bits.
    pub value: Option<i64>,
    /// Where it is.
    #[serde(skip)]
    pub span: Span,
}

/// The tokens up to the end of the program, which need not parse. A listing has none.
pub fn view(compilation: &Compilation) -> Tokens<'_> {
    let (source, language) = (compilation.source(), compilation.language());
    let mut view = Tokens::default();
    for (kind, span) in tokens(source, language) {
        if kind == TokenKind::Comment {
            view.comments.push(span);
            continue;
        }
        let text = if kind == TokenKind::Text { source.as_written(span) } else { source.slice(span) };
        let Position { line, column } = source.position(span);
        let value = if kind == TokenKind::Number { text.parse().ok() } else { None };
        let token = Token { line, column, kind, text, token_type: type_of(kind, text, language), value, span };
        // A valid program has no lexical error, whatever its tokens may look like.
        if compilation.has_errors() && view.errors.len() < MAX_ERRORS {
            view.errors.extend(lexical_error(view.tokens.last(), &token));
        }
        if kind == TokenKind::Invalid {
            view.invalid.push(token);
        } else {
            view.tokens.push(token);
        }
    }
    view
}

fn lexical_error(previous: Option<&Token<'_>>, token: &Token<'_>) -> Option<Diagnostic> {
    match token.kind {
        TokenKind::Invalid => Some(invalid_text(token.text, token.span)),
        TokenKind::Number => {
            let sign = if previous.is_some_and(|previous| previous.text == "-") { -1 } else { 1 };
            let fits = token.value.is_some_and(|value| i32::try_from(sign * value).is_ok());
            if fits { None } else { Some(number_too_large(token.text, token.span)) }
        }
        TokenKind::Identifier => {
            let digits = previous.filter(|it| it.kind == TokenKind::Number && it.span.end() == token.span.start())?;
            let word = quoted(&format!("{}{}", digits.text, token.text));
            let message = message!("{word} is neither a number nor a name, which cannot start with a digit", word);
            Some(Diagnostic::error(Code::UnexpectedToken, digits.span.to(token.span), message))
        }
        _ => None,
    }
}

impl Token<'_> {
    fn row(&self) -> Vec<String> {
        vec![format!("{}:{}", self.line, self.column), self.kind.to_string(), self.text.to_owned()]
    }

    fn long_row(&self) -> Vec<String> {
        let mut row = self.row();
        // A comment that is not closed is invalid up to the end of the file.
        row[2] = self.text.lines().next().unwrap_or_default().chars().map(printable).collect();
        row.extend([self.token_type.clone(), cell(self.value)]);
        row
    }
}

impl View for Tokens<'_> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        write_aligned(out, self.tokens.iter().map(Token::row))
    }

    fn write_long_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = ["AT", "KIND", "TEXT", "TYPE", "VALUE"].map(String::from).to_vec();
        let mut all: Vec<&Token<'_>> = self.tokens.iter().chain(&self.invalid).collect();
        all.sort_by_key(|token| token.span.start());
        write_aligned(out, [heading].into_iter().chain(all.iter().map(|token| token.long_row())))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(&self.tokens, out)
    }
}
