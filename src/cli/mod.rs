//! The `pl0` command. This is the only part of the project that prints or chooses an exit status.

mod arguments;
mod commands;
mod debug;
mod dialogue;
pub(crate) mod flags;
mod terminal;
mod testing;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use self::arguments::{Arguments, Command};

/// An exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Errors = 1,
    Usage = 2,
    Fault = 3,
    Limit = 4,
}

/// Why a command could not be carried out.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error("cannot read or write: {0}")]
    Stream(#[from] io::Error),
}

impl Failure {
    fn file(verb: &str, path: &Path, error: &io::Error) -> Failure {
        Failure::Usage(format!("cannot {verb} {}: {error}", path.display()))
    }

    fn report(&self) -> Status {
        // Whoever was reading the output has seen enough.
        if matches!(self, Failure::Stream(error) if error.kind() == io::ErrorKind::BrokenPipe) {
            return Status::Success;
        }
        let _ = writeln!(io::stderr(), "error: {self}");
        Status::Usage
    }
}

type Outcome = Result<Status, Failure>;

/// Carries out the process's command line.
pub fn main() -> ExitCode {
    let mut parser = Arguments::command();
    let words = with_default_command(&parser, std::env::args_os().collect());
    let matches = parser.try_get_matches_from_mut(words).unwrap_or_else(|error| error.exit());
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match arguments.command {
        Command::Run(run) => commands::run(&run),
        Command::Check(check) => commands::check(&check),
        Command::Build(build) => commands::build(&build),
        Command::Show(show) => commands::show(&show),
        Command::Grammar(grammar) => commands::grammar(&grammar),
        Command::Debug(debug) => debug::debug(&debug),
        Command::Report(report) => commands::report(&report),
        Command::Tm(tm) => dialogue::converse(&tm),
        Command::Test(test) => testing::test(&test, &matches),
        Command::Explain { code } => commands::explain(&code),
        Command::Completions { shell } => commands::completions(shell),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| failure.report()) as u8)
}

/// `pl0 FILE` means `pl0 run FILE`. A word that is neither a command nor like a file is left for clap to correct.
fn with_default_command(parser: &clap::Command, mut words: Vec<OsString>) -> Vec<OsString> {
    let is_file = |word: &OsString| {
        let text = word.to_string_lossy();
        text == "-" || !text.starts_with('-') && (text.contains(['.', '/']) || Path::new(word).is_file())
    };
    let is_command = |word: &OsString| word == "help" || parser.find_subcommand(word).is_some();
    let starts_with_flag = |first: &OsString| {
        first.to_string_lossy().starts_with("--") && !words.iter().any(is_command) && words[1..].iter().any(is_file)
    };
    if words.get(1).is_some_and(|first| !is_command(first) && is_file(first) || starts_with_flag(first)) {
        words.insert(1, "run".into());
    }
    words
}
