//! Homework that is a program: we compile it, and run it on each test's input.

use std::fs;
use std::path::{Path, PathBuf};

use super::case::Case;
use super::exam::Examinee;
use super::expected::MAX_STEPS;
use super::problem::{Problem, safe};
use crate::compare::{Limits, observe};
use crate::compile::{MachineCode, compile};
use crate::diagnostics::MessageFormat;
use crate::files;
use crate::options::{Language, Options};

pub(super) struct Homework {
    code: MachineCode,
}

impl Homework {
    pub fn compile(
        language: Language,
        folder: &Path,
        name: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Homework, Problem> {
        let wanted = safe(&name.to_string_lossy());
        let path = find(&folder.join(name)).ok_or_else(|| Problem::new(format!("The file {wanted} is missing.")))?;
        let found = safe(&path.file_name().unwrap_or_default().to_string_lossy());
        if path.file_name() != name.file_name() {
            notes.push(format!("{found} was taken for {wanted}"));
        }
        let is_inside =
            path.canonicalize().is_ok_and(|path| folder.canonicalize().is_ok_and(|it| path.starts_with(it)));
        if !is_inside {
            return Err(Problem::new(format!("The file {found} is a link that leads out of the folder.")));
        }
        let bytes = files::read_source(&path)
            .map_err(|error| Problem::new(format!("The file {found} cannot be read: {error}.")))?;
        let mut compilation = compile(&found, &bytes, &Options { language: Some(language), ..Options::default() });
        match compilation.code.take() {
            Some(code) => Ok(Homework { code }),
            None => {
                let errors = compilation.diagnostics().iter().filter(|found| found.is_error()).take(10);
                let messages: String =
                    errors.map(|it| it.render(compilation.source(), MessageFormat::Short, false)).collect();
                Err(Problem::new("The program does not compile.").quoting(&messages))
            }
        }
    }
}

/// The file itself, or else one whose name differs only in letter case or by the `.txt` that Notepad adds.
fn find(path: &Path) -> Option<PathBuf> {
    let wanted = path.file_name()?.to_string_lossy().to_lowercase();
    let entries = fs::read_dir(path.parent()?).ok()?.flatten().map(|entry| entry.path());
    let is_near = |other: &PathBuf| {
        let name = other.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        (name == wanted || name.strip_suffix(".txt") == Some(&wanted)) && other.is_file()
    };
    entries
        .filter(is_near)
        .min_by_key(|other| (other.file_name() != path.file_name(), other.as_os_str().len(), other.clone()))
}

impl Examinee for Homework {
    fn take(&mut self, case: &Case) -> Result<(), Problem> {
        let Some(expected) = &case.expected else {
            return Err(Problem::new("The test expects a compile error, and the program has none."));
        };
        let actual =
            observe(&self.code, &case.input, Limits { steps: MAX_STEPS, wraps: expected.wraps, ..expected.limits() });
        if actual.agrees_with(&expected.run) {
            return Ok(());
        }
        let summary = if actual.stopped_by.is_some() {
            "The program does not run to its end."
        } else {
            "The program prints the wrong values."
        };
        Err(Problem::new(summary).showing_run(case, expected, &actual.values, actual.stopped_by.as_ref()))
    }
}
