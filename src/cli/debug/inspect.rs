//! Describing the stopped machine in the source's terms.

use pcode_vm::{Frame, LINK_CELLS, Machine, Registers};

use super::session::Session;
use crate::diagnostics::quoted;
use crate::options::Language;
use crate::translate::{Kind, MAIN, ProcedureId, Symbol, cells_in};
use crate::views::printable_line;

const SHOWN_FRAMES: usize = 20;
const SHOWN_ELEMENTS: usize = 200;
/// `stack` shows this many cells of an array, or of a frame that has no names.
const SHOWN_CELLS: usize = 16;
const LISTED_LINES: usize = 5;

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
        (self.address..).take(self.cells().min(1 << 16)).map(|address| cell(machine, address)).collect()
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
        let calls = || {
            self.frames().filter(|&(_, address)| !self.compilation.is_start_up(address) || address == self.address())
        };
        let depth = self.machine.frames().count();
        let mut lines = Vec::new();
        // Only the two ends of a deep recursion are worth reading.
        for (number, (frame, address)) in self.frames().enumerate().take(calls().count()) {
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
                let (label, skipped) = self.label(&variables, cell as i32 - frame.base as i32);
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
