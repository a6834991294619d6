//! The errors of a name that is declared or used wrongly.

use super::{Kind, Symbol, SymbolId, SymbolKind, Translation};
use crate::diagnostics::{Code, Diagnostic, misspelling, quoted};
use crate::hints::ForeignWord;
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
        let error = match ((self.dialect.foreign_word)(&text.to_lowercase()), self.name_most_like(text)) {
            (Some(ForeignWord { message, replacement: Some(word) }), _) => undeclared(message).replace(name, word),
            (Some(ForeignWord { message, .. }), _) => undeclared(message),
            (None, Some(like)) => {
                let message = message!(
                    "{name} is not declared; did you mean {known}?",
                    name = quoted(text),
                    known = quoted(like)
                );
                undeclared(message).replace(name, like)
            }
            (None, None) => undeclared(message!("{name} is not declared", name = quoted(text))),
        };
        // A name is undeclared whatever else is wrong with its statement.
        self.context.report_despite_damage(error);
        self.undeclared.push((name, self.procedure));
    }

    /// Once all the declarations are known, an undeclared name may turn out to be declared too late or out of sight.
    pub(super) fn explain_undeclared(&self) {
        for &(name, user) in &self.undeclared {
            let text = self.context.text(name);
            let namesakes = || self.table.symbols.iter().filter(|symbol| self.context.text(symbol.name) == text);
            let is_later = |symbol: &&Symbol| symbol.name.start() > name.start() && self.encloses(symbol.owner, user);
            let mut diagnostics = self.context.diagnostics.borrow_mut();
            let Some(error) = diagnostics.iter_mut().find(|it| it.code == Code::Undeclared && it.span == name) else {
                continue;
            };
            if let Some(later) = namesakes().find(is_later) {
                let message =
                    message!("{name} is declared further down, but must come before its use", name = quoted(text));
                *error = Diagnostic::error(Code::Undeclared, name, message).see(later.name, message!("declared here"));
            } else if let Some(hidden) = namesakes().next() {
                *error = error.clone().see(hidden.name, message!("this one can be used only in its own block"));
            }
        }
    }

    fn name_most_like(&self, misspelt: &str) -> Option<&'s str> {
        let nearest = self.names.nearest_first().take(MAX_SUGGESTIONS_TRIED);
        let declared = nearest.filter(|&(_, symbol)| !matches!(self.table.symbols[symbol].kind, Kind::Unknown));
        let names = declared.map(|(name, _)| name).chain(self.dialect.words_like_names.iter().copied());
        let with_edits = names.filter_map(|name| Some((misspelling(misspelt, name)?, name)));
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
