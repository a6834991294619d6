//! `printf("@1 after @0\n", a, b)`. The text may use an argument twice or out of turn, so each is kept in the frame.

use pcode_vm::Op;

use super::Translator;
use crate::diagnostics::{Code, quoted};
use crate::message;
use crate::source::Span;
use crate::translate::{Builtin, Call, Form, Kept, Operand, unescaped};

/// A call of `printf` whose arguments are being translated.
pub(crate) struct Format {
    text: Span,
    arguments: Vec<Kept>,
}

impl Translator<'_> {
    pub fn begin_format(&mut self, call: Call, text: Span) -> Format {
        if self.builtin_of(&call) != Some(Builtin::PrintFormatted) {
            self.misuse(Code::ArgumentKind, call.name, call.symbol, |name, kind| {
                message!("{name} is {kind} of this program's own, so it takes no text", name, kind)
            });
        } else if self.is_in_initialiser() {
            // The variable's cells are not counted yet, and the arguments would be kept in them.
            self.error(Code::OutOfPlace, message!("`printf` cannot stand in an initialiser"));
        }
        Format { text, arguments: Vec::new() }
    }

    pub fn format_argument(&mut self, mut format: Format, argument: Operand) -> Format {
        self.push(argument);
        format.arguments.push(self.keep());
        format
    }

    pub fn print_formatted(&mut self, format: Format) -> Operand {
        let (quote, inside) = self.inside_quotes(format.text);
        let mut pieces = inside.split('@');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let after_digits = piece.trim_start_matches(|character: char| character.is_ascii_digit());
            let digits = &piece[..piece.len() - after_digits.len()];
            if ends_in_escape(&text) {
                text.pop();
            } else if !digits.is_empty() {
                self.emit_text(&unescaped(&text, quote));
                self.print_argument(&format, digits);
                text = after_digits.to_owned();
                continue;
            }
            text += "@";
            text += piece;
        }
        self.emit_text(&unescaped(&text, quote));
        self.operand(Form::Void)
    }

    fn print_argument(&mut self, format: &Format, digits: &str) {
        if let Some(&argument) = digits.parse().ok().and_then(|index: usize| format.arguments.get(index)) {
            self.push_kept(argument);
            self.emit(Op::Write);
        } else {
            let hole = quoted(&format!("@{digits}"));
            let message = message!("there is no argument for {hole}; the first after the text is `@0`", hole);
            self.error(Code::ArgumentCount, message);
        }
    }
}

/// Whether the last `\` is not itself escaped.
fn ends_in_escape(text: &str) -> bool {
    (text.len() - text.trim_end_matches('\\').len()) % 2 == 1
}
