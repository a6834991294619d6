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

/// The codes of the errors in a list of messages, in the short or the human form. Text with no code at all, which a
/// teacher may have written just to say that the program is faulty, counts as a syntax error.
pub(super) fn error_codes(messages: &str) -> Vec<Code> {
    let codes_after = |severity: &str| -> Vec<Code> {
        messages.split(severity).skip(1).filter_map(|rest| Code::parse(rest.split_once(']')?.0)).collect()
    };
    let errors = codes_after("error[");
    if errors.is_empty() && codes_after("warning[").is_empty() && !messages.trim().is_empty() {
        return vec![Code::UnexpectedToken];
    }
    errors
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_are_found_in_either_form_of_message() {
        assert_eq!(error_codes("a.pl0:1:2: warning[E001]: x\na.pl0:3:4: error[E011]: y\n"), [Code::Undeclared]);
        assert_eq!(error_codes("error[E200]: division by zero\n  ┌─ a.pl0:1:7\n"), [Code::DivisionByZero]);
        assert_eq!(error_codes("warning[E001]: x\n  ┌─ a.pl0:1:7\n"), []);
        assert_eq!(error_codes("this one is faulty"), [Code::UnexpectedToken]);
    }
}
