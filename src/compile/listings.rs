//! Loads p-code and TM files.

use std::path::Path;

use pcode_vm::listing::{self, Problem, Reading};

use super::listing_problems::{advice, other_machine, pcode_error, span_of, tm_error};
use super::{MachineCode, language_of_extension};
use crate::machines::Machine;
use crate::options::{Language, Options};
use crate::parsing::Context;
use crate::source::Span;
use crate::{Message, message};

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
    pub notes: Vec<Message>,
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
        notes.push(message!("the code is listed more than once, and only its last copy was read"));
    }
    let mut hint = hint_for(&reading, text, machine);
    for error in &reading.errors {
        let mut diagnostic = pcode_error(error);
        if let Some(hint) = hint.take() {
            diagnostic.add_note(hint);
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
fn hint_for(reading: &Reading, text: &str, machine: Machine) -> Option<Message> {
    let first = reading.errors.first()?;
    let line = &text[span_of(first.span.clone()).range()];
    let loads_by_words = || {
        let mut by_words = machine.instructions().clone();
        by_words.jump_scale = 3;
        listing::read(text, &by_words).errors.is_empty()
    };
    match first.problem {
        Problem::Unknown(_) if listing::mnemonics(line).next().is_some() => Some(other_machine()),
        Problem::NoTarget(_) if loads_by_words() => {
            Some(message!("if targets count words, give --machine a TOML file with `jump_scale = 3`"))
        }
        _ => None,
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
            for error in &errors {
                context.report(tm_error(error));
            }
            Loaded::default()
        }
    }
}

fn skipping_note(count: usize) -> Option<Message> {
    match count {
        0 => None,
        1 => Some(message!("skipped 1 line of other text around the code")),
        _ => Some(message!("skipped {count} lines of other text around the code", count)),
    }
}
