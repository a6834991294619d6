//! Finds which values can still be read, and removes the statements that make the others.
//!
//! It goes backwards. In `r1 = 1; r1 = 2; return r1` the return makes r1 live, `r1 = 2` ends that, and so `r1 = 1` sets
//! a register that is not live. Homes are followed in the same way, which removes saves that nothing looks at.

use fixedbitset::FixedBitSet;

use crate::native::ir::{BlockId, Exit, Statement, Unit, Value};

/// The registers whose values may yet be read, and the variables whose homes may be.
#[derive(Clone, PartialEq)]
pub(super) struct Live {
    pub registers: FixedBitSet,
    /// A home goes by the number of its variable's register.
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
    while changed {
        changed = false;
        for block in (0..unit.blocks.len()).rev() {
            let mut live = live_at_end(unit, block, &at_start);
            for statement in unit.blocks[block].statements.iter_mut().rev() {
                live.step_back(statement);
            }
            if live != at_start[block] {
                at_start[block] = live;
                changed = true;
            }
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
        let mut result_is_read = false;
        if let Some(result) = statement.result() {
            result_is_read = self.registers.contains(result);
            self.registers.remove(result);
        }
        match statement {
            Statement::Set(..) | Statement::Restore(_) if !result_is_read => return false,
            Statement::Restore(variable) => self.homes.insert(variable.register),
            Statement::Save(variable) => {
                if !self.homes.contains(variable.register) {
                    return false;
                }
                self.homes.remove(variable.register);
                self.registers.insert(variable.register);
            }
            Statement::Call(call) => self.homes.extend(call.touches.iter().map(|touch| touch.variable.register)),
            _ => {}
        }
        statement.visit(&mut |value| self.read(*value));
        true
    }
}
