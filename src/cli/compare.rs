//! `pl0 compare`: says whether a listing is a correct translation of a source.

use std::path::PathBuf;

use clap::Args;
use pl0::compare::{self, Settings, Verdict};
use pl0::flags::{CompileFlags, MessageFlags};
use pl0::{Target, message};

use super::terminal::{self, compile_file, is_dash, print, read_file};
use super::{Failure, Outcome, Status};

pub(super) const HELP: &str = "\
Examples:
  pl0 compare gcd.pl0 fa.tmp
  ./mycompiler sort.cm | pl0 compare sort.cm - --input sort.in

Exit status: 0 the same behaviour, 1 a difference or errors in a file, 2 no run counts.";

#[derive(Args)]
pub(super) struct Arguments {
    /// The program
    source: PathBuf,
    /// The p-code or TM code that another compiler made of it, or - for standard input
    listing: PathBuf,
    /// Run on the input in this file, instead of on several seeded ones
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Also demand the same code as ours
    #[arg(long)]
    exact: bool,
    /// Write JSON instead of text
    #[arg(long)]
    json: bool,
    /// The seed of the inputs
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
    /// Stop each run of the source after this many instructions
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Let overflow in the source wrap round, instead of leaving that run out
    #[arg(long)]
    wrap: bool,
    #[command(flatten)]
    compile: CompileFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

pub(super) fn compare(arguments: &Arguments) -> Outcome {
    let paths = [&arguments.source, &arguments.listing].into_iter().chain(&arguments.input);
    if paths.filter(|path| is_dash(path)).count() > 1 {
        return Err(Failure::Usage(message!("only one of the files can be standard input")));
    }
    let mut options = arguments.compile.options();
    // The reference runs on p-code, which catches more of the source's own faults.
    options.target = Target::Pcode;
    let source = compile_file(&arguments.source, &options)?;
    if source.language().is_listing() {
        return Err(Failure::Usage(message!(
            "{name} is a listing; the source comes first",
            name = source.source().name()
        )));
    }
    // These flags describe the source.
    options.language = None;
    options.strict = false;
    options.encoding = None;
    let (name, bytes) = read_file(&arguments.listing)?;
    let listing = compare::load(&name, &bytes, &options);
    let mut settings = Settings::default();
    settings.input = arguments.input.as_deref().map(read_file).transpose()?.map(|(_, bytes)| bytes);
    settings.seed = arguments.seed;
    settings.max_steps = arguments.max_steps;
    settings.wrap = arguments.wrap;

    terminal::report_on(arguments.messages, &source);
    terminal::report_on(arguments.messages, &listing);
    let mut comparison = compare::compare(&source, &listing, &settings);
    comparison.locale = arguments.messages.locale();
    let status = match comparison.verdict {
        Verdict::Same if comparison.is_same_code || !arguments.exact => Status::Success,
        Verdict::Undecided if !source.has_errors() => Status::Usage,
        _ => Status::Errors,
    };
    let printed = print(|out| {
        if arguments.json {
            serde_json::to_writer_pretty(&mut *out, &comparison)?;
            writeln!(out)
        } else {
            write!(out, "{comparison}")
        }
    });
    // A closed pipe must not hide a difference.
    Ok(printed.map_or_else(|error| status.max(Failure::from(error).report(arguments.messages.locale())), |()| status))
}
