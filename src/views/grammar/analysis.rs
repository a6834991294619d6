//! The textbook's analyses of a context-free grammar: FIRST, FOLLOW, LR(0) item sets, and the SLR and LALR tests.

use std::collections::{BTreeMap, BTreeSet};

pub(super) type Symbol = &'static str;
pub(super) type Symbols = BTreeSet<Symbol>;

pub(super) const END: Symbol = "$";
pub(super) const EMPTY: Symbol = "ε";

/// A production's number, and how many of its symbols are before the dot.
pub(super) type Item = (usize, usize);

pub(super) struct Analysis {
    pub productions: Vec<(Symbol, &'static [Symbol])>,
    /// For each nonterminal. FIRST has `EMPTY` if the nonterminal can derive nothing.
    pub first: BTreeMap<Symbol, Symbols>,
    pub follow: BTreeMap<Symbol, Symbols>,
    /// The LR(0) automaton. It starts in state 0.
    pub states: Vec<State>,
}

pub(super) struct State {
    /// The kernel first, and then its closure.
    pub items: Vec<Item>,
    pub transitions: BTreeMap<Symbol, usize>,
}

impl Analysis {
    /// `start` is the number of the production that accepts.
    pub fn new(productions: Vec<(Symbol, &'static [Symbol])>, start: usize) -> Analysis {
        let empty_sets: BTreeMap<Symbol, Symbols> =
            productions.iter().map(|(name, _)| (*name, Symbols::new())).collect();
        let mut analysis = Analysis { productions, first: empty_sets.clone(), follow: empty_sets, states: Vec::new() };
        analysis.find_first();
        analysis.find_follow(start);
        analysis.find_states(start);
        analysis
    }

    fn first_of(&self, symbols: &[Symbol]) -> Symbols {
        let mut first = Symbols::new();
        for symbol in symbols {
            match self.first.get(symbol) {
                Some(of_nonterminal) => first.extend(of_nonterminal),
                None => _ = first.insert(symbol),
            }
            if !first.remove(EMPTY) {
                return first;
            }
        }
        first.insert(EMPTY);
        first
    }

    /// What can come first in `symbols` when they are followed by one of `after`.
    fn first_before(&self, symbols: &[Symbol], after: &Symbols) -> Symbols {
        let mut first = self.first_of(symbols);
        if first.remove(EMPTY) {
            first.extend(after);
        }
        first
    }

    fn find_first(&mut self) {
        until_stable(|| {
            self.productions.clone().into_iter().fold(false, |grew, (name, symbols)| {
                let first = self.first_of(symbols);
                grow(self.first.entry(name).or_default(), first) | grew
            })
        });
    }

    fn find_follow(&mut self, start: usize) {
        self.follow.insert(self.productions[start].0, Symbols::from([END]));
        until_stable(|| {
            let mut grew = false;
            for &(name, symbols) in &self.productions {
                for (index, symbol) in symbols.iter().enumerate() {
                    let followers = self.first_before(&symbols[index + 1..], &self.follow[name]);
                    grew |= self.follow.get_mut(symbol).is_some_and(|follow| grow(follow, followers));
                }
            }
            grew
        });
    }

    fn after_dot(&self, (production, dot): Item) -> Option<Symbol> {
        self.productions[production].1.get(dot).copied()
    }

    fn first_items(&self, nonterminal: Symbol) -> impl Iterator<Item = Item> {
        (0..self.productions.len())
            .filter(move |&number| self.productions[number].0 == nonterminal)
            .map(|number| (number, 0))
    }

    fn closure(&self, kernel: &BTreeSet<Item>) -> Vec<Item> {
        let mut items: Vec<Item> = kernel.iter().copied().collect();
        let mut expanded = Symbols::new();
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            if let Some(symbol) = self.after_dot(item).filter(|symbol| expanded.insert(symbol)) {
                items.extend(self.first_items(symbol));
            }
            next += 1;
        }
        items
    }

    fn find_states(&mut self, start: usize) {
        let mut kernels = vec![BTreeSet::from([(start, 0)])];
        while let Some(kernel) = kernels.get(self.states.len()) {
            let items = self.closure(kernel);
            let mut advanced: BTreeMap<Symbol, BTreeSet<Item>> = BTreeMap::new();
            for (item, symbol) in items.iter().filter_map(|&item| Some((item, self.after_dot(item)?))) {
                advanced.entry(symbol).or_default().insert((item.0, item.1 + 1));
            }
            let mut number = |kernel: BTreeSet<Item>| {
                kernels.iter().position(|known| *known == kernel).unwrap_or_else(|| {
                    kernels.push(kernel);
                    kernels.len() - 1
                })
            };
            let transitions = advanced.into_iter().map(|(symbol, kernel)| (symbol, number(kernel))).collect();
            self.states.push(State { items, transitions });
        }
    }

