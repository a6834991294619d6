//! Arithmetic on intervals. Each result holds every value that the operation can give on values of its operands.

use crate::native::ir::{Binary, Relation};

/// The numbers from `low` to `high`. There are none if `low` is the greater.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub low: i64,
    pub high: i64,
}

/// Whatever a cell can hold.
pub(super) const ANY: Interval = Interval { low: i32::MIN as i64, high: i32::MAX as i64 };

impl Interval {
    pub fn exactly(value: i64) -> Interval {
        Interval { low: value, high: value }
    }

    pub fn constant(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn is_within(self, other: Interval) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub fn union(self, other: Interval) -> Interval {
        Interval { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn intersection(self, other: Interval) -> Interval {
        Interval { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// Like `union`, but a bound that moves goes far, so that the analysis of a loop ends in a few rounds. A counter
    /// that has been 0 and is now 1 is taken to reach the largest integer but one, instead of 2, then 3, and so on.
    pub fn widen(self, other: Interval) -> Interval {
        let low = [self.low, 1, 0, -1, ANY.low].into_iter().find(|&stop| stop <= self.low.min(other.low));
        let high = [self.high, ANY.high - 1, ANY.high].into_iter().find(|&stop| stop >= self.high.max(other.high));
        Interval { low: low.unwrap_or(i64::MIN), high: high.unwrap_or(i64::MAX) }
    }

    /// The part of `self` that stands in `relation` to some number in `other`.
    pub fn such_that(self, relation: Relation, other: Interval) -> Interval {
        let Interval { low, high } = self;
        self.intersection(match relation {
            Relation::Equal => other,
            Relation::NotEqual => {
                // An interval has no holes, so only a number at one of its ends can be taken out.
                let excluded = |bound| i64::from(other.constant() == Some(bound));
                Interval { low: low + excluded(low), high: high - excluded(high) }
            }
            Relation::Less => Interval { low, high: other.high.saturating_sub(1) },
            Relation::LessEqual => Interval { low, high: other.high },
            Relation::Greater => Interval { low: other.low.saturating_add(1), high },
            Relation::GreaterEqual => Interval { low: other.low, high },
        })
    }

    /// A divisor is taken not to be 0, and a shift count to be from 0 to 31: the code has made sure of both.
    pub fn apply(self, operation: Binary, other: Interval) -> Interval {
        let natural = self.low >= 0 && other.low >= 0;
        let constants = self.constant().zip(other.constant());
        match (operation, constants) {
            (Binary::Add, _) => self.corners(other, i64::saturating_add),
            (Binary::Subtract, _) => self.corners(other, i64::saturating_sub),
            (Binary::Multiply, _) => self.corners(other, i64::saturating_mul),
            (Binary::ShiftLeft, _) => self.corners(other, |x, count| x.saturating_mul(1 << count.clamp(0, 31))),
            (Binary::ShiftRight, _) => self.corners(other, |x, count| x >> count.clamp(0, 31)),
            (Binary::Divide(_), _) if other.low >= 0 => self.corners(other, |x, y| x / y.max(1)),
            (Binary::Divide(_), _) if other.high < 0 => self.corners(other, i64::saturating_div),
            (Binary::Divide(_), _) => Interval { low: -self.magnitude(), high: self.magnitude() },
            (Binary::Remainder(_), Some((x, y @ 1..))) => Interval::exactly(x % y),
            (Binary::Remainder(_), _) => {
                let largest = other.magnitude().max(1) - 1;
                // A remainder lies between 0 and the dividend, and is smaller in size than the divisor.
                self.union(Interval::exactly(0)).intersection(Interval { low: -largest, high: largest })
            }
            (Binary::And, Some((x, y))) => Interval::exactly(x & y),
            (Binary::Or, Some((x, y))) => Interval::exactly(x | y),
            (Binary::Xor, Some((x, y))) => Interval::exactly(x ^ y),
            (Binary::And, _) => {
                // `x & 255` is from 0 to 255, whatever x is.
                let masks = [self, other].into_iter().filter(|side| side.low >= 0);
                match masks.map(|mask| mask.high).min() {
                    Some(high) => Interval { low: 0, high },
                    None => ANY,
                }
            }
            (Binary::Or | Binary::Xor, _) if natural => {
                // The result has no more bits than the larger operand: up to 5 with up to 9 gives up to 15.
                Interval { low: 0, high: (u64::MAX >> (self.high | other.high | 1).leading_zeros()) as i64 }
            }
            (Binary::Or | Binary::Xor, _) => ANY,
        }
    }

    /// `x * x`, which is never negative.
    pub fn squared(self) -> Interval {
        let product = self.apply(Binary::Multiply, self);
        Interval { low: product.low.max(0), ..product }
    }

    fn magnitude(self) -> i64 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    /// For an operation that is monotonic in each operand, and so has its extremes at the corners.
    fn corners(self, other: Interval, operation: impl Fn(i64, i64) -> i64) -> Interval {
        let corner = |x, y| Interval::exactly(operation(x, y));
        let at_low = corner(self.low, other.low).union(corner(self.low, other.high));
        let at_high = corner(self.high, other.low).union(corner(self.high, other.high));
        at_low.union(at_high)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exact(x: i64, operation: Binary, y: i64) -> Option<i64> {
        match operation {
            Binary::Add => Some(x + y),
            Binary::Subtract => Some(x - y),
            Binary::Multiply => Some(x * y),
            Binary::Divide(_) => x.checked_div(y),
            Binary::Remainder(_) => x.checked_rem(y),
            Binary::And => Some(x & y),
            Binary::Or => Some(x | y),
            Binary::Xor => Some(x ^ y),
            Binary::ShiftLeft => (0..32).contains(&y).then(|| x << y),
            Binary::ShiftRight => (0..32).contains(&y).then(|| x >> y),
        }
    }

    #[test]
    fn results_hold_every_value_that_can_occur() {
        use Binary::*;
        let points = [ANY.low, ANY.low + 1, -9, -2, -1, 0, 1, 2, 5, 31, ANY.high - 1, ANY.high];
        let pairs = points.iter().flat_map(|&low| points.map(|high| Interval { low, high }));
        let intervals: Vec<_> = pairs.filter(|interval| !interval.is_empty()).collect();
        let members = |interval| points.into_iter().filter(move |&point| Interval::exactly(point).is_within(interval));
        let divisions = [Divide(Default::default()), Remainder(Default::default())];
        for operation in [Add, Subtract, Multiply, And, Or, Xor, ShiftLeft, ShiftRight].into_iter().chain(divisions) {
            for (&left, &right) in intervals.iter().flat_map(|left| intervals.iter().map(move |right| (left, right))) {
                let bounds = left.apply(operation, right);
                for result in members(left).flat_map(|x| members(right).filter_map(move |y| exact(x, operation, y))) {
                    assert!(Interval::exactly(result).is_within(bounds), "{left:?} {operation:?} {right:?}: {result}");
                }
            }
        }
    }
}
