//! From a name to the cells that it stands for.

use std::ops::Range;

use super::{Machine, Snapshot};
use crate::compile::Compilation;
use crate::translate::{Kind, ProcedureId, SymbolId};

/// What an address counts in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Memory {
    Cells,
    TmRegisters,
}

/// Where a variable, an array or a part of one is.
#[derive(Clone)]
pub(crate) struct Place {
    pub memory: Memory,
    /// Its first cell.
    pub address: usize,
    /// From one cell to the next: 1, or -1 for an array on the TM.
    pub stride: isize,
    /// The subscripts that each dimension takes.
    pub dimensions: Vec<Range<i64>>,
    /// The depth of the frame through which it was found.
    pub depth: usize,
}

impl Place {
    pub fn single(memory: Memory, address: usize) -> Place {
        Place { memory, address, stride: 1, dimensions: Vec::new(), depth: 0 }
    }

    pub fn cell_count(&self) -> usize {
        cell_count(&self.dimensions)
    }

    pub fn address_of_cell(&self, index: usize) -> usize {
        self.address.wrapping_add_signed(self.stride.wrapping_mul(index as isize))
    }

    /// The row or the element that a subscript picks, if it is in range.
    pub fn part(&self, subscript: i32) -> Option<Place> {
        let (range, inner) = self.dimensions.split_first().filter(|(range, _)| range.contains(&subscript.into()))?;
        let rows_before = (i64::from(subscript) - range.start) as usize;
        let address = self.address_of_cell(rows_before * cell_count(inner));
        Some(Place { address, dimensions: inner.to_vec(), ..*self })
    }

    /// Such as `[1][0]`, for the cell with this index.
    pub fn subscripts_of_cell(&self, index: usize) -> String {
        let mut text = String::new();
        for (rank, range) in self.dimensions.iter().enumerate() {
            let position = index / cell_count(&self.dimensions[rank + 1..]) % cell_count(&self.dimensions[rank..=rank]);
            text += &format!("[{}]", range.start + position as i64);
        }
        text
    }
}

pub(crate) fn cell_count(dimensions: &[Range<i64>]) -> usize {
    dimensions.iter().fold(1, |cells: usize, range| cells.saturating_mul((range.end - range.start).max(0) as usize))
}

impl Compilation {
    /// The symbols of a procedure that are in scope at an instruction. The outermost block's always are, since its code
    /// may start at a place in the text before their declarations.
    pub(crate) fn symbols_at(&self, procedure: ProcedureId, address: usize) -> Vec<SymbolId> {
        let (table, here) = (&self.table, self.span_at(address).start());
        let is_in_scope = |&id: &SymbolId| {
            let symbol = &table.symbols[id];
            let is_outermost = symbol.scope_end >= table.procedures[symbol.owner].text_end;
            let is_here = is_outermost || (symbol.name.start()..=symbol.scope_end).contains(&here);
            symbol.owner == procedure && !symbol.name.is_empty() && is_here
        };
        (0..table.symbols.len()).filter(is_in_scope).collect()
    }

    /// What a name means at an instruction, and how many frames out from the current one its own is.
    pub(crate) fn symbol_named(&self, name: &str, address: usize) -> Option<(SymbolId, usize)> {
        let declared = |id: SymbolId| self.table.symbols[id].name;
        let outer = |&procedure: &ProcedureId| self.table.procedures.get(procedure)?.parent;
        let mut candidates = Vec::new();
        for (distance, procedure) in std::iter::successors(Some(self.procedure_at(address)), outer).enumerate() {
            let nearest_first = self.symbols_at(procedure, address).into_iter().rev();
            let alike = nearest_first.filter(|&id| self.source().slice(declared(id)).eq_ignore_ascii_case(name));
            candidates.extend(alike.map(|id| (id, distance)));
        }
        // Failing the name that the compiler would find, take one declared further on, or in another letter case.
        let here = self.span_at(address).start();
        candidates
            .into_iter()
            .min_by_key(|&(id, _)| (self.source().slice(declared(id)) != name, declared(id).start() > here))
    }

    fn subscript_ranges(&self, array: SymbolId) -> Vec<Range<i64>> {
        let Kind::Array { dimensions, .. } = &self.table.symbols[array].kind else { return Vec::new() };
        let range = |(rank, &length): (usize, &i32)| {
            let first = self.table.declared_bounds(array, rank).map_or(0, |bounds| i64::from(*bounds.start()));
            first..first + i64::from(length)
        };
        dimensions.iter().enumerate().map(range).collect()
    }

    /// A variable's offset from the base of its frame, on the machine that the code is for.
    pub(crate) fn offset_of(&self, id: SymbolId) -> Option<i32> {
        let (offset, _) = self.table.symbols[id].kind.cells()?;
        self.generated_tm().map_or(Some(offset), |code| code.addresses.get(&id).copied())
    }
}

impl Snapshot<'_> {
    /// The base of the frame that is `distance` static links out from the current one.
    pub fn base_at(&self, distance: usize) -> usize {
        (0..distance).fold(self.base(), |base, _| self.outer_base(base))
    }

    /// The cells that a variable itself takes in the frame at `base`. An array parameter's only say where an array is.
    pub fn home_of(&self, id: SymbolId, base: usize) -> Option<Place> {
        let address = base.wrapping_add_signed(self.compilation.offset_of(id)? as isize);
        let stride = if matches!(self.machine, Machine::Tm(_)) { -1 } else { 1 };
        let dimensions = match &self.compilation.table.symbols[id].kind {
            Kind::Array { offset: 0.., .. } => self.compilation.subscript_ranges(id),
            _ => Vec::new(),
        };
        Some(Place { memory: Memory::Cells, address, stride, dimensions, depth: self.depth_of(base) })
    }

    /// What a variable of the frame at `base` stands for. `None` if the symbol is no variable.
    pub fn place_of(&self, id: SymbolId, base: usize) -> Option<Place> {
        let home = self.home_of(id, base)?;
        let held_address = self.cell(home.address) as usize;
        match &self.compilation.table.symbols[id].kind {
            Kind::Variable { .. } | Kind::Array { offset: 0.., .. } => Some(home),
            Kind::Reference { .. } => Some(Place { address: held_address, ..home }),
            Kind::Array { .. } => {
                let mut dimensions = self.compilation.subscript_ranges(id);
                dimensions[0].end = dimensions[0].start + self.length_of_argument(&home);
                Some(Place { address: held_address, dimensions, ..home })
            }
            _ => None,
        }
    }

    /// On p-code the length is passed after the address. The TM passes none, so the array itself is looked for.
    fn length_of_argument(&self, parameter: &Place) -> i64 {
        match self.machine {
            Machine::Pcode(_) => self.cell(parameter.address.wrapping_add(1)).into(),
            Machine::Tm(_) => {
                let array = self.variable_at(self.cell(parameter.address) as usize);
                array.map_or(1, |(_, home, _)| home.cell_count() as i64)
            }
        }
    }
}
