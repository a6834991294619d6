//! Which `(`, `[`, `{`, `begin` and `repeat` are still open, for messages to point at.

use crate::source::{Source, Span};

const PAIRS: [(&str, &str); 5] = [("(", ")"), ("[", "]"), ("{", "}"), ("begin", "end"), ("repeat", "until")];

const BLOCKS: &[(&str, &str)] = PAIRS.split_at(2).1;

#[derive(Clone, Default)]
pub(super) struct Openers {
    /// Each opener, with the closer that it needs.
    open: Vec<(&'static str, Span)>,
    /// The last opener that was closed from further left, as if its closer had been meant for an outer one.
    outdented: Option<(&'static str, Span)>,
    /// Recovery has dropped or made up one end of a block, so an imbalance at the end of the file proves nothing.
    pub are_in_doubt: bool,
}

pub(super) fn is_closer(spelling: &str) -> bool {
    PAIRS.iter().any(|(_, closer)| *closer == spelling)
}

pub(super) fn is_bracket(spelling: &str) -> bool {
    PAIRS.iter().any(|(opener, closer)| [*opener, *closer].contains(&spelling))
}

impl Openers {
    pub fn note(&mut self, source: &Source, spelling: &str, span: Span) {
        if let Some((_, closer)) = PAIRS.iter().find(|(opener, _)| *opener == spelling) {
            self.open.push((closer, span));
        } else if let Some((closer, opener)) = self.open.pop_if(|(closer, _)| *closer == spelling)
            && !matches!(closer, ")" | "]")
            && self.outdented.is_none()
            && indentation(source, span) < indentation(source, opener)
        {
            self.outdented = Some((closer, opener));
        }
    }

    /// The opener that most likely lacks its `closer`.
    pub fn unclosed(&self, closer: &str) -> Option<Span> {
        let innermost = self.open.iter().rev().find(|(needed, _)| *needed == closer)?.1;
        let suspect = self.outdented.filter(|(needed, opener)| *needed == closer && opener.start() > innermost.start());
        Some(suspect.map_or(innermost, |(_, opener)| opener))
    }

    /// Forgets the openers in text that recovery has dropped.
    pub fn drop_from(&mut self, dropped: Span) {
        while let Some((closer, _)) = self.open.pop_if(|(_, opener)| opener.start() >= dropped.start()) {
            self.note_guessed(closer);
        }
    }

    pub fn note_guessed(&mut self, spelling: &str) {
        self.are_in_doubt |= BLOCKS.iter().any(|(opener, closer)| [*opener, *closer].contains(&spelling));
    }
}

fn indentation(source: &Source, span: Span) -> usize {
    const MAX_INDENTATION: usize = 200;
    let margin = source.line(source.line_of(span)).bytes().take(MAX_INDENTATION).take_while(u8::is_ascii_whitespace);
    margin.map(|byte| if byte == b'\t' { 4 } else { 1 }).sum()
}
