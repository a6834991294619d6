//! The errors of a name that is declared or used wrongly.

use super::{Kind, SymbolId, SymbolKind, Translation};
use crate::diagnostics::{Code, Diagnostic, misspelling, quoted};
use crate::source::Span;
use crate::{Message, message};

/// Of a huge number of names, only the nearest are compared with a misspelt one.
const MAX_SUGGESTIONS_TRIED: usize = 5000;

impl<'s> Translation<'s> {
    #[cold]
    pub(super) fn report_declared_twice(&self, name: Span, earlier: SymbolId) {
        let message = message!("{name} is already declared in this scope", name = quoted(self.context.text(name)));
        let error = Diagnostic::error(Code::DeclaredTwice, name, message);
        let earlier = self.table.symbols[earlier].name;
        if earlier.is_empty() {
            self.context.report(error.note(message!("the language predeclares it")));
        } else {
            self.context.report(error.see(earlier, message!("the earlier declaration")));
        }
    }

    pub(super) fn report_ambiguous(&self, name: Span, first: &str, second: &str) {
        let [text, first, second] = [self.context.text(name), first, second].map(quoted);
        let message = message!("{text} could mean {first} or {second}", text, first, second);
        self.context.error(Code::AmbiguousName, name, message);
    }

    pub(super) fn report_undeclared(&mut self, name: Span) {
        let text = self.context.text(name);
        if self.context.is_halted.get() || self.excuse(text) {
            return;
        }
        let undeclared = |message| Diagnostic::error(Code::Undeclared, name, message);
        let error = match self.name_most_like(text) {
            Some(known) => undeclared(message!(
                "{name} is not declared; did you mean {known}?",
                name = quoted(text),
                known = quoted(known)
            ))
            .replace(name, known),
            None => undeclared(message!("{name} is not declared", name = quoted(text))),
        };
        // A name is undeclared whatever else is wrong with its statement.
        self.context.report_despite_damage(error);
    }

    fn name_most_like(&self, misspelt: &str) -> Option<&'s str> {
        let nearest = self.names.nearest_first().take(MAX_SUGGESTIONS_TRIED);
        let declared = nearest.filter(|&(_, symbol)| !matches!(self.table.symbols[symbol].kind, Kind::Unknown));
        let with_edits = declared.filter_map(|(name, _)| Some((misspelling(misspelt, name)?, name)));
        with_edits.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
    }

    /// Reports a use that does not suit the kind of a symbol. `words` is given the name, and a kind such as "an array".
    #[cold]
    pub fn misuse(&self, code: Code, name: Span, symbol: SymbolId, words: impl FnOnce(String, Message) -> Message) {
        let symbol = &self.table.symbols[symbol];
        if !matches!(symbol.kind, Kind::Unknown) {
            let message = words(quoted(self.context.text(name)), in_words(self.table.kind_of(symbol)));
            self.context.report(Diagnostic::error(code, name, message).see(symbol.name, message!("declared here")));
        }
    }

    pub fn report_not_assignable(&self, name: Span, symbol: SymbolId) {
        self.misuse(Code::NotAssignable, name, symbol, |name, kind| {
            message!("{name} is {kind}, so it cannot be given a value", name, kind)
        });
    }

    pub fn report_not_callable(&self, name: Span, symbol: SymbolId) {
        self.misuse(Code::NotCallable, name, symbol, |name, kind| {
            message!("{name} is {kind}, so it cannot be called", name, kind)
        });
    }
}

fn in_words(kind: SymbolKind) -> Message {
    match kind {
        SymbolKind::Constant => message!("a constant"),
        SymbolKind::Variable => message!("a variable"),
        SymbolKind::Parameter => message!("a parameter"),
        SymbolKind::Reference => message!("a reference"),
        SymbolKind::Array => message!("an array"),
        SymbolKind::Procedure => message!("a procedure"),
        SymbolKind::Function => message!("a function"),
        SymbolKind::Label => message!("a label"),
    }
}
