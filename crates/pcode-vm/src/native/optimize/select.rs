//! Replaces a branch between two short computations by doing both and selecting one result.
//!
//! The processor cannot predict a branch on something like `odd n`, and a wrong guess costs more than both arms.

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
    let (predecessors, live) = (unit.predecessor_counts(), dead_code::live_at_start(unit));
    let mut replaced = false;
    for block in 0..unit.blocks.len() {
        let Exit::Branch(test, yes, no, odds) = unit.blocks[block].exit else { continue };
        let ((yes, join), (no, other_join)) = (arm(unit, &predecessors, yes), arm(unit, &predecessors, no));
        let cost: Option<usize> = yes.iter().chain(no).map(cost).sum();
        if join != other_join || !cost.is_some_and(|cost| is_worthwhile(test, odds, cost)) {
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
    let (orders, has_two_variables) =
        (!matches!(relation, Relation::Equal | Relation::NotEqual), matches!(right, Value::Register(_)));
    match odds {
        Odds::NearlyCertain => false,
        Odds::Predictable => cost == 0 && orders && has_two_variables,
        // With no profile, two variables are taken to be seldom equal.
        Odds::Unknown if has_two_variables && !orders => false,
        Odds::Unknown | Odds::Erratic => cost <= MAX_COST,
    }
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
    let Statement::Set(_, expression) = statement else {
        return matches!(statement, Statement::Guard { .. }).then_some(0);
    };
    match *expression {
        Expression::Value(_) => Some(0),
        Expression::Binary(_, Binary::Divide { .. } | Binary::Remainder { .. }, divisor) => {
            matches!(divisor, Value::Constant(_)).then_some(2)
        }
        Expression::Load(_) => None,
        _ => Some(1),
    }
}

fn merge_arms(unit: &mut Unit, mut test: Test, arms: [Vec<Statement>; 2], results: &[Register]) -> Vec<Statement> {
    let mut merged = Vec::new();
    // One select may overwrite what the next one tests, so the test works on copies.
    test.visit(&mut |value| {
        let register = unit.new_register();
        merged.push(Statement::Set(register, Expression::Value(std::mem::replace(value, Value::Register(register)))));
    });
    let [yes, no] = arms;
    let yes = speculate(unit, yes, test, &mut merged);
    let no = speculate(unit, no, test.negated(), &mut merged);
    for &result in results {
        let [yes, no] = [&yes, &no].map(|renamed| Value::Register(*renamed.get(&result).unwrap_or(&result)));
        merged.push(Statement::Set(result, Expression::Select(test, yes, no)));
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
                renamed.insert(std::mem::replace(register, new), new);
            }
            Statement::Guard { only_if, .. } => only_if.push(chosen),
            _ => {}
        }
        merged.push(statement);
    }
    renamed
}
