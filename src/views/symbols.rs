//! The symbol table: `pl0 show symbols`.

use std::io::{self, Write};

use serde::Serialize;

use super::table::write_aligned;
use super::{View, write_json};
use crate::compile::{Compilation, MachineCode};
use crate::source::{Source, Span};
pub use crate::translate::SymbolKind;
use crate::translate::{Kind, SymbolId, SymbolTable};

/// A row of the table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Symbol<'a> {
    /// As it was declared.
    pub name: &'a str,
    /// What it stands for.
    pub kind: SymbolKind,
    /// The value of a constant.
    pub value: Option<i32>,
    /// How many procedures enclose the declaration.
    pub level: u32,
    /// A variable's offset in its frame, or a procedure's entry.
    pub address: Option<i32>,
    /// The cells of an array, or of a procedure's frame.
    pub size: Option<i32>,
    /// The procedure that declares it.
    pub scope: &'a str,
    /// The line of the declaration.
    pub line: usize,
    /// The name in the declaration.
    #[serde(skip)]
    pub span: Span,
}

/// Every declared name, in order. If the file has errors, the addresses and sizes mean little.
pub fn view(compilation: &Compilation) -> Vec<Symbol<'_>> {
    let table = &compilation.table;
    let declared = (0..table.symbols.len()).filter(|&id| !table.symbols[id].name.is_empty());
    let describe = |id: SymbolId| {
        let mut symbol = describe(compilation.source(), table, id);
        // The TM has its own layout, and no instruction that gives a frame's size.
        if let Some(MachineCode::Tm { generated: Some(code), .. }) = &compilation.code {
            symbol.address = code.addresses.get(&id).copied();
            if symbol.kind != SymbolKind::Array {
                symbol.size = None;
            }
        }
        symbol
    };
    declared.map(describe).collect()
}

pub(super) fn describe<'a>(source: &'a Source, table: &SymbolTable, id: SymbolId) -> Symbol<'a> {
    let declared = &table.symbols[id];
    let mut symbol = Symbol {
        name: source.slice(declared.name),
        kind: table.kind_of(declared),
        value: None,
        level: table.procedures[declared.owner].level,
        address: declared.kind.cells().map(|(offset, _)| offset),
        size: None,
        scope: table.procedure_name(declared.owner, source),
        line: source.line_of(declared.name),
        span: declared.name,
    };
    match declared.kind {
        Kind::Constant(value) => symbol.value = Some(value),
        Kind::Array { offset: 0.., .. } => symbol.size = declared.kind.cells().map(|(_, cells)| cells),
        Kind::Procedure(procedure) => {
            symbol.address = table.procedures[procedure].entry.map(|entry| entry.address() as i32);
            symbol.size = Some(table.procedures[procedure].frame_cells);
        }
        _ => {}
    }
    symbol
}

impl View for Vec<Symbol<'_>> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = ["NAME", "KIND", "VALUE", "LEVEL", "ADDRESS", "SIZE"].map(String::from).to_vec();
        let cell = |number: Option<i32>| number.map_or("-".to_owned(), |number| number.to_string());
        let row = |symbol: &Symbol<'_>| {
            vec![
                symbol.name.to_owned(),
                symbol.kind.to_string(),
                cell(symbol.value),
                symbol.level.to_string(),
                cell(symbol.address),
                cell(symbol.size),
            ]
        };
        write_aligned(out, [heading].into_iter().chain(self.iter().map(row)))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(self, out)
    }
}
