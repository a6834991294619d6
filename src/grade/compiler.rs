//! Builds a student's compiler, gives it a test, and judges what it does.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::case::{Case, Origin};
use super::exam::Examinee;
use super::expected::Expected;
use super::problem::{Problem, safe};
use super::process::{self, End, Finished, Job};
use super::setup::{Compiler, ListingPlace, Setup};
use super::workspace::Workspace;
use super::{Marking, output, streams};
use crate::compare::{self, Verdict, observe, runnable};
use crate::compile::Compilation;
use crate::diagnostics::MessageFormat;
use crate::generate;
use crate::options::{Language, Options};
use crate::run::Ending;

/// Shrinking gives the best that it has found by then. It seldom needs more than 200 runs.
const MAX_SHRINKING_TIME: Duration = Duration::from_secs(30);

/// After this many time-outs in a row, we ask whether the compiler ends on anything at all.
const TIME_OUTS_BEFORE_DOUBT: usize = 2;

pub(super) struct Candidate<'a> {
    setup: &'a Setup,
    compiler: &'a Compiler,
    marking: &'a Marking<'a>,
    workspace: Workspace,
    time_outs: usize,
    /// Whether any of its runs has ended by itself.
    has_ended: bool,
    /// Set once it has hung on the smallest of programs too. The other tests then need not be waited for.
    always_hangs: Option<Problem>,
}

