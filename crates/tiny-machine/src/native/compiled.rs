//! The machine code for a plan, and the way into it.

use std::mem::offset_of;

use pl0_jit::{FuncId, Jit};

use super::translate::{Job, translate};
use super::{Refusal, require_memory};
use crate::{Machine, PC};

/// Generous guesses at what each hot instruction takes: in machine code, and in Cranelift's memory.
const CODE_BYTES: usize = 512;
const WORK_BYTES: usize = 16 << 10;

/// What native code is given, and where it leaves the registers.
#[repr(C)]
pub(super) struct State {
    registers: [i32; 8],
    budget: i64,
    data: usize,
    entry_numbers: usize,
}

impl State {
    pub const BUDGET: i32 = offset_of!(State, budget) as i32;
    pub const DATA: i32 = offset_of!(State, data) as i32;
    pub const ENTRY_NUMBERS: i32 = offset_of!(State, entry_numbers) as i32;

    pub fn register(number: usize) -> i32 {
        (offset_of!(State, registers) + number * size_of::<i32>()) as i32
    }
}

pub(super) struct Compiled {
    jit: Jit,
    function: FuncId,
    /// For each location, its place among the entries counting from 1, or else 0.
    entry_numbers: Vec<u32>,
    longest_path: u64,
    data_words: usize,
    fixed: [Option<i32>; 7],
}

impl Compiled {
    pub fn new(job: &Job<'_>) -> Result<Compiled, Refusal> {
        const FOR_ANY_CODE: usize = 128 << 10;
        let size = job.profile.hot.len();
        let mut jit = Jit::new(FOR_ANY_CODE + size * CODE_BYTES)?;
        require_memory(size * WORK_BYTES + job.code.len() * size_of::<u32>())?;
        let function = jit.declare(1)?;
        jit.define(function, &[], |builder, _| translate(job, builder))?;
        jit.link()?;
        let mut entry_numbers = vec![0; job.code.len()];
        for (&location, number) in job.plan.entries.iter().zip(1..) {
            entry_numbers[location] = number;
        }
        let Job { data_words, fixed, .. } = *job;
        Ok(Compiled { jit, function, entry_numbers, longest_path: job.plan.longest_path, data_words, fixed })
    }

    pub fn has_entry(&self, location: usize) -> bool {
        self.entry_numbers.get(location).is_some_and(|&number| number != 0)
    }

    /// Whether the fixed registers still have the values that are built into the code.
    pub fn suits(&self, machine: &Machine<'_>) -> bool {
        self.fixed.iter().zip(machine.registers).all(|(fixed, value)| fixed.is_none_or(|fixed| fixed == value))
    }

    /// Runs from the pc, if that is at an entry. It takes fewer than `steps`, so the interpreter always has the last
    /// one, and with it sets the machine's `location`. Gives the number of steps taken.
    pub fn run(&self, machine: &mut Machine<'_>, steps: u64) -> u64 {
        let pc = machine.registers[usize::from(PC)] as usize;
        if steps <= self.longest_path || !self.has_entry(pc) || !self.suits(machine) {
            return 0;
        }
        let budget = i64::try_from(steps - self.longest_path - 1).unwrap_or(i64::MAX);
        let mut state = State {
            registers: machine.registers,
            budget,
            data: machine.data.as_mut_ptr().expose_provenance(),
            entry_numbers: self.entry_numbers.as_ptr().expose_provenance(),
        };
        // This is safe because the code checks each address against the size of the data memory, and each computed
        // location against the length of `entry_numbers`.
        assert_eq!(machine.data.len(), self.data_words);
        let budget_left = self.jit.call(self.function, (&raw mut state).expose_provenance() as i64);
        let taken = budget.abs_diff(budget_left);
        machine.registers = state.registers;
        machine.steps += taken;
        taken
    }
}
