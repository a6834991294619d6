//! One test, ready to be given to any number of submissions.

use std::path::{Path, PathBuf};

use super::expected::Expected;
use super::setup::Setup;
use super::spelling::Form;
use crate::compare::Input;
use crate::compile::{Compilation, compile};
use crate::diagnostics::MessageFormat;
use crate::generate::Program;
use crate::options::{Language, Options};
use crate::run::Ending;
use crate::{files, golden};

pub(super) struct Case {
    pub name: String,
    /// What a built-in program is a test of.
    pub rule: Option<&'static str>,
    /// The program as the submission gets it.
    pub source: Vec<u8>,
    /// Our own compilation of it, which may have errors even if it is valid in the course's dialect.
    pub reference: Compilation,
    pub input_text: Vec<u8>,
    pub input: Input,
    /// `None` if the program is to be refused.
    pub expected: Option<Expected>,
    pub origin: Origin,
}

pub(super) enum Origin {
    Golden,
    Builtin,
    Random(Program),
}

impl Case {
    /// A test that we have written. It expects what our own compiler makes of the program.
    pub fn own(setup: &Setup, name: String, text: &str, input: &[i32], origin: Origin) -> Case {
        // Git may have given the suites' files the line ends of Windows.
        let ours = setup.spelling.for_us(&(text.trim_end().replace('\r', "") + "\n"));
        // PL/0+ has no published form, and to be strict would make it PL/0.
        let strict = setup.language != Language::Pl0Plus;
        let options = Options { language: Some(setup.language), strict, ..Options::default() };
        let reference = compile(setup.source_name(), ours.as_bytes(), &options);
        let input_text = input.iter().map(|number| format!("{number}\n")).collect::<String>().into_bytes();
        let input = Input::new(input.to_vec());
        let watches_stores = setup.stores_print() || setup.spelling.write == Form::Absent;
        let expected = Expected::of_our_run(&reference, &input, watches_stores);
        let source = setup.spelling.for_them(&ours).into_bytes();
        Case { name, rule: None, source, reference, input_text, input, expected, origin }
    }

    pub fn random(setup: &Setup, name: String, program: &Program) -> Case {
        Case::own(setup, name, &program.text(), &program.input, Origin::Random(program.clone()))
    }

    /// A test that a teacher has written. It expects what its files say.
    pub fn golden(setup: &Setup, test: &golden::Test, folder: &Path) -> Result<Case, String> {
        let expectation = test.expectation()?;
        // Where the homework is the program, a test has no source.
        let has_source = setup.compiler().is_some();
        let source = if has_source { files::read_source(test.path()) } else { Ok(Vec::new()) };
        let source = source.map_err(|error| format!("cannot read {}: {error}", test.path().display()))?;
        let options = Options { language: Some(setup.language), ..Options::default() };
        let reference = compile(setup.source_name(), &source, &options);
        let input = Input::parse(&expectation.input);
        let mut expected = Expected::of_files(&expectation, setup.stores_print());
        if has_source {
            expected = expected.map(|expected| expected.refined_by(&reference, &input));
        }
        let (name, input_text) = (name_within(folder, &test.output_path()), expectation.input);
        Ok(Case { name, rule: None, source, reference, input_text, input, expected, origin: Origin::Golden })
    }

    /// Whether a submission has to compile the program and run it to its end.
    pub fn is_valid(&self) -> bool {
        self.expected.as_ref().is_some_and(|expected| expected.run.ending == Ending::Finished)
    }

    /// Our errors for the program, in the short form.
    pub fn errors(&self, file_name: &str) -> String {
        let errors = self.reference.diagnostics().iter().filter(|found| found.is_error());
        let render = |error: &crate::Diagnostic| error.render(self.reference.source(), MessageFormat::Short, false);
        errors.map(|error| render(error).replacen(self.reference.source().name(), file_name, 1)).collect()
    }

    /// The names and contents of the files that make this a golden test.
    pub fn as_golden_files(&self) -> Vec<(String, Vec<u8>)> {
        let extension = self.reference.source().name().rsplit('.').next().unwrap_or_default();
        let source_name = format!("{}.{extension}", self.name);
        let mut companions = Vec::new();
        match &self.expected {
            Some(expected) => {
                let lines: String = expected.run.values.iter().map(|value| format!("{value}\n")).collect();
                companions.push(("out", lines.into_bytes()));
                if expected.watches_stores {
                    companions.push(("args", b"--trace-stores\n".to_vec()));
                }
                if !self.input_text.is_empty() {
                    companions.push(("in", self.input_text.clone()));
                }
            }
            None => {
                companions.extend([("err", self.errors(&source_name).into_bytes()), ("args", b"--strict\n".to_vec())])
            }
        }
        let companions = companions.into_iter().map(|(extension, bytes)| (format!("{}.{extension}", self.name), bytes));
        [(source_name, self.source.clone())].into_iter().chain(companions).collect()
    }
}

/// `tests/loops/while.out` in the folder `tests` is called `loops/while`.
fn name_within(folder: &Path, file: &Path) -> String {
    let inside =
        file.strip_prefix(folder).map_or_else(|_| PathBuf::from(file.file_name().unwrap_or_default()), Path::to_owned);
    inside.with_extension("").to_string_lossy().replace('\\', "/")
}
