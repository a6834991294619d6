//! The code, under the lines that it came from.

use super::describe::marker;
use super::{Answer, Session};
use crate::views::{code, explanation, printable_line};

/// With no line or procedure named, this many instructions are shown on each side of the next one.
const REACH: usize = 12;

impl Session<'_> {
    pub(super) fn disassemble(&self, place: &str) -> Answer {
        let (compilation, here) = (self.compilation, self.snapshot().address);
        let all = 0..compilation.spans().len();
        let addresses: Vec<usize> = if place.is_empty() {
            all.filter(|address| address.abs_diff(here) <= REACH).collect()
        } else if place.parse::<usize>().is_ok() {
            let line = compilation.line_at(self.addresses_of(place)?[0]);
            all.filter(|&address| compilation.line_at(address) == line).collect()
        } else {
            let procedures: Vec<_> = self.addresses_of(place)?.iter().map(|&at| compilation.procedure_at(at)).collect();
            all.filter(|&address| procedures.contains(&compilation.procedure_at(address))).collect()
        };
        let mut rows = Vec::new();
        let mut last_line = 0;
        for address in addresses {
            let Some(instruction) = code::text_at(compilation, address) else { continue };
            let line = compilation.line_at(address);
            if line != last_line && !compilation.language().is_listing() {
                rows.push(format!("   {line:>4} | {}", printable_line(compilation.source(), line)));
                last_line = line;
            }
            let name = explanation::operand_name(compilation, address).unwrap_or_default();
            let row = format!("{} {address:>12}: {instruction:<14} {name}", marker(address == here));
            rows.push(row.trim_end().to_owned());
        }
        Ok(if rows.is_empty() { self.next_instruction() } else { rows.join("\n") })
    }
}
