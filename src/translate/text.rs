//! Text in quotes. The machine has only numbers, so text is printed one character's code at a time.

use pcode_vm::Op;

use super::Translation;
use crate::diagnostics::{Code, quoted};
use crate::message;
use crate::source::Span;

impl<'s> Translation<'s> {
    /// The characters that a token of text stands for.
    pub fn text_value(&self, token: Span) -> String {
        let (quote, inside) = self.inside_quotes(token);
        unescaped(inside, quote)
    }

    /// The kind of quote, and what was typed between the two. Full-width punctuation is kept.
    pub fn inside_quotes(&self, token: Span) -> (char, &'s str) {
        let typed = self.context.source.as_written(token);
        let quote = if typed.starts_with('"') { '"' } else { '\'' };
        let inside = typed.get(1..).and_then(|rest| rest.rsplit_once(quote));
        (quote, inside.map_or("", |(inside, _)| inside))
    }

    pub fn emit_text(&mut self, text: &str) {
        for character in text.chars() {
            self.emit_number(character as i32);
            self.emit(Op::WriteChar);
        }
    }

    /// The number that `'a'` stands for.
    pub fn character_code(&self, token: Span) -> Option<i32> {
        if let Ok(character) = self.text_value(token).parse::<char>() {
            return Some(character as i32);
        }
        let text = quoted(self.context.source.as_written(token));
        let message = message!("{text} is not one character, so it has no value: text can only be printed", text);
        self.context.error(Code::Text, token, message);
        None
    }
}

/// A `\` before any other character stays, as in `'C:\data'`.
pub(crate) fn unescaped(inside: &str, quote: char) -> String {
    let mut text = String::new();
    let mut characters = inside.chars().peekable();
    while let Some(character) = characters.next() {
        let escape = match (character, characters.peek()) {
            ('\\', Some('n')) => Some('\n'),
            ('\\', Some('t')) => Some('\t'),
            ('\\', Some(&next @ ('\\' | '\'' | '"'))) => Some(next),
            (_, Some(&next)) if character == quote && next == quote => Some(quote),
            _ => None,
        };
        if escape.is_some() {
            characters.next();
        }
        text.push(escape.unwrap_or(character));
    }
    text
}
