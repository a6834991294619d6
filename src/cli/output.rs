//! The files that a command is told to write. A slip on the command line must not destroy anything.

use std::io::{self, Write};
use std::path::Path;

use pl0::{Language, Options, files, message};
use same_file::Handle;

use super::Failure;
use super::terminal::is_dash;

/// Writes a file all at once. `-` is standard output.
pub(super) fn write(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    // After `-o /dev/stdout >> log`, replacing the file would lose what the log held.
    if is_dash(path) || is_same_file(path, Handle::stdout) {
        return Ok(io::stdout().write_all(contents)?);
    }
    if is_same_file(path, Handle::stderr) {
        return Ok(io::stderr().write_all(contents)?);
    }
    files::replace(path, contents).map_err(|error| Failure::writing(path, &error))
}

/// Refuses an `output` that is someone's program, or one of the `inputs` by whatever name. `-` among those is standard
/// input.
pub(super) fn refuse_to_overwrite(
    output: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Failure> {
    if is_dash(output) || !output.is_file() {
        return Ok(());
    }
    let is_output = |input: &Path| {
        if is_dash(input) {
            is_same_file(output, Handle::stdin)
        } else {
            input.is_file() && is_same_file(output, || Handle::from_path(input))
        }
    };
    if inputs.into_iter().any(|input| is_output(input.as_ref())) {
        return Err(Failure::Usage(message!(
            "{path} is an input, and will not be overwritten",
            path = output.display()
        )));
    }
    if holds_source(output) {
        return Err(Failure::Usage(message!(
            "{path} is a source, and will not be overwritten",
            path = output.display()
        )));
    }
    Ok(())
}

/// `pl0 test --junit *.pl0` names a program as the report. But an `x.pl0` that an earlier command wrote is no program.
fn holds_source(path: &Path) -> bool {
    let is_source = |language| !matches!(language, Language::Pcode | Language::Tm);
    if !Language::of_extension(path).is_some_and(is_source) {
        return false;
    }
    let bytes = files::read_source(path).unwrap_or_default();
    let is_blank_or_markup = matches!(bytes.trim_ascii_start().first(), None | Some(b'<'));
    !is_blank_or_markup && is_source(pl0::compile_owned("", bytes, &Options::default()).language())
}

/// Only an ordinary file is opened to find out: opening a pipe would wait for its other end.
fn is_same_file(path: &Path, other: impl FnOnce() -> io::Result<Handle>) -> bool {
    path.is_file() && matches!((Handle::from_path(path), other()), (Ok(first), Ok(second)) if first == second)
}
