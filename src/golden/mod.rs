//! Golden-file tests: what `pl0 test` runs, and the project's own tests too.
//!
//! A test is a source `NAME.EXT` with `NAME.out` or `NAME.err` beside it. It runs with `NAME.in` as its input and
//! the flags in `NAME.args`. Files such as `NAME.CASE.in` and `NAME.CASE.out` make further tests of the same source.

mod args;
mod discover;
mod folder;
mod matching;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use self::args::Args;
pub use self::discover::{Found, Sources, find, search};
use self::folder::Case;
use crate::compile::{compile_owned, has_room_for_any_source};
use crate::diagnostics::{Code, MessageFormat};
use crate::flags::TestFlags;
use crate::run::{Ending, Streams};
use crate::{files, source};

/// About a second of interpreting. An endless program then fails alone.
const DEFAULT_MAX_STEPS: u64 = 500_000_000;
const DEFAULT_MAX_OUTPUT: u64 = 1 << 20;

/// One golden test: a source, and one of its cases.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    source: PathBuf,
    /// The files called `NAME.CASE.*`, if the test is of such a case.
    further: Option<Case>,
    /// The files called `NAME.*`.
    plain: Case,
}

/// What is worth knowing about a test that has passed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Passed {
    /// A message has the expected line, severity and code, but other words or another column.
    pub is_reworded: bool,
    /// Why the native engine, if it was asked for, had to interpret.
    pub fallback: Option<String>,
}

/// What a test's files give and ask for, so that some other compiler or program can be held to them.
pub(crate) struct Expectation {
    pub input: Vec<u8>,
    pub output: String,
    /// The codes of its errors, without those of its warnings.
    pub errors: Vec<Code>,
    pub traces_stores: bool,
    pub wraps: bool,
}

/// How messages that are as expected have been put.
#[derive(PartialEq)]
enum Wording {
    Same,
    Changed,
}

/// What a test's program did.
struct Actual {
    output: String,
    messages: String,
    ending: Ending,
    fallback: Option<String>,
    /// It stopped at a limit that the test did not ask for.
    ran_away: bool,
}

impl Test {
    /// The source file.
    pub fn path(&self) -> &Path {
        &self.source
    }

    /// For a further case, the name that its files share, such as `sum.big`.
    pub fn case_name(&self) -> Option<&std::ffi::OsStr> {
        self.further.as_ref()?.stem.file_name()
    }

    /// Where the expected output is, or would be written. Sources such as `a.cm` and `a.tm` share it.
    pub fn output_path(&self) -> PathBuf {
        self.case().path("out")
    }

    pub(crate) fn messages_path(&self) -> PathBuf {
        self.case().path("err")
    }

    /// The test that an expected file stands for where the source is to come from elsewhere.
    pub(crate) fn without_source(expected_file: &Path) -> Test {
        Test { source: expected_file.with_extension(""), further: None, plain: Case::around(expected_file) }
    }

    pub(crate) fn expectation(&self) -> Result<Expectation, String> {
        let flags = self.flags(&[])?;
        let input = files::read_stream(self.input(&flags)?);
        let machine = flags.run.options().machine;
        Ok(Expectation {
            input: input.map_err(|error| cannot("read", &self.input_path(&flags), &error))?,
            output: text_of(&self.output_path())?.unwrap_or_default(),
            errors: matching::error_codes(&text_of(&self.messages_path())?.unwrap_or_default()),
            traces_stores: machine.trace_stores,
            wraps: machine.wrap,
        })
    }

    /// Every file that the test may read or write when it is run with `flags`.
    pub fn files(&self, flags: &[String]) -> Vec<PathBuf> {
        let mut files = vec![self.source.clone()];
        files.extend(self.plain.paths());
        files.extend(self.case().paths());
        files.extend(self.flags(flags).map(|flags| self.input_path(&flags)));
        files
    }

    /// Runs the test, with `flags` before those in its `.args` file. An error says how it failed.
    pub fn check(&self, flags: &[String]) -> Result<(), String> {
        self.judge(flags).map(drop)
    }

    /// As [`Test::check`], and says more about a success.
    pub fn judge(&self, flags: &[String]) -> Result<Passed, String> {
        let flags = self.flags(flags)?;
        let actual = self.run(&flags)?;
        let mut passed = Passed { is_reworded: false, fallback: actual.fallback.clone() };
        let mut problems = String::new();
        match self.judge_messages(&actual, flags.exact) {
            Ok(wording) => passed.is_reworded = wording == Wording::Changed,
            // A program that has not even compiled has no output worth a diff.
            Err(problem) if actual.ending == Ending::NotCompiled => return Err(problem),
            Err(problem) => problems = problem,
        }
        let expected = text_of(&self.output_path())?.unwrap_or_default();
        if !matching::are_the_same(&expected, &actual.output) {
            problems += &matching::diff(&self.output_path(), &expected, &actual.output);
        }
        if problems.is_empty() { Ok(passed) } else { Err(problems) }
    }

    fn judge_messages(&self, actual: &Actual, is_exact: bool) -> Result<Wording, String> {
        let path = self.messages_path();
        let mut expected = match text_of(&path)? {
            Some(expected) => expected,
            None if actual.ending != Ending::Finished => {
                return Err(format!("the program did not run to its end:\n{}", actual.messages));
            }
            None if is_exact => String::new(),
            None => return Ok(Wording::Same),
        };
        let mut messages = actual.messages.clone();
        if !is_exact {
            expected = matching::without_advice(&expected);
            messages = matching::without_advice(&messages);
        }
        if matching::are_the_same(&expected, &messages) {
            Ok(Wording::Same)
        } else if !is_exact && matching::have_the_same_gist(&expected, &messages) {
            Ok(Wording::Changed)
        } else {
            Err(matching::diff(&path, &expected, &messages))
        }
    }

