//! Stretches of source text.

use std::fmt;
use std::ops::Range;

/// A stretch of a [`Source`](super::Source).
// Both offsets are in one word. A token with a span then travels in registers, which speeds up the parser.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Span(u64);

impl Span {
    /// The text of a name or number that error recovery has made up. Nothing is ever reported about it.
    pub(crate) const MISSING: Span = Span::at(0);

    pub(crate) const fn new(start: u32, end: u32) -> Span {
        Span((end as u64) << 32 | start as u64)
    }

    pub(crate) const fn at(offset: u32) -> Span {
        Span::new(offset, offset)
    }

    pub(crate) fn start(self) -> u32 {
        self.0 as u32
    }

    pub(crate) fn end(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start() == self.end()
    }

    /// The empty span just after this one.
    pub(crate) fn after(self) -> Span {
        Span::at(self.end())
    }

    /// From the start of this span to the end of `other`.
    pub(crate) fn to(self, other: Span) -> Span {
        Span::new(self.start(), other.end().max(self.start()))
    }

    /// `length` bytes of it, from `offset` bytes after its start.
    pub(crate) fn part(self, offset: usize, length: usize) -> Span {
        let start = self.start() + offset as u32;
        Span::new(start, start + length as u32)
    }

    pub(crate) fn overlaps(self, other: Span) -> bool {
        self.start() < other.end() && other.start() < self.end()
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start() as usize..self.end() as usize
    }

    pub(crate) fn of(range: Range<usize>) -> Span {
        Span::new(range.start as u32, range.end as u32)
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range().fmt(f)
    }
}
