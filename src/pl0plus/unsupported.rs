//! Reals, pointers, records and `case`. Each would bring many errors of other kinds, so the first is reported alone.

use super::{Lexer, Token};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::{Message, message};

pub(super) fn first(text: &str) -> Option<Diagnostic> {
    let mut lexer = Lexer::new(text);
    let mut previous = Token::Semicolon;
    while let Some((start, token, end)) = lexer.next().filter(|(_, token, _)| *token != Token::Period) {
        let span = Span::new(start, end);
        let word = text[span.range()].to_lowercase();
        let message = match (previous, token, word.as_str()) {
            (_, Token::Comment, _) => continue,
            (_, Token::Invalid, _) if word.starts_with(|first: char| first.is_ascii_digit()) => Some(reals()),
            (Token::Colon | Token::Equal, _, "^") | (Token::Becomes, _, "@" | "&") => Some(pointers()),
            (Token::Var | Token::Int | Token::Comma, Token::Times, _) if lexer.is_declaring() => Some(pointers()),
            (_, _, _) if lexer.is_declared(&word) && !is_before_name(text, span) => None,
            (_, _, "real" | "float" | "double") => Some(reals()),
            (_, _, "pointer") => Some(pointers()),
            (_, _, "record" | "struct") => Some(message!("records are not supported: use a variable for each field")),
            (_, _, "case") if is_before_name(text, span) => {
                Some(message!("there is no {word} statement: write `if` and `else if`", word = "`case`"))
            }
            _ => None,
        };
        if let Some(message) = message {
            return Some(Diagnostic::error(Code::NotSupported, span, message));
        }
        previous = token;
    }
    None
}

/// In `var real x;` the lexer has taken `real` for the variable.
fn is_before_name(text: &str, word: Span) -> bool {
    let mut rest = Lexer::new(text[word.end() as usize..].lines().next().unwrap_or_default());
    matches!(rest.next(), Some((_, Token::Name(_), _)))
}

fn reals() -> Message {
    message!("real numbers are not supported: every value is an integer")
}

fn pointers() -> Message {
    message!("pointers are not supported: use a `var` parameter, or a subscript into an array")
}
