//! One grammar and all that is known about it. Each automaton is built when it is first needed, and only once.

use std::fmt;
use std::sync::OnceLock;

use crate::defects::Defects;
use crate::first_follow::Sets;
use crate::grammar::Grammar;
use crate::limits::TooLarge;
use crate::ll1::{self, LlTable};
use crate::lr0::{self, Automaton, State};
use crate::sentences::Shortest;
use crate::table::{LrTable, Reduction};
use crate::terminal_set::TerminalSet;
use crate::{lalr, lr1, slr};

/// A way to build a table, and the class of grammars for which that table has no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Method {
    /// Top-down, with one terminal of lookahead.
    Ll1,
    /// Bottom-up, reducing whatever comes next.
    Lr0,
    /// Reducing on FOLLOW sets.
    Slr,
    /// Reducing on the lookaheads of merged LR(1) states.
    Lalr,
    /// Canonical LR(1).
    Lr1,
}

impl Method {
    /// Every method. Each LR method is stronger than the one before it.
    pub const ALL: &[Method] = &[Method::Ll1, Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];

    /// A short name, such as `lalr`.
    pub fn key(self) -> &'static str {
        match self {
            Method::Ll1 => "ll1",
            Method::Lr0 => "lr0",
            Method::Slr => "slr",
            Method::Lalr => "lalr",
            Method::Lr1 => "lr1",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Method::Ll1 => "LL(1)",
            Method::Lr0 => "LR(0)",
            Method::Slr => "SLR(1)",
            Method::Lalr => "LALR(1)",
            Method::Lr1 => "LR(1)",
        })
    }
}

/// A table of either kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Table {
    /// Its rows are nonterminals.
    Ll(LlTable),
    /// Its rows are states.
    Lr(LrTable),
}

/// The sets, automata and tables of a grammar.
#[derive(Debug)]
pub struct Analysis<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) shortest: Shortest,
    pub(crate) sets: Sets,
    every_terminal: TerminalSet,
    only_end: TerminalSet,
    lr0: OnceLock<Result<Automaton, TooLarge>>,
    lalr: OnceLock<Automaton>,
    lr1: OnceLock<Result<Automaton, TooLarge>>,
}

impl<'g> Analysis<'g> {
    /// Finds nullable, FIRST and FOLLOW.
    pub fn new(grammar: &'g Grammar) -> Analysis<'g> {
        let shortest = Shortest::new(grammar);
        Analysis {
            grammar,
            sets: Sets::new(grammar, &shortest),
            shortest,
            every_terminal: grammar.terminals().collect(),
            only_end: TerminalSet::of(grammar.end()),
            lr0: OnceLock::new(),
            lalr: OnceLock::new(),
            lr1: OnceLock::new(),
        }
    }

    /// The grammar.
    pub fn grammar(&self) -> &'g Grammar {
        self.grammar
    }

    /// Nullable, FIRST and FOLLOW.
    pub fn sets(&self) -> &Sets {
        &self.sets
    }

    /// The terminals on which an LL(1) parser chooses a production.
    pub fn select(&self, production: usize) -> TerminalSet {
        ll1::select(self.grammar, &self.sets, production)
    }

    /// The nonterminals that are useless or troublesome.
    pub fn defects(&self) -> Defects {
        Defects::new(self.grammar, &self.sets, &self.shortest)
    }

    /// The table of any method.
    pub fn table(&self, method: Method) -> Result<Table, TooLarge> {
        if method == Method::Ll1 { self.ll_table().map(Table::Ll) } else { self.lr_table(method).map(Table::Lr) }
    }

    /// The LL(1) table.
    pub fn ll_table(&self) -> Result<LlTable, TooLarge> {
        LlTable::new(self.grammar, &self.sets)
    }

    /// The automaton of an LR method. LL(1) has none, and is taken for LR(0) here.
    pub fn automaton(&self, method: Method) -> Result<&Automaton, TooLarge> {
        let Analysis { grammar, sets, .. } = self;
        let built = match method {
            Method::Ll1 | Method::Lr0 | Method::Slr => self.lr0.get_or_init(|| lr0::automaton(grammar)),
            Method::Lr1 => self.lr1.get_or_init(|| lr1::automaton(grammar, sets)),
            Method::Lalr => {
                let lr0 = self.automaton(Method::Lr0)?;
                return Ok(self.lalr.get_or_init(|| lalr::automaton(grammar, sets, lr0)));
            }
        };
        built.as_ref().map_err(|&limit| limit)
    }

    /// The table of an LR method, with precedence applied. LL(1) is taken for LR(0) here too.
    pub fn lr_table(&self, method: Method) -> Result<LrTable, TooLarge> {
        LrTable::new(self.grammar, self.automaton(method)?, |state| self.reductions(method, state))
    }

    /// The complete items of a state, each with the terminals that it reduces on.
    pub(crate) fn reductions<'a>(&'a self, method: Method, state: &'a State) -> Vec<Reduction<'a>> {
        let mut reductions = Vec::new();
        for (position, &item) in state.items.iter().enumerate() {
            if item.after_dot(self.grammar).is_some() {
                continue;
            }
            let terminals = match method {
                _ if item.production == 0 => &self.only_end,
                Method::Ll1 | Method::Lr0 => &self.every_terminal,
                Method::Slr => slr::reduces_on(self.grammar, &self.sets, item),
                Method::Lalr | Method::Lr1 => state.lookaheads.get(position).unwrap_or(&self.every_terminal),
            };
            reductions.push((item.production, terminals));
        }
        reductions
    }

    /// Whether a method's table has no conflict, without the help of precedence. `None` if it is too large to tell.
    pub fn is_in_class(&self, method: Method) -> Option<bool> {
        match method {
            Method::Ll1 => Some(ll1::is_ll1(self.grammar, &self.sets)),
            // LALR(1) usually answers for LR(1), whose automaton can be a hundred times as large.
            Method::Lr1 if self.is_in_class(Method::Lalr)? => Some(true),
            Method::Lr1 if self.has_conflict_that_lr1_shares()? => Some(false),
            _ => {
                let states = &self.automaton(method).ok()?.states;
                Some(states.iter().all(|state| self.contested(method, state).is_empty()))
            }
        }
    }

    /// The terminals on which an LR method has more than one action for a state's items, precedence aside.
    pub fn contested(&self, method: Method, state: &State) -> TerminalSet {
        let mut contested = TerminalSet::default();
        let mut taken = self.shifted(state);
        for (_, terminals) in self.reductions(method, state) {
            contested.add(&taken.shared_with(terminals));
            taken.add(terminals);
        }
        contested
    }

    fn shifted(&self, state: &State) -> TerminalSet {
        state.transitions.iter().map(|&(symbol, _)| symbol).filter(|&symbol| self.grammar.is_terminal(symbol)).collect()
    }

    /// Merging states never makes a shift/reduce conflict, since states with one core have the same shifts. So one in
    /// LALR(1) is in LR(1) too, unless a nonterminal derives nothing, which makes LR(1) leave out some items.
    fn has_conflict_that_lr1_shares(&self) -> Option<bool> {
        let is_productive = self.grammar.nonterminals().all(|nonterminal| self.shortest.length(nonterminal).is_some());
        let has_one = |state: &State| self.contested(Method::Lalr, state).overlaps(&self.shifted(state));
        Some(is_productive && self.automaton(Method::Lalr).ok()?.states.iter().any(has_one))
    }
}
