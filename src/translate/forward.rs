//! Procedures that are declared before they are defined: Pascal's `forward`, and C's prototypes.
//!
//! Their calls need nothing new. Like a call of an enclosing procedure, each waits in a chain for the entry.

use std::sync::Arc;

use super::{Kind, Level, Parameter, ProcedureId, SymbolId, Translation, are_alike};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::source::Span;

impl Translation<'_> {
    /// Declares a procedure whose body comes later.
    pub fn declare_forward(&mut self, name: Span, parameters: Arc<[Parameter]>, heading: Span) -> ProcedureId {
        let id = self.add_procedure(name);
        let procedure = &mut self.table.procedures[id];
        procedure.awaits_body = true;
        if !self.context.damage.touches(heading) {
            procedure.parameters = Some(parameters);
        }
        id
    }

    /// The procedure of this name that the innermost scope has declared, if any.
    pub fn procedure_in_scope(&mut self, name: Span) -> Option<(SymbolId, ProcedureId)> {
        let symbol = self.find_in_scope(name)?;
        match self.table.symbols[symbol].kind {
            Kind::Procedure(id) => Some((symbol, id)),
            _ => None,
        }
    }

    /// As `open_procedure`, but for one that may have been declared forward.
    pub fn open_definition(&mut self, name: Span) -> Level {
        match self.procedure_in_scope(name) {
            Some((symbol, id)) if self.table.procedures[id].awaits_body => {
                self.table.procedures[id].awaits_body = false;
                self.table.procedures[id].later_name = Some(name);
                self.note_mention(symbol, name);
                self.enter_procedure(id)
            }
            _ => self.open_procedure(name),
        }
    }

    /// Holds a second heading to the parameters of the first.
    pub fn check_same_parameters(&self, id: ProcedureId, parameters: &[Parameter], heading: Span) {
        if self.table.procedures[id].parameters.as_ref().is_some_and(|first| !are_alike(first, parameters)) {
            self.report_other_heading(id, heading);
        }
    }

    pub fn report_other_heading(&self, id: ProcedureId, heading: Span) {
        let first = self.table.procedures[id].name;
        let name = quoted(self.context.text(first));
        let message = message!("this heading of {name} does not match the earlier one", name);
        let error = Diagnostic::error(Code::DeclaredTwice, heading, message);
        self.context.report(error.see(first, message!("the earlier declaration")));
    }

    pub fn report_never_defined(&self, id: ProcedureId) {
        let span = self.table.procedures[id].name;
        // The definition may be what a syntax error has hidden.
        if !self.context.damage.touches(span.to(Span::at(u32::MAX))) {
            let message =
                message!("{name} is declared, but never given a body", name = quoted(self.context.text(span)));
            self.context.error(Code::NeverDefined, span, message);
        }
    }
}
