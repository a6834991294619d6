//! A shortest input that takes a parser to a given cell of its table.
//!
//! Both kinds of parser get there along a path in a graph. A step over a symbol costs as many terminals as the
//! shortest string that the symbol derives, so the cheapest path spells the shortest input.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::analysis::{Analysis, Method};
use crate::grammar::{Grammar, Symbol};
use crate::lr0::{Automaton, Item};
use crate::sentences::MAX_SAMPLE_LENGTH;
use crate::table::{Action, LrTable};

/// A longer path is not followed to its start, since a huge grammar can have thousands of them.
const MAX_STEPS: usize = 1000;

/// What a parser has read when it comes to a cell. The cell's terminal is the next one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// As symbols of the grammar, or the last 100 of them. For an LR parser they are its stack.
    pub symbols: Vec<Symbol>,
    /// As terminals, unless that would take more than 100.
    pub input: Option<Vec<Symbol>>,
}

/// An edge of the graph.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    /// It reads nothing.
    Down,
    /// It reads the shortest string that a symbol derives.
    Over(Symbol),
    /// It reads more than it need for a nullable symbol: the shortest string of this production.
    OverBy(Symbol, usize),
}

impl Step {
    fn reads<'a>(&'a self, grammar: &'a Grammar) -> &'a [Symbol] {
        match self {
            Step::Down => &[],
            Step::Over(symbol) => std::slice::from_ref(symbol),
            Step::OverBy(_, production) => &grammar.productions()[*production].right,
        }
    }
}

/// The cheapest way to each node: the node before it, and the step from there.
struct Paths<Node>(FxHashMap<Node, Option<(Node, Step)>>);

impl<Node: Copy + Ord + Hash> Paths<Node> {
    /// Dijkstra's algorithm.
    fn from(start: Node, analysis: &Analysis<'_>, steps: impl Fn(Node) -> Vec<(Step, Node)>) -> Self {
        let mut paths = FxHashMap::default();
        let mut frontier = BinaryHeap::from([Reverse((0_usize, start, None))]);
        while let Some(Reverse((cost, node, way))) = frontier.pop() {
            if paths.contains_key(&node) {
                continue;
            }
            paths.insert(node, way);
            for (step, next) in steps(node) {
                if let Some(length) = analysis.shortest.length_of(step.reads(analysis.grammar))
                    && !paths.contains_key(&next)
                {
                    frontier.push(Reverse((cost.saturating_add(length), next, Some((node, step)))));
                }
            }
        }
        Paths(paths)
    }

    fn example(&self, analysis: &Analysis<'_>, mut node: Node) -> Option<Example> {
        let mut steps = Vec::new();
        while let Some((before, step)) = *self.0.get(&node)? {
            if steps.len() == MAX_STEPS {
                break;
            }
            steps.push(step);
            node = before;
        }
        let (mut symbols, mut read) = (Vec::new(), Vec::new());
        for step in steps.iter().rev() {
            if let Step::Over(symbol) | Step::OverBy(symbol, _) = *step {
                symbols.push(symbol);
            }
            read.extend(step.reads(analysis.grammar));
        }
        let input = if steps.len() < MAX_STEPS { analysis.shortest.expand(analysis.grammar, &read) } else { None };
        Some(Example { symbols: symbols[symbols.len().saturating_sub(MAX_SAMPLE_LENGTH)..].to_vec(), input })
    }
}

/// A state, and whether the parser can have come to it with the wanted terminal next.
type LrNode = (usize, bool);

/// For an LR parser, the graph is its automaton.
pub(crate) struct LrExamples<'a> {
    analysis: &'a Analysis<'a>,
    method: Method,
    automaton: &'a Automaton,
    table: &'a LrTable,
    /// By the terminal that has to be next, or `None` where that makes no difference.
    paths: FxHashMap<Option<Symbol>, Paths<LrNode>>,
}

impl<'a> LrExamples<'a> {
    pub fn new(analysis: &'a Analysis<'a>, method: Method, automaton: &'a Automaton, table: &'a LrTable) -> Self {
        LrExamples { analysis, method, automaton, table, paths: FxHashMap::default() }
    }

