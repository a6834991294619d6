//! Operands, and the operators that only read them.

use pcode_vm::Op;

use super::Translator;
use crate::diagnostics::{Code, counted, quoted};
use crate::source::Span;
use crate::translate::{Chain, Dimensions, Kind, SymbolId, cells_in};

/// An expression whose code is not finished. Nothing else may be emitted until some verb here has consumed it.
#[must_use = "the expression's code is not finished"]
pub(crate) struct Operand {
    pub(super) form: Form,
    pub(super) span: Span,
}

pub(super) enum Form {
    /// Nothing has been emitted.
    Constant(i32),
    /// Digits, of which nothing has been emitted. Whether they are too large depends on a sign before them.
    Literal,
    /// The value is on the stack.
    Value,
    Place(Place),
    /// A place that has just been assigned. If `undo` is given, the value is that of `place undo 1`.
    Assigned {
        place: Place,
        undo: Option<Op>,
    },
    /// Jumping code. Running off its end means true. `a && b` is `LOD a; JPC ?; LOD b; JPC ?`, with both jumps on
    /// the chain `when_false`.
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
pub(super) enum Place {
    /// Nothing has been emitted.
    Variable { symbol: SymbolId, offset: i32 },
    /// Its address is on the stack. Once it has been assigned, its value is there instead.
    Indirect,
}

impl Operand {
    pub const ZERO: Operand = Operand { form: Form::Constant(0), span: Span::MISSING };
}

/// An array that waits for its next subscript, or `None` after an error.
pub(crate) struct Subscript(Option<(SymbolId, usize)>);

impl Translator<'_> {
    pub(super) fn operand(&self, form: Form) -> Operand {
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
        self.operand(form)
    }

    // The three ways to consume an operand: for its value, for a branch, and for nothing.

    /// Leaves the operand's value on the stack.
    pub(super) fn push(&mut self, Operand { form, span }: Operand) {
        match form {
            Form::Value | Form::Unknown => {}
            Form::Constant(value) => self.emit_number(value),
            Form::Literal => self.emit_literal(span),
            Form::Place(Place::Variable { symbol, offset }) => self.emit_on(Op::Load, symbol, offset),
            Form::Place(Place::Indirect) => self.emit(Op::LoadIndirect),
            Form::Assigned { place, undo } => self.push_assigned(place, undo),
            Form::Condition { when_true, when_false } => {
                self.patch(when_true);
                self.emit_number(1);
                let done = self.jump();
                self.patch(when_false);
                self.emit_number(0);
                self.patch(done);
            }
            Form::Array { symbol, subscripts } => {
                let needed = counted(self.dimensions(symbol).len(), "subscript");
                let message =
                    format!("{} needs {needed} to give a value, but has {subscripts}", self.quoted_name(symbol));
                self.context.error(Code::Subscripts, span, message);
            }
            Form::Function(symbol) => {
                self.misuse(Code::ProcedureAsValue, span, symbol, "it has no value until it is called with `()`")
            }
        }
    }

    /// Goes on if the operand is true, and gives the jumps taken if it is false.
    pub fn test(&mut self, operand: Operand) -> Chain {
        let (when_true, when_false) = self.branch_on(operand);
        self.patch(when_true);
        when_false
    }

    /// Goes on if the operand is false, and gives the jumps taken if it is true.
    pub fn test_inverted(&mut self, operand: Operand) -> Chain {
        let (when_true, when_false) = self.branch_on(operand);
        let jump = self.jump();
        self.patch(when_false);
        self.join(when_true, jump)
    }

    fn branch_on(&mut self, operand: Operand) -> (Chain, Chain) {
        if let Form::Condition { when_true, when_false } = operand.form {
            return (when_true, when_false);
        }
        self.push(operand);
        (Chain::EMPTY, self.jump_if_false())
    }

