//! Which language a file is in.

use std::cmp::Reverse;
use std::path::Path;

use pcode_vm::Op;

use super::clues::{ends_in_braces, has_body_in_braces, likeliest};
use super::front_end::Attempt;
use super::{MAX_HANDWRITTEN_BYTES, MachineCode, listing_signs};
use crate::diagnostics::{Code, Diagnostic};
use crate::message;
use crate::options::{Language, Options};
use crate::pl0plus::{self, Sign};
use crate::source::{Source, Span};

/// In order of preference, for a file that is valid in several or in none. PL/0+ needs a sign of its own.
const SOURCE_LANGUAGES: [Language; 3] = [Language::Pl0, Language::Pl0x, Language::Cminus];

/// A longer source has so many telling tokens that the choice is not close.
const MAX_BYTES_TO_COMPARE: usize = 16 << 10;

/// The language that a file's name suggests. A `.pl0` file may yet turn out to be PL/0x or PL/0+.
pub(crate) fn language_of_extension(name: &Path) -> Option<Language> {
    match name.extension()?.to_ascii_lowercase().to_str()? {
        "pl0" => Some(Language::Pl0),
        "pl0p" => Some(Language::Pl0Plus),
        "pl0x" => Some(Language::Pl0x),
        "cm" | "c-" | "cminus" | "c" => Some(Language::Cminus),
        "pcode" => Some(Language::Pcode),
        "tm" => Some(Language::Tm),
        _ => None,
    }
}

/// Compiles a source in the language that the options, its name or its content show it to be in.
pub(super) fn compile(source: &Source, options: &Options) -> Attempt {
    let by_name = language_of_extension(Path::new(source.name()));
    let certain = options.language.or(match by_name {
        Some(Language::Pl0) if !options.strict => None,
        None => listing_signs::at_start(source.text()),
        _ => by_name,
    });
    let attempt = match certain {
        // What is published of PL/0+ is PL/0.
        Some(Language::Pl0Plus) if options.strict => {
            Attempt::quick(source, Language::Pl0, options).explained(source, options)
        }
        Some(language) => Attempt::quick(source, language, options).explained(source, options),
        None => by_content(source, options, if by_name.is_some() { &SOURCE_LANGUAGES[..2] } else { &SOURCE_LANGUAGES }),
    };
    if options.language.is_some() || attempt.language.is_listing() {
        return attempt;
    }
    // A compiler that echoes the source and then lists its code leaves a valid program with text after it.
    let is_echo = || {
        attempt.diagnostics.iter().any(|found| found.code == Code::TextAfterProgram)
            && by_name.is_none()
            && (options.machine.is_some() || listing_signs::near_start(source.text()).is_some())
    };
    let may_be_listing = !attempt.is_valid() || is_echo();
    if may_be_listing && listing_signs::anywhere(source, attempt.language, by_name.is_some(), options) {
        return Attempt::quick(source, listing_signs::likelier_kind(source.text()), options);
    }
    attempt
}

fn by_content(source: &Source, options: &Options, candidates: &[Language]) -> Attempt {
    let mut failures = Vec::new();
    for &language in candidates {
        let attempt = Attempt::quick(source, language, options);
        let only_looks_valid =
            || language == Language::Pl0 && does_nothing(&attempt) && has_body_in_braces(source.text());
        if attempt.is_valid() && !only_looks_valid() {
            return if language == Language::Pl0x { unless_misread(attempt, source, options) } else { attempt };
        }
        // Its code is of no use, and may be large.
        failures.push(attempt.without_code());
    }
    let language =
        if has_body_in_braces(source.text()) { Language::Pl0x } else { likeliest(source.text(), candidates) };
    let may_be_pl0plus = language != Language::Cminus && may_be_pl0plus(source, options);
    if may_be_pl0plus && let Some(sign) = pl0plus::first_sign(source.text()) {
        let attempt = Attempt::quick(source, Language::Pl0Plus, options);
        if attempt.is_valid() {
            return found_to_be_pl0plus(attempt, Some(sign));
        } else if sign.is_unmistakable {
            failures.push(attempt.without_code());
        }
    }
    // The sort is stable, so the rest stay in order of preference.
    failures.sort_by_key(|attempt| attempt.language != language);
    least_faulty(failures, source, options)
}

