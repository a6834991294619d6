//! A source's tokens in any language, without a parse.

use std::fmt;

use serde::Serialize;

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
    let mut has_ended = false;
    let program = Tokens::<T>::new(source.text());
    program.take_while(move |(_, token, _)| !std::mem::replace(&mut has_ended, Some(*token) == T::FINAL)).map(
        move |(start, token, end)| {
            let is_like = |sample: T| std::mem::discriminant(&token) == std::mem::discriminant(&sample);
            let kind = match source.slice(Span::new(start, end)) {
                _ if is_like(T::COMMENT) => TokenKind::Comment,
                _ if is_like(T::INVALID) => TokenKind::Invalid,
                _ if is_like(T::MISSING_NAME) || used_as_names.contains(&token) => TokenKind::Identifier,
                _ if is_like(T::MISSING_NUMBER) => TokenKind::Number,
                "(" | ")" | "[" | "]" | "{" | "}" | "," | ";" | ":" | "." => TokenKind::Delimiter,
                word if word.starts_with(char::is_alphabetic) => TokenKind::Keyword,
                _ => TokenKind::Operator,
            };
            (kind, Span::new(start, end))
        },
    )
}

/// How many more blocks are opened than closed.
pub(super) fn block_balance(source: &Source, language: Language) -> i64 {
    let change = |(kind, span): (TokenKind, Span)| match (kind, source.slice(span)) {
        (TokenKind::Delimiter, brace) => i64::from(brace == "{") - i64::from(brace == "}"),
        (TokenKind::Keyword, word) => {
            i64::from(word.eq_ignore_ascii_case("begin")) - i64::from(word.eq_ignore_ascii_case("end"))
        }
        _ => 0,
    };
    tokens(source, language).map(change).sum()
}
