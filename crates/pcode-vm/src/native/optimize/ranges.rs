//! Finds an interval for each register at each point, and uses it to drop checks, fold constants and cheapen division.
//!
//! In `while i < n do i := i + 1`, the test shows that `i` is below the largest integer, so the sum cannot overflow.

use std::collections::BTreeSet;

use super::interval::{ANY, Interval};
use super::{dead_code, flow};
use crate::native::ir::{Binary, Block, BlockId, Check, ENTRY, Exit, Expression, Register, Relation};
use crate::native::ir::{Statement, Test, Unit, Value};

/// The interval of each register that is live at the start of a block.
type Snapshot = Vec<(Register, Interval)>;

/// The interval of each register at one point. The entry of a register that is not live means nothing.
struct Ranges {
    intervals: Vec<Interval>,
    /// The latest statement, if it was like `t = j - 1`, as (t, j, -1). What a check shows of t then holds for j too.
    last_offset: Option<(Value, Value, i64)>,
}

pub(super) fn narrow(unit: &mut Unit) {
    let mut ranges = Ranges { intervals: vec![ANY; unit.registers], last_offset: None };
    let snapshots = analyse(unit, &mut ranges);
    for (block, snapshot) in unit.blocks.iter_mut().zip(snapshots) {
        if let Some(snapshot) = snapshot {
            ranges.load(&snapshot);
            ranges.rewrite(block);
        }
    }
    flow::simplify(unit);
}

/// Gives a snapshot for each block that can be reached.
fn analyse(unit: &mut Unit, ranges: &mut Ranges) -> Vec<Option<Snapshot>> {
    let live = dead_code::live_at_start(unit);
    let snapshot = |ranges: &Ranges, block: BlockId| -> Snapshot {
        live[block].registers.ones().map(|register| (register, ranges.intervals[register])).collect()
    };
    let mut snapshots = vec![None; unit.blocks.len()];
    snapshots[ENTRY] = Some(snapshot(ranges, ENTRY));
    let mut changed = BTreeSet::from([ENTRY]);
    while let Some(block) = changed.pop_first() {
        ranges.load(snapshots[block].as_deref().unwrap_or_default());
        let Block { statements, exit } = &unit.blocks[block];
        statements.iter().for_each(|statement| ranges.execute(statement));
        for (test, next) in edges(*exit) {
            let arriving = match test {
                Some(test) => ranges.supposing(test, |ranges| snapshot(ranges, next)),
                None => Some(snapshot(ranges, next)),
            };
            let combine = if next <= block { Interval::widen } else { Interval::union };
            if arriving.is_some_and(|arriving| merge(&mut snapshots[next], arriving, combine)) {
                changed.insert(next);
            }
        }
    }
    snapshots
}

/// Each successor, with what is true on the way there.
fn edges(exit: Exit) -> Vec<(Option<Test>, BlockId)> {
    match exit {
        Exit::Branch(test, yes, no, _) => vec![(Some(test), yes), (Some(test.negated()), no)],
        other => other.successors().map(|next| (None, next)).collect(),
    }
}

/// Says whether `known` has changed.
fn merge(known: &mut Option<Snapshot>, mut arriving: Snapshot, combine: fn(Interval, Interval) -> Interval) -> bool {
    for ((_, new), (_, old)) in arriving.iter_mut().zip(known.iter().flatten()) {
        *new = combine(*old, *new);
    }
    known.replace(arriving) != *known
}

impl Ranges {
    fn load(&mut self, snapshot: &[(Register, Interval)]) {
        self.last_offset = None;
        snapshot.iter().for_each(|&(register, interval)| self.intervals[register] = interval);
    }

    fn of(&self, value: Value) -> Interval {
        match value {
            Value::Constant(constant) => Interval::exactly(constant),
            Value::Register(register) => self.intervals[register],
        }
    }

    fn set(&mut self, value: Value, interval: Interval) {
        if let Value::Register(register) = value {
            // An empty interval means that this point is never reached, where any interval is as good as another.
            self.intervals[register] = if interval.is_empty() { Interval::exactly(0) } else { interval };
        }
    }

    fn is_possible(&self, Test(left, relation, right): Test) -> bool {
        !self.of(left).such_that(relation, self.of(right)).is_empty()
    }

    fn assume(&mut self, Test(left, relation, right): Test) {
        let mirrored = match relation {
            Relation::Less => Relation::Greater,
            Relation::LessEqual => Relation::GreaterEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterEqual => Relation::LessEqual,
            symmetric => symmetric,
        };
        self.set(left, self.of(left).such_that(relation, self.of(right)));
        self.set(right, self.of(right).such_that(mirrored, self.of(left)));
    }

