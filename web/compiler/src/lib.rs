//! The compiler as the playground sees it: a request in JSON goes in, and an answer in JSON comes out.
//!
//! `web/src/requests.d.ts` gives the same shapes to the page's side.

mod compare;
#[cfg(target_family = "wasm")]
mod exports;
mod grammar;
mod marks;
mod program;

use std::io::Write;

use pl0::Locale;
use serde::Deserialize;
use serde_json::json;

use self::grammar::TypedGrammar;
use self::program::Program;

/// The answer in JSON, or why there is none.
type Answer = Result<String, Box<dyn std::error::Error>>;

#[derive(Deserialize)]
struct Request {
    /// A tag such as `zh`.
    locale: String,
    #[serde(flatten)]
    task: Task,
}

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "lowercase")]
enum Task {
    Decode { name: String, bytes: Vec<u8>, is_grammar: bool },
    Check { program: Program },
    Run { program: Program },
    Replay { program: Program },
    Grammar { grammar: TypedGrammar },
    Trace { grammar: TypedGrammar, sentence: String },
    Compare { program: Program, listing_name: String, listing: String },
}

/// Gives `{"answer": ...}` or `{"refusal": "why"}`. What a program prints goes to `output` as it runs.
pub fn respond(request: &[u8], output: &mut dyn Write) -> String {
    match answer(request, output) {
        Ok(answer) => format!(r#"{{"answer":{answer}}}"#),
        Err(refusal) => json!({ "refusal": refusal.to_string() }).to_string(),
    }
}

fn answer(request: &[u8], output: &mut dyn Write) -> Answer {
    let Request { locale, task } = serde_json::from_slice(request)?;
    let locale = Locale::of_tag(&locale);
    match task {
        Task::Decode { name, bytes, is_grammar: true } => grammar::decode(&name, &bytes, locale),
        Task::Decode { name, bytes, is_grammar: false } => program::decode(&name, &bytes, locale),
        Task::Check { program } => program.check(locale),
        Task::Run { program } => program.run(locale, output),
        Task::Replay { program } => program.replay(locale),
        Task::Grammar { grammar } => grammar.describe(locale),
        Task::Trace { grammar, sentence } => grammar.trace(&sentence, locale),
        Task::Compare { program, listing_name, listing } => compare::compare(&program, &listing_name, &listing, locale),
    }
}

fn parse_flags<Flags: clap::Parser>(words: &[String]) -> Result<Flags, String> {
    // After its first paragraph, clap gives the usage of a command, and there is none here.
    Flags::try_parse_from(words).map_err(|error| error.to_string().split("\n\n").take(1).collect())
}
