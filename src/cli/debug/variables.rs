//! Finding a variable of the stopped program by its name, and showing its value.

use pcode_vm::Machine;

use super::session::Session;
use crate::diagnostics::quoted;
use crate::translate::{Kind, ProcedureId, Symbol, cells_in};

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
}

fn nested(values: &[i32], dimensions: &[i32]) -> String {
    let Some((_, inner)) = dimensions.split_first() else { return values.iter().map(i32::to_string).collect() };
    let rows: Vec<String> = values.chunks(cells_in(inner) as usize).map(|row| nested(row, inner)).collect();
    format!("{{{}}}", rows.join(", "))
}

impl Session<'_> {
    pub fn print(&self, name: &str) -> Result<String, String> {
        if let Ok((Symbol { kind: Kind::Constant(value), .. }, _)) = self.find(name) {
            return Ok(format!("{name} = {value}"));
        }
        let place = self.locate(name)?;
        Ok(format!("{name} = {}", place.format(&place.read(&self.machine))))
    }

    /// Finds `name`, `name[1]`, `name[1][2]` and so on.
    pub fn locate(&self, text: &str) -> Result<Located, String> {
        let mut parts = text.split('[');
        let name = parts.next().unwrap_or_default().trim();
        let (symbol, frame_base) = self.find(name)?;
        let at = |offset: i32| frame_base.wrapping_add_signed(offset as isize);
        let (address, dimensions) = match &symbol.kind {
            &Kind::Variable { offset } => (at(offset), Vec::new()),
            &Kind::Reference { offset } => (cell(&self.machine, at(offset)) as usize, Vec::new()),
            Kind::Array { offset: offset @ ..0, dimensions } => (
                cell(&self.machine, at(*offset)) as usize,
                [&[cell(&self.machine, at(offset + 1))], &dimensions[1..]].concat(),
            ),
            Kind::Array { offset, dimensions } => (at(*offset), dimensions.to_vec()),
            _ => return Err(format!("{} is a {}, not a variable", quoted(name), self.compilation.table.noun(symbol))),
        };
        parts.try_fold(Located { address, dimensions, frame_base }, |array, subscript| {
            let (&length, inner) = array.dimensions.split_first().ok_or("that is too many subscripts")?;
            let index = subscript
                .trim()
                .strip_suffix(']')
                .and_then(|digits| digits.trim().parse().ok())
                .filter(|index| (0..length).contains(index));
            let index: i32 = index.ok_or_else(|| format!("a subscript here is a number from 0 to {}", length - 1))?;
            Ok(Located {
                address: array.address + (index * cells_in(inner)) as usize,
                dimensions: inner.to_vec(),
                frame_base,
            })
        })
    }

    /// The symbol that a name means here, and the base of the frame that holds it.
    fn find(&self, name: &str) -> Result<(&Symbol, usize), String> {
        let (table, source, here) =
            (&self.compilation.table, self.compilation.source(), self.compilation.span_at(self.address()).start());
        let innermost = (table.procedure_at(self.address()), self.machine.registers().base);
        let outward = |&(id, base): &(ProcedureId, usize)| {
            Some((table.procedures.get(id)?.parent?, cell(&self.machine, base) as usize))
        };
        let mut candidates = Vec::new();
        for (procedure, base) in std::iter::successors(Some(innermost), outward) {
            let in_scope =
                table.symbols.iter().rev().filter(|symbol| symbol.owner == procedure && here <= symbol.scope_end);
            candidates.extend(
                in_scope
                    .filter(|symbol| source.slice(symbol.name).eq_ignore_ascii_case(name))
                    .map(|symbol| (symbol, base)),
            );
        }
        // Failing the name that the compiler would find, take one declared further on, or in another letter case.
        let best = candidates
            .into_iter()
            .min_by_key(|(symbol, _)| (source.slice(symbol.name) != name, symbol.name.start() > here));
        best.filter(|_| !name.is_empty()).ok_or_else(|| {
            format!("there is no {} here", if name.is_empty() { "name to look for".into() } else { quoted(name) })
        })
    }
}
