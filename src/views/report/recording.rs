//! Records a run on the p-code machine, as the changes that each instruction makes.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use pcode_vm::{Machine, Registers};
use serde::Serialize;

use super::MAX_STEPS;
use crate::compile::Compilation;
use crate::diagnostics::{Diagnostic, MessageFormat};
use crate::options::Language;
use crate::run::{RunOptions, StreamConsole};
use crate::translate::{Kind, ProcedureId};

/// Changes are found by comparing the whole stack, so a run with a huge one is cut sooner.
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
    /// I, P, B and T after the instruction.
    registers: [usize; 4],
    /// The procedure that P is in.
    procedure: ProcedureId,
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
) -> io::Result<Recording<'a>> {
    let Some(program) = compilation.pcode() else { return Ok(Recording::default()) };
    let printed = RefCell::default();
    let mut output = Shared(&printed);
    let mut console = StreamConsole::new(input, &mut output, Some(options.max_output.unwrap_or(MAX_OUTPUT)));
    let mut machine = Machine::new(program, &options.machine);
    let mut steps = Vec::new();
    let mut known_stack = Vec::new();
    let (mut compared, mut changes) = (0, 0);
    let mut stop = None;
    while stop.is_none() && steps.len() < MAX_STEPS && compared < MAX_CELLS_COMPARED && changes < MAX_CHANGES {
        stop = machine.step(&mut console).err();
        // At the limit on steps, no instruction has run.
        if machine.steps() > steps.len() as u64 {
            let Registers { instruction, next, base, top } = machine.registers();
            let cells = changed_cells(&mut known_stack, machine.stack());
            compared += top;
            changes += cells.len();
            steps.push(Step {
                registers: [instruction, next, base, top],
                procedure: compilation.table.procedure_at(next),
                cells,
                output: String::from_utf8_lossy(&printed.take()).into_owned(),
            });
        }
    }
    console.finish()?;
    let is_cut = stop.is_none();
    let diagnostic = stop.and_then(|stop| compilation.explain_outcome(&machine.outcome(stop)));
    let error = diagnostic.as_ref().map(|error| error.render(compilation.source(), MessageFormat::Short, false));
    Ok(Recording { start: program.start, procedures: layouts(compilation), steps, is_cut, diagnostic, error })
}

/// Brings `known` up to date with the stack, and gives the differences.
fn changed_cells(known: &mut Vec<i32>, stack: &[i32]) -> Vec<(usize, i32)> {
    const BLOCK: usize = 256;
    known.resize(known.len().max(stack.len()), 0);
    let mut changes = Vec::new();
    for (block, (old, new)) in known[..stack.len()].chunks_mut(BLOCK).zip(stack.chunks(BLOCK)).enumerate() {
        if old != new {
            changes.extend(
                (0..new.len()).filter(|&cell| old[cell] != new[cell]).map(|cell| (block * BLOCK + cell, new[cell])),
            );
            old.copy_from_slice(new);
        }
    }
    changes
}

fn layouts(compilation: &Compilation) -> Vec<Layout<'_>> {
    let (table, source) = (&compilation.table, compilation.source());
    let layout = |id| Layout { name: table.procedure_name(id, source), slots: Vec::new() };
    let mut layouts: Vec<Layout<'_>> = (0..table.procedures.len()).map(layout).collect();
    if let Some(globals) = layouts.first_mut().filter(|_| compilation.language() == Language::Cminus) {
        globals.name = "globals";
    }
    for symbol in &table.symbols {
        if let Some((offset, cells)) = symbol.kind.cells() {
            let is_array = matches!(symbol.kind, Kind::Array { .. });
            layouts[symbol.owner].slots.push(Slot { name: source.slice(symbol.name), offset, cells, is_array });
        }
    }
    layouts
}
