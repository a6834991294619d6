//! The limit on nesting, for any grammar.
//!
//! Each level of a construct leaves the same state on the LR stack, so the depth is how often one state stands there.

use super::driver::index;
use super::{Context, Tables};
use crate::diagnostics::{Code, Diagnostic};
use crate::message;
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
    max_height: usize,
    /// Up to this height, neither limit can have been passed.
    safe_height: usize,
}

impl Nesting {
    /// `max_height` is less than `MAX_HEIGHT` if memory is short.
    pub fn new(tables: &Tables, max_height: usize) -> Self {
        Nesting {
            counted: Vec::new(),
            occurrences: vec![0; tables.states],
            unchanged: 0,
            max_height,
            safe_height: max_height.min(MAX_NESTING),
        }
    }

    #[inline]
    pub fn note_height(&mut self, height: usize) {
        self.unchanged = self.unchanged.min(height);
    }

    #[inline]
    pub fn may_be_too_deep(&self, height: usize) -> bool {
        height > self.safe_height
    }

    #[cold]
    pub fn check(&mut self, states: &[impl Into<i32> + Copy], context: &Context<'_>, span: Span) {
        for popped in self.counted.drain(self.unchanged..) {
            self.occurrences[popped] -= 1;
        }
        let mut depth = 0;
        for pushed in states[self.unchanged..].iter().map(|&state| index(state)) {
            self.counted.push(pushed);
            self.occurrences[pushed] += 1;
            depth = depth.max(self.occurrences[pushed]);
        }
        self.unchanged = states.len();
        let message = if depth > MAX_NESTING || states.len() > MAX_HEIGHT {
            message!("statements and expressions may be nested at most 10,000 deep")
        } else if states.len() > self.max_height {
            message!("this is nested too deep for the memory that the compiler may use")
        } else {
            return;
        };
        context.halt(Diagnostic::error(Code::NestingTooDeep, span, message));
    }
}
