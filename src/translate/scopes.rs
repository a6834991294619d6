//! The stack of scopes: declaring names, and finding them again.

use rustc_hash::FxHashMap;

use super::{Builtin, Kind, Symbol, SymbolId, Translation};
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS, misspelling, quoted};
use crate::parsing::Event;
use crate::source::Span;

/// Of a huge number of names, only the nearest are compared with a misspelt one.
const MAX_SUGGESTIONS_TRIED: usize = 5000;

/// Whether a name may be used in another letter case than it was declared in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LetterCase {
    Matters,
    Forgiven,
}

/// An open scope. Give it back to `close_scope`.
#[derive(Debug)]
#[must_use = "the scope stays open until it is closed"]
pub(crate) struct Scope {
    /// Error recovery can drop an inner scope's handle. Closing by position then closes that scope too.
    first: u32,
    first_of_outer: u32,
    first_symbol_of_outer: u32,
}

/// One map serves all the scopes, so a lookup takes the same time at any depth.
pub(super) struct Names<'s> {
    letter_case: LetterCase,
    visible: FxHashMap<&'s str, SymbolId>,
    /// The declarations of the open scopes, in order.
    live: Vec<Binding<'s>>,
    /// Where the innermost scope starts, in `live` and in the symbol table.
    first: u32,
    first_symbol: u32,
    /// The spellings of each name in lower case. Few programs need this, so it is made at the first miss.
    spellings: Option<FxHashMap<String, Vec<&'s str>>>,
    /// How many declarations have lost their name to a syntax error. That many undeclared names are excused.
    nameless: usize,
    nameless_procedures: usize,
    excused: Vec<&'s str>,
}

struct Binding<'s> {
    name: &'s str,
    symbol: SymbolId,
    hides: Option<SymbolId>,
}

impl<'s> Names<'s> {
    pub fn new(letter_case: LetterCase) -> Self {
        let (visible, live, first, first_symbol, spellings, nameless, nameless_procedures, excused) =
            Default::default();
        Names { letter_case, visible, live, first, first_symbol, spellings, nameless, nameless_procedures, excused }
    }

    /// Up to two visible names that differ from `name` only in letter case.
    fn in_other_case(&mut self, name: &str) -> Vec<&'s str> {
        let spellings = self.spellings.get_or_insert_with(|| {
            let mut spellings = FxHashMap::default();
            self.live.iter().for_each(|binding| add_spelling(&mut spellings, binding.name));
            spellings
        });
        let known = spellings.get(&name.to_lowercase()).into_iter().flatten().copied();
        known.filter(|spelling| self.visible.contains_key(spelling)).take(2).collect()
    }
}

fn add_spelling<'s>(spellings: &mut FxHashMap<String, Vec<&'s str>>, name: &'s str) {
    // A long name has millions of spellings, and a search among them all would be slow.
    const MAX_SPELLINGS: usize = 64;
    let known = spellings.entry(name.to_lowercase()).or_default();
    if known.len() < MAX_SPELLINGS && !known.contains(&name) {
        known.push(name);
    }
}

impl<'s> Translation<'s> {
    pub fn open_scope(&mut self) -> Scope {
        let names = &mut self.names;
        let first_of_outer = std::mem::replace(&mut names.first, names.live.len() as u32);
        let first_symbol_of_outer = std::mem::replace(&mut names.first_symbol, self.table.symbols.len() as u32);
        Scope { first: names.first, first_of_outer, first_symbol_of_outer }
    }

    pub fn close_scope(&mut self, scope: Scope) {
        let (end, names) = (self.rule().end(), &mut self.names);
        for Binding { name, symbol, hides } in names.live.drain(names.live.len().min(scope.first as usize)..).rev() {
            self.context.record(|| Event::Forget(symbol));
            self.table.symbols[symbol].scope_end = end;
            match hides {
                Some(hidden) => names.visible.insert(name, hidden),
                None => names.visible.remove(name),
            };
        }
        (names.first, names.first_symbol) = (scope.first_of_outer, scope.first_symbol_of_outer);
    }

    pub fn predeclare(&mut self, name: &'static str, builtin: Builtin) {
        self.bind(name, Span::MISSING, Kind::Builtin(builtin));
    }

    /// Declares a name in the innermost scope.
    pub fn declare(&mut self, name: Span, kind: Kind) -> SymbolId {
        let text = self.context.text(name);
        let nameless =
            if let Kind::Procedure(_) = kind { &mut self.names.nameless_procedures } else { &mut self.names.nameless };
        *nameless += usize::from(name.is_empty());
        let (symbol, hidden) = self.bind(text, name, kind);
        self.context.record(|| Event::Declare(symbol));
        let earlier = hidden
            .filter(|&hidden| hidden >= self.names.first_symbol as usize)
            .map(|hidden| &self.table.symbols[hidden]);
        if let Some(earlier) = earlier.filter(|earlier| !matches!(earlier.kind, Kind::Unknown) && !name.is_empty()) {
            let error = Diagnostic::error(
                Code::DeclaredTwice,
                name,
                format!("{} is already declared in this scope", quoted(text)),
            );
            let error = if earlier.name.is_empty() { error.note("the language predeclares it") } else { error };
            self.context.report(error.see(earlier.name, "the earlier declaration"));
            // Nobody knows which of the two a use means, so neither is held against it.
            self.bind(text, Span::MISSING, Kind::Unknown);
        }
        symbol
    }

