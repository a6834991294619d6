//! The LL(1) table: which production to expand a nonterminal by, given the next terminal.

use std::collections::BTreeMap;

use crate::first_follow::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::limits::{self, TooLarge};
use crate::terminal_set::TerminalSet;

/// A predictive parser's table. A cell with more than one production is a conflict.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LlTable {
    pub(crate) cells: BTreeMap<(Symbol, Symbol), Vec<usize>>,
}

/// SELECT(A -> α) is FIRST(α), together with FOLLOW(A) if α is nullable.
pub(crate) fn select(grammar: &Grammar, sets: &Sets, production: usize) -> TerminalSet {
    let alpha = sets.tail(production, 0);
    let mut select = alpha.first.clone();
    if alpha.is_nullable {
        select.add(sets.follow(grammar.productions()[production].left));
    }
    select
}

/// A grammar is LL(1) if no two productions of one nonterminal are selected by the same terminal.
pub(crate) fn is_ll1(grammar: &Grammar, sets: &Sets) -> bool {
    for nonterminal in grammar.nonterminals() {
        let mut taken = TerminalSet::default();
        for &production in grammar.alternatives(nonterminal) {
            let select = select(grammar, sets, production);
            if select.overlaps(&taken) {
                return false;
            }
            taken.add(&select);
        }
    }
    true
}

impl LlTable {
    /// Enters each `A -> α` in the row of A, under every terminal of its SELECT set.
    pub(crate) fn new(grammar: &Grammar, sets: &Sets) -> Result<LlTable, TooLarge> {
        let mut table = LlTable::default();
        let mut entries = 0;
        for production in grammar.written_productions() {
            let left = grammar.productions()[production].left;
            for terminal in select(grammar, sets, production).iter() {
                table.cells.entry((left, terminal)).or_default().push(production);
                entries += 1;
            }
            limits::check_cells(entries)?;
        }
        Ok(table)
    }

    /// The numbers of the productions in a cell.
    pub fn cell(&self, nonterminal: Symbol, terminal: Symbol) -> &[usize] {
        self.cells.get(&(nonterminal, terminal)).map_or(&[], Vec::as_slice)
    }

    /// The cells of a row that are not empty, from left to right.
    pub fn row(&self, nonterminal: Symbol) -> impl Iterator<Item = (Symbol, &[usize])> {
        let cells = self.cells.range((nonterminal, Symbol::new(0))..(nonterminal, nonterminal));
        cells.map(|(&(_, terminal), productions)| (terminal, productions.as_slice()))
    }
}
