//! A source's tokens in any language, without a parse.

use std::fmt;

use serde::Serialize;

use super::tables_of;
use crate::options::Language;
use crate::parsing::{Lexed, Tokens, Vocabulary};
use crate::source::{Source, Span};
use crate::{cminus, pl0, pl0plus, pl0x};

/// A class of tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TokenKind {
    /// Such as `while`.
    Keyword,
    /// A name.
    Identifier,
    /// Digits.
    Number,
    /// Such as `+` or `:=`.
    Operator,
    /// A bracket, or one of `,` `;` `:` `.`
    Delimiter,
    /// A comment, with its opener and closer.
    Comment,
    /// Text that is no token.
    Invalid,
    /// Text in quotes.
    Text,
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The tokens up to the end of the program. A listing has none.
pub(crate) fn tokens(source: &Source, language: Language) -> Box<dyn Iterator<Item = (TokenKind, Span)> + '_> {
    let text = source.text();
    match language {
        Language::Pl0 => Box::new(classified(source, pl0::tokens_with_freed_keywords(text))),
        Language::Pl0Plus => Box::new(classified(source, pl0plus::Lexer::new(text))),
        Language::Pl0x => Box::new(classified(source, Tokens::<pl0x::Token>::new(text))),
        Language::Cminus => Box::new(classified(source, cminus::tokens(text))),
        Language::Pcode | Language::Tm => Box::new(std::iter::empty()),
    }
}

/// Where the parser's input is not what the source has, in order. Each place has the name in our grammar of the token
/// that the parser gets there, if it gets any. An empty place is one where the lexer supplies a token.
pub(crate) fn lexer_changes(source: &Source, language: Language) -> Vec<(Span, Option<&'static str>)> {
    let of_pl0x = |(start, token, end)| match (token, source.slice(Span::new(start, end))) {
        (pl0x::Token::OmittedSemicolon, _) => Some((Span::at(start), Some("OMITTED"))),
        (pl0x::Token::Comma, ";") => Some((Span::new(start, end), Some(r#"",""#))),
        _ => None,
    };
    let of_pl0plus = |(start, token, end)| match (token, source.slice(Span::new(start, end))) {
        (pl0plus::Token::Var, "") => Some((Span::at(start), Some(r#""var""#))),
        (pl0plus::Token::Semicolon, "") => Some((Span::at(start), Some(r#"";""#))),
        (pl0plus::Token::Comma, ";") => Some((Span::new(start, end), Some(r#"",""#))),
        (pl0plus::Token::SemicolonBeforeForward, _) => Some((Span::new(start, end), None)),
        _ => None,
    };
    match language {
        Language::Pl0x => pl0x::tokens(source.text()).filter_map(of_pl0x).collect(),
        Language::Pl0Plus => pl0plus::Lexer::new(source.text()).filter_map(of_pl0plus).collect(),
        _ => Vec::new(),
    }
}

fn classified<T: Vocabulary>(
    source: &Source,
    tokens: impl Iterator<Item = Lexed<T>>,
) -> impl Iterator<Item = (TokenKind, Span)> {
    let mut written = tokens.filter(|(start, _, end)| start < end);
    let mut has_ended = false;
    std::iter::from_fn(move || {
        if has_ended {
            return None;
        }
        let (start, token, end) = written.next()?;
        has_ended = Some(token) == T::FINAL;
        let span = Span::new(start, end);
        Some((kind_of(token, source.slice(span)), span))
    })
}

fn kind_of<T: Vocabulary>(token: T, text: &str) -> TokenKind {
    let is_like = |sample: T| std::mem::discriminant(&token) == std::mem::discriminant(&sample);
    match text {
        _ if is_like(T::COMMENT) => TokenKind::Comment,
        _ if is_like(T::INVALID) => TokenKind::Invalid,
        _ if is_like(T::name(Span::MISSING)) => TokenKind::Identifier,
        _ if is_like(T::MISSING_NUMBER) => TokenKind::Number,
        "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ":" | "." => TokenKind::Delimiter,
        _ if text.starts_with(['"', '\'']) => TokenKind::Text,
        word if word.starts_with(char::is_alphabetic) => TokenKind::Keyword,
        _ => TokenKind::Operator,
    }
}

/// Whether more blocks are closed than opened.
pub(super) fn has_surplus_closer(source: &Source, language: Language) -> bool {
    let Some(tables) = tables_of(language) else { return false };
    let fixed = tokens(source, language).filter(|(kind, _)| matches!(kind, TokenKind::Keyword | TokenKind::Delimiter));
    tables.blocks().have_surplus_closer(fixed.map(|(_, span)| source.slice(span)))
}
