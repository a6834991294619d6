//! The values of numbers in the source.

use super::Translation;
use crate::diagnostics::{Code, Diagnostic, quoted};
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
}

#[cold]
pub(crate) fn number_too_large(text: &str, digits: Span) -> Diagnostic {
    let error = Diagnostic::error(Code::NumberTooLarge, digits, format!("the number {} is too large", quoted(text)));
    error.note("integers run from -2147483648 to 2147483647")
}
