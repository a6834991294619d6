//! Reading the TOML files that users write: the description of a machine, and the set-up for grading.

use std::fmt;
use std::ops::Range;
use std::path::Path;

use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::diagnostics::{misspelling, printable, quoted};
use crate::source;

/// What is wrong with the description of a machine, or with the set-up for grading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingsError(String);

impl SettingsError {
    pub(crate) fn new(message: impl AsRef<str>) -> SettingsError {
        SettingsError(message.as_ref().chars().map(printable).collect())
    }
}

impl fmt::Display for SettingsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SettingsError {}

/// A decoded file, which can say on which line a value stands.
pub(crate) struct SettingsFile {
    name: String,
    text: String,
}

impl SettingsFile {
    pub fn new(name: &str, bytes: &[u8]) -> Result<SettingsFile, SettingsError> {
        match source::readings(name, bytes.into(), None).next() {
            Some(source) => Ok(SettingsFile { name: name.to_owned(), text: source.original().to_owned() }),
            None => Err(SettingsError::new(format!("{name} is a binary file, not TOML"))),
        }
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, SettingsError> {
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or(0..0);
            let mut message = reworded(error.message());
            // These come with text from a web page or an input method, and look just like ASCII.
            let mut near = self.text.get(span.start..).unwrap_or_default().chars().take(2);
            if let Some(odd) = near.find(|character| !character.is_ascii() && !character.is_alphanumeric()) {
                message = format!("the character U+{:04X} is not ASCII; retype it", u32::from(odd));
            }
            self.error_at(span, &message)
        })
    }

    /// An error about one value.
    pub fn error<T>(&self, value: &Spanned<T>, message: impl AsRef<str>) -> SettingsError {
        self.error_at(value.span(), message.as_ref())
    }

    pub fn error_at(&self, span: Range<usize>, message: &str) -> SettingsError {
        let line = 1 + self.text.bytes().take(span.start).filter(|&byte| byte == b'\n').count();
        SettingsError::new(format!("{}:{line}: {message}", self.name))
    }
}

/// Serde says "unknown field `comand`, expected one of `build`, `command`". We can say which one was meant.
fn reworded(message: &str) -> String {
    if let Some((_, wanted)) = message.strip_prefix("invalid type").and_then(|rest| rest.rsplit_once(", expected ")) {
        return wrong_type(wanted).to_owned();
    }
    let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let [name, known @ ..] = names.as_slice() else { return message.to_owned() };
    if message.starts_with("missing field") {
        return format!("the key `{name}` is missing");
    }
    if !message.starts_with("unknown field") {
        return message.to_owned();
    }
    match nearest(name, known.iter().copied()) {
        Some(meant) => format!("unknown key {}; did you mean `{meant}`?", quoted(name)),
        None => format!("unknown key {}; the keys here are {}", quoted(name), known.join(", ")),
    }
}

/// Serde names the type that it wanted as Rust does.
fn wrong_type(wanted: &str) -> &'static str {
    match wanted {
        "i64" => "this must be a whole number, with no quotes",
        "f64" => "this must be a number, with no quotes",
        "a boolean" => "this must be `true` or `false`, with no quotes",
        "a string" => "this must be a text in quotes",
        "a sequence" => "this must be a list of tables, each under a heading in double brackets such as `[[group]]`",
        _ => "this must be a table: keys under a heading in single brackets, or in braces",
    }
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let distance = |candidate: &str| {
        let shares_start =
            word.len().min(candidate.len()) >= 3 && (candidate.starts_with(word) || word.starts_with(candidate));
        misspelling(word, candidate).or(shares_start.then_some(usize::MAX))
    };
    candidates.filter_map(|candidate| Some((distance(candidate)?, candidate))).min().map(|(_, candidate)| candidate)
}

pub(crate) fn unknown_machine<'a>(name: &str, presets: impl Iterator<Item = &'a str>) -> String {
    format!("there is no machine {}; the presets are {}", quoted(name), presets.collect::<Vec<_>>().join(", "))
}

pub(crate) fn read_file(path: &Path) -> Result<Vec<u8>, SettingsError> {
    #[cfg(not(target_family = "wasm"))]
    let bytes = crate::files::read_source(path);
    #[cfg(target_family = "wasm")]
    let bytes = Err(std::io::Error::from(std::io::ErrorKind::Unsupported));
    bytes.map_err(|error| SettingsError::new(format!("cannot read {}: {error}", path.display())))
}
