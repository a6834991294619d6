//! The instructions, each with the text that it came from: `pl0 show code`.

use std::io::{self, Write};

use pcode_vm::Op;
use serde::Serialize;

use super::{Location, View, explanation, printable_line, write_json};
use crate::compile::{Compilation, MachineCode};
use crate::diagnostics::Diagnostic;
use crate::source::Source;

/// The code for either machine.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Code<'a> {
    #[serde(skip)]
    source: &'a Source,
    /// In the order of their addresses, without those that a listing leaves out.
    pub instructions: Vec<Instruction>,
}

/// One instruction.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Instruction {
    /// Its place in the code.
    pub address: usize,
    /// As a listing writes it.
    #[serde(rename = "instruction")]
    pub text: String,
    /// For p-code, what it does.
    pub meaning: Option<&'static str>,
    /// The text that it came from.
    #[serde(flatten)]
    pub location: Location,
}

/// The code, of which there is none if the file has errors.
pub fn view(compilation: &Compilation) -> Code<'_> {
    let source = compilation.source();
    let describe = |address: usize| {
        let text = text_at(compilation, address)?;
        let meaning = compilation.pcode().map(|program| program.code[address].op.meaning());
        Some(Instruction { address, text, meaning, location: Location::new(source, compilation.span_at(address)) })
    };
    let length = match &compilation.code {
        Some(MachineCode::Pcode(program)) => program.code.len(),
        Some(MachineCode::Tm { .. }) => compilation.spans().len(),
        None => 0,
    };
    Code { source, instructions: (0..length).filter_map(describe).collect() }
}

/// An instruction, with the name of the variable or the procedure that it is about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Named {
    /// Its place in the code.
    pub address: usize,
    /// As a listing writes it.
    pub text: String,
    /// Empty if it names nothing.
    pub name: String,
}

/// The first `count` instructions that a line of the source gave.
///
/// A line with an error has none. If other lines have errors, the addresses are a guess.
pub fn of_line(compilation: &Compilation, line: usize, count: usize) -> Vec<Named> {
    let is_on_line = |error: &Diagnostic| error.is_error() && compilation.source().line_of(error.span) == line;
    if compilation.diagnostics().iter().any(is_on_line) {
        return Vec::new();
    }
    let draft = if compilation.has_errors() { Some(compilation.draft()) } else { None };
    let compilation = draft.as_ref().unwrap_or(compilation);
    let describe = |address: usize| {
        let name = explanation::operand_name(compilation, address).unwrap_or_default().to_owned();
        Some(Named { address, text: text_at(compilation, address)?, name })
    };
    let addresses = (0..compilation.spans().len()).filter(|&address| compilation.line_at(address) == line);
    addresses.filter_map(describe).take(count).collect()
}

/// An instruction as a listing writes it. `None` if the code has no such address, or a listing left it out.
pub(crate) fn text_at(compilation: &Compilation, address: usize) -> Option<String> {
    match compilation.code.as_ref()? {
        MachineCode::Pcode(program) => program.code.get(address).filter(|at| at.op != Op::Gap).map(ToString::to_string),
        MachineCode::Tm { program, generated } => {
            let is_written = !compilation.spans().get(address)?.is_empty() || generated.is_some();
            let instruction = program.instructions().get(address).filter(|_| is_written)?;
            Some(format!("{} {}", instruction.opcode.name(), instruction.operands()))
        }
    }
}

impl View for Code<'_> {
    /// Code is not always in the order of the text, as with a `for` step, so this goes by line and not by address.
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut by_line: Vec<&Instruction> = self.instructions.iter().collect();
        by_line.sort_by_key(|instruction| instruction.location.line);
        let mut by_line = by_line.into_iter().peekable();
        let last = self.source.line_count().max(1);
        for line in 1..=last {
            writeln!(out, "{}", format!("{line:>4} | {}", printable_line(self.source, line)).trim_end())?;
            while let Some(instruction) = by_line.next_if(|next| next.location.line == line || line == last) {
                writeln!(out, "{:>16}: {}", instruction.address, instruction.text)?;
            }
        }
        Ok(())
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(self, out)
    }
}
