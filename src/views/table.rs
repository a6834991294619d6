//! Columns of text, aligned.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// One very long cell should not widen every row.
const MAX_WIDTH: usize = 72;

/// The widths of a table's columns. Measure every row and then write every row, and no row need be kept.
#[derive(Default)]
pub(super) struct Columns(Vec<usize>);

impl Columns {
    pub fn measure(&mut self, row: &[String]) {
        self.0.resize(self.0.len().max(row.len()), 0);
        for (width, cell) in self.0.iter_mut().zip(row) {
            *width = cell.width().min(MAX_WIDTH).max(*width);
        }
    }

    pub fn write(&self, row: &[String], out: &mut dyn Write) -> io::Result<()> {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&self.0) {
            line.push_str(cell);
            line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
        }
        writeln!(out, "{}", line.trim_end())
    }
}

pub(super) fn write_aligned(out: &mut dyn Write, rows: impl Iterator<Item = Vec<String>> + Clone) -> io::Result<()> {
    let mut columns = Columns::default();
    for row in rows.clone() {
        columns.measure(&row);
    }
    for row in rows {
        columns.write(&row, out)?;
    }
    Ok(())
}

/// A value, or a dash for none, so that every row has as many words.
pub(super) fn cell(value: Option<impl ToString>) -> String {
    value.map_or("-".to_owned(), |value| value.to_string())
}
