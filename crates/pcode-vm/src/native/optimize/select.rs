//! Replaces a branch between two short computations by doing both and selecting one result.
//!
//! The processor cannot predict a branch on something like `odd n`, and a wrong guess costs more than both arms.
//! `if x < 0 then y := x * 3` becomes:
//!
//! ```text
//! t = x * 3
//! when x < 0: check t fits
//! y = x < 0 ? t : y
//! ```

use rustc_hash::FxHashMap;

use super::{dead_code, flow};
use crate::native::ir::{Binary, BlockId, Exit, Expression, Odds, Register, Relation, Statement, Test, Unit, Value};

/// The most operations that both arms together may have.
const MAX_COST: usize = 6;
const MAX_SELECTS: usize = 2;

pub(super) fn replace_branches(unit: &mut Unit) {
    // Replacing a branch may make the one around it short enough too.
    while replace_innermost(unit) {
        flow::simplify(unit);
    }
}

/// Says whether anything was replaced.
fn replace_innermost(unit: &mut Unit) -> bool {
    let predecessors = unit.predecessor_counts();
    let live = dead_code::live_at_start(unit);
    let mut replaced = false;
    for block in 0..unit.blocks.len() {
        let Exit::Branch(test, yes, no, odds) = unit.blocks[block].exit else { continue };
        let (yes, join) = arm(unit, &predecessors, yes);
        let (no, other_join) = arm(unit, &predecessors, no);
        let cost: Option<usize> = yes.iter().chain(no).map(cost).sum();
        // A profile is of one moment, and the first rows of a table are often unlike the rest. So a maximum or a
        // difference is selected however sure its branch has seemed.
        let is_plain = || uses_only_sides(test, yes) && uses_only_sides(test, no);
        if join != other_join || !cost.is_some_and(|cost| is_worthwhile(test, odds, cost) || is_plain()) {
            continue;
        }
        let mut results: Vec<Register> = yes.iter().chain(no).filter_map(Statement::result).collect();
        results.retain(|&register| live[join].registers.contains(register));
        results.sort_unstable();
        results.dedup();
        if results.len() <= MAX_SELECTS {
            let arms = [yes.to_vec(), no.to_vec()];
            let merged = merge_arms(unit, test, arms, &results);
            unit.blocks[block].statements.extend(merged);
            unit.blocks[block].exit = Exit::Jump(join);
            replaced = true;
        }
    }
    replaced
}

/// A branch that is guessed right is cheaper than doing both arms, unless they only copy, as in taking a maximum.
fn is_worthwhile(test: Test, odds: Odds, cost: usize) -> bool {
    let Test(_, relation, right) = test;
    let tests_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
    let has_two_variables = matches!(right, Value::Register(_));
    match odds {
        Odds::NearlyCertain => false,
        Odds::Predictable => cost == 0 && has_two_variables && !tests_equality,
        // With no profile, two variables are taken to be seldom equal.
        Odds::Unknown if has_two_variables && tests_equality => false,
        Odds::Unknown | Odds::Erratic => cost <= MAX_COST,
    }
}

/// Whether an arm only copies or subtracts what has been compared, which is two variables or a variable and 0.
fn uses_only_sides(Test(left, _, right): Test, arm: &[Statement]) -> bool {
    let mut sides = vec![left, right];
    for statement in arm {
        let (result, operands) = match *statement {
            Statement::Set(result, Expression::Value(value)) => (result, [value, value]),
            Statement::Set(result, Expression::Binary(x, Binary::Subtract, y)) => (result, [x, y]),
            Statement::Guard { .. } | Statement::Count { .. } => continue,
            _ => return false,
        };
        if !operands.iter().all(|operand| sides.contains(operand)) {
            return false;
        }
        sides.push(Value::Register(result));
    }
    sides.iter().all(|side| matches!(side, Value::Register(_) | Value::Constant(0)))
}

/// The statements that only this edge leads through, and the block after them.
fn arm<'u>(unit: &'u Unit, predecessors: &[usize], block: BlockId) -> (&'u [Statement], BlockId) {
    match unit.blocks[block].exit {
        Exit::Jump(next) if predecessors[block] == 1 => (&unit.blocks[block].statements, next),
        _ => (&[], block),
    }
}

/// Roughly the instructions that a statement takes, if it is harmless to run when its arm was not chosen.
fn cost(statement: &Statement) -> Option<usize> {
    match *statement {
        Statement::Guard { .. } | Statement::Count { .. } | Statement::Set(_, Expression::Value(_)) => Some(0),
        // A divisor in a register may be 0 when its arm was not chosen, and an address may be out of bounds.
        Statement::Set(_, Expression::Binary(_, Binary::Divide(_) | Binary::Remainder(_), divisor)) => match divisor {
            Value::Constant(_) => Some(2),
            Value::Register(_) => None,
        },
        Statement::Set(_, Expression::Load(_)) => None,
        Statement::Set(..) => Some(1),
        _ => None,
    }
}

fn merge_arms(unit: &mut Unit, mut test: Test, arms: [Vec<Statement>; 2], results: &[Register]) -> Vec<Statement> {
    let mut merged = Vec::new();
    // One select may overwrite what the next one tests, so the test works on copies.
    test.visit(&mut |value| {
        let copy = unit.new_register();
        merged.push(Statement::Set(copy, Expression::Value(*value)));
        *value = Value::Register(copy);
    });
    let [yes, no] = arms;
    let renamed_in_yes = speculate(unit, yes, test, &mut merged);
    let renamed_in_no = speculate(unit, no, test.negated(), &mut merged);
    for &result in results {
        // An arm that does not set the register leaves it its old value.
        let if_yes = Value::Register(*renamed_in_yes.get(&result).unwrap_or(&result));
        let if_no = Value::Register(*renamed_in_no.get(&result).unwrap_or(&result));
        merged.push(Statement::Set(result, Expression::Select(test, if_yes, if_no)));
    }
    merged
}

/// Appends an arm that sets only new registers, and gives the new register for each old one.
fn speculate(
    unit: &mut Unit,
    arm: Vec<Statement>,
    chosen: Test,
    merged: &mut Vec<Statement>,
) -> FxHashMap<Register, Register> {
    let mut renamed = FxHashMap::default();
    for mut statement in arm {
        statement.visit(&mut |value| {
            if let Value::Register(register) = value {
                *register = *renamed.get(register).unwrap_or(register);
            }
        });
        match &mut statement {
            Statement::Set(register, _) => {
                let new = unit.new_register();
                renamed.insert(*register, new);
                *register = new;
            }
            Statement::Guard { only_if, .. } | Statement::Count { only_if, .. } => only_if.push(chosen),
            _ => {}
        }
        merged.push(statement);
    }
    renamed
}
