//! Calls, and how each kind of argument is checked and passed.

use std::sync::Arc;

use pcode_vm::Op;

use super::Translator;
use super::expressions::{Form, Operand, Place};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::source::Span;
use crate::translate::{Builtin, Kind, Parameter, Passing, SymbolId, argument_cells};

/// A call whose arguments are being translated.
pub(crate) struct Call {
    name: Span,
    symbol: SymbolId,
    arguments: usize,
    /// Wrong arguments. They are reported only if their number is right, since one too few would shift the rest.
    mismatches: Vec<Diagnostic>,
}

impl Translator<'_> {
    pub fn begin_call(&mut self, name: Span) -> Call {
        let (symbol, kind) = self.look_up_callee(name);
        if !matches!(kind, Kind::Procedure(_) | Kind::FunctionParameter { .. } | Kind::Builtin(_)) {
            self.misuse(Code::NotCallable, name, symbol, "it cannot be called");
        }
        Call { name, symbol, arguments: 0, mismatches: Vec::new() }
    }

    pub fn argument(&mut self, mut call: Call, argument: Operand) -> Call {
        if let Kind::Builtin(builtin) = self.table.symbols[call.symbol].kind {
            self.builtin_argument(builtin, argument);
        } else if let Some(parameter) =
            self.parameters_of(call.symbol).as_ref().and_then(|list| list.get(call.arguments))
        {
            let span = argument.span;
            if !self.pass(argument, &parameter.passing) {
                call.mismatches.push(self.argument_mismatch(span, parameter));
            }
        }
        Call { arguments: call.arguments + 1, ..call }
    }

    pub fn call(&mut self, call: Call) -> Operand {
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
            Kind::Builtin(builtin) => return self.call_builtin(builtin, call.name, call.symbol, call.arguments),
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
                self.emit_on(Op::LoadAddress, symbol, offset)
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

    fn builtin_argument(&mut self, builtin: Builtin, argument: Operand) {
        if builtin == Builtin::Read {
            let target = self.target(argument, None);
            self.emit(Op::Read);
            let assigned = self.assign(target, self.operand(Form::Value));
            return self.discard(assigned);
        }
        self.push(argument);
        if builtin == Builtin::Print {
            self.write();
        }
    }

    fn call_builtin(&mut self, builtin: Builtin, name: Span, symbol: SymbolId, arguments: usize) -> Operand {
        match builtin {
            Builtin::Print if arguments == 0 => self.emit(Op::WriteLine),
            Builtin::Print => {}
            Builtin::Read if arguments == 0 => {
                self.error(Code::ArgumentCount, format!("{} needs a variable", quoted(self.context.text(name))))
            }
            Builtin::Read => {}
            Builtin::Random => {
                if arguments == 0 {
                    self.emit_number(0);
                } else {
                    self.check_argument_count(name, symbol, 1, arguments);
                }
                self.emit(Op::Random);
                return self.operand(Form::Value);
            }
            Builtin::CallStack | Builtin::Exit => {
                self.check_argument_count(name, symbol, 0, arguments);
                self.emit(if builtin == Builtin::Exit { Op::Halt } else { Op::CallStack });
            }
        }
        self.operand(Form::Constant(0))
    }
}

/// Whether two lists of parameters differ in nothing but names.
fn are_alike(left: &[Parameter], right: &[Parameter]) -> bool {
    let is_alike = |(left, right): (&Parameter, &Parameter)| match (&left.passing, &right.passing) {
        (Passing::Value, Passing::Value) | (Passing::Reference, Passing::Reference) => true,
        (Passing::Array(left), Passing::Array(right)) => left == right,
        (Passing::Function(left), Passing::Function(right)) => are_alike(left, right),
        _ => false,
    };
    left.len() == right.len() && left.iter().zip(right).all(is_alike)
}
