//! The canonical LR(1) automaton, in which each item carries the terminals that may come after its production.
//!
//! The books write `[A -> α • β, a]` and `[A -> α • β, b]`. Here those are one item with two lookaheads.

use rustc_hash::FxHashMap;

use crate::first_follow::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::limits::{self, TooLarge};
use crate::lr0::{self, Automaton, Item, State};
use crate::terminal_set::TerminalSet;

type Kernel = Vec<(Item, TerminalSet)>;

/// For each `[A -> α • B β, a]`, adds `[B -> • γ, b]` for every production of B and every b in FIRST(β a).
///
/// The items are those of the LR(0) closure, and all that are added for one B get the same lookaheads.
fn closure(grammar: &Grammar, sets: &Sets, kernel: &Kernel) -> (Vec<Item>, Vec<TerminalSet>) {
    let core: Vec<Item> = kernel.iter().map(|(item, _)| *item).collect();
    let items = lr0::closure(grammar, &core);
    let mut added: FxHashMap<Symbol, TerminalSet> = FxHashMap::default();
    let lookaheads_at = |position: usize, added: &FxHashMap<Symbol, TerminalSet>| match kernel.get(position) {
        Some((_, lookaheads)) => lookaheads.clone(),
        None => added.get(&items[position].left(grammar)).cloned().unwrap_or_default(),
    };

    let mut grew = true;
    while grew {
        grew = false;
        for (position, item) in items.iter().enumerate() {
            let Some(nonterminal) = item.nonterminal_after_dot(grammar) else { continue };
            let own = lookaheads_at(position, &added);
            if own.is_empty() {
                continue;
            }
            let beta = sets.tail(item.production, item.dot + 1);
            let lookaheads = added.entry(nonterminal).or_default();
            grew |= lookaheads.add(&beta.first);
            if beta.is_nullable {
                grew |= lookaheads.add(&own);
            }
        }
    }
    // An item with no lookahead is no LR(1) item. That happens only before a β that derives nothing at all.
    let closure = items.iter().enumerate().map(|(position, &item)| (item, lookaheads_at(position, &added)));
    closure.filter(|(_, lookaheads)| !lookaheads.is_empty()).unzip()
}

/// As for LR(0), but from `[S' -> • S, $]`. Two kernels are the same state only if their lookaheads agree too.
pub(crate) fn automaton(grammar: &Grammar, sets: &Sets) -> Result<Automaton, TooLarge> {
    let mut kernels: Vec<Kernel> = vec![vec![(Item::START, TerminalSet::of(grammar.end()))]];
    let mut numbers = FxHashMap::default();
    let mut states = Vec::new();
    let mut item_count = 0;
    while let Some(kernel) = kernels.get(states.len()) {
        let kernel_size = kernel.len();
        let (items, lookaheads) = closure(grammar, sets, kernel);
        let mut transitions = Vec::new();
        for (symbol, positions) in lr0::moves(grammar, &items) {
            let kernel: Kernel = positions.iter().map(|&at| (items[at].advanced(), lookaheads[at].clone())).collect();
            let next = *numbers.entry(sorted(&kernel)).or_insert(kernels.len());
            if next == kernels.len() {
                kernels.push(kernel);
            }
            transitions.push((symbol, next));
        }
        item_count += items.len();
        limits::check_states(kernels.len())?;
        limits::check_items(item_count, grammar.end().index())?;
        states.push(State { items, kernel_size, lookaheads, transitions });
    }
    Ok(Automaton { states })
}

fn sorted(kernel: &Kernel) -> Kernel {
    let mut kernel = kernel.clone();
    kernel.sort_by_key(|(item, _)| *item);
    kernel
}
