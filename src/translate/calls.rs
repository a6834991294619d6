//! Calls, and how each kind of argument is checked and passed.

use std::sync::Arc;

use pcode_vm::Op;

use super::{Form, Kind, Operand, Parameter, Passing, Place, SymbolId, Translation, argument_cells, bracketed};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::source::Span;

/// A call whose arguments are being translated.
pub(crate) struct Call {
    pub name: Span,
    pub symbol: SymbolId,
    pub arguments: usize,
    /// Wrong arguments. They are reported only if their number is right, since one too few would shift the rest.
    mismatches: Vec<Diagnostic>,
}

impl Translation<'_> {
    pub fn begin_call(&mut self, name: Span) -> Call {
        let (symbol, kind) = self.look_up_callee(name);
        if !matches!(kind, Kind::Procedure(_) | Kind::FunctionParameter { .. } | Kind::Builtin(_)) {
            self.report_not_callable(name, symbol);
        }
        Call { name, symbol, arguments: 0, mismatches: Vec::new() }
    }

    pub fn pass_argument(&mut self, mut call: Call, argument: Operand) -> Call {
        if let Some(parameter) = self.parameters_of(call.symbol).as_ref().and_then(|list| list.get(call.arguments)) {
            let span = argument.span;
            if !self.pass(argument, &parameter.passing) {
                call.mismatches.push(self.argument_mismatch(span, parameter));
            }
        }
        Call { arguments: call.arguments + 1, ..call }
    }

    pub fn end_call(&mut self, call: Call) -> Operand {
        let parameters = self.parameters_of(call.symbol);
        if let Some(list) = &parameters
            && self.check_argument_count(call.name, call.symbol, list.len(), call.arguments)
        {
            for mismatch in call.mismatches {
                self.context.report(mismatch);
            }
        }
        match self.table.symbols[call.symbol].kind {
            Kind::Procedure(callee) => self.emit_entry(Op::Call, call.symbol, callee),
            Kind::FunctionParameter { .. } => {
                self.push_function(call.symbol);
                self.emit_with(Op::CallIndirect, 0, parameters.as_deref().map_or(0, argument_cells));
            }
            _ => return self.operand(Form::Unknown),
        }
        self.operand(Form::Value)
    }

    fn parameters_of(&self, function: SymbolId) -> Option<Arc<[Parameter]>> {
        match &self.table.symbols[function].kind {
            Kind::Procedure(id) => self.table.procedures[*id].parameters.clone(),
            Kind::FunctionParameter { parameters, .. } => Some(parameters.clone()),
            _ => None,
        }
    }

    /// Pushes an argument, or says that it does not suit the parameter.
    fn pass(&mut self, argument: Operand, passing: &Passing) -> bool {
        match (passing, &argument.form) {
            (_, Form::Unknown) | (Passing::Reference, Form::Place(Place::Indirect)) => {}
            (Passing::Value, Form::Array { .. } | Form::Function(_)) => return false,
            (Passing::Value, _) => self.push(argument),
            (Passing::Reference, &Form::Place(Place::Variable { symbol, offset })) => {
                self.note_assigned(symbol);
                self.emit_on(Op::LoadAddress, symbol, offset);
            }
            (Passing::Array(wanted), &Form::Array { symbol, subscripts }) => {
                self.push_array(symbol, subscripts, argument.span);
                let given = &self.dimensions(symbol)[subscripts..];
                return given[1..] == wanted[1..] && (wanted[0] == 0 || given[0] == wanted[0]);
            }
            (Passing::Function(wanted), &Form::Function(symbol)) => {
                self.push_function(symbol);
                let is_builtin = matches!(self.table.symbols[symbol].kind, Kind::Builtin(_));
                return match self.parameters_of(symbol) {
                    Some(given) => are_alike(&given, wanted),
                    // A declared function has lost its list to a syntax error, and so suits any.
                    None => !is_builtin,
                };
            }
            _ => return false,
        }
        true
    }

    fn push_function(&mut self, function: SymbolId) {
        match self.table.symbols[function].kind {
            Kind::Procedure(id) => self.emit_entry(Op::LoadFunction, function, id),
            Kind::FunctionParameter { offset, .. } => {
                self.emit_on(Op::Load, function, offset);
                self.emit_on(Op::Load, function, offset + 1);
            }
            _ => {}
        }
    }

    /// Says whether the current rule, a call, has the right number of arguments, and reports it if not.
    pub fn check_argument_count(&self, name: Span, callee: SymbolId, wanted: usize, given: usize) -> bool {
        if given != wanted {
            let name = quoted(self.context.text(name));
            let message = match wanted {
                1 => message!("{name} takes 1 argument, but is given {given}", name, given),
                _ => message!("{name} takes {wanted} arguments, but is given {given}", name, wanted, given),
            };
            let error = Diagnostic::error(Code::ArgumentCount, self.rule(), message);
            self.context.report(error.see(self.table.symbols[callee].name, message!("declared here")));
        }
        given == wanted && !self.context.damage.touches(self.rule())
    }

    pub fn argument_mismatch(&self, argument: Span, parameter: &Parameter) -> Diagnostic {
        let wanted = match &parameter.passing {
            Passing::Value => message!("a number"),
            Passing::Reference => message!("a variable or an element, to be passed by reference"),
            Passing::Array(dimensions) if dimensions[..] == [0] => message!("an array of one dimension"),
            Passing::Array(dimensions) => {
                message!("an array with the dimensions {dimensions}", dimensions = bracketed(dimensions))
            }
            Passing::Function(_) => message!("a declared function with the same list of parameters"),
        };
        let text = quoted(self.context.text(argument));
        let message = message!("this argument must be {wanted}, and {text} is not", wanted, text);
        Diagnostic::error(Code::ArgumentKind, argument, message).see(parameter.name, message!("the parameter"))
    }
}

/// Whether two lists of parameters differ in nothing but names.
pub(super) fn are_alike(left: &[Parameter], right: &[Parameter]) -> bool {
    let is_alike = |(left, right): (&Parameter, &Parameter)| match (&left.passing, &right.passing) {
        (Passing::Value, Passing::Value) | (Passing::Reference, Passing::Reference) => true,
        (Passing::Array(left), Passing::Array(right)) => left == right,
        (Passing::Function(left), Passing::Function(right)) => are_alike(left, right),
        _ => false,
    };
    left.len() == right.len() && left.iter().zip(right).all(is_alike)
}
