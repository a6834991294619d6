//! Text that is typed or piped in: a program's input, and commands. It cannot be decoded as a whole, as a file is.

use std::io::{self, Read};

use encoding_rs::{BIG5, Decoder, EUC_KR, Encoding, GB18030, IBM866, SHIFT_JIS, UTF_8, WINDOWS_1251, WINDOWS_1252};

use super::decode::utf16_encoding;
use super::{Cleaned, Source};

/// A Windows console pipes text in its own code page, which is likely to be one of these.
const CODE_PAGES: [&Encoding; 8] = [UTF_8, GB18030, BIG5, SHIFT_JIS, EUC_KR, WINDOWS_1252, IBM866, WINDOWS_1251];

/// A line that never ends is given in pieces of about this size.
const MAX_LINE_BYTES: usize = 16 << 10;

/// Decodes a word or a line, and replaces its look-alikes of ASCII.
///
/// A few bytes do not show their encoding. But they should spell a number, a command or a name from `program`, so the
/// right encoding is the one that leaves no other character.
pub(crate) fn decode_typed(bytes: &[u8], program: &str) -> String {
    let read = |encoding: &'static Encoding| {
        let text = encoding.decode(bytes).0;
        Cleaned::new(&text, " ").map_or_else(|| text.to_string(), |cleaned| cleaned.text)
    };
    let makes_sense = |text: &String| text.chars().all(|character| character.is_ascii() || program.contains(character));
    CODE_PAGES.into_iter().map(read).find(makes_sense).unwrap_or_else(|| read(UTF_8))
}

/// Turns a stream into UTF-8 if it starts as UTF-16, which is how PowerShell saves text. Any other passes unchanged.
#[derive(Default)]
pub(crate) struct Utf16Filter {
    has_started: bool,
    decoder: Option<Decoder>,
}

impl Utf16Filter {
    /// Adds the next chunk of the stream to `text`. An empty chunk is the stream's end.
    pub fn pass(&mut self, chunk: &[u8], text: &mut Vec<u8>) {
        if !self.has_started {
            self.has_started = true;
            self.decoder = utf16_encoding(chunk).map(Encoding::new_decoder);
        }
        let Some(decoder) = &mut self.decoder else { return text.extend(chunk) };
        let mut decoded = String::with_capacity(decoder.max_utf8_buffer_length(chunk.len()).unwrap_or_default());
        let _ = decoder.decode_to_string(chunk, &mut decoded, chunk.is_empty());
        text.extend(decoded.as_bytes());
    }
}

/// Reads commands about a program, a line at a time, in whatever encoding they were typed or saved in.
pub struct TypedLines<'a, R> {
    reader: R,
    source: &'a Source,
    filter: Utf16Filter,
    unread: Vec<u8>,
    /// The last line ended at a CR, so an LF that comes next belongs to it.
    is_after_return: bool,
    has_ended: bool,
}

impl<'a, R: Read> TypedLines<'a, R> {
    /// The names in `source` settle the encoding of a line that has one of them.
    pub fn new(reader: R, source: &'a Source) -> Self {
        TypedLines {
            reader,
            source,
            filter: Utf16Filter::default(),
            unread: Vec::new(),
            is_after_return: false,
            has_ended: false,
        }
    }

    /// The next line, without its end or a byte-order mark, or `None` after the last.
    pub fn next_line(&mut self) -> io::Result<Option<String>> {
        let line_end = loop {
            if self.is_after_return && !self.unread.is_empty() {
                self.is_after_return = false;
                if self.unread[0] == b'\n' {
                    self.unread.remove(0);
                }
            }
            let line_end = self.unread.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
            if line_end.is_some() || self.has_ended || self.unread.len() >= MAX_LINE_BYTES {
                break line_end;
            }
            self.read_more()?;
        };
        let length = line_end.map_or(self.unread.len(), |end| end + 1);
        let bytes: Vec<u8> = self.unread.drain(..length).collect();
        if bytes.is_empty() {
            return Ok(None);
        }
        self.is_after_return = bytes.ends_with(b"\r");
        Ok(Some(decode_typed(&bytes, self.source.text()).trim_end_matches(['\r', '\n', '\x1A']).to_owned()))
    }

    fn read_more(&mut self) -> io::Result<()> {
        let mut chunk = [0; 4096];
        let count = match self.reader.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            other => other?,
        };
        self.has_ended = count == 0;
        self.filter.pass(&chunk[..count], &mut self.unread);
        Ok(())
    }
}
