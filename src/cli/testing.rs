//! `pl0 test`: runs golden tests in parallel, and reports them to people and to grading systems.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory};
use indicatif::ProgressBar;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use rayon::prelude::*;

use super::flags::TestFlags;
use super::terminal::{print, refuse_to_overwrite};
use super::{Failure, Outcome, Status, arguments};
use crate::diagnostics::printable;
use crate::files;
use crate::golden::{self, Test};

/// The files that were blessed, or how the test failed.
type Verdict = Result<Vec<PathBuf>, String>;

pub(super) fn test(arguments::Test { paths, bless, junit, .. }: &arguments::Test, matches: &ArgMatches) -> Outcome {
    let found = if *bless { golden::find_with_new_sources(paths) } else { golden::find(paths) };
    let mut tests = found.map_err(|error| Failure::Usage(format!("cannot read {error}")))?;
    if tests.is_empty() {
        return Err(Failure::Usage(
            "no test found: a test is a source with NAME.out or NAME.err beside it, and --bless writes those".into(),
        ));
    }
    if let Some(junit) = junit {
        tests.iter().flat_map(files_of).try_for_each(|file| refuse_to_overwrite(junit, &file))?;
    }
    let flags = matches.subcommand().map(|(_, matches)| flags_given(matches)).unwrap_or_default();
    // The bar draws itself on standard error, and only if that is a terminal.
    let progress = ProgressBar::new(tests.len() as u64);
    let run = |group: &[Test]| -> Vec<Verdict> {
        let verdict = |(index, test): (usize, &Test)| match (bless, index) {
            (true, 0) => test.bless(&flags),
            _ => test.check(&flags).map(|()| Vec::new()),
        };
        group.iter().enumerate().map(verdict).inspect(|_| progress.inc(1)).collect()
    };
    // `a.cm` and `a.tm` share their expected files. The first writes them, and the others are held to that.
    tests.sort_by_key(|test| test.path().with_extension(""));
    let groups =
        tests.par_chunk_by(|first, second| first.path().with_extension("") == second.path().with_extension(""));
    let verdicts: Vec<Verdict> = groups.flat_map(run).collect();
    progress.finish_and_clear();

    let failed = verdicts.iter().filter(|verdict| verdict.is_err()).count();
    if let Some(path) = junit {
        files::replace(path, &junit_xml(&tests, &verdicts, failed)?)
            .map_err(|error| Failure::file("write", path, &error))?;
    }
    // A closed pipe must not turn a failure into a success.
    let printing = print(|out| summarise(&tests, &verdicts, failed, out))
        .map_or_else(|error| Failure::from(error).report(), |()| Status::Success);
    Ok(printing.max(if failed > 0 { Status::Errors } else { Status::Success }))
}

/// A test's source, and the files that may stand beside it.
fn files_of(test: &Test) -> impl Iterator<Item = PathBuf> {
    let beside = ["in", "out", "err", "args"].map(|extension| test.path().with_extension(extension));
    beside.into_iter().chain([test.path().to_owned()])
}

/// The flags for the tests as they were typed, so that those in a test's own file can override them.
fn flags_given(matches: &ArgMatches) -> Vec<String> {
    let parser = TestFlags::command();
    let given = parser
        .get_arguments()
        .filter(|flag| matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine));
    let spell = |flag: &clap::Arg| {
        let value = matches.get_raw(flag.get_id().as_str())?.next_back().filter(|_| flag.get_action().takes_values());
        Some(format!(
            "--{}{}",
            flag.get_long()?,
            value.map(|value| format!("={}", value.display())).unwrap_or_default()
        ))
    };
    given.filter_map(spell).collect()
}

fn summarise(tests: &[Test], verdicts: &[Verdict], failed: usize, out: &mut dyn Write) -> io::Result<()> {
    for (test, verdict) in tests.iter().zip(verdicts) {
        match verdict {
            Ok(blessed) => blessed.iter().try_for_each(|path| writeln!(out, "updated {}", path.display()))?,
            Err(problem) => writeln!(out, "FAILED {}\n{problem}", test.path().display())?,
        }
    }
    writeln!(out, "{} passed, {failed} failed", tests.len() - failed)
}

fn junit_xml(tests: &[Test], verdicts: &[Verdict], failed: usize) -> io::Result<Vec<u8>> {
    // XML has no way at all to write these characters.
    let legal = |text: &str| -> String {
        text.chars()
            .map(|character| match character {
                '\n' => character,
                '\u{FFFE}' | '\u{FFFF}' => char::REPLACEMENT_CHARACTER,
                _ => printable(character),
            })
            .collect()
    };
    let write_case = |xml: &mut Writer<Vec<u8>>, test: &Test, verdict: &Verdict| {
        let [folder, name] = [test.path().parent(), test.path().file_name().map(AsRef::as_ref)]
            .map(|part| legal(&part.unwrap_or(test.path()).to_string_lossy()));
        let case =
            xml.create_element("testcase").with_attributes([("classname", folder.as_str()), ("name", name.as_str())]);
        let Err(problem) = verdict else { return case.write_empty().map(drop) };
        let write_failure = |xml: &mut Writer<Vec<u8>>| {
            let failure = xml.create_element("failure").with_attribute(("message", "the run is not as expected"));
            failure.write_text_content(BytesText::new(&legal(problem))).map(drop)
        };
        case.write_inner_content(write_failure).map(drop)
    };
    let (total, failed) = (tests.len().to_string(), failed.to_string());
    let counts = [("name", "pl0"), ("tests", total.as_str()), ("failures", failed.as_str()), ("errors", "0")];
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites").with_attributes(counts).write_inner_content(|xml| {
        let suite = xml.create_element("testsuite").with_attributes(counts);
        suite
            .write_inner_content(|xml| {
                tests.iter().zip(verdicts).try_for_each(|(test, verdict)| write_case(xml, test, verdict))
            })
            .map(drop)
    })?;
    Ok(xml.into_inner())
}
