//! The frames of C-Minus on the Tiny Machine, which `src/cminus/tm/` lays out. A listing is taken to have none.

use tiny_machine::{Instruction, Machine, Opcode};

use super::{Frame, Snapshot};
use crate::cminus::tm::{AC, FP, RETURN_ADDRESS};
use crate::compile::Compilation;
use crate::source::Span;

/// A function's first instruction stores its return address.
pub(crate) fn is_function_entry(compilation: &Compilation, location: usize) -> bool {
    let instruction = compilation.generated_tm().and_then(|code| code.instructions.get(location));
    matches!(instruction, Some(Instruction { opcode: Opcode::St, r: AC, d: RETURN_ADDRESS, s: FP, .. }))
}

impl Snapshot<'_> {
    /// The address that gp holds once the prelude has run.
    pub(super) fn tm_globals(&self) -> usize {
        self.cells().len() - 1
    }

    /// A caller moves fp to the new frame before it jumps, and restores it after the return:
    ///
    /// ```text
    /// LDA fp,-4(fp)
    /// LDA ac,1(pc)      before any of these three, the code is the caller's
    /// LDA pc,...        but fp is the callee's
    /// LD  fp,0(fp)
    /// ```
    pub(super) fn tm_base(&self, machine: &Machine<'_>) -> usize {
        let Some(code) = self.compilation.generated_tm().filter(|_| !self.is_in_prelude(self.address)) else {
            return self.tm_globals();
        };
        let fp = machine.registers[usize::from(FP)] as usize;
        let mut next_three = code.instructions.iter().skip(self.address).take(3);
        if next_three.any(|next| next.opcode == Opcode::Ld && next.r == FP) { self.cell(fp) as usize } else { fp }
    }

    pub(super) fn tm_caller(&self, machine: &Machine<'_>, frame: Frame) -> Option<Frame> {
        if self.compilation.generated_tm().is_none() || self.is_in_prelude(frame.address) {
            return None;
        }
        let return_address = if is_function_entry(self.compilation, frame.address) && frame.base == self.base() {
            machine.registers[usize::from(AC)]
        } else {
            self.cell(frame.base.wrapping_add_signed(RETURN_ADDRESS as isize))
        };
        let caller = Frame { base: self.cell(frame.base) as usize, address: (return_address as usize).wrapping_sub(1) };
        if self.is_in_prelude(caller.address) {
            return Some(Frame { base: self.tm_globals(), ..caller });
        }
        // Nothing checks a subscript's upper end, so a program can overwrite its links.
        Some(caller).filter(|caller| frame.base < caller.base && caller.base < self.cells().len())
    }

    fn is_in_prelude(&self, location: usize) -> bool {
        self.compilation.span_at(location) == Span::MISSING
    }
}
