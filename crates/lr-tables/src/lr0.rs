//! The LR(0) automaton, whose states are sets of items.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Grammar, Symbol};
use crate::limits::{self, TooLarge};
use crate::terminal_set::TerminalSet;

/// A production with a dot in it. `E -> E • + T` says that an `E` has been seen, and that `+ T` may come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Item {
    /// The production's number.
    pub production: usize,
    /// How many symbols stand before the dot.
    pub dot: usize,
}

impl Item {
    /// `S' -> • S`.
    pub(crate) const START: Item = Item { production: 0, dot: 0 };

    /// `None` if the item is complete.
    pub fn after_dot(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.productions()[self.production].right.get(self.dot).copied()
    }

    pub(crate) fn nonterminal_after_dot(self, grammar: &Grammar) -> Option<Symbol> {
        self.after_dot(grammar).filter(|&symbol| !grammar.is_terminal(symbol))
    }

    /// The left side of its production.
    pub fn left(self, grammar: &Grammar) -> Symbol {
        grammar.productions()[self.production].left
    }

    pub(crate) fn advanced(self) -> Item {
        Item { dot: self.dot + 1, ..self }
    }

    /// The item as `E -> E • + T`. Symbols that are more than 40 from the dot are left out.
    pub fn text(self, grammar: &Grammar) -> String {
        const REACH: usize = 40;
        let right = &grammar.productions()[self.production].right;
        let (from, to) = (self.dot.saturating_sub(REACH), right.len().min(self.dot + REACH));
        let mut words = vec![grammar.name(self.left(grammar)), "->"];
        words.extend((from > 0).then_some("…"));
        words.extend(right[from..self.dot].iter().map(|&symbol| grammar.name(symbol)));
        words.push("•");
        words.extend(right[self.dot..to].iter().map(|&symbol| grammar.name(symbol)));
        words.extend((to < right.len()).then_some("…"));
        words.join(" ")
    }
}

/// A set of items, and where each symbol leads from it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// The kernel, and then what the closure adds.
    pub items: Vec<Item>,
    /// How many of the items are the kernel.
    pub kernel_size: usize,
    /// A set for each item in LALR(1) and LR(1). Otherwise there are none.
    pub lookaheads: Vec<TerminalSet>,
    /// The next state for each symbol that stands after a dot.
    pub transitions: Vec<(Symbol, usize)>,
}

impl State {
    /// The items that the state was entered with.
    pub fn kernel(&self) -> &[Item] {
        &self.items[..self.kernel_size]
    }

    /// The kernel in a fixed order and without lookaheads. States that LALR(1) merges have the same core.
    pub fn core(&self) -> Vec<Item> {
        sorted(self.kernel())
    }
}

/// The canonical collection of item sets.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    /// The states, numbered breadth first from the start.
    pub states: Vec<State>,
}

/// For each item with the dot before a nonterminal B, adds `B -> • γ` for every production of B.
pub fn closure(grammar: &Grammar, kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    let mut expanded = FxHashSet::default();
    let mut next = 0;
    while next < items.len() {
        if let Some(nonterminal) = items[next].nonterminal_after_dot(grammar)
            && expanded.insert(nonterminal)
        {
            items.extend(grammar.alternatives(nonterminal).iter().map(|&production| Item { production, dot: 0 }));
        }
        next += 1;
    }
    items
}

/// For each symbol X, in the order in which they stand after a dot, the positions of the items `A -> α • X β`.
/// Moving the dot over X in those items gives the kernel of GOTO(I, X).
pub(crate) fn moves(grammar: &Grammar, items: &[Item]) -> Vec<(Symbol, Vec<usize>)> {
    let mut moves: Vec<(Symbol, Vec<usize>)> = Vec::new();
    let mut move_on = FxHashMap::default();
    for (position, item) in items.iter().enumerate() {
        let Some(symbol) = item.after_dot(grammar) else { continue };
        let index = *move_on.entry(symbol).or_insert(moves.len());
        if index == moves.len() {
            moves.push((symbol, Vec::new()));
        }
        moves[index].1.push(position);
    }
    moves
}

/// Starts from the closure of `S' -> • S`, and follows GOTO on every symbol until no new kernel turns up.
pub(crate) fn automaton(grammar: &Grammar) -> Result<Automaton, TooLarge> {
    let mut kernels = vec![vec![Item::START]];
    let mut numbers = FxHashMap::default();
    let mut states = Vec::new();
    let mut item_count = 0;
    while let Some(kernel) = kernels.get(states.len()) {
        let kernel_size = kernel.len();
        let items = closure(grammar, kernel);
        let mut transitions = Vec::new();
        for (symbol, positions) in moves(grammar, &items) {
            let kernel: Vec<Item> = positions.iter().map(|&position| items[position].advanced()).collect();
            let next = *numbers.entry(sorted(&kernel)).or_insert(kernels.len());
            if next == kernels.len() {
                kernels.push(kernel);
            }
            transitions.push((symbol, next));
        }
        item_count += items.len();
        limits::check_states(kernels.len())?;
        limits::check_items(item_count, grammar.end().index())?;
        states.push(State { items, kernel_size, lookaheads: Vec::new(), transitions });
    }
    Ok(Automaton { states })
}

/// A kernel keeps the order that its items came in, but the same items in another order are the same state.
fn sorted(kernel: &[Item]) -> Vec<Item> {
    let mut items = kernel.to_vec();
    items.sort();
    items
}
