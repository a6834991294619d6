//! What the logos lexers have in common.

use std::fmt::Debug;

use logos::{Lexer, Logos};

use super::Phrasebook;
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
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
    /// What recovery puts where a number is lacking.
    const MISSING_NUMBER: Self;
    /// The token after which the rest of the file is ignored, if there is one.
    const FINAL: Option<Self> = None;
    const PHRASEBOOK: Phrasebook;

    fn name(span: Span) -> Self;
}

/// To Unicode, and so to logos, the long s and the Kelvin sign are other cases of `s` and `k`.
const FALSE_LETTERS: [char; 2] = ['\u{17F}', '\u{212A}'];

/// The tokens of a text, comments included.
#[derive(Clone)]
pub(crate) struct Tokens<'s, T: Vocabulary> {
    lexer: Lexer<'s, T>,
    has_false_letters: bool,
}

impl<'s, T: Vocabulary> Tokens<'s, T> {
    pub fn new(text: &'s str) -> Self {
        let has_false_letters = !text.is_ascii() && FALSE_LETTERS.into_iter().any(|letter| text.contains(letter));
        Tokens { lexer: Lexer::new(text), has_false_letters }
    }

    /// The tokens of a part of the same text. Unlike `new`, this does not read it through first.
    pub fn of_part(&self, part: &'s str) -> Self {
        Tokens { lexer: Lexer::new(part), has_false_letters: self.has_false_letters }
    }

    /// A keyword is all ASCII, so `conſt` is a name.
    #[cold]
    fn without_false_keyword(&self, token: T) -> T {
        let text = self.lexer.slice();
        let is_false = token != T::INVALID && text.starts_with(char::is_alphabetic) && text.contains(FALSE_LETTERS);
        if is_false { T::name(Span::of(self.lexer.span())) } else { token }
    }

    /// Moves on to the end of the line, and gives that offset.
    pub fn skip_line(&mut self) -> u32 {
        skip_line(&mut self.lexer);
        self.lexer.span().end as u32
    }

    pub fn without_comments(self) -> impl Iterator<Item = Lexed<T>> + Clone {
        self.filter(|(_, token, _)| *token != T::COMMENT)
    }
}

impl<T: Vocabulary> Iterator for Tokens<'_, T> {
    type Item = Lexed<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<T>> {
        let mut token = self.lexer.next()?.unwrap_or(T::INVALID);
        if self.has_false_letters {
            token = self.without_false_keyword(token);
        }
        let bytes = self.lexer.span();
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

/// Moves past the text that a quote has opened, and gives its span if it is closed on the same line.
pub(crate) fn text<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> Option<Span> {
    let (quote, rest) = (lexer.slice().as_bytes()[0], lexer.remainder().as_bytes());
    let mut length = 0;
    loop {
        match rest[length..] {
            [] | [b'\n', ..] => break,
            [b'\\', b'\\' | b'\'' | b'"', ..] => length += 2,
            [first, second, ..] if first == quote && second == quote => length += 2,
            [closer, ..] if closer == quote => {
                lexer.bump(length + 1);
                return Some(Span::of(lexer.span()));
            }
            _ => length += 1,
        }
    }
    lexer.bump(length);
    None
}

/// The span of a name. The lexers' patterns let in all that is not ASCII, since a table of the world's letters would
/// make them slow to build, so this checks that those characters are letters, digits or accents.
#[inline]
pub(crate) fn word<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> Option<Span> {
    let text = lexer.slice();
    let belongs = |character: char| character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36F}');
    if text.is_ascii() || text.chars().all(belongs) { Some(Span::of(lexer.span())) } else { None }
}

/// The error for text that the lexer could make no token of.
pub(crate) fn invalid_text(text: &str, span: Span) -> Diagnostic {
    let comments = [("(*", "*)"), ("/*", "*/"), ("{", "}")];
    if let Some((opener, closer)) = comments.into_iter().find(|(opener, _)| text.starts_with(opener)) {
        let start = Span::new(span.start(), span.start() + opener.len() as u32);
        let message = message!("this comment has no `{closer}` to close it", closer);
        return Diagnostic::error(Code::CommentNotClosed, start, message);
    }
    let is_stray = |character: &char| !character.is_alphanumeric() && *character != '_';
    let character = text.chars().find(is_stray).or(text.chars().next()).unwrap_or_default();
    let shown = if character.is_ascii_graphic() {
        format!("`{character}`")
    } else {
        format!("{} (U+{:04X})", quoted(&character.to_string()), character as u32)
    };
    Diagnostic::error(Code::StrayCharacter, span, message!("the character {shown} has no meaning here", shown))
}
