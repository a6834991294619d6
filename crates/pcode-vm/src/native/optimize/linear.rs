//! Writes the values of a loop in terms of its counter, where they rise or fall steadily with it.
//!
//! In a loop over `j`, the subscript of `a[i * n + j - 1]` is `(i * n) + -1 + 1 * j`. The part `i * n` is the same in
//! every turn, and is given a register of its own, to be computed before the loop.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::loops;
use crate::native::ir::{Binary, BlockId, Expression, Register, Statement, Unit, Value};

pub(super) const ZERO: Value = Value::Constant(0);

/// Arithmetic on numbers no larger than this is exact in 64 bits, and leaves room to add an offset.
const MAX_MAGNITUDE: i64 = (1 << 62) + (1 << 61);

/// `fixed + constant + slope * counter`, where the counter has the value that it began the turn with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Linear {
    pub fixed: Value,
    pub constant: i64,
    pub slope: Value,
    /// The sizes of the three parts add up to no more than this, whatever 32-bit values the registers hold.
    magnitude: i64,
}

/// What each register is known to hold at one point of a turn.
pub(super) type Forms = FxHashMap<Register, Linear>;

impl Linear {
    pub const COUNTER: Linear = Linear { fixed: ZERO, constant: 0, slope: Value::Constant(1), magnitude: 1 << 31 };

    /// A value that the loop does not change.
    pub fn of(value: Value) -> Linear {
        match value {
            Value::Constant(constant) => Linear { fixed: ZERO, constant, slope: ZERO, magnitude: constant.abs() },
            Value::Register(_) => Linear { fixed: value, constant: 0, slope: ZERO, magnitude: 1 << 31 },
        }
    }

    pub fn plus(self, small: i32) -> Linear {
        let small = i64::from(small);
        Linear { constant: self.constant + small, magnitude: self.magnitude + small.abs(), ..self }
    }

    /// x, if this is `counter + x`.
    pub fn beyond_counter(self) -> Option<Linear> {
        let rest = Linear { slope: ZERO, magnitude: self.magnitude - Linear::COUNTER.magnitude, ..self };
        if self.slope == Linear::COUNTER.slope { Some(rest) } else { None }
    }

    pub fn is_same_as(self, other: Linear) -> bool {
        (self.fixed, self.constant, self.slope) == (other.fixed, other.constant, other.slope)
    }

    pub fn is_fixed(self) -> bool {
        self.slope == ZERO
    }
}

/// The statements to be run before one loop.
pub(super) struct Prelude {
    pub statements: Vec<Statement>,
    /// The unit's number of registers, with those that the statements set.
    pub registers: usize,
    /// The registers that the loop sets.
    changing: FxHashSet<Register>,
    computed: FxHashMap<(Value, Binary, Value), Value>,
}

impl Prelude {
    pub fn new(unit: &Unit, blocks: &BTreeSet<BlockId>) -> Prelude {
        let changing = loops::statements(unit, blocks).filter_map(Statement::result).collect();
        Prelude { statements: Vec::new(), registers: unit.registers, changing, computed: FxHashMap::default() }
    }

    pub fn new_register(&mut self) -> Register {
        self.registers += 1;
        self.registers - 1
    }

    pub fn form(&self, forms: &Forms, value: Value) -> Option<Linear> {
        match value {
            Value::Register(register) if self.changing.contains(&register) => forms.get(&register).copied(),
            _ => Some(Linear::of(value)),
        }
    }

    /// Takes `forms` from before a statement to after it.
    pub fn step(&mut self, forms: &mut Forms, statement: &Statement) {
        let Some(result) = statement.result() else { return };
        let form = match *statement {
            Statement::Set(_, Expression::Value(value)) => self.form(forms, value),
            Statement::Set(_, Expression::Binary(left, operation, right)) => {
                let operands = self.form(forms, left).zip(self.form(forms, right));
                operands.and_then(|(left, right)| self.combine(left, operation, right))
            }
            _ => None,
        };
        match form {
            Some(form) => forms.insert(result, form),
            None => forms.remove(&result),
        };
    }

