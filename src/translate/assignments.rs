//! Assignment, `++` and `--`.

use pcode_vm::Op;

use super::{Form, Operand, Place, Translation};
use crate::diagnostics::{Code, quoted};
use crate::message;

/// An assignment that waits for its right side.
pub(crate) struct Assignment {
    /// `None` after an error.
    place: Option<Place>,
    /// The operator of a compound assignment.
    op: Option<Op>,
}

impl Translation<'_> {
    pub fn target(&mut self, operand: Operand, op: Option<Op>) -> Assignment {
        let place = self.place(operand);
        // `a[i] += 1` starts with the old value.
        if op.is_some()
            && let Some(place) = place
        {
            // The address serves twice, so that the subscripts are evaluated once.
            if let Place::Indirect = place {
                self.emit(Op::Duplicate);
            }
            self.push(self.operand(Form::Place(place)));
        }
        Assignment { place, op }
    }

    pub fn assign(&mut self, Assignment { place, op }: Assignment, value: Operand) -> Operand {
        let was_given_constant = op.is_none() && matches!(value.form, Form::Literal | Form::Constant(_));
        self.push(value);
        if let Some(op) = op {
            self.emit(op);
        }
        match place {
            Some(Place::Variable { symbol, offset }) => self.emit_on(Op::Store, symbol, offset),
            Some(Place::Indirect) => self.emit(Op::StoreIndirect),
            None => {}
        }
        self.operand(place.map_or(Form::Unknown, |place| Form::Assigned { place, undo: None, was_given_constant }))
    }

    /// An assignment whose value is not wanted.
    pub fn assign_only(&mut self, assignment: Assignment, value: Operand) {
        let assigned = self.assign(assignment, value);
        self.discard(assigned);
    }

    pub fn read_into(&mut self, place: Operand) {
        let target = self.target(place, None);
        self.emit(Op::Read);
        self.assign_only(target, self.operand(Form::Value));
    }

    pub fn step_before(&mut self, operand: Operand, op: Op) -> Operand {
        let target = self.target(operand, Some(op));
        self.assign(target, self.operand(Form::Constant(1)))
    }

    /// The old value of `i++` is seldom wanted. When it is, it is worked back from the new one: `x := i++` runs as
    /// `i := i + 1; x := i - 1`.
    pub fn step_after(&mut self, operand: Operand, op: Op) -> Operand {
        let mut stepped = self.step_before(operand, op);
        if let Form::Assigned { undo, .. } = &mut stepped.form {
            *undo = Some(if op == Op::Add { Op::Subtract } else { Op::Add });
        }
        stepped
    }

    pub(super) fn push_assigned(&mut self, place: Place, undo: Option<Op>) {
        if let Place::Variable { symbol, offset } = place {
            self.emit_on(Op::Load, symbol, offset);
        }
        if let Some(op) = undo {
            self.emit_number(1);
            self.emit(op);
        }
    }

    /// The variable or element that an operand is, unless that is an error.
    fn place(&mut self, operand: Operand) -> Option<Place> {
        match operand.form {
            Form::Place(place) => {
                if let Place::Variable { symbol, .. } = place {
                    self.note_assigned(symbol);
                }
                return Some(place);
            }
            Form::Unknown => {}
            Form::Array { .. } => self.push(operand),
            _ => {
                let text = quoted(self.context.text(operand.span));
                let message = message!("{text} is not a variable, so it cannot be given a value", text);
                self.context.error(Code::NotAssignable, operand.span, message);
            }
        }
        None
    }
}
