//! The shortest strings of terminals that symbols derive.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::grammar::{Grammar, Symbol};

/// Nobody reads a longer sample, and twenty productions can make the shortest sentence a million terminals long.
pub(crate) const MAX_SAMPLE_LENGTH: usize = 100;

/// A shortest derivation for each symbol that has one.
#[derive(Clone, Debug)]
pub(crate) struct Shortest {
    lengths: Vec<Option<usize>>,
    /// For each nonterminal, the production that its shortest derivation starts with.
    productions: Vec<usize>,
}

impl Shortest {
    /// Knuth's form of Dijkstra's algorithm. A production's length is known once those of all its symbols are. The
    /// shortest such production settles its nonterminal, since whatever is found later can only be longer.
    pub fn new(grammar: &Grammar) -> Shortest {
        let lengths = grammar.symbols().map(|symbol| grammar.is_terminal(symbol).then_some(1)).collect();
        let mut shortest = Shortest { lengths, productions: vec![0; grammar.symbols().len()] };
        let users = users(grammar);
        let mut unknown_symbols = Vec::new();
        let mut ready = BinaryHeap::new();
        for (number, production) in grammar.productions().iter().enumerate() {
            unknown_symbols.push(production.right.iter().filter(|&&symbol| !grammar.is_terminal(symbol)).count());
            if unknown_symbols[number] == 0 {
                ready.push(Reverse((Some(production.right.len()), number)));
            }
        }
        while let Some(Reverse((length, number))) = ready.pop() {
            let left = grammar.productions()[number].left.index();
            if shortest.lengths[left].is_some() {
                continue;
            }
            shortest.lengths[left] = length;
            shortest.productions[left] = number;
            for &user in &users[left] {
                unknown_symbols[user] -= 1;
                if unknown_symbols[user] == 0 {
                    ready.push(Reverse((shortest.length_of(&grammar.productions()[user].right), user)));
                }
            }
        }
        shortest
    }

    /// `None` if the symbol derives no string of terminals.
    pub fn length(&self, symbol: Symbol) -> Option<usize> {
        self.lengths[symbol.index()]
    }

    pub fn length_of(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0, |sum: usize, &symbol| Some(sum.saturating_add(self.length(symbol)?)))
    }

    /// The production that gives the shortest string of a nullable symbol other than the empty one. It may be that of
    /// another nonterminal, which the symbol derives alone.
    pub fn not_empty(&self, grammar: &Grammar, nullable: Symbol) -> Option<usize> {
        let mut found = Vec::new();
        let mut seen = BTreeSet::from([nullable]);
        let mut waiting = vec![nullable];
        while let Some(nonterminal) = waiting.pop() {
            for &number in grammar.alternatives(nonterminal) {
                let right = &grammar.productions()[number].right;
                match self.length_of(right) {
                    Some(0) => waiting.extend(right.iter().filter(|&&symbol| seen.insert(symbol))),
                    Some(length) => found.push((length, number)),
                    None => {}
                }
            }
        }
        found.into_iter().min().map(|(_, number)| number)
    }

    /// The shortest string that `symbols` derive, unless there is none or it is too long to show.
    pub fn expand(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        if self.length_of(symbols)? > MAX_SAMPLE_LENGTH {
            return None;
        }
        let mut terminals = Vec::new();
        let mut stack: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = stack.pop() {
            if grammar.is_terminal(symbol) {
                terminals.push(symbol);
            } else if self.length(symbol) != Some(0) {
                stack.extend(grammar.productions()[self.productions[symbol.index()]].right.iter().rev());
            }
        }
        Some(terminals)
    }
}

/// For each symbol, the productions that have it on their right side, once for each time that it stands there.
fn users(grammar: &Grammar) -> Vec<Vec<usize>> {
    let mut users = vec![Vec::new(); grammar.symbols().len()];
    for (number, production) in grammar.productions().iter().enumerate() {
        for symbol in &production.right {
            users[symbol.index()].push(number);
        }
    }
    users
}

/// The `count` shortest sentences, shortest first. Those of more than 100 terminals are left out.
///
/// The best few strings of a production are made of the best few strings of its symbols. So each symbol keeps only
/// its best few, and a production is looked at again whenever one of its symbols has found a better one.
pub fn shortest_sentences(grammar: &Grammar, count: usize) -> Vec<Vec<Symbol>> {
    let users = users(grammar);
    let mut best = vec![Vec::new(); grammar.symbols().len()];
    for terminal in grammar.terminals() {
        best[terminal.index()].push(vec![terminal]);
    }
    // Short productions go first, so that a long one is not looked at for every small change.
    let in_turn = |number: usize| (grammar.productions()[number].right.len(), number);
    let mut waiting: BTreeSet<(usize, usize)> = (0..grammar.productions().len()).map(in_turn).collect();
    while let Some((_, number)) = waiting.pop_first() {
        let production = &grammar.productions()[number];
        let mut strings = vec![Vec::new()];
        for symbol in &production.right {
            strings = best_few(concatenations(&strings, &best[symbol.index()]), count);
        }
        let left = production.left.index();
        let improved = best_few([strings, best[left].clone()].concat(), count);
        // Another string of the same length is no gain, and passing it on could take very long.
        if !improved.iter().map(Vec::len).eq(best[left].iter().map(Vec::len)) {
            best[left] = improved;
            waiting.extend(users[left].iter().copied().map(in_turn));
        }
    }
    best.swap_remove(grammar.goal().index())
}

fn concatenations(starts: &[Vec<Symbol>], ends: &[Vec<Symbol>]) -> Vec<Vec<Symbol>> {
    starts.iter().flat_map(|start| ends.iter().map(move |end| [start.as_slice(), end].concat())).collect()
}

fn best_few(mut strings: Vec<Vec<Symbol>>, count: usize) -> Vec<Vec<Symbol>> {
    strings.retain(|string| string.len() <= MAX_SAMPLE_LENGTH);
    strings.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    strings.dedup();
    strings.truncate(count);
    strings
}
