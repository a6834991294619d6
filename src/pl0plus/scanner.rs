//! The tokens as logos finds them, and the comments that start with `#`.

use super::Token;
use crate::parsing::{Lexed, Tokens};

#[derive(Clone)]
pub(super) struct Scanner<'s> {
    text: &'s str,
    tokens: Tokens<'s, Token>,
    /// No program starts with a relation, so a `#` there shows that the file's comments are written so.
    has_hash_comments: bool,
}

impl<'s> Scanner<'s> {
    pub fn new(text: &'s str) -> Self {
        let tokens = Tokens::new(text);
        let first = tokens.clone().without_comments().next();
        let has_hash_comments = first.is_some_and(|(start, _, _)| text[start as usize..].starts_with('#'));
        Scanner { text, tokens, has_hash_comments }
    }

    /// A scanner for the text from `offset` on. Its offsets count from there.
    pub fn rest_from(&self, offset: u32) -> Self {
        let text = &self.text[offset as usize..];
        Scanner { text, tokens: self.tokens.of_part(text), ..*self }
    }

    /// The tokens to come, without comments. They are not used up.
    pub fn ahead(&self) -> impl Iterator<Item = Lexed<Token>> + use<'s> {
        self.clone().filter(|(_, token, _)| *token != Token::Comment)
    }

    /// The token to come after `skipped` others. The end of the file counts as a `.`.
    pub fn peek(&self, skipped: usize) -> Token {
        self.ahead().nth(skipped).map_or(Token::Period, |(_, token, _)| token)
    }

    /// The text of the next token.
    pub fn next_text(&self) -> &'s str {
        self.ahead().next().map_or("", |(start, _, end)| &self.text[start as usize..end as usize])
    }
}

impl Iterator for Scanner<'_> {
    type Item = Lexed<Token>;

    fn next(&mut self) -> Option<Lexed<Token>> {
        let (start, token, end) = self.tokens.next()?;
        if self.has_hash_comments && self.text[start as usize..].starts_with('#') {
            return Some((start, Token::Comment, self.tokens.skip_line()));
        }
        Some((start, token, end))
    }
}
