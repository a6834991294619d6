//! The limit on nesting, for any grammar.
//!
//! Each level of a construct leaves the same state on the LR stack, so the depth is how often one state stands there.

use super::driver::index;
use super::{Context, Tables};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

/// Far more than any person writes, and little enough for the passes that recurse over a C-Minus tree.
const MAX_NESTING: usize = 10_000;

/// Many different constructs inside each other repeat no state very often, so the whole stack has a limit too.
pub(crate) const MAX_HEIGHT: usize = 10 * MAX_NESTING;

/// Counts the states, but only while the stack is high enough for that to matter.
pub(super) struct Nesting {
    counted: Vec<usize>,
    occurrences: Vec<usize>,
    /// How much of `counted` is still on the stack.
    unchanged: usize,
}

impl Nesting {
    pub fn new(tables: &Tables) -> Self {
        Nesting { counted: Vec::new(), occurrences: vec![0; tables.states], unchanged: 0 }
    }

    #[inline]
    pub fn note_height(&mut self, height: usize) {
        self.unchanged = self.unchanged.min(height);
    }

    #[inline]
    pub fn may_be_too_deep(height: usize) -> bool {
        height > MAX_NESTING
    }

    #[cold]
    pub fn check(&mut self, states: &[impl Into<i32> + Copy], context: &Context<'_>, span: Span) {
        self.counted.drain(self.unchanged..).for_each(|state| self.occurrences[state] -= 1);
        let mut depth = 0;
        for state in states[self.unchanged..].iter().map(|&state| index(state)) {
            self.counted.push(state);
            self.occurrences[state] += 1;
            depth = depth.max(self.occurrences[state]);
        }
        self.unchanged = states.len();
        if depth > MAX_NESTING || states.len() > MAX_HEIGHT {
            let message = "statements and expressions may be nested at most 10,000 deep";
            context.halt(Diagnostic::error(Code::NestingTooDeep, span, message));
        }
    }
}