    pub fn combine(&mut self, left: Linear, operation: Binary, right: Linear) -> Option<Linear> {
        match operation {
            Binary::Add | Binary::Subtract => Some(Linear {
                magnitude: left.magnitude.checked_add(right.magnitude).filter(|&sum| sum <= MAX_MAGNITUDE)?,
                fixed: self.compute(left.fixed, operation, right.fixed),
                constant: left.constant + if operation == Binary::Add { right.constant } else { -right.constant },
                slope: self.compute(left.slope, operation, right.slope),
            }),
            Binary::Multiply if right.is_fixed() => self.scale(left, right),
            Binary::Multiply if left.is_fixed() => self.scale(right, left),
            _ => None,
        }
    }

    fn scale(&mut self, form: Linear, factor: Linear) -> Option<Linear> {
        let magnitude = form.magnitude.checked_mul(factor.magnitude).filter(|&product| product <= MAX_MAGNITUDE)?;
        let times = self.fixed_part(factor);
        Some(self.multiply(form, times, magnitude))
    }

    fn multiply(&mut self, form: Linear, times: Value, magnitude: i64) -> Linear {
        let slope = self.compute(form.slope, Binary::Multiply, times);
        let (fixed, constant) = match times {
            Value::Constant(number) => (form.fixed, form.constant * number),
            Value::Register(_) => (self.fixed_part(form), 0),
        };
        Linear { fixed: self.compute(fixed, Binary::Multiply, times), constant, slope, magnitude }
    }

    /// A form's value in the turn that begins with the counter at `counter`.
    pub fn at(&mut self, form: Linear, counter: Linear) -> Option<Linear> {
        // The form's magnitude allows for a counter of 32 bits, and this one may be a sum that is larger.
        let steepest = match form.slope {
            Value::Constant(slope) => slope.abs(),
            Value::Register(_) => form.magnitude / Linear::COUNTER.magnitude,
        };
        let excess = steepest.checked_mul((counter.magnitude - Linear::COUNTER.magnitude).max(0))?;
        let magnitude = form.magnitude.checked_add(excess).filter(|&magnitude| magnitude <= MAX_MAGNITUDE)?;
        let moved = self.multiply(counter, form.slope, magnitude);
        let fixed = self.compute(form.fixed, Binary::Add, moved.fixed);
        Some(Linear { fixed, constant: form.constant + moved.constant, slope: ZERO, magnitude })
    }

    /// `fixed + constant`
    fn fixed_part(&mut self, form: Linear) -> Value {
        self.compute(form.fixed, Binary::Add, Value::Constant(form.constant))
    }

    /// A sum, a difference or a product of values that the loop does not change.
    fn compute(&mut self, left: Value, operation: Binary, right: Value) -> Value {
        use Value::Constant;
        match (left, operation, right) {
            (Constant(x), Binary::Add, Constant(y)) => Constant(x + y),
            (Constant(x), Binary::Subtract, Constant(y)) => Constant(x - y),
            (Constant(x), Binary::Multiply, Constant(y)) => Constant(x * y),
            (same, Binary::Add | Binary::Subtract, ZERO) | (ZERO, Binary::Add, same) => same,
            (same, Binary::Multiply, Constant(1)) | (Constant(1), Binary::Multiply, same) => same,
            (ZERO, Binary::Multiply, _) | (_, Binary::Multiply, ZERO) => ZERO,
            key => self.computed.get(&key).copied().unwrap_or_else(|| {
                let result = self.new_register();
                self.statements.push(Statement::Set(result, Expression::Binary(left, operation, right)));
                self.computed.insert(key, Value::Register(result));
                Value::Register(result)
            }),
        }
    }
}
