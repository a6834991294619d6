//! Operands, and the operators that compute with them.
//!
//! When `x` is reduced, nobody knows yet whether it will be read, assigned or passed by reference. So an expression's
//! rule emits as little as it can and describes what it has, and the rule that uses the operand emits the rest.

use pcode_vm::Op;

use super::{Chain, Kind, SymbolId, Translation};
use crate::diagnostics::Code;
use crate::message;
use crate::source::Span;

/// An expression whose code is not finished. Nothing else may be emitted until some verb has consumed it.
#[must_use = "the expression's code is not finished"]
pub(crate) struct Operand {
    pub form: Form,
    pub span: Span,
}

pub(crate) enum Form {
    /// Nothing has been emitted.
    Constant(i32),
    /// Digits, of which nothing has been emitted. Whether they are too large depends on a sign before them.
    Literal,
    /// Text in quotes, of which nothing has been emitted.
    Text,
    /// The result of this operator is on the stack.
    Computed(Op),
    /// A value is on the stack, and getting it may have had some effect, as a call does.
    Value,
    /// A built-in function has been called for its effect. It counts as 0.
    Void,
    Place(Place),
    /// A place that has just been assigned. If `undo` is given, the value is that of `place undo 1`.
    Assigned {
        place: Place,
        undo: Option<Op>,
        was_given_constant: bool,
    },
    /// Jumping code: see `conditions.rs`.
    Condition {
        when_true: Chain,
        when_false: Chain,
    },
    /// An array with some subscripts, but not all. If it has any, the address so far is on the stack.
    Array {
        symbol: SymbolId,
        subscripts: usize,
    },
    Function(SymbolId),
    /// It has had an error, and anything may be done with it.
    Unknown,
}

#[derive(Clone, Copy)]
pub(crate) enum Place {
    /// Nothing has been emitted.
    Variable { symbol: SymbolId, offset: i32 },
    /// Its address is on the stack. Once it has been assigned, its value is there instead.
    Indirect,
}

impl Operand {
    pub const ZERO: Operand = Operand { form: Form::Constant(0), span: Span::MISSING };
}

impl Translation<'_> {
    /// An operand whose text is the rule being reduced.
    pub fn operand(&self, form: Form) -> Operand {
        Operand { form, span: self.rule() }
    }

    pub fn literal(&self, span: Span) -> Operand {
        Operand { form: Form::Literal, span }
    }

    pub fn name(&mut self, name: Span) -> Operand {
        let form = match self.look_up(name) {
            (_, &Kind::Constant(value)) => Form::Constant(value),
            (symbol, &Kind::Variable { offset }) => Form::Place(Place::Variable { symbol, offset }),
            (symbol, &Kind::Reference { offset }) => {
                self.emit_on(Op::Load, symbol, offset);
                Form::Place(Place::Indirect)
            }
            (symbol, Kind::Array { .. }) => Form::Array { symbol, subscripts: 0 },
            (symbol, Kind::Procedure(_) | Kind::FunctionParameter { .. } | Kind::Builtin(_)) => Form::Function(symbol),
            (_, Kind::Unknown) => Form::Unknown,
        };
        Operand { form, span: name }
    }

    /// Leaves the operand's value on the stack.
    pub fn push(&mut self, Operand { form, span }: Operand) {
        match form {
            Form::Computed(_) | Form::Value | Form::Unknown => {}
            Form::Constant(value) => self.emit_number(value),
            Form::Void => self.emit_number(0),
            Form::Literal => self.emit_literal(span),
            Form::Text => self.emit_number(self.character_code(span).unwrap_or_default()),
            Form::Place(Place::Variable { symbol, offset }) => self.emit_on(Op::Load, symbol, offset),
            Form::Place(Place::Indirect) => self.emit(Op::LoadIndirect),
            Form::Assigned { place, undo, .. } => self.push_assigned(place, undo),
            Form::Condition { when_true, when_false } => self.push_truth(when_true, when_false),
            Form::Array { symbol, subscripts } => self.report_too_few_subscripts(span, symbol, subscripts),
            Form::Function(symbol) => self.misuse(Code::ProcedureAsValue, span, symbol, |name, kind| {
                message!("{name} is {kind}, so it has no value until it is called with `()`", name, kind)
            }),
        }
    }

    /// Finishes an operand whose value is not wanted.
    pub fn discard(&mut self, operand: Operand) {
        match operand.form {
            Form::Constant(_) | Form::Void | Form::Assigned { place: Place::Variable { .. }, .. } => {}
            Form::Assigned { place: Place::Indirect, .. } => self.emit_pop(),
            Form::Condition { when_true, when_false } => {
                let both = self.join(when_true, when_false);
                self.patch(both);
            }
            _ => {
                self.push(operand);
                self.emit_pop();
            }
        }
    }

    /// The left operand must be on the stack before the right one's code begins.
    pub fn left_operand(&mut self, left: Operand, op: Op) -> Op {
        self.push(left);
        op
    }

    /// Applies an operator to its last operand. If it has two, the left one is on the stack.
    pub fn apply(&mut self, op: Op, last: Operand) -> Operand {
        self.push(last);
        self.emit(op);
        self.operand(Form::Computed(op))
    }

    pub fn plus(&mut self, operand: Operand) -> Operand {
        self.push(operand);
        self.operand(Form::Computed(Op::Nothing))
    }

    pub fn negate(&mut self, operand: Operand) -> Operand {
        match operand.form {
            Form::Literal => self.operand(self.signed_number(-1, operand.span).map_or(Form::Unknown, Form::Constant)),
            _ => self.apply(Op::Negate, operand),
        }
    }
}
