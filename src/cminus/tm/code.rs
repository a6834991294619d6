//! A buffer of TM instructions, each with a comment for the reader.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use tiny_machine::{Instruction, Opcode, PC, Program, Register};

use crate::source::{Source, Span};
use crate::translate::SymbolId;

/// The book's simulator reads lines into 120 bytes, with the line end and a terminator.
const MAX_LINE_BYTES: usize = 118;

#[derive(Debug, Default)]
pub(crate) struct TmCode {
    pub instructions: Vec<Instruction>,
    /// The text that each instruction came from.
    pub spans: Vec<Span>,
    pub comments: Vec<&'static str>,
    /// The jumps that had to wait for their targets, which a replay shows.
    pub backpatches: Vec<Backpatch>,
    /// The locations of the stores that are assignments in the source, in order.
    pub assignments: Vec<usize>,
    /// Each variable's offset from gp or fp, and each function's location.
    pub addresses: FxHashMap<SymbolId, i32>,
    /// The text that the next instruction comes from.
    pub(super) origin: Span,
}

/// Two locations: of a jump, and of the last instruction that there was when it was patched.
#[derive(Debug)]
pub(crate) struct Backpatch {
    pub jump: usize,
    pub last_emitted: usize,
}

/// A jump whose target is not known yet.
#[must_use = "it goes nowhere until it is patched"]
pub(super) struct OpenJump(usize);

impl TmCode {
    pub(super) fn here(&self) -> usize {
        self.instructions.len()
    }

    /// Emits `opcode r,s,t`.
    pub(super) fn registers(&mut self, opcode: Opcode, [r, s, t]: [Register; 3], comment: &'static str) {
        self.push(Instruction { opcode, r, s, t, d: 0 }, comment);
    }

    /// Emits `opcode r,d(s)`.
    pub(super) fn memory(&mut self, opcode: Opcode, r: Register, (d, s): (i32, Register), comment: &'static str) {
        self.push(Instruction { opcode, r, s, t: 0, d }, comment);
    }

    fn push(&mut self, instruction: Instruction, comment: &'static str) {
        self.instructions.push(instruction);
        self.spans.push(self.origin);
        self.comments.push(comment);
    }

    /// Emits a jump on register `r`. One that is always taken is an `LDA` into the pc.
    pub(super) fn jump(&mut self, opcode: Opcode, r: Register, comment: &'static str) -> OpenJump {
        self.memory(opcode, r, (0, PC), comment);
        OpenJump(self.here() - 1)
    }

    pub(super) fn patch(&mut self, jump: OpenJump) {
        self.patch_to(jump, self.here());
    }

    /// Jumps are relative to the pc, which has already moved on to the next instruction.
    pub(super) fn patch_to(&mut self, OpenJump(location): OpenJump, target: usize) {
        self.instructions[location].d = target as i32 - (location as i32 + 1);
        if target > location {
            self.backpatches.push(Backpatch { jump: location, last_emitted: self.here() - 1 });
        }
    }

    pub fn program(&self) -> Program {
        Program::new(self.instructions.clone())
    }

    /// The file for a simulator, with each source line as a comment before its code.
    pub fn listing(&self, source: &Source, spans: &[Span]) -> String {
        let mut text =
            String::from("* C-Minus on the Tiny Machine. Registers: ac = 0, ac1 = 1, fp = 5, gp = 6, pc = 7\n");
        let mut shown = 0;
        for (location, instruction) in self.instructions.iter().enumerate() {
            let span = spans.get(location).copied().unwrap_or_default();
            let line = source.line_of(span);
            if !span.is_empty() && line != shown {
                shown = line;
                let plain = source.line(line).trim().chars().map(|c| if c.is_ascii_graphic() { c } else { ' ' });
                let comment: String = format!("* line {line}: ").chars().chain(plain).take(MAX_LINE_BYTES).collect();
                let _ = writeln!(text, "{}", comment.trim_end());
            }
            let _ = writeln!(
                text,
                "{location:3}: {:>5}  {:<12} {}",
                instruction.opcode.name(),
                instruction.operands(),
                self.comments[location]
            );
        }
        text
    }
}
