//! The tests of a set-up, and the marking of one submission against them.

use std::collections::BTreeSet;
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::case::{Case, Origin};
use super::compiler::Candidate;
use super::homework::Homework;
use super::problem::Problem;
use super::setup::{Group, Setup, Subject, Tests};
use super::spelling::Form;
use super::{GroupMarks, Marking, Marks, TestMarks, suite};
use crate::generate;
use crate::golden::{self, Sources};
use crate::options::Language;
use crate::settings::SettingsError;

/// A set-up with its tests read or generated. Any number of threads can mark with it at once.
pub struct Exam {
    setup: Setup,
    /// The cases of each of the set-up's groups.
    cases: Vec<Vec<Case>>,
    /// Every file that it was made from.
    files: Vec<PathBuf>,
    /// The full paths of the files that give the answers away.
    expected_files: BTreeSet<PathBuf>,
}

/// A submission that has got as far as taking tests.
pub(super) trait Examinee {
    fn take(&mut self, case: &Case) -> Result<(), Problem>;

    /// A smaller program on which it fails in the same way.
    fn shrink(&mut self, _case: &Case, _problem: &Problem) -> Option<(Case, Problem)> {
        None
    }
}

impl Exam {
    /// Finds the set-up's tests.
    pub fn new(setup: Setup) -> Result<Exam, SettingsError> {
        let (mut cases, mut files, mut expected_files) = (Vec::new(), setup.files.clone(), BTreeSet::new());
        // Each random group goes on from the seeds of the one before.
        let mut seeds = 1..;
        for group in &setup.groups {
            cases.push(match &group.tests {
                Tests::Builtin => builtin_cases(&setup),
                Tests::Random(count) => seeds.by_ref().take(*count).map(|seed| random_case(&setup, seed)).collect(),
                Tests::Golden(folder) => {
                    let tests = golden_tests(&setup, folder).map_err(SettingsError::new)?;
                    files.extend(tests.iter().flat_map(|test| test.files(&[])));
                    let expected = tests.iter().flat_map(|test| [test.output_path(), test.messages_path()]);
                    expected_files.extend(expected.filter_map(|path| path.canonicalize().ok()));
                    let cases: Result<_, String> =
                        tests.iter().map(|test| Case::golden(&setup, test, folder)).collect();
                    cases.map_err(|problem| SettingsError::new(problem.trim_end()))?
                }
            });
        }
        Ok(Exam { setup, cases, files, expected_files })
    }

    /// How many tests each submission takes.
    pub fn test_count(&self) -> usize {
        self.cases.iter().map(Vec::len).sum()
    }

    /// The set-up's own files and those of its tests, which no result may be written over.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Marks the submission in a folder, which is not changed. Whatever is wrong with it shows in the marks.
    pub fn mark(&self, folder: &Path, marking: &Marking<'_>) -> Marks {
        // Not even a bug of ours that one submission brings out may cost the class its results.
        panic::catch_unwind(AssertUnwindSafe(|| self.mark_or_panic(folder, marking))).unwrap_or_else(|_| {
            self.no_marks(&Problem::new("pl0 itself has failed on this submission; standard error says how."), marking)
        })
    }

    fn mark_or_panic(&self, folder: &Path, marking: &Marking<'_>) -> Marks {
        let mut notes = Vec::new();
        let examinee: Result<Box<dyn Examinee>, Problem> = match &self.setup.subject {
            _ if !folder.is_dir() => Err(Problem::new("There is no such folder.")),
            Subject::Compiler(compiler) => {
                Candidate::build(&self.setup, compiler, folder, &self.expected_files, marking, &mut notes).map(boxed)
            }
            Subject::Program(name) => Homework::compile(self.setup.language, folder, name, &mut notes).map(boxed),
        };
        let mut marks = match examinee {
            Ok(mut examinee) => self.marks_of(&mut *examinee, marking),
            Err(problem) => self.no_marks(&problem, marking),
        };
        marks.notes = notes;
        marks
    }

    fn marks_of(&self, examinee: &mut dyn Examinee, marking: &Marking<'_>) -> Marks {
        let mut marks = Marks::default();
        let mut passes_a_valid_test = false;
        for (group, cases) in self.setup.groups.iter().zip(&self.cases) {
            let mut group_marks = blank_marks(group, cases);
            let mut wants_shrinking = marking.shrinks;
            for (case, test) in cases.iter().zip(&mut group_marks.tests) {
                let start = Instant::now();
                let result = if marking.is_interrupted() {
                    Err(Problem::new("Grading was interrupted."))
                } else {
                    examinee.take(case)
                };
                test.time = start.elapsed();
                marking.count_test();
                let Err(problem) = result else {
                    passes_a_valid_test |= case.is_valid();
                    continue;
                };
                // What the command printed may quote the test, so that of a hidden one stays out of the reason.
                marks
                    .reason
                    .get_or_insert_with(|| if group.is_hidden { problem.summary.clone() } else { problem.in_brief() });
                let shrunk = if std::mem::take(&mut wants_shrinking) { examinee.shrink(case, &problem) } else { None };
                record_failure(test, case, &problem, shrunk);
            }
            marks.groups.push(group_marks);
        }
        if !passes_a_valid_test {
            self.withdraw_refusals(&mut marks);
        }
        if marks.tests().any(|test| test.problem.is_none()) {
            marks.reason = None;
        }
        marks
    }

