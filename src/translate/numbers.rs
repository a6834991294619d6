//! The values of numbers and of constants.

use super::{Kind, SymbolKind, Translation};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::source::Span;

impl Translation<'_> {
    /// The value of some digits. One that is too large is reported, and counts as 1.
    #[inline]
    pub fn number(&self, digits: Span) -> i32 {
        match self.context.text(digits).parse() {
            Ok(value) => value,
            Err(_) => self.signed_number(1, digits).unwrap_or(1),
        }
    }

    #[inline]
    pub fn emit_literal(&mut self, digits: Span) {
        self.emit_number(self.number(digits));
    }

    /// `sign` is 1 or -1. The smallest integer can be written only with its sign.
    #[inline]
    pub fn signed_number(&self, sign: i64, digits: Span) -> Option<i32> {
        let text = self.context.text(digits);
        let value = text.parse::<i64>().ok().and_then(|size| i32::try_from(sign * size).ok());
        if value.is_none() && !digits.is_empty() {
            self.context.report(number_too_large(text, digits));
        }
        value
    }

    /// `value` is `None` after an error, so that no second error comes of it.
    pub fn define_constant(&mut self, name: Span, value: Option<i32>) {
        match value {
            Some(value) => self.declare(name, Kind::Constant(value)),
            None => self.declare_faulty(name, SymbolKind::Constant),
        };
    }

    pub fn constant_assigned(&self) {
        let message = message!("a constant is defined with `=`, not `:=`");
        self.context
            .report(Diagnostic::warning(Code::ConstantAssigned, self.rule(), message).replace(self.rule(), "="));
    }

    pub fn named_constant(&mut self, sign: i64, name: Span) -> Option<i32> {
        match self.look_up(name) {
            (_, &Kind::Constant(value)) => {
                let signed = i32::try_from(sign * i64::from(value)).ok();
                if signed.is_none() {
                    self.error(Code::NumberTooLarge, message!("the smallest integer has no opposite"));
                }
                signed
            }
            (symbol, _) => {
                self.misuse(Code::NumberExpected, name, symbol, |name, kind| {
                    message!("{name} is {kind}, so it cannot stand where a constant is needed", name, kind)
                });
                None
            }
        }
    }
}

#[cold]
pub(crate) fn number_too_large(text: &str, digits: Span) -> Diagnostic {
    let message = message!("the number {number} is too large", number = quoted(text));
    Diagnostic::error(Code::NumberTooLarge, digits, message)
        .note(message!("integers run from -2147483648 to 2147483647"))
}
