//! A context-free grammar, augmented with a production `S' -> S`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::draft::DraftError;
use crate::precedence::Precedence;

/// How the empty string is written.
pub const EMPTY: &str = "ε";

/// A terminal or a nonterminal. They are numbered as a table's columns: terminals, the end marker, nonterminals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    pub(crate) fn new(index: usize) -> Symbol {
        Symbol(index as u32)
    }

    /// Its number, counted from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Production {
    /// The nonterminal.
    pub left: Symbol,
    /// What it can be replaced by.
    pub right: Vec<Symbol>,
    pub(crate) precedence: Option<Precedence>,
}

/// A grammar. Get one from [`read`](crate::read()) or from a [`Draft`](crate::Draft).
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) names: Vec<String>,
    pub(crate) by_name: FxHashMap<String, Symbol>,
    /// Other ways to write terminals in a sentence, such as `+` for yacc's `PLUS`.
    pub(crate) aliases: FxHashMap<String, Symbol>,
    pub(crate) end: Symbol,
    pub(crate) productions: Vec<Production>,
    /// For each symbol, the numbers of its productions.
    pub(crate) alternatives: Vec<Vec<usize>>,
    /// For each terminal.
    pub(crate) precedences: Vec<Option<Precedence>>,
    /// The left side of production 0 is then the last symbol.
    pub(crate) is_goal_added: bool,
}

impl Grammar {
    /// Every production, by its number. Production 0 is `S' -> S`.
    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    /// The numbers of a nonterminal's productions.
    pub fn alternatives(&self, nonterminal: Symbol) -> &[usize] {
        &self.alternatives[nonterminal.index()]
    }

    /// The start symbol that the grammar was written with.
    pub fn start(&self) -> Symbol {
        if self.is_goal_added { self.productions[0].right[0] } else { self.goal() }
    }

    /// The left side of production 0. It stands on no right side.
    pub fn goal(&self) -> Symbol {
        self.productions[0].left
    }

    /// The numbers of the productions that were written: all, or all but an added production 0.
    pub fn written_productions(&self) -> Range<usize> {
        usize::from(self.is_goal_added)..self.productions.len()
    }

    /// The terminal that marks the end of the input.
    pub fn end(&self) -> Symbol {
        self.end
    }

    /// Gives the end marker another name, unless a symbol has that.
    pub fn rename_end(&mut self, name: &str) -> Result<(), DraftError> {
        if self.symbol(name).is_some_and(|symbol| symbol != self.end) {
            return Err(DraftError::EndIsTaken(name.to_owned()));
        }
        let old_name = std::mem::replace(&mut self.names[self.end.index()], name.to_owned());
        self.by_name.remove(&old_name);
        self.by_name.insert(name.to_owned(), self.end);
        Ok(())
    }

    /// Whether a symbol is a terminal, as the end marker is.
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        symbol <= self.end
    }

    /// The terminals in order of first appearance, and then the end marker.
    pub fn terminals(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..=self.end.index()).map(Symbol::new)
    }

    /// The nonterminals in order of first appearance, without an added one.
    pub fn nonterminals(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (self.end.index() + 1..self.names.len() - usize::from(self.is_goal_added)).map(Symbol::new)
    }

    /// The same nonterminals, in the order of their first productions.
    pub fn nonterminals_by_rule(&self) -> Vec<Symbol> {
        let mut nonterminals: Vec<Symbol> = self.nonterminals().collect();
        nonterminals.sort_by_key(|&nonterminal| self.alternatives(nonterminal)[0]);
        nonterminals
    }

    /// Every symbol, an added one too.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + Clone + use<> {
        (0..self.names.len()).map(Symbol::new)
    }

    /// A symbol's name. No two symbols have the same.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// The symbol of that name.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(name).copied()
    }

    /// Each way to write a terminal in a sentence. Of two that are equal, the later holds.
    pub fn spellings(&self) -> Vec<(&str, Symbol)> {
        let names = (0..self.end.index()).map(Symbol::new).map(|terminal| (self.name(terminal), terminal));
        let mut aliases: Vec<_> = self.aliases.iter().map(|(alias, &terminal)| (alias.as_str(), terminal)).collect();
        aliases.sort();
        names.chain(aliases).collect()
    }

    /// The same grammar with `<angle brackets>` around each name that has a space, and so would read as two.
    pub fn with_spaces_enclosed(&self) -> Grammar {
        let mut grammar = self.clone();
        for symbol in self.symbols().filter(|&symbol| self.name(symbol).contains(' ')) {
            let name = self.name(symbol);
            if name.starts_with(['<', '\'']) {
                continue;
            }
            if self.is_terminal(symbol) {
                grammar.aliases.insert(name.to_owned(), symbol);
            }
            grammar.names[symbol.index()] = format!("<{name}>");
            grammar.by_name.entry(format!("<{name}>")).or_insert(symbol);
        }
        grammar
    }

    /// Whether any terminal has a precedence.
    pub fn has_precedence(&self) -> bool {
        self.precedences.iter().any(Option::is_some)
    }

    /// Names with spaces between them, or `ε` for none.
    pub fn text_of(&self, symbols: &[Symbol]) -> String {
        let names: Vec<&str> = symbols.iter().map(|&symbol| self.name(symbol)).collect();
        if names.is_empty() { EMPTY.to_owned() } else { names.join(" ") }
    }

    /// A production as `E -> E + T`.
    pub fn production_text(&self, number: usize) -> String {
        let production = &self.productions[number];
        format!("{} -> {}", self.name(production.left), self.text_of(&production.right))
    }
}
