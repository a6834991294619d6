//! Finds an interval for each register at each point, and uses it to drop checks, fold constants and cheapen division.
//!
//! In `while i < n do i := i + 1`, the test shows that `i` is below the largest integer, so the sum cannot overflow.

use std::collections::BTreeSet;

use super::interval::{ANY, Interval};
use super::{dead_code, flow};
use crate::native::ir::{Binary, Block, BlockId, Check, ENTRY, Exit, Expression, Operands, Register, Relation};
use crate::native::ir::{Statement, Test, Unit, Value};

/// The interval of each register that is live at the start of a block.
type Snapshot = Vec<(Register, Interval)>;

/// The interval of each register at one point. The entry of a register that is not live means nothing.
struct Ranges {
    intervals: Vec<Interval>,
    /// The latest statement, if it added a constant. In `a[j - 1]`, a check that puts the sum from 0 to 9 also puts j
    /// from 1 to 10.
    last_offset: Option<Offset>,
}

/// `sum = from + step`
#[derive(Clone, Copy)]
struct Offset {
    sum: Value,
    from: Value,
    step: i64,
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
    // Widening on the edges that lead back is then enough to make every loop's analysis end.
    debug_assert!(flow::is_sorted(unit));
    let live = dead_code::live_at_start(unit);
    let snapshot = |ranges: &Ranges, block: BlockId| -> Snapshot {
        live[block].registers.ones().map(|register| (register, ranges.intervals[register])).collect()
    };
    let mut snapshots = vec![None; unit.blocks.len()];
    snapshots[ENTRY] = Some(snapshot(ranges, ENTRY));
    let mut changed = BTreeSet::from([ENTRY]);
    while let Some(block) = changed.pop_first() {
        ranges.load(snapshots[block].as_deref().unwrap_or_default());
        let Block { statements, exit, .. } = &unit.blocks[block];
        for statement in statements {
            ranges.execute(statement);
        }
        for (test, next) in edges(*exit) {
            let arriving = match test {
                Some(test) => ranges.supposing(test, |ranges| snapshot(ranges, next)),
                None => Some(snapshot(ranges, next)),
            };
            let Some(arriving) = arriving else { continue };
            let combine = if next <= block { Interval::widen } else { Interval::union };
            if merge(&mut snapshots[next], arriving, combine) {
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
    if let Some(known) = known {
        for ((_, new), (_, old)) in arriving.iter_mut().zip(known.iter()) {
            *new = combine(*old, *new);
        }
        if arriving == *known {
            return false;
        }
    }
    *known = Some(arriving);
    true
}

impl Ranges {
    fn load(&mut self, snapshot: &[(Register, Interval)]) {
        self.last_offset = None;
        for &(register, interval) in snapshot {
            self.intervals[register] = interval;
        }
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

    /// Narrows both sides of a test that is known to hold.
    fn assume(&mut self, test: Test) {
        for Test(left, relation, right) in [test, test.mirrored()] {
            self.set(left, self.of(left).such_that(relation, self.of(right)));
        }
    }

    /// Looks at the ranges as they are if `test` holds, unless it cannot.
    fn supposing<T>(&mut self, test: Test, look: impl FnOnce(&Ranges) -> T) -> Option<T> {
        if !self.is_possible(test) {
            return None;
        }
        let Test(left, _, right) = test;
        let (left_before, right_before) = (self.of(left), self.of(right));
        self.assume(test);
        let seen = look(self);
        self.set(left, left_before);
        self.set(right, right_before);
        Some(seen)
    }

    fn evaluate(&self, expression: Expression) -> Interval {
        match expression {
            Expression::Value(value) => self.of(value),
            Expression::Binary(left, Binary::Multiply, right) if left == right => self.of(left).squared(),
            Expression::Binary(left, operation, right) => self.of(left).apply(operation, self.of(right)),
            Expression::Compare(test) => {
                let low = if self.is_possible(test.negated()) { 0 } else { 1 };
                let high = if self.is_possible(test) { 1 } else { 0 };
                Interval { low, high }
            }
            Expression::Wrap(value) if self.of(value).is_within(ANY) => self.of(value),
            _ => ANY,
        }
    }

    fn execute(&mut self, statement: &Statement) {
        let last_offset = self.last_offset.take();
        match *statement {
            Statement::Set(register, expression) => {
                let sum = Value::Register(register);
                // After `r1 = r1 + 1` the old value is gone, and there is nothing to learn about it.
                if let Some((from, step)) = expression.as_offset()
                    && from != sum
                {
                    self.last_offset = Some(Offset { sum, from, step });
                }
                self.set(sum, self.evaluate(expression));
            }
            Statement::Guard { check, ref only_if, .. } => {
                debug_assert!(only_if.is_empty(), "a conditional check shows nothing by passing");
                for test in limits(check) {
                    self.assume(test);
                }
                if let Some(Offset { sum, from, step }) = last_offset {
                    let implied = self.of(sum).apply(Binary::Subtract, Interval::exactly(step));
                    self.set(from, self.of(from).intersection(implied));
                }
            }
            _ => {
                if let Some(result) = statement.result() {
                    self.intervals[result] = ANY;
                }
            }
        }
    }

    /// Replaces a register that can hold only one number by the number.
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
                let [lower, upper] = limits(*check);
                let may_be_too_low = self.is_possible(lower.negated());
                let may_be_too_high = self.is_possible(upper.negated());
                if !may_be_too_low && !may_be_too_high {
                    return false;
                }
                // One comparison is quicker than the full check for overflow.
                if matches!(check, Check::Fits(_)) && may_be_too_low != may_be_too_high {
                    *check = Check::Holds(if may_be_too_low { lower } else { upper });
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
        let is_natural = |value| self.of(value).low >= 0;
        match expression {
            Expression::Wrap(value) if self.of(value).is_within(ANY) => Expression::Value(value),
            Expression::Binary(x, Binary::Divide(known), y) if is_natural(x) && is_natural(y) => {
                Expression::Binary(x, Binary::Divide(Operands { natural: true, ..known }), y)
            }
            Expression::Binary(x, Binary::Remainder(known), y) if is_natural(x) && is_natural(y) => {
                Expression::Binary(x, Binary::Remainder(Operands { natural: true, ..known }), y)
            }
            other => other,
        }
    }
}

/// A check passes when both of these tests hold: that of its lower limit, and that of its upper one.
pub(super) fn limits(check: Check) -> [Test; 2] {
    let at_least = |value, bound| Test(value, Relation::GreaterEqual, Value::Constant(bound));
    match check {
        Check::Fits(value) => [at_least(value, ANY.low), Test(value, Relation::LessEqual, Value::Constant(ANY.high))],
        Check::InBounds { index, length } => [at_least(index, 0), Test(index, Relation::Less, length)],
        Check::Holds(test) => [test, test],
    }
}
