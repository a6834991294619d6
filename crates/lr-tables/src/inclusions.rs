//! Finds the smallest sets that obey rules such as "`+` is in FOLLOW(E)" and "FOLLOW(T) includes FOLLOW(E)".
//!
//! By hand, one applies the rules over and over until nothing changes. That can take a round for each set. The same
//! answer comes in one round if a set is passed on only once it is complete. Sets that include each other in a cycle
//! are equal, and so are completed together.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::graph;
use crate::terminal_set::TerminalSet;

/// Rules about sets, each of which is named by a `Key`.
pub(crate) struct Inclusions<Key> {
    numbers: FxHashMap<Key, usize>,
    sets: Vec<TerminalSet>,
    /// For each set, those that include it.
    flows_into: Vec<Vec<usize>>,
}

impl<Key: Eq + Hash> Inclusions<Key> {
    pub fn new() -> Self {
        Inclusions { numbers: FxHashMap::default(), sets: Vec::new(), flows_into: Vec::new() }
    }

    /// States that a set has these terminals.
    pub fn has(&mut self, set: Key, terminals: &TerminalSet) {
        let set = self.number(set);
        self.sets[set].add(terminals);
    }

    /// States that `larger` has everything that `smaller` has.
    pub fn includes(&mut self, larger: Key, smaller: Key) {
        let (larger, smaller) = (self.number(larger), self.number(smaller));
        self.flows_into[smaller].push(larger);
    }

    /// Gives a function from a key to its set.
    pub fn solve(mut self) -> impl Fn(Key) -> TerminalSet {
        for group in graph::components(&self.flows_into) {
            let mut complete = TerminalSet::default();
            for &set in &group {
                complete.add(&self.sets[set]);
            }
            // In a cycle, each member flows into another, so this completes the group itself too.
            for &set in &group {
                for &larger in &self.flows_into[set] {
                    self.sets[larger].add(&complete);
                }
            }
        }
        move |key| self.numbers.get(&key).map(|&set| self.sets[set].clone()).unwrap_or_default()
    }

    fn number(&mut self, key: Key) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.sets.push(TerminalSet::default());
            self.flows_into.push(Vec::new());
            self.sets.len() - 1
        })
    }
}
