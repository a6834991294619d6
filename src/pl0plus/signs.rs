//! What shows that a file is meant to be PL/0+, and is not just PL/0 with a mistake in it.
//!
//! So the textbook's classic mistakes are no signs, though PL/0+ takes them: a condition with no relation or in
//! parentheses, a call with no `call`, `==`, and a lost `;`.

use logos::Logos;

use super::{Lexer, Token};
use crate::diagnostics::quoted;
use crate::source::Span;
use crate::{Message, message, pl0};

/// The first use of an extension.
pub(crate) struct Sign {
    pub span: Span,
    /// Such as "an array".
    pub extension: Message,
    /// Whether the file has any sign that could not be a slip of the fingers.
    pub is_unmistakable: bool,
}

pub(crate) fn first_sign(text: &str) -> Option<Sign> {
    let mut first = None;
    let mut lexer = Lexer::new(text);
    let mut last_two = [Token::Semicolon; 2];
    while let Some((start, token, end)) = lexer.next().filter(|(_, token, _)| *token != Token::Period) {
        let span = Span::new(start, end);
        let seen = Seen { last_two, token, text: &text[span.range()], is_declaring: lexer.is_declaring() };
        if let Some(extension) = seen.unmistakable() {
            let sign = first.unwrap_or(Sign { span, extension, is_unmistakable: true });
            return Some(Sign { is_unmistakable: true, ..sign });
        }
        if first.is_none() {
            first = seen.doubtful().map(|extension| Sign { span, extension, is_unmistakable: false });
        }
        if token != Token::Comment {
            last_two = [last_two[1], token];
        }
    }
    first
}

/// Whether there is a `!`, which in PL/0+ can only start an output statement.
pub(crate) fn has_output_mark(text: &str) -> bool {
    let tokens = Lexer::new(text).map(|(_, token, _)| token);
    text.contains('!') && tokens.take_while(|&token| token != Token::Period).any(|token| token == Token::Exclamation)
}

/// A token, and what came before it.
struct Seen<'s> {
    last_two: [Token; 2],
    token: Token,
    text: &'s str,
    is_declaring: bool,
}

impl Seen<'_> {
    fn unmistakable(&self) -> Option<Message> {
        use Token::*;
        let [before, previous] = self.last_two;
        Some(match (before, previous, self.token) {
            (_, _, Comment) if self.text.starts_with('#') => message!("a comment that starts with `#`"),
            (_, _, Comment) => return None,
            (_, _, Text(_)) => message!("text in quotes"),
            (Procedure | Program, Name(_), LeftParen) => message!("a list of parameters"),
            (Call, Name(_), LeftParen) => message!("a list of arguments"),
            (_, Name(_), LeftParen | LeftBracket) if self.is_declaring => message!("an array"),
            (_, Colon, next) if self.is_declaring && next != Equal => message!("a type"),
            (_, For, LeftParen) => message!("a `for` as in C"),
            (_, Becomes, Call) => message!("a call that gives a value"),
            (Program, Name(_), next) if next != Semicolon => message!("a heading with no `;`"),
            (_, _, PlusBecomes | MinusBecomes | TimesBecomes | SlashBecomes | Increment | Decrement | And | Or) => {
                Message::verbatim(quoted(self.text))
            }
            (_, _, Name(_) | Invalid) => return None,
            // A keyword that only PL/0+ has: PL/0's lexer takes it for a name.
            _ if matches!(pl0::Token::lexer(self.text).next(), Some(Ok(pl0::Token::Name(_)))) => {
                Message::verbatim(quoted(self.text))
            }
            _ => return None,
        })
    }

    fn doubtful(&self) -> Option<Message> {
        use Token::*;
        match (self.last_two[1], self.token) {
            (Plus | Minus | Times | Slash | Percent, Plus | Minus) => Some(message!("a sign after an operator")),
            (_, Var) if self.text.is_empty() => Some(message!("a `;` between variables")),
            _ => None,
        }
    }
}
