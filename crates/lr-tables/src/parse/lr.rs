//! The shift-reduce parser. It is the same for every LR method: only the table differs.

use super::input::{Token, lookahead};
use super::loops::LoopWatch;
use super::tree::Tree;
use super::{Failure, MAX_STEPS, Move, Parse, STACK_SHOWN, Step};
use crate::grammar::{Grammar, Symbol};
use crate::table::{Action, LrTable};

/// Parses bottom-up. In a conflict it does as yacc does: it shifts, or else reduces by the earliest production.
pub fn lr(grammar: &Grammar, table: &LrTable, input: &[Token]) -> Parse {
    let mut parser = Parser {
        grammar,
        table,
        states: vec![table.start],
        nodes: Vec::new(),
        position: 0,
        tree: Tree::new(false),
        steps: Vec::new(),
        watch: LoopWatch::default(),
    };
    let outcome = parser.run(input);
    if outcome.is_err() {
        parser.record(Move::Fail, false);
    }
    Parse { steps: parser.steps, outcome: outcome.map(|()| parser.tree) }
}

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a LrTable,
    /// The stack has a state, and then a node of the tree and a state for each symbol.
    states: Vec<usize>,
    nodes: Vec<usize>,
    position: usize,
    tree: Tree,
    steps: Vec<Step>,
    watch: LoopWatch,
}

impl Parser<'_> {
    fn run(&mut self, input: &[Token]) -> Result<(), Failure> {
        while self.steps.len() < MAX_STEPS {
            let terminal = lookahead(self.grammar, input, self.position).ok_or_else(|| self.unexpected())?;
            let cell = self.table.cell(self.states[self.nodes.len()], terminal);
            let had_conflict = cell.len() > 1;
            match cell.first() {
                Some(&Action::Shift(next)) => self.shift(terminal, next, had_conflict)?,
                Some(&Action::Reduce(production)) => self.reduce(production, had_conflict)?,
                Some(Action::Accept) => return self.accept(terminal, had_conflict),
                Some(Action::Goto(_)) | None => return Err(self.unexpected()),
            }
        }
        Err(Failure::TooLong)
    }

    fn shift(&mut self, terminal: Symbol, next: usize, had_conflict: bool) -> Result<(), Failure> {
        if terminal == self.grammar.end() {
            return Err(Failure::FalseEnd);
        }
        self.record(Move::Shift(next), had_conflict);
        let leaf = self.tree.add(terminal);
        self.tree.nodes[leaf].token = Some(self.position);
        self.nodes.push(leaf);
        self.states.push(next);
        self.position += 1;
        self.watch = LoopWatch::default();
        Ok(())
    }

    /// For `A -> β`, pops β, and pushes A with the GOTO of the state that is uncovered.
    fn reduce(&mut self, number: usize, had_conflict: bool) -> Result<(), Failure> {
        let production = &self.grammar.productions()[number];
        let height = self.height_below(&production.right).ok_or(Failure::NoHandle(number))?;
        let uncovered = self.states[height];
        let next = self.table.target(uncovered, production.left).ok_or(Failure::NoGoto(uncovered, production.left))?;
        if self.watch.has_seen(height, (uncovered, production.left)) {
            return Err(Failure::Loop);
        }
        self.record(Move::Reduce(number), had_conflict);
        let parent = self.tree.add(production.left);
        self.tree.expand(parent, number, self.nodes.split_off(height));
        self.states.truncate(height + 1);
        self.nodes.push(parent);
        self.states.push(next);
        Ok(())
    }

    fn accept(&mut self, terminal: Symbol, had_conflict: bool) -> Result<(), Failure> {
        if terminal != self.grammar.end() || self.height_below(&self.grammar.productions()[0].right) != Some(0) {
            return Err(Failure::FalseEnd);
        }
        self.record(Move::Accept, had_conflict);
        self.tree.root = self.nodes[0];
        // A production 0 that the grammar was written with belongs in the tree.
        if self.grammar.start() == self.grammar.goal() {
            self.tree.root = self.tree.add(self.grammar.goal());
            self.tree.expand(self.tree.root, 0, self.nodes.clone());
        }
        Ok(())
    }

    /// How many symbols lie under `handle`, if that is on top of the stack. With a correct table it always is.
    fn height_below(&self, handle: &[Symbol]) -> Option<usize> {
        let height = self.nodes.len().checked_sub(handle.len())?;
        (self.symbols_above(height) == handle).then_some(height)
    }

    fn symbols_above(&self, height: usize) -> Vec<Symbol> {
        self.nodes[height..].iter().map(|&node| self.tree.nodes[node].symbol).collect()
    }

    fn unexpected(&self) -> Failure {
        let columns = self.table.row(self.states[self.nodes.len()]).map(|(symbol, _)| symbol);
        Failure::Unexpected(columns.filter(|&symbol| self.grammar.is_terminal(symbol)).collect())
    }

    fn record(&mut self, action: Move, had_conflict: bool) {
        let height = self.nodes.len();
        let hidden = height.saturating_sub(STACK_SHOWN);
        let (symbols, states) = (self.symbols_above(hidden), self.states[hidden..].to_vec());
        self.steps.push(Step { symbols, states, height, position: self.position, action, had_conflict });
    }
}
