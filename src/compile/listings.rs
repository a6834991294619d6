//! Loads p-code and TM files, and turns the machines' complaints into diagnostics.

use pcode_vm::listing::{self, Problem};

use super::MachineCode;
use crate::diagnostics::{Code, Diagnostic};
use crate::parsing::Context;
use crate::source::Span;

pub(super) fn pcode(context: &Context<'_>) -> Option<MachineCode> {
    match listing::load(context.source.text()) {
        Ok(loaded) => {
            return Some(MachineCode::Pcode {
                program: loaded.program,
                spans: loaded.spans.into_iter().map(Span::from).collect(),
            });
        }
        Err(errors) => errors.into_iter().for_each(|error| {
            let is_form = matches!(error.problem, Problem::Malformed | Problem::Unknown(_) | Problem::Level);
            report(
                context,
                if is_form { Code::BadInstruction } else { Code::BadAddress },
                error.span.into(),
                &error.problem,
            );
        }),
    }
    None
}

pub(super) fn tm(context: &Context<'_>) -> Option<MachineCode> {
    match tiny_machine::load(context.source.text()) {
        Ok(loaded) => {
            let spans = loaded.spans.into_iter().map(Span::from).collect();
            return Some(MachineCode::Tm { program: loaded.program, spans, generated: None });
        }
        Err(errors) => errors.into_iter().for_each(|error| {
            let code =
                if error.problem == tiny_machine::Problem::Location { Code::BadAddress } else { Code::BadInstruction };
            report(context, code, error.span.into(), &error.problem);
        }),
    }
    None
}

fn report(context: &Context<'_>, code: Code, span: Span, problem: &impl ToString) {
    context.report(Diagnostic::error(code, span, problem.to_string().replace(char::is_control, " ")));
}
