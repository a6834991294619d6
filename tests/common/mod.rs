//! What the tests share.
#![allow(dead_code, reason = "each test file uses only part of this")]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use pl0::{Compilation, Engine, MessageFormat, Options, RunOptions, Streams};

pub const ENGINES: [Engine; 2] = [Engine::Interpreter, Engine::Native];

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The example programs, in order of name.
pub fn examples() -> Vec<PathBuf> {
    pl0::golden::find(&[project().join("examples")]).unwrap().iter().map(|test| test.path().to_owned()).collect()
}

pub fn compile(name: &str, source: impl AsRef<[u8]>) -> Compilation {
    pl0::compile(name, source.as_ref(), &Options::default())
}

/// The diagnostics in their short form.
pub fn messages(compilation: &Compilation) -> String {
    compilation
        .diagnostics()
        .iter()
        .map(|found| found.render(compilation.source(), MessageFormat::Short, false))
        .collect()
}

/// The source with a diagnostic's repair made, as an editor would make it.
pub fn repaired(compilation: &Compilation, diagnostic: &pl0::Diagnostic) -> String {
    let mut text = compilation.source().saved_text().to_owned();
    for replacement in diagnostic.repair.iter().rev() {
        text.replace_range(compilation.source().saved_range(replacement.span), &replacement.text);
    }
    text
}

pub fn error_codes(compilation: &Compilation) -> Vec<String> {
    compilation.diagnostics().iter().filter(|found| found.is_error()).map(|found| found.code.to_string()).collect()
}

/// The output of a program that must compile and finish.
pub fn output(compilation: &Compilation, engine: Engine, mut input: &[u8]) -> String {
    let (mut options, mut output) = (RunOptions::default(), Vec::new());
    options.machine.engine = engine;
    let run = compilation.run(&options, Streams::new(&mut input, &mut output)).unwrap();
    assert_eq!(run.ending, pl0::Ending::Finished, "{}{:?}", messages(compilation), run.diagnostic);
    String::from_utf8(output).unwrap()
}

pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn finish(command: &mut Command, input: &str) -> Finished {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command may end without reading its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let done = child.wait_with_output().unwrap();
    let [stdout, stderr] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Finished { status: done.status.code().expect("the process was killed"), stdout, stderr }
}

/// A command under which `pl0` speaks English, whatever the system's language.
pub fn in_english(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env("LC_ALL", "C");
    command
}

pub fn pl0_command() -> Command {
    in_english(env!("CARGO_BIN_EXE_pl0"))
}

/// Runs the `pl0` command in a folder.
pub fn pl0(folder: &Path, arguments: &str, input: &str) -> Finished {
    finish(pl0_command().current_dir(folder).args(shlex::split(arguments).unwrap()), input)
}

/// A temporary folder with these files in it.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// The `pl0` command in a folder, run by a user to whom permissions and limits apply. They do not apply to root.
#[cfg(unix)]
pub fn unprivileged(folder: &Path) -> Command {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    const NOBODY: u32 = 65534;
    // That user may not be let into the project's folder.
    assert!(Command::new("cp").arg(env!("CARGO_BIN_EXE_pl0")).arg(folder.join(".pl0")).status().unwrap().success());
    std::fs::set_permissions(folder, PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = in_english(folder.join(".pl0"));
    command.current_dir(folder);
    if std::fs::metadata(folder).unwrap().uid() == 0 {
        command.uid(NOBODY).gid(NOBODY);
    }
    command
}
