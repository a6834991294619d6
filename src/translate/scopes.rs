//! The stack of scopes: declaring names, and finding them again.
//!
//! One map serves all the scopes, so a lookup takes the same time at any depth. A declaration remembers the symbol
//! that it hides, and closing its scope puts that one back:
//!
//! ```text
//! var x;                  x -> 0
//! procedure p;            x -> 0, p -> 1
//!   var x;                x -> 2, p -> 1      and 2 hides 0
//!   x := 1;               x -> 0, p -> 1      after the end of p
//! ```

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::spellings::Spellings;
use super::{Kind, Symbol, SymbolId, SymbolKind, Translation};
use crate::parsing::{Detail, Event};
use crate::source::Span;

/// Whether a name may be used in another letter case than it was declared in.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum LetterCase {
    #[default]
    Matters,
    Forgiven,
}

/// An open scope. Give it back to `close_scope`.
#[derive(Debug)]
#[must_use = "the scope stays open until it is closed"]
pub(crate) struct Scope {
    /// Where it starts in `Names::live`. Closing by position also closes any inner scope whose handle was lost.
    first_binding: u32,
    first_symbol_of_outer: u32,
}

#[derive(Default)]
pub(super) struct Names<'s> {
    letter_case: LetterCase,
    visible: FxHashMap<Key<'s>, SymbolId>,
    /// The declarations of the open scopes, in order.
    live: Vec<Binding<'s>>,
    /// Where the innermost scope starts in the symbol table.
    first_symbol: u32,
    /// Few programs need this, so it is made at the first name that is not found.
    spellings: Option<Spellings<'s>>,
}

struct Binding<'s> {
    name: &'s str,
    symbol: SymbolId,
    hides: Option<SymbolId>,
}

/// A name in the map. `==` on a `str` calls `memcmp`, which takes longer to start than a loop takes to compare `x`.
#[derive(Eq)]
struct Key<'s>(&'s str);

impl PartialEq for Key<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.bytes().zip(other.0.bytes()).all(|(mine, theirs)| mine == theirs)
    }
}

impl Hash for Key<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write(self.0.as_bytes());
    }
}

impl<'s> Names<'s> {
    pub fn new(letter_case: LetterCase) -> Self {
        Names { letter_case, ..Names::default() }
    }

    pub fn is_visible(&self, name: &str) -> bool {
        self.visible.contains_key(&Key(name))
    }

    /// The declarations of the open scopes, the nearest first.
    pub fn nearest_first(&self) -> impl Iterator<Item = (&'s str, SymbolId)> {
        self.live.iter().rev().map(|binding| (binding.name, binding.symbol))
    }

    /// Up to two visible names that differ from `name` only in letter case, if that is forgiven.
    fn in_other_case(&mut self, name: &str) -> Vec<&'s str> {
        if self.letter_case == LetterCase::Matters {
            return Vec::new();
        }
        let spellings = self.spellings.get_or_insert_with(|| Spellings::of(self.live.iter().map(|live| live.name)));
        spellings.like(name).filter(|&spelling| self.visible.contains_key(&Key(spelling))).take(2).collect()
    }
}

impl<'s> Translation<'s> {
    pub fn open_scope(&mut self) -> Scope {
        let scope =
            Scope { first_binding: self.names.live.len() as u32, first_symbol_of_outer: self.names.first_symbol };
        self.names.first_symbol = self.table.symbols.len() as u32;
        scope
    }

    /// The scope ends where the current rule does.
    pub fn close_scope(&mut self, scope: Scope) {
        let (end, names) = (self.rule().end(), &mut self.names);
        let first = names.live.len().min(scope.first_binding as usize);
        for Binding { name, symbol, hides } in names.live.drain(first..).rev() {
            self.context.record(|| Event::Forget(symbol));
            self.table.symbols[symbol].scope_end = end;
            match hides {
                Some(hidden) => names.visible.insert(Key(name), hidden),
                None => names.visible.remove(&Key(name)),
            };
        }
        names.first_symbol = scope.first_symbol_of_outer;
    }

