//! Describing where the stopped machine is, in the source's terms.

use pcode_vm::{Frame, Registers};

use super::Session;
use crate::options::Language;
use crate::translate::MAIN;
use crate::views::printable_line;

pub(super) const SHOWN_FRAMES: usize = 20;
const LISTED_LINES: usize = 5;

impl Session<'_> {
    /// The procedure and the line at which the program is stopped, with that line's text.
    pub fn whereabouts(&self) -> String {
        let name = match self.frames().next() {
            Some((frame, address)) => self.name_of_call(frame, address),
            None => "main",
        };
        let text: String = printable_line(self.compilation.source(), self.line()).trim().chars().take(200).collect();
        format!("{name}, line {}: {text}", self.line())
    }

    /// The live frames, innermost first. Each is at an address: the innermost at the next instruction, and any other
    /// at the call that made the frame before it.
    pub(super) fn frames(&self) -> impl Iterator<Item = (Frame, usize)> {
        let mut next_address = self.address();
        self.machine.frames().map(move |frame| {
            let address = next_address;
            next_address = frame.call_address().unwrap_or(0);
            (frame, address)
        })
    }

    pub(super) fn name_of_frame(&self, frame: Frame, address: usize) -> &str {
        let procedure = self.compilation.table.procedure_at(address);
        match self.compilation.language() {
            // A listing has no names.
            Language::Pcode if frame.base > 0 => "?",
            Language::Cminus if procedure == MAIN => "globals",
            _ => self.compilation.table.procedure_name(procedure, self.compilation.source()),
        }
    }

    /// To the user, the code that only calls C-Minus's `main` is part of `main`.
    fn name_of_call(&self, frame: Frame, address: usize) -> &str {
        if self.compilation.is_start_up(address) { "main" } else { self.name_of_frame(frame, address) }
    }

    pub(super) fn next_instruction(&self) -> String {
        let address = self.address();
        match self.program.code.get(address) {
            Some(instruction) => format!("{address}: {instruction}    {}", instruction.op.meaning()),
            None => "outside the code".to_owned(),
        }
    }

    pub(super) fn registers(&self) -> String {
        let Registers { instruction, next, base, top } = self.machine.registers();
        let steps = self.machine.steps();
        format!("I = {instruction}  P = {next}  B = {base}  T = {top}  steps = {steps}\n{}", self.next_instruction())
    }

    pub(super) fn list(&self) -> String {
        let (source, here) = (self.compilation.source(), self.line());
        let lines = here.saturating_sub(LISTED_LINES).max(1)..=(here + LISTED_LINES).min(source.line_count());
        let show =
            |line| format!("{} {line:>4} | {}", if line == here { "=>" } else { "  " }, printable_line(source, line));
        lines.map(show).collect::<Vec<String>>().join("\n")
    }

    pub(super) fn backtrace(&self) -> String {
        let mut depth = self.machine.frames().count().max(1);
        // The frame of C-Minus's globals is not a call.
        if self.compilation.language() == Language::Cminus && depth > 1 {
            depth -= 1;
        }
        let mut lines = Vec::new();
        for (number, (frame, address)) in self.frames().enumerate().take(depth) {
            // Only the two ends of a deep recursion are worth reading.
            if number < SHOWN_FRAMES || number + 3 >= depth {
                let name = self.name_of_call(frame, address);
                lines.push(format!("#{number} {name}, line {}", self.compilation.line_at(address)));
            } else if number == SHOWN_FRAMES {
                lines.push("...".to_owned());
            }
        }
        lines.join("\n")
    }
}