fn may_be_pl0plus(source: &Source, options: &Options) -> bool {
    !options.strict && !has_body_in_braces(source.text()) && !ends_in_braces(source.text())
}

/// To PL/0x, `begin x += 4; !x end.` computes "not x" and prints nothing. Its author meant PL/0's output statement.
fn unless_misread(pl0x: Attempt, source: &Source, options: &Options) -> Attempt {
    if source.text().contains('!') && may_be_pl0plus(source, options) && pl0plus::has_output_mark(source.text()) {
        let attempt = Attempt::quick(source, Language::Pl0Plus, options);
        if attempt.is_valid() {
            return found_to_be_pl0plus(attempt, pl0plus::first_sign(source.text()));
        }
    }
    pl0x
}

fn found_to_be_pl0plus(mut attempt: Attempt, sign: Option<Sign>) -> Attempt {
    let (span, message) = match sign {
        Some(Sign { span, extension, .. }) => {
            (span, message!("{extension} is not PL/0, so this file is taken to be PL/0+", extension))
        }
        None => (Span::at(0), message!("this file is not PL/0, and is taken to be PL/0+")),
    };
    let note = message!("your course's compiler may refuse it; if PL/0+ is meant, choose it or name the file `.pl0p`");
    attempt.advice.push(Diagnostic::warning(Code::FoundToBePl0Plus, span, message).note(note));
    attempt
}

/// Chooses among failed attempts, of which the first is the likeliest by its tokens.
fn least_faulty(mut failures: Vec<Attempt>, source: &Source, options: &Options) -> Attempt {
    let has_pl0plus = failures.iter().any(|attempt| attempt.language == Language::Pl0Plus);
    // To find every error takes time, so the other languages are tried only where that can tell something.
    let is_like_c = |attempt: &Attempt| attempt.language == Language::Cminus;
    let max_bytes = if has_pl0plus { MAX_HANDWRITTEN_BYTES } else { MAX_BYTES_TO_COMPARE };
    if is_like_c(&failures[0]) || source.text().len() > max_bytes {
        let only = if has_pl0plus { failures.len() - 1 } else { 0 };
        failures = vec![failures.swap_remove(only)];
    } else {
        failures.retain(|attempt| !is_like_c(attempt));
    }
    let mut attempts: Vec<Attempt> = failures.into_iter().map(|attempt| attempt.explained(source, options)).collect();
    if has_pl0plus {
        // Of two that need as many repairs, the one that gets further without any is the likelier.
        attempts.sort_by_key(|attempt| (attempt.repairs_needed(), Reverse(first_error(attempt))));
    }
    let mut chosen = attempts.remove(0);
    let is_close = |other: &Attempt| {
        let (theirs, ours) = (other.repairs_needed(), chosen.repairs_needed());
        theirs < ours || theirs == ours && first_error(other) > first_error(&chosen)
    };
    let by_name = language_of_extension(Path::new(source.name()));
    chosen.is_in_doubt = by_name.is_some_and(|by_name| by_name != chosen.language) || attempts.iter().any(is_close);
    chosen
}

/// Its offset.
fn first_error(attempt: &Attempt) -> Option<u32> {
    attempt.errors().map(|error| error.span.start()).min()
}

/// Whether a valid PL/0 program's main block ends as soon as its frame is reserved.
fn does_nothing(attempt: &Attempt) -> bool {
    matches!(&attempt.code, Some(MachineCode::Pcode(program))
        if program.code.iter().nth_back(1).is_some_and(|instruction| instruction.op == Op::Reserve))
}
