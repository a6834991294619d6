//! The few lines that a diagnostic shows, presented to codespan-reporting as a file.
//!
//! That library prints a line whole, however long. Here a long line is cut down to a window round the label.

use std::cmp::Ordering;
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

/// A harmless stand-in for a control character, and any other unchanged. Users' text must not command the terminal.
pub fn printable(character: char) -> char {
    match character {
        '\t' => character,
        _ if character.is_control() && character.is_whitespace() => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

impl<'s> Excerpt<'s> {
    pub fn new(source: &'s Source, primary: Span, secondary: Option<Span>) -> Self {
        let mut excerpt = Excerpt {
            name: source.name(),
            text: String::new(),
            lines: Vec::new(),
            column: source.position(primary).column,
            primary: 0..0,
            secondary: None,
        };
        let line = source.line_of(primary);
        let Some(secondary) = secondary else {
            excerpt.primary = excerpt.add_label(source, primary);
            return excerpt;
        };
        let other_line = source.line_of(secondary);
        match other_line.cmp(&line) {
            Ordering::Less => {
                excerpt.secondary = Some(excerpt.add_label(source, secondary));
                excerpt.add_gap(source, other_line, line);
                excerpt.primary = excerpt.add_label(source, primary);
            }
            Ordering::Equal => {
                let ranges = [primary, secondary].map(|span| source.range_in_line(span));
                let placed = excerpt.add_line(source, line, &ranges);
                excerpt.primary = placed[0].clone().unwrap_or_default();
                excerpt.secondary = placed[1].clone();
            }
            Ordering::Greater => {
                excerpt.primary = excerpt.add_label(source, primary);
                excerpt.add_gap(source, line, other_line);
                excerpt.secondary = Some(excerpt.add_label(source, secondary));
            }
        }
        excerpt
    }

    /// Adds a line for one label alone, and gives the label's new place.
    fn add_label(&mut self, source: &Source, span: Span) -> Range<usize> {
        let placed = self.add_line(source, source.line_of(span), &[source.range_in_line(span)]);
        placed[0].clone().unwrap_or_default()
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
        let new_place = |label: &Range<usize>| {
            if (from..=to).contains(&label.start) { Some(place(label.start)..place(label.end)) } else { None }
        };
        labels.iter().map(new_place).collect()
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
