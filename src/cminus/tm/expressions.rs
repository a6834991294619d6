//! Expressions on the Tiny Machine. Each leaves its value in ac.

use tiny_machine::Opcode::{self, Add, Div, In, Jeq, Jge, Jgt, Jle, Jlt, Jne, Ld, Lda, Ldc, Mul, Out, St, Sub};
use tiny_machine::PC;

use super::{AC, AC1, FIRST_PARAMETER, FP, Generator};
use crate::cminus::tree::{Expression, Form, Logic, Name, Operator};
use crate::translate::{Builtin, Kind};

impl Generator<'_> {
    pub(super) fn value(&mut self, expression: &Expression) {
        self.code.origin = expression.span;
        match &expression.form {
            Form::Number(value) => self.code.memory(Ldc, AC, (*value, 0), "ac = a number"),
            Form::TooLarge => {}
            Form::Variable(name) => self.variable(name),
            Form::Element(array, index) => {
                self.address(expression, array, index);
                self.code.memory(Ld, AC, (0, AC), "ac = the element");
            }
            Form::Call(name, arguments) => self.call(expression, name, arguments),
            Form::Assignment(place, value) => self.assignment(expression, place, value),
            Form::Operations(first, rest) => {
                self.value(first);
                for (operator, operand) in rest {
                    self.second_value(operand);
                    self.code.origin = first.span.to(operand.span);
                    self.operate(*operator);
                }
            }
            Form::Negation(operand) => {
                self.value(operand);
                self.code.memory(Ldc, AC1, (0, 0), "ac1 = 0");
                self.code.registers(Sub, [AC, AC1, AC], "ac = -ac");
            }
            Form::Logic(logic, conditions) => self.logic(*logic, conditions),
            Form::Not(operand) => {
                self.value(operand);
                self.truth(Jeq, "not: is it 0?");
            }
            Form::Parentheses(inner) => self.value(inner),
        }
    }

    /// The condition that settles the matter, or else the last, leaves its value in ac.
    fn logic(&mut self, logic: Logic, conditions: &[Expression]) {
        let (settles, comment) =
            if logic == Logic::And { (Jeq, "and: stop if false") } else { (Jne, "or: stop if true") };
        let mut early_exits = Vec::new();
        self.value(&conditions[0]);
        for next in &conditions[1..] {
            early_exits.push(self.code.jump(settles, AC, comment));
            self.value(next);
        }
        for jump in early_exits {
            self.code.patch(jump);
        }
        self.truth(Jne, "is the result true?");
    }

    /// Evaluates an expression while a temporary keeps what is in ac. That ends up in ac1.
    fn second_value(&mut self, expression: &Expression) {
        self.code.memory(St, AC, (self.free, FP), "keep ac in a temporary");
        self.free -= 1;
        self.value(expression);
        self.free += 1;
        self.code.memory(Ld, AC1, (self.free, FP), "ac1 = the temporary");
    }

    /// The value of an array is its base address, which is also what an array parameter holds.
    fn variable(&mut self, name: &Name) {
        if let &Kind::Constant(value) = self.kind(name.symbol.get()) {
            return self.code.memory(Ldc, AC, (value, 0), "ac = a truth value");
        }
        let home = self.homes[&name.symbol.get()];
        match self.kind(name.symbol.get()) {
            Kind::Array { offset: 0.., .. } => self.code.memory(Lda, AC, home, "ac = the base of an array"),
            Kind::Array { .. } => self.code.memory(Ld, AC, home, "ac = the base that a parameter holds"),
            _ => self.code.memory(Ld, AC, home, "ac = a variable"),
        }
    }

    fn address(&mut self, element: &Expression, array: &Name, index: &Expression) {
        self.value(index);
        self.code.origin = element.span;
        self.code.memory(Jge, AC, (1, PC), "go on unless the subscript is negative");
        self.code.memory(Ld, AC, (0, AC), "it is: stop with a data memory fault");
        self.code.memory(Lda, AC1, (0, AC), "ac1 = the subscript");
        self.variable(array);
        self.code.registers(Sub, [AC, AC, AC1], "ac = the element's address, base - subscript");
    }

    fn assignment(&mut self, whole: &Expression, place: &Expression, value: &Expression) {
        let target = match &place.form {
            Form::Element(array, index) => {
                self.address(place, array, index);
                self.second_value(value);
                (0, AC1)
            }
            Form::Variable(name) => {
                self.value(value);
                self.homes[&name.symbol.get()]
            }
            _ => return,
        };
        self.code.origin = whole.span;
        self.code.assignments.push(self.code.here());
        self.code.memory(St, AC, target, "assign");
    }

    fn call(&mut self, whole: &Expression, name: &Name, arguments: &[Expression]) {
        if let &Kind::Builtin(builtin) = self.kind(name.symbol.get()) {
            for argument in arguments {
                self.value(argument);
            }
            self.code.origin = whole.span;
            let (opcode, comment) = if builtin == Builtin::Read { (In, "input") } else { (Out, "output") };
            return self.code.registers(opcode, [AC, 0, 0], comment);
        }
        // `free` passes each argument as it is stored, so a call inside the next one builds its frame further down.
        let frame = self.free;
        self.free += FIRST_PARAMETER;
        for argument in arguments {
            self.value(argument);
            self.code.memory(St, AC, (self.free, FP), "store an argument in the new frame");
            self.free -= 1;
        }
        self.free = frame;
        self.code.origin = whole.span;
        self.call_frame_at(frame, name.symbol.get());
    }

    /// ac = ac1 `operator` ac.
    fn operate(&mut self, operator: Operator) {
        match operator {
            Operator::Add => self.code.registers(Add, [AC, AC1, AC], "ac = ac1 + ac"),
            Operator::Subtract => self.code.registers(Sub, [AC, AC1, AC], "ac = ac1 - ac"),
            Operator::Multiply => self.code.registers(Mul, [AC, AC1, AC], "ac = ac1 * ac"),
            Operator::Divide => self.code.registers(Div, [AC, AC1, AC], "ac = ac1 / ac"),
            Operator::Less => self.compare(Jlt),
            Operator::LessEqual => self.compare(Jle),
            Operator::Greater => self.compare(Jgt),
            Operator::GreaterEqual => self.compare(Jge),
            Operator::Equal => self.compare(Jeq),
            Operator::NotEqual => self.compare(Jne),
        }
    }

    /// The machine compares only with 0, so this subtracts. That can overflow to the wrong sign when the two sides
    /// have different signs, but then the signs alone give the order.
    fn compare(&mut self, jump: Opcode) {
        if !matches!(jump, Jeq | Jne) {
            self.code.memory(Jlt, AC1, (3, PC), "compare: is the left side negative?");
            self.code.memory(Jge, AC, (5, PC), "no, and if the right is not either, subtract");
            self.code.memory(Ldc, AC, (1, 0), "only the right is: the left is greater");
            self.code.memory(Lda, PC, (4, PC), "on to the test");
            self.code.memory(Jlt, AC, (2, PC), "yes, and if the right is too, subtract");
            self.code.memory(Ldc, AC, (-1, 0), "only the left is: the left is less");
            self.code.memory(Lda, PC, (1, PC), "on to the test");
        }
        self.code.registers(Sub, [AC, AC1, AC], "ac = left - right");
        self.truth(jump, "test the sign");
    }

    /// ac = 1 if a jump on ac would be taken, and otherwise 0.
    fn truth(&mut self, jump: Opcode, comment: &'static str) {
        self.code.memory(jump, AC, (2, PC), comment);
        self.code.memory(Ldc, AC, (0, 0), "false");
        self.code.memory(Lda, PC, (1, PC), "skip the true case");
        self.code.memory(Ldc, AC, (1, 0), "true");
    }
}
