//! The text where error recovery has had to guess.
//!
//! In `f(a b)` recovery may drop the `b`. The call then has one argument too few, but only by that guess, so errors of
//! meaning are not reported in damaged text.

use std::cell::RefCell;

use crate::source::{Source, Span};

/// A syntax error that dropped more text than this excuses only the names in its last part.
const MAX_SEARCHED_BYTES: usize = 4096;

pub(crate) struct Damage<'s> {
    source: &'s Source,
    guesses: RefCell<Vec<Guess>>,
}

struct Guess {
    around: Span,
    dropped: Span,
}

impl<'s> Damage<'s> {
    pub fn new(source: &'s Source) -> Self {
        Damage { source, guesses: RefCell::default() }
    }

    /// Notes that the text `around` is in doubt, and that the parser never saw the text `dropped`.
    pub fn add(&self, around: Span, dropped: Span) {
        self.guesses.borrow_mut().push(Guess { around, dropped });
    }

    pub fn touches(&self, span: Span) -> bool {
        self.guesses.borrow().iter().any(|guess| guess.around.overlaps(span))
    }

    /// Whether recovery has dropped this name, and with it perhaps its declaration.
    pub fn has_dropped(&self, name: &str) -> bool {
        self.guesses.borrow().iter().any(|guess| {
            let text = self.source.slice(guess.dropped);
            let tail = &text[text.floor_char_boundary(text.len().saturating_sub(MAX_SEARCHED_BYTES))..];
            tail.split(|character: char| !character.is_alphanumeric() && character != '_').any(|word| word == name)
        })
    }
}
