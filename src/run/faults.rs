//! Turns the way that a machine stopped into a diagnostic.

use pcode_vm::{Fault, Outcome, Stop};

use crate::compile::Compilation;
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::options::Language;
use crate::source::Span;
use crate::translate::{Check, MAIN, SymbolId};
use crate::{Message, message};

/// `None` if the program finished, or if it is the console that has something to report.
pub(crate) fn explain_stop(stop: &Stop, span: impl FnOnce() -> Span) -> Option<Diagnostic> {
    let (code, message) = match stop {
        Stop::StepLimit => (Code::StepLimit, message!("stopped at the limit on steps (--max-steps)")),
        Stop::OutputLimit => (Code::OutputLimit, message!("stopped at the limit on output (--max-output)")),
        Stop::Interrupted => (Code::StepLimit, message!("stopped by Ctrl-C while this line was running")),
        Stop::Fault(fault) => fault_in_words(fault),
        _ => return None,
    };
    Some(Diagnostic::error(code, span(), message))
}

pub(crate) fn fault_in_words(fault: &Fault) -> (Code, Message) {
    match *fault {
        Fault::DivisionByZero => (Code::DivisionByZero, message!("division by zero")),
        Fault::Overflow => {
            (Code::Overflow, message!("overflow: the result does not fit in 32 bits; --wrap lets it wrap round"))
        }
        Fault::StackOverflow => {
            (Code::StackOverflow, message!("stack overflow: endless recursion, or too small a --stack"))
        }
        Fault::OutOfMemory => (
            Code::StackOverflow,
            message!("stack overflow: endless recursion, or too little memory allowed by the system"),
        ),
        Fault::Subscript { index, length } => (
            Code::SubscriptRange,
            message!("subscript {index} is out of range for an array of length {length}", index, length),
        ),
        Fault::InputExhausted => (Code::Input, message!("the program reads a number, but its input has run out")),
        Fault::InputInvalid(ref text) => (Code::Input, message!("the input `{text}` is not a 32-bit integer", text)),
        Fault::RandomBound(bound) => {
            (Code::RandomBound, message!("random({bound}) needs a bound that is not negative", bound))
        }
        Fault::NotACharacter(code) => (Code::NotACharacter, message!("no character has the code {code}", code)),
        Fault::OutsideCode => (Code::CodeAccess, message!("the next address is outside the code")),
        Fault::OutsideStack => (Code::DataAccess, message!("access outside the stack")),
        _ => (Code::DataAccess, Message::verbatim(fault)),
    }
}

pub(crate) fn tm_fault_in_words(fault: tiny_machine::Fault) -> (Code, Message) {
    use tiny_machine::Fault::*;
    match fault {
        DivisionByZero => fault_in_words(&Fault::DivisionByZero),
        InstructionMemory(location) => {
            (Code::CodeAccess, message!("instruction memory fault: there is no location {location}", location))
        }
        DataMemory(address) => {
            (Code::DataAccess, message!("data memory fault: there is no address {address}", address))
        }
    }
}

impl Compilation {
    /// The text that the instruction at an address came from.
    pub(crate) fn span_at(&self, address: usize) -> Span {
        self.spans().get(address).copied().unwrap_or_default()
    }

    pub(crate) fn line_at(&self, address: usize) -> usize {
        let mut span = self.span_at(address);
        // The TM's prelude has no text of its own. It belongs with `main`.
        if span == Span::MISSING && self.language() == Language::Cminus {
            let mut names = self.table.procedures.iter().map(|procedure| procedure.name);
            span = names.find(|&name| self.source().slice(name) == "main").unwrap_or(span);
        }
        self.source().line_of(span)
    }

    /// Whether an address is in the code that only calls C-Minus's `main`. Backtraces leave that out.
    pub(crate) fn is_start_up(&self, address: usize) -> bool {
        self.language() == Language::Cminus && self.procedure_at(address) == MAIN
    }

    pub(crate) fn explain_outcome(&self, outcome: &Outcome) -> Option<Diagnostic> {
        let span = || self.span_at(outcome.address);
        let mut diagnostic = match self.explain_failed_check(outcome) {
            Some((code, message)) => Diagnostic::error(code, span(), message),
            None => explain_stop(&outcome.stop, span)?,
        };
        // The start-up's call is not the program's own.
        let depth = outcome.depth.saturating_sub(usize::from(self.language() == Language::Cminus));
        if diagnostic.code == Code::StackOverflow
            && let Some(call) = recursive_call(&outcome.calls)
        {
            diagnostic.span = self.span_at(call);
            return Some(diagnostic.note(message!("this call recurses, and the calls were {depth} deep", depth)));
        }
        let calls: Vec<usize> = outcome.calls.iter().copied().filter(|&call| !self.is_start_up(call)).collect();
        let callees = [outcome.address].into_iter().chain(calls.iter().copied());
        let lines: Vec<Message> =
            callees.zip(&calls).map(|(inside, &call)| self.backtrace_line(inside, call)).collect();
        for repeats in lines.chunk_by(|first, second| first == second) {
            let (line, count) = (repeats[0].clone(), repeats.len());
            diagnostic.add_note(if count > 1 { message!("{line} ({count} times)", line, count) } else { line });
        }
        if depth > calls.len() {
            diagnostic.add_note(message!("the calls were {depth} deep, and the earlier ones are not shown", depth));
        }
        Some(diagnostic)
    }

    /// The fault in the source's terms, if its instruction was there to check something.
    fn explain_failed_check(&self, outcome: &Outcome) -> Option<(Code, Message)> {
        let Stop::Fault(fault) = &outcome.stop else { return None };
        Some(match (self.table.check_at(outcome.address)?, fault) {
            (Check::Step, _) => (Code::ZeroStep, message!("the step of this `for` is 0, so it would never end")),
            (Check::Bounds { array, dimension }, _) => {
                (Code::SubscriptRange, self.out_of_bounds(array, dimension, fault)?)
            }
        })
    }

    fn out_of_bounds(&self, array: SymbolId, dimension: usize, fault: &Fault) -> Option<Message> {
        let name = quoted(self.source().slice(self.table.symbols[array].name));
        let (low, high) = self.table.declared_bounds(array, dimension)?.into_inner();
        Some(match fault {
            Fault::Subscript { index, .. } => {
                let index = index.wrapping_add(low);
                message!("subscript {index} is outside the bounds of {name}, {low} to {high}", index, name, low, high)
            }
            // Taking away the lower bound has overflowed.
            _ => message!("the subscript is far outside the bounds of {name}, {low} to {high}", name, low, high),
        })
    }

    fn backtrace_line(&self, inside: usize, call: usize) -> Message {
        let name = |address| quoted(self.table.procedure_name(self.table.procedure_at(address), self.source()));
        let line = self.line_at(call);
        if self.language() == Language::Pcode {
            message!("called from line {line}", line)
        } else {
            message!(
                "in {callee}, called from {caller} on line {line}",
                callee = name(inside),
                caller = name(call),
                line
            )
        }
    }
}

/// The innermost call that is under way more than once.
fn recursive_call(calls: &[usize]) -> Option<usize> {
    calls.iter().copied().find(|call| calls.iter().filter(|other| *other == call).count() > 1)
}
