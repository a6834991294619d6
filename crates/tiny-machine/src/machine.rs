//! The simulator. This file is the definition of the machine: the native engine must agree with it.

use crate::memory::zeroed_words;
use crate::{Instruction, Opcode, PC, Program, Register};

/// The loader refuses a register above 7. Masking the number shows the Rust compiler so, which saves a check.
pub(crate) const REGISTER_MASK: Register = 7;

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
    pub(crate) code: &'a [Instruction],
    /// The registers. The last is the pc.
    pub registers: [i32; 8],
    pub(crate) data: Vec<i32>,
    pub(crate) steps: u64,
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
        self.run_until(steps, |_, _| false)
    }

    /// As `run`, but `pauses` can stop it too. After each instruction, that is given its location and the new pc.
    #[inline(always)]
    pub(crate) fn run_until(
        &mut self,
        steps: u64,
        mut pauses: impl FnMut(usize, usize) -> bool,
    ) -> Result<Option<Event>, Fault> {
        let pc = self.registers[usize::from(PC)];
        let Machine { code, location, .. } = *self;
        let mut processor = Processor { code, data: &mut self.data, registers: &mut self.registers, pc, location };
        let mut steps_left = steps;
        let result = loop {
            if steps_left == 0 {
                break Ok(None);
            }
            steps_left -= 1;
            match processor.step() {
                Ok(None) if pauses(processor.location, processor.pc as usize) => break Ok(None),
                Ok(None) => {}
                Ok(event) => {
                    pauses(processor.location, processor.pc as usize);
                    break Ok(event);
                }
                Err(fault) => break Err(fault),
            }
        };
        self.location = processor.location;
        self.steps += steps - steps_left;
        result
    }
}

/// A machine while it runs. Unlike the fields of `Machine`, these can stay in the registers of the real processor.
struct Processor<'a> {
    code: &'a [Instruction],
    data: &'a mut [i32],
    registers: &'a mut [i32; 8],
    /// A copy of register 7, so that a fetch need not wait for the instruction before it.
    pc: i32,
    location: usize,
}

impl Processor<'_> {
    #[inline(always)]
    fn step(&mut self) -> Result<Option<Event>, Fault> {
        let &Instruction { opcode, r, s, t, d } =
            self.code.get(self.pc as usize).ok_or(Fault::InstructionMemory(self.pc))?;
        self.location = self.pc as usize;
        self.jump(self.pc + 1);
        let x = self.get(s);
        let address = d.wrapping_add(x);
        match opcode {
            Opcode::Halt => return Ok(Some(Event::Halt)),
            Opcode::In => return Ok(Some(Event::Input(r & REGISTER_MASK))),
            Opcode::Out => return Ok(Some(Event::Output(self.get(r)))),
            Opcode::Add => self.set(r, x.wrapping_add(self.get(t))),
            Opcode::Sub => self.set(r, x.wrapping_sub(self.get(t))),
            Opcode::Mul => self.set(r, x.wrapping_mul(self.get(t))),
            Opcode::Div if self.get(t) == 0 => return Err(Fault::DivisionByZero),
            Opcode::Div => self.set(r, x.wrapping_div(self.get(t))),
            Opcode::Ld => {
                let value = *self.word(address)?;
                self.set(r, value);
            }
            Opcode::St => *self.word(address)? = self.get(r),
            Opcode::Lda => self.set(r, address),
            Opcode::Ldc => self.set(r, d),
            Opcode::Jlt => self.jump_if(self.get(r) < 0, address),
            Opcode::Jle => self.jump_if(self.get(r) <= 0, address),
            Opcode::Jgt => self.jump_if(self.get(r) > 0, address),
            Opcode::Jge => self.jump_if(self.get(r) >= 0, address),
            Opcode::Jeq => self.jump_if(self.get(r) == 0, address),
            Opcode::Jne => self.jump_if(self.get(r) != 0, address),
        }
        Ok(None)
    }

    #[inline(always)]
    fn get(&self, register: Register) -> i32 {
        self.registers[usize::from(register & REGISTER_MASK)]
    }

    #[inline(always)]
    fn set(&mut self, register: Register, value: i32) {
        self.registers[usize::from(register & REGISTER_MASK)] = value;
        self.jump_if(register & REGISTER_MASK == PC, value);
    }

    #[inline(always)]
    fn word(&mut self, address: i32) -> Result<&mut i32, Fault> {
        self.data.get_mut(address as usize).ok_or(Fault::DataMemory(address))
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, target: i32) {
        if condition {
            // Keeps this a branch that the real processor can predict. A conditional move would stall the next fetch.
            std::hint::black_box(());
            self.jump(target);
        }
    }

    #[inline(always)]
    fn jump(&mut self, target: i32) {
        self.pc = target;
        self.registers[usize::from(PC)] = target;
    }
}
