//! Headings, results and `return`.
//!
//! A call may come before anything has shown whether its procedure sets a result. So every procedure gives one, and a
//! call that is a statement drops it. The result gets a cell only once something assigns to it:
//!
//! ```text
//! function f(n);            INT 0 4
//! begin
//!   f := n;                 LOD 0 -1;  STO 0 3
//!   return                  JMP to the end
//! end;                      LOD 0 3;  RET 0 1
//! ```

use std::sync::Arc;

use pcode_vm::Op;
use rustc_hash::FxHashMap;

use super::Translator;
use crate::diagnostics::Code;
use crate::message;
use crate::parsing::Purpose;
use crate::source::Span;
use crate::translate::{
    Assignment, Body, Chain, Form, Kind, Level, MAIN, Operand, Parameter, Passing, Place, ProcedureId, Symbol,
};

/// What the translator keeps about procedures, beside the symbol table.
#[derive(Default)]
pub(super) struct Procedures {
    results: FxHashMap<ProcedureId, Place>,
    /// The jumps of each `return` with no value in the current body.
    returns: Chain,
    /// The forward declarations of the open blocks.
    forward: Vec<ProcedureId>,
}

pub(crate) struct Heading {
    is_function: bool,
    name: Span,
    /// `None` if there are no parentheses.
    parameters: Option<Arc<[Parameter]>>,
    span: Span,
}

#[derive(Default)]
pub(crate) struct ParameterList {
    parameters: Vec<Parameter>,
    /// How the last name is passed, unless its group has ended.
    mode: Option<Passing>,
}

impl ParameterList {
    pub fn add(mut self, mode: Option<Passing>, name: Span) -> ParameterList {
        let passing = mode.or(self.mode).unwrap_or(Passing::Value);
        self.parameters.push(Parameter { name, passing: passing.clone() });
        ParameterList { mode: Some(passing), ..self }
    }

    pub fn end_group(self) -> ParameterList {
        ParameterList { mode: None, ..self }
    }
}

impl Translator<'_> {
    pub fn heading(&self, is_function: bool, name: Span, list: Option<ParameterList>) -> Heading {
        Heading { is_function, name, parameters: list.map(|list| list.parameters.into()), span: self.rule() }
    }

    pub fn forward(&mut self, Heading { is_function, name, parameters, span }: Heading) {
        let id = self.declare_forward(name, parameters.unwrap_or_default(), span);
        self.table.procedures[id].is_function = is_function;
        self.procedures.forward.push(id);
    }

    pub fn forward_name(&mut self, name: Span) {
        self.forward(self.heading(false, name, None));
    }

    pub fn define_procedure(&mut self, Heading { is_function, name, parameters, span }: Heading) -> Level {
        let level = self.open_definition(name);
        // As in Pascal, the definition of a forward procedure need not repeat its parameters.
        let parameters = parameters.or(self.procedure().parameters.clone()).unwrap_or_default();
        self.check_same_parameters(self.current(), &parameters, span);
        let heading = self.rule();
        self.declare_parameters(parameters, heading);
        self.procedure().is_function |= is_function;
        level
    }

    /// The declarations are over, so every forward procedure of this block should have had its body.
    pub fn begin_statement(&mut self, entry_jump: Chain) -> Body {
        let (block, table) = (self.current(), &self.shared.table);
        while let Some(id) = self.procedures.forward.pop_if(|id| table.procedures[*id].parent == Some(block)) {
            if table.procedures[id].awaits_body {
                self.shared.report_never_defined(id);
            }
        }
        self.begin_procedure(entry_jump)
    }

    pub fn end_block(&mut self, body: Body) {
        self.at_end();
        let returns = std::mem::take(&mut self.procedures.returns);
        self.patch(returns);
        let result = self.procedures.results.get(&self.current()).map(|&cell| self.operand(Form::Place(cell)));
        self.leave_with(result.unwrap_or(Operand::ZERO));
        self.end_body(body);
    }

    pub fn leave(&mut self) {
        let (earlier, jump) = (std::mem::take(&mut self.procedures.returns), self.jump_for(Purpose::Return));
        self.procedures.returns = self.join(earlier, jump);
    }

    /// The left side of an assignment. Inside a procedure, its name stands there for its result.
    pub fn variable_or_result(&mut self, mut operand: Operand, op: Option<Op>) -> Assignment {
        if let Form::Function(symbol) = operand.form {
            operand.form = match self.table.symbols[symbol].kind {
                Kind::Procedure(id) if self.encloses(id, self.current()) => Form::Place(self.result_of(id)),
                _ => {
                    self.misuse(Code::NotAssignable, operand.span, symbol, |name, kind| {
                        message!("{name} is {kind}, so its result can be set only inside it", name, kind)
                    });
                    Form::Unknown
                }
            };
        }
        self.target(operand, op)
    }

    /// `return :=`
    pub fn own_result(&mut self) -> Assignment {
        let form = if self.current() == MAIN {
            self.out_of_place(message!("the main block has no result"));
            Form::Unknown
        } else {
            Form::Place(self.result_of(self.current()))
        };
        let result = self.operand(form);
        self.target(result, None)
    }

    /// The result is a variable with no name.
    fn result_of(&mut self, procedure: ProcedureId) -> Place {
        let table = &mut self.shared.table;
        *self.procedures.results.entry(procedure).or_insert_with(|| {
            let offset = table.procedures[procedure].frame_cells;
            table.procedures[procedure].frame_cells += 1;
            table.symbols.push(Symbol::new(Span::MISSING, Kind::Variable { offset }, procedure));
            Place::Variable { symbol: table.symbols.len() - 1, offset }
        })
    }
}
