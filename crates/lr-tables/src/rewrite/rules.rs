//! A grammar in a form that is easy to change.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::RewriteError;
use crate::draft::{Draft, Rule};
use crate::grammar::{Grammar, Symbol};
use crate::graph;
use crate::limits::{MAX_BYTES, MAX_PRODUCTIONS};

/// A right side.
pub(super) type Right = Vec<Symbol>;

#[derive(Clone)]
pub(super) struct Rules {
    pub start: Symbol,
    /// The nonterminals that the grammar came with, in the order of their rules.
    pub order: Vec<Symbol>,
    /// The right sides of each nonterminal.
    rights: BTreeMap<Symbol, Vec<Right>>,
    /// For a nonterminal, the new ones that were made from it.
    offspring: BTreeMap<Symbol, Vec<Symbol>>,
    names: Vec<String>,
    taken: FxHashSet<String>,
    end: Symbol,
    productions: usize,
    symbols: usize,
}

impl Rules {
    pub fn new(grammar: &Grammar) -> Result<Rules, RewriteError> {
        let written = grammar.terminals().chain(grammar.nonterminals());
        let names: Vec<String> = written.map(|symbol| grammar.name(symbol).to_owned()).collect();
        let mut rules = Rules {
            start: grammar.start(),
            order: grammar.nonterminals_by_rule(),
            rights: BTreeMap::new(),
            offspring: BTreeMap::new(),
            taken: names.iter().cloned().collect(),
            names,
            end: grammar.end(),
            productions: 0,
            symbols: 0,
        };
        for left in grammar.nonterminals() {
            let rights = grammar.alternatives(left).iter().map(|&number| grammar.productions()[number].right.clone());
            rules.set(left, rights.collect())?;
        }
        Ok(rules)
    }

    /// A terminal has none.
    pub fn of(&self, symbol: Symbol) -> &[Right] {
        self.rights.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// Replaces a nonterminal's right sides. Repeats are dropped.
    pub fn set(&mut self, left: Symbol, mut rights: Vec<Right>) -> Result<(), RewriteError> {
        let mut seen = FxHashSet::default();
        rights.retain(|right| seen.insert(right.clone()));
        let size = |rights: &[Right]| rights.iter().map(Vec::len).sum::<usize>();
        self.productions = self.productions - self.of(left).len() + rights.len();
        self.symbols = self.symbols - size(self.of(left)) + size(&rights);
        self.rights.insert(left, rights);
        check_size(self.productions, self.symbols)
    }

    /// A new nonterminal that is named after `parent`: `A'`, `A''`, `A'''`, and then `A_4` and so on.
    pub fn fresh(&mut self, parent: Symbol) -> Symbol {
        let name = &self.names[parent.index()];
        let stem = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
        let candidate = |count: usize| match count {
            ..=3 => format!("{stem}{}", "'".repeat(count)),
            _ => format!("{stem}_{count}"),
        };
        let offspring = self.offspring.entry(parent).or_default();
        let mut count = offspring.len() + 1;
        while self.taken.contains(&candidate(count)) {
            count += 1;
        }
        let (name, symbol) = (candidate(count), Symbol::new(self.names.len()));
        self.taken.insert(name.clone());
        self.names.push(name);
        offspring.push(symbol);
        symbol
    }

    /// A graph with an edge from each nonterminal to the chosen symbols of each of its right sides.
    pub fn edges(&self, choose: impl Fn(&[Symbol]) -> &[Symbol]) -> Vec<Vec<usize>> {
        let mut edges = vec![Vec::new(); self.names.len()];
        for (left, rights) in &self.rights {
            edges[left.index()].extend(rights.iter().flat_map(|right| choose(right)).map(|symbol| symbol.index()));
        }
        edges
    }

    /// The nonterminals that no derivation from the start symbol has.
    pub fn unreachable(&self) -> Vec<Symbol> {
        let mut is_reached = vec![false; self.names.len()];
        graph::search(&self.edges(|right| right), self.start.index(), &mut is_reached);
        self.rights.keys().copied().filter(|left| !is_reached[left.index()]).collect()
    }

    /// The grammar, with each new nonterminal's rules after those of its parent.
    pub fn to_grammar(&self) -> Result<Grammar, RewriteError> {
        let name = |symbol: &Symbol| self.names[symbol.index()].clone();
        let mut draft = Draft { start: Some(name(&self.start)), end: Some(name(&self.end)), ..Draft::default() };
        let mut waiting: Vec<Symbol> = self.order.iter().rev().copied().collect();
        while let Some(left) = waiting.pop() {
            draft.rules.extend(self.of(left).iter().map(|right| Rule::new(&name(&left), right.iter().map(name))));
            waiting.extend(self.offspring.get(&left).into_iter().flatten().rev());
        }
        let words = draft.rules.iter().flat_map(|rule| rule.right.iter().chain([&rule.left]));
        if words.map(|word| word.len() + 1).sum::<usize>() > MAX_BYTES {
            return Err(RewriteError::TooLarge);
        }
        draft.build().map_err(|_| RewriteError::TooLarge)
    }
}

/// A symbol takes at least two bytes to write.
pub(super) fn check_size(productions: usize, symbols: usize) -> Result<(), RewriteError> {
    if productions > MAX_PRODUCTIONS || symbols > MAX_BYTES / 2 { Err(RewriteError::TooLarge) } else { Ok(()) }
}