    /// For each state, the terminals on which an SLR(1) table would have two actions.
    pub fn slr_conflicts(&self) -> Vec<Symbols> {
        self.conflicts(|_, (production, _)| &self.follow[self.productions[production].0])
    }

    pub fn is_lalr(&self) -> bool {
        let lookaheads = self.lalr_lookaheads();
        self.conflicts(|state, item| &lookaheads[&(state, item)]).iter().all(Symbols::is_empty)
    }

    fn conflicts<'a>(&self, reduces_on: impl Fn(usize, Item) -> &'a Symbols) -> Vec<Symbols> {
        let in_state = |(number, state): (usize, &State)| {
            let mut taken: Symbols = state.transitions.keys().copied().collect();
            let complete = state.items.iter().filter(|&&item| self.after_dot(item).is_none());
            complete
                .flat_map(|&item| reduces_on(number, item))
                .copied()
                .filter(|terminal| !taken.insert(terminal))
                .collect()
        };
        self.states.iter().enumerate().map(in_state).collect()
    }

    /// Lookaheads flow from an item to the same item after a transition, and into the items of its closure.
    fn lalr_lookaheads(&self) -> BTreeMap<(usize, Item), Symbols> {
        let mut lookaheads = BTreeMap::from([((0, self.states[0].items[0]), Symbols::from([END]))]);
        let mut changed = BTreeSet::from([(0, self.states[0].items[0])]);
        while let Some((state, item @ (production, dot))) = changed.pop_first() {
            let Some(symbol) = self.after_dot(item) else { continue };
            let own = lookaheads[&(state, item)].clone();
            let for_closure = self.first_before(&self.productions[production].1[dot + 1..], &own);
            let advanced = ((self.states[state].transitions[symbol], (production, dot + 1)), own);
            for (place, more) in
                self.first_items(symbol).map(|first| ((state, first), for_closure.clone())).chain([advanced])
            {
                if !lookaheads.contains_key(&place) | grow(lookaheads.entry(place).or_default(), more) {
                    changed.insert(place);
                }
            }
        }
        lookaheads
    }
}

fn grow(set: &mut Symbols, more: Symbols) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}

fn until_stable(mut round_changed_something: impl FnMut() -> bool) {
    while round_changed_something() {}
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Productions such as `E -> E + T`, separated by `;`. The first accepts.
    fn analyse(grammar: &'static str) -> Analysis {
        let production = |text: &'static str| {
            let (name, right) = text.split_once("->").unwrap();
            (name.trim(), &*right.split_whitespace().collect::<Vec<_>>().leak())
        };
        Analysis::new(grammar.split(';').map(production).collect(), 0)
    }

    fn set(symbols: &'static str) -> Symbols {
        symbols.split_whitespace().collect()
    }

    fn slr_conflicts(analysis: &Analysis) -> Vec<Symbols> {
        analysis.slr_conflicts().into_iter().filter(|terminals| !terminals.is_empty()).collect()
    }

    #[test]
    fn first_and_follow_see_through_empty_productions() {
        let grammar = analyse("S -> E; E -> T A; A -> + T A; A -> ; T -> F B; B -> * F B; B -> ; F -> ( E ); F -> id");
        assert_eq!(grammar.first["E"], set("( id"));
        assert_eq!(grammar.first["A"], set("+ ε"));
        assert_eq!(grammar.follow["A"], set(") $"));
        assert_eq!(grammar.follow["T"], set("+ ) $"));
        assert_eq!(grammar.follow["F"], set("* + ) $"));
    }

    #[test]
    fn the_expression_grammar_is_slr() {
        let grammar = analyse("S -> E; E -> E + T; E -> T; T -> T * F; T -> F; F -> ( E ); F -> id");
        assert_eq!((grammar.states.len(), slr_conflicts(&grammar), grammar.is_lalr()), (12, vec![], true));
    }

    #[test]
    fn assignment_through_pointers_is_lalr_but_not_slr() {
        let grammar = analyse("Z -> S; S -> L = R; S -> R; L -> * R; L -> id; R -> L");
        assert_eq!((grammar.states.len(), slr_conflicts(&grammar), grammar.is_lalr()), (10, vec![set("=")], true));
    }

    #[test]
    fn merging_states_can_make_a_conflict() {
        let grammar = analyse("Z -> S; S -> a A d; S -> b B d; S -> a B e; S -> b A e; A -> c; B -> c");
        assert_eq!((slr_conflicts(&grammar), grammar.is_lalr()), (vec![set("d e")], false));
    }

    #[test]
    fn the_dangling_else_is_neither() {
        let grammar = analyse("Z -> S; S -> if S; S -> if S else S; S -> x");
        assert_eq!((slr_conflicts(&grammar), grammar.is_lalr()), (vec![set("else")], false));
    }
}
