//! Reals, pointers, records and `case`. Each would bring many errors of other kinds, so the first is reported alone.

use logos::Logos;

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
        // In `var real x;` the lexer has taken `real` for the variable.
        let is_no_name = || !lexer.is_declared(&word) || is_before_name(text, span);
        let message = match (previous, token, word.as_str()) {
            (_, Token::Comment, _) => continue,
            (_, Token::Invalid, _) if word.starts_with(|first: char| first.is_ascii_digit()) => Some(reals()),
            (Token::Colon | Token::Equal, _, "^") | (Token::Becomes, _, "@" | "&") => Some(pointers()),
            (Token::Var | Token::Int | Token::Comma, Token::Times, _) if lexer.is_declaring() => Some(pointers()),
            (_, _, "real" | "float" | "double") if is_no_name() => Some(reals()),
            (_, _, "pointer") if is_no_name() => Some(pointers()),
            (_, _, "record" | "struct") if is_no_name() => {
                Some(message!("records are not supported: use a variable for each field"))
            }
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

/// On the same line.
fn is_before_name(text: &str, word: Span) -> bool {
    let rest = text[word.end() as usize..].trim_start_matches([' ', '\t']);
    !rest.starts_with('\n') && matches!(Token::lexer(rest).next(), Some(Ok(Token::Name(_))))
}

fn reals() -> Message {
    message!("real numbers are not supported: every value is an integer")
}

fn pointers() -> Message {
    message!("pointers are not supported: use a `var` parameter, or a subscript into an array")
}