    /// Gives the new symbol, and the one that it hides.
    fn bind(&mut self, name: &'s str, span: Span, kind: Kind) -> (SymbolId, Option<SymbolId>) {
        let symbol = self.table.symbols.len();
        self.table.symbols.push(Symbol { name: span, kind, owner: self.procedure, scope_end: u32::MAX });
        let hides = self.names.visible.insert(name, symbol);
        self.names.live.push(Binding { name, symbol, hides });
        if let Some(spellings) = &mut self.names.spellings {
            add_spelling(spellings, name);
        }
        (symbol, hides)
    }

    /// The symbol that a name stands for. If there is none, that is reported, and the symbol is `Kind::Unknown`.
    #[inline]
    pub fn look_up(&mut self, name: Span) -> (SymbolId, &Kind) {
        let symbol = match self.names.visible.get(self.context.text(name)) {
            Some(&symbol) if !name.is_empty() => symbol,
            _ => self.look_up_inexact(name),
        };
        (symbol, &self.table.symbols[symbol].kind)
    }

    /// As `look_up`, for a name that is being called.
    pub fn look_up_callee(&mut self, name: Span) -> (SymbolId, &Kind) {
        let (names, text) = (&mut self.names, self.context.text(name));
        if names.nameless_procedures > 0 && !names.visible.contains_key(text) && !names.excused.contains(&text) {
            names.nameless_procedures -= 1;
            names.excused.push(text);
        }
        self.look_up(name)
    }

    #[cold]
    fn look_up_inexact(&mut self, name: Span) -> SymbolId {
        let text = self.context.text(name);
        let matches =
            if self.names.letter_case == LetterCase::Matters { Vec::new() } else { self.names.in_other_case(text) };
        match matches[..] {
            _ if name.is_empty() => {}
            [only] => return self.names.visible[only],
            [first, second] => {
                let message = format!("{} could mean {} or {}", quoted(text), quoted(first), quoted(second));
                self.context.error(Code::AmbiguousName, name, message);
            }
            _ => self.report_undeclared(name),
        }
        // From here to the end of the scope the name is known, so it is reported only once.
        self.bind(text, Span::MISSING, Kind::Unknown).0
    }

    fn report_undeclared(&mut self, name: Span) {
        let text = self.context.text(name);
        if self.context.is_halted.get() || self.is_excused(text) {
            return;
        }
        let declared = self
            .names
            .live
            .iter()
            .rev()
            .take(MAX_SUGGESTIONS_TRIED)
            .filter(|known| !matches!(self.table.symbols[known.symbol].kind, Kind::Unknown));
        let likely = declared
            .filter_map(|known| Some((misspelling(text, known.name)?, known.name)))
            .min_by_key(|(edits, _)| *edits);
        let suggestion = likely.map(|(_, known)| format!("; did you mean {}?", quoted(known))).unwrap_or_default();
        // A name is undeclared whatever else is wrong with its statement.
        self.context.report_always(Diagnostic::error(
            Code::Undeclared,
            name,
            format!("{} is not declared{suggestion}", quoted(text)),
        ));
    }

    /// Whether a syntax error may have hidden the declaration of a name.
    fn is_excused(&mut self, name: &'s str) -> bool {
        if self.names.excused.contains(&name) || self.context.was_dropped(name) {
            return true;
        }
        let is_its_declaration = |symbol: &Symbol| self.context.text(symbol.name) == name;
        let scope_ended_early =
            self.context.pass.has_surplus_closer && self.table.symbols.iter().any(is_its_declaration);
        let is_excused = scope_ended_early || self.names.nameless > 0;
        if is_excused && self.names.excused.len() < MAX_ERRORS {
            self.names.nameless -= usize::from(!scope_ended_early);
            self.names.excused.push(name);
            return true;
        }
        false
    }

    /// Reports a use that does not suit the kind of a symbol. `problem` follows "`x` is a constant, so".
    #[cold]
    pub fn misuse(&self, code: Code, name: Span, symbol: SymbolId, problem: &str) {
        let symbol = &self.table.symbols[symbol];
        if !matches!(symbol.kind, Kind::Unknown) {
            let noun = self.table.noun(symbol);
            let article = if noun == "array" { "an" } else { "a" };
            let message = format!("{} is {article} {noun}, so {problem}", quoted(self.context.text(name)));
            self.context.report(Diagnostic::error(code, name, message).see(symbol.name, "declared here"));
        }
    }
}
