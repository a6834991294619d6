//! The predictive parser. Its stack holds what it still expects to see.

use super::input::{Token, lookahead};
use super::loops::LoopWatch;
use super::tree::Tree;
use super::{Failure, MAX_STEPS, Move, Parse, STACK_SHOWN, Step};
use crate::analysis::Analysis;
use crate::first_follow::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::ll1::LlTable;

/// Parses top-down. In a conflict it takes the earliest production that starts with the next terminal, or else the
/// earliest of all. Like yacc's shift, that gives an `else` to the nearest `if`.
pub fn ll(analysis: &Analysis<'_>, table: &LlTable, input: &[Token]) -> Parse {
    let grammar = analysis.grammar();
    let mut tree = Tree::new(true);
    let bottom = tree.add(grammar.end());
    tree.root = tree.add(grammar.start());
    let mut parser = Parser {
        grammar,
        sets: analysis.sets(),
        table,
        stack: vec![bottom, tree.root],
        position: 0,
        tree,
        steps: Vec::new(),
        watch: LoopWatch::default(),
    };
    let outcome = parser.run(input);
    parser.record(if outcome.is_ok() { Move::Accept } else { Move::Fail }, false);
    Parse { steps: parser.steps, outcome: outcome.map(|()| parser.tree) }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    table: &'a LlTable,
    /// Nodes of the tree, above one for the end marker.
    stack: Vec<usize>,
    position: usize,
    tree: Tree,
    steps: Vec<Step>,
    watch: LoopWatch,
}

impl Parser<'_> {
    fn run(&mut self, input: &[Token]) -> Result<(), Failure> {
        while self.steps.len() < MAX_STEPS {
            let node = self.stack[self.stack.len() - 1];
            let top = self.tree.nodes[node].symbol;
            let terminal = lookahead(self.grammar, input, self.position).ok_or_else(|| self.unexpected(top))?;
            if !self.grammar.is_terminal(top) {
                self.expand(node, terminal)?;
            } else if top != terminal {
                return Err(self.unexpected(top));
            } else if top == self.grammar.end() {
                return Ok(());
            } else {
                self.take(node, terminal);
            }
        }
        Err(Failure::TooLong)
    }

    /// Replaces the nonterminal on top by the right side in its cell, with the first symbol uppermost.
    fn expand(&mut self, node: usize, terminal: Symbol) -> Result<(), Failure> {
        let nonterminal = self.tree.nodes[node].symbol;
        let cell = self.table.cell(nonterminal, terminal);
        let starter = cell.iter().find(|&&production| self.sets.first_of_production(production).contains(terminal));
        let &production = starter.or(cell.first()).ok_or_else(|| self.unexpected(nonterminal))?;
        if self.watch.has_seen(self.stack.len(), (0, nonterminal)) {
            return Err(Failure::Loop);
        }
        let right = &self.grammar.productions()[production].right;
        // Each node will take a step, so there is no use in making more than that many.
        if self.tree.nodes.len() + right.len() > MAX_STEPS {
            return Err(Failure::TooLong);
        }
        self.record(Move::Expand(production), cell.len() > 1);
        let children: Vec<usize> = right.iter().map(|&symbol| self.tree.add(symbol)).collect();
        self.stack.pop();
        self.stack.extend(children.iter().rev());
        self.tree.expand(node, production, children);
        Ok(())
    }

    fn take(&mut self, node: usize, terminal: Symbol) {
        self.record(Move::Match(terminal), false);
        self.stack.pop();
        self.tree.nodes[node].token = Some(self.position);
        self.position += 1;
        self.watch = LoopWatch::default();
    }

    fn unexpected(&self, top: Symbol) -> Failure {
        if self.grammar.is_terminal(top) {
            return Failure::Unexpected(vec![top]);
        }
        Failure::Unexpected(self.table.row(top).map(|(terminal, _)| terminal).collect())
    }

    fn record(&mut self, action: Move, had_conflict: bool) {
        let height = self.stack.len();
        let shown = &self.stack[height.saturating_sub(STACK_SHOWN)..];
        let symbols = shown.iter().map(|&node| self.tree.nodes[node].symbol).collect();
        self.steps.push(Step { symbols, states: Vec::new(), height, position: self.position, action, had_conflict });
    }
}
