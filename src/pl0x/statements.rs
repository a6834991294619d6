//! Compound statements, `if` and the loops.

use super::Translator;
use crate::translate::{Chain, Label, Loop, Scope};

/// An `if` with its `elif` arms so far.
pub(crate) struct IfChain {
    /// The jumps taken when the last test fails.
    pub skip: Chain,
    /// The jumps from the end of each earlier arm.
    pub done: Chain,
}

/// A `for` whose turns start, as far as `continue` is concerned, at the step.
pub(crate) struct ForLoop {
    test: Label,
    exit: Chain,
    to_body: Chain,
    from_step: Loop,
}

impl Translator<'_> {
    pub fn open_compound(&mut self) -> Scope {
        self.compounds += 1;
        self.open_scope()
    }

    pub fn close_compound(&mut self, scope: Scope) {
        self.compounds -= 1;
        self.close_scope(scope);
    }

    /// Ends an arm, before an `elif` or an `else`. Gives the jumps to the end of the whole statement.
    pub fn next_arm(&mut self, IfChain { skip, done }: IfChain) -> Chain {
        let jump = self.otherwise(skip);
        self.join(done, jump)
    }

    pub fn end_if(&mut self, IfChain { skip, done }: IfChain) {
        let both = self.join(done, skip);
        self.patch(both);
    }

    pub fn begin_for_step(&mut self, test: Label, exit: Chain) -> ForLoop {
        ForLoop { test, exit, to_body: self.jump(), from_step: self.open_loop() }
    }

    pub fn begin_for_body(&mut self, head: ForLoop) -> ForLoop {
        self.jump_to(head.test);
        self.patch(head.to_body);
        ForLoop { to_body: Chain::EMPTY, ..head }
    }

    pub fn end_for(&mut self, head: ForLoop) {
        self.end_loop(head.from_step, head.exit);
    }
}