impl<'a> Candidate<'a> {
    pub fn build(
        setup: &'a Setup,
        compiler: &'a Compiler,
        folder: &Path,
        expected_files: &BTreeSet<PathBuf>,
        marking: &'a Marking<'a>,
        notes: &mut Vec<String>,
    ) -> Result<Candidate<'a>, Problem> {
        let workspace = Workspace::copy_of(folder, expected_files, notes)
            .map_err(|error| Problem::new(format!("The folder cannot be copied: {}.", safe(&error.to_string()))))?;
        if let Some(command) = &compiler.build {
            let job = Job { command, folder: workspace.path(), stdin: &[], time: compiler.build_time };
            let build = process::run(&job, marking);
            let summary = match &build.end {
                End::Exited(0) => None,
                End::Exited(status) => Some(format!("The build failed, with status {status}.")),
                End::TimedOut => {
                    Some(format!("The build timed out after {} s (`build_seconds`).", job.time.as_secs_f64()))
                }
                _ => Some("The build failed.".to_owned()),
            };
            if let Some(summary) = summary {
                return Err(Problem::new(summary).quoting(&build.printed()));
            }
        }
        Ok(Candidate { setup, compiler, marking, workspace, time_outs: 0, has_ended: false, always_hangs: None })
    }

    /// Fills in `{source}` and `{stem}`.
    fn filled(&self, template: &str) -> String {
        template.replace("{source}", self.setup.source_name()).replace("{stem}", "test")
    }

    fn run(&mut self, case: &Case) -> Result<Finished, Problem> {
        let cannot_prepare = |error| Problem::new(format!("The test cannot be put in the folder: {error}."));
        if let Some(ListingPlace::File(name)) = &self.compiler.listing {
            self.workspace.remove(&self.filled(name)).map_err(cannot_prepare)?;
        }
        self.workspace.write(self.setup.source_name(), &case.source).map_err(cannot_prepare)?;
        let around_input = self.filled(&self.compiler.stdin);
        let stdin =
            around_input.split("{input}").map(str::as_bytes).collect::<Vec<_>>().join(case.input_text.as_slice());
        let command = &self.filled(&self.compiler.command);
        let run = process::run(
            &Job { command, folder: self.workspace.path(), stdin: &stdin, time: self.compiler.time },
            self.marking,
        );
        self.has_ended |= run.end != End::TimedOut;
        self.time_outs += usize::from(run.end == End::TimedOut);
        Ok(run)
    }

    fn judge(&mut self, case: &Case) -> Result<(), Problem> {
        let run = self.run(case)?;
        let Some(expected) = &case.expected else { return self.judge_refusal(case, &run) };
        let trouble = match &run.end {
            // Their machine may report an expected fault in any way that it likes, even by dying of it.
            End::Exited(_) | End::Crashed(_) if expected.run.ending == Ending::Fault => None,
            _ if self.is_refusal(&run) => Some(Problem::new("It refused a valid program.").quoting(&run.printed())),
            _ => self.mishap(&run),
        };
        match (&self.compiler.listing, &self.compiler.output_after, trouble) {
            (Some(place), Some(_), trouble) => self.judge_both(case, expected, place, &run, trouble),
            (_, _, Some(trouble)) => Err(trouble),
            (Some(place), None, None) => judge_listing(case, expected, &self.listing(place, &run)?),
            (None, _, None) => self.judge_own_run(case, expected, &run),
        }
    }

    /// With both the listing and the command's own run to go by, we can tell which half is at fault.
    fn judge_both(
        &self,
        case: &Case,
        expected: &Expected,
        place: &ListingPlace,
        run: &Finished,
        trouble: Option<Problem>,
    ) -> Result<(), Problem> {
        let listing = self.listing(place, run);
        if let Some(trouble) = &trouble
            && listing.as_ref().ok().is_none_or(Compilation::has_errors)
        {
            return Err(trouble.clone());
        }
        // Wrong code may well hang or crash their machine, and then it is the code that is worth showing.
        if let Err(mut problem) = judge_listing(case, expected, &listing?) {
            problem.summary = format!("The compiler is at fault. {}", problem.summary);
            return Err(problem);
        }
        let mut problem = match trouble {
            Some(_) if self.is_refusal(run) => Problem::new("It reported an error.").quoting(&run.printed()),
            Some(trouble) => trouble,
            None => match self.judge_own_run(case, expected, run) {
                Ok(()) => return Ok(()),
                Err(problem) => problem,
            },
        };
        problem.summary = format!("The listing is right, so the machine is at fault. {}", problem.summary);
        Err(problem)
    }

    fn is_refusal(&self, run: &Finished) -> bool {
        match (&run.end, &self.compiler.rejects) {
            (End::Exited(_), Some(pattern)) => pattern.is_match(&run.printed()),
            (End::Exited(status), None) => *status != 0,
            _ => false,
        }
    }

    /// What went wrong, if the command did not come to an orderly end.
    fn mishap(&self, run: &Finished) -> Option<Problem> {
        let summary = match &run.end {
            End::Exited(_) => return None,
            End::Crashed(126 | 127) => "The command is missing, or cannot be run.".to_owned(),
            End::Crashed(status) => format!("It crashed, with status {status}."),
            End::TimedOut => format!("It timed out after {} s.", self.compiler.time.as_secs_f64()),
            End::Flooded => {
                format!("It printed more than {} MiB of output, and was stopped.", streams::MAX_OUTPUT >> 20)
            }
            End::NotRun(reason) => format!("The command could not be run: {reason}."),
        };
        Some(Problem::new(summary).quoting(&run.printed()))
    }

    fn judge_refusal(&self, case: &Case, run: &Finished) -> Result<(), Problem> {
        if self.is_refusal(run) {
            return Ok(());
        }
        Err(self.mishap(run).unwrap_or_else(|| {
            let mut problem = Problem::new(match self.compiler.rejects {
                Some(_) => "It accepted a faulty program: nothing that it printed matches `rejects`.",
                None => "It accepted a faulty program: its exit status was 0.",
            });
            problem
                .details
                .extend(case.errors(self.setup.source_name()).lines().next().map(|first| format!("  {first}\n")));
            problem
        }))
    }

    fn listing(&self, place: &ListingPlace, run: &Finished) -> Result<Compilation, Problem> {
        let text = match place {
            ListingPlace::File(name) => output::decode(&self.workspace.read(&self.filled(name)).unwrap_or_default()),
            ListingPlace::StandardOutput => {
                let own_run = self.compiler.output_after.as_ref().and_then(|pattern| pattern.find(&run.stdout));
                let end = own_run.map(|found| found.start()).filter(|&start| start > 0);
                run.stdout[..end.unwrap_or(run.stdout.len())].to_owned()
            }
        };
        if text.trim().is_empty() {
            let summary = match place {
                ListingPlace::File(name) => format!("It wrote no listing to {}.", safe(&self.filled(name))),
                ListingPlace::StandardOutput => "It printed no listing.".to_owned(),
            };
            return Err(Problem::new(summary).quoting(&run.printed()));
        }
        let options =
            Options { language: self.compiler.listing_language, machine: self.compiler.machine, ..Options::default() };
        Ok(compare::load("listing", text.as_bytes(), &options))
    }

    fn judge_own_run(&self, case: &Case, expected: &Expected, run: &Finished) -> Result<(), Problem> {
        let Some(pattern) = &self.compiler.output_after else { return Ok(()) };
        let Some(found) = pattern.find(&run.stdout) else {
            return Err(Problem::new("Nothing that it printed matches `output_after`.").quoting(&run.printed()));
        };
        let values = output::integers(&run.stdout[found.end()..]);
        let is_right =
            |wanted: &Vec<i32>| values == *wanted || expected.run.ending == Ending::Limit && values.starts_with(wanted);
        if is_right(&expected.run.values) || expected.without_reads.as_ref().is_some_and(is_right) {
            return Ok(());
        }
        Err(Problem::new("Its own run prints the wrong values.").showing_run(case, expected, &values, None))
    }

    /// Tries the smallest program that there is, once a few tests have timed out and none has ended.
    fn check_for_life(&mut self) {
        if self.has_ended || self.time_outs < TIME_OUTS_BEFORE_DOUBT {
            return;
        }
        let smallest = generate::course_program(self.setup.language, 0, false).shrunk(|_| true);
        let _ = self.run(&Case::random(self.setup, String::new(), &smallest));
        if !self.has_ended {
            self.always_hangs = Some(Problem::new("It timed out on every program that was tried, even an empty one."));
        }
    }
}

