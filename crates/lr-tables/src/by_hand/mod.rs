//! Tables that people have made: reading them from CSV, and marking them.

mod cells;
mod marking;
mod pairing;
mod sheet;

pub use marking::{Mistake, mark_ll, mark_lr};
pub use sheet::as_text;

use pl0_message::message;
use rustc_hash::{FxHashMap, FxHashSet};

use self::sheet::Sheet;
use crate::analysis::Table;
use crate::grammar::Grammar;
use crate::limits::{MAX_STATES, TooLarge};
use crate::ll1::LlTable;
use crate::remark::{Remark, quote};
use crate::table::{Action, LrTable, Row};

/// Reads a table for a grammar from CSV, or gives the first error. What its rows are called tells its kind.
pub fn read_table(grammar: &Grammar, text: &str) -> Result<Table, Remark> {
    let sheet = Sheet::read(grammar, text)?;
    let names_nonterminal = sheet.names.find(&sheet.rows[0].title.text).is_some_and(|it| !grammar.is_terminal(it));
    let names_state = sheet.rows.iter().all(|row| cells::state_number(&row.title.text).is_some());
    if names_nonterminal && !names_state {
        ll_table(grammar, &sheet).map(Table::Ll)
    } else {
        lr_table(grammar, &sheet).map(Table::Lr)
    }
}

fn ll_table(grammar: &Grammar, sheet: &Sheet<'_>) -> Result<LlTable, Remark> {
    let mut table = LlTable::default();
    let mut seen = FxHashSet::default();
    for row in &sheet.rows {
        let title = quote(&row.title.text);
        let Some(left) = sheet.names.find(&row.title.text).filter(|&symbol| !grammar.is_terminal(symbol)) else {
            return Err(Remark::malformed(
                &row.title.span,
                message!("{title} is not a nonterminal of the grammar", title),
            ));
        };
        if !seen.insert(left) {
            return Err(Remark::malformed(&row.title.span, message!("{title} has a row already", title)));
        }
        for (column, cell) in &row.cells {
            if !grammar.is_terminal(*column) {
                return Err(Remark::malformed(&cell.span, message!("an LL(1) table has entries only under terminals")));
            }
            let productions = cells::productions(grammar, left, cell)?;
            if !productions.is_empty() {
                table.cells.insert((left, *column), productions);
            }
        }
    }
    Ok(table)
}

fn lr_table(grammar: &Grammar, sheet: &Sheet<'_>) -> Result<LrTable, Remark> {
    let mut labels = Vec::new();
    let mut state_of = FxHashMap::default();
    for row in &sheet.rows {
        let title = quote(&row.title.text);
        let Some(label) = cells::state_number(&row.title.text) else {
            return Err(Remark::malformed(&row.title.span, message!("{title} is not the number of a state", title)));
        };
        if state_of.insert(label, labels.len()).is_some() {
            return Err(Remark::malformed(&row.title.span, message!("state {label} has a row already", label)));
        }
        if labels.len() == MAX_STATES {
            return Err(Remark::too_large(&row.title.span, TooLarge::States));
        }
        labels.push(label);
    }

    let mut rows = Vec::new();
    for row in &sheet.rows {
        let mut entries = Vec::new();
        for (column, cell) in &row.cells {
            for action in cells::actions(grammar, *column, cell)? {
                // A state that is named but has no row gets an empty one.
                let state = |label: usize| {
                    *state_of.entry(label).or_insert_with(|| {
                        labels.push(label);
                        labels.len() - 1
                    })
                };
                entries.push((*column, action.map_target(state)));
            }
        }
        rows.push(Row::new(labels[rows.len()], entries));
    }
    rows.extend(labels[rows.len()..].iter().map(|&label| Row::new(label, Vec::new())));

    let mut table = LrTable { rows, start: 0, settled: Vec::new() };
    table.start = start_state(grammar, &table);
    Ok(table)
}

/// The start state may have any number. The start symbol leads from it to the state that accepts, and nothing leads
/// to it. A table with mistakes may show only one of those signs, or neither.
fn start_state(grammar: &Grammar, table: &LrTable) -> usize {
    let mut is_led_to = vec![false; table.state_count()];
    for state in 0..table.state_count() {
        let targets = table.row(state).filter_map(|(symbol, _)| table.target(state, symbol));
        for target in targets.filter(|&target| target != state) {
            is_led_to[target] = true;
        }
    }
    let accepts = |state: usize| table.cell(state, grammar.end()).contains(&Action::Accept);
    let signs = |&state: &usize| {
        let leads_to_accept = table.target(state, grammar.productions()[0].right[0]).is_some_and(accepts);
        let count = usize::from(leads_to_accept) + usize::from(!is_led_to[state]);
        (!accepts(state), count, leads_to_accept, table.label(state) == 0)
    };
    // Of equals, `max_by_key` gives the last.
    (0..table.state_count()).rev().max_by_key(signs).unwrap_or_default()
}
