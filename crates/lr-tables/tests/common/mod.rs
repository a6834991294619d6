//! What the tests share: random grammars, and a way to know their languages that uses no table.
#![allow(dead_code, reason = "each test file uses only part of this")]

pub mod every_way;

use std::collections::BTreeSet;

use fastrand::Rng;
use lr_tables::parse::Token;
use lr_tables::{Analysis, Draft, Grammar, Method, ReadOptions, Rule, Symbol};

pub const LR_METHODS: [Method; 4] = [Method::Lr0, Method::Slr, Method::Lalr, Method::Lr1];

pub fn grammar(text: &str) -> Grammar {
    lr_tables::read(text, &ReadOptions::default()).unwrap().grammar
}

/// `GRAMMARS=5000` asks for a longer batch than the usual.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("GRAMMARS").map_or(usual, |count| count.parse().unwrap())
}

/// A small grammar, which may well be ambiguous or cyclic, or have useless rules.
pub fn random_draft(rng: &mut Rng) -> Draft {
    let nonterminals = &["S", "A", "B", "C", "D"][..rng.usize(1..=5)];
    let terminals = &["a", "b", "c", "d"][..rng.usize(2..=4)];
    let terminal_share = rng.u8(4..=7);
    let mut draft = Draft::default();
    for left in nonterminals {
        for _ in 0..rng.usize(1..=3) {
            let length = rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4]).unwrap();
            let symbol = |_| {
                let names = if rng.u8(..10) < terminal_share { terminals } else { nonterminals };
                *rng.choice(names).unwrap()
            };
            draft.rules.push(Rule::new(left, (0..length).map(symbol)));
        }
    }
    // Chance hardly ever makes a grammar that is LR(1) and not LALR(1), so some get the makings of one.
    if nonterminals.len() > 2 && rng.u8(..4) == 0 {
        draft.rules.retain(|rule| !["S", "A", "B"].contains(&rule.left.as_str()) || rng.u8(..4) == 0);
        let crossed = [["a", "A", "c"], ["b", "B", "c"], ["a", "B", "d"], ["b", "A", "d"]];
        draft.rules.splice(..0, crossed.map(|right| Rule::new("S", right)));
        let shared = *rng.choice(terminals.iter().chain(&nonterminals[3..]).collect::<Vec<_>>()).unwrap();
        draft.rules.extend(["A", "B"].map(|left| Rule::new(left, [shared])));
    }
    draft
}

pub fn random_grammar(seed: u64) -> Grammar {
    random_draft(&mut Rng::with_seed(seed)).build().unwrap()
}

/// A random grammar with no useless rule.
pub fn reduced_draft(rng: &mut Rng) -> Draft {
    loop {
        let draft = random_draft(rng);
        let defects = Analysis::new(&draft.build().unwrap()).defects();
        if defects.unreachable.is_empty() && defects.unproductive.is_empty() {
            return draft;
        }
    }
}

/// Every sentence of at most `length` terminals, found by applying the productions until nothing is new.
pub fn language(grammar: &Grammar, length: usize) -> BTreeSet<Vec<&str>> {
    let mut strings: Vec<BTreeSet<Vec<&str>>> = vec![BTreeSet::new(); grammar.symbols().len()];
    for terminal in grammar.terminals() {
        strings[terminal.index()].insert(vec![grammar.name(terminal)]);
    }
    let mut grew = true;
    while grew {
        grew = false;
        for production in grammar.productions() {
            let mut made = BTreeSet::from([Vec::new()]);
            for symbol in &production.right {
                let pairs = made.iter().flat_map(|start| strings[symbol.index()].iter().map(move |end| (start, end)));
                let short = pairs.filter(|(start, end)| start.len() + end.len() <= length);
                made = short.map(|(start, end)| [&start[..], end].concat()).collect();
            }
            for string in made {
                grew |= strings[production.left.index()].insert(string);
            }
        }
    }
    strings.swap_remove(grammar.goal().index())
}

/// Every string of at most `length` terminals, shortest first.
pub fn all_strings(grammar: &Grammar, length: usize) -> Vec<Vec<Symbol>> {
    let mut strings = vec![Vec::new()];
    let mut next = 0;
    while strings.get(next).is_some_and(|string| string.len() < length) {
        for terminal in grammar.terminals().filter(|&terminal| terminal != grammar.end()) {
            strings.push([&strings[next][..], &[terminal]].concat());
        }
        next += 1;
    }
    strings
}

pub fn names<'g>(grammar: &'g Grammar, symbols: &[Symbol]) -> Vec<&'g str> {
    symbols.iter().map(|&symbol| grammar.name(symbol)).collect()
}

pub fn tokens(symbols: &[Symbol]) -> Vec<Token> {
    symbols.iter().map(|&terminal| Token { text: String::new(), terminal: Some(terminal) }).collect()
}
