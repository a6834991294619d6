//! The cells of the stack, frame by frame, with the names that the source gives them.

use std::ops::Range;

use pcode_vm::{Frame, LINK_CELLS};

use super::Session;
use super::inspect::SHOWN_FRAMES;
use crate::translate::{Kind, Symbol, cells_in};

/// This many cells are shown of an array, and at each end of a long stretch that has no names.
const SHOWN_CELLS: usize = 16;

impl Session<'_> {
    pub(super) fn stack(&self) -> String {
        let table = &self.compilation.table;
        // The frames come from the top of the stack down, and are shown from the bottom up.
        let mut paragraphs = Vec::new();
        let mut end = self.machine.stack().len();
        for (frame, address) in self.frames().take(SHOWN_FRAMES) {
            let procedure = table.procedure_at(address);
            let variables: Vec<&Symbol> = table.symbols.iter().filter(|symbol| symbol.owner == procedure).collect();
            // Parameters lie below the base.
            let lowest = variables.iter().filter_map(|symbol| symbol.kind.cells()).map(|(offset, _)| offset).min();
            let first = frame.base.saturating_add_signed(lowest.unwrap_or(0).min(0) as isize);
            let mut lines = vec![format!("frame of {}", self.name_of_frame(frame, address))];
            lines.extend(self.cell_lines(frame, first..end, &variables));
            paragraphs.push(lines.join("\n"));
            end = first.min(end);
        }
        if end > 0 {
            paragraphs.push("...".to_owned());
        }
        paragraphs.reverse();
        paragraphs.join("\n")
    }

    fn cell_lines(&self, frame: Frame, cells: Range<usize>, variables: &[&Symbol]) -> Vec<String> {
        let mut lines = Vec::new();
        let mut cell = cells.start;
        while cell < cells.end {
            let (label, mut skipped) = self.label(variables, cell as i32 - frame.base as i32);
            if variables.is_empty() && cell == frame.base + SHOWN_CELLS {
                skipped = (cells.end - cell).saturating_sub(SHOWN_CELLS);
            }
            lines.push(format!("{cell:>8}  {:>11}  {label}", self.machine.stack()[cell]).trim_end().to_owned());
            if skipped > 0 {
                lines.push("     ...".to_owned());
            }
            cell += 1 + skipped;
        }
        lines
    }

    /// What a cell of a frame is called, and how many cells after it are not worth showing.
    fn label(&self, variables: &[&Symbol], offset: i32) -> (String, usize) {
        if (0..LINK_CELLS as i32).contains(&offset) {
            return (["SL", "DL", "RA"][offset as usize].to_owned(), 0);
        }
        for symbol in variables {
            if let Some((first, cells)) = symbol.kind.cells()
                && (first..first + cells).contains(&offset)
            {
                return self.label_in(symbol, (offset - first) as usize, cells as usize);
            }
        }
        (String::new(), 0)
    }

    /// The same, for the cell with this index among the `cells` of a variable.
    fn label_in(&self, symbol: &Symbol, index: usize, cells: usize) -> (String, usize) {
        let name = self.compilation.source().slice(symbol.name);
        match &symbol.kind {
            Kind::Array { offset: 0.., dimensions } => {
                let subscript =
                    |rank: usize| format!("[{}]", index as i32 / cells_in(&dimensions[rank + 1..]) % dimensions[rank]);
                let skipped = if index + 1 == SHOWN_CELLS { cells - SHOWN_CELLS } else { 0 };
                (format!("{name}{}", (0..dimensions.len()).map(subscript).collect::<String>()), skipped)
            }
            Kind::Array { .. } | Kind::Reference { .. } => (format!("{name} ({})", ["address", "length"][index]), 0),
            Kind::FunctionParameter { .. } => (format!("{name} ({})", ["static link", "entry"][index]), 0),
            _ => (name.to_owned(), 0),
        }
    }
}
