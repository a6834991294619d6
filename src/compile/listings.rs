//! Loads p-code and TM files, and turns the machines' complaints into diagnostics.

use std::ops::Range;

use pcode_vm::listing::{self, Problem};

use super::MachineCode;
use crate::diagnostics::{Code, Diagnostic};
use crate::options::Language;
use crate::parsing::Context;
use crate::source::Span;

/// Gives the code and the text of each instruction, unless there are errors.
pub(super) fn load(context: &Context<'_>, language: Language) -> Option<(MachineCode, Vec<Span>)> {
    let loaded = if language == Language::Tm { tm(context.source.text()) } else { pcode(context.source.text()) };
    let (code, spans) = loaded.map_err(|errors| errors.into_iter().for_each(|error| context.report(error))).ok()?;
    Some((code, spans.into_iter().map(span_of).collect()))
}

type Loaded = Result<(MachineCode, Vec<Range<u32>>), Vec<Diagnostic>>;

fn pcode(text: &str) -> Loaded {
    let explain = |listing::LoadError { span, problem }| {
        diagnostic(!matches!(problem, Problem::Malformed | Problem::Unknown(_) | Problem::Level), span, &problem)
    };
    let loaded = listing::load(text).map_err(|errors| errors.into_iter().map(explain).collect::<Vec<Diagnostic>>())?;
    Ok((MachineCode::Pcode(loaded.program), loaded.spans))
}

fn tm(text: &str) -> Loaded {
    let explain = |tiny_machine::LoadError { span, problem }| {
        diagnostic(problem == tiny_machine::Problem::Location, span, &problem)
    };
    let loaded =
        tiny_machine::load(text).map_err(|errors| errors.into_iter().map(explain).collect::<Vec<Diagnostic>>())?;
    Ok((MachineCode::Tm { program: loaded.program, generated: None }, loaded.spans))
}

fn diagnostic(is_about_address: bool, span: Range<u32>, problem: &impl ToString) -> Diagnostic {
    let code = if is_about_address { Code::BadAddress } else { Code::BadInstruction };
    Diagnostic::error(code, span_of(span), problem.to_string().replace(char::is_control, " "))
}

fn span_of(bytes: Range<u32>) -> Span {
    Span::new(bytes.start, bytes.end)
}
