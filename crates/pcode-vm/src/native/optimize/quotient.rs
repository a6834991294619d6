//! Checks a division for overflow by its operands, so that one whose quotient nothing else reads can go.
//!
//! That is the case once `numbering` has made `x - x / y * y` into `x % y`. Only one quotient does not fit:
//!
//! ```text
//! r3 = r1 / r2        =>    when r2 == -1: check r1 != -2147483648
//! check r3 fits             r3 = r1 / r2
//! ```

use super::dead_code;
use super::interval::ANY;
use crate::native::ir::{Binary, Check, Expression, Relation, Statement, Test, Unit, Value};

pub(super) fn check_operands(unit: &mut Unit) {
    let mut has_changed = false;
    for block in &mut unit.blocks {
        for second in 1..block.statements.len() {
            if let Some(guard) = guard_on_operands(&block.statements[second - 1], &block.statements[second]) {
                block.statements[second] = guard;
                block.statements.swap(second - 1, second);
                has_changed = true;
            }
        }
    }
    if has_changed {
        dead_code::remove(unit);
    }
}

/// What can stand before `first` in place of `second`, if those are a division and its check.
fn guard_on_operands(first: &Statement, second: &Statement) -> Option<Statement> {
    let &Statement::Set(quotient, Expression::Binary(dividend, Binary::Divide(_), divisor)) = first else {
        return None;
    };
    let &Statement::Guard { check, site, ref only_if } = second else { return None };
    let quotient = Value::Register(quotient);
    // `ranges` leaves only the half of a check that can fail.
    let upper_half = Check::Holds(Test(quotient, Relation::LessEqual, Value::Constant(ANY.high)));
    if !only_if.is_empty() || ![Check::Fits(quotient), upper_half].contains(&check) {
        return None;
    }
    Some(Statement::Guard {
        check: Check::Holds(Test(dividend, Relation::NotEqual, Value::Constant(ANY.low))),
        site,
        only_if: vec![Test(divisor, Relation::Equal, Value::Constant(-1))],
    })
}
