//! The tokens round a syntax error, as a language's hints see them.

use crate::Message;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Source, Span};

/// Tokens are counted from the one that the parser cannot take: that is 0, and the one before it is -1.
pub(crate) struct Scene<'a> {
    pub source: &'a Source,
    pub(super) words: Vec<Word>,
    /// The index in `words` of token 0.
    pub(super) error: usize,
    /// The token that starts the statement.
    pub first: isize,
    /// The code that the error has anyway. A hint changes only the words, so that golden files still match.
    pub(super) code: Code,
    pub(super) expects: &'a dyn Fn(&str) -> bool,
}

pub(super) struct Word {
    pub lower_case: String,
    /// Its spelling in the grammar, such as `NAME`. It is empty for text that is no token.
    pub terminal: &'static str,
    pub span: Span,
}

impl<'a> Scene<'a> {
    fn at(&self, token: isize) -> Option<&Word> {
        self.words.get(self.error.checked_add_signed(token)?)
    }

    /// A token's text in lower case, or nothing if there is no such token.
    pub fn word(&self, token: isize) -> &str {
        self.at(token).map_or("", |word| &word.lower_case)
    }

    pub fn is_name(&self, token: isize) -> bool {
        self.at(token).is_some_and(|word| word.terminal == "NAME")
    }

    pub fn is_number(&self, token: isize) -> bool {
        self.at(token).is_some_and(|word| word.terminal == "NUMBER")
    }

    pub fn is_invalid(&self, token: isize) -> bool {
        self.at(token).is_some_and(|word| word.terminal.is_empty())
    }

    pub fn span(&self, token: isize) -> Span {
        self.at(token).map_or(self.words[self.error].span.after(), |word| word.span)
    }

    pub fn spans(&self, first: isize, last: isize) -> Span {
        self.span(first).to(self.span(last))
    }

    /// A token as it was typed.
    pub fn text(&self, token: isize) -> &'a str {
        self.source.slice(self.span(token))
    }

    /// The text from the start of a token to the end of its line.
    pub fn line_from(&self, token: isize) -> &'a str {
        const MAX_BYTES: usize = 500;
        let rest = &self.source.text()[self.span(token).start() as usize..];
        rest[..rest.floor_char_boundary(MAX_BYTES)].lines().next().unwrap_or_default()
    }

    /// Where a symbol such as `+=` is, if the error is at one of its tokens.
    pub fn symbol(&self, spelling: &str) -> Option<Span> {
        let is_there = |&token: &isize| self.at(token).is_some() && self.line_from(token).starts_with(spelling);
        let span = self.span([-1, 0].into_iter().find(is_there)?).part(0, spelling.len());
        Some(span).filter(|span| span.overlaps(self.span(0)))
    }

    /// The token that closes the `(` or the `[` at `opener`.
    pub fn closer_of(&self, opener: isize) -> Option<isize> {
        let mut depth = 0;
        for token in (opener..).take_while(|&token| self.at(token).is_some()) {
            match self.word(token) {
                "(" | "[" => depth += 1,
                ")" | "]" if depth == 1 => return Some(token),
                ")" | "]" => depth -= 1,
                _ => {}
            }
        }
        None
    }

    pub fn starts_line(&self, token: isize) -> bool {
        self.at(token - 1).is_none_or(|before| self.source.line_of(before.span) < self.source.line_of(self.span(token)))
    }

    /// Whether the parser could have taken this in the place of token 0.
    pub fn expects(&self, spelling: &str) -> bool {
        (self.expects)(spelling)
    }

    /// The error in other words. Recovery tries to go on without the text at `span`.
    pub fn error(&self, span: Span, message: Message) -> Diagnostic {
        Diagnostic::error(self.code, span, message)
    }

    /// The same, for text that should be `replacement`.
    pub fn mend(&self, span: Span, replacement: &str, message: Message) -> Diagnostic {
        let leaves_two_spaces = replacement.is_empty() && self.source.text()[span.end() as usize..].starts_with(' ');
        let replaced = span.part(0, span.range().len() + usize::from(leaves_two_spaces));
        self.error(span, message).replace(replaced, replacement)
    }
}
