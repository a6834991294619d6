//! Describing where the stopped machine is, and its frames, in the source's terms.

use pcode_vm::{Frame, LINK_CELLS, Registers};

use super::session::Session;
use crate::options::Language;
use crate::translate::{Kind, MAIN, ProcedureId, Symbol, cells_in};
use crate::views::printable_line;

const SHOWN_FRAMES: usize = 20;
/// `stack` shows this many cells of an array, and at each end of a long stretch that has no names.
const SHOWN_CELLS: usize = 16;
const LISTED_LINES: usize = 5;

impl Session<'_> {
    fn name_of(&self, procedure: ProcedureId) -> &str {
        match self.compilation.language() {
            Language::Cminus if procedure == MAIN => "globals",
            _ => self.compilation.table.procedure_name(procedure, self.compilation.source()),
        }
    }

    /// The live frames, innermost first, each with the address that it is at.
    fn frames(&self) -> impl Iterator<Item = (Frame, usize)> {
        self.machine.frames().scan(self.address(), |address, frame| {
            Some((frame, std::mem::replace(address, frame.call_address().unwrap_or(0))))
        })
    }

    /// A listing has no names, so its frames have only addresses.
    fn frame_name(&self, frame: Frame, address: usize) -> &str {
        if self.compilation.language() == Language::Pcode && frame.base > 0 {
            "?"
        } else {
            self.name_of(self.compilation.table.procedure_at(address))
        }
    }

    pub fn whereabouts(&self) -> String {
        let line = self.compilation.line_at(self.address());
        let name = self.frames().next().filter(|(_, address)| !self.compilation.is_start_up(*address));
        let text: String = printable_line(self.compilation.source(), line).trim().chars().take(200).collect();
        format!("{}, line {line}: {text}", name.map_or("main", |(frame, address)| self.frame_name(frame, address)))
    }

    pub fn next_instruction(&self) -> String {
        let address = self.address();
        self.program
            .code
            .get(address)
            .map_or("outside the code".to_owned(), |at| format!("{address}: {at}    {}", at.op.meaning()))
    }

    pub fn registers(&self) -> String {
        let Registers { instruction, next, base, top } = self.machine.registers();
        format!(
            "I = {instruction}  P = {next}  B = {base}  T = {top}  steps = {}\n{}",
            self.machine.steps(),
            self.next_instruction()
        )
    }

    pub fn list(&self) -> String {
        let (source, here) = (self.compilation.source(), self.compilation.line_at(self.address()));
        let lines = here.saturating_sub(LISTED_LINES).max(1)..=(here + LISTED_LINES).min(source.line_count());
        let show =
            |line| format!("{} {line:>4} | {}", if line == here { "=>" } else { "  " }, printable_line(source, line));
        lines.map(show).collect::<Vec<String>>().join("\n")
    }

    pub fn backtrace(&self) -> String {
        // The frame of C-Minus's globals is not a call.
        let has_globals = self.compilation.language() == Language::Cminus;
        let depth = self.machine.frames().count().saturating_sub(has_globals.into()).max(1);
        let mut lines = Vec::new();
        for (number, (frame, address)) in self.frames().enumerate().take(depth) {
            // Only the two ends of a deep recursion are worth reading.
            if number < SHOWN_FRAMES || number + 3 >= depth {
                let name = if self.compilation.is_start_up(address) { "main" } else { self.frame_name(frame, address) };
                lines.push(format!("#{number} {name}, line {}", self.compilation.line_at(address)));
            } else if number == SHOWN_FRAMES {
                lines.push("...".to_owned());
            }
        }
        lines.join("\n")
    }

    pub fn stack(&self) -> String {
        let mut lines = Vec::new();
        let mut end = self.machine.stack().len();
        for (frame, address) in self.frames().take(SHOWN_FRAMES) {
            let procedure = self.compilation.table.procedure_at(address);
            let variables: Vec<&Symbol> =
                self.compilation.table.symbols.iter().filter(|symbol| symbol.owner == procedure).collect();
            let first = variables
                .iter()
                .filter_map(|symbol| Some(frame.base.saturating_add_signed(symbol.kind.cells()?.0 as isize)))
                .fold(frame.base, usize::min);
            let mut own = vec![format!("frame of {}", self.frame_name(frame, address))];
            let mut cell = first;
            while cell < end {
                let (label, mut skipped) = self.label(&variables, cell as i32 - frame.base as i32);
                if variables.is_empty() && cell == frame.base + SHOWN_CELLS {
                    skipped = (end - cell).saturating_sub(SHOWN_CELLS);
                }
                own.push(format!("{cell:>8}  {:>11}  {label}", self.machine.stack()[cell]).trim_end().to_owned());
                own.extend((skipped > 0).then(|| "     ...".to_owned()));
                cell += 1 + skipped;
            }
            lines.splice(..0, own);
            end = first.min(end);
        }
        lines.splice(..0, (end > 0).then(|| "...".to_owned()));
        lines.join("\n")
    }

    /// What a cell of a frame is called, and how many cells after it are not worth showing.
    fn label(&self, variables: &[&Symbol], offset: i32) -> (String, usize) {
        if let Some(link) = usize::try_from(offset).ok().filter(|&offset| offset < LINK_CELLS) {
            return (["SL", "DL", "RA"][link].to_owned(), 0);
        }
        let holds =
            |symbol: &&Symbol| symbol.kind.cells().filter(|&(first, cells)| (first..first + cells).contains(&offset));
        let Some((symbol, (first, cells))) = variables.iter().find_map(|symbol| Some((symbol, holds(symbol)?))) else {
            return (String::new(), 0);
        };
        let (name, index) = (self.compilation.source().slice(symbol.name), (offset - first) as usize);
        match &symbol.kind {
            Kind::Array { dimensions, .. } if first >= 0 => {
                let subscript =
                    |rank: usize| format!("[{}]", index as i32 / cells_in(&dimensions[rank + 1..]) % dimensions[rank]);
                let skipped = if index + 1 == SHOWN_CELLS { cells as usize - SHOWN_CELLS } else { 0 };
                (format!("{name}{}", (0..dimensions.len()).map(subscript).collect::<String>()), skipped)
            }
            Kind::Array { .. } | Kind::Reference { .. } => (format!("{name} ({})", ["address", "length"][index]), 0),
            Kind::FunctionParameter { .. } => (format!("{name} ({})", ["static link", "entry"][index]), 0),
            _ => (name.to_owned(), 0),
        }
    }
}
