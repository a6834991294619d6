//! The standard streams and the files named on the command line.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use clap::ColorChoice;
use serde_json::json;

use super::Failure;
use super::arguments::Input;
use super::flags::{MessageFlags, check_against_language};
use crate::compile::{Compilation, compile_bytes};
use crate::diagnostics::{Diagnostic, MessageFormat};
use crate::files;
use crate::options::Options;
use crate::source::Source;

const BUFFER_BYTES: usize = 64 << 10;

fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn compile_file(path: &Path, options: &Options) -> Result<Compilation, Failure> {
    let bytes = if is_dash(path) { files::read_limited(io::stdin(), 0) } else { files::read_source(path) };
    let bytes = bytes.map_err(|error| Failure::file("read", path, &error))?;
    let compilation =
        compile_bytes(&if is_dash(path) { "<stdin>".into() } else { path.to_string_lossy() }, bytes.into(), options);
    check_against_language(&compilation, false).map_err(Failure::Usage)?;
    Ok(compilation)
}

impl Input {
    /// Compiles the file, and reports its errors and warnings.
    pub fn compile(&self) -> Result<Compilation, Failure> {
        let compilation = compile_file(&self.file, &self.compile.options())?;
        self.messages.report(compilation.source(), compilation.diagnostics());
        Ok(compilation)
    }

    /// Writes what has been made of the file. A slip on the command line must not destroy the file itself.
    pub fn write_result(&self, output: Option<&Path>, contents: &str) -> Result<(), Failure> {
        let Some(path) = output.filter(|path| !is_dash(path)) else {
            return Ok(io::stdout().write_all(contents.as_bytes())?);
        };
        refuse_to_overwrite(path, &self.file)?;
        files::replace(path, contents.as_bytes()).map_err(|error| Failure::file("write", path, &error))
    }
}

pub(super) fn refuse_to_overwrite(output: &Path, input: &Path) -> Result<(), Failure> {
    match (fs::canonicalize(output), fs::canonicalize(input)) {
        (Ok(first), Ok(second)) if first == second && first.is_file() => {
            Err(Failure::Usage(format!("{} is an input, and will not be overwritten", output.display())))
        }
        _ => Ok(()),
    }
}

impl MessageFlags {
    // There is nowhere left to report a failure of standard error, so the two methods here ignore one.

    pub(super) fn report(self, source: &Source, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            let _ =
                io::stderr().write_all(diagnostic.render(source, self.message_format, self.is_colored()).as_bytes());
        }
    }

    /// A remark that is about no place in the file.
    pub(super) fn note(self, source: &Source, message: &str) {
        let _ = match self.message_format {
            MessageFormat::Json => {
                let object = json!({
                    "severity": "note", "code": null, "message": message, "file": source.name(),
                    "line": null, "column": null, "end_line": null, "end_column": null, "notes": [],
                });
                writeln!(io::stderr(), "{object}")
            }
            _ => writeln!(io::stderr(), "note: {message}"),
        };
    }

    fn is_colored(self) -> bool {
        match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            }
        }
    }
}

/// A stream that is flushed line by line at a terminal, and in large blocks elsewhere.
pub(super) fn buffered<W: Write + IsTerminal + 'static>(stream: W) -> Box<dyn Write> {
    if stream.is_terminal() {
        Box::new(io::LineWriter::new(stream))
    } else {
        Box::new(BufWriter::with_capacity(BUFFER_BYTES, stream))
    }
}

/// Runs `write` on a buffered standard output.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = buffered(io::stdout());
    write(&mut out)?;
    out.flush()
}

/// The program's input: a file if one is named, or else standard input.
pub(super) fn program_input(path: Option<&Path>) -> Result<Box<dyn Read>, Failure> {
    match path.filter(|path| !is_dash(path)) {
        Some(path) if path.is_dir() => Err(Failure::file("read", path, &io::ErrorKind::IsADirectory.into())),
        Some(path) => Ok(Box::new(File::open(path).map_err(|error| Failure::file("read", path, &error))?)),
        None => Ok(Box::new(PromptingInput)),
    }
}

struct PromptingInput;

impl Read for PromptingInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if io::stdin().is_terminal() {
            let _ = write!(io::stderr(), "? ");
        }
        io::stdin().read(buffer)
    }
}

/// A line of standard input with its end, or `None` after the last. One that never ends is given in pieces.
pub(super) fn read_line() -> io::Result<Option<String>> {
    let mut line = Vec::new();
    io::BufRead::read_until(&mut io::stdin().lock().take(BUFFER_BYTES as u64 / 4), b'\n', &mut line)?;
    Ok((!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
}
