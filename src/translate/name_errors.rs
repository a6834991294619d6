//! The errors of a name that is declared or used wrongly.

use super::{Kind, SymbolId, SymbolKind, Translation};
use crate::diagnostics::{Code, Diagnostic, misspelling, quoted};
use crate::message;
use crate::source::Span;

/// Of a huge number of names, only the nearest are compared with a misspelt one.
const MAX_SUGGESTIONS_TRIED: usize = 5000;

impl<'s> Translation<'s> {
    #[cold]
    pub(super) fn report_declared_twice(&self, name: Span, earlier: SymbolId) {
        let message = format!("{} is already declared in this scope", quoted(self.context.text(name)));
        let error = Diagnostic::error(Code::DeclaredTwice, name, message);
        let earlier = self.table.symbols[earlier].name;
        if earlier.is_empty() {
            self.context.report(error.note("the language predeclares it"));
        } else {
            self.context.report(error.see(earlier, "the earlier declaration"));
        }
    }

    pub(super) fn report_ambiguous(&self, name: Span, first: &str, second: &str) {
        let message = format!("{} could mean {} or {}", quoted(self.context.text(name)), quoted(first), quoted(second));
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

    /// Reports a use that does not suit the kind of a symbol. `problem` follows "`x` is a constant, so".
    #[cold]
    pub fn misuse(&self, code: Code, name: Span, symbol: SymbolId, problem: &str) {
        let symbol = &self.table.symbols[symbol];
        if !matches!(symbol.kind, Kind::Unknown) {
            let kind = self.table.kind_of(symbol);
            let article = if kind == SymbolKind::Array { "an" } else { "a" };
            let message = format!("{} is {article} {kind}, so {problem}", quoted(self.context.text(name)));
            self.context.report(Diagnostic::error(code, name, message).see(symbol.name, "declared here"));
        }
    }
}
