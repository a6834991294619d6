//! The cells that hold more than one entry, and why.

use std::cell::OnceCell;
use std::fmt;

use rustc_hash::FxHashSet;

use crate::analysis::{Analysis, Method};
use crate::examples::{Example, LlExamples, LrExamples};
use crate::grammar::Symbol;
use crate::limits::TooLarge;
use crate::lr0::{Item, State};
use crate::table::{Action, LrTable};

/// What a parser cannot choose between.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConflictKind {
    /// Taking the terminal, or reducing.
    ShiftReduce,
    /// Two reductions. Accepting counts as one.
    ReduceReduce,
    /// Two productions that both start with the terminal.
    FirstFirst,
    /// A production that starts with the terminal, and one that vanishes before it.
    FirstFollow,
    /// Two productions that both vanish before the terminal.
    FollowFollow,
}

impl fmt::Display for ConflictKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            ConflictKind::ShiftReduce => "shift/reduce",
            ConflictKind::ReduceReduce => "reduce/reduce",
            ConflictKind::FirstFirst => "FIRST/FIRST",
            ConflictKind::FirstFollow => "FIRST/FOLLOW",
            ConflictKind::FollowFollow => "FOLLOW/FOLLOW",
        })
    }
}

/// A cell with more than one entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Its row in an LR table. In an LL(1) table the row is the left side of the items.
    pub state: Option<usize>,
    /// Its column.
    pub terminal: Symbol,
    /// What cannot be chosen between.
    pub kind: ConflictKind,
    /// The items that ask for the entries. For LL(1) they are the productions, with the dot at the start.
    pub items: Vec<Item>,
    /// How a parser gets there, if any input takes it there.
    pub example: Option<Example>,
    /// The weakest of the stronger methods that is known not to have this conflict.
    pub free_in: Option<Method>,
}

impl Analysis<'_> {
    /// The conflicts of a method's table that precedence does not settle, row by row.
    pub fn conflicts(&self, method: Method) -> Result<Vec<Conflict>, TooLarge> {
        if method == Method::Ll1 { self.ll_conflicts() } else { self.lr_conflicts(method) }
    }

    fn ll_conflicts(&self) -> Result<Vec<Conflict>, TooLarge> {
        let table = self.ll_table()?;
        let mut examples = LlExamples::new(self);
        // An LR table has no such cell, so the question is which method suits the whole grammar.
        let free_in = OnceCell::new();
        let weakest_that_suits = || stronger_than(Method::Ll1).find(|&method| self.is_in_class(method) == Some(true));

        let mut conflicts = Vec::new();
        for nonterminal in self.grammar.nonterminals_by_rule() {
            for (terminal, cell) in table.row(nonterminal).filter(|(_, cell)| cell.len() > 1) {
                let starters = cell.iter().filter(|&&it| self.sets.first_of_production(it).contains(terminal));
                let kind = match starters.count() {
                    0 => ConflictKind::FollowFollow,
                    1 => ConflictKind::FirstFollow,
                    _ => ConflictKind::FirstFirst,
                };
                conflicts.push(Conflict {
                    state: None,
                    terminal,
                    kind,
                    items: cell.iter().map(|&production| Item { production, dot: 0 }).collect(),
                    example: examples.reaching(nonterminal, terminal),
                    free_in: *free_in.get_or_init(weakest_that_suits),
                });
            }
        }
        Ok(conflicts)
    }

    fn lr_conflicts(&self, method: Method) -> Result<Vec<Conflict>, TooLarge> {
        let (automaton, table) = (self.automaton(method)?, self.lr_table(method)?);
        let mut examples = LrExamples::new(self, method, automaton, &table);
        let rivals: Vec<Rival> = stronger_than(method).map(|method| Rival { method, cells: OnceCell::new() }).collect();

        let mut conflicts = Vec::new();
        for (number, state) in automaton.states.iter().enumerate() {
            for (terminal, cell) in table.row(number).filter(|(_, cell)| cell.len() > 1) {
                let kind = match cell[0] {
                    Action::Shift(_) => ConflictKind::ShiftReduce,
                    _ => ConflictKind::ReduceReduce,
                };
                // Merging makes no shift/reduce conflict, so there is no need to build LR(1) to ask about one.
                let is_hopeless = method == Method::Lalr && kind == ConflictKind::ShiftReduce;
                let free_in = rivals.iter().find(|rival| !is_hopeless && rival.is_free_of(self, state, terminal));
                conflicts.push(Conflict {
                    state: Some(number),
                    terminal,
                    kind,
                    items: self.items_behind(state, terminal, cell),
                    example: examples.reaching(number, terminal),
                    free_in: free_in.map(|rival| rival.method),
                });
            }
        }
        Ok(conflicts)
    }

    /// The items of a state that put these actions under a symbol.
    pub(crate) fn items_behind(&self, state: &State, symbol: Symbol, cell: &[Action]) -> Vec<Item> {
        let mut items = Vec::new();
        for action in cell {
            match *action {
                Action::Accept => items.push(Item::START.advanced()),
                Action::Reduce(production) => {
                    items.push(Item { production, dot: self.grammar.productions()[production].right.len() });
                }
                Action::Shift(_) | Action::Goto(_) => {
                    items.extend(state.items.iter().filter(|item| item.after_dot(self.grammar) == Some(symbol)));
                }
            }
        }
        items
    }
}

fn stronger_than(method: Method) -> impl Iterator<Item = Method> {
    Method::ALL.iter().copied().filter(move |&other| other > method)
}

/// A cell, named in a way that all the LR methods share: by its state's core and its terminal.
type Cell = (Vec<Item>, Symbol);

/// A stronger method, whose table is built only if a conflict survives the weaker ones.
struct Rival {
    method: Method,
    /// Its own conflicts, or `None` if it is too large.
    cells: OnceCell<Option<FxHashSet<Cell>>>,
}

impl Rival {
    fn is_free_of(&self, analysis: &Analysis<'_>, state: &State, terminal: Symbol) -> bool {
        let cells = self.cells.get_or_init(|| {
            let table = analysis.lr_table(self.method).ok()?;
            Some(cells_in_conflict(&analysis.automaton(self.method).ok()?.states, &table))
        });
        cells.as_ref().is_some_and(|cells| !cells.contains(&(state.core(), terminal)))
    }
}

fn cells_in_conflict(states: &[State], table: &LrTable) -> FxHashSet<Cell> {
    let mut cells = FxHashSet::default();
    for (number, state) in states.iter().enumerate() {
        for (terminal, _) in table.row(number).filter(|(_, cell)| cell.len() > 1) {
            cells.insert((state.core(), terminal));
        }
    }
    cells
}
