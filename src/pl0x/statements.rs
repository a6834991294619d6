//! Compound statements and `if`.

use super::Translator;
use crate::advice;
use crate::translate::{Chain, Scope};

/// An `if` with its `elif` arms so far.
pub(crate) struct IfChain {
    /// The jumps taken when the last test fails.
    pub skip: Chain,
    /// The jumps from the end of each earlier arm.
    pub done: Chain,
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

    pub fn lone_semicolon(&self) {
        advice::empty_statement_of_c(self.context);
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
}
