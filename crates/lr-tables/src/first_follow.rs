//! Nullable, FIRST and FOLLOW.
//!
//! The books put ε in FIRST(X) when X can derive the empty string. Here FIRST has only terminals, and X is called
//! nullable instead.

use crate::grammar::{Grammar, Symbol};
use crate::inclusions::Inclusions;
use crate::sentences::Shortest;
use crate::terminal_set::TerminalSet;

/// The three kinds of set, for every symbol of a grammar.
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
    /// `tails[p][n]` is about the right side of production `p` without its first `n` symbols.
    tails: Vec<Vec<Tail>>,
}

/// What a string of symbols can start with, and whether it can vanish.
#[derive(Clone, Debug)]
pub(crate) struct Tail {
    pub first: TerminalSet,
    pub is_nullable: bool,
}

impl Sets {
    pub(crate) fn new(grammar: &Grammar, shortest: &Shortest) -> Sets {
        // A symbol is nullable if the shortest string that it derives is the empty one.
        let nullable: Vec<bool> = grammar.symbols().map(|symbol| shortest.length(symbol) == Some(0)).collect();
        let first = first_sets(grammar, &nullable);
        let productions = grammar.productions().iter();
        let tails: Vec<_> = productions.map(|it| tails_of(grammar, &it.right, &nullable, &first)).collect();
        let follow = follow_sets(grammar, &tails);
        Sets { nullable, first, follow, tails }
    }

    /// Whether a symbol can derive the empty string.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.nullable[symbol.index()]
    }

    /// The terminals that can start what a nonterminal derives.
    pub fn first(&self, nonterminal: Symbol) -> &TerminalSet {
        &self.first[nonterminal.index()]
    }

    /// The terminals that can come right after a nonterminal.
    pub fn follow(&self, nonterminal: Symbol) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    /// The terminals that can start the right side of a production.
    pub fn first_of_production(&self, production: usize) -> &TerminalSet {
        &self.tail(production, 0).first
    }

    pub(crate) fn tail(&self, production: usize, skipped: usize) -> &Tail {
        &self.tails[production][skipped]
    }
}

/// For `A -> X Y Z`, FIRST(A) includes FIRST(X). If X is nullable it includes FIRST(Y) too, and so on.
fn first_sets(grammar: &Grammar, nullable: &[bool]) -> Vec<TerminalSet> {
    let mut first = Inclusions::new();
    for production in grammar.productions() {
        for &symbol in &production.right {
            if grammar.is_terminal(symbol) {
                first.has(production.left, &TerminalSet::of(symbol));
            } else {
                first.includes(production.left, symbol);
            }
            if !nullable[symbol.index()] {
                break;
            }
        }
    }
    grammar.symbols().map(first.solve()).collect()
}

/// FIRST of `X Y Z`, of `Y Z`, of `Z` and of the empty string. Each is found from the next, so the work runs backward.
fn tails_of(grammar: &Grammar, right: &[Symbol], nullable: &[bool], first: &[TerminalSet]) -> Vec<Tail> {
    let mut tail = Tail { first: TerminalSet::default(), is_nullable: true };
    let mut tails = vec![tail.clone()];
    for &symbol in right.iter().rev() {
        if grammar.is_terminal(symbol) {
            tail = Tail { first: TerminalSet::of(symbol), is_nullable: false };
        } else if nullable[symbol.index()] {
            tail.first.add(&first[symbol.index()]);
        } else {
            tail = Tail { first: first[symbol.index()].clone(), is_nullable: false };
        }
        tails.push(tail.clone());
    }
    tails.reverse();
    tails
}

/// 1. The end marker follows the start symbol.
/// 2. For `A -> α B β`, FOLLOW(B) has FIRST(β).
/// 3. If β is nullable, FOLLOW(B) includes FOLLOW(A) too.
fn follow_sets(grammar: &Grammar, tails: &[Vec<Tail>]) -> Vec<TerminalSet> {
    let mut follow = Inclusions::new();
    follow.has(grammar.goal(), &TerminalSet::of(grammar.end()));
    for (production, tails) in grammar.productions().iter().zip(tails) {
        for (&symbol, beta) in production.right.iter().zip(&tails[1..]) {
            if grammar.is_terminal(symbol) {
                continue;
            }
            follow.has(symbol, &beta.first);
            if beta.is_nullable {
                follow.includes(symbol, production.left);
            }
        }
    }
    grammar.symbols().map(follow.solve()).collect()
}
