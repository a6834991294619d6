//! `pl0 show symbols`.

use std::io::{self, Write};

use serde::Serialize;

use super::View;
use super::table::write_aligned;
use crate::compile::{Compilation, MachineCode};
use crate::source::Source;
use crate::translate::{Kind, SymbolId, SymbolTable};

#[derive(Serialize)]
pub(crate) struct Row<'a> {
    pub name: &'a str,
    pub kind: &'static str,
    value: Option<i32>,
    level: u32,
    address: Option<i32>,
    size: Option<i32>,
    /// The procedure that declares it.
    scope: &'a str,
    line: usize,
}

/// Every declared name, in order.
pub(crate) fn view(compilation: &Compilation) -> Vec<Row<'_>> {
    let table = &compilation.table;
    let declared = (0..table.symbols.len()).filter(|&symbol| !table.symbols[symbol].name.is_empty());
    let describe = |symbol: SymbolId| {
        let mut row = row(compilation.source(), table, symbol);
        // The TM has its own layout, and no instruction that gives a frame's size.
        if let Some(MachineCode::Tm { generated: Some(code), .. }) = &compilation.code {
            row.address = code.addresses.get(&symbol).copied();
            row.size.take_if(|_| row.kind != "array");
        }
        row
    };
    declared.map(describe).collect()
}

pub(super) fn row<'a>(source: &'a Source, table: &SymbolTable, symbol: SymbolId) -> Row<'a> {
    let symbol = &table.symbols[symbol];
    let (value, address, size) = match (&symbol.kind, symbol.kind.cells()) {
        (&Kind::Constant(value), _) => (Some(value), None, None),
        (&Kind::Procedure(id), _) => {
            let procedure = &table.procedures[id];
            (None, procedure.entry.map(|entry| entry.address() as i32), Some(procedure.frame_cells))
        }
        (Kind::Array { .. }, Some((offset @ 0.., cells))) => (None, Some(offset), Some(cells)),
        (_, cells) => (None, cells.map(|(offset, _)| offset), None),
    };
    let (name, scope) = (source.slice(symbol.name), table.procedure_name(symbol.owner, source));
    let (level, line) = (table.procedures[symbol.owner].level, source.line_of(symbol.name));
    Row { name, kind: table.noun(symbol), value, level, address, size, scope, line }
}

impl View for Vec<Row<'_>> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = ["NAME", "KIND", "VALUE", "LEVEL", "ADDRESS", "SIZE"].map(String::from).to_vec();
        let cell = |number: Option<i32>| number.map_or("-".to_owned(), |number| number.to_string());
        let cells = |row: &Row<'_>| {
            vec![
                row.name.into(),
                row.kind.into(),
                cell(row.value),
                row.level.to_string(),
                cell(row.address),
                cell(row.size),
            ]
        };
        write_aligned(out, [heading].into_iter().chain(self.iter().map(cells)))
    }
}