    /// Any path will do to a state that shifts the terminal. But SLR(1) and LALR(1) may reduce on a terminal that
    /// cannot come after some of a state's paths. On those, the parser would stop at an earlier reduction.
    pub fn reaching(&mut self, state: usize, terminal: Symbol) -> Option<Example> {
        let shifts = matches!(self.table.cell(state, terminal), [Action::Shift(_), ..]);
        let next = (!shifts && matches!(self.method, Method::Slr | Method::Lalr)).then_some(terminal);
        if !self.paths.contains_key(&next) {
            let paths = Paths::from((0, true), self.analysis, |node| self.steps(node, next));
            self.paths.insert(next, paths);
        }
        self.paths[&next].example(self.analysis, (state, true))
    }

    fn steps(&self, (state, was_possible): LrNode, next: Option<Symbol>) -> Vec<(Step, LrNode)> {
        let Analysis { grammar, sets, shortest, .. } = self.analysis;
        let mut steps = Vec::new();
        for &(symbol, _) in &self.automaton.states[state].transitions {
            // Precedence may have taken a shift away.
            let Some(target) = self.table.target(state, symbol) else { continue };
            let fits = grammar.is_terminal(symbol) || next.is_none_or(|next| self.reduces_to(symbol, state, next));
            if fits && sets.is_nullable(symbol) && !was_possible {
                // If the symbol reads nothing, the wanted terminal was next before it too.
                steps.push((Step::Over(symbol), (target, false)));
                steps.extend(shortest.not_empty(grammar, symbol).map(|by| (Step::OverBy(symbol, by), (target, true))));
            } else {
                steps.push((Step::Over(symbol), (target, fits)));
            }
        }
        steps
    }

    /// Whether a nonterminal that was begun in a state is reduced to when a terminal is next.
    fn reduces_to(&self, nonterminal: Symbol, state: usize, next: Symbol) -> bool {
        if self.method == Method::Slr {
            return self.analysis.sets.follow(nonterminal).contains(next);
        }
        let state = &self.automaton.states[state];
        let added = Item { production: self.analysis.grammar.alternatives(nonterminal)[0], dot: 0 };
        let mut items = state.items.iter().zip(&state.lookaheads);
        items.any(|(&item, lookaheads)| item == added && lookaheads.contains(next))
    }
}

/// A place in an LL parser's work. The flag says whether the wanted terminal can come after the nonterminal in hand.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum LlNode {
    /// It is about to expand a nonterminal.
    Before(Symbol, bool),
    /// It is partway through a production.
    Within(Item, bool),
}

/// For an LL parser, a step goes over a symbol of a production or down into it.
pub(crate) struct LlExamples<'a> {
    analysis: &'a Analysis<'a>,
    /// By the terminal that has to follow the nonterminal, or `None` if none has to.
    paths: FxHashMap<Option<Symbol>, Paths<LlNode>>,
}

impl<'a> LlExamples<'a> {
    pub fn new(analysis: &'a Analysis<'a>) -> Self {
        LlExamples { analysis, paths: FxHashMap::default() }
    }

    pub fn reaching(&mut self, nonterminal: Symbol, terminal: Symbol) -> Option<Example> {
        let Analysis { grammar, sets, .. } = self.analysis;
        let follower = (!sets.first(nonterminal).contains(terminal)).then_some(terminal);
        if !self.paths.contains_key(&follower) {
            let start = LlNode::Before(grammar.goal(), follower.is_none_or(|it| it == grammar.end()));
            let paths = Paths::from(start, self.analysis, |node| self.steps(node, follower));
            self.paths.insert(follower, paths);
        }
        self.paths[&follower].example(self.analysis, LlNode::Before(nonterminal, true))
    }

    fn steps(&self, node: LlNode, follower: Option<Symbol>) -> Vec<(Step, LlNode)> {
        let Analysis { grammar, sets, .. } = self.analysis;
        match node {
            LlNode::Before(nonterminal, follows) => {
                let items = grammar.alternatives(nonterminal).iter().map(|&production| Item { production, dot: 0 });
                items.map(|item| (Step::Down, LlNode::Within(item, follows))).collect()
            }
            LlNode::Within(item, follows) => {
                let Some(symbol) = item.after_dot(grammar) else { return Vec::new() };
                let beta = sets.tail(item.production, item.dot + 1);
                let follows_symbol = follower.is_none_or(|it| beta.first.contains(it) || beta.is_nullable && follows);
                let over = (Step::Over(symbol), LlNode::Within(item.advanced(), follows));
                let down = (Step::Down, LlNode::Before(symbol, follows_symbol));
                vec![over, down]
            }
        }
    }
}
