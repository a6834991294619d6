//! What the three logos lexers have in common.

use std::fmt::Debug;

use logos::{Lexer, Logos};

use crate::source::Span;

/// A token as LALRPOP takes it: start, token, end.
pub(crate) type Lexed<T> = (u32, T, u32);

/// What the shared code needs to know about a language's tokens.
pub(crate) trait Vocabulary:
    for<'s> Logos<'s, Source = str, Extras = (), Error = ()> + Copy + Debug + PartialEq
{
    /// Text that is no token. The parser refuses it like any token out of place, and recovers in the same way.
    const INVALID: Self;
    const COMMENT: Self;
    /// What recovery puts where a name or a number is lacking.
    const MISSING_NAME: Self;
    const MISSING_NUMBER: Self;
    /// The token after which the rest of the file is ignored, if there is one.
    const FINAL: Option<Self> = None;

    /// A note for a syntax error at `found`, for mistakes that come from knowing another language.
    /// `first` is the token that starts its statement.
    fn advice(first: &str, previous: &str, found: &str) -> Option<&'static str>;
}

/// The tokens of a text, comments included.
#[derive(Clone)]
pub(crate) struct Tokens<'s, T: Vocabulary>(Lexer<'s, T>);

impl<'s, T: Vocabulary> Tokens<'s, T> {
    pub fn new(text: &'s str) -> Self {
        Tokens(Lexer::new(text))
    }

    pub fn without_comments(self) -> impl Iterator<Item = Lexed<T>> + Clone {
        self.filter(|(_, token, _)| *token != T::COMMENT)
    }
}

impl<T: Vocabulary> Iterator for Tokens<'_, T> {
    type Item = Lexed<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<T>> {
        let token = self.0.next()?.unwrap_or(T::INVALID);
        let bytes = self.0.span();
        Some((bytes.start as u32, token, bytes.end as u32))
    }
}

/// Moves past the end of a comment, and says whether it has one.
pub(crate) fn skip_comment<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>, closer: &str) -> bool {
    let rest = lexer.remainder();
    let end = rest.find(closer);
    lexer.bump(end.map_or(rest.len(), |at| at + closer.len()));
    end.is_some()
}

pub(crate) fn skip_line<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

/// The span of a name. The lexers' patterns let in all that is not ASCII, since a table of the world's letters would
/// make them slow to build, so this checks that those characters are letters, digits or accents.
#[inline]
pub(crate) fn word<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> Option<Span> {
    let text = lexer.slice();
    let belongs = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}');
    (text.is_ascii() || text.chars().all(belongs)).then(|| Span::of(lexer.span()))
}
