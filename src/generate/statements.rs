//! Makes up statements. `depth` is how much further they may nest.

use super::builder::{Builder, COUNTERS, Kind};
use super::tree::Expression::Number;
use super::tree::{Block, Expression, Statement};
use crate::options::Language::{Pl0, Pl0Plus, Pl0x};

impl Builder {
    /// Whether the forms that only PL/0x has may be used.
    pub fn has_extensions(&self) -> bool {
        self.language == Pl0x && !self.is_course()
    }

    /// Whether `++`, `break` and C's `for` may be used.
    pub fn has_steps_and_jumps(&self) -> bool {
        self.has_extensions() || self.language == Pl0Plus
    }

    pub fn statement(&mut self, depth: usize) -> Statement {
        let has_else = self.language != Pl0 || !self.is_course();
        match self.between(if depth == 0 { 0..=8 } else { 0..=19 }) {
            0 | 1 if !self.frame.is_pure => Statement::Print(self.expression(2)),
            2 | 3 if let Some(callee) = self.callee(self.frame.is_pure) => self.call_statement(callee),
            4 if let Some(jump) = self.jump() => Statement::when(self.condition(1), jump),
            5 if self.reads && !self.frame.is_pure && self.one_in(3) => Statement::Read(self.target(0)),
            0..=8 => Statement::Evaluate(self.assignment(if self.is_course() { 2 } else { 3 })),
            9..=13 => {
                // Short arms are the ones that become selects.
                let depth = if !self.is_course() && self.one_in(2) { 1 } else { depth };
                let (test, then) = (self.condition(if self.is_course() { 1 } else { 2 }), self.compound(depth));
                let otherwise = (has_else && self.one_in(2)).then(|| Box::new(self.compound(depth)));
                Statement::If(test, Box::new(then), otherwise)
            }
            14 if self.has_extensions() => self.switch(depth),
            15 if self.has_extensions() => {
                Statement::Skip(self.unique_name(), self.condition(2), Box::new(self.compound(depth)))
            }
            _ if self.frame.loops < COUNTERS.len() => self.counted_loop(depth),
            _ => self.compound(depth),
        }
    }

    /// A call, or some other statement if there is nothing to give for one of the parameters.
    pub fn call_statement(&mut self, callee: (String, Kind)) -> Statement {
        match self.call(callee) {
            Some(call) => self.use_of(call),
            None => Statement::Evaluate(self.assignment(1)),
        }
    }

    /// A statement that makes a call. The result of a pure function is put to use, since nothing else shows it.
    pub fn use_of(&mut self, call: Expression) -> Statement {
        let is_of_pure = |(name, kind): &(String, Kind)| {
            matches!(kind, Kind::Function { is_pure: true, .. })
                && matches!(&call, Expression::Call(callee, _) if callee == name)
        };
        if !self.visible.iter().any(is_of_pure) {
            return Statement::Evaluate(call);
        }
        // The left operand has to outlive the call.
        let value = if self.one_in(2) { Expression::binary(self.simple_expression(), "-", call) } else { call };
        if self.frame.is_pure { Statement::assign(self.target(0), value) } else { Statement::Print(value) }
    }

    fn compound(&mut self, depth: usize) -> Statement {
        let (scope, mut block) = (self.visible.len(), Block::default());
        if !matches!(self.language, Pl0 | Pl0Plus) && self.one_in(4) {
            let kind = if self.is_course() || self.one_in(2) { Kind::Variable } else { Kind::Array { rank: 1 } };
            self.add_variable(&mut block, kind, scope);
        }
        let count = if self.is_course() { self.pick(&[1, 1, 2]) } else { self.pick(&[1, 1, 2, 3]) };
        for _ in 0..count {
            block.statements.push(self.statement(depth - 1));
        }
        if self.is_course() {
            self.show_variables(&mut block);
        }
        self.visible.truncate(scope);
        if block.variables.is_empty() { Statement::sequence(block.statements) } else { Statement::Block(block) }
    }

    fn jump(&mut self) -> Option<Statement> {
        if self.has_steps_and_jumps() && self.frame.loops > 0 {
            return Some(self.pick(&[Statement::Break, Statement::Continue]));
        }
        let may_return = self.language != Pl0 && self.frame.level > 0 && self.one_in(2);
        may_return.then(|| Statement::Return(self.frame.gives_value.then(|| self.expression(1))))
    }

