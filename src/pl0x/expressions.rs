//! The expressions that only PL/0x has. The rest are in `crate::translate`.

use pcode_vm::Op;

use super::Translator;
use crate::translate::{Chain, Form, Operand};

impl Translator<'_> {
    pub fn complement(&mut self, operand: Operand) -> Operand {
        self.push(operand);
        let all_ones = self.operand(Form::Constant(-1));
        self.apply(Op::BitXor, all_ones)
    }

    pub fn second_choice(&mut self, skip: Chain, first: Operand) -> Chain {
        self.push(first);
        self.otherwise(skip)
    }

    pub fn end_conditional(&mut self, done: Chain, second: Operand) -> Operand {
        self.push(second);
        self.patch(done);
        self.operand(Form::Value)
    }

    /// An expression as a statement. There `f;` means `f();`.
    pub fn evaluate(&mut self, mut operand: Operand) {
        if let Form::Function(_) = operand.form {
            let call = self.begin_call(operand.span);
            operand = self.call(call);
        }
        self.advise_if_no_effect(&operand);
        self.discard(operand);
    }
}
