//! The `pl0` command. This is the only part of the project that prints or chooses an exit status.

mod arguments;
mod commands;
mod compare;
mod debug;
mod dialogue;
mod first_word;
mod grade;
mod grammar;
mod interrupt;
mod junit;
mod lsp;
mod man;
mod output;
mod parallel;
mod progress;
mod show;
mod terminal;
mod testing;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};
use pl0::{Language, Locale, Message, message};

use self::arguments::{Arguments, Command};

/// An exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Errors = 1,
    Usage = 2,
    Fault = 3,
    Limit = 4,
    /// What a shell reports for a command that Ctrl-C has ended.
    Interrupted = 130,
}

/// Why a command could not be carried out.
#[derive(Debug)]
enum Failure {
    Usage(Message),
    Stream(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Stream(error)
    }
}

impl Failure {
    fn reading(path: &Path, error: &io::Error) -> Failure {
        Failure::Usage(message!("cannot read {path}: {reason}", path = path.display(), reason = reason(error)))
    }

    fn writing(path: &Path, error: &io::Error) -> Failure {
        Failure::Usage(message!("cannot write {path}: {reason}", path = path.display(), reason = reason(error)))
    }

    fn creating(path: &Path, error: &io::Error) -> Failure {
        Failure::Usage(message!("cannot create {path}: {reason}", path = path.display(), reason = reason(error)))
    }

    fn report(self, locale: Locale) -> Status {
        let message = match self {
            Failure::Usage(message) => message,
            // Whoever was reading the output has seen enough.
            Failure::Stream(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Success,
            Failure::Stream(error) => message!("cannot read or write: {reason}", reason = reason(&error)),
        };
        let _ = writeln!(io::stderr(), "error: {}", locale.say(&message));
        Status::Usage
    }
}

/// The commonest reasons can be translated. Any other is in the system's own words.
fn reason(error: &io::Error) -> Message {
    match error.kind() {
        _ if error.get_ref().is_some() => Message::verbatim(error),
        io::ErrorKind::NotFound => message!("No such file or directory"),
        io::ErrorKind::PermissionDenied => message!("Permission denied"),
        io::ErrorKind::IsADirectory => message!("is a directory"),
        _ => Message::verbatim(error),
    }
}

/// A language's name, for a hole in a message.
fn name_of(language: Language) -> Message {
    if language == Language::Tm { message!("TM code") } else { Message::verbatim(language) }
}

type Outcome = Result<Status, Failure>;

/// Carries out the process's command line.
pub fn main() -> ExitCode {
    #[cfg(unix)]
    expect_limits();
    let mut parser = Arguments::command();
    // Windows leaves wildcards for each program to expand.
    let words = first_word::with_default_command(&parser, wild::args_os().collect());
    if let Some(correction) = words.get(1).and_then(|first| first_word::correction(&parser, first)) {
        return ExitCode::from(Failure::Usage(correction).report(Locale::of_system()) as u8);
    }
    let matches = parser.try_get_matches_from_mut(words).unwrap_or_else(|error| error.exit());
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let outcome = match &arguments.command {
        Command::Run(run) => commands::run(run),
        Command::Check(check) => commands::check(check),
        Command::Build(build) => commands::build(build),
        Command::Show(show) => show::show(show),
        Command::Grammar(arguments) => grammar::grammar(arguments),
        Command::Debug(debug) => debug::debug(debug),
        Command::Report(report) => commands::report(report),
        Command::Tm(tm) => dialogue::converse(tm),
        Command::Test(test) => testing::test(test, &matches),
        Command::Compare(arguments) => compare::compare(arguments),
        Command::Grade(arguments) => grade::grade(arguments),
        Command::Explain { code, .. } => commands::explain(code, arguments.command.locale()),
        Command::Lsp(arguments) => lsp::serve(arguments),
        Command::Man => man::man(),
        Command::Completions { shell } => commands::completions(*shell),
    };
    ExitCode::from(outcome.unwrap_or_else(|failure| failure.report(arguments.command.locale())) as u8)
}

/// A grader's limits should give a message and a status, and not kill the process.
#[cfg(unix)]
fn expect_limits() {
    use signal_hook::consts::{SIGABRT, SIGXFSZ};
    use signal_hook::flag;
    // Large needs are foreseen, but any allocation can fail. Rust then says "memory allocation failed", and aborts.
    let _ = flag::register_conditional_shutdown(SIGABRT, Status::Usage as i32, std::sync::Arc::new(true.into()));
    // Once this is caught, a write past the limit on a file's size fails like any other.
    let _ = flag::register(SIGXFSZ, std::sync::Arc::default());
}
