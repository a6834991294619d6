//! Writes a grammar so that [`read`] gives it back.

use crate::grammar::{EMPTY, Grammar, Symbol};
use crate::read::{self, ReadOptions, read};
use crate::remark::RemarkKind;

/// A line for each nonterminal, with the start symbol's first. Precedence is left out.
pub fn write(grammar: &Grammar) -> String {
    // Bare names read best, but a terminal such as `|`, `e` or `aS` would be taken for something else.
    let attempts = [Quoting::Nothing, Quoting::Awkward];
    let mut texts = attempts.into_iter().map(|quoting| rules(grammar, quoting));
    texts.find(|text| reads_back(grammar, text)).unwrap_or_else(|| rules(grammar, Quoting::Everything))
}

#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    Nothing,
    Awkward,
    Everything,
}

fn rules(grammar: &Grammar, quoting: Quoting) -> String {
    let mut text = String::new();
    for (nonterminal, alternatives) in in_order(grammar) {
        let spelled = |right: &&[Symbol]| {
            let names: Vec<String> = right.iter().map(|&symbol| spelling(grammar, symbol, quoting)).collect();
            if names.is_empty() { EMPTY.to_owned() } else { names.join(" ") }
        };
        let alternatives: Vec<String> = alternatives.iter().map(spelled).collect();
        text += &format!("{} -> {}\n", spelling(grammar, nonterminal, quoting), alternatives.join(" | "));
    }
    text
}

fn in_order(grammar: &Grammar) -> Vec<(Symbol, Vec<&[Symbol]>)> {
    let mut nonterminals = grammar.nonterminals_by_rule();
    nonterminals.sort_by_key(|&nonterminal| nonterminal != grammar.start());
    let right = |&number: &usize| grammar.productions()[number].right.as_slice();
    nonterminals.into_iter().map(|left| (left, grammar.alternatives(left).iter().map(right).collect())).collect()
}

fn spelling(grammar: &Grammar, symbol: Symbol, quoting: Quoting) -> String {
    let name = grammar.name(symbol);
    if !grammar.is_terminal(symbol) {
        return if read::is_name(name) { name.to_owned() } else { format!("<{}>", without_angles(name)) };
    }
    // A terminal has quotes in its very name if another symbol is spelled like it, or if LALRPOP named it. They can
    // serve as its quotes here, unless the reader would then take it for another terminal.
    let needs_quotes = match unquoted(name) {
        Some(inner) => grammar.symbol(inner).is_some_and(|other| grammar.is_terminal(other)),
        None => quoting == Quoting::Everything || quoting == Quoting::Awkward && is_awkward(name),
    };
    if !needs_quotes {
        return name.to_owned();
    }
    if name.contains(['\'', '‘', '’', '`']) { format!("\"{name}\"") } else { format!("'{name}'") }
}

fn unquoted(name: &str) -> Option<&str> {
    let inner = ['\'', '"'].into_iter().find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote));
    inner.filter(|inner| !inner.is_empty())
}

/// Angle brackets do not nest, so LALRPOP's `List<Item>` becomes `List(Item)`.
fn without_angles(name: &str) -> String {
    let inner = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
    inner.replace('<', "(").replace('>', ")")
}

fn is_awkward(terminal: &str) -> bool {
    let is_marker = read::is_empty_word(terminal) || ["e", "#", "$", "@", "^", ";", "."].contains(&terminal);
    is_marker || terminal.contains([' ', '|', '\'', '"']) || ["//", "->"].contains(&terminal)
}

fn reads_back(grammar: &Grammar, text: &str) -> bool {
    let named = |grammar: &Grammar| -> Vec<Vec<Vec<(bool, String)>>> {
        let name = |&symbol: &Symbol| {
            let name = grammar.name(symbol);
            (grammar.is_terminal(symbol), without_angles(unquoted(name).unwrap_or(name)))
        };
        let rules = in_order(grammar).into_iter();
        rules.map(|(_, alternatives)| alternatives.iter().map(|it| it.iter().map(name).collect()).collect()).collect()
    };
    read(text, &ReadOptions::default()).is_ok_and(|again| {
        named(&again.grammar) == named(grammar) && again.remarks.iter().all(|it| it.kind != RemarkKind::Doubt)
    })
}
