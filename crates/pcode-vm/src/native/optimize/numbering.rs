//! Gives equal values equal numbers as far as they can be followed, and drops checks that are known to pass.
//!
//! A check passes if it has been made before, as with `a[j]` in a swap. So do the two overflow checks of
//! `x - x / y * y`, which is how programs without `%` write a remainder.

use rustc_hash::{FxHashMap, FxHashSet};

use super::loops::{self, Loop};
use crate::native::ir::{Binary, BlockId, Check, Expression, Register, Statement, Unit, Value};

/// What is known grows along a path and is copied at each branch, so forget it when there is this much.
const MAX_FACTS: usize = 256;

/// A value's number is a constant, or a "register" that is set only once.
type Number = Value;

#[derive(Clone, Default)]
struct Known {
    numbers: FxHashMap<Register, Number>,
    /// Loads since the last store, by the number of their base and their offset.
    loads: FxHashMap<(Number, i32), Number>,
    passed: FxHashSet<Check>,
}

#[derive(Default)]
struct Numbering {
    /// How each number was computed, if by a binary operation.
    definitions: Vec<Option<(Number, Binary, Number)>>,
    computed: FxHashMap<(Number, Binary, Number), Number>,
    known: Known,
}

pub(super) fn remove_repeats(unit: &mut Unit) {
    let mut loops = loops::find(unit).into_iter().peekable();
    let mut arriving: FxHashMap<BlockId, Known> = FxHashMap::default();
    let mut numbering = Numbering::default();
    for number in 0..unit.blocks.len() {
        let is_small = |known: &Known| known.numbers.len() + known.passed.len() < MAX_FACTS;
        numbering.known = arriving.remove(&number).filter(is_small).unwrap_or_default();
        if let Some(entered) = loops.next_if(|next| next.header == number) {
            numbering.known.forget_changes(unit, &entered);
        }
        unit.blocks[number].statements.retain_mut(|statement| numbering.is_needed(statement));
        for next in unit.blocks[number].exit.successors().filter(|&next| next > number) {
            arriving
                .entry(next)
                .and_modify(|known| known.keep_common(&numbering.known))
                .or_insert_with(|| numbering.known.clone());
        }
    }
}

impl Known {
    fn keep_common(&mut self, other: &Known) {
        self.numbers.retain(|register, number| other.numbers.get(register) == Some(number));
        self.loads.retain(|cell, number| other.loads.get(cell) == Some(number));
        self.passed.retain(|check| other.passed.contains(check));
    }

    fn forget_changes(&mut self, unit: &Unit, entered: &Loop) {
        let Some(blocks) = &entered.blocks else { return *self = Known::default() };
        self.loads.clear();
        for register in loops::statements(unit, blocks).filter_map(Statement::result) {
            self.numbers.remove(&register);
        }
    }
}

impl Numbering {
    fn is_needed(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Set(register, expression) => {
                let number = self.evaluate(expression);
                self.known.numbers.insert(*register, number);
            }
            Statement::Guard { check, only_if, .. } => {
                let mut numbered = *check;
                numbered.visit(&mut |value| *value = self.number(*value));
                // A check that `select` has made conditional proves nothing by passing.
                return if only_if.is_empty() {
                    self.known.passed.insert(numbered)
                } else {
                    !self.known.passed.contains(&numbered)
                };
            }
            Statement::Save(_) | Statement::Count { .. } => {}
            _ => {
                self.known.loads.clear();
                statement.result().and_then(|result| self.known.numbers.remove(&result));
            }
        }
        true
    }

    fn fresh(&mut self, definition: Option<(Number, Binary, Number)>) -> Number {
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
                let remainder = self.as_multiple(key.2).filter(|(x, _)| operation == Binary::Subtract && *x == key.0);
                if remainder.is_some() || self.as_multiple(number).is_some() {
                    self.known.passed.insert(Check::Fits(number));
                }
                if let Some((_, divisor @ Value::Constant(_))) = remainder {
                    *expression = Expression::Binary(left, Binary::Remainder { natural: false }, divisor);
                }
                number
            }
            _ => self.fresh(None),
        }
    }

    fn definition(&self, number: Number) -> Option<(Number, Binary, Number)> {
        let Value::Register(index) = number else { return None };
        self.definitions[index]
    }

    /// x and y, if the number is `x / y * y` or `y * (x / y)`.
    fn as_multiple(&self, number: Number) -> Option<(Number, Number)> {
        let (left, Binary::Multiply, right) = self.definition(number)? else { return None };
        [(left, right), (right, left)].into_iter().find_map(|(quotient, factor)| match self.definition(quotient)? {
            (x, Binary::Divide { .. }, y) if y == factor => Some((x, y)),
            _ => None,
        })
    }
}
