//! The two forms for people: text for a terminal, and Markdown for a report. A view describes itself once, as a `Page`.

use std::io::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::grid::Grid;
use crate::diagnostics::printable;
use crate::views::table::Columns;

/// A wider grid is cut into bands of columns.
const TERMINAL_WIDTH: usize = 80;

/// A table's rows. They are made twice for text, first to measure them, so that a large table is never held whole.
pub(super) type Rows<'a> = &'a dyn Fn() -> Box<dyn Iterator<Item = Vec<String>> + 'a>;

pub(super) trait Page {
    fn heading(&mut self, title: &str) -> io::Result<()>;

    /// Statements, one to a line.
    fn lines(&mut self, lines: &[String]) -> io::Result<()>;

    /// Lines whose spacing matters.
    fn verbatim(&mut self, lines: &[String]) -> io::Result<()>;

    /// A row may have fewer fields than there are headings.
    fn table(&mut self, headings: &[&str], rows: Rows<'_>) -> io::Result<()>;

    fn grid(&mut self, grid: &Grid) -> io::Result<()>;

    /// A word that stands alone on the last line.
    fn verdict(&mut self, word: &str) -> io::Result<()>;
}

pub(super) fn safe(text: &str) -> String {
    text.chars().map(printable).collect()
}

pub(super) struct TextPage<'a> {
    out: &'a mut dyn Write,
    is_blank: bool,
}

impl<'a> TextPage<'a> {
    pub fn new(out: &'a mut dyn Write) -> TextPage<'a> {
        TextPage { out, is_blank: true }
    }

    /// Leaves a blank line, except at the top.
    fn gap(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.is_blank) { Ok(()) } else { writeln!(self.out) }
    }

    /// Some of a grid's columns. `widths[0]` is that of the rows' titles.
    fn band(&mut self, grid: &Grid, band: Range<usize>, widths: &[usize]) -> io::Result<()> {
        let line = |fields: &[&str]| {
            let mut line = padded(fields[0], widths[0]);
            for (column, field) in band.clone().zip(&fields[1..]) {
                line += if column == band.start || column == grid.terminal_count { " | " } else { "  " };
                line += &padded(field, widths[1 + column]);
            }
            line
        };
        let names = grid.columns[band.clone()].iter().map(|name| &**name);
        let headings = line(&[short_corner(grid)].into_iter().chain(names).collect::<Vec<&str>>());
        let blanks = line(&vec![""; 1 + band.len()]);
        writeln!(self.out, "{}\n{}", headings.trim_end(), blanks.replace(' ', "-").replace('|', "+"))?;
        let is_whole = band.len() == grid.columns.len();
        for row in grid.rows.iter().filter(|row| is_whole || !row.cells_in(&band).is_empty()) {
            writeln!(self.out, "{}", line(&row.fields(band.clone())).trim_end())?;
        }
        Ok(())
    }
}

/// Nonterminals need no heading, and it would be wider than they are.
fn short_corner(grid: &Grid) -> &'static str {
    if grid.terminal_count == grid.columns.len() { "" } else { grid.corner }
}

fn padded(text: &str, width: usize) -> String {
    safe(text) + &" ".repeat(width.saturating_sub(text.width()))
}

/// The width of the rows' titles, and then of each column.
fn widths(grid: &Grid) -> Vec<usize> {
    let mut widths = vec![short_corner(grid).len()];
    widths.extend(grid.columns.iter().map(|name| name.width()));
    for row in &grid.rows {
        widths[0] = widths[0].max(row.title.width());
        for (column, text) in &row.cells {
            widths[1 + column] = widths[1 + column].max(text.width());
        }
    }
    widths.into_iter().map(|width| width.min(TERMINAL_WIDTH)).collect()
}

