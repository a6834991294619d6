//! Says whether another compiler's listing is a correct translation of a source, and where it goes wrong.
//!
//! ```
//! use pl0::compare::{self, Cause, Settings, Verdict};
//! use pl0::{Options, compile};
//!
//! let source = compile("sum.pl0", b"write(5 - 3).", &Options::default());
//! let code = b"INT 0 3 \n LIT 0 5 \n LIT 0 3 \n OPR 0 2 \n OPR 0 14 \n OPR 0 0";
//! let listing = compare::load("sum.pcode", code, &Options::default());
//! let comparison = compare::compare(&source, &listing, &Settings::default());
//! assert_eq!(comparison.verdict, Verdict::Different);
//! assert_eq!(comparison.difference.map(|difference| difference.cause), Some(Cause::WrongOperator));
//! ```

mod behaviour;
mod inputs;
mod line_up;
mod locate;
mod pair;
mod text;

use serde::Serialize;

pub(crate) use self::behaviour::{Limits, Observed, observe};
pub(crate) use self::inputs::Input;
use self::pair::Pair;
#[cfg(not(target_family = "wasm"))]
pub(crate) use self::{pair::runnable, text::values_around};
use crate::Message;
use crate::compile::{Compilation, compile_listing};
use crate::locale::{Locale, any_in_english, in_english};
use crate::options::Options;

/// Enough for a run of a second or so. Runs on seeded inputs share this between them.
const DEFAULT_MAX_STEPS: u64 = 200_000_000;
const MAX_VALUES: usize = 1_000_000;

/// How to compare. Start from `Settings::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The text of the one input to try, instead of several seeded ones.
    pub input: Option<Vec<u8>>,
    /// The seed of those inputs.
    pub seed: u64,
    /// How long the source may run on one input.
    pub max_steps: Option<u64>,
    /// Let overflow in the source wrap round. Otherwise it is a fault, and the run does not count.
    pub wrap: bool,
    /// Compare the values stored, even if the source prints and the machine does not print its stores.
    pub compares_stores: bool,
}

/// What a comparison found. Its `Display` is the report for people.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The source's name.
    pub source: String,
    /// The listing's name.
    pub listing: String,
    /// Whether the two behave the same.
    pub verdict: Verdict,
    /// Whether the values stored were compared, as well as those printed.
    pub compares_stores: bool,
    /// How many inputs were tried.
    pub runs_tried: usize,
    /// How many of those runs count.
    pub runs_counted: usize,
    /// Why the last run that does not count was left out.
    #[serde(serialize_with = "any_in_english")]
    pub left_out: Option<Message>,
    /// The run in which the two differ.
    pub run: Option<DifferingRun>,
    /// Whether the code is ours, apart from what lining it up sees through.
    pub is_same_code: bool,
    /// Where the code goes wrong or, if it behaves the same, where it first differs.
    pub difference: Option<Difference>,
    /// The language of the report. It starts as English, which the JSON always is.
    #[serde(skip)]
    pub locale: Locale,
}

/// Whether a listing behaves as its source does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// It did in every run that counts.
    Same,
    /// It did not.
    Different,
    /// The listing has errors, and cannot run.
    Unloadable,
    /// No run counts, or the source has errors.
    Undecided,
}

/// An input on which a listing goes wrong.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DifferingRun {
    /// The numbers that were read.
    pub input: Vec<i32>,
    /// What the source does.
    pub expected: Behaviour,
    /// What the listing does.
    pub actual: Behaviour,
}

/// What a program did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Behaviour {
    /// The integers that it printed or stored.
    pub values: Vec<i32>,
    /// Whether it came to its end.
    pub finished: bool,
    /// If not, what stopped it.
    #[serde(serialize_with = "any_in_english")]
    pub stopped_by: Option<Message>,
    /// And on which line of its file.
    pub stopped_on_line: Option<usize>,
}

