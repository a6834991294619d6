//! Advice that both PL/0x and C-Minus give on expressions. Each finds the place in its own way.

use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::parsing::Context;
use crate::source::Span;

/// For a statement whose last step only computes a value.
pub(crate) fn no_effect(context: &Context<'_>, expression: Span) -> Diagnostic {
    let message = message!("the value of {text} is computed and thrown away", text = quoted(context.text(expression)));
    Diagnostic::warning(Code::NoEffect, expression, message)
}

/// For `if (x = 1)`. `operator` is the language's for assignment.
pub(crate) fn assignment_as_condition(context: &Context<'_>, assignment: Span, operator: &str) {
    let text = context.text(assignment);
    let message = message!("{text} assigns, so this condition is always the same", text = quoted(text));
    let mut advice = Diagnostic::warning(Code::AssignmentAsCondition, assignment, message);
    if let Some(offset) = text.rfind(operator) {
        advice = advice.replace(assignment.part(offset, operator.len()), "==");
    }
    context.advise(advice.note(message!("to compare, write `==`")));
}
