//! The code buffer.

use pcode_vm::{Instruction, Op};

use super::{Check, Translation};
use crate::parsing::{Detail, Event};
use crate::source::Span;

/// The address of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(pub(super) u32);

impl Label {
    pub fn address(self) -> usize {
        self.0 as usize
    }
}

impl Translation<'_> {
    /// The address of the next instruction.
    pub fn here(&self) -> Label {
        Label(self.code.len() as u32)
    }

    /// Emits an instruction that has no fields, such as any `OPR`.
    #[inline]
    pub fn emit(&mut self, op: Op) {
        self.emit_with(op, 0, 0);
    }

    #[inline]
    pub fn emit_with(&mut self, op: Op, level: u8, operand: i32) {
        self.append(Instruction::new(op, level, operand), false);
    }

    pub fn emit_number(&mut self, value: i32) {
        self.emit_with(Op::Literal, 0, value);
    }

    /// Drops the value on top of the stack.
    pub fn emit_pop(&mut self) {
        self.emit_with(Op::Reserve, 0, -1);
    }

    /// Prints the value on top of the stack on a line of its own.
    pub fn write(&mut self) {
        self.emit(Op::Write);
        self.emit(Op::WriteLine);
    }

    pub fn jump_to(&mut self, label: Label) {
        self.emit_with(Op::Jump, 0, label.0 as i32);
    }

    pub fn jump_to_if_false(&mut self, label: Label) {
        self.emit_with(Op::JumpIfZero, 0, label.0 as i32);
    }

    /// Notes what the next instruction is there to check, so that its fault can be told in the source's terms.
    pub fn next_checks(&mut self, check: Check) {
        self.table.checks.push((self.code.len(), check));
    }

    /// Makes the instructions that follow come from `span`, in fault messages and in the debugger.
    pub fn at(&self, span: Span) {
        self.context.origin.set(span);
    }

    /// Makes the instructions that follow come from the end of their text, not its first line.
    pub fn at_end(&self) {
        self.at(self.context.origin.get().after());
    }

    #[inline(always)]
    pub(super) fn append(&mut self, instruction: Instruction, is_open: bool) {
        let origin = &self.context.origin;
        self.context.record(|| Event::Emit { address: self.code.len(), instruction, is_open, origin: origin.get() });
        self.code.push(instruction);
        if matches!(self.context.pass.detail, Detail::Spans) {
            self.spans.push(origin.get());
        }
    }
}
