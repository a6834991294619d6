//! Which way each `JPC` tends to go, from watching the interpreter for a moment before compiling.

use rustc_hash::FxHashMap;

use super::ir::Odds;
use crate::{Console, Machine, Op, Stop};

/// A branch that has run less often than this has not shown its habits.
const MIN_RUNS: u32 = 16;

#[derive(Default)]
pub(super) struct Profile {
    /// By address.
    histories: FxHashMap<usize, History>,
}

#[derive(Clone, Copy, Default)]
struct History {
    runs: u32,
    jumps: u32,
    /// How often it went the other way than the time before.
    changes: u32,
    last_jumped: bool,
}

pub(super) struct Habit {
    pub usually_jumps: bool,
    pub odds: Odds,
}

impl Profile {
    pub fn watch(&mut self, machine: &mut Machine<'_>, console: &mut dyn Console, steps: u64) -> Result<(), Stop> {
        for _ in 0..steps {
            machine.step(console)?;
            let (address, next) = (machine.registers.instruction, machine.registers.next);
            if machine.program.code[address].op == Op::JumpIfZero {
                let jumped = next != address + 1;
                let history = self.histories.entry(address).or_default();
                history.runs = history.runs.saturating_add(1);
                history.jumps = history.jumps.saturating_add(jumped.into());
                history.changes = history.changes.saturating_add((jumped != history.last_jumped).into());
                history.last_jumped = jumped;
            }
        }
        Ok(())
    }

    pub fn habit(&self, address: usize) -> Habit {
        let History { runs, jumps, changes, .. } = match self.histories.get(&address) {
            Some(history) if history.runs >= MIN_RUNS => *history,
            _ => return Habit { usually_jumps: false, odds: Odds::Unknown },
        };
        let percent = |count: u32| u64::from(count) * 100 / u64::from(runs);
        let rarer_way = jumps.min(runs - jumps);
        // A branch that goes one way for a long time and then the other is as easy to guess as a one-sided one.
        let odds = if percent(rarer_way) < 5 {
            Odds::NearlyCertain
        } else if percent(rarer_way) >= 15 && percent(changes) >= 20 {
            Odds::Erratic
        } else {
            Odds::Predictable
        };
        Habit { usually_jumps: jumps > runs / 2, odds }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, Recorder, listing};

    /// The habit of a `JPC` that is given these conditions.
    fn habit(conditions: impl Iterator<Item = bool>) -> (bool, Odds) {
        let program = listing::load("INT 0 3 \n OPR 0 16 \n JPC 0 1 \n JMP 0 1").unwrap().program;
        let mut console = Recorder { input: conditions.map(i32::from).collect(), ..Recorder::default() };
        let mut profile = Profile::default();
        profile.watch(&mut Machine::new(&program, &Config::default()), &mut console, 1000).unwrap_err();
        let Habit { usually_jumps, odds } = profile.habit(2);
        (usually_jumps, odds)
    }

    #[test]
    fn a_branch_is_judged_by_how_it_has_gone() {
        assert_eq!(habit((0..10).map(|_| false)), (false, Odds::Unknown));
        assert_eq!(habit((0..100).map(|turn| turn == 7)), (true, Odds::NearlyCertain));
        assert_eq!(habit((0..100).map(|turn| turn < 60)), (false, Odds::Predictable));
        assert_eq!(habit((0..100).map(|turn| turn % 3 == 0)), (true, Odds::Erratic));
    }
}
