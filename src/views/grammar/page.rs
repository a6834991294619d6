//! The two forms for people: text for a terminal, and Markdown for a report. A view describes itself once, as a `Page`.

use std::io::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::grid::Grid;
use crate::diagnostics::printable;
use crate::views::table::Columns;
use crate::{Locale, Message, message};

/// A wider grid is cut into bands of columns.
const TERMINAL_WIDTH: usize = 80;

/// A table's rows. They are made twice for text, first to measure them, so that a large table is never held whole.
pub(super) type Rows<'a> = &'a dyn Fn() -> Box<dyn Iterator<Item = Vec<String>> + 'a>;

pub(super) trait Page {
    /// A message in the page's language.
    fn say(&self, message: &Message) -> String;

    fn heading(&mut self, title: Message) -> io::Result<()>;

    /// Statements, one to a line.
    fn lines(&mut self, lines: &[Message]) -> io::Result<()>;

    /// Lines whose spacing matters.
    fn verbatim(&mut self, lines: &[String]) -> io::Result<()>;

    /// A row may have fewer fields than there are headings.
    fn table(&mut self, headings: &[Message], rows: Rows<'_>) -> io::Result<()>;

    fn grid(&mut self, grid: &Grid) -> io::Result<()>;

    /// A word that stands alone on the last line.
    fn verdict(&mut self, word: Message) -> io::Result<()>;
}

pub(super) fn safe(text: &str) -> String {
    text.chars().map(printable).collect()
}

pub(super) struct TextPage<'a> {
    out: &'a mut dyn Write,
    locale: Locale,
    is_blank: bool,
}

impl<'a> TextPage<'a> {
    pub fn new(out: &'a mut dyn Write, locale: Locale) -> TextPage<'a> {
        TextPage { out, locale, is_blank: true }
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
        let corner = short_corner(grid, self.locale);
        let headings = line(&[&*corner].into_iter().chain(names).collect::<Vec<&str>>());
        let blanks = line(&vec![""; 1 + band.len()]);
        writeln!(self.out, "{}\n{}", headings.trim_end(), blanks.replace(' ', "-").replace('|', "+"))?;
        let is_whole = band.len() == grid.columns.len();
        for row in grid.rows.iter().filter(|row| is_whole || !row.cells_in(&band).is_empty()) {
            writeln!(self.out, "{}", line(&row.fields(band.clone())).trim_end())?;
        }
        Ok(())
    }
}

fn corner(grid: &Grid) -> Message {
    if grid.terminal_count == grid.columns.len() { message!("nonterminal") } else { message!("state") }
}

/// Nonterminals need no heading, and it would be wider than they are.
fn short_corner(grid: &Grid, locale: Locale) -> String {
    if grid.terminal_count == grid.columns.len() { String::new() } else { locale.say(&corner(grid)) }
}

fn padded(text: &str, width: usize) -> String {
    safe(text) + &" ".repeat(width.saturating_sub(text.width()))
}

/// The width of the rows' titles, and then of each column.
fn widths(grid: &Grid, locale: Locale) -> Vec<usize> {
    let mut widths = vec![short_corner(grid, locale).width()];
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
    fn say(&self, message: &Message) -> String {
        self.locale.say(message)
    }

    fn heading(&mut self, title: Message) -> io::Result<()> {
        self.gap()?;
        writeln!(self.out, "{}", self.say(&title).to_uppercase())
    }

    fn lines(&mut self, lines: &[Message]) -> io::Result<()> {
        self.is_blank &= lines.is_empty();
        lines.iter().try_for_each(|line| writeln!(self.out, "{}", safe(&self.locale.say(line))))
    }

    fn verbatim(&mut self, lines: &[String]) -> io::Result<()> {
        lines.iter().try_for_each(|line| writeln!(self.out, "  {}", safe(line)))
    }

    fn table(&mut self, headings: &[Message], rows: Rows<'_>) -> io::Result<()> {
        self.is_blank = false;
        let headings: Vec<String> = headings.iter().map(|heading| self.say(heading)).collect();
        let all_rows = || [headings.clone()].into_iter().chain(rows());
        let mut columns = Columns::default();
        all_rows().for_each(|row| columns.measure(&row));
        for row in all_rows() {
            columns.write(&row.iter().map(|field| safe(field)).collect::<Vec<String>>(), self.out)?;
        }
        Ok(())
    }

    fn grid(&mut self, grid: &Grid) -> io::Result<()> {
        let widths = widths(grid, self.locale);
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

    fn verdict(&mut self, word: Message) -> io::Result<()> {
        self.gap()?;
        writeln!(self.out, "{}", self.locale.say(&word))
    }
}

/// Each part ends with a blank line.
pub(super) struct MarkdownPage<'a> {
    pub out: &'a mut dyn Write,
    pub locale: Locale,
}

impl MarkdownPage<'_> {
    fn row<'a>(&mut self, fields: impl IntoIterator<Item = &'a str>) -> io::Result<()> {
        for field in fields {
            write!(self.out, "| {} ", escaped(field))?;
        }
        writeln!(self.out, "|")
    }

    fn table_head(&mut self, headings: &[Message]) -> io::Result<()> {
        let headings: Vec<String> = headings.iter().map(|heading| self.say(heading)).collect();
        self.row(headings.iter().map(String::as_str))?;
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
    fn say(&self, message: &Message) -> String {
        self.locale.say(message)
    }

    fn heading(&mut self, title: Message) -> io::Result<()> {
        writeln!(self.out, "## {}\n", self.locale.say(&title))
    }

    fn lines(&mut self, lines: &[Message]) -> io::Result<()> {
        let bullet = if lines.len() > 1 { "- " } else { "" };
        lines.iter().try_for_each(|line| writeln!(self.out, "{bullet}{}", escaped(&self.locale.say(line))))?;
        writeln!(self.out)
    }

    fn verbatim(&mut self, lines: &[String]) -> io::Result<()> {
        // Only a fence at least as long as the opening one can close it.
        let backticks = lines.iter().flat_map(|line| line.split(|it| it != '`')).map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(backticks.max(2) + 1);
        writeln!(self.out, "{fence}text")?;
        lines.iter().try_for_each(|line| writeln!(self.out, "{}", safe(line)))?;
        writeln!(self.out, "{fence}\n")
    }

    fn table(&mut self, headings: &[Message], rows: Rows<'_>) -> io::Result<()> {
        self.table_head(headings)?;
        for row in rows() {
            self.row((0..headings.len()).map(|index| row.get(index).map_or("", String::as_str)))?;
        }
        writeln!(self.out)
    }

    fn grid(&mut self, grid: &Grid) -> io::Result<()> {
        let names = grid.columns.iter().map(Message::verbatim);
        self.table_head(&[corner(grid)].into_iter().chain(names).collect::<Vec<Message>>())?;
        for row in &grid.rows {
            self.row(row.fields(0..grid.columns.len()))?;
        }
        writeln!(self.out)
    }

    fn verdict(&mut self, word: Message) -> io::Result<()> {
        writeln!(self.out, "{}", self.locale.say(&word))
    }
}