    /// To refuse everything takes no skill.
    fn withdraw_refusals(&self, marks: &mut Marks) {
        let reason = "A refusal scores only if some valid program passes.";
        for (cases, group) in self.cases.iter().zip(&mut marks.groups) {
            for (case, test) in cases.iter().zip(&mut group.tests) {
                if case.expected.is_none() && test.problem.is_none() {
                    test.problem = Some(format!("{reason}\n"));
                }
            }
        }
        marks.reason.get_or_insert_with(|| reason.to_owned());
    }

    fn no_marks(&self, problem: &Problem, marking: &Marking<'_>) -> Marks {
        let mut groups: Vec<GroupMarks> =
            self.setup.groups.iter().zip(&self.cases).map(|(group, cases)| blank_marks(group, cases)).collect();
        for test in groups.iter_mut().flat_map(|group| &mut group.tests) {
            test.problem = Some(format!("{}\n", problem.summary));
            marking.count_test();
        }
        Marks { groups, reason: Some(problem.in_brief()), obstacle: Some(problem.in_full()), notes: Vec::new() }
    }
}

fn boxed<'a>(examinee: impl Examinee + 'a) -> Box<dyn Examinee + 'a> {
    Box::new(examinee)
}

fn blank_marks(group: &Group, cases: &[Case]) -> GroupMarks {
    let max_score = group.points.unwrap_or(cases.len() as f64);
    let test = |case: &Case| TestMarks {
        name: case.name.clone(),
        rule: case.rule,
        max_score: max_score / cases.len() as f64,
        ..TestMarks::default()
    };
    GroupMarks {
        name: group.name.clone(),
        is_hidden: group.is_hidden,
        max_score,
        tests: cases.iter().map(test).collect(),
    }
}

fn record_failure(test: &mut TestMarks, case: &Case, problem: &Problem, shrunk: Option<(Case, Problem)>) {
    if !matches!(case.origin, Origin::Golden) {
        test.golden_files = case.as_golden_files();
    }
    test.problem = Some(match shrunk {
        Some((case, problem)) => {
            test.golden_files.extend(case.as_golden_files());
            problem.with_program(&case, "This smaller program fails in the same way:")
        }
        None => problem.with_program(case, "The program is:"),
    });
}

fn builtin_cases(setup: &Setup) -> Vec<Case> {
    let mut cases = Vec::new();
    for entry in suite::entries(setup.language).filter(|entry| !setup.spelling.rules_out(entry.text)) {
        let case = Case::own(setup, entry.name.to_owned(), entry.text, &entry.input, Origin::Builtin);
        // What is a fault in PL/0 may be allowed in a language that extends it.
        if case.expected.is_none() == entry.is_faulty() {
            cases.push(Case { rule: Some(entry.rule), ..case });
        }
    }
    cases
}

fn random_case(setup: &Setup, seed: u64) -> Case {
    let program = generate::course_program(setup.language, seed, setup.spelling.read != Form::Absent);
    Case::random(setup, format!("random-{seed}"), &program)
}

fn golden_tests(setup: &Setup, folder: &Path) -> Result<Vec<golden::Test>, String> {
    let found = golden::search(&[folder.to_owned()], Sources::WithExpectedFiles);
    let golden::Found { mut tests, strays, .. } = found.map_err(|error| format!("cannot read {error}"))?;
    match (&setup.subject, strays.first()) {
        (Subject::Program(_), _) => tests.extend(strays.iter().map(|stray| golden::Test::without_source(stray))),
        (Subject::Compiler(_), Some(stray)) => return Err(format!("{} has no source beside it", stray.display())),
        // A listing beside a source shares its expected files, but is nothing to give to a compiler.
        (Subject::Compiler(_), None) => {
            tests.retain(|test| !Language::of_extension(test.path()).is_some_and(Language::is_listing));
        }
    }
    tests.sort_by_key(golden::Test::output_path);
    tests.dedup_by_key(|test| test.output_path());
    if tests.is_empty() {
        return Err(format!("there is no test in {}: each needs a NAME.out or a NAME.err", folder.display()));
    }
    Ok(tests)
}
