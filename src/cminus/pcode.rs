//! The p-code back end. The main frame holds the globals, and each function is a procedure nested in it.

use pcode_vm::Op;

use super::tree::{Declaration, Expression, Form, Function, Logic, Name, Operator, Statement};
use crate::translate::{self, Builtin, Kind, MAIN, Operand, SymbolId, Translation, argument_cells};

/// `program` must have been checked. If it had errors, the code is not fit to run.
pub(super) fn generate(program: &[Declaration], main: Option<SymbolId>, t: &mut Translation<'_>) {
    let mut generator = Generator { t };
    if let Some(main) = main {
        generator.start_up(main);
    }
    for declaration in program {
        if let Declaration::Function(function) = declaration {
            generator.function(function);
        }
    }
}

struct Generator<'a, 's> {
    t: &'a mut Translation<'s>,
}

impl Generator<'_, '_> {
    fn kind(&self, name: &Name) -> &Kind {
        &self.t.table.symbols[name.symbol.get()].kind
    }

    fn start_up(&mut self, main: SymbolId) {
        self.t.revisit(MAIN);
        self.t.at(self.t.table.symbols[main].name);
        let body = self.t.begin_body();
        if let Kind::Procedure(callee) = self.t.table.symbols[main].kind {
            // Any parameters are 0, and so an array has no elements.
            for _ in 0..self.t.table.procedures[callee].parameters.as_deref().map_or(0, argument_cells) {
                self.t.emit_number(0);
            }
            self.t.emit_entry(Op::Call, main, callee);
        }
        self.t.emit(Op::Return);
        self.t.end_body(body);
    }

    /// Every function gives a value, so that all calls are alike. Unless it returns one, that is 0.
    fn function(&mut self, function: &Function) {
        let &Kind::Procedure(id) = self.kind(&function.name) else { return };
        self.t.revisit(id);
        self.t.at(function.heading);
        let body = self.t.begin_body();
        for statement in &function.body.statements {
            self.statement(statement);
        }
        self.t.at(function.body.closer());
        self.t.emit_number(0);
        self.t.emit_return();
        self.t.end_body(body);
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Empty => {}
            Statement::Expression(expression) => {
                if self.evaluate(expression, false) {
                    self.t.emit_pop();
                }
            }
            Statement::Block(block) => {
                for statement in &block.statements {
                    self.statement(statement);
                }
                self.t.at(block.closer());
            }
            Statement::If(test, then, otherwise) => {
                let test = self.condition(test);
                let mut skip = self.t.test(test);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    skip = self.t.otherwise(skip);
                    self.statement(otherwise);
                }
                self.t.patch(skip);
            }
            Statement::While(test, body) => {
                let start = self.t.here();
                let test = self.condition(test);
                let exit = self.t.test(test);
                self.statement(body);
                self.t.loop_back(start, exit);
            }
            Statement::Return(span, result) => {
                self.t.at(*span);
                match result {
                    Some(result) => self.value(result),
                    None => self.t.emit_number(0),
                }
                self.t.emit_return();
            }
        }
    }

    fn value(&mut self, expression: &Expression) {
        self.evaluate(expression, true);
    }

    /// Says whether a value is left on the stack. It always is if one `is_wanted`. Otherwise `x = 1` leaves none, but
    /// `f()` leaves one, for the caller to pop.
    fn evaluate(&mut self, expression: &Expression, is_wanted: bool) -> bool {
        self.t.at(expression.span);
        match &expression.form {
            Form::Number(value) => self.t.emit_number(*value),
            Form::TooLarge => {}
            Form::Variable(name) => self.variable(Op::Load, name),
            Form::Element(..) => {
                self.address(expression);
                self.t.emit(Op::LoadIndirect);
            }
            Form::Call(name, arguments) => return self.call(expression, name, arguments),
            Form::Assignment(place, value) => return self.assignment(expression, place, value, is_wanted),
            Form::Operations(first, rest) => {
                self.value(first);
                for (operator, operand) in rest {
                    self.value(operand);
                    self.t.at(first.span.to(operand.span));
                    self.t.emit(instruction(*operator));
                }
            }
            Form::Negation(operand) => {
                self.value(operand);
                self.t.at(expression.span);
                self.t.emit(Op::Negate);
            }
            Form::Logic(..) | Form::Not(_) => {
                let condition = self.condition(expression);
                self.t.push(condition);
            }
            Form::Parentheses(inner) => return self.evaluate(inner, is_wanted),
        }
        true
    }

    /// An expression that may be wanted as a branch, so that `&&`, `||` and `!` can stay jumping code.
    fn condition(&mut self, expression: &Expression) -> Operand {
        match &expression.without_parentheses().form {
            Form::Logic(logic, conditions) => {
                let mut so_far = self.condition(&conditions[0]);
                for next in &conditions[1..] {
                    so_far = self.connect(so_far, *logic, next);
                }
                so_far
            }
            Form::Not(inner) => {
                let inner = self.condition(inner);
                self.t.not(inner)
            }
            _ => {
                self.value(expression);
                self.t.operand(translate::Form::Value)
            }
        }
    }

    fn connect(&mut self, left: Operand, logic: Logic, right: &Expression) -> Operand {
        let settled = if logic == Logic::And { self.t.test(left) } else { self.t.test_inverted(left) };
        let right = self.condition(right);
        if logic == Logic::And { self.t.and(settled, right) } else { self.t.or(settled, right) }
    }

    /// An array's name stands only as an argument, and there it means the array's address and length.
    fn variable(&mut self, op: Op, name: &Name) {
        match *self.kind(name) {
            Kind::Variable { offset } => self.t.emit_on(op, name.symbol.get(), offset),
            Kind::Constant(value) => self.t.emit_number(value),
            _ => self.t.emit_array(name.symbol.get()),
        }
    }

    fn address(&mut self, element: &Expression) {
        if let Form::Element(array, index) = &element.form {
            self.t.emit_array(array.symbol.get());
            self.value(index);
            self.t.at(element.span);
            self.t.emit_with(Op::Index, 0, 1);
        }
    }

    fn assignment(&mut self, whole: &Expression, place: &Expression, value: &Expression, is_wanted: bool) -> bool {
        self.address(place);
        self.value(value);
        self.t.at(whole.span);
        let Form::Variable(name) = &place.form else {
            self.t.emit(Op::StoreIndirect);
            return true;
        };
        if is_wanted {
            self.t.emit(Op::Duplicate);
        }
        self.variable(Op::Store, name);
        is_wanted
    }

    fn call(&mut self, whole: &Expression, name: &Name, arguments: &[Expression]) -> bool {
        for argument in arguments {
            self.value(argument);
        }
        self.t.at(whole.span);
        match *self.kind(name) {
            Kind::Procedure(callee) => self.t.emit_entry(Op::Call, name.symbol.get(), callee),
            Kind::Builtin(Builtin::Read) => self.t.emit(Op::Read),
            _ => {
                self.t.write();
                return false;
            }
        }
        true
    }
}

fn instruction(operator: Operator) -> Op {
    match operator {
        Operator::Add => Op::Add,
        Operator::Subtract => Op::Subtract,
        Operator::Multiply => Op::Multiply,
        Operator::Divide => Op::Divide,
        Operator::Less => Op::Less,
        Operator::LessEqual => Op::LessEqual,
        Operator::Greater => Op::Greater,
        Operator::GreaterEqual => Op::GreaterEqual,
        Operator::Equal => Op::Equal,
        Operator::NotEqual => Op::NotEqual,
    }
}
