//! The instructions, each with the text that it came from: `pl0 show code`.

use std::io::{self, Write};

use pcode_vm::Op;
use serde::Serialize;

use super::{Location, View, printable_line, write_json};
use crate::compile::{Compilation, MachineCode};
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
    let mut instructions = Vec::new();
    let mut add = |address, text, meaning| {
        let location = Location::new(source, compilation.span_at(address));
        instructions.push(Instruction { address, text, meaning, location });
    };
    match &compilation.code {
        Some(MachineCode::Pcode(program)) => {
            for (address, instruction) in program.code.iter().enumerate() {
                if instruction.op != Op::Gap {
                    add(address, instruction.to_string(), Some(instruction.op.meaning()));
                }
            }
        }
        Some(MachineCode::Tm { program, generated }) => {
            for (address, (instruction, span)) in program.instructions().iter().zip(compilation.spans()).enumerate() {
                if generated.is_some() || !span.is_empty() {
                    add(address, format!("{} {}", instruction.opcode.name(), instruction.operands()), None);
                }
            }
        }
        None => {}
    }
    Code { source, instructions }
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