    /// Runs the test, and makes its expected files say what happened. Gives the files that had to change.
    pub fn bless(&self, flags: &[String]) -> Result<Vec<PathBuf>, String> {
        let Actual { output, messages, ran_away, .. } = self.run(&self.flags(flags)?)?;
        if ran_away {
            return Err(format!("not blessed; if it should stop there, put the limit in its .args file:\n{messages}"));
        }
        let (output_path, messages_path) = (self.output_path(), self.messages_path());
        let (old_output, old_messages) = (text_of(&output_path)?, text_of(&messages_path)?);
        let mut changed = Vec::new();
        // A test needs one of the two files, even if it is empty.
        let needs_output = old_output.is_some() || !output.is_empty() || messages.is_empty();
        if needs_output && old_output.as_ref() != Some(&output) {
            files::replace(&output_path, output.as_bytes()).map_err(|error| cannot("write", &output_path, &error))?;
            changed.push(output_path);
        }
        if messages.is_empty() && old_messages.is_some() {
            remove(&messages_path).map_err(|error| cannot("remove", &messages_path, &error))?;
            changed.push(messages_path);
        } else if !messages.is_empty() && old_messages.as_ref() != Some(&messages) {
            let written = files::replace(&messages_path, messages.as_bytes());
            written.map_err(|error| cannot("write", &messages_path, &error))?;
            changed.push(messages_path);
        }
        Ok(changed)
    }

    fn run(&self, flags: &TestFlags) -> Result<Actual, String> {
        let asked = flags.run.options();
        let mut options = asked.clone();
        options.machine.max_steps.get_or_insert(DEFAULT_MAX_STEPS);
        options.max_output.get_or_insert(DEFAULT_MAX_OUTPUT);

        let bytes = files::read_source(&self.source).map_err(|error| cannot("read", &self.source, &error))?;
        // Running out of memory would end the other tests too.
        if !has_room_for_any_source(bytes.len()) {
            return Err("there is too little memory to be sure of compiling a source of this size\n".to_owned());
        }
        let name = self.source.file_name().unwrap_or_default().to_string_lossy();
        let compilation = compile_owned(&name, bytes, &flags.compile.options());
        // The files must be the same on every system, so its locale is not asked.
        let locale = flags.messages.locale.unwrap_or_default();
        compilation.check_settings(&options).map_err(|problem| locale.say(&problem) + "\n")?;
        let (mut input, mut output) = (self.input(flags)?, Vec::new());
        let run = compilation
            .run(&options, Streams::new(&mut input, &mut output))
            .map_err(|error| cannot("read the input of", &self.source, &error))?;
        let ran_away = match run.diagnostic.as_ref().map(|stop| stop.code) {
            Some(Code::StepLimit) => asked.machine.max_steps.is_none(),
            Some(Code::OutputLimit) => asked.max_output.is_none(),
            _ => false,
        };
        let diagnostics = compilation.diagnostics().iter().chain(&run.diagnostic);
        Ok(Actual {
            output: String::from_utf8_lossy(&output).into_owned(),
            messages: diagnostics
                .map(|found| found.in_locale(locale).render(compilation.source(), MessageFormat::Short, false))
                .collect(),
            ending: run.ending,
            fallback: run.fallback,
            ran_away,
        })
    }

    fn case(&self) -> &Case {
        self.further.as_ref().unwrap_or(&self.plain)
    }

    fn flags(&self, defaults: &[String]) -> Result<TestFlags, String> {
        let mut args = Args::new(defaults);
        args.add_file(&self.plain.path("args"))?;
        if let Some(case) = &self.further {
            if case.has("in") {
                args.add_input(case.path("in").file_name().unwrap_or_default());
            }
            args.add_file(&case.path("args"))?;
        }
        args.parse()
    }

    /// A file named by `--input` is looked for beside the source.
    fn input_path(&self, flags: &TestFlags) -> PathBuf {
        match &flags.run.machine.input {
            Some(chosen) => self.source.with_file_name("").join(chosen),
            None => self.plain.path("in"),
        }
    }

    fn input(&self, flags: &TestFlags) -> Result<Box<dyn Read>, String> {
        let path = self.input_path(flags);
        match fs::File::open(&path) {
            Ok(file) => Ok(Box::new(file)),
            Err(error) if is_absent(&path, &error) && flags.run.machine.input.is_none() => Ok(Box::new(io::empty())),
            Err(error) => Err(cannot("read", &path, &error)),
        }
    }
}

/// The decoded text of one of a test's files, if it has that file.
fn text_of(path: &Path) -> Result<Option<String>, String> {
    match read_text(path) {
        Ok(text) => Ok(Some(text)),
        Err(error) if is_absent(path, &error) => Ok(None),
        // This also keeps `--bless` from replacing the `a.out` that a C compiler has left beside `a.c`.
        Err(error) if error.kind() == io::ErrorKind::InvalidData => {
            Err(format!("{} is a binary file\n", path.display()))
        }
        Err(error) => Err(cannot("read", path, &error)),
    }
}

fn read_text(path: &Path) -> io::Result<String> {
    let bytes = files::read_source(path)?;
    let text = source::readings("", bytes.into(), None).next().ok_or(io::ErrorKind::InvalidData)?;
    Ok(text.original().to_owned())
}

/// A link to nothing is a file that has been lost, not one that the test does without.
fn is_absent(path: &Path, error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::NotFound && !path.is_symlink()
}

fn remove(path: &Path) -> io::Result<()> {
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    fs::remove_file(path)
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    format!("cannot {verb} {}: {error}\n", path.display())
}
