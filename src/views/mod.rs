//! Ways to look inside a compilation. Each view is made as plain data, and then written as text or as JSON.

pub(crate) mod code;
pub(crate) mod grammar;
pub(crate) mod parse;
pub(crate) mod report;
pub(crate) mod symbols;
mod table;
pub(crate) mod tokens;
pub(crate) mod tree;

use std::io::{self, Write};

use serde::Serialize;

use crate::source::{Position, Source, Span};

/// Something that `pl0 show` can print.
pub(crate) trait View: Serialize {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()>;

    fn write(&self, as_json: bool, out: &mut dyn Write) -> io::Result<()> {
        if !as_json {
            return self.write_text(out);
        }
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }
}

/// A span as JSON gives it.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Location {
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl Location {
    fn new(source: &Source, span: Span) -> Location {
        let (Position { line, column }, end) = (source.position(span), source.position(span.after()));
        Location { line, column, end_line: end.line, end_column: end.column }
    }
}

/// A line of the source, safe to print at a terminal.
pub(crate) fn printable_line(source: &Source, line: usize) -> String {
    source.line(line).trim_end().chars().map(crate::diagnostics::printable).collect()
}
