//! Makes up expressions. `depth` is how much further they may nest.

use super::builder::{Builder, COUNTERS, Kind};
use super::tree::Expression;
use super::tree::Expression::Number;
use crate::options::Language::{Cminus, Pl0, Pl0Plus, Pl0x};

/// Every language has the first four, and PL/0 also takes the fifth.
const OPERATORS: [&str; 10] = ["+", "-", "*", "/", "%", "<<", ">>", "&", "|", "^"];

const EDGES: [i32; 8] = [i32::MAX, i32::MAX - 1, 1 << 30, 65536, 46341, 1000003, 32, 31];

impl Builder {
    fn number(&mut self) -> Expression {
        let is_edge = !self.is_course() && self.one_in(25);
        Number(if is_edge { self.pick(&EDGES) } else { self.between(0..=11) as i32 })
    }

    /// A number or a name.
    pub fn simple_expression(&mut self) -> Expression {
        match self.find(|kind| matches!(kind, Kind::Variable | Kind::Counter | Kind::Constant)) {
            Some((name, _)) if !self.one_in(4) => Expression::Name(name),
            _ => self.number(),
        }
    }

    pub fn expression(&mut self, depth: usize) -> Expression {
        let Some(inner) = depth.checked_sub(1) else { return self.simple_expression() };
        let is_whole = !self.is_course();
        match self.between(if self.language == Pl0 { 0..=10 } else { 0..=17 }) {
            2 if is_whole || self.language != Cminus => Expression::unary("-", self.expression(inner)),
            3 if is_whole => self.remainder_by_division(),
            4..=10 => {
                let operator = self.operator();
                let left = self.expression(inner);
                let right = if matches!(operator, "/" | "%") { self.divisor(inner) } else { self.expression(inner) };
                Expression::binary(left, operator, right)
            }
            11..=13 => self.place_from(0, inner),
            14 => self.callee(self.is_course()).and_then(|callee| self.call(callee)).unwrap_or_else(|| self.number()),
            // There an assignment is only a statement.
            15 if self.language == Pl0Plus => Expression::Postfix(self.pick(&["++", "--"]), Box::new(self.target(0))),
            15 if is_whole => self.assignment(inner),
            16 if self.has_extensions() => {
                let (test, then) = (self.condition(inner), self.expression(inner));
                Expression::Choice(Box::new([test, then, Expression::unary("~", self.expression(inner))]))
            }
            17 => self.condition(inner),
            _ => self.simple_expression(),
        }
    }

    /// `a - a / b * b`, which is how a language with no `%` says it.
    fn remainder_by_division(&mut self) -> Expression {
        let (value, divisor) = (self.simple_expression(), self.divisor(0));
        let quotient = Expression::binary(value.clone(), "/", divisor.clone());
        Expression::binary(value, "-", Expression::binary(quotient, "*", divisor))
    }

