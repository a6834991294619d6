//! `pl0 show code`: each source line, followed by its instructions.

use std::io::{self, Write};

use pcode_vm::Op;
use serde::Serialize;

use super::{Location, View, printable_line};
use crate::compile::{Compilation, MachineCode};
use crate::source::Source;

#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Code<'a> {
    #[serde(skip)]
    source: &'a Source,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    address: usize,
    instruction: String,
    /// For p-code, what the instruction does.
    meaning: Option<&'static str>,
    #[serde(flatten)]
    location: Location,
}

pub(crate) fn view(compilation: &Compilation) -> Code<'_> {
    let source = compilation.source();
    let row = |address, instruction, meaning| Row {
        address,
        instruction,
        meaning,
        location: Location::new(source, compilation.span_at(address)),
    };
    let rows = match &compilation.code {
        Some(MachineCode::Pcode(program)) => {
            let present = program.code.iter().enumerate().filter(|(_, at)| at.op != Op::Gap);
            present.map(|(address, at)| row(address, at.to_string(), Some(at.op.meaning()))).collect()
        }
        Some(MachineCode::Tm { program, generated }) => {
            let spans = compilation.spans();
            let given = program.instructions()[..spans.len()].iter().enumerate();
            let present = given.filter(|(location, _)| generated.is_some() || !spans[*location].is_empty());
            present
                .map(|(location, at)| row(location, format!("{} {}", at.opcode.name(), at.operands()), None))
                .collect()
        }
        None => Vec::new(),
    };
    Code { source, rows }
}

impl View for Code<'_> {
    /// Code is not always in the order of the text, as with a `for` step, so this goes by line and not by address.
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows: Vec<&Row> = self.rows.iter().collect();
        rows.sort_by_key(|row| row.location.line);
        let mut rows = rows.into_iter().peekable();
        let last = self.source.line_count().max(1);
        for line in 1..=last {
            writeln!(out, "{}", format!("{line:>4} | {}", printable_line(self.source, line)).trim_end())?;
            while let Some(row) = rows.next_if(|row| row.location.line == line || line == last) {
                writeln!(out, "{:>16}: {}", row.address, row.instruction)?;
            }
        }
        Ok(())
    }
}
