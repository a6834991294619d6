//! The protocol's places in a text, and the byte offsets that the library has for them.

use std::ops::Range as Bytes;

use serde::{Deserialize, Serialize};

/// Both count from 0, and `character` counts UTF-16 units: 1 for `中`, but 2 for `😀`.
#[derive(Clone, Copy, PartialEq, PartialOrd, Serialize, Deserialize)]
pub(super) struct Position {
    pub line: usize,
    pub character: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Range {
    pub start: Position,
    pub end: Position,
}

/// An offset in a text, counted in both ways.
#[derive(Clone, Copy, Default)]
struct Mark {
    bytes: usize,
    units: usize,
}

pub(super) struct Index {
    /// Each line, without its end.
    lines: Vec<Bytes<usize>>,
    /// The start of the text, and the end of each character that is not ASCII. Up to the next, a byte is a unit.
    marks: Vec<Mark>,
}

impl Index {
    pub fn new(text: &str) -> Index {
        let mut lines = Vec::new();
        let mut start = 0;
        let bytes = text.as_bytes();
        while let Some(length) = bytes[start..].iter().position(|byte| matches!(byte, b'\r' | b'\n')) {
            let end = start + length;
            lines.push(start..end);
            start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        }
        lines.push(start..text.len());
        Index { lines, marks: if text.is_ascii() { vec![Mark::default()] } else { marks_of(text) } }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let Bytes { start, end } = self.lines[line];
        Position { line, character: self.units_before(offset.min(end)) - self.units_before(start) }
    }

    pub fn range(&self, bytes: Bytes<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// The same bytes as a range on each of their lines.
    pub fn range_by_lines(&self, bytes: Bytes<usize>) -> impl Iterator<Item = Range> {
        let Range { start, end } = self.range(bytes.clone());
        let part = move |line: &Bytes<usize>| self.range(line.start.max(bytes.start)..line.end.min(bytes.end));
        self.lines[start.line..=end.line].iter().map(part)
    }

    /// A position past the end of its line, or of the text, means that end. One inside an emoji means its start.
    pub fn offset(&self, position: Position, text: &str) -> usize {
        let Some(line) = self.lines.get(position.line) else { return text.len() };
        let units = self.units_before(line.start).saturating_add(position.character);
        let mark = self.marks[self.marks.partition_point(|mark| mark.units <= units) - 1];
        text.floor_char_boundary(mark.bytes.saturating_add(units - mark.units).min(line.end))
    }

    fn units_before(&self, offset: usize) -> usize {
        let mark = self.marks[self.marks.partition_point(|mark| mark.bytes <= offset) - 1];
        mark.units + (offset - mark.bytes)
    }
}

fn marks_of(text: &str) -> Vec<Mark> {
    let mut marks = vec![Mark::default()];
    let mut units = 0;
    for (offset, character) in text.char_indices() {
        units += character.len_utf16();
        if !character.is_ascii() {
            marks.push(Mark { bytes: offset + character.len_utf8(), units });
        }
    }
    marks
}
