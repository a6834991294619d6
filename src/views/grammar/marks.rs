//! The marking of a table that was made by hand.

use std::io::{self, Write};

use lr_tables::by_hand::{self, Mistake};
use lr_tables::{Analysis, Method, Table, TooLarge};
use serde::Serialize;

use super::page::{MarkdownPage, Page, TextPage};
use crate::diagnostics::counted;
use crate::views::View;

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
    pub reasons: Vec<String>,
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
        Ok(Marks { correct: mistakes.is_empty(), method: method.key(), correct_for, mistakes })
    }

    /// Writes what the text has, for a report.
    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut MarkdownPage(out))
    }

    fn write_page(&self, page: &mut dyn Page) -> io::Result<()> {
        if self.correct {
            return page.verdict("correct");
        }
        for mistake in &self.mistakes {
            page.lines(&[self.headline(mistake)])?;
            page.verbatim(&mistake.reasons)?;
        }
        let (mistakes, method) = (counted(self.mistakes.len(), "mistake"), self.method);
        page.verdict(&match self.correct_for {
            Some(other) => format!("{mistakes} by --method {method}, but none by --method {other}"),
            None => mistakes,
        })
    }

    fn headline(&self, mistake: &WrongCell) -> String {
        let Some(row) = &mistake.row else { return "a row is missing".to_owned() };
        let row = if self.method == Method::Ll1.key() { format!("row {row}") } else { format!("state {row}") };
        match (&mistake.column, mistake.found.as_str(), mistake.expected.as_str()) {
            (None, _, _) => format!("{row} is a row too many"),
            (Some(column), "", expected) => format!("{row}, column {column}: is empty, and should be {expected}"),
            (Some(column), found, "") => format!("{row}, column {column}: is {found}, and should be empty"),
            (Some(column), found, expected) => format!("{row}, column {column}: is {found}, and should be {expected}"),
        }
    }
}

impl View for Marks {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut TextPage::new(out))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::views::write_json(self, out)
    }
}
