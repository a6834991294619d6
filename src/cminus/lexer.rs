//! Between logos and the parser: `bool`, and `--strict`.

use std::collections::BTreeSet;

use super::Token;
use crate::parsing::{Context, Lexed, Tokens};
use crate::source::Span;
use crate::{Message, message};

/// The tokens, comments included. A program may have `bool` as a name, so it is a type only where no name could stand.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Lexed<Token>> {
    let mut tokens = Tokens::new(text);
    let mut braces = 0;
    let mut previous = Token::Semicolon;
    std::iter::from_fn(move || {
        let (start, mut token, end) = tokens.next()?;
        match token {
            Token::Comment => return Some((start, token, end)),
            Token::LeftBrace => braces += 1,
            Token::RightBrace => braces -= 1,
            Token::Name(name) if &text[name.range()] == "bool" => {
                let is_before_name = matches!(tokens.clone().without_comments().next(), Some((_, Token::Name(_), _)));
                if is_before_name || braces == 0 && previous == Token::LeftParen {
                    token = Token::Int;
                }
            }
            _ => {}
        }
        previous = token;
        Some((start, token, end))
    })
}

/// The tokens for the parser, held to the book's under `--strict`.
pub(super) fn for_parser<'s>(context: &'s Context<'s>) -> impl Iterator<Item = Lexed<Token>> {
    let mut refused_names = BTreeSet::new();
    tokens(context.source.text()).filter(move |&(start, token, end)| {
        if context.pass.strict {
            let (span, text) = (Span::new(start, end), context.text(Span::new(start, end)));
            match token {
                Token::Comment if text.starts_with("//") => context.refuse_if_strict(span, message!("a `//` comment")),
                Token::Int if text == "bool" => context.refuse_if_strict(span, Message::verbatim("`bool`")),
                Token::Name(_) if !text.chars().all(char::is_alphabetic) && refused_names.insert(text) => {
                    context.refuse_if_strict(span, message!("a name with more than letters"));
                }
                _ => {}
            }
        }
        token != Token::Comment
    })
}
