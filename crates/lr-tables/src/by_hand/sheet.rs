//! CSV as spreadsheets save it, with its columns matched to a grammar's symbols.

use std::ops::Range;

use pl0_message::message;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Grammar, Symbol};
use crate::remark::{Remark, quote};

/// A title, and a row with ACTION and GOTO, may stand above the headings.
const MAX_ROWS_ABOVE: usize = 4;

/// A spreadsheet takes a cell that starts with one of these for a formula, and an apostrophe for "this is text".
const FORMULA_STARTS: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// A field for CSV that a spreadsheet will leave as text: `+` becomes `'+`. Tables are read back with that in mind.
pub fn as_text(field: &str) -> String {
    if field.starts_with(FORMULA_STARTS) { format!("'{field}") } else { field.to_owned() }
}

#[derive(Clone)]
pub(super) struct Field {
    pub text: String,
    /// The field itself if it can be told where that is, or else its row.
    pub span: Range<usize>,
}

pub(super) struct SheetRow {
    /// The state or the nonterminal.
    pub title: Field,
    /// The cells that are not blank, each with its column.
    pub cells: Vec<(Symbol, Field)>,
}

pub(super) struct Sheet<'g> {
    pub names: Names<'g>,
    /// There is at least one.
    pub rows: Vec<SheetRow>,
}

impl<'g> Sheet<'g> {
    pub fn read(grammar: &'g Grammar, text: &str) -> Result<Sheet<'g>, Remark> {
        let names = Names::new(grammar);
        let (delimiter, heading_row) = find_headings(&names, text)?;
        let mut records = records(text, delimiter).skip(heading_row);
        let headings = records.next().unwrap_or_default();
        let title_column = title_column(&names, &headings);
        let columns = columns(&names, &headings, title_column)?;

        let mut rows = Vec::new();
        for record in records {
            let untitled = Field { text: String::new(), span: record[0].span.clone() };
            let title = record.get(title_column).cloned().unwrap_or(untitled);
            let mut cells = Vec::new();
            for (index, field) in record.into_iter().enumerate() {
                if index == title_column || field.text.is_empty() {
                    continue;
                }
                match columns.get(index) {
                    Some(&Some(symbol)) => cells.push((symbol, field)),
                    _ => {
                        return Err(Remark::malformed(
                            &field.span,
                            message!("this entry is in a column that has no heading"),
                        ));
                    }
                }
            }
            rows.push(SheetRow { title, cells });
        }
        if rows.is_empty() {
            return Err(Remark::malformed(&headings[0].span, message!("the table has headings, but no rows")));
        }
        Ok(Sheet { names, rows })
    }
}

/// The delimiter and the row with which most fields name a symbol.
fn find_headings(names: &Names<'_>, text: &str) -> Result<(u8, usize), Remark> {
    let (mut most, mut best) = (0, None);
    for delimiter in [b',', b';', b'\t'] {
        for (row, record) in records(text, delimiter).take(MAX_ROWS_ABOVE + 1).enumerate() {
            let known: FxHashSet<Symbol> = record.iter().filter_map(|field| names.find(&field.text)).collect();
            if known.len() > most && record.len() > 1 {
                (most, best) = (known.len(), Some((delimiter, row)));
            }
        }
    }
    let first_line = 0..text.find('\n').unwrap_or(text.len());
    best.ok_or_else(|| {
        Remark::malformed(
            &first_line,
            message!("no row has the grammar's symbols as headings; --format csv shows the form"),
        )
    })
}

/// The rows that are not blank.
fn records(text: &str, delimiter: u8) -> impl Iterator<Item = Vec<Field>> {
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
    // The text is valid UTF-8 and in memory, so reading it cannot fail.
    let rows = reader.into_records().flatten().map(move |record| {
        let start = text.floor_char_boundary(record.position().map_or(0, |position| position.byte() as usize));
        let from_row = text[start..].trim_start_matches(['\r', '\n']);
        let line = from_row.split('\n').next().unwrap_or_default();
        let row = text.len() - from_row.len()..text.len() - from_row.len() + line.len();
        let mut offset = row.start;
        let place = |field: &str| {
            let span = offset..offset + field.len();
            offset = span.end + 1;
            let span = if text.get(span.clone()) == Some(field) { span } else { row.clone() };
            Field { text: field.trim().to_owned(), span }
        };
        record.iter().map(place).collect::<Vec<Field>>()
    });
    rows.filter(|fields| fields.iter().any(|field| !field.text.is_empty()))
}

/// The column of the states is the first, unless that is a symbol's and exactly one other is not.
fn title_column(names: &Names<'_>, headings: &[Field]) -> usize {
    let is_unknown = |&index: &usize| names.find(&headings[index].text).is_none();
    let is_titled = |&index: &usize| !headings[index].text.is_empty();
    let unknown: Vec<usize> = (0..headings.len()).filter(is_unknown).filter(is_titled).collect();
    match unknown[..] {
        [only] if !is_unknown(&0) && headings[0].text != "state" => only,
        _ => 0,
    }
}

fn columns(names: &Names<'_>, headings: &[Field], title_column: usize) -> Result<Vec<Option<Symbol>>, Remark> {
    let mut columns = Vec::new();
    let mut seen = FxHashSet::default();
    for (index, Field { text, span }) in headings.iter().enumerate() {
        if index == title_column || text.is_empty() {
            columns.push(None);
            continue;
        }
        let heading = quote(text);
        match names.find(text) {
            Some(symbol) if seen.insert(symbol) => columns.push(Some(symbol)),
            Some(_) => return Err(Remark::malformed(span, message!("{heading} has a column already", heading))),
            None => return Err(Remark::malformed(span, message!("{heading} is not a symbol of the grammar", heading))),
        }
    }
    Ok(columns)
}

/// Finds a symbol by any of the ways that a heading may spell it.
pub(super) struct Names<'g> {
    grammar: &'g Grammar,
    spellings: FxHashMap<&'g str, Symbol>,
    /// By lower-case name, or `None` where two symbols share it. A spreadsheet turns `true` into `TRUE`.
    in_any_case: FxHashMap<String, Option<Symbol>>,
}

impl<'g> Names<'g> {
    fn new(grammar: &'g Grammar) -> Names<'g> {
        let mut in_any_case = FxHashMap::default();
        for symbol in grammar.symbols() {
            in_any_case.entry(grammar.name(symbol).to_lowercase()).and_modify(|it| *it = None).or_insert(Some(symbol));
        }
        Names { grammar, spellings: grammar.spellings().into_iter().collect(), in_any_case }
    }

    pub fn find(&self, heading: &str) -> Option<Symbol> {
        let between = |open: &str, close: &str| heading.strip_prefix(open)?.strip_suffix(close);
        let guarded = heading.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS));
        let plain_primes = heading.replace(['’', '′'], "'");
        let spellings = [
            guarded,
            Some(heading),
            between("'", "'"),
            between("\"", "\""),
            between("=\"", "\""),
            between("<", ">"),
            heading.strip_prefix('\''),
            Some(&plain_primes),
        ];
        let exactly = |name: &str| self.grammar.symbol(name).or_else(|| self.spellings.get(name).copied());
        let end_marker = ["$", "#", "$end"].contains(&heading).then(|| self.grammar.end());
        spellings
            .into_iter()
            .flatten()
            .find_map(exactly)
            .or(end_marker)
            .or_else(|| *self.in_any_case.get(&heading.to_lowercase())?)
    }
}
