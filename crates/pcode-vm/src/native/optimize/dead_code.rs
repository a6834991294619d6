//! Finds which values can still be read, and removes the statements that make the others.

use fixedbitset::FixedBitSet;

use crate::native::ir::{BlockId, Exit, Register, Statement, Unit, Value};

/// The registers whose values may yet be read, and the variables whose homes may be.
#[derive(Clone, PartialEq)]
pub(super) struct Live {
    pub registers: FixedBitSet,
    homes: FixedBitSet,
}

pub(super) fn remove(unit: &mut Unit) {
    let at_start = live_at_start(unit);
    for block in 0..unit.blocks.len() {
        let mut live = live_at_end(unit, block, &at_start);
        let statements = &mut unit.blocks[block].statements;
        statements.reverse();
        statements.retain_mut(|statement| live.step_back(statement));
        statements.reverse();
    }
}

/// What is live at the start of each block.
pub(super) fn live_at_start(unit: &mut Unit) -> Vec<Live> {
    let mut at_start = vec![Live::nothing(unit); unit.blocks.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in (0..unit.blocks.len()).rev() {
            let mut live = live_at_end(unit, block, &at_start);
            for statement in unit.blocks[block].statements.iter_mut().rev() {
                live.step_back(statement);
            }
            changed |= live != at_start[block];
            at_start[block] = live;
        }
    }
    at_start
}

fn live_at_end(unit: &Unit, block: BlockId, at_start: &[Live]) -> Live {
    let mut exit = unit.blocks[block].exit;
    let mut live = Live::nothing(unit);
    for next in exit.successors() {
        live.registers.union_with(&at_start[next].registers);
        live.homes.union_with(&at_start[next].homes);
    }
    if let Exit::Return(_) = exit {
        live.homes.extend(unit.outer_variables.iter().map(|variable| variable.register));
    }
    exit.visit(&mut |value| live.read(*value));
    live
}

impl Live {
    fn nothing(unit: &Unit) -> Live {
        let empty = FixedBitSet::with_capacity(unit.registers);
        Live { registers: empty.clone(), homes: empty }
    }

    fn read(&mut self, value: Value) {
        if let Value::Register(register) = value {
            self.registers.insert(register);
        }
    }

    /// Goes from after a statement to before it, and says whether the statement is needed.
    fn step_back(&mut self, statement: &mut Statement) -> bool {
        let result_is_read = statement.result().is_some_and(|result| take(&mut self.registers, result));
        match statement {
            Statement::Set(..) | Statement::Restore(_) if !result_is_read => return false,
            Statement::Restore(variable) => self.homes.insert(variable.register),
            Statement::Save(variable) => {
                if !take(&mut self.homes, variable.register) {
                    return false;
                }
                self.registers.insert(variable.register);
            }
            Statement::Call(call) => self.homes.extend(call.touches.iter().map(|(variable, _)| variable.register)),
            _ => {}
        }
        statement.visit(&mut |value| self.read(*value));
        true
    }
}

fn take(set: &mut FixedBitSet, register: Register) -> bool {
    let was_in = set.contains(register);
    set.remove(register);
    was_in
}
