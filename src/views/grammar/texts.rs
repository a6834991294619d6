//! Names, items and sets as text. A large report has the same few thousand a million times over, so they are shared.

use std::sync::Arc;

use lr_tables::{Action, Grammar, Item, Symbol, TerminalSet};
use rustc_hash::FxHashMap;

/// A string that is cheap to copy.
pub type Text = Arc<str>;

/// The names of some terminals, in the order of their columns.
pub type Set = Arc<[Text]>;

pub(super) struct Texts<'g> {
    grammar: &'g Grammar,
    names: Vec<Text>,
    items: FxHashMap<Item, Text>,
    sets: FxHashMap<TerminalSet, Set>,
    cells: FxHashMap<Vec<Action>, Text>,
}

impl<'g> Texts<'g> {
    pub fn new(grammar: &'g Grammar) -> Texts<'g> {
        let names = grammar.symbols().map(|symbol| grammar.name(symbol).into()).collect();
        Texts { grammar, names, items: FxHashMap::default(), sets: FxHashMap::default(), cells: FxHashMap::default() }
    }

    pub fn name(&self, symbol: Symbol) -> Text {
        self.names[symbol.index()].clone()
    }

    pub fn names(&self, symbols: impl IntoIterator<Item = Symbol>) -> Vec<Text> {
        symbols.into_iter().map(|symbol| self.name(symbol)).collect()
    }

    pub fn items(&mut self, items: &[Item]) -> Vec<Text> {
        let text = |&item: &Item| self.items.entry(item).or_insert_with(|| item.text(self.grammar).into()).clone();
        items.iter().map(text).collect()
    }

    pub fn set(&mut self, set: &TerminalSet) -> Set {
        if !self.sets.contains_key(set) {
            self.sets.insert(set.clone(), self.names(set.iter()).into());
        }
        self.sets[set].clone()
    }

    pub fn cell(&mut self, cell: &[Action]) -> Text {
        if !self.cells.contains_key(cell) {
            self.cells.insert(cell.to_vec(), Action::cell_text(cell).into());
        }
        self.cells[cell].clone()
    }
}

/// Text for a label in Graphviz's language.
pub(in crate::views) fn dot_escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
