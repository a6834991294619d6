//! The errors of a call whose arguments do not suit its parameters.

use super::{Parameter, Passing, SymbolId, Translation};
use crate::diagnostics::{Code, Diagnostic, counted, quoted};
use crate::source::Span;

impl Translation<'_> {
    /// Says whether the current rule, a call, has the right number of arguments, and reports it if not.
    pub fn check_argument_count(&self, name: Span, callee: SymbolId, wanted: usize, given: usize) -> bool {
        if given != wanted {
            let message = format!(
                "{} takes {}, but is given {given}",
                quoted(self.context.text(name)),
                counted(wanted, "argument")
            );
            let error = Diagnostic::error(Code::ArgumentCount, self.rule(), message);
            self.context.report(error.see(self.table.symbols[callee].name, "declared here"));
        }
        given == wanted && !self.context.damage.touches(self.rule())
    }

    pub fn argument_mismatch(&self, argument: Span, parameter: &Parameter) -> Diagnostic {
        let wanted = match &parameter.passing {
            Passing::Value => "a number".to_owned(),
            Passing::Reference => "a variable or an element, to be passed by reference".to_owned(),
            Passing::Array(dimensions) if dimensions[..] == [0] => "an array of one dimension".to_owned(),
            Passing::Array(dimensions) => format!("an array with the dimensions {}", super::bracketed(dimensions)),
            Passing::Function(_) => "a declared function with the same list of parameters".to_owned(),
        };
        let message = format!("this argument must be {wanted}, and {} is not", quoted(self.context.text(argument)));
        Diagnostic::error(Code::ArgumentKind, argument, message).see(parameter.name, "the parameter")
    }
}
