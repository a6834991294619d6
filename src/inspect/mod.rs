//! A stopped machine of either kind, read in the source's terms. The debugger and `views::explanation` share this.
//!
//! This file finds the frames, `places` goes from a name to its cells, and `cells` from a cell to its name.

mod cells;
mod places;
mod tm;

pub(crate) use self::places::{Memory, Place, cell_count};
pub(crate) use self::tm::is_function_entry;
use crate::cminus::TmCode;
use crate::compile::{Compilation, MachineCode};
use crate::source::Span;
use crate::translate::{MAIN, ProcedureId};

#[derive(Clone, Copy)]
pub(crate) enum Machine<'a> {
    Pcode(&'a pcode_vm::Machine<'a>),
    Tm(&'a tiny_machine::Machine<'a>),
}

/// A machine between two instructions.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot<'a> {
    pub compilation: &'a Compilation,
    pub machine: Machine<'a>,
    /// The instruction about to run, or the one that ended the run.
    pub address: usize,
}

/// A call that is under way, or the main block.
#[derive(Clone, Copy)]
pub(crate) struct Frame {
    /// B, or fp. The offsets of its variables count from this cell.
    pub base: usize,
    /// Where its code has got to: in any frame but the innermost, that is a call.
    pub address: usize,
}

impl<'a> Snapshot<'a> {
    /// The cells of the p-code stack that are in use, or all of the TM's data memory.
    pub fn cells(&self) -> &'a [i32] {
        match self.machine {
            Machine::Pcode(machine) => machine.stack(),
            Machine::Tm(machine) => machine.data(),
        }
    }

    /// A variable whose frame is not reserved yet will start at 0.
    pub fn cell(&self, address: usize) -> i32 {
        self.cells().get(address).copied().unwrap_or(0)
    }

    /// The base of the innermost frame.
    pub fn base(&self) -> usize {
        match self.machine {
            Machine::Pcode(machine) => machine.registers().base,
            Machine::Tm(machine) => self.tm_base(machine),
        }
    }

    /// How far a cell is from the bottom of the stack. The p-code stack grows up, and the TM's down.
    pub fn depth_of(&self, cell: usize) -> usize {
        match self.machine {
            Machine::Pcode(_) => cell,
            Machine::Tm(_) => self.tm_globals().saturating_sub(cell),
        }
    }

    /// A number that rises with each call, and falls with each return.
    pub fn depth(&self) -> usize {
        self.depth_of(self.base())
    }

    /// Innermost first. In C-Minus the last one holds the globals.
    pub fn frames(self) -> Box<dyn Iterator<Item = Frame> + 'a> {
        let innermost = Frame { base: self.base(), address: self.address };
        match self.machine {
            Machine::Pcode(machine) => {
                let caller = |frame: pcode_vm::Frame| {
                    let address = frame.call_address()?;
                    Some(Frame { base: frame.dynamic_link, address }).filter(|caller| caller.base < frame.base)
                };
                Box::new([innermost].into_iter().chain(machine.frames().map_while(caller)))
            }
            Machine::Tm(machine) => {
                Box::new(std::iter::successors(Some(innermost), move |&frame| self.tm_caller(machine, frame)))
            }
        }
    }

    /// The base of the frame that encloses one in the text.
    pub fn outer_base(&self, base: usize) -> usize {
        match self.machine {
            // The static link is a frame's first cell.
            Machine::Pcode(_) => self.cell(base) as usize,
            Machine::Tm(_) => self.tm_globals(),
        }
    }
}

impl Compilation {
    /// What the back end knows of its code, if this is C-Minus that was compiled for the TM.
    pub(crate) fn generated_tm(&self) -> Option<&TmCode> {
        match &self.code {
            Some(MachineCode::Tm { generated, .. }) => generated.as_ref(),
            _ => None,
        }
    }

    /// The innermost procedure whose code holds an address, on either machine.
    pub(crate) fn procedure_at(&self, address: usize) -> ProcedureId {
        let Some(MachineCode::Tm { .. }) = self.code else { return self.table.procedure_at(address) };
        // The table has no TM addresses. But C-Minus's functions do not nest, so it is the next one to end in the text.
        let (span, procedures) = (self.span_at(address), &self.table.procedures);
        let later = (0..procedures.len()).filter(|&id| span != Span::MISSING && procedures[id].text_end >= span.end());
        later.min_by_key(|&id| procedures[id].text_end).unwrap_or(MAIN)
    }
}
