//! A test's `.args` file: flags, quoted as in a shell.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches};

use super::text_of;
use crate::flags::TestFlags;
use crate::machines::Machine;

/// Flags from several places, of which the later override the earlier.
pub(super) struct Args {
    words: Vec<OsString>,
    /// The file to name in a message.
    last_file: Option<PathBuf>,
}

impl Args {
    pub fn new(defaults: &[String]) -> Args {
        Args { words: defaults.iter().map(OsString::from).collect(), last_file: None }
    }

    /// Adds the flags in a file, if it exists.
    pub fn add_file(&mut self, path: &Path) -> Result<(), String> {
        let Some(text) = text_of(path)? else { return Ok(()) };
        let words = shlex::split(&with_forward_slashes(&text));
        let mut words = words.ok_or_else(|| format!("{}: a quote is not closed\n", path.display()))?;
        // A line that is continued with a backslash can leave an empty word.
        words.retain(|word| !word.is_empty());
        self.words.extend(with_machine_beside(path, words).into_iter().map(OsString::from));
        self.last_file = Some(path.to_owned());
        Ok(())
    }

    /// `name` is that of a file beside the source.
    pub fn add_input(&mut self, name: &OsStr) {
        let mut word = OsString::from("--input=");
        word.push(name);
        self.words.push(word);
    }

    pub fn parse(self) -> Result<TestFlags, String> {
        let matches = TestFlags::command().disable_help_flag(true).try_get_matches_from(self.words);
        matches.and_then(|matches| TestFlags::from_arg_matches(&matches)).map_err(|error| {
            let place = self.last_file.map(|path| format!("{}: ", path.display())).unwrap_or_default();
            format!("{place}{}\n", error.to_string().lines().next().unwrap_or_default())
        })
    }
}

/// A file named by `--machine` is looked for beside the test.
fn with_machine_beside(args_file: &Path, mut words: Vec<String>) -> Vec<String> {
    let beside = |name: &str| match Machine::preset(name) {
        Some(_) => name.to_owned(),
        None => args_file.with_file_name("").join(name).to_string_lossy().into_owned(),
    };
    for index in 0..words.len() {
        if let Some(name) = words[index].strip_prefix("--machine=") {
            words[index] = format!("--machine={}", beside(name));
        } else if index > 0 && words[index - 1] == "--machine" {
            words[index] = beside(&words[index]);
        }
    }
    words
}

/// A shell would read `data\big.in` as `databig.in`. Windows means a folder by it, and takes `/` for that too.
fn with_forward_slashes(text: &str) -> String {
    let mut converted = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character != '\\' {
            converted.push(character);
        } else if let Some(escaped) = characters.next_if(|next| matches!(next, ' ' | '\t' | '\n' | '"' | '\'' | '\\')) {
            converted.extend(['\\', escaped]);
        } else {
            converted.push('/');
        }
    }
    converted
}
