//! Stretches of source text.

use std::ops::Range;

/// A stretch of a [`Source`](super::Source).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The text of a name or number that error recovery has made up. Nothing is ever reported about it.
    pub(crate) const MISSING: Span = Span::at(0);

    pub(crate) const fn at(offset: u32) -> Span {
        Span { start: offset, end: offset }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The empty span just after this one.
    pub(crate) fn after(self) -> Span {
        Span::at(self.end)
    }

    /// From the start of this span to the end of `other`.
    pub(crate) fn to(self, other: Span) -> Span {
        Span { start: self.start, end: other.end.max(self.start) }
    }

    pub(crate) fn overlaps(self, other: Span) -> bool {
        self.start < other.end && other.start < self.end
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

impl From<Range<u32>> for Span {
    fn from(Range { start, end }: Range<u32>) -> Span {
        Span { start, end }
    }
}
