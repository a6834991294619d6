//! A parsing table of either kind, as rows and columns of text.

use std::io::{self, Write};
use std::ops::Range;

use lr_tables::by_hand::as_text;
use lr_tables::{Grammar, LlTable, LrTable, Table};

use super::texts::{Text, Texts};

/// A table, ready to be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Grid {
    /// What the rows are: `state` or `nonterminal`.
    pub corner: &'static str,
    /// The terminals, the end marker, and in an LR table the nonterminals.
    pub columns: Vec<Text>,
    /// How many columns are terminals. In an LR table those are ACTION, and the rest are GOTO.
    pub terminal_count: usize,
    /// The rows, from the top.
    pub rows: Vec<GridRow>,
    /// How many cells have more than one entry.
    pub conflict_count: usize,
}

/// A row of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GridRow {
    /// The state's number or the nonterminal's name.
    pub title: Text,
    /// The cells that are not empty, from left to right, each with the index of its column.
    pub cells: Vec<(usize, Text)>,
}

impl Grid {
    /// Lays out a table of a grammar.
    pub fn new(grammar: &Grammar, table: &Table) -> Grid {
        let texts = &mut Texts::new(grammar);
        let columns = texts.names(grammar.terminals());
        let mut grid = Grid { corner: "", terminal_count: columns.len(), columns, rows: Vec::new(), conflict_count: 0 };
        match table {
            Table::Ll(table) => grid.fill_ll(grammar, table, texts),
            Table::Lr(table) => grid.fill_lr(grammar, table, texts),
        }
        grid
    }

    fn fill_ll(&mut self, grammar: &Grammar, table: &LlTable, texts: &Texts<'_>) {
        self.corner = "nonterminal";
        let productions: Vec<Text> =
            (0..grammar.productions().len()).map(|it| grammar.production_text(it).into()).collect();
        for nonterminal in grammar.nonterminals_by_rule() {
            let mut cells = Vec::new();
            for (terminal, cell) in table.row(nonterminal) {
                let mut entries: Vec<Text> = cell.iter().map(|&number| productions[number].clone()).collect();
                self.conflict_count += usize::from(cell.len() > 1);
                cells.push((
                    terminal.index(),
                    if cell.len() > 1 { entries.join(" / ").into() } else { entries.remove(0) },
                ));
            }
            self.rows.push(GridRow { title: texts.name(nonterminal), cells });
        }
    }

    fn fill_lr(&mut self, grammar: &Grammar, table: &LrTable, texts: &mut Texts<'_>) {
        self.corner = "state";
        // Nothing is ever reduced to the left side of production 0, so it has no column.
        let mut column_of: Vec<usize> = (0..grammar.symbols().len()).collect();
        for nonterminal in grammar.nonterminals().filter(|&symbol| symbol != grammar.goal()) {
            column_of[nonterminal.index()] = self.columns.len();
            self.columns.push(texts.name(nonterminal));
        }
        for state in 0..table.state_count() {
            let mut cells = Vec::new();
            for (symbol, cell) in table.row(state).filter(|&(symbol, _)| symbol != grammar.goal()) {
                self.conflict_count += usize::from(cell.len() > 1);
                cells.push((column_of[symbol.index()], texts.cell(cell)));
            }
            self.rows.push(GridRow { title: table.label(state).to_string().into(), cells });
        }
    }

    /// Writes it for a spreadsheet, in the form that [`read_table`](super::read_table) reads.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        // Without the mark, Excel takes the file to be in the system's own encoding.
        if !self.columns.iter().chain(self.rows.iter().map(|row| &row.title)).all(|name| name.is_ascii()) {
            write!(out, "\u{FEFF}")?;
        }
        let mut csv = csv::Writer::from_writer(out);
        write_record(&mut csv, [self.corner].into_iter().chain(self.columns.iter().map(|name| &**name)))?;
        for row in &self.rows {
            write_record(&mut csv, row.fields(0..self.columns.len()))?;
        }
        csv.flush()
    }
}

impl GridRow {
    /// The title, and then a field for each of these columns.
    pub(super) fn fields(&self, columns: Range<usize>) -> Vec<&str> {
        let mut fields = vec![""; 1 + columns.len()];
        fields[0] = &self.title;
        for (column, text) in self.cells_in(&columns) {
            fields[1 + column - columns.start] = text;
        }
        fields
    }

    pub(super) fn cells_in(&self, columns: &Range<usize>) -> &[(usize, Text)] {
        let position_of = |bound: usize| self.cells.partition_point(|(column, _)| *column < bound);
        &self.cells[position_of(columns.start)..position_of(columns.end)]
    }
}

/// Writes fields that a spreadsheet will not take for formulas.
pub(super) fn write_record<'a>(
    csv: &mut csv::Writer<&mut dyn Write>,
    fields: impl IntoIterator<Item = &'a str>,
) -> io::Result<()> {
    let written = csv.write_record(fields.into_iter().map(as_text));
    // The stream's own error says whether it was only a pipe that closed.
    written.map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })
}