    pub fn discard(&mut self, operand: Operand) {
        match operand.form {
            Form::Constant(_) | Form::Assigned { place: Place::Variable { .. }, .. } => {}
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

    // Operators

    pub fn left_operand(&mut self, left: Operand, op: Op) -> Op {
        self.push(left);
        op
    }

    pub fn binary(&mut self, op: Op, right: Operand) -> Operand {
        self.push(right);
        self.emit(op);
        self.operand(Form::Value)
    }

    pub fn plus(&mut self, operand: Operand) -> Operand {
        self.push(operand);
        self.operand(Form::Value)
    }

    pub fn negate(&mut self, operand: Operand) -> Operand {
        match operand.form {
            Form::Literal => self.operand(self.signed_number(-1, operand.span).map_or(Form::Unknown, Form::Constant)),
            _ => self.binary(Op::Negate, operand),
        }
    }

    pub fn complement(&mut self, operand: Operand) -> Operand {
        self.push(operand);
        self.binary(Op::BitXor, self.operand(Form::Constant(-1)))
    }

    pub fn not(&mut self, operand: Operand) -> Operand {
        let Form::Condition { when_true, when_false } = operand.form else {
            self.push(operand);
            return self.binary(Op::Equal, Operand::ZERO);
        };
        // The chains change places. Running off the end meant true, so that needs a jump of its own now.
        let jump = self.jump();
        let now_false = self.join(when_true, jump);
        self.operand(Form::Condition { when_true: when_false, when_false: now_false })
    }

    pub fn and(&mut self, left_is_false: Chain, right: Operand) -> Operand {
        let (when_true, right_is_false) = self.branch_on(right);
        let when_false = self.join(left_is_false, right_is_false);
        self.operand(Form::Condition { when_true, when_false })
    }

    pub fn or(&mut self, left_is_true: Chain, right: Operand) -> Operand {
        let (right_is_true, when_false) = self.branch_on(right);
        let when_true = self.join(left_is_true, right_is_true);
        self.operand(Form::Condition { when_true, when_false })
    }

    pub fn second_choice(&mut self, skip: Chain, first: Operand) -> Chain {
        self.push(first);
        self.otherwise(skip)
    }

    pub fn end_conditional(&mut self, done: Chain, second: Operand) -> Operand {
        self.push(second);
        self.patch(done);
        self.operand(Form::Value)
    }

    // Subscripts

    pub fn begin_subscript(&mut self, array: Operand) -> Subscript {
        match array.form {
            Form::Array { symbol, subscripts } => {
                self.push_array(symbol, subscripts, array.span);
                return Subscript(Some((symbol, subscripts)));
            }
            Form::Unknown => {}
            _ => {
                let message =
                    format!("{} is not an array, so it takes no subscript", quoted(self.context.text(array.span)));
                self.context.error(Code::Subscripts, array.span, message);
            }
        }
        Subscript(None)
    }

    pub fn element(&mut self, Subscript(array): Subscript, index: Operand) -> Operand {
        self.push(index);
        let Some((symbol, earlier)) = array else { return self.operand(Form::Unknown) };
        let element = &self.dimensions(symbol)[earlier + 1..];
        self.emit_with(Op::Index, 0, cells_in(element));
        self.operand(if element.is_empty() {
            Form::Place(Place::Indirect)
        } else {
            Form::Array { symbol, subscripts: earlier + 1 }
        })
    }

    /// Leaves the address and the length of an array or a row on the stack.
    pub(super) fn push_array(&mut self, symbol: SymbolId, subscripts: usize, span: Span) {
        let length = self.dimensions(symbol)[subscripts];
        if subscripts > 0 {
            self.emit_number(length);
        } else if length == 0 && matches!(self.table.symbols[symbol].kind, Kind::Array { offset: 0.., .. }) {
            self.context.error(
                Code::Dimension,
                span,
                "an array cannot be used in the initialiser that gives it its length",
            );
        } else {
            self.emit_array(symbol);
        }
    }

    pub(super) fn dimensions(&self, array: SymbolId) -> Dimensions {
        match &self.table.symbols[array].kind {
            Kind::Array { dimensions, .. } => dimensions.clone(),
            _ => Dimensions::default(),
        }
    }

    fn quoted_name(&self, symbol: SymbolId) -> String {
        quoted(self.context.text(self.table.symbols[symbol].name))
    }
}
