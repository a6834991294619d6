//! Writes the stretches of a plan as one function for Cranelift.
//!
//! This file follows the control flow. `operations` does arithmetic, and `memory` the loads and stores.
//!
//! Each head is a block whose parameters are the TM's registers and the *budget*: the steps that may still be taken,
//! less the plan's longest path. So it is enough to test at each entry that the budget is not negative.

mod memory;
mod operations;
#[cfg(test)]
mod tests;

use pl0_jit::codegen::ir::condcodes::IntCC;
use pl0_jit::codegen::ir::types::{I32, I64};
use pl0_jit::codegen::ir::{Block, BlockArg, InstBuilder, JumpTableData, MemFlagsData, Value};
use pl0_jit::frontend::FunctionBuilder;
use rustc_hash::FxHashMap;

use self::memory::Window;
use super::compiled::State;
use super::flow::{Flow, fetch, flow, is_conditional};
use super::known::{Known, Sum};
use super::plan::Plan;
use super::profile::Profile;
use crate::{Instruction, Opcode, PC};

/// All that the function is made from.
pub(super) struct Job<'a> {
    pub code: &'a [Instruction],
    pub data_words: usize,
    pub profile: &'a Profile,
    pub plan: &'a Plan,
    /// The registers whose values are built into the code.
    pub fixed: [Option<i32>; 7],
}

/// The function takes the address of a `State`, and gives the budget that is left.
pub(super) fn translate(job: &Job<'_>, builder: &mut FunctionBuilder<'_>) {
    let start = builder.create_block();
    builder.append_block_params_for_function_params(start);
    builder.switch_to_block(start);
    let state = builder.block_params(start)[0];
    let data = builder.ins().load(I64, MemFlagsData::trusted(), state, State::DATA);
    let varying: Vec<usize> = (0..job.fixed.len()).filter(|&register| job.fixed[register].is_none()).collect();
    let mut new_block = |takes_pc: bool| {
        let block = builder.create_block();
        builder.append_block_param(block, I64);
        for _ in 0..varying.len() + usize::from(takes_pc) {
            builder.append_block_param(block, I32);
        }
        block
    };
    let heads = job.plan.heads.iter().map(|&head| (head, new_block(false))).collect();
    let (table, exit) = (new_block(true), new_block(true));
    let (forks, windows) = (Vec::new(), Vec::new());
    Translator { job, builder, state, data, varying, heads, table, exit, forks, windows }.function();
}

struct Translator<'a, 'f> {
    job: &'a Job<'a>,
    builder: &'a mut FunctionBuilder<'f>,
    /// The addresses of the `State` and of data word 0.
    state: Value,
    data: Value,
    /// The registers that are not fixed.
    varying: Vec<usize>,
    heads: FxHashMap<usize, Block>,
    /// Goes to the entry at a location, if there is one. Like `exit`, it takes what a head does and then the pc.
    table: Block,
    /// Hands back to the interpreter.
    exit: Block,
    /// The ways of the current stretch that are still to be followed, each from a block and to a location.
    forks: Vec<(Block, Known, usize)>,
    windows: Vec<Window>,
}

impl Translator<'_, '_> {
    fn function(&mut self) {
        self.read_state();
        for &head in &self.job.plan.heads {
            self.stretch(head);
        }
        self.fill_table();
        self.fill_exit();
        self.finish_checks();
        self.builder.seal_all_blocks();
    }

    /// The registers that a block such as `exit` takes, in order.
    fn passed_registers(&self) -> Vec<usize> {
        self.varying.iter().copied().chain([usize::from(PC)]).collect()
    }

    fn read_state(&mut self) {
        let flags = MemFlagsData::trusted();
        let mut arguments = vec![self.builder.ins().load(I64, flags, self.state, State::BUDGET).into()];
        for register in self.passed_registers() {
            arguments.push(self.builder.ins().load(I32, flags, self.state, State::register(register)).into());
        }
        self.builder.ins().jump(self.table, &arguments);
    }

    fn fill_exit(&mut self) {
        self.builder.switch_to_block(self.exit);
        self.builder.set_cold_block(self.exit);
        let parameters = self.builder.block_params(self.exit).to_vec();
        for (register, &value) in self.passed_registers().into_iter().zip(&parameters[1..]) {
            self.builder.ins().store(MemFlagsData::trusted(), value, self.state, State::register(register));
        }
        self.builder.ins().return_(&parameters[..1]);
    }

    /// Looks up the number of the entry at the pc, which is 0 if there is none, and jumps by that.
    fn fill_table(&mut self) {
        self.builder.switch_to_block(self.table);
        let parameters = self.builder.block_params(self.table).to_vec();
        let numbers = self.builder.ins().load(I64, MemFlagsData::trusted(), self.state, State::ENTRY_NUMBERS);
        let pc = self.builder.ins().uextend(I64, parameters[parameters.len() - 1]);
        let pointer = self.pointer_to_word(numbers, pc);
        let number = self.builder.ins().load(I32, MemFlagsData::trusted(), pointer, 0);

        let arguments: Vec<BlockArg> = parameters.iter().map(|&value| value.into()).collect();
        let no_entry = self.builder.func.dfg.block_call(self.exit, &arguments);
        let mut targets = vec![no_entry];
        for entry in &self.job.plan.entries {
            targets.push(self.builder.func.dfg.block_call(self.heads[entry], &arguments[..arguments.len() - 1]));
        }
        // Cranelift changes a list of arguments in place, so two jumps must not share one.
        let out_of_range = self.builder.func.dfg.block_call(self.exit, &arguments);
        let table = self.builder.create_jump_table(JumpTableData::new(out_of_range, &targets));
        self.builder.ins().br_table(number, table);
    }

