//! Nonterminals that are of no use, or that make trouble.

use crate::first_follow::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::graph;
use crate::sentences::Shortest;

/// What is amiss with a grammar's nonterminals. Each list is in the order of the columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Defects {
    /// No derivation from the start symbol has them.
    pub unreachable: Vec<Symbol>,
    /// They derive no string of terminals.
    pub unproductive: Vec<Symbol>,
    /// They derive just themselves, `A ⇒ ... ⇒ A`, and so have endlessly many trees for one string.
    pub cyclic: Vec<Symbol>,
    /// They derive a string that starts with themselves, `A ⇒ ... ⇒ A α`, which a top-down parser cannot follow.
    pub left_recursive: Vec<Symbol>,
}

impl Defects {
    pub(crate) fn new(grammar: &Grammar, sets: &Sets, shortest: &Shortest) -> Defects {
        let mut is_reached = vec![false; grammar.symbols().len()];
        graph::search(&edges(grammar, |right| right), grammar.goal().index(), &mut is_reached);
        Defects {
            unreachable: grammar.nonterminals().filter(|symbol| !is_reached[symbol.index()]).collect(),
            unproductive: grammar.nonterminals().filter(|&symbol| shortest.length(symbol).is_none()).collect(),
            cyclic: on_cycles(&edges(grammar, |right| can_stand_alone(sets, right))),
            left_recursive: on_cycles(&edges(grammar, |right| can_stand_first(sets, right))),
        }
    }
}

/// A graph with an edge from the left side of each production to the chosen symbols of its right side.
fn edges(grammar: &Grammar, choose: impl Fn(&[Symbol]) -> &[Symbol]) -> Vec<Vec<usize>> {
    let mut edges = vec![Vec::new(); grammar.symbols().len()];
    for production in grammar.productions() {
        edges[production.left.index()].extend(choose(&production.right).iter().map(|symbol| symbol.index()));
    }
    edges
}

/// The symbols that have only nullable ones before them.
fn can_stand_first<'a>(sets: &Sets, right: &'a [Symbol]) -> &'a [Symbol] {
    match right.iter().position(|&symbol| !sets.is_nullable(symbol)) {
        Some(solid) => &right[..=solid],
        None => right,
    }
}

/// The symbols that have only nullable ones before and after them.
fn can_stand_alone<'a>(sets: &Sets, right: &'a [Symbol]) -> &'a [Symbol] {
    let solid: Vec<usize> = (0..right.len()).filter(|&index| !sets.is_nullable(right[index])).collect();
    match solid[..] {
        [] => right,
        [only] => &right[only..=only],
        _ => &[],
    }
}

fn on_cycles(edges: &[Vec<usize>]) -> Vec<Symbol> {
    let mut symbols: Vec<Symbol> = graph::cycles(edges).into_iter().flatten().map(Symbol::new).collect();
    symbols.sort();
    symbols
}
