//! Backpatching.
//!
//! An instruction whose operand is not known yet is open. Open instructions that will get the same operand form a
//! chain, which needs no memory of its own: until it is patched, each one's operand is the address of the next.
//!
//! ```text
//! open, with first = 4 and last = 9       after `patch` at address 12
//!
//!     4: JPC 0 7                              4: JPC 0 12
//!     7: JPC 0 9                              7: JPC 0 12
//!     9: JMP 0 END                            9: JMP 0 12
//! ```

use pcode_vm::{Instruction, Op};

use super::{Label, Translation};
use crate::parsing::{Event, Purpose};

/// The operand of the last instruction of a chain.
const END: i32 = -1;

/// Open instructions that are waiting for the same operand. A chain cannot be copied, so it is patched only once.
#[derive(Debug)]
#[must_use = "its jumps go nowhere until it is patched"]
pub(crate) struct Chain {
    first: i32,
    /// Kept so that a join does not have to walk the chain.
    last: i32,
}

impl Chain {
    pub const EMPTY: Chain = Chain { first: END, last: END };

    pub fn is_empty(&self) -> bool {
        self.first == END
    }
}

impl Default for Chain {
    fn default() -> Chain {
        Chain::EMPTY
    }
}

impl Translation<'_> {
    /// Emits an open instruction, as a chain of one.
    pub fn emit_open(&mut self, op: Op, level: u8) -> Chain {
        let address = self.here().0 as i32;
        self.append(Instruction::new(op, level, END), true);
        Chain { first: address, last: address }
    }

    pub fn jump(&mut self) -> Chain {
        self.emit_open(Op::Jump, 0)
    }

    /// As `jump`, and tells a replay what the jump is for.
    pub fn jump_for(&mut self, purpose: Purpose) -> Chain {
        let jump = self.jump();
        self.note_purpose(&jump, purpose);
        jump
    }

    /// This changes no code. Unless it is told, a replay takes a `JPC` to be for `False`, and a `JMP` for `Next`.
    pub fn note_purpose(&self, chain: &Chain, purpose: Purpose) {
        if !chain.is_empty() {
            self.context.record(|| Event::Purpose(self.members(chain), purpose));
        }
    }

    pub fn jump_if_false(&mut self) -> Chain {
        self.emit_open(Op::JumpIfZero, 0)
    }

    pub fn join(&mut self, front: Chain, back: Chain) -> Chain {
        if front.is_empty() {
            return back;
        }
        if back.is_empty() {
            return front;
        }
        debug_assert_eq!(self.code[front.last as usize].operand, END, "a chain ends at its last instruction");
        self.context.record(|| Event::Join { last: front.last as usize, first: back.first as usize });
        self.code[front.last as usize].operand = back.first;
        Chain { first: front.first, last: back.last }
    }

    /// Aims the chain at the next instruction.
    pub fn patch(&mut self, chain: Chain) {
        self.patch_to(chain, self.here());
    }

    pub fn patch_to(&mut self, chain: Chain, label: Label) {
        self.fill_in(chain, label.0 as i32);
    }

    /// Gives every instruction of the chain its operand.
    pub fn fill_in(&mut self, chain: Chain, operand: i32) {
        if !chain.is_empty() {
            let is_address = || self.code[chain.first as usize].op.has_target();
            self.context.record(|| Event::Patch { addresses: self.members(&chain), operand, is_address: is_address() });
        }
        let mut link = chain.first;
        while link != END {
            let instruction = &mut self.code[link as usize];
            link = instruction.operand;
            instruction.operand = operand;
        }
    }

    fn members(&self, chain: &Chain) -> Vec<usize> {
        let next = |&address: &usize| usize::try_from(self.code[address].operand).ok();
        std::iter::successors(Some(chain.first as usize), next).collect()
    }

    /// Ends one branch of a choice and starts the other, where `skip` leads. Gives the jump over that other branch.
    pub fn otherwise(&mut self, skip: Chain) -> Chain {
        self.at_end();
        let done = self.jump();
        self.patch(skip);
        done
    }

    /// Ends a loop's body with a jump to its start, and lets `exit` lead past that.
    pub fn loop_back(&mut self, start: Label, exit: Chain) {
        self.at_end();
        self.jump_to(start);
        self.patch(exit);
    }
}
