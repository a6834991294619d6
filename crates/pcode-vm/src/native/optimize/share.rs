//! Keeps a variable's register and its home on the stack in step, wherever other code can look at the home.
//!
//! This saves and restores generously. `dead_code` then removes each copy that nothing reads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flow;
use crate::native::ir::{ENTRY, Exit, Register, Statement, Unit, Variable};

pub(super) fn save_and_restore(unit: &mut Unit) {
    // A variable that a callee can see is saved each time it is set. Other outer variables can wait for the return,
    // which pays only if there is a loop.
    let mut saved_at_once: FxHashMap<Register, Variable> = FxHashMap::default();
    for touch in unit.calls().flat_map(|call| &call.touches) {
        saved_at_once.insert(touch.variable.register, touch.variable);
    }
    let has_loops = flow::has_loops(unit);
    let assigned: FxHashSet<Register> = unit.statements().filter_map(Statement::result).collect();
    let mut saves_at_return = Vec::new();
    for &variable in &unit.outer_variables {
        if !has_loops {
            saved_at_once.insert(variable.register, variable);
        } else if assigned.contains(&variable.register) && !saved_at_once.contains_key(&variable.register) {
            saves_at_return.push(Statement::Save(variable));
        }
    }

    for block in &mut unit.blocks {
        for statement in std::mem::take(&mut block.statements) {
            let copies = copies_after(&statement, &saved_at_once);
            block.statements.push(statement);
            block.statements.extend(copies);
        }
        if let Exit::Return(_) = block.exit {
            block.statements.extend_from_slice(&saves_at_return);
        }
    }
    // The preamble finds the frames that the homes are in, so the first restores come just after it.
    let restores = unit.outer_variables.iter().copied().map(Statement::Restore);
    unit.blocks[ENTRY].statements.splice(unit.preamble..unit.preamble, restores);
}

fn copies_after(statement: &Statement, saved_at_once: &FxHashMap<Register, Variable>) -> Vec<Statement> {
    match statement {
        Statement::Set(register, _) => match saved_at_once.get(register) {
            Some(&variable) => vec![Statement::Save(variable)],
            None => Vec::new(),
        },
        Statement::Call(call) => {
            let written = call.touches.iter().filter(|touch| touch.writes);
            written.map(|touch| Statement::Restore(touch.variable)).collect()
        }
        _ => Vec::new(),
    }
}
