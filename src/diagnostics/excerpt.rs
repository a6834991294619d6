//! The few lines that a diagnostic shows, presented to codespan-reporting as a file.
//!
//! That library prints a line whole, however long. Here a long line is cut down to a window round the label.

use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::source::{Source, Span};

/// How many characters are kept on each side of a label's start.
const REACH: usize = 70;

pub(super) struct Excerpt<'s> {
    name: &'s str,
    text: String,
    /// For each line of `text`, its bytes and its number in the source.
    lines: Vec<(Range<usize>, usize)>,
    column: usize,
    pub primary: Range<usize>,
    pub secondary: Option<Range<usize>>,
}

/// Control characters in a source must not reach the terminal.
pub(crate) fn printable(character: char) -> char {
    match character {
        '\t' => character,
        _ if character.is_control() && character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

impl<'s> Excerpt<'s> {
    pub fn new(source: &'s Source, primary: Span, secondary: Option<Span>) -> Self {
        let (name, column) = (source.name(), source.position(primary).column);
        let mut excerpt =
            Excerpt { name, text: String::new(), lines: Vec::new(), column, primary: 0..0, secondary: None };
        let (line, other) = (source.line_of(primary), secondary.map(|span| (source.line_of(span), span)));
        if let Some((other_line, span)) = other.filter(|(other_line, _)| *other_line < line) {
            excerpt.secondary = excerpt.add_line(source, other_line, &[source.range_in_line(span)])[0].take();
            excerpt.add_gap(source, other_line, line);
        }
        let beside = other.filter(|(other_line, _)| *other_line == line).map(|(_, span)| span);
        let ranges: Vec<_> = [primary].into_iter().chain(beside).map(|span| source.range_in_line(span)).collect();
        let mut placed = excerpt.add_line(source, line, &ranges).into_iter();
        excerpt.primary = placed.next().flatten().unwrap_or_default();
        excerpt.secondary = excerpt.secondary.or(placed.next().flatten());
        if let Some((other_line, span)) = other.filter(|(other_line, _)| *other_line > line) {
            excerpt.add_gap(source, line, other_line);
            excerpt.secondary = excerpt.add_line(source, other_line, &[source.range_in_line(span)])[0].take();
        }
        excerpt
    }

    /// The library shows one line between two labels, and for two or more it shows a break.
    fn add_gap(&mut self, source: &Source, first: usize, last: usize) {
        for line in (first + 1..last).take(2) {
            self.add_line(source, line, &[]);
        }
    }

    /// Adds the window round the first label, and gives the new place of each label that is in it.
    fn add_line(&mut self, source: &Source, number: usize, labels: &[Range<usize>]) -> Vec<Option<Range<usize>>> {
        let line = source.line(number);
        let centre = labels.first().map_or(0, |label| label.start);
        let from = line[..centre].char_indices().nth_back(REACH).map_or(0, |(at, _)| at);
        let to = line[centre..].char_indices().nth(REACH).map_or(line.len(), |(at, _)| centre + at);
        let line_start = self.text.len();
        self.text.push_str(if from > 0 { "…" } else { "" });
        let window_start = self.text.len();
        let place =
            |at: usize| window_start + line[from..at.min(to)].chars().map(|c| printable(c).len_utf8()).sum::<usize>();
        self.text.extend(line[from..to].chars().map(printable));
        self.text.push_str(if to < line.len() { "…\n" } else { "\n" });
        self.lines.push((line_start..self.text.len(), number));
        labels
            .iter()
            .map(|label| (from..=to).contains(&label.start).then(|| place(label.start)..place(label.end)))
            .collect()
    }

    fn line(&self, index: usize) -> Result<&(Range<usize>, usize), Error> {
        self.lines.get(index).ok_or(Error::LineTooLarge { given: index, max: self.lines.len() })
    }
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&self, (): (), byte: usize) -> Result<usize, Error> {
        Ok(self.lines.partition_point(|(bytes, _)| bytes.end <= byte))
    }

    fn line_range(&self, (): (), index: usize) -> Result<Range<usize>, Error> {
        Ok(self.line(index)?.0.clone())
    }

    fn line_number(&self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.line(index)?.1)
    }

    /// This is asked only about the primary label.
    fn column_number(&self, (): (), _line: usize, _byte: usize) -> Result<usize, Error> {
        Ok(self.column)
    }
}
