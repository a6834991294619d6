//! Output statements, and where they end lines.

use pcode_vm::Op;

use super::scanner::Scanner;
use super::{Lexer, Token, Translator};
use crate::diagnostics::Code;
use crate::message;
use crate::translate::{Form, Operand};

/// How a statement prints its items.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Output {
    /// As in PL/0.
    LineEach,
    OneLine,
    NoLineEnd,
    /// A number is a character's code. No line is ended.
    Characters,
    /// A number is an error. No line is ended.
    OnlyText,
}

pub(super) fn uses_writeln(text: &str) -> bool {
    const WORD: &[u8] = b"writeln";
    let is_mentioned = text.as_bytes().windows(WORD.len()).any(|bytes| bytes.eq_ignore_ascii_case(WORD));
    let tokens = Lexer::new(text).map(|(_, token, _)| token);
    is_mentioned && tokens.take_while(|&token| token != Token::Period).any(|token| token == Token::Writeln)
}

impl Translator<'_> {
    pub fn plain_output(&self) -> Output {
        if self.uses_writeln { Output::NoLineEnd } else { Output::LineEach }
    }

    /// In `write(n, ' items')` the text keeps `n` from ending its line, so this must look ahead.
    pub fn write_first(&mut self, mut output: Output, item: Operand) -> Output {
        if output == Output::LineEach {
            let rest = self.scanner.rest_from(self.rule().end());
            if matches!(item.form, Form::Text) || has_text_item(&rest) {
                output = Output::OneLine;
            }
        }
        self.write_item(output, item)
    }

    pub fn write_item(&mut self, output: Output, item: Operand) -> Output {
        match (output, &item.form) {
            (Output::Characters, _) => {
                self.push(item);
                self.emit(Op::WriteChar);
            }
            (_, Form::Text) => {
                let text = self.text_value(item.span);
                self.emit_text(&text);
            }
            (Output::OnlyText, _) => {
                self.context.error(Code::Text, item.span, message!("`writeStr` prints only text in quotes"));
            }
            _ => {
                self.push(item);
                self.emit(Op::Write);
            }
        }
        if output == Output::LineEach {
            self.emit(Op::WriteLine);
        }
        output
    }

    pub fn write_last(&mut self, output: Output, item: Operand) {
        if self.write_item(output, item) == Output::OneLine {
            self.emit(Op::WriteLine);
        }
    }
}

/// Whether text is a whole item in the rest of a list, which starts after a `,`.
fn has_text_item(rest: &Scanner<'_>) -> bool {
    use Token::*;
    let (mut brackets, mut last_two) = (0, [Comma, Comma]);
    for (_, token, _) in rest.ahead() {
        match token {
            Comma | RightParen if brackets == 0 && matches!(last_two, [Comma, Text(_)]) => return true,
            LeftParen | LeftBracket => brackets += 1,
            RightParen | RightBracket if brackets > 0 => brackets -= 1,
            RightParen | Semicolon => break,
            _ => {}
        }
        last_two = [last_two[1], token];
    }
    false
}