impl Examinee for Candidate<'_> {
    fn take(&mut self, case: &Case) -> Result<(), Problem> {
        if let Some(problem) = &self.always_hangs {
            return Err(problem.clone());
        }
        let result = self.judge(case);
        self.check_for_life();
        result
    }

    fn shrink(&mut self, case: &Case, problem: &Problem) -> Option<(Case, Problem)> {
        let Origin::Random(program) = &case.origin else { return None };
        let (start, time_outs_before) = (Instant::now(), self.time_outs);
        let mut smallest = None;
        program.shrunk(|smaller| {
            let is_out_of_time = start.elapsed() > MAX_SHRINKING_TIME || self.time_outs > time_outs_before + 3;
            if is_out_of_time || self.always_hangs.is_some() || self.marking.is_interrupted() {
                return false;
            }
            let case = Case::random(self.setup, format!("{}-shrunk", case.name), smaller);
            match self.judge(&case) {
                Err(new) if new.summary == problem.summary => smallest = Some((case, new)),
                _ => return false,
            }
            true
        });
        smallest
    }
}

/// Runs a listing on our machine.
fn judge_listing(case: &Case, expected: &Expected, listing: &Compilation) -> Result<(), Problem> {
    let mut problem = match runnable(listing) {
        Some(code) => {
            let actual = observe(&code, &case.input, expected.limits());
            // On the TM, a compiler's own check of a subscript can only halt.
            let halts_for_fault = listing.language() == Language::Tm
                && expected.run.ending == Ending::Fault
                && (actual.ending, &actual.values) == (Ending::Finished, &expected.run.values);
            if actual.agrees_with(&expected.run) || halts_for_fault {
                return Ok(());
            }
            let problem = Problem::new("Its code does not do what the program says.");
            problem.showing_run(case, expected, &actual.values, actual.stopped_by.as_ref())
        }
        None => Problem::new("Its listing cannot be loaded."),
    };
    problem.details += &diagnosis(case, listing);
    for message in listing.diagnostics().iter().take(3) {
        problem.details += &format!("  {}", message.render(listing.source(), MessageFormat::Short, false));
    }
    Err(problem)
}

/// What `pl0 compare` has to say, if anything.
fn diagnosis(case: &Case, listing: &Compilation) -> String {
    let mut settings = compare::Settings { input: Some(case.input_text.clone()), ..compare::Settings::default() };
    settings.compares_stores = case.expected.as_ref().is_some_and(|expected| expected.watches_stores);
    let mut comparison = compare::compare(&case.reference, listing, &settings);
    let mut text = String::new();
    if let (Verdict::Different | Verdict::Unloadable, Some(mut difference)) =
        (comparison.verdict, comparison.difference.take())
    {
        // The lines are to be shown as the compiler got them, in its own spelling.
        for line in difference.source.iter_mut().chain(&mut difference.related) {
            line.text = output::decode(&case.source).lines().nth(line.line - 1).unwrap_or_default().trim().to_owned();
        }
        let _ = comparison.write_difference(&difference, &mut text);
    }
    text
}
