//! The checker's part for the headings of functions: definitions, prototypes and `main`.

use std::sync::Arc;

use super::check::Checker;
use super::tree::{Declaration, Function, Type};
use crate::diagnostics::Code;
use crate::source::Span;
use crate::translate::{Kind, Parameter, Passing, ProcedureId, SymbolId};
use crate::{Message, message};

fn parameters_of(function: &Function) -> Arc<[Parameter]> {
    let passing = |is_array| if is_array { Passing::Array([0].into()) } else { Passing::Value };
    function
        .parameters
        .iter()
        .map(|written| Parameter { name: written.name.span, passing: passing(written.is_array) })
        .collect()
}

impl Checker<'_, '_> {
    pub fn function(&mut self, function: &Function) {
        let Function { result, name, heading, body, .. } = function;
        self.advise_if_predeclared(name.span);
        let prototype = self.t.procedure_in_scope(name.span).filter(|&(_, id)| self.t.table.procedures[id].awaits_body);
        if let Some((_, id)) = prototype {
            self.check_same_heading(id, function);
        }
        // With no prototype, the function's own symbol is the next to be declared.
        name.symbol.set(prototype.map_or(self.t.table.symbols.len(), |(symbol, _)| symbol));
        let level = self.t.open_definition(name.span);
        for (parameter, symbol) in function.parameters.iter().zip(self.t.table.symbols.len()..) {
            parameter.name.symbol.set(symbol);
        }
        self.t.declare_parameters(parameters_of(function), *heading);
        self.set_result(self.t.current(), function);
        self.result = if self.t.context.damage.touches(*heading) { None } else { Some(*result) };
        // The parameters share the scope of the body.
        self.contents(body);
        self.t.close_procedure(level);
        let is_suspect = *result == Type::Int && self.t.context.text(name.span) != "main" && body.can_finish();
        if is_suspect && !self.t.context.damage.touches(heading.to(body.span)) {
            let message =
                message!("{name} can reach its end without a `return`, and then gives 0", name = self.quote(name.span));
            self.t.context.warning(Code::MissingReturn, name.span, message);
        }
    }

    pub fn prototype(&mut self, prototype: &Function, program: &[Declaration]) {
        let name = prototype.name.span;
        if let Some((symbol, id)) = self.t.procedure_in_scope(name) {
            self.t.note_mention(symbol, name);
            return self.check_same_heading(id, prototype);
        }
        // A program that is also given to a C compiler declares `input` and `output`, and means the usual ones.
        let known = self.t.find(name).map(|symbol| &self.t.table.symbols[symbol].kind);
        if matches!(known, Some(Kind::Builtin(_))) && self.definition(program, self.t.context.text(name)).is_none() {
            return;
        }
        let id = self.t.declare_forward(name, parameters_of(prototype), prototype.heading);
        self.set_result(id, prototype);
    }

    fn set_result(&mut self, id: ProcedureId, function: &Function) {
        let is_in_doubt = self.t.context.damage.touches(function.heading);
        let procedure = &mut self.t.table.procedures[id];
        procedure.is_function = true;
        procedure.gives_value = is_in_doubt || function.result == Type::Int;
    }

    fn check_same_heading(&self, id: ProcedureId, function: &Function) {
        let earlier = &self.t.table.procedures[id];
        if earlier.parameters.is_some() && earlier.gives_value != (function.result == Type::Int) {
            self.t.report_other_heading(id, function.heading);
        } else {
            self.t.check_same_parameters(id, &parameters_of(function), function.heading);
        }
    }

    pub fn refuse_calls_without_body(&self) {
        for symbol in self.t.table.symbols.iter().filter(|symbol| !symbol.first_use.is_empty()) {
            if let Kind::Procedure(id) = symbol.kind
                && self.t.table.procedures[id].awaits_body
            {
                self.t.report_never_defined(id);
            }
        }
    }

    fn definition<'p>(&self, program: &'p [Declaration], name: &str) -> Option<&'p Function> {
        program.iter().find_map(|declaration| match declaration {
            Declaration::Function(function) if self.t.context.text(function.name.span) == name => Some(&**function),
            _ => None,
        })
    }

    pub fn main(&self, program: &[Declaration]) -> Option<SymbolId> {
        let context = self.t.context;
        let Some(main) = self.definition(program, "main") else {
            let end = Span::at(context.source.text().trim_end().len() as u32);
            if !context.damage.touches(Span::at(0).to(end)) {
                self.error(Code::Main, end, message!("the program has no function `main`, so there is nothing to run"));
            }
            return None;
        };
        if context.pass.strict && !main.parameters.is_empty() {
            self.error(Code::Main, main.heading, message!("`main` cannot have parameters under --strict"));
        } else if main.result == Type::Int {
            context.refuse_if_strict(main.heading, Message::verbatim("`int main`"));
        }
        if self.definition(&program[program.len() - 1..], "main").is_none() {
            context.refuse_if_strict(main.heading, message!("a `main` that is not the last declaration"));
        }
        Some(main.name.symbol.get())
    }
}
