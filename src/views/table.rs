//! Columns of text, aligned.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// One very long cell should not widen every row.
const MAX_WIDTH: usize = 72;

/// `rows` is gone through twice, first to measure it, so that a large table need not be held in memory.
pub(super) fn write_aligned(out: &mut dyn Write, rows: impl Iterator<Item = Vec<String>> + Clone) -> io::Result<()> {
    let mut widths: Vec<usize> = Vec::new();
    for row in rows.clone() {
        widths.resize(widths.len().max(row.len()), 0);
        widths.iter_mut().zip(&row).for_each(|(width, cell)| *width = cell.width().min(MAX_WIDTH).max(*width));
    }
    for row in rows {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2)));
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}
