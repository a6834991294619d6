//! Messages on a stream. Each is a header, an empty line, and as many bytes of JSON as the header says:
//!
//! ```text
//! Content-Length: 33
//!
//! {"jsonrpc":"2.0","method":"exit"}
//! ```
//!
//! The usual crate for this gives up at the first malformed message, and a server should go on.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

/// Room for the largest source, with escapes.
const MAX_BODY_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 1 << 20;

const LENGTH_FIELD: &str = "content-length:";

pub(super) enum Incoming {
    Message(Value),
    /// Why what came is no message.
    Garbage(String),
    End,
}

pub(super) fn read(input: &mut impl BufRead) -> io::Result<Incoming> {
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut bytes = Vec::new();
        if input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut bytes)? == 0 {
            return Ok(Incoming::End);
        }
        let line = String::from_utf8_lossy(&bytes).trim().to_ascii_lowercase();
        // After a wrong length, the rest of that message stands before the next one's header, on the same line.
        if let Some((_, digits)) = line.rsplit_once(LENGTH_FIELD) {
            length = digits.trim().parse().ok();
        } else if line.is_empty() && has_header {
            break;
        } else if !line.is_empty() && !is_field(&line) {
            return Ok(Incoming::Garbage("a message must start with a Content-Length header".to_owned()));
        }
        has_header |= !line.is_empty();
    }
    let Some(length) = length.filter(|&length| length <= MAX_BODY_BYTES) else {
        return Ok(Incoming::Garbage("the Content-Length is missing, too large, or not a number".to_owned()));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    let text = String::from_utf8_lossy(&body);
    let parsed = serde_json::from_str(&text).or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    Ok(parsed.map_or_else(|error| Incoming::Garbage(error.to_string()), Incoming::Message))
}

fn is_field(line: &str) -> bool {
    line.split_once(':').is_some_and(|(name, _)| name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-'))
}

/// An editor's text can hold half an emoji, such as `\ud83d`, and Rust's cannot. U+FFFD takes as many units.
fn without_lone_surrogates(json: &str) -> String {
    let unit_at = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(backslash) = rest.find('\\') {
        mended += &rest[..backslash];
        rest = &rest[backslash..];
        let (length, replacement) = match (unit_at(rest), rest.get(6..).and_then(unit_at)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, None),
            (Some(0xD800..0xE000), _) => (6, Some("\u{FFFD}")),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}

pub(super) fn write(message: &Value, output: &mut impl Write) -> io::Result<()> {
    let body = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}
