//! Running a compilation on its machine.

mod console;
mod faults;
mod input;
mod tm;
mod trace;

use std::io::{self, Read, Write};

use pcode_vm::{Config, Op, Stop};

pub(crate) use self::console::StreamConsole;
pub(crate) use self::faults::{explain_stop, fault_in_words, tm_fault_in_words};
pub(crate) use self::input::Numbers;
pub(crate) use self::tm::{engine_for_tm, explain_tm_fault};
use crate::compile::{Compilation, MachineCode};
use crate::diagnostics::Diagnostic;
use crate::options::{Language, Target};
use crate::{Message, message};

/// The settings of a run. Start from `RunOptions::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The settings of the p-code machine. The Tiny Machine takes from here the engine, its patience, the step
    /// limit, the interrupt and the tracing of stores.
    pub machine: Config,
    /// The size of the Tiny Machine's data memory, in words.
    pub tm_words: usize,
    /// Stop before the output passes this many bytes.
    pub max_output: Option<u64>,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { machine: Config::default(), tm_words: 1 << 20, max_output: None }
    }
}

/// Where a run reads and writes.
#[non_exhaustive]
pub struct Streams<'a> {
    /// The program's input: integers, separated by white space or commas.
    pub input: &'a mut dyn Read,
    /// The program's output. It is written a number at a time, so give it a buffer.
    pub output: &'a mut dyn Write,
    /// If present, gets a line for each instruction.
    pub trace: Option<&'a mut dyn Write>,
}

impl<'a> Streams<'a> {
    /// Streams with no trace.
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Streams { input, output, trace: None }
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The program came to its end.
    Finished,
    /// The file has errors, so nothing ran.
    NotCompiled,
    /// An instruction could not be carried out.
    Fault,
    /// The limit on steps or on output was reached.
    Limit,
    /// The flag in [`Config::interrupt`] was set.
    Interrupted,
}

/// The result of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub ending: Ending,
    /// The fault or the limit, with its place in the source.
    pub diagnostic: Option<Diagnostic>,
    /// Why the native engine, if it was asked for, had to interpret.
    pub fallback: Option<String>,
}

impl Compilation {
    /// Runs the program. An error is a failure of one of the streams.
    pub fn run(&self, options: &RunOptions, Streams { input, output, trace }: Streams<'_>) -> io::Result<Run> {
        let mut console = StreamConsole::new(input, output, options.max_output);
        console.config = Some(&options.machine);
        let run = match &self.code {
            None => Run { ending: Ending::NotCompiled, diagnostic: None, fallback: None },
            Some(MachineCode::Pcode(program)) => {
                let mut outcome = match trace {
                    Some(trace) => trace::run(program, &options.machine, &mut console, trace)?,
                    None => pcode_vm::run(program, &options.machine, &mut console),
                };
                // Native code is stopped at a loop's jump back, whose line is often just `end`. Its head says more.
                let last = program.code.get(outcome.address).filter(|_| outcome.stop == Stop::Interrupted);
                if let Some(jump) = last.filter(|last| last.op == Op::Jump) {
                    outcome.address = jump.operand as usize;
                }
                let diagnostic = self.explain_outcome(&outcome);
                Run { ending: ending(&outcome.stop), diagnostic, fallback: outcome.fallback }
            }
            Some(MachineCode::Tm { program, generated }) => {
                let assignments =
                    generated.as_ref().filter(|_| options.machine.trace_stores).map(|code| code.assignments.as_slice());
                tm::Runner { program, compilation: self, assignments, options, console: &mut console, trace }.run()?
            }
        };
        console.finish()?;
        Ok(run)
    }

    /// Says what is wrong, if a setting turns out to make no sense for the file's language.
    pub fn check_settings(&self, run: &RunOptions) -> Result<(), Message> {
        match self.language() {
            _ if self.has_errors() => Ok(()),
            Language::Tm if run.machine.trace_stores => {
                Err(message!("--trace-stores needs a source: TM code does not say which stores are assignments"))
            }
            Language::Tm | Language::Cminus => Ok(()),
            language if self.options.target == Target::Tm => {
                Err(message!("--target tm is for C-Minus, and this file is {language}", language))
            }
            _ => Ok(()),
        }
    }

    /// False if the program is p-code and has no instruction that prints, as in Wirth's first PL/0.
    pub fn can_print(&self) -> bool {
        let prints = |op: Op| matches!(op, Op::Write | Op::WriteLine | Op::WriteChar | Op::CallStack);
        match &self.code {
            Some(MachineCode::Pcode(program)) => program.code.iter().rev().any(|instruction| prints(instruction.op)),
            _ => true,
        }
    }
}

fn ending(stop: &Stop) -> Ending {
    match stop {
        Stop::Finished => Ending::Finished,
        Stop::StepLimit | Stop::OutputLimit => Ending::Limit,
        Stop::Interrupted => Ending::Interrupted,
        _ => Ending::Fault,
    }
}
