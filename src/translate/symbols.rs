//! What is known about each name and procedure. The table outlives the translation, for the views and the debugger.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use pcode_vm::LINK_CELLS;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Chain, Label};
use crate::source::{Source, Span};

pub(crate) type SymbolId = usize;
pub(crate) type ProcedureId = usize;

/// The main block. In C-Minus its frame holds the globals.
pub(crate) const MAIN: ProcedureId = 0;

/// Every symbol that was ever declared, in order.
#[derive(Debug, Default)]
pub(crate) struct SymbolTable {
    pub symbols: Vec<Symbol>,
    pub procedures: Vec<Procedure>,
    /// Each use of a symbol, the labels and the predeclared names. Only a pass for `Detail::Uses` fills these.
    pub uses: Vec<(SymbolId, Span)>,
    pub labels: Vec<GotoLabel>,
    pub predeclared: Vec<(&'static str, SymbolId)>,
    /// For each array that is declared with bounds, the lowest subscript of each dimension.
    pub lower_bounds: FxHashMap<SymbolId, Vec<i32>>,
    /// The addresses of the instructions whose faults have a meaning of their own, in order.
    pub checks: Vec<(usize, Check)>,
}

/// What it means if an instruction faults.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Check {
    /// A subscript is outside its declared bounds.
    Bounds { array: SymbolId, dimension: usize },
    /// The step of a `for` is 0.
    Step,
}

/// A label is no symbol, since it can be used before it is declared.
#[derive(Debug)]
pub(crate) struct GotoLabel {
    pub name: Span,
    pub uses: Vec<Span>,
    /// The block of its function.
    pub scope: Span,
    pub owner: ProcedureId,
    pub address: usize,
}

/// What a name stands for. It is displayed as the word that messages and `pl0 show symbols` use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SymbolKind {
    /// A named number.
    Constant,
    /// A variable that holds one integer.
    Variable,
    /// A parameter that is passed by value.
    Parameter,
    /// A parameter that is passed by reference.
    Reference,
    /// An array, or an array parameter.
    Array,
    /// A procedure.
    Procedure,
    /// A function: declared, predeclared, or passed as a parameter.
    Function,
    /// The target of a `goto`.
    Label,
}

impl fmt::Display for SymbolKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

#[derive(Debug)]
pub(crate) struct Symbol {
    /// Empty for a predeclared name.
    pub name: Span,
    pub kind: Kind,
    /// The procedure that declares it.
    pub owner: ProcedureId,
    /// The source offset at which its scope ends.
    pub scope_end: u32,
    /// `Span::MISSING` if it is never used.
    pub first_use: Span,
    /// Whether anything may give it a value. This is kept only for plain variables.
    pub is_assigned: bool,
    /// What a declaration with an error was meant to declare. It matters only for `Kind::Unknown`.
    pub meant_as: SymbolKind,
}

impl Symbol {
    pub fn new(name: Span, kind: Kind, owner: ProcedureId) -> Symbol {
        Symbol {
            name,
            kind,
            owner,
            scope_end: u32::MAX,
            first_use: Span::MISSING,
            is_assigned: false,
            meant_as: SymbolKind::Variable,
        }
    }
}

/// An offset is from the base of the owner's frame. Those of parameters are negative.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Constant(i32),
    Variable {
        offset: i32,
    },
    /// The cell holds the address of a variable.
    Reference {
        offset: i32,
    },
    /// A parameter is two cells, the array's address and its length.
    Array {
        offset: i32,
        dimensions: Dimensions,
    },
    Procedure(ProcedureId),
    /// Two cells, as `LDF` pushes them.
    FunctionParameter {
        offset: i32,
        parameters: Arc<[Parameter]>,
    },
    Builtin(Builtin),
    /// A name about which an error has been reported. Any use of it is accepted.
    Unknown,
}

/// The length of each dimension. Only the first can be 0, which means that it was left out.
pub(crate) type Dimensions = Arc<[i32]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Print,
    PrintFormatted,
    Read,
    Random,
    CallStack,
    Exit,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: Span,
    pub passing: Passing,
}

#[derive(Clone, Debug)]
pub(crate) enum Passing {
    Value,
    Reference,
    Array(Dimensions),
    Function(Arc<[Parameter]>),
}

