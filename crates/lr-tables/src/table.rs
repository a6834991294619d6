//! ACTION and GOTO. The four LR methods fill them in alike, and differ only in when they reduce.

use std::fmt;

use crate::grammar::{Grammar, Symbol};
use crate::limits::{self, TooLarge};
use crate::lr0::{Automaton, State};
use crate::precedence;
use crate::terminal_set::TerminalSet;

/// An entry of an LR table. In a conflict, yacc takes the one that sorts first: a shift, or the earliest production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Action {
    /// Take the terminal, and go to this state.
    Shift(usize),
    /// The input is a sentence.
    Accept,
    /// Replace the right side of this production by its left side.
    Reduce(usize),
    /// Go to this state after a reduction to the nonterminal.
    Goto(usize),
}

impl Action {
    /// The state that it leads to.
    pub fn target(self) -> Option<usize> {
        match self {
            Action::Shift(state) | Action::Goto(state) => Some(state),
            Action::Accept | Action::Reduce(_) => None,
        }
    }

    /// The same action with its state renumbered.
    pub fn map_target(self, renumber: impl FnOnce(usize) -> usize) -> Action {
        match self {
            Action::Shift(state) => Action::Shift(renumber(state)),
            Action::Goto(state) => Action::Goto(renumber(state)),
            Action::Accept | Action::Reduce(_) => self,
        }
    }

    /// A cell as `s6` or `s6/r5`.
    pub fn cell_text(cell: &[Action]) -> String {
        cell.iter().map(Action::to_string).collect::<Vec<String>>().join("/")
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Action::Shift(state) => write!(f, "s{state}"),
            Action::Accept => write!(f, "acc"),
            Action::Reduce(production) => write!(f, "r{production}"),
            Action::Goto(state) => write!(f, "{state}"),
        }
    }
}

/// A cell that would have had a conflict but for precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settled {
    /// Its row.
    pub state: usize,
    /// Its column.
    pub terminal: Symbol,
    /// What it held before.
    pub actions: Vec<Action>,
}

/// An LR parser's table. A cell with more than one action is a conflict, and an empty one is a syntax error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LrTable {
    pub(crate) rows: Vec<Row>,
    /// Only in a table made by hand is it not 0.
    pub(crate) start: usize,
    pub(crate) settled: Vec<Settled>,
}

/// Most cells are empty, so a row lists only its entries. `actions[n]` stands under `columns[n]`, in sorted order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    /// The number that people know the state by.
    pub label: usize,
    columns: Vec<Symbol>,
    actions: Vec<Action>,
}

impl Row {
    pub fn new(label: usize, mut entries: Vec<(Symbol, Action)>) -> Row {
        entries.sort();
        entries.dedup();
        let (columns, actions) = entries.into_iter().unzip();
        Row { label, columns, actions }
    }

    pub fn cell(&self, symbol: Symbol) -> &[Action] {
        let start = self.columns.partition_point(|&column| column < symbol);
        let end = self.columns.partition_point(|&column| column <= symbol);
        &self.actions[start..end]
    }

    pub fn cells(&self) -> impl Iterator<Item = (Symbol, &[Action])> {
        let mut start = 0;
        self.columns.chunk_by(|a, b| a == b).map(move |same| {
            start += same.len();
            (same[0], &self.actions[start - same.len()..start])
        })
    }
}

/// A complete item's production, and the terminals on which a method reduces by it.
pub(crate) type Reduction<'a> = (usize, &'a TerminalSet);

/// 1. A transition on a terminal is a shift, and one on a nonterminal is a goto.
/// 2. `A -> α •` reduces, on the terminals that the method gives it.
/// 3. `S' -> S •` accepts instead.
pub(crate) fn row(grammar: &Grammar, number: usize, state: &State, reductions: &[Reduction<'_>]) -> Row {
    let mut entries = Vec::new();
    for &(symbol, next) in &state.transitions {
        entries.push((symbol, if grammar.is_terminal(symbol) { Action::Shift(next) } else { Action::Goto(next) }));
    }
    for &(production, terminals) in reductions {
        let action = if production == 0 { Action::Accept } else { Action::Reduce(production) };
        entries.extend(terminals.iter().map(|terminal| (terminal, action)));
    }
    Row::new(number, entries)
}

impl LrTable {
    pub(crate) fn new<'a>(
        grammar: &Grammar,
        automaton: &'a Automaton,
        reductions_of: impl Fn(&'a State) -> Vec<Reduction<'a>>,
    ) -> Result<LrTable, TooLarge> {
        let mut table = LrTable { rows: Vec::new(), start: 0, settled: Vec::new() };
        let mut entry_count = 0;
        for (number, state) in automaton.states.iter().enumerate() {
            let reductions = reductions_of(state);
            entry_count += state.transitions.len();
            entry_count += reductions.iter().map(|(_, terminals)| terminals.iter().count()).sum::<usize>();
            limits::check_cells(entry_count)?;
            table.rows.push(row(grammar, number, state, &reductions));
        }
        if grammar.has_precedence() {
            table.apply_precedence(grammar);
        }
        Ok(table)
    }

    fn apply_precedence(&mut self, grammar: &Grammar) {
        for (state, row) in self.rows.iter_mut().enumerate() {
            let mut entries = Vec::new();
            for (symbol, cell) in row.cells() {
                if let [only] = cell {
                    entries.push((symbol, *only));
                    continue;
                }
                let kept = precedence::settle(grammar, symbol, cell);
                if kept != cell {
                    self.settled.push(Settled { state, terminal: symbol, actions: cell.to_vec() });
                }
                entries.extend(kept.into_iter().map(|action| (symbol, action)));
            }
            *row = Row::new(state, entries);
        }
    }

    /// How many rows there are.
    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    /// The number to show for a state. That is its own, unless the table was made by hand.
    pub fn label(&self, state: usize) -> usize {
        self.rows[state].label
    }

    /// The actions in a cell, with yacc's choice first.
    pub fn cell(&self, state: usize, symbol: Symbol) -> &[Action] {
        self.rows[state].cell(symbol)
    }

    /// The cells of a row that are not empty, from left to right.
    pub fn row(&self, state: usize) -> impl Iterator<Item = (Symbol, &[Action])> {
        self.rows[state].cells()
    }

    /// The cells that precedence has changed.
    pub fn settled(&self) -> &[Settled] {
        &self.settled
    }

    /// Whether any cell has more than one action.
    pub fn has_conflicts(&self) -> bool {
        self.rows.iter().flat_map(Row::cells).any(|(_, cell)| cell.len() > 1)
    }

    /// Where a symbol leads from a state.
    pub fn target(&self, state: usize, symbol: Symbol) -> Option<usize> {
        self.cell(state, symbol).iter().find_map(|action| action.target())
    }
}
