//! What each instruction does. This file is the definition of the machine: the native engine must agree with it.
//!
//! Everything here is inlined into the loop in `sequences.rs`, which is where the interpreter's speed comes from.

use crate::console::{print_character, print_line, print_number};
use crate::random::Random;
use crate::stop::{Step, fault};
use crate::{Config, Console, Fault, LINK_CELLS, Op, Program, Registers, Stop, frames};

pub(crate) struct Interpreter<'a> {
    pub program: &'a Program,
    pub config: &'a Config,
    pub registers: Registers,
    pub stack: &'a mut [i32],
    pub steps: u64,
    pub random: &'a mut Random,
    pub console: &'a mut dyn Console,
}

impl Interpreter<'_> {
    /// Fetches the instruction at P and executes it.
    #[inline(always)]
    pub fn step(&mut self) -> Step {
        let instruction = self.program.code.get(self.registers.next).ok_or_else(|| fault(Fault::OutsideCode))?;
        self.execute(instruction.op, instruction.level, instruction.operand)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn execute(&mut self, op: Op, level: u8, operand: i32) -> Step {
        self.registers.instruction = self.registers.next;
        self.registers.next += 1;
        self.steps += 1;
        match op {
            Op::Literal => self.push(operand),
            Op::Load => self.push_cell(self.address(level, operand)?),
            Op::Store | Op::Put => {
                let value = self.pop()?;
                *self.cell(self.address(level, operand)?)? = value;
                if op == Op::Store { self.trace_store(value) } else { Ok(()) }
            }
            Op::Reserve => self.reserve(operand),
            Op::Jump => self.jump_if(true, operand),
            Op::JumpIfZero => {
                let condition = self.pop()?;
                self.jump_if(condition == 0, operand)
            }
            Op::Call => self.call(self.frame(level)? as i32, operand),
            Op::Return => self.leave(0),
            Op::ReturnValue => {
                let result = self.pop()?;
                self.leave(operand)?;
                self.push(result)
            }
            Op::LoadFunction => {
                self.push(self.frame(level)? as i32)?;
                self.push(operand)
            }
            Op::CallIndirect => {
                let (static_link, entry) = self.pop_two()?;
                self.call(static_link, entry)
            }

            Op::Negate => {
                let y = self.pop()?;
                self.push_result(y.overflowing_neg())
            }
            Op::Add => self.arithmetic(i32::overflowing_add),
            Op::Subtract => self.arithmetic(i32::overflowing_sub),
            Op::Multiply => self.arithmetic(i32::overflowing_mul),
            Op::Divide => self.division(i32::overflowing_div),
            Op::Remainder => self.division(|x, y| (x.wrapping_rem(y), false)),
            Op::Odd => {
                let y = self.pop()?;
                self.push(y & 1)
            }
            Op::Equal => self.binary(|x, y| i32::from(x == y)),
            Op::NotEqual => self.binary(|x, y| i32::from(x != y)),
            Op::Less => self.binary(|x, y| i32::from(x < y)),
            Op::GreaterEqual => self.binary(|x, y| i32::from(x >= y)),
            Op::Greater => self.binary(|x, y| i32::from(x > y)),
            Op::LessEqual => self.binary(|x, y| i32::from(x <= y)),
            Op::BitAnd => self.binary(|x, y| x & y),
            Op::BitOr => self.binary(|x, y| x | y),
            Op::BitXor => self.binary(|x, y| x ^ y),
            Op::ShiftLeft => self.binary(|x, y| x << (y & 31)),
            Op::ShiftRight => self.binary(|x, y| x >> (y & 31)),
            Op::Duplicate => self.push_cell(self.registers.top.wrapping_sub(1)),

            Op::LoadAddress => self.push(self.address(level, operand)? as i32),
            Op::Index => self.index(operand),
            Op::Clear => self.clear(operand),
            Op::LoadIndirect => {
                let address = self.pop()?;
                self.push_cell(address as usize)
            }
            Op::StoreIndirect => {
                let (address, value) = self.pop_two()?;
                *self.cell(address as usize)? = value;
                self.push(value)?;
                self.trace_store(value)
            }

            Op::Write => {
                let value = self.pop()?;
                Ok(print_number(self.console, value)?)
            }
            Op::WriteChar => {
                let code = self.pop()?;
                Ok(print_character(self.console, code)?)
            }
            Op::WriteLine => Ok(self.console.print("\n")?),
            Op::Read => {
                let value = self.console.read()?;
                self.push(value)
            }
            Op::Random => {
                let bound = self.pop()?;
                let value = self.random.below(bound)?;
                self.push(value)
            }
            Op::CallStack => Ok(frames::print(self.program, self.stack, self.registers, self.console)?),
            Op::Nothing => Ok(()),
            Op::Halt => Err(Box::new(Stop::Finished)),
            Op::Gap => Err(fault(Fault::OutsideCode)),
        }
    }

    #[inline(always)]
    fn push(&mut self, value: i32) -> Step {
        *self.stack.get_mut(self.registers.top).ok_or_else(|| fault(Fault::StackOverflow))? = value;
        self.registers.top += 1;
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self) -> Step<i32> {
        let value = self.peek(self.registers.top.wrapping_sub(1))?;
        self.registers.top -= 1;
        Ok(value)
    }

    /// Pops y, then x, and gives (x, y).
    #[inline(always)]
    fn pop_two(&mut self) -> Step<(i32, i32)> {
        let y = self.pop()?;
        let x = self.pop()?;
        Ok((x, y))
    }

    #[inline(always)]
    fn peek(&self, address: usize) -> Step<i32> {
        self.stack.get(address).copied().ok_or_else(|| fault(Fault::OutsideStack))
    }

    /// A cell that is in use. A negative address wraps round to one far too large, so one test refuses both.
    #[inline(always)]
    fn cell(&mut self, address: usize) -> Step<&mut i32> {
        let in_use = address < self.registers.top;
        self.stack.get_mut(address).filter(|_| in_use).ok_or_else(|| fault(Fault::OutsideStack))
    }

    #[inline(always)]
    fn push_cell(&mut self, address: usize) -> Step {
        let value = *self.cell(address)?;
        self.push(value)
    }

    /// The base of the frame `level` static links out.
    #[inline(always)]
    fn frame(&self, level: u8) -> Step<usize> {
        let mut base = self.registers.base;
        for _ in 0..level {
            base = self.peek(base)? as usize;
        }
        Ok(base)
    }

    #[inline(always)]
    fn address(&self, level: u8, offset: i32) -> Step<usize> {
        Ok(self.frame(level)?.wrapping_add(offset as usize))
    }

    #[inline(always)]
    fn binary(&mut self, operation: impl Fn(i32, i32) -> i32) -> Step {
        let (x, y) = self.pop_two()?;
        self.push(operation(x, y))
    }

    /// `operation` gives the wrapped result, and whether it overflowed.
    #[inline(always)]
    fn arithmetic(&mut self, operation: impl Fn(i32, i32) -> (i32, bool)) -> Step {
        let (x, y) = self.pop_two()?;
        self.push_result(operation(x, y))
    }

    #[inline(always)]
    fn division(&mut self, operation: impl Fn(i32, i32) -> (i32, bool)) -> Step {
        match self.pop_two()? {
            (_, 0) => Err(fault(Fault::DivisionByZero)),
            (x, y) => self.push_result(operation(x, y)),
        }
    }

    #[inline(always)]
    fn push_result(&mut self, (value, overflowed): (i32, bool)) -> Step {
        if overflowed {
            std::hint::cold_path();
            if !self.config.wrap {
                return Err(fault(Fault::Overflow));
            }
        }
        self.push(value)
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, target: i32) -> Step {
        if condition {
            // Keeps this a branch that the processor can predict. A conditional move would stall the next fetch.
            std::hint::black_box(());
            self.registers.next = target as usize;
        }
        Ok(())
    }

    #[inline(always)]
    fn call(&mut self, static_link: i32, entry: i32) -> Step {
        let Registers { next, base, top, .. } = self.registers;
        let links = self.stack.get_mut(top..top + LINK_CELLS).ok_or_else(|| fault(Fault::StackOverflow))?;
        links.copy_from_slice(&[static_link, base as i32, next as i32]);
        self.registers.base = top;
        self.registers.next = entry as usize;
        Ok(())
    }

    /// Drops the current frame, and the arguments that lie below it.
    #[inline(always)]
    fn leave(&mut self, arguments: i32) -> Step {
        let base = self.registers.base;
        if base == 0 {
            return Err(Box::new(Stop::Finished));
        }
        let (caller, return_address) = (self.peek(base + 1)? as usize, self.peek(base + 2)? as usize);
        if caller >= base || arguments as usize > base {
            return Err(fault(Fault::OutsideStack));
        }
        self.registers.top = base - arguments as usize;
        self.registers.base = caller;
        self.registers.next = return_address;
        Ok(())
    }

    #[inline(always)]
    fn reserve(&mut self, cells: i32) -> Step {
        let Registers { base, top, .. } = self.registers;
        let new_top = top.checked_add_signed(cells as isize).ok_or_else(|| fault(Fault::OutsideStack))?;
        if new_top > self.stack.len() {
            return Err(fault(Fault::StackOverflow));
        }
        // The main block's `INT` is the first step, or the second after a `JMP`. It finds the stack still clear, and
        // leaves a large array untouched until it is used.
        let untouched = top == 0 && self.steps <= 2;
        let first_variable = top.max(base + LINK_CELLS);
        if first_variable < new_top && !untouched {
            self.stack[first_variable..new_top].fill(0);
        }
        self.registers.top = new_top;
        Ok(())
    }

    #[inline(always)]
    fn index(&mut self, element_cells: i32) -> Step {
        let (length, index) = self.pop_two()?;
        let array = self.pop()?;
        if !(0..length).contains(&index) {
            return Err(fault(Fault::Subscript { index, length }));
        }
        self.push(array.wrapping_add(index.wrapping_mul(element_cells)))
    }

    #[inline(always)]
    fn clear(&mut self, cells: i32) -> Step {
        let address = self.pop()? as usize;
        let in_use = &mut self.stack[..self.registers.top];
        let end = address.saturating_add(cells as usize);
        in_use.get_mut(address..end).ok_or_else(|| fault(Fault::OutsideStack))?.fill(0);
        Ok(())
    }

    #[inline(always)]
    fn trace_store(&mut self, value: i32) -> Step {
        if self.config.trace_stores {
            std::hint::cold_path();
            print_line(self.console, value)?;
        }
        Ok(())
    }
}