#[derive(Debug)]
pub(crate) struct Procedure {
    pub name: Span,
    pub parent: Option<ProcedureId>,
    /// How many procedures enclose its body, itself included.
    pub level: u32,
    /// `None` in PL/0, and after a syntax error in the list.
    pub parameters: Option<Arc<[Parameter]>>,
    pub gives_value: bool,
    /// Whether it was declared as a function rather than a procedure, which is only a matter of words.
    pub is_function: bool,
    /// It has been declared forward, and not yet defined.
    pub awaits_body: bool,
    /// Its name in the definition, if that came after a forward declaration.
    pub later_name: Option<Span>,
    pub frame_cells: i32,
    /// Its `INT`, once that has been emitted.
    pub entry: Option<Label>,
    /// The address after its code.
    pub end: usize,
    /// The source offset at which its text ends. The names of its outermost block go out of scope there.
    pub text_end: u32,
    /// The calls that came before its entry was known.
    pub(super) early_calls: Chain,
}

impl Default for Procedure {
    fn default() -> Self {
        Procedure {
            name: Span::MISSING,
            parent: None,
            level: 0,
            parameters: None,
            gives_value: false,
            is_function: false,
            awaits_body: false,
            later_name: None,
            frame_cells: LINK_CELLS as i32,
            entry: None,
            end: 0,
            text_end: u32::MAX,
            early_calls: Chain::EMPTY,
        }
    }
}

impl Kind {
    /// The first cell that it takes in its frame, and how many.
    pub fn cells(&self) -> Option<(i32, i32)> {
        match *self {
            Kind::Variable { offset } | Kind::Reference { offset } => Some((offset, 1)),
            Kind::Array { offset: offset @ ..0, .. } | Kind::FunctionParameter { offset, .. } => Some((offset, 2)),
            Kind::Array { offset, ref dimensions } => Some((offset, cells_in(dimensions))),
            _ => None,
        }
    }
}

/// The cells in an array with these dimensions, or the largest integer if there are more.
pub(crate) fn cells_in(dimensions: &[i32]) -> i32 {
    dimensions.iter().fold(1, |cells, &length| length.saturating_mul(cells))
}

/// Dimensions as a declaration writes them.
pub(crate) fn bracketed(dimensions: &[i32]) -> String {
    dimensions.iter().map(|&length| if length == 0 { "[]".to_owned() } else { format!("[{length}]") }).collect()
}

impl Parameter {
    pub fn cells(&self) -> i32 {
        if matches!(self.passing, Passing::Value | Passing::Reference) { 1 } else { 2 }
    }
}

/// The cells that the arguments for these parameters take.
pub(crate) fn argument_cells(parameters: &[Parameter]) -> i32 {
    parameters.iter().map(Parameter::cells).sum()
}

impl SymbolTable {
    pub fn kind_of(&self, symbol: &Symbol) -> SymbolKind {
        match symbol.kind {
            Kind::Constant(_) => SymbolKind::Constant,
            Kind::Variable { offset: ..0 } => SymbolKind::Parameter,
            Kind::Variable { .. } => SymbolKind::Variable,
            Kind::Unknown => symbol.meant_as,
            Kind::Reference { .. } => SymbolKind::Reference,
            Kind::Array { .. } => SymbolKind::Array,
            Kind::Procedure(id) if !self.procedures[id].is_function => SymbolKind::Procedure,
            Kind::Procedure(_) | Kind::FunctionParameter { .. } | Kind::Builtin(_) => SymbolKind::Function,
        }
    }

    /// The subscripts that one dimension of an array takes, if its declaration gives bounds and not just a length.
    pub fn declared_bounds(&self, array: SymbolId, dimension: usize) -> Option<RangeInclusive<i32>> {
        let low = *self.lower_bounds.get(&array)?.get(dimension)?;
        let Kind::Array { dimensions, .. } = &self.symbols[array].kind else { return None };
        Some(low..=low + (dimensions[dimension] - 1))
    }

    pub fn check_at(&self, address: usize) -> Option<Check> {
        let found = self.checks.binary_search_by_key(&address, |&(address, _)| address).ok()?;
        Some(self.checks[found].1)
    }

    pub fn procedure_name<'s>(&self, id: ProcedureId, source: &'s Source) -> &'s str {
        if id == MAIN { "main" } else { source.slice(self.procedures[id].name) }
    }

    /// The innermost procedure whose code holds an address.
    pub fn procedure_at(&self, address: usize) -> ProcedureId {
        let holds = |procedure: &Procedure| {
            procedure.entry.is_some_and(|entry| (entry.address()..procedure.end).contains(&address))
        };
        self.procedures.iter().rposition(holds).unwrap_or(MAIN)
    }
}
