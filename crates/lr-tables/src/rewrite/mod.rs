//! Two ways to bring a grammar nearer to LL(1) without changing its language.

mod left_factor;
mod left_recursion;
mod proper;
mod rules;

pub use left_factor::left_factor;
pub use left_recursion::remove_left_recursion;

use pl0_message::{Message, message};

use crate::limits::TooLarge;

/// Why a grammar could not be rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message().english())]
#[non_exhaustive]
pub enum RewriteError {
    /// The recursion of the start symbol never ends, so nothing would be left without it.
    NoSentence,
    /// The result would be past a limit.
    TooLarge,
}

impl RewriteError {
    /// The error as a sentence that can be translated.
    pub fn message(&self) -> Message {
        match self {
            RewriteError::NoSentence => {
                message!("the start symbol derives no sentence, so the grammar cannot be rewritten")
            }
            RewriteError::TooLarge => {
                message!("the rewritten grammar would be larger than the limits of 10,000 productions and 1 MiB")
            }
        }
    }
}

impl From<TooLarge> for RewriteError {
    fn from(_: TooLarge) -> RewriteError {
        RewriteError::TooLarge
    }
}
