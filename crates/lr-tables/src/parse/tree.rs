//! A parse tree, and the derivation that it stands for.

use crate::grammar::Symbol;

/// A form keeps this many symbols on each side of the place where the derivation is at work.
const REACH: usize = 24;

/// A parse tree. Nodes name each other by their positions in one list, so even a very deep tree needs no recursion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    /// The nodes, in the order in which the parser made them.
    pub nodes: Vec<Node>,
    /// The node of the start symbol.
    pub root: usize,
    /// An LL parser finds the leftmost derivation, and an LR parser the rightmost.
    pub is_leftmost: bool,
}

/// A symbol in a parse tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// Which symbol it is.
    pub symbol: Symbol,
    /// For a terminal, its position in the input.
    pub token: Option<usize>,
    /// For a nonterminal, its production.
    pub production: Option<usize>,
    /// The nodes of that production's right side.
    pub children: Vec<usize>,
}

/// A line of a derivation. Of a long one, only the part around the latest change is kept.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form {
    /// The symbols.
    pub symbols: Vec<Symbol>,
    /// Whether some are left out before them.
    pub is_cut_before: bool,
    /// Whether some are left out after them.
    pub is_cut_after: bool,
}

impl Tree {
    pub(super) fn new(is_leftmost: bool) -> Tree {
        Tree { nodes: Vec::new(), root: 0, is_leftmost }
    }

    pub(super) fn add(&mut self, symbol: Symbol) -> usize {
        self.nodes.push(Node { symbol, token: None, production: None, children: Vec::new() });
        self.nodes.len() - 1
    }

    pub(super) fn expand(&mut self, node: usize, production: usize, children: Vec<usize>) {
        self.nodes[node].production = Some(production);
        self.nodes[node].children = children;
    }

    /// The sentential forms, from the start symbol to the sentence.
    pub fn derivation(&self) -> Vec<Form> {
        // A form is the terminals that are done with, and a stack of the nodes that are not.
        let mut done = Vec::new();
        let mut pending = vec![self.root];
        let mut forms = vec![self.form(&done, &pending)];
        while let Some(number) = pending.pop() {
            let node = &self.nodes[number];
            if node.production.is_none() {
                done.push(number);
                continue;
            }
            if self.is_leftmost {
                pending.extend(node.children.iter().rev());
            } else {
                pending.extend(&node.children);
            }
            forms.push(self.form(&done, &pending));
        }
        forms
    }

    fn form(&self, done: &[usize], pending: &[usize]) -> Form {
        let (before, after) = if self.is_leftmost { (done, pending) } else { (pending, done) };
        let near = before[before.len().saturating_sub(REACH)..].iter().chain(after.iter().rev().take(REACH));
        Form {
            symbols: near.map(|&node| self.nodes[node].symbol).collect(),
            is_cut_before: before.len() > REACH,
            is_cut_after: after.len() > REACH,
        }
    }
}
