//! What the run of a valid test is expected to do.

use pcode_vm::Op;

use super::output;
use crate::compare::{Input, Limits, Observed, observe};
use crate::compile::{Compilation, MachineCode};
use crate::diagnostics::Code;
use crate::golden::Expectation;
use crate::run::Ending;

/// As for `pl0 test`: about a second of interpreting.
pub(super) const MAX_STEPS: u64 = 500_000_000;
const MAX_VALUES: usize = 1_000_000;

/// How long a test is taken to need if we cannot run it ourselves.
const ASSUMED_STEPS: u64 = 5_000_000;

pub(super) struct Expected {
    pub run: Observed,
    /// Whether the values stored are among those of `run`.
    pub watches_stores: bool,
    /// The same values but for those that are read: a machine that prints its stores need not count `RED` as one.
    pub without_reads: Option<Vec<i32>>,
    /// Whether the test lets overflow wrap round.
    pub wraps: bool,
}

impl Expected {
    /// What our own code does. `None` if we refuse the program.
    pub fn of_our_run(reference: &Compilation, input: &Input, watches_stores: bool) -> Option<Expected> {
        let limits = Limits { steps: MAX_STEPS, values: MAX_VALUES, wraps: false, watches_stores };
        let run = observe(reference.code.as_ref()?, input, limits);
        let without_reads = reference.pcode().filter(|_| watches_stores).map(|program| {
            let mut program = program.clone();
            for address in 1..program.code.len() {
                if program.code[address - 1].op == Op::Read && program.code[address].op == Op::Store {
                    program.code[address].op = Op::Put;
                }
            }
            observe(&MachineCode::Pcode(program), input, limits).values
        });
        Some(Expected { run, watches_stores, without_reads, wraps: false })
    }

    /// What a golden test's files say. `None` if they say that the program has a compile error.
    pub fn of_files(files: &Expectation, stores_print: bool) -> Option<Expected> {
        let ending = match files.errors.first() {
            None => Ending::Finished,
            Some(Code::StepLimit | Code::OutputLimit) => Ending::Limit,
            // The codes of run-time faults start with this one.
            Some(&code) if code as u16 >= Code::DivisionByZero as u16 => Ending::Fault,
            Some(_) => return None,
        };
        let values = output::integers(&files.output);
        let run = Observed { values, ending, stopped_by: None, address: 0, steps: ASSUMED_STEPS, numbers_read: 0 };
        let watches_stores = files.traces_stores || stores_print;
        Some(Expected { run, watches_stores, without_reads: None, wraps: files.wraps })
    }

    /// Our own run in place of the files, if it bears them out. It says how many steps the test needs, and it has
    /// the stores that a machine may print even if the files show only what is written.
    pub fn refined_by(self, reference: &Compilation, input: &Input) -> Expected {
        let our_run = |watches_stores| Expected::of_our_run(reference, input, watches_stores);
        let bears_out = |ours: &Expected| ours.run.agrees_with(&self.run);
        if self.run.ending == Ending::Limit {
            return self;
        }
        match our_run(self.watches_stores) {
            Some(ours) if bears_out(&ours) => ours,
            Some(ours) if self.watches_stores && our_run(false).as_ref().is_some_and(bears_out) => ours,
            _ => self,
        }
    }

    /// The limits for a submission's code.
    pub fn limits(&self) -> Limits {
        let limits = Limits { steps: MAX_STEPS, values: 0, wraps: false, watches_stores: self.watches_stores };
        let limits = limits.for_listing(self.run.steps, self.run.values.len());
        // The fault that a test expects may be an overflow.
        Limits { wraps: self.run.ending != Ending::Fault, steps: limits.steps.min(4 * MAX_STEPS), ..limits }
    }
}
