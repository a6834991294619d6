//! Runs code on either machine, and records the integers that it prints.

use pcode_vm::{Config, Console, Stop};
use tiny_machine::Event;

use super::Input;
use crate::compile::MachineCode;
use crate::run::{Ending, RunOptions, fault_in_words, tm_fault_in_words};
use crate::{Message, message};

/// How to run.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub steps: u64,
    /// The run stops at the instruction that would print one more than this.
    pub values: usize,
    pub wraps: bool,
    /// Each value that is stored counts as printed. The TM cannot tell which those are.
    pub watches_stores: bool,
}

impl Limits {
    /// The limits for another compiler's code, if ours took this many steps and printed this many values. They leave
    /// room for clumsy code, and for enough wrong output to show. Students' machines do not check for overflow.
    pub fn for_listing(self, steps: u64, values: usize) -> Limits {
        Limits { steps: steps.saturating_mul(40).saturating_add(100_000), values: values + 20, wraps: true, ..self }
    }
}

/// What a run did.
pub(crate) struct Observed {
    pub values: Vec<i32>,
    pub ending: Ending,
    /// The fault or the limit in words, unless it finished.
    pub stopped_by: Option<Message>,
    /// The instruction at which it ended.
    pub address: usize,
    pub steps: u64,
    pub numbers_read: usize,
}

impl Observed {
    /// How many values the two runs have in common before they part.
    pub fn common_values(&self, other: &Observed) -> usize {
        self.values.iter().zip(&other.values).take_while(|(own, other)| own == other).count()
    }

    /// Two runs that were both cut short agree if they do as far as the expected one got.
    pub fn agrees_with(&self, expected: &Observed) -> bool {
        match expected.ending {
            Ending::Limit => self.ending != Ending::Fault && self.values.starts_with(&expected.values),
            ending => self.ending == ending && self.values == expected.values,
        }
    }
}

/// Keeps each number apart, as the text would not: the textbook's `write(1, 2)` prints `12`.
pub(super) struct Recorder<'a> {
    input: &'a Input,
    numbers_read: usize,
    values: Vec<i32>,
    max_values: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(input: &'a Input, max_values: usize) -> Self {
        Recorder { input, numbers_read: 0, values: Vec::new(), max_values }
    }

    fn record(&mut self, value: i32) -> Result<(), Stop> {
        if self.values.len() == self.max_values {
            return Err(Stop::OutputLimit);
        }
        self.values.push(value);
        Ok(())
    }
}

impl Console for Recorder<'_> {
    fn read(&mut self) -> Result<i32, Stop> {
        let next = self.input.numbers.get(self.numbers_read).ok_or_else(|| Stop::Fault(self.input.end.clone()))?;
        self.numbers_read += 1;
        Ok(*next)
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        text.parse().map_or(Ok(()), |value| self.record(value))
    }
}

pub(super) fn config(limits: Limits) -> Config {
    let mut config = Config::default();
    config.max_steps = Some(limits.steps);
    config.wrap = limits.wraps;
    config.trace_stores = limits.watches_stores;
    config
}

pub(crate) fn observe(code: &MachineCode, input: &Input, limits: Limits) -> Observed {
    let mut console = Recorder::new(input, limits.values);
    let (stop, address, steps) = match code {
        MachineCode::Pcode(program) => {
            let outcome = pcode_vm::run(program, &config(limits), &mut console);
            (Ok(outcome.stop), outcome.address, outcome.steps.unwrap_or_default())
        }
        MachineCode::Tm { program, .. } => {
            let machine = tiny_machine::Machine::new(program, RunOptions::default().tm_words);
            let mut runner = tiny_machine::Runner::new(machine, tiny_machine::Engine::Auto);
            (run_tm(&mut runner, limits.steps, &mut console), runner.machine().location(), runner.machine().steps())
        }
    };
    let (ending, stopped_by) = match stop {
        Ok(Stop::Finished) => (Ending::Finished, None),
        Ok(Stop::Fault(fault)) => (Ending::Fault, Some(fault_in_words(&fault).1)),
        Err(fault) => (Ending::Fault, Some(tm_fault_in_words(fault).1)),
        Ok(Stop::OutputLimit) => (Ending::Limit, Some(message!("it goes on printing"))),
        Ok(_) => (Ending::Limit, Some(message!("it has not ended after {steps} steps", steps))),
    };
    Observed { values: console.values, ending, stopped_by, address, steps, numbers_read: console.numbers_read }
}

fn run_tm(
    runner: &mut tiny_machine::Runner<'_>,
    max_steps: u64,
    console: &mut Recorder<'_>,
) -> Result<Stop, tiny_machine::Fault> {
    loop {
        let attended = match runner.run(max_steps - runner.machine().steps())? {
            None => Err(Stop::StepLimit),
            Some(Event::Halt) => Err(Stop::Finished),
            Some(Event::Output(value)) => console.record(value),
            Some(Event::Input(register)) => {
                console.read().map(|value| runner.registers_mut()[usize::from(register)] = value)
            }
        };
        if let Err(stop) = attended {
            return Ok(stop);
        }
    }
}
