//! The advice that PL/0x's actions give. An operand's form says what its last step was.

use pcode_vm::Op;

use super::Translator;
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::translate::{Chain, Form, Operand};
use crate::{advice, message};

impl Translator<'_> {
    /// As `test`, for the condition of a statement.
    pub fn condition(&mut self, operand: Operand) -> Chain {
        if let Form::Assigned { was_given_constant: true, .. } = operand.form {
            advice::assignment_as_condition(self.context, operand.span, ":=");
        }
        self.test(operand)
    }

    pub(super) fn advise_if_no_effect(&self, Operand { form, span }: &Operand) {
        if !matches!(form, Form::Computed(_) | Form::Constant(_) | Form::Literal | Form::Place(_)) {
            return;
        }
        let text = self.context.text(*span);
        let advice = advice::no_effect(self.context, *span);
        self.context.advise(match (form, text.find("==")) {
            (Form::Computed(Op::Equal), _) if text.starts_with('!') => advice
                .note(message!("in PL/0x `!` means \"not\"; to print, write `print(...)`"))
                .replace(span.part(0, 1), "print(")
                .replace(span.after(), ")"),
            (Form::Computed(Op::Equal), Some(offset)) => {
                advice.note(message!("to assign, write `:=`")).replace(span.part(offset, 2), ":=")
            }
            _ => advice,
        });
    }

    /// As `left_operand`, for `<` and its like.
    pub fn left_of_order(&mut self, left: Operand, op: Op) -> Op {
        let is_order = matches!(left.form, Form::Computed(Op::Less | Op::LessEqual | Op::Greater | Op::GreaterEqual));
        let has_parentheses = self.rule().start() < left.span.start();
        if is_order && !has_parentheses {
            let text = quoted(self.context.text(left.span));
            let message = message!("comparisons do not chain: {text} gives 0 or 1, and that is what is compared", text);
            let advice = Diagnostic::warning(Code::ChainedComparison, self.rule(), message);
            self.context.advise(advice.note(message!("for `a < b < c`, write `a < b && b < c`")));
        }
        self.left_operand(left, op)
    }
}
