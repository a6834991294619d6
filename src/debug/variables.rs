//! Finding a variable of the stopped program by its name, and showing its value.

use pcode_vm::Machine;

use super::Session;
use crate::diagnostics::quoted;
use crate::translate::{Kind, Symbol, cells_in};

const SHOWN_ELEMENTS: usize = 200;

/// No more of an array than this is read. A watch reads it after every instruction.
pub(super) const MAX_READ_CELLS: usize = 4096;

/// Where a variable, an array or a part of one is on the stack.
pub(super) struct Located {
    address: usize,
    dimensions: Vec<i32>,
    /// The frame through which it was found.
    pub frame_base: usize,
}

/// A variable whose frame is not reserved yet will start at 0.
fn cell(machine: &Machine<'_>, address: usize) -> i32 {
    machine.stack().get(address).copied().unwrap_or(0)
}

impl Located {
    pub fn cells(&self) -> usize {
        cells_in(&self.dimensions) as usize
    }

    pub fn read(&self, machine: &Machine<'_>) -> Vec<i32> {
        (self.address..).take(self.cells().min(MAX_READ_CELLS)).map(|address| cell(machine, address)).collect()
    }

    pub fn format(&self, values: &[i32]) -> String {
        let shown = &values[..values.len().min(SHOWN_ELEMENTS)];
        nested(shown, &self.dimensions) + if shown.len() < self.cells() { " ..." } else { "" }
    }

    /// The row or the element that a subscript picks. `text` is what follows its `[`.
    fn part(&self, text: &str) -> Result<Located, String> {
        let (&length, inner) = self.dimensions.split_first().ok_or("that is too many subscripts")?;
        let digits = text.trim().strip_suffix(']').unwrap_or_default();
        match digits.trim().parse::<i32>() {
            Ok(index) if (0..length).contains(&index) => Ok(Located {
                address: self.address + (index * cells_in(inner)) as usize,
                dimensions: inner.to_vec(),
                frame_base: self.frame_base,
            }),
            _ => Err(format!("a subscript here is a number from 0 to {}", length - 1)),
        }
    }
}

fn nested(values: &[i32], dimensions: &[i32]) -> String {
    let Some((_, inner)) = dimensions.split_first() else { return values.iter().map(i32::to_string).collect() };
    let rows: Vec<String> = values.chunks(cells_in(inner) as usize).map(|row| nested(row, inner)).collect();
    format!("{{{}}}", rows.join(", "))
}

impl Session<'_> {
    pub(super) fn print(&self, name: &str) -> Result<String, String> {
        if let Ok((Symbol { kind: Kind::Constant(value), .. }, _)) = self.find(name) {
            return Ok(format!("{name} = {value}"));
        }
        let place = self.locate(name)?;
        Ok(format!("{name} = {}", place.format(&place.read(&self.machine))))
    }

    /// Finds `name`, `name[1]`, `name[1][2]` and so on.
    pub(super) fn locate(&self, text: &str) -> Result<Located, String> {
        let mut parts = text.split('[');
        let name = parts.next().unwrap_or_default().trim();
        let (symbol, frame_base) = self.find(name)?;
        let at = |offset: i32| frame_base.wrapping_add_signed(offset as isize);
        let (address, dimensions) = match &symbol.kind {
            &Kind::Variable { offset } => (at(offset), Vec::new()),
            &Kind::Reference { offset } => (cell(&self.machine, at(offset)) as usize, Vec::new()),
            // A parameter holds the array's address and its first dimension.
            Kind::Array { offset: offset @ ..0, dimensions } => {
                let mut dimensions = dimensions.to_vec();
                dimensions[0] = cell(&self.machine, at(offset + 1));
                (cell(&self.machine, at(*offset)) as usize, dimensions)
            }
            Kind::Array { offset, dimensions } => (at(*offset), dimensions.to_vec()),
            _ => {
                return Err(format!(
                    "{} is a {}, not a variable",
                    quoted(name),
                    self.compilation.table.kind_of(symbol)
                ));
            }
        };
        let mut place = Located { address, dimensions, frame_base };
        for subscript in parts {
            place = place.part(subscript)?;
        }
        Ok(place)
    }

    /// The symbol that a name means here, and the base of the frame that holds it.
    fn find(&self, name: &str) -> Result<(&Symbol, usize), String> {
        if name.is_empty() {
            return Err("there is no name to look for here".to_owned());
        }
        let (table, source) = (&self.compilation.table, self.compilation.source());
        let here = self.compilation.span_at(self.address()).start();
        let mut candidates = Vec::new();
        let mut procedure = table.procedure_at(self.address());
        let mut base = self.machine.registers().base;
        loop {
            for symbol in table.symbols.iter().rev().filter(|symbol| symbol.owner == procedure) {
                if here <= symbol.scope_end && source.slice(symbol.name).eq_ignore_ascii_case(name) {
                    candidates.push((symbol, base));
                }
            }
            let Some(parent) = table.procedures.get(procedure).and_then(|inner| inner.parent) else { break };
            procedure = parent;
            // The static link is a frame's first cell.
            base = cell(&self.machine, base) as usize;
        }
        // Failing the name that the compiler would find, take one declared further on, or in another letter case.
        let doubt = |(symbol, _): &(&Symbol, usize)| (source.slice(symbol.name) != name, symbol.name.start() > here);
        candidates.into_iter().min_by_key(doubt).ok_or_else(|| format!("there is no {} here", quoted(name)))
    }
}
