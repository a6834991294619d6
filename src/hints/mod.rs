//! Better words for the mistakes that come of knowing another language. The headline names the cause.
//!
//! Each language has a list of rules. At a syntax error they are tried in turn, and the first that knows the mistake
//! gives the message. A repair is offered only if it keeps what the author meant.

mod cminus;
mod common;
mod like_c;
mod like_pascal;
mod pl0;
mod pl0plus;
mod pl0x;

pub(crate) use cminus::{CMINUS, foreign_to_cminus};
pub(crate) use pl0::{PL0, foreign_to_pl0};
pub(crate) use pl0plus::{PL0PLUS, foreign_to_pl0plus};
pub(crate) use pl0x::{PL0X, foreign_to_pl0x};

use crate::Message;

/// What to say of an undeclared name that is a word of some other language.
pub(crate) struct ForeignWord {
    pub message: Message,
    /// The word that does the same here, if there is one.
    pub replacement: Option<&'static str>,
}

impl ForeignWord {
    fn new(replacement: impl Into<Option<&'static str>>, message: Message) -> Option<ForeignWord> {
        Some(ForeignWord { message, replacement: replacement.into() })
    }
}