    /// Looks at the ranges as they are if `test` holds, unless it cannot.
    fn supposing<T>(&mut self, test: Test, look: impl FnOnce(&Ranges) -> T) -> Option<T> {
        self.is_possible(test).then(|| {
            let before = [test.0, test.2].map(|value| (value, self.of(value)));
            self.assume(test);
            let seen = look(self);
            before.into_iter().for_each(|(value, interval)| self.set(value, interval));
            seen
        })
    }

    fn evaluate(&self, expression: Expression) -> Interval {
        match expression {
            Expression::Value(value) => self.of(value),
            Expression::Binary(left, operation, right) => self.of(left).apply(operation, self.of(right)),
            Expression::Compare(test) => {
                Interval { low: (!self.is_possible(test.negated())).into(), high: self.is_possible(test).into() }
            }
            Expression::Wrap(value) if self.of(value).is_within(ANY) => self.of(value),
            _ => ANY,
        }
    }

    fn execute(&mut self, statement: &Statement) {
        let last_offset = self.last_offset.take();
        match *statement {
            Statement::Set(register, expression) => {
                self.last_offset = match expression {
                    Expression::Binary(from, Binary::Add, Value::Constant(step)) => {
                        Some((Value::Register(register), from, step))
                    }
                    Expression::Binary(from, Binary::Subtract, Value::Constant(step)) => {
                        Some((Value::Register(register), from, -step))
                    }
                    _ => None,
                };
                self.set(Value::Register(register), self.evaluate(expression));
            }
            Statement::Guard { check, .. } => {
                conditions(check).into_iter().for_each(|test| self.assume(test));
                if let Some((sum, from, step)) = last_offset.filter(|(sum, from, _)| sum != from) {
                    self.set(
                        from,
                        self.of(from).intersection(self.of(sum).apply(Binary::Subtract, Interval::exactly(step))),
                    );
                }
            }
            _ => statement.result().into_iter().for_each(|result| self.intervals[result] = ANY),
        }
    }

    fn fold(&self, value: &mut Value) {
        if let Some(constant) = self.of(*value).constant() {
            *value = Value::Constant(constant);
        }
    }

    fn rewrite(&mut self, block: &mut Block) {
        block.statements.retain_mut(|statement| {
            let original = statement.clone();
            let is_needed = self.simplify(statement);
            self.execute(&original);
            is_needed
        });
        block.exit.visit(&mut |value| self.fold(value));
        match block.exit {
            Exit::Branch(test, _, no, _) if !self.is_possible(test) => block.exit = Exit::Jump(no),
            Exit::Branch(test, yes, ..) if !self.is_possible(test.negated()) => block.exit = Exit::Jump(yes),
            _ => {}
        }
    }

    /// Says whether the statement is still needed.
    fn simplify(&self, statement: &mut Statement) -> bool {
        statement.visit(&mut |value| self.fold(value));
        match statement {
            Statement::Set(_, expression) => *expression = self.cheapest(*expression),
            Statement::Guard { check, .. } => {
                match (*check, conditions(*check).map(|test| self.is_possible(test.negated()))) {
                    (_, [false, false]) => return false,
                    // One comparison is quicker than the full check for overflow.
                    (Check::Fits(_), [true, false]) => *check = Check::Holds(conditions(*check)[0]),
                    (Check::Fits(_), [false, true]) => *check = Check::Holds(conditions(*check)[1]),
                    _ => {}
                }
            }
            _ => {}
        }
        true
    }

    fn cheapest(&self, expression: Expression) -> Expression {
        if let Some(constant) = self.evaluate(expression).constant() {
            return Expression::Value(Value::Constant(constant));
        }
        match expression {
            Expression::Wrap(value) if self.of(value).is_within(ANY) => Expression::Value(value),
            Expression::Binary(left, Binary::Divide { natural } | Binary::Remainder { natural }, right)
                if natural || self.of(left).low < 0 || self.of(right).low < 0 =>
            {
                expression
            }
            Expression::Binary(x, Binary::Divide { .. }, y) => {
                Expression::Binary(x, Binary::Divide { natural: true }, y)
            }
            Expression::Binary(x, Binary::Remainder { .. }, y) => {
                Expression::Binary(x, Binary::Remainder { natural: true }, y)
            }
            other => other,
        }
    }
}

/// A check passes when both of these tests hold.
fn conditions(check: Check) -> [Test; 2] {
    let at_least = |value, bound| Test(value, Relation::GreaterEqual, Value::Constant(bound));
    match check {
        Check::Fits(value) => [at_least(value, ANY.low), Test(value, Relation::LessEqual, Value::Constant(ANY.high))],
        Check::InBounds { index, length } => [at_least(index, 0), Test(index, Relation::Less, length)],
        Check::Holds(test) => [test, test],
    }
}