impl Page for TextPage<'_> {
    fn heading(&mut self, title: &str) -> io::Result<()> {
        self.gap()?;
        writeln!(self.out, "{}", title.to_uppercase())
    }

    fn lines(&mut self, lines: &[String]) -> io::Result<()> {
        self.is_blank &= lines.is_empty();
        lines.iter().try_for_each(|line| writeln!(self.out, "{}", safe(line)))
    }

    fn verbatim(&mut self, lines: &[String]) -> io::Result<()> {
        lines.iter().try_for_each(|line| writeln!(self.out, "  {}", safe(line)))
    }

    fn table(&mut self, headings: &[&str], rows: Rows<'_>) -> io::Result<()> {
        self.is_blank = false;
        let all_rows = || [headings.iter().map(|&it| it.to_owned()).collect()].into_iter().chain(rows());
        let mut columns = Columns::default();
        all_rows().for_each(|row| columns.measure(&row));
        for row in all_rows() {
            columns.write(&row.iter().map(|field| safe(field)).collect::<Vec<String>>(), self.out)?;
        }
        Ok(())
    }

    fn grid(&mut self, grid: &Grid) -> io::Result<()> {
        let widths = widths(grid);
        let (mut start, mut used) = (0, 0);
        for column in 0..grid.columns.len() {
            let needed = widths[1 + column] + 2;
            // Two more are for the bars.
            if column > start && widths[0] + 2 + used + needed > TERMINAL_WIDTH {
                self.band(grid, start..column, &widths)?;
                self.gap()?;
                (start, used) = (column, 0);
            }
            used += needed;
        }
        self.band(grid, start..grid.columns.len(), &widths)
    }

    fn verdict(&mut self, word: &str) -> io::Result<()> {
        self.gap()?;
        writeln!(self.out, "{word}")
    }
}

/// Each part ends with a blank line.
pub(super) struct MarkdownPage<'a>(pub &'a mut dyn Write);

impl MarkdownPage<'_> {
    fn row<'a>(&mut self, fields: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        for field in fields {
            write!(self.0, "| {} ", escaped(field))?;
        }
        writeln!(self.0, "|")
    }

    fn table_head(&mut self, headings: &[&str]) -> io::Result<()> {
        self.row(headings.iter().copied())?;
        self.row(headings.iter().map(|_| "---"))
    }
}

/// A symbol such as `*`, `|` or `<b>` must stay text.
fn escaped(text: &str) -> String {
    let mut result = String::new();
    for character in text.chars().map(printable) {
        if "\\`*_[]<|$&~".contains(character) {
            result.push('\\');
        }
        result.push(character);
    }
    result
}

impl Page for MarkdownPage<'_> {
    fn heading(&mut self, title: &str) -> io::Result<()> {
        writeln!(self.0, "## {title}\n")
    }

    fn lines(&mut self, lines: &[String]) -> io::Result<()> {
        let bullet = if lines.len() > 1 { "- " } else { "" };
        lines.iter().try_for_each(|line| writeln!(self.0, "{bullet}{}", escaped(line)))?;
        writeln!(self.0)
    }

    fn verbatim(&mut self, lines: &[String]) -> io::Result<()> {
        // Only a fence at least as long as the opening one can close it.
        let backticks = lines.iter().flat_map(|line| line.split(|it| it != '`')).map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(backticks.max(2) + 1);
        writeln!(self.0, "{fence}text")?;
        lines.iter().try_for_each(|line| writeln!(self.0, "{}", safe(line)))?;
        writeln!(self.0, "{fence}\n")
    }

    fn table(&mut self, headings: &[&str], rows: Rows<'_>) -> io::Result<()> {
        self.table_head(headings)?;
        for row in rows() {
            self.row((0..headings.len()).map(|index| row.get(index).map_or("", String::as_str)))?;
        }
        writeln!(self.0)
    }

    fn grid(&mut self, grid: &Grid) -> io::Result<()> {
        let names = grid.columns.iter().map(|name| &**name);
        self.table_head(&[grid.corner].into_iter().chain(names).collect::<Vec<&str>>())?;
        for row in &grid.rows {
            self.row(row.fields(0..grid.columns.len()))?;
        }
        writeln!(self.0)
    }

    fn verdict(&mut self, word: &str) -> io::Result<()> {
        writeln!(self.0, "{word}")
    }
}