    fn operator(&mut self) -> &'static str {
        let count = match self.language {
            _ if self.is_course() => 4,
            Cminus => 4,
            Pl0 | Pl0Plus => 5,
            _ => OPERATORS.len(),
        };
        // Sums are the least likely to overflow.
        let count = if self.one_in(if self.is_course() { 4 } else { 2 }) { 2 } else { count };
        self.pick(&OPERATORS[..count])
    }

    /// Seldom 0, so that most programs get a long way.
    fn divisor(&mut self, depth: usize) -> Expression {
        if self.is_course() {
            return if self.one_in(4) { self.expression(depth) } else { Number(self.between(2..=5) as i32) };
        }
        match self.between(0..=39) {
            0 => self.expression(depth),
            1..=9 => Expression::binary(Expression::binary(self.simple_expression(), "*", Number(2)), "+", Number(1)),
            10..=14 => Expression::unary("-", Number(self.pick(&[1, 2, 3, 8, 10]))),
            _ => Number(self.pick(&[1, 2, 2, 3, 4, 7, 10, 16, 641, 1000, 1 << 30, i32::MAX])),
        }
    }

    pub fn condition(&mut self, depth: usize) -> Expression {
        let inner = depth.saturating_sub(1);
        match self.between(0..=7) {
            0 if matches!(self.language, Pl0 | Pl0Plus) => Expression::unary("odd", self.expression(depth)),
            0 => self.expression(inner),
            1..=3 if matches!(self.language, Pl0x | Pl0Plus) && depth > 0 => {
                let (left, right) = (self.condition(inner), self.condition(inner));
                let left = if self.one_in(4) { Expression::unary("!", left) } else { left };
                let both = Expression::binary(left, self.pick(&["&&", "||"]), right);
                if self.one_in(4) { Expression::unary("!", both) } else { both }
            }
            _ => Expression::binary(self.expression(depth), self.relation(), self.expression(inner)),
        }
    }

    pub fn relation(&mut self) -> &'static str {
        self.pick(&["==", "!=", "<", "<=", ">", ">="])
    }

    /// Seldom out of range.
    fn subscript(&mut self, depth: usize) -> Expression {
        let length = self.length() as i32;
        let counter = self.frame.loops.checked_sub(1).map(|innermost| Expression::name(COUNTERS[innermost]));
        match (self.between(0..=39), counter) {
            (0..=29, Some(counter)) if self.is_course() => counter,
            (0, _) if !self.is_course() => self.simple_expression(),
            (1..=19, _) if self.has_extensions() => Expression::binary(self.expression(depth), "&", Number(length - 1)),
            (1..=19, Some(counter)) => {
                let rows = Expression::binary(counter.clone(), "/", Number(length));
                Expression::binary(counter, "-", Expression::binary(rows, "*", Number(length)))
            }
            _ => Number(self.between(0..=self.length() - 1) as i32),
        }
    }

    /// A variable or an element, among the names from `first` on.
    fn place_from(&mut self, first: usize, depth: usize) -> Expression {
        let found = self.find_from(first, |kind| matches!(kind, Kind::Variable | Kind::Array { .. }));
        let (name, kind) = found.expect("every frame has a variable");
        let mut place = Expression::Name(name);
        if let Kind::Array { rank } = kind {
            for _ in 0..rank {
                place = Expression::element(place, self.subscript(depth));
            }
        }
        place
    }

    /// A place that may be given a value here. A pure function keeps to its own plain variables.
    pub fn target(&mut self, depth: usize) -> Expression {
        if !self.frame.is_pure {
            return self.place_from(0, depth);
        }
        let own = self.find_from(self.frame.first_own, |kind| *kind == Kind::Variable);
        Expression::Name(own.expect("every frame has a variable").0)
    }

    pub fn assignment(&mut self, depth: usize) -> Expression {
        let place = Box::new(self.target(depth.min(1)));
        match self.between(0..=11) {
            0 if self.has_steps_and_jumps() => Expression::Postfix("++", place),
            1 if self.has_steps_and_jumps() => Expression::Prefix("--", place),
            2..=4 if self.has_extensions() => {
                Expression::Assign(Some(self.pick(&["+", "-", ">>", "^"])), place, Box::new(self.expression(depth)))
            }
            2..=5 if self.language == Pl0Plus => {
                Expression::Assign(Some(self.pick(&["+", "-", "*"])), place, Box::new(self.expression(depth)))
            }
            5 if self.language != Pl0 => Expression::assign(*place, self.assignment(0)),
            // A value that builds on the old one keeps any earlier mistake in sight.
            6..=8 if self.is_course() => {
                let sum = Expression::binary(*place.clone(), "+", self.expression(depth.saturating_sub(1)));
                Expression::assign(*place, sum)
            }
            _ => Expression::assign(*place, self.expression(depth)),
        }
    }

    /// A function that may be called here.
    pub fn callee(&mut self, must_be_pure: bool) -> Option<(String, Kind)> {
        let suits = |kind: &Kind| matches!(kind, Kind::Function { is_pure, .. } if *is_pure || !must_be_pure);
        self.find(suits).filter(|(name, _)| !(self.is_course() && self.unfinished.contains(name)))
    }

    /// `None` if there is nothing to give for one of the parameters.
    pub fn call(&mut self, (name, kind): (String, Kind)) -> Option<Expression> {
        let Kind::Function { parameters, .. } = kind else { return None };
        let arguments: Option<Vec<Expression>> = parameters.iter().map(|kind| self.argument(kind)).collect();
        Some(Expression::Call(name, arguments?))
    }

    fn argument(&mut self, parameter: &Kind) -> Option<Expression> {
        Some(match parameter {
            Kind::Variable => {
                let depth = self.pick(if self.is_course() { &[0, 0, 0, 1] } else { &[0, 0, 1, 2] });
                self.expression(depth)
            }
            Kind::Counter => Number(self.pick(&[1, 2])),
            Kind::Reference => Expression::Reference(Box::new(self.target(0))),
            Kind::Array { rank: 1 } if self.has_extensions() && self.one_in(3) => {
                let (table, _) = self.find(|kind| *kind == Kind::Array { rank: 2 })?;
                Expression::element(Expression::Name(table), self.subscript(0))
            }
            _ => Expression::Name(self.find(|kind| kind == parameter)?.0),
        })
    }
}
