//! Compares what happened with what a test expects.

use std::path::Path;
use std::time::Duration;

use similar::TextDiff;

use crate::diagnostics::{Code, printable};

const MAX_DIFF_LINES: usize = 40;
const MAX_DIFF_COLUMNS: usize = 200;

/// What a line of messages keeps when a later release words it better.
#[derive(PartialEq)]
enum Gist<'a> {
    Message {
        line: &'a str,
        severity: &'a str,
        code: Code,
    },
    /// A line in some other form, which must stay as it is.
    Text(&'a str),
}

/// The last line end does not matter.
pub(super) fn are_the_same(expected: &str, actual: &str) -> bool {
    expected.lines().eq(actual.lines())
}

/// Whether two lists of messages have the same lines, severities and codes.
pub(super) fn have_the_same_gist(expected: &str, actual: &str) -> bool {
    expected.lines().map(gist).eq(actual.lines().map(gist))
}

/// Also without blank lines.
pub(super) fn without_advice(messages: &str) -> String {
    let is_advice = |line: &&str| matches!(gist(line), Gist::Message { code, .. } if code.is_advice());
    messages.lines().filter(|line| !is_advice(line) && !line.trim().is_empty()).flat_map(|line| [line, "\n"]).collect()
}

/// The codes of the errors in a list of messages. A line in some other form, which a teacher may have written just to
/// say that the program is faulty, counts as a syntax error.
pub(super) fn error_codes(messages: &str) -> Vec<Code> {
    let code = |line| match gist(line) {
        Gist::Message { severity, code, .. } => (severity == "error").then_some(code),
        Gist::Text(text) => (!text.trim().is_empty()).then_some(Code::UnexpectedToken),
    };
    messages.lines().filter_map(code).collect()
}

fn gist(text: &str) -> Gist<'_> {
    // A file's name may have colons in it, so each is tried as the one after the name.
    let mut after_colons = text.match_indices(':').map(|(colon, _)| &text[colon + 1..]);
    after_colons.find_map(gist_after_name).unwrap_or(Gist::Text(text))
}

/// Reads `3:14: error[E011]: any words`.
fn gist_after_name(text: &str) -> Option<Gist<'_>> {
    let (line, rest) = text.split_once(':')?;
    let (column, rest) = rest.split_once(": ")?;
    let (severity, rest) = rest.split_once('[')?;
    let (code, _) = rest.split_once(']')?;
    if line.parse::<usize>().is_err() || column.parse::<usize>().is_err() {
        return None;
    }
    Some(Gist::Message { line, severity, code: Code::parse(code)? })
}

/// The start of a diff, safe to print.
pub(super) fn diff(expected_file: &Path, expected: &str, actual: &str) -> String {
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(expected, actual);
    let whole =
        diff.unified_diff().missing_newline_hint(false).header(&expected_file.to_string_lossy(), "actual").to_string();
    let mut shown = String::new();
    for line in whole.lines().take(MAX_DIFF_LINES) {
        shown.extend(line.chars().take(MAX_DIFF_COLUMNS).map(printable));
        shown.push('\n');
    }
    if whole.lines().count() > MAX_DIFF_LINES {
        shown.push_str("...\n");
    }
    shown
}
