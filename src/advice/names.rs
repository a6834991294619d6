//! What the symbol table shows about how names are used.

use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS, quoted};
use crate::message;
use crate::options::Language;
use crate::source::Source;
use crate::translate::{Kind, MAIN, Symbol, SymbolTable};

pub(crate) fn never_assigned(source: &Source, language: Language, table: &SymbolTable) -> Vec<Diagnostic> {
    let is_only_read = |symbol: &&Symbol| {
        // A local of C-Minus gets closer advice than this.
        let is_watched = language != Language::Cminus || symbol.owner == MAIN;
        let is_variable = matches!(symbol.kind, Kind::Variable { offset: 0.. });
        is_watched && is_variable && !symbol.first_use.is_empty() && !symbol.is_assigned
    };
    let advice_on = |symbol: &Symbol| {
        let name = quoted(source.slice(symbol.name));
        let message = message!("{name} is never given a value, so it is always 0", name);
        Diagnostic::warning(Code::NeverAssigned, symbol.first_use, message).see(symbol.name, message!("declared here"))
    };
    table.symbols.iter().filter(is_only_read).take(MAX_ERRORS).map(advice_on).collect()
}

/// A parameter is left out, because the heading may have to be so.
pub(crate) fn never_used(source: &Source, language: Language, table: &SymbolTable) -> Vec<Diagnostic> {
    let is_unused = |symbol: &&Symbol| {
        let is_parameter = symbol.kind.cells().is_some_and(|(offset, _)| offset < 0);
        let is_start = language == Language::Cminus && source.slice(symbol.name) == "main";
        symbol.first_use.is_empty() && !symbol.name.is_empty() && !is_parameter && !is_start
    };
    let advice_on = |symbol: &Symbol| {
        let message = message!("{name} is never used", name = quoted(source.slice(symbol.name)));
        Diagnostic::warning(Code::NeverUsed, symbol.name, message)
    };
    table.symbols.iter().filter(is_unused).take(MAX_ERRORS).map(advice_on).collect()
}
