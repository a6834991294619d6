//! Which way each `JPC` tends to go, and what is divided, from watching the interpreter for a moment before compiling.

use rustc_hash::FxHashMap;

use super::ir::Odds;
use crate::{Console, Instruction, Machine, Op, Stop};

/// An instruction that has run less often than this has not shown its habits.
const MIN_RUNS: u32 = 16;

#[derive(Default)]
pub(super) struct Profile {
    /// By address.
    histories: FxHashMap<usize, History>,
    divisions: FxHashMap<usize, Divisions>,
}

#[derive(Clone, Copy, Default)]
struct Divisions {
    runs: u64,
    /// How often an operand was negative, or the quotient more than 1.
    far: u64,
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
            self.note_division(machine);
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

    /// Looks at the operands of the next instruction, if it divides.
    fn note_division(&mut self, machine: &Machine<'_>) {
        let address = machine.registers.next;
        if let Some(Instruction { op: Op::Divide | Op::Remainder, .. }) = machine.program.code.get(address)
            && let [.., dividend, divisor] = *machine.stack()
        {
            let divisions = self.divisions.entry(address).or_default();
            divisions.runs += 1;
            divisions.far += u64::from(dividend < 0 || dividend / 2 >= divisor);
        }
    }

    pub fn has_near_operands(&self, address: usize) -> bool {
        let Divisions { runs, far } = self.divisions.get(&address).copied().unwrap_or_default();
        runs >= MIN_RUNS.into() && far * 100 < runs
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

    /// Whether these dividends are near to a divisor of 10.
    fn are_near(dividends: impl Iterator<Item = i32>) -> bool {
        let program =
            listing::load("INT 0 3 \n OPR 0 16 \n LIT 0 10 \n OPR 0 17 \n INT 0 -1 \n JMP 0 1").unwrap().program;
        let mut console = Recorder { input: dividends.collect(), ..Recorder::default() };
        let mut profile = Profile::default();
        profile.watch(&mut Machine::new(&program, &Config::default()), &mut console, 1000).unwrap_err();
        profile.has_near_operands(3)
    }

    #[test]
    fn a_division_is_judged_by_its_quotients() {
        assert!(are_near(0..20));
        assert!(!are_near(0..5));
        assert!(!are_near(0..21));
        assert!(!are_near(-1..20));
    }
}
