//! A source's tokens in any language, without a parse.

use std::fmt;

use serde::Serialize;

use super::tables_of;
use crate::options::Language;
use crate::parsing::{Tokens, Vocabulary};
use crate::source::{Source, Span};
use crate::{cminus, pl0, pl0x};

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
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The tokens up to the end of the program. A listing has none.
pub(crate) fn tokens(source: &Source, language: Language) -> Box<dyn Iterator<Item = (TokenKind, Span)> + '_> {
    match language {
        Language::Pl0 => Box::new(classified(source, pl0::keywords_declared_as_names(source.text()))),
        Language::Pl0x => Box::new(classified::<pl0x::Token>(source, Vec::new())),
        Language::Cminus => Box::new(classified::<cminus::Token>(source, Vec::new())),
        Language::Pcode | Language::Tm => Box::new(std::iter::empty()),
    }
}

fn classified<T: Vocabulary>(source: &Source, used_as_names: Vec<T>) -> impl Iterator<Item = (TokenKind, Span)> {
    let mut tokens = Tokens::<T>::new(source.text());
    let mut has_ended = false;
    std::iter::from_fn(move || {
        if has_ended {
            return None;
        }
        let (start, token, end) = tokens.next()?;
        has_ended = Some(token) == T::FINAL;
        let span = Span::new(start, end);
        let kind =
            if used_as_names.contains(&token) { TokenKind::Identifier } else { kind_of(token, source.slice(span)) };
        Some((kind, span))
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
