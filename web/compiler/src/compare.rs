//! The request to compare a listing with its source.

use pl0::compare::{self, Line, Settings};
use pl0::{Compilation, Locale, Target, message};
use serde_json::{Value, json};

use crate::Answer;
use crate::marks::Marks;
use crate::program::Program;

pub fn compare(program: &Program, listing_name: &str, listing: &str, locale: Locale) -> Answer {
    let (mut options, run) = program.settings(locale)?;
    // The reference runs on p-code, which catches more of the source's own faults.
    options.target = Target::Pcode;
    let source = program.compile(&options);
    if source.language().is_listing() {
        let name = source.source().name();
        return Err(locale.say(&message!("{name} is a listing; the source comes first", name)).into());
    }
    // These flags describe the source.
    (options.language, options.strict) = (None, false);
    let listing = compare::load(listing_name, listing.as_bytes(), &options);

    let mut settings = Settings::default();
    if !program.input.trim().is_empty() {
        settings.input = Some(program.input.clone().into_bytes());
    }
    (settings.seed, settings.wrap, settings.max_steps) = (run.machine.seed, run.machine.wrap, run.machine.max_steps);
    let mut comparison = compare::compare(&source, &listing, &settings);
    comparison.locale = locale;

    let difference = comparison.difference.as_ref();
    let answer = json!({
        "verdict": comparison.verdict,
        "text": comparison.to_string(),
        "source": side(&source, difference.and_then(|it| it.source.as_ref()), locale),
        "listing": side(&listing, difference.and_then(|it| it.listing.as_ref()), locale),
    });
    Ok(answer.to_string())
}

fn side(file: &Compilation, line_at_fault: Option<&Line>, locale: Locale) -> Value {
    json!({
        "problems": Marks::new(file.source()).problems(file.diagnostics(), locale),
        "notes": file.notes().iter().map(|note| locale.say(note)).collect::<Vec<String>>(),
        "line": line_at_fault.map(|line| line.line),
    })
}
