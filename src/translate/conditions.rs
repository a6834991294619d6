//! Conditions that stop early, as jumping code on a true chain and a false chain.
//!
//! Running off the end of a condition's code means true. For `a and b or c`:
//!
//! ```text
//! 0: LOD a
//! 1: JPC 5      false: try `c`
//! 2: LOD b
//! 3: JPC 5
//! 4: JMP ?      the chain `when_true`
//! 5: LOD c
//! 6: JPC ?      the chain `when_false`
//! ```

use pcode_vm::Op;

use super::{Chain, Form, Operand, Translation};
use crate::parsing::Purpose;

impl Translation<'_> {
    /// Goes on if the operand is true, and gives the jumps taken if it is false.
    pub fn test(&mut self, operand: Operand) -> Chain {
        let (when_true, when_false) = self.branch_on(operand);
        self.patch(when_true);
        when_false
    }

    /// Goes on if the operand is false, and gives the jumps taken if it is true.
    pub fn test_inverted(&mut self, operand: Operand) -> Chain {
        let (when_true, when_false) = self.branch_on(operand);
        let jump = self.jump_for(Purpose::True);
        self.patch(when_false);
        self.join(when_true, jump)
    }

    /// Gives the true chain and the false chain.
    fn branch_on(&mut self, operand: Operand) -> (Chain, Chain) {
        if let Form::Condition { when_true, when_false } = operand.form {
            return (when_true, when_false);
        }
        self.push(operand);
        (Chain::EMPTY, self.jump_if_false())
    }

    /// Turns jumping code into 1 or 0 on the stack.
    pub(super) fn push_truth(&mut self, when_true: Chain, when_false: Chain) {
        self.patch(when_true);
        self.emit_number(1);
        let done = self.jump();
        self.patch(when_false);
        self.emit_number(0);
        self.patch(done);
    }

    pub fn not(&mut self, operand: Operand) -> Operand {
        let Form::Condition { when_true, when_false } = operand.form else {
            self.push(operand);
            return self.apply(Op::Equal, Operand::ZERO);
        };
        // The chains change places. Running off the end meant true, so that needs a jump of its own now.
        let jump = self.jump();
        let now_false = self.join(when_true, jump);
        self.note_purpose(&when_false, Purpose::True);
        self.note_purpose(&now_false, Purpose::False);
        self.operand(Form::Condition { when_true: when_false, when_false: now_false })
    }

    pub fn and(&mut self, left_is_false: Chain, right: Operand) -> Operand {
        let (when_true, right_is_false) = self.branch_on(right);
        let when_false = self.join(left_is_false, right_is_false);
        self.operand(Form::Condition { when_true, when_false })
    }

    pub fn or(&mut self, left_is_true: Chain, right: Operand) -> Operand {
        let (right_is_true, when_false) = self.branch_on(right);
        let when_true = self.join(left_is_true, right_is_true);
        self.operand(Form::Condition { when_true, when_false })
    }
}
