//! The standard streams, and the sources and input named on the command line.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use anstream::AutoStream;
use clap::ColorChoice;
use pl0::flags::MessageFlags;
use pl0::{Compilation, Diagnostic, Message, MessageFormat, Options, RunOptions, Source, files};
use serde_json::json;

use super::Failure;
use super::arguments::Input;

const BUFFER_BYTES: usize = 64 << 10;

pub(super) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn compile_file(path: &Path, options: &Options) -> Result<Compilation, Failure> {
    let compilation = compile_for_any_target(path, options)?;
    check_target(&compilation)?;
    Ok(compilation)
}

/// A language that has only one machine is compiled for that, whatever the options say.
pub(super) fn compile_for_any_target(path: &Path, options: &Options) -> Result<Compilation, Failure> {
    let (name, bytes) = read_file(path)?;
    Ok(pl0::compile_owned(&name, bytes, options))
}

/// The name that messages give a file, and its bytes.
pub(super) fn read_file(path: &Path) -> Result<(String, Vec<u8>), Failure> {
    let bytes = if is_dash(path) { files::read_stream(io::stdin()) } else { files::read_source(path) };
    let bytes = bytes.map_err(|error| Failure::reading(path, &error))?;
    Ok((if is_dash(path) { "<stdin>".into() } else { path.to_string_lossy().into_owned() }, bytes))
}

pub(super) fn check_target(compilation: &Compilation) -> Result<(), Failure> {
    compilation.check_settings(&RunOptions::default()).map_err(Failure::Usage)
}

impl Input {
    /// Compiles the file, and reports its errors and warnings.
    pub fn compile(&self) -> Result<Compilation, Failure> {
        let compilation = compile_file(&self.file, &self.compile.options())?;
        report_on(self.messages, &compilation);
        Ok(compilation)
    }
}

// There is nowhere left to report a failure of standard error, so `report` and `note` ignore one.

/// Reports a file's errors, warnings and notes.
pub(super) fn report_on(flags: MessageFlags, compilation: &Compilation) {
    notes_on(flags, compilation);
    report(flags, compilation.source(), compilation.diagnostics());
}

pub(super) fn notes_on(flags: MessageFlags, compilation: &Compilation) {
    for remark in compilation.notes() {
        note(flags, compilation.source(), remark);
    }
}

pub(super) fn report(flags: MessageFlags, source: &Source, diagnostics: &[Diagnostic]) {
    if diagnostics.is_empty() {
        return;
    }
    let (locale, is_colored) = (flags.locale(), is_colored(flags.color));
    // A classic Windows console takes no escape codes. This stream turns them into calls that set its colours.
    let mut stderr: Box<dyn Write> =
        if is_colored { Box::new(AutoStream::always(io::stderr())) } else { Box::new(io::stderr()) };
    for diagnostic in diagnostics {
        let text = diagnostic.in_locale(locale).render(source, flags.message_format, is_colored);
        let _ = stderr.write_all(text.as_bytes());
    }
}

/// A remark that is about no place in the file.
pub(super) fn note(flags: MessageFlags, source: &Source, message: &Message) {
    let message = flags.locale().say(message);
    let _ = match flags.message_format {
        MessageFormat::Json => {
            let object = json!({
                "severity": "note", "code": null, "message": message, "file": source.name(),
                "line": null, "column": null, "end_line": null, "end_column": null, "notes": [], "repair": [],
            });
            writeln!(io::stderr(), "{object}")
        }
        _ => writeln!(io::stderr(), "note: {message}"),
    };
}

fn is_colored(choice: ColorChoice) -> bool {
    match choice {
        ColorChoice::Always => true,
        ColorChoice::Never => false,
        // The library heeds NO_COLOR and TERM=dumb.
        ColorChoice::Auto => {
            io::stderr().is_terminal() && AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never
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
        Some(path) if path.is_dir() => Err(Failure::reading(path, &io::ErrorKind::IsADirectory.into())),
        Some(path) => Ok(Box::new(File::open(path).map_err(|error| Failure::reading(path, &error))?)),
        None => Ok(Box::new(PromptingInput)),
    }
}

pub(super) struct PromptingInput;

impl Read for PromptingInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if io::stdin().is_terminal() {
            let _ = write!(io::stderr(), "? ");
        }
        io::stdin().read(buffer)
    }
}
