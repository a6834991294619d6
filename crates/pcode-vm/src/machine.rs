//! The state of the machine.

use crate::frames::{self, Frame};
use crate::interpreter::Interpreter;
use crate::random::Random;
use crate::stop::Step;
use crate::{Config, Console, Fault, Program, Stop, memory};

/// A frame begins with three links: static, dynamic and the return address. Its variables follow them.
pub const LINK_CELLS: usize = 3;

/// The machine's registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// I: the address of the instruction that is running, or that ran last.
    pub instruction: usize,
    /// P: the address of the next instruction.
    pub next: usize,
    /// B: the first cell of the current frame.
    pub base: usize,
    /// T: the number of cells in use, and so the first free one.
    pub top: usize,
}

/// A p-code machine that runs one instruction at a time.
pub struct Machine<'a> {
    pub(crate) program: &'a Program,
    /// Its `stack_cells` is the size that the stack really has. Native code relies on that.
    pub(crate) config: Config,
    pub(crate) registers: Registers,
    pub(crate) stack: Vec<i32>,
    /// Whether the system gave a smaller stack than was asked for.
    is_short_of_memory: bool,
    pub(crate) steps: u64,
    pub(crate) random: Random,
}

impl<'a> Machine<'a> {
    /// A machine that is about to run the first instruction of `program`.
    pub fn new(program: &'a Program, config: &Config) -> Self {
        let wanted_cells = config.stack_cells.min(Config::MAX_STACK_CELLS);
        let stack = memory::zeroed_cells(wanted_cells);
        Machine {
            program,
            config: Config { stack_cells: stack.len(), ..config.clone() },
            registers: Registers { instruction: program.start, next: program.start, base: 0, top: 0 },
            is_short_of_memory: stack.len() < wanted_cells,
            stack,
            steps: 0,
            random: Random(config.seed),
        }
    }

    /// Runs one instruction. After an error, the registers' `instruction` is where the machine stopped.
    pub fn step(&mut self, console: &mut dyn Console) -> Result<(), Stop> {
        if self.steps_left() == 0 {
            self.registers.instruction = self.registers.next;
            return Err(Stop::StepLimit);
        }
        if self.config.is_interrupted() {
            self.registers.instruction = self.registers.next;
            return Err(Stop::Interrupted);
        }
        self.interpret(console, |interpreter| interpreter.step())
    }

    /// The registers.
    pub fn registers(&self) -> Registers {
        self.registers
    }

    /// The cells in use, and above them the links of a frame that has been called but not yet reserved.
    pub fn stack(&self) -> &[i32] {
        let Registers { base, top, .. } = self.registers;
        let end = if base == top && base > 0 { top + LINK_CELLS } else { top };
        &self.stack[..end.min(self.stack.len())]
    }

    /// The cells in use, for a debugger to change.
    pub fn stack_mut(&mut self) -> &mut [i32] {
        &mut self.stack[..self.registers.top]
    }

    /// How many instructions have been started.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The live frames, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = Frame> {
        frames::walk(&self.stack, self.registers.base)
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.config.max_steps.unwrap_or(u64::MAX) - self.steps
    }

    /// Lends the state to an interpreter, whose copy of the registers can stay in the processor's own.
    #[inline(always)]
    pub(crate) fn interpret(
        &mut self,
        console: &mut dyn Console,
        work: impl FnOnce(&mut Interpreter<'_>) -> Step,
    ) -> Result<(), Stop> {
        let mut interpreter = Interpreter {
            program: self.program,
            config: &self.config,
            registers: self.registers,
            stack: &mut self.stack,
            steps: self.steps,
            random: &mut self.random,
            console,
        };
        let result = work(&mut interpreter);
        self.registers = interpreter.registers;
        self.steps = interpreter.steps;
        result.map_err(|stop| match *stop {
            Stop::Fault(Fault::StackOverflow) if self.is_short_of_memory => Stop::Fault(Fault::OutOfMemory),
            other => other,
        })
    }
}
