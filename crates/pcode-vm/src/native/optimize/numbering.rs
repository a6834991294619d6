//! Gives equal values equal numbers as far as they can be followed, and drops checks that are known to pass.
//!
//! A check passes if it has been made before, as with `a[j]` in a swap. So do the two overflow checks of
//! `x - x / y * y`, which is how programs without `%` write a remainder.
//!
//! Registers are set many times, so checks are remembered by the numbers of their values:
//!
//! ```text
//! r2 = r1 + 1      r1 has number n0, so r2 gets n1, which stands for n0 + 1
//! check r2 fits    n1 has passed
//! r3 = r1 + 1      n0 + 1 again, so r3 gets n1 too
//! check r3 fits    dropped
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow;
use super::loops::{self, Loop};
use crate::native::ir::{Binary, BlockId, Check, Expression, Register, Statement, Unit, Value};

/// What is known grows along a path and is copied at each branch, so forget it when there is this much.
const MAX_FACTS: usize = 256;

/// A constant is its own number. Any other is an index into `Numbering::definitions`, written as a `Value::Register` so
/// that a `Check` can hold it.
type Number = Value;

/// A binary operation on two numbers.
type Operation = (Number, Binary, Number);

/// What holds at one point of the code.
#[derive(Clone, Default)]
struct Known {
    numbers: FxHashMap<Register, Number>,
    /// Loads since the last store, by the number of their base and their offset.
    loads: FxHashMap<(Number, i32), Number>,
    passed: FxHashSet<Check>,
    /// Whether this turn of the loop has looked for an interrupt. Once is enough, however far it has been unrolled.
    has_polled: bool,
}

#[derive(Default)]
struct Numbering {
    /// How each number was computed, if by a binary operation.
    definitions: Vec<Option<Operation>>,
    computed: FxHashMap<Operation, Number>,
    known: Known,
}

pub(super) fn remove_repeats(unit: &mut Unit) {
    // One sweep is enough, because a block comes after all that lead to it, but for the ends of its own loop.
    debug_assert!(flow::is_sorted(unit));
    let mut loops = loops::find(unit).into_iter().peekable();
    let mut arriving: FxHashMap<BlockId, Known> = FxHashMap::default();
    let mut numbering = Numbering::default();
    for id in 0..unit.blocks.len() {
        numbering.known = match arriving.remove(&id) {
            Some(known) if known.numbers.len() + known.passed.len() < MAX_FACTS => known,
            _ => Known::default(),
        };
        if let Some(entered) = loops.next_if(|next| next.header == id) {
            numbering.known.forget_changes(unit, &entered);
        }
        unit.blocks[id].statements.retain_mut(|statement| numbering.is_needed(statement));
        for next in unit.blocks[id].exit.successors().filter(|&next| next > id) {
            if let Some(known) = arriving.get_mut(&next) {
                known.keep_common(&numbering.known);
            } else {
                arriving.insert(next, numbering.known.clone());
            }
        }
    }
}

impl Known {
    fn keep_common(&mut self, other: &Known) {
        self.numbers.retain(|register, number| other.numbers.get(register) == Some(number));
        self.loads.retain(|cell, number| other.loads.get(cell) == Some(number));
        self.passed.retain(|check| other.passed.contains(check));
        self.has_polled &= other.has_polled;
    }

    /// Keeps only what holds at the start of every turn of a loop.
    fn forget_changes(&mut self, unit: &Unit, entered: &Loop) {
        let Some(blocks) = &entered.blocks else {
            *self = Known::default();
            return;
        };
        self.loads.clear();
        self.has_polled = false;
        for register in loops::statements(unit, blocks).filter_map(Statement::result) {
            self.numbers.remove(&register);
        }
    }
}

impl Numbering {
    /// Learns from a statement, and says whether it has to stay.
    fn is_needed(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Set(register, expression) => {
                let number = self.evaluate(expression);
                self.known.numbers.insert(*register, number);
            }
            Statement::Guard { check, only_if, .. } => {
                let mut numbered = *check;
                numbered.visit(&mut |value| *value = self.number(*value));
                if self.known.passed.contains(&numbered) {
                    return false;
                }
                // A check that `select` has made conditional proves nothing by passing.
                if only_if.is_empty() {
                    self.known.passed.insert(numbered);
                }
            }
            Statement::Save(_) | Statement::Count { .. } => {}
            Statement::Poll(_) => return !std::mem::replace(&mut self.known.has_polled, true),
            _ => {
                self.known.loads.clear();
                if let Some(result) = statement.result() {
                    self.known.numbers.remove(&result);
                }
            }
        }
        true
    }

    fn fresh(&mut self, definition: Option<Operation>) -> Number {
        self.definitions.push(definition);
        Value::Register(self.definitions.len() - 1)
    }

    fn number(&mut self, value: Value) -> Number {
        let Value::Register(register) = value else { return value };
        let number = self.known.numbers.get(&register).copied().unwrap_or_else(|| self.fresh(None));
        self.known.numbers.insert(register, number);
        number
    }

    fn evaluate(&mut self, expression: &mut Expression) -> Number {
        match *expression {
            Expression::Value(value) => self.number(value),
            Expression::Load(cell) => {
                let key = (self.number(cell.base), cell.offset);
                let number = self.known.loads.get(&key).copied().unwrap_or_else(|| self.fresh(None));
                self.known.loads.insert(key, number);
                number
            }
            Expression::Binary(left, operation, right) => {
                let key = (self.number(left), operation, self.number(right));
                let number = self.computed.get(&key).copied().unwrap_or_else(|| self.fresh(Some(key)));
                self.computed.insert(key, number);
                // Both `x / y * y` and what it leaves of x lie between 0 and x.
                let remainder = self.as_remainder(key);
                if remainder.is_some() || self.as_multiple(number).is_some() {
                    self.known.passed.insert(Check::Fits(number));
                }
                if let Some((_, Binary::Divide(operands), divisor)) = remainder
                    && let Some(divisor) = self.holder_of(divisor)
                {
                    *expression = Expression::Binary(left, Binary::Remainder(operands), divisor);
                }
                number
            }
            _ => self.fresh(None),
        }
    }

    fn definition(&self, number: Number) -> Option<Operation> {
        self.definitions[number.register()?]
    }

    /// A value that has this number now.
    fn holder_of(&self, number: Number) -> Option<Value> {
        if let Value::Constant(_) = number {
            return Some(number);
        }
        let holders = self.known.numbers.iter().filter(|&(_, held)| *held == number);
        holders.map(|(&register, _)| register).min().map(Value::Register)
    }

    /// The division `x / y`, if the operation is `x - x / y * y`.
    fn as_remainder(&self, (left, operation, right): Operation) -> Option<Operation> {
        let division @ (x, ..) = self.as_multiple(right)?;
        if operation == Binary::Subtract && x == left { Some(division) } else { None }
    }

    /// The division `x / y`, if the number is `x / y * y` or `y * (x / y)`.
    fn as_multiple(&self, number: Number) -> Option<Operation> {
        let (left, Binary::Multiply, right) = self.definition(number)? else { return None };
        for (quotient, factor) in [(left, right), (right, left)] {
            if let Some(division @ (_, Binary::Divide(_), y)) = self.definition(quotient)
                && y == factor
            {
                return Some(division);
            }
        }
        None
    }
}
