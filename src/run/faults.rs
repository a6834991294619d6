//! Turns the way that a machine stopped into a diagnostic.

use pcode_vm::{Fault, Outcome, Stop};

use crate::compile::Compilation;
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::options::Language;
use crate::source::Span;
use crate::translate::MAIN;

/// `None` if the program finished, or if it is the console that has something to report.
pub(super) fn explain_stop(stop: &Stop, span: impl FnOnce() -> Span) -> Option<Diagnostic> {
    let (code, message) = match stop {
        Stop::StepLimit => (Code::StepLimit, "stopped at the limit on steps (--max-steps)".to_owned()),
        Stop::OutputLimit => (Code::OutputLimit, "stopped at the limit on output (--max-output)".to_owned()),
        Stop::Interrupted => (Code::StepLimit, "stopped by Ctrl-C while this line was running".to_owned()),
        Stop::Fault(fault) => match fault {
            Fault::DivisionByZero => (Code::DivisionByZero, fault.to_string()),
            Fault::Overflow => (Code::Overflow, format!("{fault}; --wrap lets it wrap round")),
            Fault::StackOverflow => {
                (Code::StackOverflow, format!("{fault}: endless recursion, or too small a --stack"))
            }
            Fault::OutOfMemory => (
                Code::StackOverflow,
                "stack overflow: endless recursion, or too little memory allowed by the system".to_owned(),
            ),
            Fault::Subscript { .. } => (Code::SubscriptRange, fault.to_string()),
            Fault::InputExhausted | Fault::InputInvalid(_) => (Code::Input, fault.to_string()),
            Fault::RandomBound(_) => (Code::RandomBound, fault.to_string()),
            Fault::OutsideCode => (Code::CodeAccess, fault.to_string()),
            _ => (Code::DataAccess, fault.to_string()),
        },
        _ => return None,
    };
    Some(Diagnostic::error(code, span(), message))
}

impl Compilation {
    /// The text that the instruction at an address came from.
    pub(crate) fn span_at(&self, address: usize) -> Span {
        self.spans().get(address).copied().unwrap_or_default()
    }

    pub(crate) fn line_at(&self, address: usize) -> usize {
        self.source().line_of(self.span_at(address))
    }

    /// Whether an address is in the code that only calls C-Minus's `main`. Backtraces leave that out.
    pub(crate) fn is_start_up(&self, address: usize) -> bool {
        self.language() == Language::Cminus && self.table.procedure_at(address) == MAIN
    }

    pub(crate) fn explain_outcome(&self, outcome: &Outcome) -> Option<Diagnostic> {
        let mut diagnostic = explain_stop(&outcome.stop, || self.span_at(outcome.address))?;
        let calls: Vec<usize> = outcome.calls.iter().copied().filter(|&call| !self.is_start_up(call)).collect();
        let callees = [outcome.address].into_iter().chain(calls.iter().copied());
        let lines: Vec<String> = callees.zip(&calls).map(|(inside, &call)| self.backtrace_line(inside, call)).collect();
        for repeats in lines.chunk_by(|first, second| first == second) {
            let times = if repeats.len() > 1 { format!(" ({} times)", repeats.len()) } else { String::new() };
            diagnostic.add_note(format!("{}{times}", repeats[0]).into());
        }
        if outcome.calls.len() == Outcome::MAX_CALLS {
            diagnostic.add_note("any earlier calls are not shown".into());
        }
        Some(diagnostic)
    }

    fn backtrace_line(&self, inside: usize, call: usize) -> String {
        let name = |address| quoted(self.table.procedure_name(self.table.procedure_at(address), self.source()));
        if self.language() == Language::Pcode {
            format!("called from line {}", self.line_at(call))
        } else {
            format!("in {}, called from {} on line {}", name(inside), name(call), self.line_at(call))
        }
    }
}
