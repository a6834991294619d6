//! One test, ready to be given to any number of submissions.

use std::path::{Path, PathBuf};

use pcode_vm::{Instruction, Op};

use super::output;
use super::setup::{Setup, Subject};
use super::spelling::Form;
use crate::compare::{Input, Limits, Observed, observe};
use crate::compile::{Compilation, MachineCode, compile};
use crate::diagnostics::{Code, MessageFormat};
use crate::generate::Program;
use crate::golden;
use crate::options::Options;
use crate::run::Ending;

/// As for `pl0 test`: about a second of interpreting.
pub(super) const MAX_STEPS: u64 = 500_000_000;
const MAX_VALUES: usize = 1_000_000;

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
    /// Whether overflow is to wrap round.
    pub wraps: bool,
    pub origin: Origin,
}

pub(super) enum Origin {
    Golden,
    Builtin,
    Random(Program),
}

pub(super) struct Expected {
    pub run: Observed,
    /// Whether the values stored are among those of `run`.
    pub watches_stores: bool,
    /// The same values but for those that are read: a machine that prints its stores need not count `RED` as one.
    pub without_reads: Option<Vec<i32>>,
}

impl Expected {
    /// What our own code does.
    fn of(reference: &Compilation, input: &Input, watches_stores: bool) -> Option<Expected> {
        let code = reference.code.as_ref()?;
        let limits = Limits { steps: MAX_STEPS, values: MAX_VALUES, wraps: false, watches_stores };
        let without_reads = reference.pcode().filter(|_| watches_stores).map(|program| {
            let mut program = program.clone();
            for address in 1..program.code.len() {
                if program.code[address - 1].op == Op::Read && program.code[address].op == Op::Store {
                    program.code[address] = Instruction { op: Op::Put, ..program.code[address] };
                }
            }
            observe(&MachineCode::Pcode(program), input, limits).values
        });
        Some(Expected { run: observe(code, input, limits), watches_stores, without_reads })
    }

    /// The limits for a submission's code.
    pub fn limits(&self) -> Limits {
        let limits = Limits { steps: MAX_STEPS, values: 0, wraps: false, watches_stores: self.watches_stores };
        let limits = limits.for_listing(self.run.steps, self.run.values.len());
        // The fault that a test expects may be an overflow.
        Limits { wraps: self.run.ending != Ending::Fault, steps: limits.steps.min(4 * MAX_STEPS), ..limits }
    }
}

impl Case {
    /// A test that we have written. It expects what our own compiler makes of the program.
    pub fn own(setup: &Setup, name: String, text: &str, input: &[i32], origin: Origin) -> Case {
        // Git may have given the suites' files the line ends of Windows.
        let ours = setup.spelling.for_us(&(text.trim_end().replace('\r', "") + "\n"));
        let options = Options { language: Some(setup.language), strict: true, ..Options::default() };
        let reference = compile(setup.source_name(), ours.as_bytes(), &options);
        let input_text = input.iter().map(|number| format!("{number}\n")).collect::<String>().into_bytes();
        let input = Input::new(input.to_vec());
        let expected = Expected::of(&reference, &input, setup.stores_print() || setup.spelling.write == Form::Absent);
        let source = setup.spelling.for_them(&ours).into_bytes();
        Case { name, rule: None, source, reference, input_text, input, expected, wraps: false, origin }
    }

    pub fn random(setup: &Setup, name: String, program: &Program) -> Case {
        Case::own(setup, name, &program.text(), &program.input, Origin::Random(program.clone()))
    }

    /// A test that a teacher has written. It expects what its files say.
    pub fn golden(setup: &Setup, test: &golden::Test, folder: &Path) -> Result<Case, String> {
        let files = test.expectation()?;
        let source = match setup.subject {
            Subject::Compiler(_) => crate::files::read_source(test.path())
                .map_err(|error| format!("cannot read {}: {error}", test.path().display()))?,
            Subject::Program(_) => Vec::new(),
        };
        let options = Options { language: Some(setup.language), ..Options::default() };
        let reference = compile(setup.source_name(), &source, &options);
        let input = Input::parse(&files.input);
        let ending = match files.errors.first() {
            None => Some(Ending::Finished),
            Some(Code::StepLimit | Code::OutputLimit) => Some(Ending::Limit),
            Some(&code) if code as u16 >= Code::DivisionByZero as u16 => Some(Ending::Fault),
            Some(_) => None,
        };
        let expected = ending.map(|ending| {
            // Where output cannot show a mistake, or comes mixed with the stores, the stores are what is compared.
            let is_only_listing = setup.compiler().is_some_and(|compiler| compiler.output_after.is_none());
            let needs_stores = setup.stores_print() || is_only_listing && !reference.can_print();
            let ours = Expected::of(&reference, &input, needs_stores || files.traces_stores);
            let ours = ours.filter(|ours| ours.run.ending == ending && ending != Ending::Limit);
            let values = output::integers(&files.output);
            match ours {
                Some(ours) if needs_stores && !files.traces_stores || ours.run.values == values => ours,
                _ => {
                    let run = Observed {
                        values,
                        ending,
                        stopped_by: None,
                        address: 0,
                        steps: MAX_STEPS / 100,
                        numbers_read: 0,
                    };
                    Expected { run, watches_stores: files.traces_stores, without_reads: None }
                }
            }
        });
        let name = name_within(folder, &test.output_path());
        Ok(Case {
            name,
            rule: None,
            source,
            reference,
            input_text: files.input,
            input,
            expected,
            wraps: files.wraps,
            origin: Origin::Golden,
        })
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
                companions.extend(expected.watches_stores.then(|| ("args", b"--trace-stores\n".to_vec())));
                companions.extend((!self.input_text.is_empty()).then(|| ("in", self.input_text.clone())));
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