    pub fn predeclare(&mut self, name: &'static str, kind: Kind) {
        let (symbol, _) = self.bind(name, Span::MISSING, kind);
        if matches!(self.context.pass.detail, Detail::Uses) {
            self.table.predeclared.push((name, symbol));
        }
    }

    /// Declares a name in the innermost scope.
    pub fn declare(&mut self, name: Span, kind: Kind) -> SymbolId {
        if name.is_empty() {
            self.excuses.note_lost_name(&kind);
        }
        let text = self.context.text(name);
        let (symbol, hidden) = self.bind(text, name, kind);
        self.context.record(|| Event::Declare(symbol));
        if let Some(earlier) = hidden.filter(|&hidden| hidden >= self.names.first_symbol as usize)
            && !name.is_empty()
            && !matches!(self.table.symbols[earlier].kind, Kind::Unknown)
        {
            self.report_declared_twice(name, earlier);
            // Nobody knows which of the two a use means, so neither is held against it.
            self.bind(text, Span::MISSING, Kind::Unknown);
        }
        symbol
    }

    /// Declares a name whose declaration has had an error.
    pub fn declare_faulty(&mut self, name: Span, meant_as: SymbolKind) -> SymbolId {
        let symbol = self.declare(name, Kind::Unknown);
        self.table.symbols[symbol].meant_as = meant_as;
        symbol
    }

    /// Gives the new symbol, and the one that it hides.
    fn bind(&mut self, name: &'s str, span: Span, kind: Kind) -> (SymbolId, Option<SymbolId>) {
        let symbol = self.table.symbols.len();
        self.table.symbols.push(Symbol::new(span, kind, self.procedure));
        let hides = self.names.visible.insert(Key(name), symbol);
        self.names.live.push(Binding { name, symbol, hides });
        if let Some(spellings) = &mut self.names.spellings {
            spellings.add(name);
        }
        (symbol, hides)
    }

    /// The symbol that a name stands for. If there is none, that is reported, and the symbol is `Kind::Unknown`.
    #[inline]
    pub fn look_up(&mut self, name: Span) -> (SymbolId, &Kind) {
        let symbol = match self.names.visible.get(&Key(self.context.text(name))) {
            Some(&symbol) if !name.is_empty() => symbol,
            _ => self.look_up_inexact(name),
        };
        self.note_mention(symbol, name);
        let found = &mut self.table.symbols[symbol];
        if found.first_use == Span::MISSING {
            found.first_use = name;
        }
        (symbol, &found.kind)
    }

    /// Records a place where a symbol's name is written, if the pass is for an editor.
    #[inline]
    pub fn note_mention(&mut self, symbol: SymbolId, name: Span) {
        if matches!(self.context.pass.detail, Detail::Uses) {
            self.table.uses.push((symbol, name));
        }
    }

    #[inline]
    pub fn note_assigned(&mut self, symbol: SymbolId) {
        self.table.symbols[symbol].is_assigned = true;
    }

    /// As `look_up`, but this is no use of the name, and nothing is reported.
    pub fn find(&mut self, name: Span) -> Option<SymbolId> {
        let text = self.context.text(name);
        if let Some(&symbol) = self.names.visible.get(&Key(text)) {
            return Some(symbol);
        }
        match self.names.in_other_case(text)[..] {
            [only] => Some(self.names.visible[&Key(only)]),
            _ => None,
        }
    }

    pub(super) fn find_in_scope(&mut self, name: Span) -> Option<SymbolId> {
        self.find(name).filter(|&symbol| symbol >= self.names.first_symbol as usize)
    }

    #[cold]
    fn look_up_inexact(&mut self, name: Span) -> SymbolId {
        let text = self.context.text(name);
        match self.names.in_other_case(text)[..] {
            _ if name.is_empty() => {}
            [only] => return self.names.visible[&Key(only)],
            [first, second] => self.report_ambiguous(name, first, second),
            _ => self.report_undeclared(name),
        }
        // From here to the end of the scope the name is known, so it is reported only once.
        self.bind(text, Span::MISSING, Kind::Unknown).0
    }
}
