//! Source text: decoded once, cleaned for the lexers, and mapped back to lines and columns as the user sees them.
//!
//! ```text
//! bytes ── decode ──> saved text ── saved ──> original ── clean ──> the lexers' text
//!                     "a ；\r\n"               "a ；\n"                "a ;\n"
//! ```

mod clean;
mod decode;
mod saved;
mod span;
mod typed;

use std::ops::Range;
use std::sync::OnceLock;

pub(crate) use clean::Cleaned;
pub(crate) use decode::readings;
pub use span::Span;
pub use typed::TypedLines;
pub(crate) use typed::{Utf16Filter, decode_typed};

/// The largest source or listing, in bytes. Offsets fit in 32 bits, and any file is refused or compiled in seconds.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// Characters are counted in blocks of this many bytes, so that a column on a very long line is found quickly.
const BLOCK: usize = 1024;

/// A decoded file.
#[derive(Debug)]
pub struct Source {
    name: String,
    /// Present if it differs from `original`.
    saved: Option<String>,
    saved_line_starts: OnceLock<Vec<usize>>,
    /// As the user wrote it, but with every line end as `\n`.
    original: String,
    /// Present if the text has look-alikes of ASCII. Spans are offsets into this text then.
    cleaned: Option<Cleaned>,
    index: OnceLock<Index>,
}

#[derive(Debug)]
struct Index {
    line_starts: Vec<u32>,
    characters_before_block: Vec<u32>,
}

/// A place in a source. Both numbers count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Source {
    pub(crate) fn new(name: &str, text: String) -> Source {
        Source::with_zero_width_as(name, text, "")
    }

    /// A zero-width space may be inside a word or be all that parts two, so `replacement` is nothing or a space.
    fn with_zero_width_as(name: &str, text: String, replacement: &str) -> Source {
        let (saved, original) = match saved::normalised(&text) {
            Some(original) => (Some(text), original),
            None => (None, text),
        };
        let cleaned = Cleaned::new(&original, replacement);
        let name = name.to_owned();
        Source { name, saved, saved_line_starts: OnceLock::new(), original, cleaned, index: OnceLock::new() }
    }

    /// The name that messages give the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where a span starts.
    pub fn position(&self, span: Span) -> Position {
        let line = self.line_of(span);
        let column =
            self.characters_before(self.original_offset(span.start())) - self.characters_before(self.line_start(line));
        Position { line, column: column + 1 }
    }

    /// The file as an editor holds it: decoded, but with its own line ends, punctuation and byte-order mark.
    pub fn saved_text(&self) -> &str {
        self.saved.as_ref().unwrap_or(&self.original)
    }

    /// The bytes of [`Source::saved_text`] that a span covers.
    pub fn saved_range(&self, span: Span) -> Range<usize> {
        self.saved_offset(span.start())..self.saved_offset(span.end())
    }

    fn saved_offset(&self, offset: u32) -> usize {
        let line = self.line_of(Span::at(offset));
        let in_line = self.original_offset(offset) - self.line_start(line);
        let starts =
            self.saved_line_starts.get_or_init(|| saved::lines(self.saved_text()).map(|line| line.start).collect());
        starts[line - 1] + in_line
    }

    pub(crate) fn original(&self) -> &str {
        &self.original
    }

    /// The text that the lexers read.
    pub(crate) fn text(&self) -> &str {
        self.cleaned.as_ref().map_or(&self.original, |cleaned| &cleaned.text)
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text()[span.range()]
    }

    /// Where full-width forms and the like have been replaced, in order.
    pub(crate) fn look_alikes(&self) -> &[Span] {
        self.cleaned.as_ref().map_or(&[], |cleaned| &cleaned.look_alikes)
    }

    /// What the user wrote at a span.
    pub(crate) fn as_written(&self, span: Span) -> &str {
        &self.original[self.original_range(span)]
    }

    pub(crate) fn original_range(&self, span: Span) -> Range<usize> {
        self.original_offset(span.start())..self.original_offset(span.end())
    }

    pub(crate) fn line_count(&self) -> usize {
        self.index().line_starts.len() - usize::from(self.original.ends_with('\n'))
    }

    pub(crate) fn line_of(&self, span: Span) -> usize {
        let offset = self.original_offset(span.start());
        self.index().line_starts.partition_point(|&start| start as usize <= offset)
    }

    /// A line as the user wrote it, without its end.
    pub(crate) fn line(&self, line: usize) -> &str {
        let next = self.index().line_starts.get(line);
        &self.original[self.line_start(line)..next.map_or(self.original.len(), |&next| next as usize - 1)]
    }

    /// How far in the line of a span starts.
    pub(crate) fn indentation(&self, span: Span) -> usize {
        const MAX_INDENTATION: usize = 200;
        let margin = self.line(self.line_of(span)).bytes().take(MAX_INDENTATION).take_while(u8::is_ascii_whitespace);
        margin.map(|byte| if byte == b'\t' { 4 } else { 1 }).sum()
    }

    /// The bytes of its first line that a span covers.
    pub(crate) fn range_in_line(&self, span: Span) -> Range<usize> {
        let line = self.line_of(span);
        let [start, end] =
            [span.start(), span.end()].map(|offset| self.original_offset(offset) - self.line_start(line));
        start..end.min(self.line(line).len())
    }

    fn line_start(&self, line: usize) -> usize {
        self.index().line_starts[line - 1] as usize
    }

    fn original_offset(&self, offset: u32) -> usize {
        self.cleaned.as_ref().map_or(offset, |cleaned| cleaned.original_offset(offset)) as usize
    }

    fn characters_before(&self, offset: usize) -> usize {
        let in_block = &self.original.as_bytes()[offset / BLOCK * BLOCK..offset];
        (self.index().characters_before_block[offset / BLOCK] + count_characters(in_block)) as usize
    }

    /// Most runs have nothing to report, so the index is built when it is first needed.
    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.original))
    }
}

impl Index {
    fn new(text: &str) -> Index {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at as u32 + 1));
        let mut characters_before_block = vec![0];
        let mut total = 0;
        for block in text.as_bytes().chunks(BLOCK) {
            total += count_characters(block);
            characters_before_block.push(total);
        }
        Index { line_starts, characters_before_block }
    }
}

/// Counts the bytes that do not continue a UTF-8 character.
fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}
