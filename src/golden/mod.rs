//! Golden-file tests: what `pl0 test` runs, and the project's own tests too.
//!
//! A test is a source `NAME.EXT` with `NAME.out` or `NAME.err` beside it. It runs with `NAME.in` as its input and
//! the flags in `NAME.args`.

mod discover;

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches};
use similar::TextDiff;

pub use self::discover::find;
pub(crate) use self::discover::find_with_new_sources;
use crate::cli::flags::{TestFlags, check_against_language};
use crate::compile::compile;
use crate::diagnostics::{MessageFormat, printable};
use crate::run::{Ending, Streams};
use crate::{files, source};

/// About a second of interpreting. An endless program then fails alone.
const DEFAULT_MAX_STEPS: u64 = 500_000_000;
const DEFAULT_MAX_OUTPUT: u64 = 1 << 20;

const MAX_DIFF_LINES: usize = 40;

/// One golden test.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    source: PathBuf,
}

/// What a test's program did.
struct Actual {
    output: String,
    messages: String,
    ending: Ending,
    /// It stopped at a limit that the test did not ask for.
    ran_away: bool,
}

impl Test {
    /// The source file.
    pub fn path(&self) -> &Path {
        &self.source
    }

    /// Runs the test, with `flags` before those in its `.args` file. An error says how it failed.
    pub fn check(&self, flags: &[String]) -> Result<(), String> {
        let actual = self.run(flags)?;
        let mut problems = match self.text_of("err")? {
            Some(expected) => self.difference("err", &expected, &actual.messages),
            None if actual.ending == Ending::Finished => String::new(),
            None => format!("the program did not run to its end:\n{}", actual.messages),
        };
        if actual.ending != Ending::NotCompiled || problems.is_empty() {
            problems += &self.difference("out", &self.text_of("out")?.unwrap_or_default(), &actual.output);
        }
        if problems.is_empty() { Ok(()) } else { Err(problems) }
    }

    /// Runs the test, and makes its expected files say what happened. Gives the files that had to change.
    pub fn bless(&self, flags: &[String]) -> Result<Vec<PathBuf>, String> {
        let actual = self.run(flags)?;
        if actual.ran_away {
            return Err(format!(
                "not blessed; if it should stop there, put the limit in its .args file:\n{}",
                actual.messages
            ));
        }
        let (old_output, old_messages) = (self.text_of("out")?, self.text_of("err")?);
        let needs_output = old_output.is_some() || !actual.output.is_empty() || actual.messages.is_empty();
        let output = needs_output.then_some(actual.output);
        let messages = Some(actual.messages).filter(|messages| !messages.is_empty());
        let mut changed = Vec::new();
        for (extension, old, new) in [("out", old_output, output), ("err", old_messages, messages)] {
            if old != new {
                let path = self.source.with_extension(extension);
                let written = new.map_or_else(|| fs::remove_file(&path), |text| files::replace(&path, text.as_bytes()));
                written.map_err(|error| cannot("write", &path, &error))?;
                changed.push(path);
            }
        }
        Ok(changed)
    }

    fn run(&self, flags: &[String]) -> Result<Actual, String> {
        let flags = self.flags(flags)?;
        let mut options = flags.run.options();
        let has_own_limit = options.machine.max_steps.is_some() || options.max_output.is_some();
        options.machine.max_steps.get_or_insert(DEFAULT_MAX_STEPS);
        options.max_output.get_or_insert(DEFAULT_MAX_OUTPUT);

        let bytes = files::read_source(&self.source).map_err(|error| cannot("read", &self.source, &error))?;
        let compilation =
            compile(&self.source.file_name().unwrap_or_default().to_string_lossy(), &bytes, &flags.compile.options());
        check_against_language(&compilation, options.machine.trace_stores).map_err(|problem| problem + "\n")?;
        let (mut input, mut output) = (self.input(flags.run.machine.input.as_deref())?, Vec::new());
        let run = compilation
            .run(&options, Streams::new(&mut input, &mut output))
            .map_err(|error| cannot("read the input of", &self.source, &error))?;
        let diagnostics = compilation.diagnostics().iter().chain(&run.diagnostic);
        Ok(Actual {
            output: String::from_utf8_lossy(&output).into_owned(),
            messages: diagnostics
                .map(|diagnostic| diagnostic.render(compilation.source(), MessageFormat::Short, false))
                .collect(),
            ending: run.ending,
            ran_away: run.ending == Ending::Limit && !has_own_limit,
        })
    }

    fn flags(&self, defaults: &[String]) -> Result<TestFlags, String> {
        let problem = |detail: &str| format!("{}: {detail}\n", self.source.with_extension("args").display());
        let own =
            shlex::split(&self.text_of("args")?.unwrap_or_default()).ok_or_else(|| problem("a quote is not closed"))?;
        let matches = TestFlags::command().disable_help_flag(true).try_get_matches_from(defaults.iter().chain(&own));
        matches
            .and_then(|matches| TestFlags::from_arg_matches(&matches))
            .map_err(|error| problem(error.to_string().lines().next().unwrap_or_default()))
    }

    /// A file named by `--input` is looked for beside the source.
    fn input(&self, chosen: Option<&Path>) -> Result<Box<dyn Read>, String> {
        let path =
            chosen.map_or_else(|| self.source.with_extension("in"), |name| self.source.with_file_name("").join(name));
        match fs::File::open(&path) {
            Ok(file) => Ok(Box::new(file)),
            Err(error) if error.kind() == io::ErrorKind::NotFound && chosen.is_none() => Ok(Box::new(io::empty())),
            Err(error) => Err(cannot("read", &path, &error)),
        }
    }

    /// The decoded text of one of the test's files, if it has that file.
    fn text_of(&self, extension: &str) -> Result<Option<String>, String> {
        let path = self.source.with_extension(extension);
        match files::read_source(&path) {
            // This also keeps `--bless` from replacing the `a.out` that a C compiler has left beside `a.c`.
            Ok(bytes) => match source::readings("", bytes.into(), None).next() {
                Some(text) => Ok(Some(text.original().to_owned())),
                None => Err(format!("{} is a binary file\n", path.display())),
            },
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(cannot("read", &path, &error)),
        }
    }

    /// A diff, or nothing if the two differ at most in their last line end.
    fn difference(&self, extension: &str, expected: &str, actual: &str) -> String {
        if expected.lines().eq(actual.lines()) {
            return String::new();
        }
        let diff = TextDiff::configure().timeout(std::time::Duration::from_millis(200)).diff_lines(expected, actual);
        let diff = diff
            .unified_diff()
            .missing_newline_hint(false)
            .header(&self.source.with_extension(extension).to_string_lossy(), "actual")
            .to_string();
        let shown =
            diff.lines().take(MAX_DIFF_LINES).flat_map(|line| line.chars().take(200).map(printable).chain(['\n']));
        shown.collect::<String>() + if diff.lines().count() > MAX_DIFF_LINES { "...\n" } else { "" }
    }
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    format!("cannot {verb} {}: {error}\n", path.display())
}