    fn stretch(&mut self, head: usize) {
        self.builder.switch_to_block(self.heads[&head]);
        let parameters = self.builder.block_params(self.heads[&head]);
        let mut registers = [Sum::constant(0); 8];
        for (register, fixed) in self.job.fixed.iter().enumerate() {
            registers[register] = Sum::constant(fixed.unwrap_or_default());
        }
        for (&register, &value) in self.varying.iter().zip(&parameters[1..]) {
            registers[register] = Sum::of(value);
        }
        let known = Known::new(registers, parameters[0]);
        if self.job.plan.entries.contains(&head) {
            let has_steps = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, known.budget, 0);
            self.hand_back_unless(has_steps, &known, head);
        }
        self.follow(known, head);
        while let Some((block, known, location)) = self.forks.pop() {
            self.builder.switch_to_block(block);
            if !self.leaves_stretch(&known, location) {
                self.follow(known, location);
            }
        }
    }

    /// Translates from `location` up to a fork, or to the end of the stretch.
    fn follow(&mut self, mut known: Known, mut location: usize) {
        loop {
            let instruction = fetch(self.job.code, location);
            known.registers[usize::from(PC)] = Sum::constant(location as i32 + 1);
            match flow(self.job.code, location) {
                Flow::Interpreted => return self.hand_back(&known, location),
                Flow::Computed => return self.computed_jump(known, location, instruction),
                Flow::Branch(target) => return self.branch(known, location, instruction, target),
                Flow::To { next, steps } => {
                    self.operate(&mut known, location, instruction);
                    known.steps += steps;
                    location = next;
                }
            }
            if self.leaves_stretch(&known, location) {
                return;
            }
        }
    }

    /// Ends the block, unless `next` belongs to the current stretch.
    fn leaves_stretch(&mut self, known: &Known, next: usize) -> bool {
        if let Some(&head) = self.heads.get(&next) {
            let arguments = self.arguments(known);
            self.builder.ins().jump(head, &arguments);
        } else if self.job.profile.is_hot(next) {
            return false;
        } else {
            self.hand_back(known, next);
        }
        true
    }

    fn branch(&mut self, mut known: Known, location: usize, instruction: Instruction, target: usize) {
        let jumps = self.condition(&known, instruction);
        known.steps += 1;
        let (yes, no) = (self.fork(known.clone(), target), self.fork(known, location + 1));
        self.builder.ins().brif(jumps, yes, &[], no, &[]);
    }

    /// A block that is to go on at `next`.
    fn fork(&mut self, known: Known, next: usize) -> Block {
        let block = self.builder.create_block();
        self.forks.push((block, known, next));
        block
    }

    fn computed_jump(&mut self, mut known: Known, location: usize, instruction: Instruction) {
        let mut jump = instruction;
        if is_conditional(instruction.opcode) {
            let jumps = self.condition(&known, instruction);
            let mut not_taken = known.clone();
            not_taken.steps += 1;
            let (yes, no) = (self.builder.create_block(), self.fork(not_taken, location + 1));
            self.builder.ins().brif(jumps, yes, &[], no, &[]);
            self.builder.switch_to_block(yes);
            jump = Instruction { opcode: Opcode::Lda, r: PC, ..instruction };
        }
        // This changes only the pc, so the interpreter can still be given the whole instruction.
        self.operate(&mut known, location, jump);
        let target = known.registers[usize::from(PC)].compute(self.builder);
        let mut after = known.clone();
        after.steps += 1;
        for guess in self.job.profile.guesses(location) {
            let is_right = self.builder.ins().icmp_imm_s(IntCC::Equal, target, guess as i64);
            let (right, wrong) = (self.fork(after.clone(), guess), self.builder.create_block());
            self.builder.ins().brif(is_right, right, &[], wrong, &[]);
            self.builder.switch_to_block(wrong);
        }
        let is_in_code = self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThan, target, self.job.code.len() as i64);
        self.hand_back_unless(is_in_code, &known, location);
        let mut arguments = self.arguments(&after);
        arguments.push(target.into());
        self.builder.ins().jump(self.table, &arguments);
    }

    /// Goes on if `condition` holds. If not, the interpreter takes over, with the instruction at `location`.
    fn hand_back_unless(&mut self, condition: Value, known: &Known, location: usize) {
        let (usual, unusual) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(condition, usual, &[], unusual, &[]);
        self.builder.switch_to_block(unusual);
        self.builder.set_cold_block(unusual);
        self.hand_back(known, location);
        self.builder.switch_to_block(usual);
    }

    fn hand_back(&mut self, known: &Known, location: usize) {
        if !self.job.profile.is_hot(location)
            && let Some(block) = self.builder.current_block()
        {
            self.builder.set_cold_block(block);
        }
        let mut arguments = self.arguments(known);
        arguments.push(self.builder.ins().iconst(I32, location as i64).into());
        self.builder.ins().jump(self.exit, &arguments);
    }

    /// What a head takes.
    fn arguments(&mut self, known: &Known) -> Vec<BlockArg> {
        let mut arguments = vec![self.builder.ins().iadd_imm_s(known.budget, -(known.steps as i64)).into()];
        for &register in &self.varying {
            arguments.push(known.registers[register].compute(self.builder).into());
        }
        arguments
    }
}
