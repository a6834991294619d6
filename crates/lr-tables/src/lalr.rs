//! LALR(1): the LR(0) automaton, with the lookaheads that merging the LR(1) states of each core would give.
//!
//! They are found without building the LR(1) states. In the Dragon book's words, a lookahead is either generated
//! spontaneously for an item, or propagates to it from another:
//!
//! ```text
//! state 0   S -> • L = R    $
//!           L -> • id       =     spontaneous: `=` stands after the L
//! state 2   S -> L • = R    $     propagated from state 0, along the transition on L
//! ```

use rustc_hash::FxHashMap;

use crate::first_follow::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::inclusions::Inclusions;
use crate::lr0::{Automaton, Item};
use crate::terminal_set::TerminalSet;

/// What has a set of lookaheads.
#[derive(PartialEq, Eq, Hash)]
enum Place {
    /// An item of a state's kernel.
    Kernel(usize, Item),
    /// All the items `B -> • γ` that a state's closure adds for one B.
    Closure(usize, Symbol),
}

pub(crate) fn automaton(grammar: &Grammar, sets: &Sets, lr0: &Automaton) -> Automaton {
    let place_of = |state: usize, item: Item| match item.dot {
        0 => Place::Closure(state, item.left(grammar)),
        _ => Place::Kernel(state, item),
    };

    let mut lookaheads = Inclusions::new();
    lookaheads.has(place_of(0, Item::START), &TerminalSet::of(grammar.end()));
    for (number, state) in lr0.states.iter().enumerate() {
        let goto: FxHashMap<Symbol, usize> = state.transitions.iter().copied().collect();
        for &item in &state.items {
            let Some(symbol) = item.after_dot(grammar) else { continue };

            // `A -> α • X β` takes its lookaheads along when the dot moves over X.
            lookaheads.includes(place_of(goto[&symbol], item.advanced()), place_of(number, item));

            // The items of a nonterminal X get FIRST(β), and this item's own lookaheads if β can vanish.
            if !grammar.is_terminal(symbol) {
                let beta = sets.tail(item.production, item.dot + 1);
                lookaheads.has(Place::Closure(number, symbol), &beta.first);
                if beta.is_nullable {
                    lookaheads.includes(Place::Closure(number, symbol), place_of(number, item));
                }
            }
        }
    }

    let lookaheads_of = lookaheads.solve();
    let mut lalr = lr0.clone();
    for (number, state) in lalr.states.iter_mut().enumerate() {
        state.lookaheads = state.items.iter().map(|&item| lookaheads_of(place_of(number, item))).collect();
    }
    lalr
}
