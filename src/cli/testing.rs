//! `pl0 test`: runs golden tests in parallel, and reports them to people and to grading systems.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use pl0::flags::TestFlags;
use pl0::golden::{self, Found, Sources, Test};
use pl0::message;

use super::progress::Progress;
use super::terminal::{is_dash, print};
use super::{Failure, Outcome, Status, arguments, junit, output, parallel};

/// What came of one test, or of an expected file that has none.
#[derive(Default)]
struct Verdict {
    path: PathBuf,
    /// For a further case of its source, such as ` (sum.big)`.
    case: String,
    time: Duration,
    problem: Option<String>,
    is_reworded: bool,
    /// The files that `--bless` changed.
    updated: Vec<PathBuf>,
}

pub(super) fn test(
    arguments::Test { paths, bless, junit, defaults }: &arguments::Test,
    matches: &ArgMatches,
) -> Outcome {
    let found = golden::search(paths, if *bless { Sources::AlsoNew } else { Sources::WithExpectedFiles });
    let Found { tests, strays, .. } =
        found.map_err(|error| Failure::Usage(message!("cannot read {path_and_reason}", path_and_reason = error)))?;
    if tests.is_empty() && strays.is_empty() {
        return Err(Failure::Usage(message!(
            "no test found: a test is a source with NAME.out or NAME.err beside it, and --bless writes those"
        )));
    }
    let flags = matches.subcommand().map(|(_, matches)| flags_given(matches)).unwrap_or_default();
    if let Some(junit) = junit {
        output::refuse_to_overwrite(junit, tests.iter().flat_map(|test| test.files(&flags)))?;
        output::refuse_to_overwrite(junit, strays.iter().chain(paths))?;
    }
    let mut verdicts = run_all(tests, &flags, *bless);
    verdicts.extend(strays.into_iter().map(|path| {
        let problem = "no test uses this expected file; is its source missing or misnamed?\n";
        Verdict { path, problem: Some(problem.to_owned()), ..Verdict::default() }
    }));

    let has_failure = verdicts.iter().any(|verdict| verdict.problem.is_some());
    let mut status = if has_failure { Status::Errors } else { Status::Success };
    // Neither report is lost because the other cannot be written, and a closed pipe does not hide a failure.
    if let Some(path) = junit
        && let Err(failure) = write_junit(path, &verdicts)
    {
        status = status.max(failure.report(defaults.messages.locale()));
    }
    // XML on standard output has it to itself.
    let summarised = if junit.as_deref().is_some_and(is_dash) {
        summarise(&verdicts, &mut io::stderr())
    } else {
        print(|out| summarise(&verdicts, out))
    };
    if let Err(error) = summarised {
        status = status.max(Failure::from(error).report(defaults.messages.locale()));
    }
    Ok(status)
}

fn run_all(mut tests: Vec<Test>, flags: &[String], bless: bool) -> Vec<Verdict> {
    let progress = Progress::new(tests.len());
    // `a.cm` and `a.tm` share their expected files. The first writes them, and the others are held to that.
    tests.sort_by_cached_key(|test| test.output_path().with_extension(""));
    let groups: Vec<&[Test]> = tests.chunk_by(|first, second| first.output_path() == second.output_path()).collect();
    let verdicts = parallel::map(&groups, |group| {
        let mut verdicts = Vec::new();
        for (place, test) in group.iter().enumerate() {
            verdicts.push(run_one(test, flags, bless && place == 0));
            progress.step();
        }
        verdicts
    });
    verdicts.into_iter().flatten().collect()
}

fn run_one(test: &Test, flags: &[String], bless: bool) -> Verdict {
    let case = test.case_name().map(|name| format!(" ({})", name.display())).unwrap_or_default();
    let mut verdict = Verdict { path: test.path().to_owned(), case, ..Verdict::default() };
    let start = Instant::now();
    let result = parallel::contained(|| {
        if bless {
            verdict.updated = test.bless(flags)?;
        } else {
            verdict.is_reworded = test.judge(flags)?.is_reworded;
        }
        Ok(())
    });
    Verdict { problem: result.err(), time: start.elapsed(), ..verdict }
}

/// The flags for the tests as they were typed, so that those in a test's own file can override them.
fn flags_given(matches: &ArgMatches) -> Vec<String> {
    let mut words = Vec::new();
    for flag in TestFlags::command().get_arguments() {
        let (id, name) = (flag.get_id().as_str(), flag.get_long().unwrap_or_default());
        if matches.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        if flag.get_action().takes_values() {
            words
                .extend(matches.get_raw(id).into_iter().flatten().map(|value| format!("--{name}={}", value.display())));
        } else {
            words.push(format!("--{name}"));
        }
    }
    words
}

fn summarise(verdicts: &[Verdict], out: &mut dyn Write) -> io::Result<()> {
    let mut failed = 0;
    for verdict in verdicts {
        for path in &verdict.updated {
            writeln!(out, "updated {}", path.display())?;
        }
        if let Some(problem) = &verdict.problem {
            writeln!(out, "FAILED {}{}\n{problem}", verdict.path.display(), verdict.case)?;
            failed += 1;
        }
    }
    if verdicts.iter().any(|verdict| verdict.is_reworded) {
        let note = "some .err files word their messages differently; --exact shows which, and --bless updates them";
        let _ = writeln!(io::stderr(), "note: {note}");
    }
    writeln!(out, "{} passed, {failed} failed", verdicts.len() - failed)
}

fn write_junit(path: &Path, verdicts: &[Verdict]) -> Result<(), Failure> {
    let mut cases = Vec::new();
    for verdict in verdicts {
        cases.push(junit::Case {
            group: verdict.path.parent().unwrap_or(Path::new("")),
            name: format!("{}{}", verdict.path.file_name().unwrap_or_default().display(), verdict.case),
            time: verdict.time,
            problem: verdict.problem.as_deref(),
        });
    }
    output::write(path, &junit::document(&cases)?)
}
