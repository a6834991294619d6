//! Which brackets and blocks are still open, for messages to point at.

use crate::parsing::Blocks;
use crate::source::{Source, Span};

#[derive(Clone)]
pub(super) struct Openers {
    blocks: &'static Blocks,
    open: Vec<Opener>,
    /// The first block that was closed from further left, as if its closer had been meant for an outer one.
    outdented: Option<Opener>,
    /// Recovery has dropped or made up one end of a block, so an imbalance at the end of the file proves nothing.
    pub are_in_doubt: bool,
}

#[derive(Clone, Copy)]
struct Opener {
    span: Span,
    /// The closer that it needs.
    closer: &'static str,
}

impl Openers {
    pub fn new(blocks: &'static Blocks) -> Openers {
        Openers { blocks, open: Vec::new(), outdented: None, are_in_doubt: false }
    }

    /// Whether `note` has any use for a token.
    pub fn care_about(&self, spelling: &str) -> bool {
        matches!(spelling, "(" | ")" | "[" | "]") || self.blocks.is_opener_or_closer(spelling)
    }

    pub fn note(&mut self, source: &Source, spelling: &str, span: Span) {
        let closer = match spelling {
            "(" => Some(")"),
            "[" => Some("]"),
            _ => self.blocks.closer_of(spelling),
        };
        if let Some(closer) = closer {
            return self.open.push(Opener { span, closer });
        }
        let Some(opener) = self.open.pop_if(|opener| opener.closer == spelling) else { return };
        let is_block = !matches!(spelling, ")" | "]");
        if is_block && self.outdented.is_none() && source.indentation(span) < source.indentation(opener.span) {
            self.outdented = Some(opener);
        }
    }

    /// The opener that most likely lacks its `closer`. The parser pairs each closer with the nearest opener, so here
    /// it finds the first `{` unclosed. But the layout shows that it is the second:
    ///
    /// ```text
    /// {
    ///     {
    ///         x = 1;
    /// }
    /// ```
    pub fn unclosed(&self, closer: &str) -> Option<Span> {
        let innermost = self.open.iter().rev().find(|opener| opener.closer == closer)?;
        match self.outdented {
            Some(suspect) if suspect.closer == closer && suspect.span.start() > innermost.span.start() => {
                Some(suspect.span)
            }
            _ => Some(innermost.span),
        }
    }

    /// Forgets the openers in text that recovery has dropped.
    pub fn drop_from(&mut self, dropped: Span) {
        while let Some(opener) = self.open.pop_if(|opener| opener.span.start() >= dropped.start()) {
            self.note_guessed(opener.closer);
        }
    }

    pub fn note_guessed(&mut self, spelling: &str) {
        if self.blocks.is_opener_or_closer(spelling) {
            self.are_in_doubt = true;
        }
    }
}
