//! `pl0 grade`: marks submissions in parallel, and reports the marks to people and to grading systems.

mod results;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use pl0::grade::{Exam, Marking, Marks, Setup};
use pl0::{Locale, Message, message};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::progress::Progress;
use super::terminal::{is_dash, print};
use super::{Failure, Outcome, Status, output, parallel};

pub(super) const HELP: &str = "\
Examples:
  pl0 grade --init > setup.toml
  pl0 grade setup.toml                                test the compiler in this folder
  pl0 grade setup.toml submissions/* --csv marks.csv  grade a class

The submissions' commands run with your own rights: this is no sandbox.
Exit status: 0 if all have full marks, else 1; 2 for a faulty set-up.";

/// What a shell reports for a command that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

#[derive(Args)]
pub(super) struct Arguments {
    /// The set-up, which says what to run and on which tests
    #[arg(value_name = "SETUP.toml", required_unless_present = "init")]
    setup: Option<PathBuf>,
    /// The submissions [default: the current folder]
    #[arg(value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// Print a set-up to start from
    #[arg(long, exclusive = true)]
    init: bool,
    /// Write the scores as a table
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write each test's result as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Write a text for each student in this folder
    #[arg(long, value_name = "DIR")]
    feedback: Option<PathBuf>,
    /// Write Gradescope's results.json, for one submission
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,
    /// Save the built-in and random programs that fail in this folder, as golden files
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

struct Graded {
    name: String,
    marks: Marks,
}

pub(super) fn grade(arguments: &Arguments) -> Outcome {
    let Some(setup) = &arguments.setup else {
        print(|out| out.write_all(Setup::TEMPLATE.as_bytes()))?;
        return Ok(Status::Success);
    };
    let folders = if arguments.folders.is_empty() { vec![PathBuf::from(".")] } else { arguments.folders.clone() };
    if arguments.gradescope.is_some() && folders.len() > 1 {
        return Err(Failure::Usage(message!("--gradescope is for one submission at a time")));
    }
    let exam = Setup::read(setup).and_then(Exam::new).map_err(|error| Failure::Usage(Message::verbatim(error)))?;
    arguments.check_outputs(&exam)?;

    let shows_failures = folders.len() == 1 || arguments.junit.is_some() || arguments.feedback.is_some();
    let marks = mark_all(&exam, &folders, shows_failures || arguments.keep.is_some());
    let graded: Vec<Graded> =
        names(&folders).into_iter().zip(marks).map(|(name, marks)| Graded { name, marks }).collect();

    let has_full_marks = graded.iter().all(|it| it.marks.score() == it.marks.max_score() && it.marks.reason.is_none());
    let mut status = if has_full_marks { Status::Success } else { Status::Errors };
    // No report is lost because another cannot be written, and a closed pipe does not hide a failure.
    for failure in arguments.write_reports(&graded, &exam).into_iter().filter_map(Result::err) {
        status = status.max(failure.report(Locale::of_system()));
    }
    Ok(status)
}

impl Arguments {
    fn result_files(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.csv, &self.junit, &self.gradescope].into_iter().flatten()
    }

    /// A slip in one of these should show at once, and not after the whole class has been run.
    fn check_outputs(&self, exam: &Exam) -> Result<(), Failure> {
        for folder in [&self.feedback, &self.keep].into_iter().flatten() {
            std::fs::create_dir_all(folder).map_err(|error| Failure::creating(folder, &error))?;
        }
        for (index, path) in self.result_files().enumerate() {
            output::refuse_to_overwrite(path, exam.files())?;
            if self.result_files().take(index).any(|earlier| earlier == path) {
                return Err(Failure::Usage(message!("{path} cannot hold two kinds of results", path = path.display())));
            } else if path.is_dir() {
                return Err(Failure::writing(path, &io::ErrorKind::IsADirectory.into()));
            } else if path.parent().is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
                return Err(Failure::Usage(message!(
                    "cannot write {path}: there is no such folder",
                    path = path.display()
                )));
            }
        }
        Ok(())
    }

    fn write_reports(&self, graded: &[Graded], exam: &Exam) -> Vec<Result<(), Failure>> {
        let mut outcomes = Vec::new();
        outcomes.extend(self.csv.as_ref().map(|path| output::write(path, &results::csv(graded)?)));
        outcomes.extend(self.junit.as_ref().map(|path| output::write(path, &results::junit(graded)?)));
        outcomes
            .extend(self.gradescope.as_ref().map(|path| output::write(path, &results::gradescope(&graded[0].marks)?)));
        for (Graded { name, marks }, file_name) in graded.iter().zip(results::file_names(graded)) {
            if let Some(folder) = &self.feedback {
                let path = folder.join(format!("{file_name}.txt"));
                let text = marks.report(name, false);
                outcomes.push(
                    output::refuse_to_overwrite(&path, exam.files())
                        .and_then(|()| output::write(&path, text.as_bytes())),
                );
            }
            if let Some(folder) = &self.keep {
                outcomes.push(keep(marks, &if graded.len() == 1 { folder.clone() } else { folder.join(file_name) }));
            }
        }
        let write_summary = |out: &mut dyn Write| match graded {
            [only] => out.write_all(only.marks.report(&only.name, true).as_bytes()),
            _ => graded.iter().try_for_each(|it| out.write_all(it.marks.summary(&it.name).as_bytes())),
        };
        // A result that goes to standard output has it to itself.
        let is_taken = self.result_files().any(|path| is_dash(path));
        outcomes.push(
            if is_taken { write_summary(&mut io::stderr()) } else { print(write_summary) }.map_err(Failure::from),
        );
        outcomes
    }
}

/// Does not return after Ctrl-C, but ends the process once the commands are ended and their folders removed.
fn mark_all(exam: &Exam, folders: &[PathBuf], shrinks: bool) -> Vec<Marks> {
    // The commands have process groups of their own, which a signal to ours does not reach.
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        let _ = signal_hook::flag::register(signal, Arc::clone(&interrupted));
    }
    let progress = Progress::new(folders.len() * exam.test_count());
    let on_test = || progress.step();
    let mut marking = Marking::default();
    marking.shrinks = shrinks;
    marking.interrupted = Some(&interrupted);
    marking.on_test = Some(&on_test);
    let marks = parallel::map(folders, |folder| exam.mark(folder, &marking));
    drop(progress);
    if interrupted.load(Ordering::Relaxed) {
        Failure::Usage(message!("interrupted; no results were written")).report(Locale::of_system());
        std::process::exit(INTERRUPTED);
    }
    marks
}

/// Each folder's own name, which is usually the student's. Those that share one are told apart by their paths.
fn names(folders: &[PathBuf]) -> Vec<String> {
    let own_name = |folder: &PathBuf| {
        let named =
            if folder.file_name().is_some() { folder.clone() } else { folder.canonicalize().unwrap_or_default() };
        readable(named.file_name().unwrap_or(folder.as_os_str()))
    };
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for folder in folders {
        *counts.entry(own_name(folder)).or_default() += 1;
    }
    let whole_path = |folder: &PathBuf| readable(folder.components().as_path().as_os_str());
    folders
        .iter()
        .map(|folder| if counts[&own_name(folder)] == 1 { own_name(folder) } else { whole_path(folder) })
        .collect()
}

/// A zip from a Chinese Windows unpacks to names in GBK. Two names must not become the same row of `�`.
fn readable(name: &OsStr) -> String {
    let bytes = name.as_encoded_bytes();
    let decoded = || encoding_rs::GB18030.decode_without_bom_handling_and_without_replacement(bytes);
    match name.to_str().map(Cow::Borrowed).or_else(decoded) {
        Some(text) => text.into_owned(),
        None => bytes.escape_ascii().to_string(),
    }
}

fn keep(marks: &Marks, folder: &Path) -> Result<(), Failure> {
    for (name, contents) in marks.tests().flat_map(|test| &test.golden_files) {
        std::fs::create_dir_all(folder).map_err(|error| Failure::creating(folder, &error))?;
        output::write(&folder.join(name), contents)?;
    }
    Ok(())
}