    fn switch(&mut self, depth: usize) -> Statement {
        let value = Expression::binary(self.expression(2), "%", Number(4));
        let mut labels = vec![Some(-1), Some(0), Some(1), Some(2), None];
        let mut arms = Vec::new();
        while labels.len() > 1 {
            let label = labels.remove(self.between(0..=labels.len() as u32 - 1) as usize);
            arms.push((label, self.statement(depth - 1), !self.one_in(3)));
        }
        Statement::Switch(value, arms)
    }

    fn counted_loop(&mut self, depth: usize) -> Statement {
        let name = COUNTERS[self.frame.loops];
        self.frame.loops += 1;
        self.frame.counters = self.frame.counters.max(self.frame.loops);
        self.visible.push((name.to_owned(), Kind::Counter));
        let mut body = self.compound(depth);
        if self.is_course() && self.one_in(2) {
            body = self.on_some_turns(name, body);
        }
        self.visible.pop();
        self.frame.loops -= 1;

        let turns = if self.is_course() { 3 } else { self.pick(&[1, 2, 3, 3, 4, 4, 7, 25]) };
        if self.language == Pl0Plus && self.one_in(2) {
            let (first, last) = self.pick(&[(1, turns), (turns, -1)]);
            Statement::Count(name.to_owned(), first, last, Box::new(body))
        } else if self.has_steps_and_jumps() {
            self.loop_of_c(name, turns, body)
        } else if self.language == Pl0 && !self.is_course() && !self.one_in(4) {
            self.loop_of_pascal(name, turns, body)
        } else {
            self.plain_loop(name, turns, body)
        }
    }

    /// Puts a loop's body under a test of its counter, which is below 1, equal to it and above it in turn. Only the
    /// right relation passes that, and only a jump that is patched for both outcomes.
    fn on_some_turns(&mut self, counter: &str, body: Statement) -> Statement {
        let test = |builder: &mut Self| Expression::binary(Expression::name(counter), builder.relation(), Number(1));
        let body = if self.one_in(3) { Statement::when(test(self), body) } else { body };
        Statement::when(test(self), body)
    }

    /// A `while` whose body sees the counter go from 0 up, or down to 0.
    fn plain_loop(&mut self, name: &str, turns: i32, body: Statement) -> Statement {
        let counter = || Expression::name(name);
        let step = |operator| Statement::assign(counter(), Expression::binary(counter(), operator, Number(1)));
        let (relation, bound) = self.pick(&[("<", turns), ("<=", turns - 1), ("!=", turns), (">", 0), (">=", 1)]);
        // Where the body comes last, a jump out of it has to lead to the loop's own jump.
        let (first, statements) =
            if relation.starts_with('>') { (turns, vec![step("-"), body]) } else { (0, vec![body, step("+")]) };
        let test = Expression::binary(counter(), relation, Number(bound));
        starting_from(name, first, Statement::While(test, Box::new(Statement::sequence(statements))))
    }

    fn loop_of_pascal(&mut self, name: &str, turns: i32, body: Statement) -> Statement {
        let counter = || Expression::name(name);
        match self.between(0..=2) {
            0 => Statement::Count(name.to_owned(), 1, turns, Box::new(body)),
            1 => Statement::Count(name.to_owned(), turns, -1, Box::new(body)),
            _ => {
                let step = Statement::assign(counter(), Expression::binary(counter(), "+", Number(1)));
                let is_done = Expression::binary(counter(), ">=", Number(turns));
                starting_from(name, 0, Statement::Repeat(Box::new(Statement::sequence(vec![body, step])), is_done))
            }
        }
    }

    /// These step the counter outside the body, where a `continue` cannot skip the step.
    fn loop_of_c(&mut self, name: &str, turns: i32, body: Statement) -> Statement {
        let (counter, body) = (Box::new(Expression::name(name)), Box::new(body));
        match self.between(0..=3) {
            0 => {
                let is_done = Expression::binary(Expression::Prefix("++", counter), ">=", Number(turns));
                starting_from(name, 0, Statement::Repeat(body, is_done))
            }
            1 => {
                let is_left = Expression::binary(Expression::Postfix("--", counter), ">", Number(0));
                starting_from(name, turns, Statement::While(is_left, body))
            }
            _ => {
                let start = Expression::assign(*counter.clone(), Number(0));
                let test = Expression::binary(*counter.clone(), "<", Number(turns));
                Statement::For([start, test, Expression::Postfix("++", counter)], body)
            }
        }
    }
}

fn starting_from(counter: &str, first: i32, then: Statement) -> Statement {
    Statement::sequence(vec![Statement::assign(Expression::name(counter), Number(first)), then])
}
