//! Describing where the stopped machine is, in the source's terms.

use pcode_vm::Registers;

use super::Session;
use crate::inspect::{Frame, Machine};
use crate::message;
use crate::options::Language;
use crate::views::{code, explanation, printable_line};

pub(super) const SHOWN_FRAMES: usize = 20;
const LISTED_LINES: usize = 5;

impl Session<'_> {
    /// The procedure and the line at which the program is stopped, with that line's text.
    pub fn whereabouts(&self) -> String {
        let now = self.snapshot();
        let (name, line) = (self.name_of_call(Frame { base: now.base(), address: now.address }), self.line());
        let text: String = printable_line(self.compilation.source(), line).trim().chars().take(200).collect();
        self.say(message!("{name}, line {line}: {text}", name, line, text))
    }

    /// To the user, the code that only calls C-Minus's `main` is part of `main`.
    pub(super) fn name_of_call(&self, frame: Frame) -> &str {
        // A listing has no names.
        if self.compilation.language() == Language::Pcode && frame.base > 0 {
            return "?";
        }
        self.compilation.table.procedure_name(self.compilation.procedure_at(frame.address), self.compilation.source())
    }

    pub(super) fn next_instruction(&self) -> String {
        let now = self.snapshot();
        let Some(instruction) = code::text_at(self.compilation, now.address) else {
            return self.say(message!("outside the code"));
        };
        let line = format!("{}: {instruction}", now.address);
        // One that has ended the run has taken its operands already.
        if self.processor.end.is_some() {
            return line;
        }
        format!("{line}    {}", self.say(explanation::of_snapshot(now)))
    }

    pub(super) fn registers(&self) -> String {
        let registers = match self.snapshot().machine {
            Machine::Pcode(machine) => {
                let Registers { instruction, next, base, top } = machine.registers();
                format!("I = {instruction}  P = {next}  B = {base}  T = {top}")
            }
            Machine::Tm(machine) => {
                let show = |(number, value)| format!("r{number} = {value}");
                machine.registers.iter().enumerate().map(show).collect::<Vec<String>>().join("  ")
            }
        };
        let steps = self.say(message!("steps = {count}", count = self.processor.steps()));
        format!("{registers}  {steps}\n{}", self.next_instruction())
    }

    pub(super) fn list(&self) -> String {
        let (source, here) = (self.compilation.source(), self.line());
        let lines = here.saturating_sub(LISTED_LINES).max(1)..=(here + LISTED_LINES).min(source.line_count());
        let show = |line| format!("{} {line:>4} | {}", marker(line == here), printable_line(source, line));
        lines.map(show).collect::<Vec<String>>().join("\n")
    }

    pub(super) fn backtrace(&self) -> String {
        let mut depth = self.snapshot().frames().count();
        // The frame of C-Minus's globals is not a call.
        if self.compilation.language() == Language::Cminus && depth > 1 {
            depth -= 1;
        }
        let mut lines = Vec::new();
        for (number, frame) in self.snapshot().frames().enumerate().take(depth) {
            // Only the two ends of a deep recursion are worth reading.
            if number < SHOWN_FRAMES || number + 3 >= depth {
                let (name, line) = (self.name_of_call(frame), self.compilation.line_at(frame.address));
                lines.push(format!("#{number} {}", self.say(message!("{name}, line {line}", name, line))));
            } else if number == SHOWN_FRAMES {
                lines.push("...".to_owned());
            }
        }
        lines.join("\n")
    }
}

/// The margin of a listed line.
pub(super) fn marker(is_current: bool) -> &'static str {
    if is_current { "=>" } else { "  " }
}
