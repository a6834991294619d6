//! The marking of a table that was made by hand.

use std::io::{self, Write};

use lr_tables::by_hand::{self, Mistake};
use lr_tables::{Analysis, Method, Table, TooLarge};
use serde::Serialize;

use super::page::{MarkdownPage, Page, TextPage};
use crate::locale::all_in_english;
use crate::views::View;
use crate::{Locale, Message, message};

/// What is wrong with a table. Its fields are the keys of its JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Marks {
    /// Whether there is no mistake.
    pub correct: bool,
    /// The method that it was marked by, such as `slr`.
    pub method: &'static str,
    /// Another method, by which a wrong table would be right.
    pub correct_for: Option<&'static str>,
    /// In the order of the table's rows.
    pub mistakes: Vec<WrongCell>,
    /// The language of the text and the Markdown. It starts as English, which the JSON always is.
    #[serde(skip)]
    pub locale: Locale,
}

/// A wrong cell, or a row too many or too few. States have the table's own numbers.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WrongCell {
    /// The state or the nonterminal. It is `None` for a row that is missing.
    pub row: Option<String>,
    /// The column, unless the mistake is a whole row.
    pub column: Option<String>,
    /// What the cell has.
    pub found: String,
    /// What it should have. A `?` stands for a state that has no row.
    pub expected: String,
    /// The items and sets that decide it.
    #[serde(serialize_with = "all_in_english")]
    pub reasons: Vec<Message>,
}

impl Marks {
    /// Marks an LR table by an LR method. An LL(1) table is marked as such, whatever the method.
    pub fn new(analysis: &Analysis<'_>, method: Method, table: &Table) -> Result<Marks, TooLarge> {
        let (method, mistakes, correct_for) = match table {
            Table::Ll(table) => (Method::Ll1, by_hand::mark_ll(analysis, table)?, None),
            Table::Lr(table) => {
                let mistakes = by_hand::mark_lr(analysis, method, table)?;
                // LR(1) is worth building only for a table that has more states than the others can have.
                let is_large = analysis.automaton(Method::Lr0).is_ok_and(|lr0| table.state_count() > lr0.states.len());
                let others: &[Method] =
                    if is_large { &[Method::Lr1] } else { &[Method::Lr0, Method::Slr, Method::Lalr] };
                let is_right =
                    |other: &&Method| by_hand::mark_lr(analysis, **other, table).is_ok_and(|it| it.is_empty());
                let correct_for = if mistakes.is_empty() { None } else { others.iter().find(is_right) };
                (method, mistakes, correct_for.map(|other| other.key()))
            }
        };
        let wrong_cell =
            |Mistake { row, column, found, expected, reasons, .. }| WrongCell { row, column, found, expected, reasons };
        let mistakes: Vec<WrongCell> = mistakes.into_iter().map(wrong_cell).collect();
        Ok(Marks { correct: mistakes.is_empty(), method: method.key(), correct_for, mistakes, locale: Locale::English })
    }

    /// Writes what the text has, for a report.
    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut MarkdownPage { out, locale: self.locale })
    }

    fn write_page(&self, page: &mut dyn Page) -> io::Result<()> {
        if self.correct {
            return page.verdict(message!("correct"));
        }
        for mistake in &self.mistakes {
            page.lines(&[self.headline(mistake)])?;
            page.verbatim(&mistake.reasons.iter().map(|reason| page.say(reason)).collect::<Vec<String>>())?;
        }
        let (count, method) = (self.mistakes.len(), self.method);
        let mistakes = if count == 1 { message!("1 mistake") } else { message!("{count} mistakes", count) };
        page.verdict(match self.correct_for {
            Some(other) => {
                message!("{mistakes} by --method {method}, but none by --method {other}", mistakes, method, other)
            }
            None => mistakes,
        })
    }

    fn headline(&self, mistake: &WrongCell) -> Message {
        let Some(row) = &mistake.row else { return message!("a row is missing") };
        let row =
            if self.method == Method::Ll1.key() { message!("row {row}", row) } else { message!("state {row}", row) };
        match (&mistake.column, mistake.found.as_str(), mistake.expected.as_str()) {
            (None, _, _) => message!("{row} is a row too many", row),
            (Some(column), "", expected) => {
                message!("{row}, column {column}: is empty, and should be {expected}", row, column, expected)
            }
            (Some(column), found, "") => {
                message!("{row}, column {column}: is {found}, and should be empty", row, column, found)
            }
            (Some(column), found, expected) => {
                message!("{row}, column {column}: is {found}, and should be {expected}", row, column, found, expected)
            }
        }
    }
}

impl View for Marks {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut TextPage::new(out, self.locale))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::views::write_json(self, out)
    }
}
