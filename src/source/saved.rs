//! The text as it was saved, with its own line ends. Everything else sees a text in which each is a `\n`.

use std::ops::Range;

/// Longest first. A file that was written twice in text mode on Windows has more than one `\r` before each `\n`.
const LINE_ENDS: [&str; 5] = ["\r\r\r\n", "\r\r\n", "\r\n", "\r", "\n"];

pub(super) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The text with no mark, no padding and only `\n` for line ends, or `None` if it is like that already.
pub(super) fn normalised(saved: &str) -> Option<String> {
    let content = content(saved);
    if content.len() == saved.len() && !saved.contains('\r') {
        return None;
    }
    let mut text = String::with_capacity(content.len());
    for (number, line) in lines(saved).enumerate() {
        if number > 0 {
            text.push('\n');
        }
        text.push_str(&saved[line]);
    }
    Some(text)
}

/// The bytes of each line, without its end. After a last line end comes an empty line.
pub(super) fn lines(saved: &str) -> impl Iterator<Item = Range<usize>> {
    let content = content(saved);
    let mut next_start = Some(content.start);
    std::iter::from_fn(move || {
        let start = next_start?;
        let rest = &saved[start..content.end];
        let length = rest.bytes().position(|byte| matches!(byte, b'\r' | b'\n')).unwrap_or(rest.len());
        let line_end = LINE_ENDS.iter().find(|line_end| rest[length..].starts_with(*line_end));
        next_start = line_end.map(|line_end| start + length + line_end.len());
        Some(start..start + length)
    })
}

/// What stands between the byte-order mark and the Ctrl-Z with which DOS ended a file.
fn content(saved: &str) -> Range<usize> {
    let start = if saved.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
    let is_padding = |character: char| matches!(character, '\x1A' | '\0') || character.is_ascii_whitespace();
    let padding = saved.trim_end_matches(is_padding).len();
    match saved[padding..].find(['\x1A', '\0']) {
        Some(end) => start..padding + end,
        None => start..saved.len(),
    }
}
