//! `pl0 run` on the Tiny Machine, with the same console, limits and endings as on p-code.

use std::io::{self, Write};

use pcode_vm::{Console, Engine, Stop};
use tiny_machine::{Event, Fault, Machine, PC, Program};

use super::faults::{explain_stop, tm_fault_in_words};
use super::{Ending, Run, RunOptions, ending};
use crate::compile::Compilation;
use crate::diagnostics::{Code, Diagnostic};
use crate::message;
use crate::source::Span;

/// The most steps that the machine runs at once. An interrupt is noticed only between slices.
const LONGEST_SLICE: u64 = 1 << 24;

/// The TM's engine of the same name.
pub(crate) fn engine_for_tm(engine: Engine) -> tiny_machine::Engine {
    match engine {
        Engine::Auto => tiny_machine::Engine::Auto,
        Engine::Interpreter => tiny_machine::Engine::Interpreter,
        Engine::Native => tiny_machine::Engine::Native,
    }
}

pub(super) struct Runner<'a, 'w> {
    pub program: &'a Program,
    pub compilation: &'a Compilation,
    /// The locations of the stores to be traced.
    pub assignments: Option<&'a [usize]>,
    pub options: &'a RunOptions,
    pub console: &'a mut dyn Console,
    pub trace: Option<&'w mut dyn Write>,
}

impl Runner<'_, '_> {
    pub fn run(mut self) -> io::Result<Run> {
        let machine = Machine::new(self.program, self.options.tm_words);
        if machine.data().len() < self.options.tm_words.min(i32::MAX as usize) {
            return Ok(self.lacks_memory());
        }
        // The machine comes back by itself for input and output. To watch it, it must come back after each step.
        let is_watched = self.trace.is_some() || self.assignments.is_some();
        let (stride, engine) =
            if is_watched { (1, Engine::Interpreter) } else { (LONGEST_SLICE, self.options.machine.engine) };
        let patience = self.options.machine.patience;
        let mut runner = tiny_machine::Runner::with_patience(machine, engine_for_tm(engine), patience);
        let run = self.run_in_strides(&mut runner, stride)?;
        Ok(Run { fallback: runner.fallback(), ..run })
    }

    fn run_in_strides(&mut self, runner: &mut tiny_machine::Runner<'_>, stride: u64) -> io::Result<Run> {
        loop {
            let steps_left = self.options.machine.max_steps.unwrap_or(u64::MAX) - runner.machine().steps();
            if steps_left == 0 {
                return Ok(self.stopped(&Stop::StepLimit, runner.machine().registers[usize::from(PC)] as usize));
            }
            if self.options.machine.is_interrupted() {
                return Ok(self.stopped(&Stop::Interrupted, runner.machine().location()));
            }
            let event = runner.run(stride.min(steps_left));
            let attended = event.map(|event| self.attend(event, runner));
            let machine = runner.machine();
            if !matches!(event, Err(Fault::InstructionMemory(_))) {
                self.trace(machine)?;
            }
            match attended {
                Ok(Ok(())) => {}
                Ok(Err(stop)) => return Ok(self.stopped(&stop, machine.location())),
                Err(fault) => return Ok(self.faulted(fault, machine.location())),
            }
        }
    }

    fn attend(&mut self, event: Option<Event>, runner: &mut tiny_machine::Runner<'_>) -> Result<(), Stop> {
        let machine = runner.machine();
        match event {
            Some(Event::Halt) => return Err(Stop::Finished),
            Some(Event::Input(register)) => runner.registers_mut()[usize::from(register)] = self.console.read()?,
            Some(Event::Output(value)) => self.print(value)?,
            None if self.assignments.is_some_and(|all| all.binary_search(&machine.location()).is_ok()) => {
                self.print(machine.registers[0])?;
            }
            None => {}
        }
        Ok(())
    }

    fn print(&mut self, value: i32) -> Result<(), Stop> {
        self.console.print(&value.to_string())?;
        self.console.print("\n")
    }

    fn trace(&mut self, machine: &Machine<'_>) -> io::Result<()> {
        let Some(out) = &mut self.trace else { return Ok(()) };
        let instruction = self.program.instructions()[machine.location()];
        write!(out, "{:>5}: {:>5}  {:<14}", machine.location(), instruction.opcode.name(), instruction.operands())?;
        for (number, value) in machine.registers.iter().enumerate() {
            write!(out, " r{number}={value}")?;
        }
        writeln!(out)
    }

    fn stopped(&self, stop: &Stop, location: usize) -> Run {
        Run {
            ending: ending(stop),
            diagnostic: explain_stop(stop, || self.compilation.span_at(location)),
            fallback: None,
        }
    }

    /// A program can see how large its memory is, so running it in a smaller one could change its output.
    fn lacks_memory(&self) -> Run {
        let words = self.options.tm_words;
        let message =
            message!("the system has no room for a data memory of {words} words; try a smaller --memory", words);
        let diagnostic = Diagnostic::error(Code::DataAccess, self.compilation.span_at(0), message);
        Run { ending: Ending::Fault, diagnostic: Some(diagnostic), fallback: None }
    }

    fn faulted(&self, fault: Fault, location: usize) -> Run {
        let diagnostic = explain_tm_fault(fault, self.compilation.span_at(location));
        Run { ending: Ending::Fault, diagnostic: Some(diagnostic), fallback: None }
    }
}

pub(crate) fn explain_tm_fault(fault: Fault, span: Span) -> Diagnostic {
    let (code, message) = tm_fault_in_words(fault);
    let error = Diagnostic::error(code, span, message);
    if code != Code::DataAccess {
        return error;
    }
    error.note(message!("a negative subscript ends this way, and so does a stack overflow (see --memory)"))
}
