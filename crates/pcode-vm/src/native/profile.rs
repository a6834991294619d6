//! Which way each `JPC` tends to go, from watching the interpreter for a moment before compiling.

use rustc_hash::FxHashMap;

use super::ir::Odds;
use crate::{Console, Machine, Op, Stop};

/// A branch that has run less often than this has not shown its habits.
const MIN_RUNS: u32 = 16;

#[derive(Default)]
pub(super) struct Profile(FxHashMap<usize, History>);

#[derive(Default)]
struct History {
    runs: u32,
    jumps: u32,
    /// How often it went the other way than the time before.
    changes: u32,
    last_jumped: bool,
}

impl Profile {
    pub fn watch(&mut self, machine: &mut Machine<'_>, console: &mut dyn Console, steps: u64) -> Result<(), Stop> {
        for _ in 0..steps {
            machine.step(console)?;
            let (address, next) = (machine.registers.instruction, machine.registers.next);
            if machine.program.code[address].op == Op::JumpIfZero {
                let (history, jumped) = (self.0.entry(address).or_default(), next != address + 1);
                history.runs = history.runs.saturating_add(1);
                history.jumps = history.jumps.saturating_add(jumped.into());
                history.changes = history.changes.saturating_add((jumped != history.last_jumped).into());
                history.last_jumped = jumped;
            }
        }
        Ok(())
    }

    /// Whether the `JPC` at an address jumps more often than not, and how sure that is.
    pub fn habit(&self, address: usize) -> (bool, Odds) {
        let Some(&History { runs, jumps, changes, .. }) = self.0.get(&address).filter(|seen| seen.runs >= MIN_RUNS)
        else {
            return (false, Odds::Unknown);
        };
        let percent = |count: u32| u64::from(count) * 100 / u64::from(runs);
        let odds = match (percent(jumps.min(runs - jumps)), percent(changes)) {
            (..5, _) => Odds::NearlyCertain,
            (15.., 20..) => Odds::Erratic,
            _ => Odds::Predictable,
        };
        (jumps > runs / 2, odds)
    }
}
