//! Records a run on either machine, as the changes that each instruction makes.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use serde::Serialize;
use tiny_machine::{Opcode, PC};

use super::{MAX_STEPS, one_line};
use crate::compile::Compilation;
use crate::debug::Processor;
use crate::diagnostics::Diagnostic;
use crate::inspect::{Machine, Snapshot};
use crate::locale::Locale;
use crate::options::Language;
use crate::run::{RunOptions, StreamConsole};
use crate::translate::{Kind, ProcedureId};
use crate::views::explanation;

/// Changes to the p-code stack are found by comparing all of it, so a run with a huge one is cut sooner.
const MAX_CELLS_COMPARED: usize = 1 << 31;
const MAX_CHANGES: usize = 50 * MAX_STEPS;
const MAX_OUTPUT: u64 = 1 << 20;

#[derive(Default, Serialize)]
pub(super) struct Recording<'a> {
    start: usize,
    procedures: Vec<Layout<'a>>,
    steps: Vec<Step>,
    is_cut: bool,
    /// The fault or the limit that ended the run, and its text.
    #[serde(skip)]
    pub diagnostic: Option<Diagnostic>,
    error: Option<String>,
}

/// What the cells of a procedure's frame are called.
#[derive(Serialize)]
struct Layout<'a> {
    name: &'a str,
    slots: Vec<Slot<'a>>,
}

#[derive(Serialize)]
struct Slot<'a> {
    name: &'a str,
    offset: i32,
    cells: i32,
    is_array: bool,
}

#[derive(Serialize)]
struct Step {
    /// Of the instruction that ran, and of the one to run next.
    address: usize,
    next: usize,
    /// After the instruction: B and T, or all those of the Tiny Machine.
    registers: Vec<i32>,
    /// The procedure that `next` is in.
    procedure: ProcedureId,
    explanation: String,
    /// The address and the new value of each cell that changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    cells: Vec<(usize, i32)>,
    #[serde(skip_serializing_if = "String::is_empty")]
    output: String,
}

/// Output that can be taken away while the console still has it.
struct Shared<'a>(&'a RefCell<Vec<u8>>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn record<'a>(
    compilation: &'a Compilation,
    options: &RunOptions,
    input: &mut dyn Read,
    locale: Locale,
) -> io::Result<Recording<'a>> {
    let Some(mut processor) = Processor::new(compilation, options) else { return Ok(Recording::default()) };
    let printed = RefCell::default();
    let mut output = Shared(&printed);
    let mut console = StreamConsole::new(input, &mut output, Some(options.max_output.unwrap_or(MAX_OUTPUT)));
    let start = processor.snapshot().address;
    let mut steps = Vec::new();
    let mut watch = MemoryWatch::default();
    while processor.end.is_none() && steps.len() < MAX_STEPS && watch.has_room() {
        let before = processor.snapshot();
        let (address, explanation) = (before.address, locale.say(&explanation::of_snapshot(before)));
        processor.step(&mut console);
        // At the limit on steps, no instruction has run.
        if processor.steps() > steps.len() as u64 {
            let after = processor.snapshot();
            let (next, registers) = registers(after.machine);
            let (procedure, cells) = (compilation.procedure_at(next), watch.changes(after, address));
            let output = String::from_utf8_lossy(&printed.take()).into_owned();
            steps.push(Step { address, next, registers, procedure, explanation, cells, output });
        }
    }
    console.finish()?;
    let is_cut = processor.end.is_none();
    let diagnostic = processor.end.and_then(|end| end.error).map(|error| *error);
    let error = diagnostic.as_ref().map(|error| one_line(error, compilation, locale));
    Ok(Recording { start, procedures: layouts(compilation), steps, is_cut, diagnostic, error })
}

/// The address of the next instruction, and the registers to show.
fn registers(machine: Machine<'_>) -> (usize, Vec<i32>) {
    match machine {
        Machine::Pcode(machine) => {
            let registers = machine.registers();
            (registers.next, vec![registers.base as i32, registers.top as i32])
        }
        Machine::Tm(machine) => (machine.registers[usize::from(PC)] as u32 as usize, machine.registers.to_vec()),
    }
}

/// Finds the cells that each instruction writes.
#[derive(Default)]
struct MemoryWatch {
    known_stack: Vec<i32>,
    cells_compared: usize,
    change_count: usize,
}

impl MemoryWatch {
    fn has_room(&self) -> bool {
        self.cells_compared < MAX_CELLS_COMPARED && self.change_count < MAX_CHANGES
    }

    /// `address` is that of the instruction that has just run.
    fn changes(&mut self, snapshot: Snapshot<'_>, address: usize) -> Vec<(usize, i32)> {
        match snapshot.machine {
            Machine::Pcode(machine) => self.stack_changes(machine.stack()),
            Machine::Tm(machine) => stored_word(snapshot.compilation, machine, address).into_iter().collect(),
        }
    }

    fn stack_changes(&mut self, stack: &[i32]) -> Vec<(usize, i32)> {
        const BLOCK: usize = 256;
        let known = &mut self.known_stack;
        known.resize(known.len().max(stack.len()), 0);
        let mut changes = Vec::new();
        for (block, (old, new)) in known[..stack.len()].chunks_mut(BLOCK).zip(stack.chunks(BLOCK)).enumerate() {
            if old != new {
                let differing = (0..new.len()).filter(|&cell| old[cell] != new[cell]);
                changes.extend(differing.map(|cell| (block * BLOCK + cell, new[cell])));
                old.copy_from_slice(new);
            }
        }
        self.cells_compared += stack.len();
        self.change_count += changes.len();
        changes
    }
}

/// Only `ST` writes to the Tiny Machine's memory, and it leaves the registers as they were.
fn stored_word(compilation: &Compilation, machine: &tiny_machine::Machine<'_>, address: usize) -> Option<(usize, i32)> {
    let store = compilation.tm_code()?.instructions().get(address).filter(|found| found.opcode == Opcode::St)?;
    let word = usize::try_from(store.d.wrapping_add(machine.registers[usize::from(store.s)])).ok()?;
    Some((word, *machine.data().get(word)?))
}

fn layouts(compilation: &Compilation) -> Vec<Layout<'_>> {
    let (table, source) = (&compilation.table, compilation.source());
    let layout = |id| Layout { name: table.procedure_name(id, source), slots: Vec::new() };
    let mut layouts: Vec<Layout<'_>> = (0..table.procedures.len()).map(layout).collect();
    if let Some(globals) = layouts.first_mut().filter(|_| compilation.language() == Language::Cminus) {
        globals.name = "globals";
    }
    for (id, symbol) in table.symbols.iter().enumerate() {
        let (Some((own_offset, cells)), Some(offset)) = (symbol.kind.cells(), compilation.offset_of(id)) else {
            continue;
        };
        let is_array = matches!(symbol.kind, Kind::Array { .. });
        let mut slot = Slot { name: source.slice(symbol.name), offset, cells, is_array };
        // On the Tiny Machine, any parameter is one word.
        if own_offset < 0 && compilation.tm_code().is_some() {
            (slot.cells, slot.is_array) = (1, false);
        }
        layouts[symbol.owner].slots.push(slot);
    }
    layouts
}