/// A place where a listing is not as we would have it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// What kind of difference it is.
    pub cause: Cause,
    /// The same in a sentence.
    #[serde(serialize_with = "in_english")]
    pub explanation: Message,
    /// The line of the source that the code there is for.
    pub source: Option<Line>,
    /// Another line of the source that has to do with it: the end of a loop, or a variable's declaration.
    pub related: Option<Line>,
    /// The line of the listing.
    pub listing: Option<Line>,
    /// Our instruction at that place, with its address.
    #[serde(serialize_with = "any_in_english")]
    pub ours: Option<Message>,
}

/// A line of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Line {
    /// Its number, from 1.
    pub line: usize,
    /// Its text, without the indentation.
    pub text: String,
}

/// A kind of difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// A load, a store or a call follows the wrong number of static links.
    WrongLevel,
    /// A load or a store uses the wrong cell.
    WrongVariable,
    /// A `LIT` has the wrong value.
    WrongNumber,
    /// One operation stands for another.
    WrongOperator,
    /// The right operands come in the wrong order.
    OperandsSwapped,
    /// The right operations come in the wrong order.
    WrongGrouping,
    /// A jump or a call never got its target.
    UnpatchedJump,
    /// A jump or a call leads to the wrong place.
    WrongTarget,
    /// An `INT` leaves no room for some variable.
    FrameTooSmall,
    /// The listing lacks an instruction.
    Missing,
    /// The listing has an instruction too many.
    Extra,
    /// Other instructions give the same result.
    Equivalent,
    /// None of the above.
    Other,
    /// The codes could not be lined up, so this is only the place where the fault shows.
    Symptom,
}

/// Loads a file as p-code or as TM code, whichever it holds, whatever else is in it.
pub fn load(name: &str, bytes: &[u8], options: &Options) -> Compilation {
    compile_listing(name, bytes, options)
}

/// Runs a source and a listing on the same inputs, and lines their codes up.
pub fn compare(source: &Compilation, listing: &Compilation, settings: &Settings) -> Comparison {
    let mut comparison = Comparison {
        source: source.source().name().to_owned(),
        listing: listing.source().name().to_owned(),
        verdict: if listing.has_errors() && !source.has_errors() { Verdict::Unloadable } else { Verdict::Undecided },
        compares_stores: false,
        runs_tried: 0,
        runs_counted: 0,
        left_out: None,
        run: None,
        is_same_code: false,
        difference: None,
        locale: Locale::English,
    };
    let Some(pair) = Pair::new(source, listing, settings.compares_stores) else { return comparison };
    comparison.compares_stores = pair.watches_stores;
    if listing.has_errors() {
        comparison.difference = pair.fault_in_code(None);
        return comparison;
    }

    let mut inputs = match &settings.input {
        Some(text) => vec![Input::parse(text)],
        None => inputs::seeded(&pair.ours, settings.seed),
    };
    let steps = settings.max_steps.unwrap_or(DEFAULT_MAX_STEPS / inputs.len() as u64);
    let limits = Limits { steps, values: MAX_VALUES, wraps: settings.wrap, watches_stores: pair.watches_stores };
    let first_difference = pair.first_difference();
    if first_difference.is_some() && settings.input.is_none() {
        inputs.extend(inputs::at_edges(&pair.ours));
    }
    for input in &inputs {
        comparison.runs_tried += 1;
        let (expected, actual) = match pair.run_both(input, limits) {
            Ok(both) => both,
            Err(reason) => {
                comparison.left_out = Some(reason);
                continue;
            }
        };
        comparison.runs_counted += 1;
        if !actual.agrees_with(&expected) {
            comparison.verdict = Verdict::Different;
            comparison.difference = pair.locate(input, limits, &expected, &actual);
            comparison.run = Some(pair.differing_run(input, expected, actual));
            return comparison;
        }
        comparison.verdict = Verdict::Same;
    }
    comparison.difference = first_difference;
    comparison.is_same_code = comparison.difference.is_none();
    comparison
}
