//! Checks that a program is fair to give to a student's compiler, by compiling it and watching it run.

use pcode_vm::{Config, Instruction, Machine, Op, Recorder, Stop};

use crate::compile::{Compilation, MachineCode, compile};
use crate::options::{Language, Options, Target};

// The textbook's compiler has room for 200 instructions, lines of 80 characters and a stack of 500 cells. A little is
// kept in hand for longer spellings, and for frames with more links.
const MAX_INSTRUCTIONS: usize = 195;
const MAX_LINE_LENGTH: usize = 72;
const STACK_CELLS: usize = 300;

/// Some students' machines have cells of 16 bits.
const MAX_VALUE: i32 = i16::MAX as i32;

const MAX_STEPS: u64 = 5000;

/// What a fair program did.
pub(crate) struct Trial {
    pub numbers_read: usize,
    values_printed: usize,
    instructions: usize,
    instructions_run: usize,
}

impl Trial {
    /// Whether enough of the program ran and was printed for a mistake in its code to show.
    pub fn is_telling(&self) -> bool {
        (4..=60).contains(&self.values_printed) && self.instructions_run * 10 >= self.instructions * 9
    }
}

/// `None` if the program is not valid, not small, or does not run to its end without a fault or an unassigned value.
pub(crate) fn trial(language: Language, text: &str, input: &[i32]) -> Option<Trial> {
    if text.lines().any(|line| line.len() > MAX_LINE_LENGTH) {
        return None;
    }
    let compile_for = |target| {
        let options = Options { language: Some(language), strict: true, target, ..Options::default() };
        compile("", text.as_bytes(), &options)
    };
    if language == Language::Cminus && !is_small(&compile_for(Target::Tm)) {
        return None;
    }
    let compilation = compile_for(Target::Pcode);
    match &compilation.code {
        Some(MachineCode::Pcode(code)) if is_small(&compilation) => watch(code, input),
        _ => None,
    }
}

fn is_small(compilation: &Compilation) -> bool {
    match &compilation.code {
        Some(MachineCode::Pcode(program)) => program.code.len() <= MAX_INSTRUCTIONS,
        Some(MachineCode::Tm { generated: Some(_), .. }) => compilation.spans().len() <= MAX_INSTRUCTIONS,
        _ => false,
    }
}

fn watch(program: &pcode_vm::Program, input: &[i32]) -> Option<Trial> {
    let mut config = Config::default();
    config.stack_cells = STACK_CELLS;
    config.max_steps = Some(MAX_STEPS);
    let mut machine = Machine::new(program, &config);
    let mut console = Recorder { input: input.iter().copied().collect(), output: String::new() };
    let mut has_run = vec![false; program.code.len()];
    let mut is_unassigned = [false; STACK_CELLS];
    loop {
        let before = machine.registers();
        let instruction = *program.code.get(before.next)?;
        has_run[before.next] = true;
        if let Some(cell) = cell_used(&machine, instruction) {
            let is_load = matches!(instruction.op, Op::Load | Op::LoadIndirect);
            if std::mem::take(is_unassigned.get_mut(cell)?) && is_load {
                return None;
            }
        }
        match machine.step(&mut console) {
            Ok(()) => {}
            Err(Stop::Finished) => break,
            Err(_) => return None,
        }
        // The cells that an `INT` adds have no value yet. Any other new cell has had a value pushed.
        let top = machine.registers().top;
        if let Some(new_cells) = is_unassigned.get_mut(before.top..top) {
            new_cells.fill(instruction.op == Op::Reserve);
        }
        if machine.stack().last().is_some_and(|value| !(-MAX_VALUE..=MAX_VALUE).contains(value)) {
            return None;
        }
    }
    Some(Trial {
        numbers_read: input.len() - console.input.len(),
        values_printed: console.output.lines().count(),
        instructions: has_run.len(),
        instructions_run: has_run.iter().filter(|&&has_run| has_run).count(),
    })
}

/// The cell that an instruction is about to load or store.
fn cell_used(machine: &Machine<'_>, Instruction { op, level, operand }: Instruction) -> Option<usize> {
    let stack = machine.stack();
    match op {
        Op::Load | Op::Store | Op::Put => {
            let mut base = machine.registers().base;
            for _ in 0..level {
                base = *stack.get(base)? as usize;
            }
            base.checked_add_signed(operand as isize)
        }
        Op::LoadIndirect => stack.last().map(|&address| address as usize),
        Op::StoreIndirect => stack.iter().nth_back(1).map(|&address| address as usize),
        _ => None,
    }
}
