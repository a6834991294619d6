//! Loads p-code and TM files, and turns the machines' complaints into diagnostics.

use std::ops::Range;
use std::path::Path;

use pcode_vm::listing::{self, Doubt, LoadError, Misfit, Problem, Reading};

use super::{MachineCode, language_of_extension};
use crate::diagnostics::{Code, Diagnostic, counted};
use crate::machines::Machine;
use crate::options::{Language, Options};
use crate::parsing::Context;
use crate::source::Span;

const OTHER_MACHINE: &str =
    "if the listing is for another machine, choose it with --machine: textbook, wirth, ustc, pm0, or a TOML file";

const NEVER_PATCHED: &str =
    "it was probably never patched; if it is meant, give --machine a TOML file with `jump_to_zero_halts = true`";

#[derive(Default)]
pub(super) struct Loaded {
    /// Meaningless if an error has been reported.
    pub code: Option<MachineCode>,
    /// The text of each instruction.
    pub spans: Vec<Span>,
    pub facts: ListingFacts,
}

/// How a listing was read. A source has none of this.
#[derive(Debug, Default)]
pub(super) struct ListingFacts {
    /// Only for p-code.
    pub machine: Option<Machine>,
    pub notes: Vec<String>,
}

pub(super) fn load(context: &Context<'_>, language: Language, options: &Options) -> Loaded {
    if language == Language::Tm { tm(context) } else { pcode(context, options) }
}

fn pcode(context: &Context<'_>, options: &Options) -> Loaded {
    let text = context.source.text();
    let machine = options.machine.unwrap_or_else(|| Machine::of_listing(text));
    let reading = listing::read(text, machine.instructions());

    let mut notes = Vec::from_iter(skipping_note(reading.skipped_lines));
    if reading.is_repeated {
        notes.push("the code is listed more than once, and only its last copy was read".to_owned());
    }
    let mut hint = hint_for(&reading, text, machine);
    for error in &reading.errors {
        let mut diagnostic = pcode_error(error);
        if let Some(hint) = hint.take() {
            diagnostic.add_note(hint.into());
        }
        context.report(diagnostic);
    }
    if reading.errors.is_empty() {
        for doubt in &reading.doubts {
            context.report(advice(doubt));
        }
    }
    Loaded {
        code: Some(MachineCode::Pcode(reading.listing.program)),
        spans: reading.listing.spans.into_iter().map(span_of).collect(),
        facts: ListingFacts { machine: Some(machine), notes },
    }
}

/// A note for the first error, if another machine may be the cause of them all.
fn hint_for(reading: &Reading, text: &str, machine: Machine) -> Option<&'static str> {
    let first = reading.errors.first()?;
    let line = &text[span_of(first.span.clone()).range()];
    let loads_by_words = || {
        let mut by_words = machine.instructions().clone();
        by_words.jump_scale = 3;
        listing::read(text, &by_words).errors.is_empty()
    };
    match first.problem {
        Problem::Unknown(_) if listing::mnemonics(line).next().is_some() => Some(OTHER_MACHINE),
        Problem::NoTarget(_) if loads_by_words() => {
            Some("if targets count words, give --machine a TOML file with `jump_scale = 3`")
        }
        _ => None,
    }
}

fn pcode_error(LoadError { span, problem }: &LoadError) -> Diagnostic {
    let is_about_address = !matches!(problem, Problem::Malformed | Problem::Unknown(_) | Problem::Level);
    error(is_about_address, span.clone(), problem)
}

fn advice(Doubt { span, misfit, .. }: &Doubt) -> Diagnostic {
    let advice = |code| Diagnostic::warning(code, span_of(span.clone()), misfit.to_string());
    match misfit {
        Misfit::Restarts | Misfit::Halts => advice(Code::JumpToZero).note(NEVER_PATCHED),
        Misfit::IntoGap => {
            advice(Code::WrongMachine).note("a line may have been lost, or be in a form that was skipped")
        }
        _ => advice(Code::WrongMachine).note(OTHER_MACHINE),
    }
}

fn tm(context: &Context<'_>) -> Loaded {
    let source = context.source;
    // A file that is named for the book's simulator is held to its rules.
    let result = if language_of_extension(Path::new(source.name())) == Some(Language::Tm) {
        tiny_machine::load(source.text()).map(|loaded| (loaded, 0))
    } else {
        tiny_machine::load_among_text(source.text())
    };
    match result {
        Ok((loaded, skipped_lines)) => Loaded {
            code: Some(MachineCode::Tm { program: loaded.program, generated: None }),
            spans: loaded.spans.into_iter().map(span_of).collect(),
            facts: ListingFacts { machine: None, notes: Vec::from_iter(skipping_note(skipped_lines)) },
        },
        Err(errors) => {
            for tiny_machine::LoadError { span, problem } in errors {
                context.report(error(problem == tiny_machine::Problem::Location, span, &problem));
            }
            Loaded::default()
        }
    }
}

fn skipping_note(lines: usize) -> Option<String> {
    (lines > 0).then(|| format!("skipped {} of other text around the code", counted(lines, "line")))
}

fn error(is_about_address: bool, span: Range<u32>, problem: &impl ToString) -> Diagnostic {
    let code = if is_about_address { Code::BadAddress } else { Code::BadInstruction };
    Diagnostic::error(code, span_of(span), problem.to_string().replace(char::is_control, " "))
}

fn span_of(bytes: Range<u32>) -> Span {
    Span::new(bytes.start, bytes.end)
}
