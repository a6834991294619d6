//! Makes the rows of the view from the compiler's own table.

use rustc_hash::FxHashMap;

use super::{Symbol, SymbolKind, types};
use crate::compile::{Compilation, MachineCode};
use crate::options::{Language, Target};
use crate::source::{Position, Span};
use crate::translate::{GotoLabel, Kind, MAIN, ProcedureId, SymbolId, SymbolTable};

pub(in crate::views) struct Rows<'a, 't> {
    compilation: &'a Compilation,
    table: &'t SymbolTable,
    /// The number of each inner block within its procedure. A block is known by that procedure, and by where it ends.
    blocks: FxHashMap<(ProcedureId, u32), usize>,
}

impl<'a, 't> Rows<'a, 't> {
    pub fn new(compilation: &'a Compilation, table: &'t SymbolTable) -> Self {
        let mut blocks = FxHashMap::default();
        let mut counts = vec![0; table.procedures.len()];
        for symbol in table.symbols.iter().filter(|symbol| !symbol.name.is_empty()) {
            if symbol.scope_end < table.procedures[symbol.owner].text_end {
                blocks.entry((symbol.owner, symbol.scope_end)).or_insert_with(|| {
                    counts[symbol.owner] += 1;
                    counts[symbol.owner]
                });
            }
        }
        Rows { compilation, table, blocks }
    }

    pub fn symbols(&self) -> Vec<Symbol<'a>> {
        let declared = (0..self.table.symbols.len()).filter(|&id| !self.table.symbols[id].name.is_empty());
        declared.map(|id| self.on_its_machine(id)).collect()
    }

    /// A symbol, with the address and the size that the p-code machine gives it.
    pub fn symbol(&self, id: SymbolId) -> Symbol<'a> {
        let declared = &self.table.symbols[id];
        let mut row = self.blank(declared.name, self.table.kind_of(declared), declared.owner);
        if let Some(block) = self.blocks.get(&(declared.owner, declared.scope_end)) {
            row.path += &format!(".block{block}");
        }
        row.address = declared.kind.cells().map(|(offset, _)| offset);
        row.type_name = types::of_symbol(id, self.table, self.compilation.language());
        match &declared.kind {
            &Kind::Constant(value) => row.value = Some(value),
            Kind::Array { offset, dimensions, .. } => {
                row.dimensions = dimensions.iter().map(|&length| Some(length).filter(|&length| length > 0)).collect();
                let lowest = |rank| self.table.declared_bounds(id, rank).map_or(0, |bounds| *bounds.start());
                row.lower_bounds = (0..dimensions.len()).map(lowest).collect();
                row.size = declared.kind.cells().map(|(_, cells)| cells).filter(|_| *offset >= 0);
            }
            &Kind::Procedure(id) => {
                let procedure = &self.table.procedures[id];
                let end_of_file = self.compilation.source().text().len() as u32;
                row.address = procedure.entry.map(|entry| entry.address() as i32);
                row.size = Some(procedure.frame_cells);
                if !procedure.awaits_body {
                    let name = procedure.later_name.unwrap_or(declared.name);
                    row.extent = name.to(Span::at(procedure.text_end.min(end_of_file)));
                }
            }
            _ => {}
        }
        row
    }

    pub fn label(&self, label: &GotoLabel) -> Symbol<'a> {
        let address = if self.compilation.has_errors() { None } else { Some(label.address as i32) };
        Symbol { address, ..self.blank(label.name, SymbolKind::Label, label.owner) }
    }

    pub fn on_its_machine(&self, id: SymbolId) -> Symbol<'a> {
        let mut row = self.symbol(id);
        let is_for_tm = self.compilation.options.target == Target::Tm;
        match &self.compilation.code {
            Some(MachineCode::Tm { generated: Some(code), .. }) => row.address = code.addresses.get(&id).copied(),
            None if is_for_tm || matches!(self.table.symbols[id].kind, Kind::Procedure(_)) => row.address = None,
            _ => {}
        }
        // The TM has no instruction that gives a frame's size.
        if is_for_tm && row.kind != SymbolKind::Array {
            row.size = None;
        }
        row
    }

    /// A row with only what every kind of name has.
    fn blank(&self, span: Span, kind: SymbolKind, owner: ProcedureId) -> Symbol<'a> {
        let source = self.compilation.source();
        let Position { line, column } = source.position(span);
        Symbol {
            name: source.slice(span),
            kind,
            value: None,
            level: self.table.procedures[owner].level,
            address: None,
            size: None,
            scope: self.scope_name(owner),
            line,
            column,
            path: self.path(owner),
            type_name: None,
            dimensions: Vec::new(),
            lower_bounds: Vec::new(),
            span,
            extent: span,
        }
    }

    fn scope_name(&self, owner: ProcedureId) -> &'a str {
        if owner == MAIN && self.compilation.language() == Language::Cminus {
            "global"
        } else {
            self.table.procedure_name(owner, self.compilation.source())
        }
    }

    /// The functions of C-Minus do not nest, so there a name is path enough.
    fn path(&self, owner: ProcedureId) -> String {
        match self.table.procedures[owner].parent {
            Some(parent) if self.compilation.language() != Language::Cminus => {
                format!("{}.{}", self.path(parent), self.scope_name(owner))
            }
            _ => self.scope_name(owner).to_owned(),
        }
    }
}
