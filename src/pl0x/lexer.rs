//! Supplies the `;` that may be left out before `}`, `end`, `else`, `elif`, the final `.` and the end of the file.
//!
//! In the grammar that would need a second kind of every statement. Here it is one rule.

use super::Token;
use crate::parsing::{Lexed, Tokens};
use crate::source::Span;

pub(super) fn with_omitted_semicolons(text: &str) -> impl Iterator<Item = Lexed<Token>> {
    let mut tokens = Tokens::new(text).without_comments().peekable();
    let mut past = Past { token: Token::Semicolon, end: 0, initialiser_depth: 0, needs_semicolon: false };
    std::iter::from_fn(move || {
        let ends_statement = match tokens.peek() {
            Some((_, Token::RightBrace, _)) => past.initialiser_depth == 0,
            Some((_, next, _)) => matches!(next, Token::End | Token::Else | Token::Elif | Token::Period),
            None => true,
        };
        let (start, token, end) = if past.needs_semicolon && ends_statement {
            (past.end, Token::OmittedSemicolon, past.end)
        } else {
            tokens.next()?
        };
        past.note(token, end);
        Some((start, token, end))
    })
}

/// Where those are.
pub(crate) fn omitted_semicolons(text: &str) -> impl Iterator<Item = Span> {
    let omitted = with_omitted_semicolons(text).filter(|(_, token, _)| *token == Token::OmittedSemicolon);
    omitted.map(|(offset, _, _)| Span::at(offset))
}

/// What matters of the tokens so far.
struct Past {
    token: Token,
    end: u32,
    /// How many braces of an initialiser are open. Those hold no statements.
    initialiser_depth: usize,
    needs_semicolon: bool,
}

impl Past {
    fn note(&mut self, token: Token, end: u32) {
        use Token::*;
        self.needs_semicolon = match token {
            Name(_) | Number(_) | RightParen | RightBracket | Increment | Decrement | Break | Continue | Return => true,
            RightBrace => self.initialiser_depth == 1,
            _ => false,
        };
        self.initialiser_depth = match token {
            LeftBrace if self.initialiser_depth > 0 || matches!(self.token, Is | Becomes) => self.initialiser_depth + 1,
            RightBrace => self.initialiser_depth.saturating_sub(1),
            // An initialiser has no `;` in it, so its `}` is missing.
            Semicolon => 0,
            _ => self.initialiser_depth,
        };
        self.token = token;
        self.end = end;
    }
}
