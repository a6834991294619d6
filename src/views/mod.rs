//! Ways to look inside a compilation. Each module's `view` gives plain data, and [`View`] writes that as text or JSON.
//! [`report`] is the exception: what it records is only for a page.
//!
//! ```
//! use pl0::views::{View, symbols};
//!
//! let compilation = pl0::compile("a.pl0", b"const n = 3; var x; x := n.", &pl0::Options::default());
//! let table = symbols::view(&compilation);
//! assert_eq!((table[1].name, table[1].address), ("x", Some(3)));
//!
//! let mut text = Vec::new();
//! table.write_text(&mut text)?;
//! assert!(text.starts_with(b"NAME  KIND"));
//! # Ok::<(), std::io::Error>(())
//! ```

pub mod code;
pub mod colours;
pub mod completions;
pub mod explanation;
pub mod grammar;
pub mod names;
pub mod parse;
pub mod parse_tree;
pub mod report;
pub mod symbols;
mod table;
mod token_types;
pub mod tokens;
pub mod tree;

use std::io::{self, Write};

use serde::Serialize;

use crate::source::{Position, Source, Span};

/// Something that `pl0 show` can print.
pub trait View {
    /// Writes it for people to read.
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()>;

    /// The same with every column, for `--long`. Most views have no more to give.
    fn write_long_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_text(out)
    }

    /// Writes it as one JSON value and a line end.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()>;
}

fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// A stretch of the source. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The line of its first character.
    pub line: usize,
    /// The column of its first character.
    pub column: usize,
    /// The line just past its last character.
    pub end_line: usize,
    /// The column just past its last character.
    pub end_column: usize,
    /// The same stretch, for [`Source::saved_range`].
    #[serde(skip)]
    pub span: Span,
}

impl Location {
    fn new(source: &Source, span: Span) -> Location {
        let Position { line, column } = source.position(span);
        let end = source.position(span.after());
        Location { line, column, end_line: end.line, end_column: end.column, span }
    }
}

/// A line of the source, safe to print at a terminal.
pub(crate) fn printable_line(source: &Source, line: usize) -> String {
    source.line(line).trim_end().chars().map(crate::diagnostics::printable).collect()
}
