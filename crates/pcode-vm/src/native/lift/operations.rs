//! The instructions that go on to the next one, and the symbolic stack that they work on.

use super::{Lifter, ZERO};
use crate::native::ir::{Binary, Cell, Check, Expression, Operands, Register, Relation, Statement, Test, Value};
use crate::native::site::Event;
use crate::{Instruction, Op};

impl Lifter<'_> {
    pub(super) fn operation(&mut self, Instruction { op, level, operand }: Instruction) {
        let number = Value::Constant(operand.into());
        match op {
            Op::Literal => self.push(number),
            Op::Load => self.load(level, operand),
            Op::Store => {
                self.trace_store();
                self.store(level, operand);
            }
            Op::Put => self.store(level, operand),
            // In the middle of a procedure the proof allows only an `INT` that drops operands.
            Op::Reserve => {
                for _ in 0..operand.unsigned_abs() {
                    self.pop();
                }
            }
            Op::Duplicate => self.push(self.top()),
            Op::Nothing => {}

            Op::Negate => {
                let y = self.pop();
                self.push_checked(Expression::Binary(ZERO, Binary::Subtract, y));
            }
            Op::Add => self.arithmetic(Binary::Add),
            Op::Subtract => self.arithmetic(Binary::Subtract),
            Op::Multiply => self.arithmetic(Binary::Multiply),
            Op::Divide | Op::Remainder => self.division(op),
            Op::Odd => {
                self.push(Value::Constant(1));
                self.binary(Binary::And);
            }
            Op::BitAnd => self.binary(Binary::And),
            Op::BitOr => self.binary(Binary::Or),
            Op::BitXor => self.binary(Binary::Xor),
            Op::ShiftLeft => self.shift(Binary::ShiftLeft),
            Op::ShiftRight => self.shift(Binary::ShiftRight),
            Op::Equal => self.compare(Relation::Equal),
            Op::NotEqual => self.compare(Relation::NotEqual),
            Op::Less => self.compare(Relation::Less),
            Op::LessEqual => self.compare(Relation::LessEqual),
            Op::Greater => self.compare(Relation::Greater),
            Op::GreaterEqual => self.compare(Relation::GreaterEqual),

            Op::LoadAddress => self.push_computed(self.frames[self.ancestor(level)].base.plus(operand).address()),
            Op::Index => self.index(number),
            Op::Clear => {
                let base = self.pop();
                self.clear(Cell { base, offset: 0 }, operand);
            }
            Op::LoadIndirect => {
                let base = self.pop();
                self.push_computed(Expression::Load(Cell { base, offset: 0 }));
            }
            Op::StoreIndirect => {
                self.trace_store();
                let (base, value) = self.pop_two();
                self.emit(Statement::Store(Cell { base, offset: 0 }, value));
                self.push_computed(Expression::Value(value));
            }

            Op::Call => self.call(level, operand as usize),
            Op::CallIndirect => self.call_indirect(operand as usize),
            Op::LoadFunction => {
                self.push_computed(self.frames[self.ancestor(level)].base.address());
                self.push(number);
            }

            Op::Write => {
                let value = self.pop();
                self.host(Event::Write, [value, ZERO]);
            }
            Op::WriteChar => {
                let code = self.pop();
                self.host(Event::WriteChar, [code, ZERO]);
            }
            Op::WriteLine => {
                self.host(Event::WriteLine, [ZERO, ZERO]);
            }
            Op::Read => {
                let value = self.host(Event::Read, [ZERO, ZERO]);
                self.push_computed(Expression::Value(value));
            }
            Op::Random => {
                let bound = self.pop();
                let value = self.host(Event::Random, [bound, ZERO]);
                self.push_computed(Expression::Value(value));
            }
            _ => unreachable!("the proof refuses {op:?}"),
        }
    }

    fn binary(&mut self, operation: Binary) {
        let (x, y) = self.pop_two();
        self.push_computed(Expression::Binary(x, operation, y));
    }

    fn arithmetic(&mut self, operation: Binary) {
        let (x, y) = self.pop_two();
        self.push_checked(Expression::Binary(x, operation, y));
    }

    fn division(&mut self, op: Op) {
        self.guard(Check::Holds(Test(self.top(), Relation::NotEqual, ZERO)), Event::DivisionByZero);
        let operands = Operands { natural: false, near: self.profile.has_near_operands(self.activation.address) };
        match op {
            Op::Divide => self.arithmetic(Binary::Divide(operands)),
            _ => self.binary(Binary::Remainder(operands)),
        }
    }

    fn shift(&mut self, direction: Binary) {
        self.push(Value::Constant(31));
        self.binary(Binary::And);
        self.binary(direction);
        self.wrap_top();
    }

    fn compare(&mut self, relation: Relation) {
        let (x, y) = self.pop_two();
        self.push_computed(Expression::Compare(Test(x, relation, y)));
    }

    fn index(&mut self, element_cells: Value) {
        let (length, index) = self.pop_two();
        // In `a[i + 1]` a sum that is in bounds has not overflowed, so one check does for both. If it fails, the host
        // looks at the sum to tell which fault it is, and finds the site of the overflow just before this one.
        let statements = &mut self.unit.blocks[self.block].statements;
        if let Some(&Statement::Guard { check: Check::Fits(value), site, .. }) = statements.last()
            && value == index
            && site + 1 == self.sites.len()
        {
            statements.pop();
        }
        self.guard(Check::InBounds { index, length }, Event::Subscript);
        self.push_computed(Expression::Binary(index, Binary::Multiply, element_cells));
        self.binary(Binary::Add);
    }

    fn trace_store(&mut self) {
        if self.config.trace_stores {
            self.host(Event::TraceStore, [self.top(), ZERO]);
        }
    }

    fn push_checked(&mut self, exact: Expression) {
        self.push_computed(exact);
        if self.config.wrap {
            self.wrap_top();
        } else {
            self.guard(Check::Fits(self.top()), Event::Overflow);
        }
    }

    fn wrap_top(&mut self) {
        let exact = self.pop();
        self.push_computed(Expression::Wrap(exact));
    }

    pub(super) fn push(&mut self, value: Value) {
        self.activation.stack.push(value);
    }

    pub(super) fn push_computed(&mut self, expression: Expression) {
        let register = self.temporary(self.activation.stack.len());
        self.emit(Statement::Set(register, expression));
        self.push(Value::Register(register));
    }

    pub(super) fn pop(&mut self) -> Value {
        self.activation.stack.pop().expect("the proof has counted the operands")
    }

    pub(super) fn pop_two(&mut self) -> (Value, Value) {
        let y = self.pop();
        let x = self.pop();
        (x, y)
    }

    fn top(&self) -> Value {
        self.activation.stack[self.activation.stack.len() - 1]
    }

    pub(super) fn temporary(&mut self, depth: usize) -> Register {
        while self.activation.temporaries.len() <= depth {
            self.activation.temporaries.push(self.unit.new_register());
        }
        self.activation.temporaries[depth]
    }

    /// Copies each operand that `chosen` picks into the register for its depth.
    pub(super) fn settle(&mut self, chosen: impl Fn(Value) -> bool) {
        for depth in 0..self.activation.stack.len() {
            let value = self.activation.stack[depth];
            let own_register = self.temporary(depth);
            if chosen(value) && value != Value::Register(own_register) {
                self.emit(Statement::Set(own_register, Expression::Value(value)));
                self.activation.stack[depth] = Value::Register(own_register);
            }
        }
    }

    pub(super) fn settle_operands(&mut self) {
        self.settle(|_| true);
    }
}
