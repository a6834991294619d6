//! From a cell to what the source calls it.

use super::{Frame, Machine, Place, Snapshot};
use crate::translate::{Kind, SymbolId};
use crate::{Message, message};

pub(crate) struct CellName {
    /// Such as `total` or `grid[1][0]`.
    pub text: String,
    /// What the cell holds, if it is that of a parameter which only leads to its value.
    pub part: Option<Message>,
    /// Which cell of its variable it is, and how many that has.
    pub index: usize,
    pub count: usize,
}

impl CellName {
    /// `text` stands for `self.text`, which the caller may have put in quotes.
    pub fn with_part(&self, text: &str) -> Message {
        match &self.part {
            Some(part) => message!("{name} ({part})", name = text, part = part.clone()),
            None => Message::verbatim(text),
        }
    }
}

impl Snapshot<'_> {
    pub fn name_of_cell(&self, cell: usize) -> Option<CellName> {
        let (id, home, index) = self.variable_at(cell)?;
        Some(self.name_within(id, &home, index))
    }

    /// The same, if the frame that the cell is in is known.
    pub fn name_in_frame(&self, cell: usize, frame: Frame) -> Option<CellName> {
        let (id, home, index) = self.variable_in_frame(cell, frame)?;
        Some(self.name_within(id, &home, index))
    }

    /// The symbols that have cells in a frame. On the TM, but not on p-code, a block gives its cells up when it ends.
    pub fn symbols_of(&self, frame: Frame) -> Vec<SymbolId> {
        let (procedure, symbols) = (self.compilation.procedure_at(frame.address), &self.compilation.table.symbols);
        match self.machine {
            Machine::Pcode(_) => (0..symbols.len()).filter(|&id| symbols[id].owner == procedure).collect(),
            Machine::Tm(_) => self.compilation.symbols_at(procedure, frame.address),
        }
    }

    /// The variable that has a cell, its home, and which of its cells that one is.
    pub(super) fn variable_at(&self, cell: usize) -> Option<(SymbolId, Place, usize)> {
        // A cell is in the first frame that starts below it, unless it is a parameter of the frame above that one.
        let mut above = None;
        for frame in self.frames() {
            if self.depth_of(frame.base) <= self.depth_of(cell) {
                return self.variable_in_frame(cell, frame).or_else(|| self.variable_in_frame(cell, above?));
            }
            above = Some(frame);
        }
        None
    }

    fn variable_in_frame(&self, cell: usize, frame: Frame) -> Option<(SymbolId, Place, usize)> {
        self.symbols_of(frame).into_iter().find_map(|id| {
            let home = self.home_of(id, frame.base)?;
            let index = usize::try_from((cell.wrapping_sub(home.address) as isize).wrapping_mul(home.stride)).ok()?;
            if index < self.cells_taken(id, &home) { Some((id, home, index)) } else { None }
        })
    }

    fn cells_taken(&self, id: SymbolId, home: &Place) -> usize {
        match (self.machine, self.compilation.table.symbols[id].kind.cells()) {
            (Machine::Pcode(_), Some((_, cells))) => cells as usize,
            _ => home.cell_count(),
        }
    }

    fn name_within(&self, id: SymbolId, home: &Place, index: usize) -> CellName {
        let symbol = &self.compilation.table.symbols[id];
        let part = match (&symbol.kind, index) {
            (Kind::Array { offset: ..0, .. } | Kind::Reference { .. }, 0) => Some(message!("address")),
            (Kind::Array { offset: ..0, .. }, _) => Some(message!("length")),
            (Kind::FunctionParameter { .. }, 0) => Some(message!("static link")),
            (Kind::FunctionParameter { .. }, _) => Some(message!("entry")),
            _ => None,
        };
        let text = format!("{}{}", self.compilation.source().slice(symbol.name), home.subscripts_of_cell(index));
        CellName { text, part, index, count: self.cells_taken(id, home) }
    }
}
