//! A parse that moves through the states but runs no action, to see what would happen.

use crate::parsing::{Action, Production, Tables, Terminal};
use crate::source::Span;

/// A token as the tables see it.
#[derive(Clone, Copy)]
pub(super) struct Input {
    /// `None` for text that is no token.
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// Whether the program is complete once this has been taken.
    pub is_last: bool,
}

#[derive(Clone)]
pub(super) struct Scout<'a> {
    tables: &'static Tables,
    /// The part of the real stack that has not been popped. It is shared, so that a scout is cheap to make.
    below: &'a [usize],
    above: Vec<usize>,
}

impl<'a> Scout<'a> {
    pub fn new(tables: &'static Tables, stack: &'a [usize]) -> Self {
        Scout { tables, below: stack, above: Vec::new() }
    }

    /// Takes tokens until it comes to one that it cannot take, and gives their count.
    ///
    /// Of `x := 1 y := 2` it takes three. Of `x := 1 . y` it takes four, and there the program is complete. Text after
    /// the end is no syntax error, so that counts as having taken them all, which is five.
    pub fn take_all(&mut self, input: &[Input]) -> usize {
        for (count, token) in input.iter().enumerate() {
            if !token.terminal.is_some_and(|terminal| self.take(terminal)) {
                return count;
            }
            if token.is_last {
                break;
            }
        }
        input.len()
    }

    /// Makes the reductions that a terminal calls for, and says whether it is then shifted or accepted.
    pub fn take(&mut self, terminal: Terminal) -> bool {
        loop {
            match self.tables.action(self.state(), terminal) {
                Action::Shift(state) => {
                    self.above.push(state);
                    return true;
                }
                Action::Reduce(production) => self.reduce(&self.tables.productions[production]),
                Action::Accept => return true,
                Action::Error => return false,
            }
        }
    }

    pub fn would_take(&self, terminal: Terminal) -> bool {
        self.tables.action(self.state(), terminal) != Action::Error && self.clone().take(terminal)
    }

    fn state(&self) -> usize {
        self.above.last().or(self.below.last()).copied().unwrap_or_default()
    }

    fn reduce(&mut self, production: &Production) {
        let from_above = production.symbols.len().min(self.above.len());
        self.above.truncate(self.above.len() - from_above);
        self.below = &self.below[..self.below.len() - (production.symbols.len() - from_above)];
        self.above.push((self.tables.goto)(self.state(), production.nonterminal.unwrap_or_default()));
    }
}
