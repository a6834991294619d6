//! Keeps a variable's register and its home on the stack in step, wherever other code can look at the home.
//!
//! This saves and restores generously. `dead_code` then removes each copy that nothing reads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow;
use crate::native::ir::{ENTRY, Exit, Register, Statement, Unit, Variable};

pub(super) fn save_and_restore(unit: &mut Unit) {
    let assigned: FxHashSet<Register> =
        unit.blocks.iter().flat_map(|block| &block.statements).filter_map(Statement::result).collect();
    // A variable that a callee can see is saved each time it is set. Other outer variables can wait for the return,
    // which pays only if there is a loop.
    let touched = unit.calls().flat_map(|call| &call.touches).map(|&(variable, _)| variable);
    let without_loops = if flow::has_loops(unit) { &[][..] } else { &unit.outer_variables };
    let saved_at_once: FxHashMap<Register, Variable> =
        touched.chain(without_loops.iter().copied()).map(|variable| (variable.register, variable)).collect();
    let waits =
        |variable: &&Variable| assigned.contains(&variable.register) && !saved_at_once.contains_key(&variable.register);
    let saved_at_return: Vec<Statement> =
        unit.outer_variables.iter().filter(waits).copied().map(Statement::Save).collect();

    for block in &mut unit.blocks {
        for statement in std::mem::take(&mut block.statements) {
            let copies = copies_after(&statement, &saved_at_once);
            block.statements.push(statement);
            block.statements.extend(copies);
        }
        if let Exit::Return(_) = block.exit {
            block.statements.extend(saved_at_return.iter().cloned());
        }
    }
    let restores = unit.outer_variables.iter().copied().map(Statement::Restore);
    unit.blocks[ENTRY].statements.splice(unit.preamble..unit.preamble, restores);
}

fn copies_after(statement: &Statement, saved_at_once: &FxHashMap<Register, Variable>) -> Vec<Statement> {
    match statement {
        Statement::Set(register, _) => saved_at_once.get(register).copied().map(Statement::Save).into_iter().collect(),
        Statement::Call(call) => call
            .touches
            .iter()
            .filter(|(_, writes)| *writes)
            .map(|&(variable, _)| Statement::Restore(variable))
            .collect(),
        _ => Vec::new(),
    }
}
