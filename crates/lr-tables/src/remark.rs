//! What a reader has to say about a text.

use std::ops::Range;

use pl0_message::Message;

use crate::limits::TooLarge;

/// What sort of thing a remark says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RemarkKind {
    /// The text could be read in two ways, and was read in the usual one.
    Note,
    /// The text was read in a way that may well not be what its author meant.
    Doubt,
    /// A name looks like a nonterminal, but has no rule.
    NameWithoutRule,
    /// The text cannot be read.
    Malformed,
    /// The text is past a limit.
    TooLarge,
}

/// A note, a warning or an error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", message.english())]
#[non_exhaustive]
pub struct Remark {
    /// What sort of thing it says.
    pub kind: RemarkKind,
    /// The bytes of the text that it is about.
    pub span: Range<usize>,
    /// One sentence.
    pub message: Message,
}

impl Remark {
    pub(crate) fn new(kind: RemarkKind, span: &Range<usize>, message: Message) -> Remark {
        Remark { kind, span: span.clone(), message }
    }

    pub(crate) fn note(span: &Range<usize>, message: Message) -> Remark {
        Remark::new(RemarkKind::Note, span, message)
    }

    pub(crate) fn doubt(span: &Range<usize>, message: Message) -> Remark {
        Remark::new(RemarkKind::Doubt, span, message)
    }

    pub(crate) fn malformed(span: &Range<usize>, message: Message) -> Remark {
        Remark::new(RemarkKind::Malformed, span, message)
    }

    pub(crate) fn too_large(span: &Range<usize>, limit: TooLarge) -> Remark {
        Remark::new(RemarkKind::TooLarge, span, limit.message())
    }
}

/// A user's text in backquotes, cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let shown: String = text.chars().take(MAX_CHARACTERS).map(|it| if it.is_control() { ' ' } else { it }).collect();
    if text.chars().nth(MAX_CHARACTERS).is_some() { format!("`{shown}…`") } else { format!("`{shown}`") }
}
