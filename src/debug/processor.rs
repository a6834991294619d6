//! Either machine, run one instruction at a time.

use pcode_vm::{Console, Op, Stop};
use tiny_machine::{Event, Opcode, PC};

use crate::compile::{Compilation, MachineCode};
use crate::diagnostics::Diagnostic;
use crate::inspect::{self, Memory, Snapshot, is_function_entry};
use crate::run::{RunOptions, explain_stop, explain_tm_fault};

pub(crate) struct Processor<'a> {
    compilation: &'a Compilation,
    options: &'a RunOptions,
    machine: Machine<'a>,
    /// Set once the machine can go no further.
    pub end: Option<End>,
}

enum Machine<'a> {
    Pcode(pcode_vm::Machine<'a>),
    Tm(tiny_machine::Machine<'a>),
}

pub(crate) struct End {
    pub has_finished: bool,
    pub error: Option<Box<Diagnostic>>,
    address: usize,
}

impl<'a> Machine<'a> {
    fn new(code: &'a MachineCode, options: &RunOptions) -> Self {
        // The session heeds an interrupt itself, between two lines.
        let mut config = options.machine.clone();
        config.interrupt = None;
        match code {
            MachineCode::Pcode(program) => Machine::Pcode(pcode_vm::Machine::new(program, &config)),
            MachineCode::Tm { program, .. } => Machine::Tm(tiny_machine::Machine::new(program, options.tm_words)),
        }
    }
}

impl<'a> Processor<'a> {
    pub fn new(compilation: &'a Compilation, options: &'a RunOptions) -> Option<Self> {
        Some(Processor { compilation, options, machine: Machine::new(compilation.code.as_ref()?, options), end: None })
    }

    pub fn reset(&mut self) {
        let Some(code) = &self.compilation.code else { return };
        // The old memory is given back first, since there may not be room for two.
        let mut tiny = RunOptions { tm_words: 1, ..RunOptions::default() };
        tiny.machine.stack_cells = 1;
        self.machine = Machine::new(code, &tiny);
        self.machine = Machine::new(code, self.options);
        self.end = None;
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        let (machine, next) = match &self.machine {
            Machine::Pcode(machine) => (inspect::Machine::Pcode(machine), machine.registers().next),
            Machine::Tm(machine) => (inspect::Machine::Tm(machine), machine.registers[usize::from(PC)] as usize),
        };
        Snapshot { compilation: self.compilation, machine, address: self.end.as_ref().map_or(next, |end| end.address) }
    }

    pub fn steps(&self) -> u64 {
        match &self.machine {
            Machine::Pcode(machine) => machine.steps(),
            Machine::Tm(machine) => machine.steps(),
        }
    }

    pub fn cell_mut(&mut self, memory: Memory, address: usize) -> Option<&mut i32> {
        match (&mut self.machine, memory) {
            (Machine::Pcode(machine), _) => machine.stack_mut().get_mut(address),
            (Machine::Tm(machine), Memory::Cells) => machine.data_mut().get_mut(address),
            (Machine::Tm(machine), Memory::TmRegisters) => machine.registers.get_mut(address),
        }
    }

    pub fn will_read(&self) -> bool {
        let address = self.snapshot().address;
        match &self.compilation.code {
            Some(MachineCode::Pcode(program)) => program.code.get(address).is_some_and(|next| next.op == Op::Read),
            Some(MachineCode::Tm { program, .. }) => {
                program.instructions().get(address).is_some_and(|next| next.opcode == Opcode::In)
            }
            None => false,
        }
    }

    /// Jumps and the setting up of a frame only lead to a statement, so the debugger stops after them.
    pub fn is_stopping_place(&self, address: usize) -> bool {
        let leads_on = match &self.compilation.code {
            Some(MachineCode::Pcode(program)) => {
                program.code.get(address).is_some_and(|at| at.op == Op::Jump || at.op == Op::Reserve && at.operand > 0)
            }
            Some(MachineCode::Tm { generated: Some(code), .. }) => {
                let is_jump = code.instructions.get(address).is_some_and(|at| at.opcode == Opcode::Lda && at.r == PC);
                is_jump || is_function_entry(self.compilation, address)
            }
            _ => false,
        };
        !leads_on && !self.compilation.is_start_up(address)
    }

    /// Runs one instruction, which may set `end`.
    pub fn step(&mut self, console: &mut dyn Console) {
        let result = match &mut self.machine {
            Machine::Pcode(machine) => machine.step(console).map_err(|stop| {
                let outcome = machine.outcome(stop);
                let error = self.compilation.explain_outcome(&outcome).map(Box::new);
                End { has_finished: outcome.stop == Stop::Finished, error, address: outcome.address }
            }),
            Machine::Tm(machine) => step_tm(machine, self.compilation, self.options, console),
        };
        self.end = result.err();
    }
}

fn step_tm(
    machine: &mut tiny_machine::Machine<'_>,
    compilation: &Compilation,
    options: &RunOptions,
    console: &mut dyn Console,
) -> Result<(), End> {
    let address = machine.registers[usize::from(PC)] as usize;
    let stopped = |stop: Stop| {
        let error = explain_stop(&stop, || compilation.span_at(address)).map(Box::new);
        End { has_finished: stop == Stop::Finished, error, address }
    };
    if options.machine.max_steps == Some(machine.steps()) {
        return Err(stopped(Stop::StepLimit));
    }
    let is_traced = options.machine.trace_stores
        && compilation.generated_tm().is_some_and(|code| code.assignments.binary_search(&address).is_ok());
    match machine.run(1) {
        Ok(Some(Event::Halt)) => return Err(stopped(Stop::Finished)),
        Ok(Some(Event::Input(register))) => {
            machine.registers[usize::from(register)] = console.read().map_err(stopped)?
        }
        Ok(Some(Event::Output(value))) => console.print(&format!("{value}\n")).map_err(stopped)?,
        Ok(None) if is_traced => console.print(&format!("{}\n", machine.registers[0])).map_err(stopped)?,
        Ok(None) => {}
        Err(fault) => {
            let error = explain_tm_fault(fault, compilation.span_at(machine.location()));
            return Err(End { has_finished: false, error: Some(Box::new(error)), address: machine.location() });
        }
    }
    Ok(())
}
