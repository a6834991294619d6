//! The simulator.

use crate::memory::zeroed_words;
use crate::{Instruction, Opcode, PC, Program, Register};

/// The loader refuses a register above 7. Masking the number shows the Rust compiler so, which saves a check.
const REGISTER_MASK: Register = 7;

/// Something that the caller has to attend to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A `HALT` has run.
    Halt,
    /// An `IN` has run: put a number in this register.
    Input(Register),
    /// An `OUT` has run: print this.
    Output(i32),
}

/// A run-time error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "each message describes its variant")]
pub enum Fault {
    #[error("instruction memory fault: there is no location {0}")]
    InstructionMemory(i32),
    #[error("data memory fault: there is no address {0}")]
    DataMemory(i32),
    #[error("division by zero")]
    DivisionByZero,
}

/// A Tiny Machine with a program in it.
pub struct Machine<'a> {
    code: &'a [Instruction],
    /// The registers. The last is the pc.
    pub registers: [i32; 8],
    data: Vec<i32>,
    steps: u64,
    location: usize,
}

impl<'a> Machine<'a> {
    /// A machine about to run location 0. Data word 0 holds the highest address, and all else is 0.
    ///
    /// If the system cannot spare `data_words`, the memory is smaller. [`Machine::data`] shows its size.
    pub fn new(program: &'a Program, data_words: usize) -> Self {
        let mut data = zeroed_words(data_words.clamp(1, i32::MAX as usize));
        data[0] = data.len() as i32 - 1;
        Machine { code: program.instructions(), registers: [0; 8], data, steps: 0, location: 0 }
    }

    /// The data memory.
    pub fn data(&self) -> &[i32] {
        &self.data
    }

    /// The data memory, for a debugger to change.
    pub fn data_mut(&mut self) -> &mut [i32] {
        &mut self.data
    }

    /// How many instructions have been started.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The location of the instruction that ran last.
    pub fn location(&self) -> usize {
        self.location
    }

    /// Runs up to `steps` instructions, and stops early at an event.
    pub fn run(&mut self, steps: u64) -> Result<Option<Event>, Fault> {
        for _ in 0..steps {
            if let Some(event) = self.step()? {
                return Ok(Some(event));
            }
        }
        Ok(None)
    }

    #[inline]
    fn step(&mut self) -> Result<Option<Event>, Fault> {
        self.steps += 1;
        let pc = self.registers[usize::from(PC)];
        let &Instruction { opcode, r, s, t, d } = self.code.get(pc as usize).ok_or(Fault::InstructionMemory(pc))?;
        self.location = pc as usize;
        *self.register(PC) = pc + 1;
        let value = *self.register(r);
        let (x, y) = (*self.register(s), *self.register(t));
        let address = d.wrapping_add(x);
        match opcode {
            Opcode::Halt => return Ok(Some(Event::Halt)),
            Opcode::In => return Ok(Some(Event::Input(r & REGISTER_MASK))),
            Opcode::Out => return Ok(Some(Event::Output(value))),
            Opcode::Add => *self.register(r) = x.wrapping_add(y),
            Opcode::Sub => *self.register(r) = x.wrapping_sub(y),
            Opcode::Mul => *self.register(r) = x.wrapping_mul(y),
            Opcode::Div if y == 0 => return Err(Fault::DivisionByZero),
            Opcode::Div => *self.register(r) = x.wrapping_div(y),
            Opcode::Ld => *self.register(r) = *self.word(address)?,
            Opcode::St => *self.word(address)? = value,
            Opcode::Lda => *self.register(r) = address,
            Opcode::Ldc => *self.register(r) = d,
            Opcode::Jlt => self.jump_if(value < 0, address),
            Opcode::Jle => self.jump_if(value <= 0, address),
            Opcode::Jgt => self.jump_if(value > 0, address),
            Opcode::Jge => self.jump_if(value >= 0, address),
            Opcode::Jeq => self.jump_if(value == 0, address),
            Opcode::Jne => self.jump_if(value != 0, address),
        }
        Ok(None)
    }

    fn register(&mut self, number: Register) -> &mut i32 {
        &mut self.registers[usize::from(number & REGISTER_MASK)]
    }

    fn word(&mut self, address: i32) -> Result<&mut i32, Fault> {
        self.data.get_mut(address as usize).ok_or(Fault::DataMemory(address))
    }

    fn jump_if(&mut self, condition: bool, target: i32) {
        if condition {
            *self.register(PC) = target;
        }
    }
}
