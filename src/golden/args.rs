//! A test's `.args` file: flags, quoted as in a shell.

use std::path::Path;

use clap::{CommandFactory, FromArgMatches};

use super::text_of;
use crate::flags::TestFlags;
use crate::machines::Machine;

/// The `defaults`, overridden by the flags in each of the files that exists.
pub(super) fn read(defaults: &[String], files: &[&Path]) -> Result<TestFlags, String> {
    let mut words = defaults.to_vec();
    let mut blamed = String::new();
    for path in files {
        let Some(text) = text_of(path)? else { continue };
        blamed = format!("{}: ", path.display());
        let own = shlex::split(&with_forward_slashes(&text));
        let own = own.ok_or_else(|| format!("{blamed}a quote is not closed\n"))?;
        words.extend(with_machine_beside(path, own));
    }
    let matches = TestFlags::command().disable_help_flag(true).try_get_matches_from(words);
    matches
        .and_then(|matches| TestFlags::from_arg_matches(&matches))
        .map_err(|error| format!("{blamed}{}\n", error.to_string().lines().next().unwrap_or_default()))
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
        } else if characters.next_if_eq(&'\n').is_some() {
            // The line goes on in the next.
        } else if let Some(escaped) = characters.next_if(|next| matches!(next, ' ' | '\t' | '"' | '\'' | '\\')) {
            converted.extend(['\\', escaped]);
        } else {
            converted.push('/');
        }
    }
    converted
}
