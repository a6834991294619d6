//! What the three languages share on the way to p-code: one code buffer, one kind of chain, one stack of scopes.
//!
//! Each file adds its verbs to `Translation`: `code` emits, `chains` backpatches, `loops` keeps the chains of `break`
//! and `continue`, `scopes` declares and looks up names, and `procedures` lays out frames.

mod arguments;
mod chains;
mod code;
mod loops;
mod numbers;
mod procedures;
mod scopes;
mod symbols;

use pcode_vm::Instruction;

pub(crate) use chains::Chain;
pub(crate) use code::Label;
pub(crate) use loops::Loop;
pub(crate) use procedures::{Body, Kept, Level};
pub(crate) use scopes::{LetterCase, Scope};
pub(crate) use symbols::{
    Builtin, Dimensions, Kind, MAIN, Parameter, Passing, Procedure, ProcedureId, Symbol, SymbolId, SymbolTable,
    argument_cells, bracketed, cells_in,
};

use crate::diagnostics::{Code, Diagnostic};
use crate::parsing::Context;
use crate::source::Span;

/// The state of a translation.
pub(crate) struct Translation<'s> {
    pub context: &'s Context<'s>,
    pub table: SymbolTable,
    code: Vec<Instruction>,
    /// The text that each instruction came from, if the pass keeps that.
    spans: Vec<Span>,
    names: scopes::Names<'s>,
    loops: Vec<loops::OpenLoop>,
    /// The procedure whose text the parser is in.
    procedure: ProcedureId,
}

/// The result of a translation. The code means nothing if there were errors.
#[derive(Debug, Default)]
pub(crate) struct Translated {
    pub code: Vec<Instruction>,
    pub spans: Vec<Span>,
    pub table: SymbolTable,
}

impl<'s> Translation<'s> {
    pub fn new(context: &'s Context<'s>, letter_case: LetterCase) -> Self {
        // Source has about one instruction for every four bytes. Room that is never used costs nothing.
        let capacity = context.source.text().len() / 3;
        let (code, spans) = (Vec::with_capacity(capacity), Vec::new());
        let table = SymbolTable { symbols: Vec::new(), procedures: vec![Procedure::default()] };
        Translation {
            context,
            table,
            code,
            spans,
            names: scopes::Names::new(letter_case),
            loops: Vec::new(),
            procedure: MAIN,
        }
    }

    pub fn finish(self) -> Translated {
        Translated { code: self.code, spans: self.spans, table: self.table }
    }

    /// The text of the rule being reduced.
    pub fn rule(&self) -> Span {
        self.context.rule.get()
    }

    /// Reports an error in the rule being reduced.
    pub fn error(&self, code: Code, message: impl Into<String>) {
        self.context.report(Diagnostic::error(code, self.rule(), message));
    }

    /// Accepts the rule being reduced unless the run is strict. `what` names it in the message.
    pub fn tolerate(&self, what: &str) {
        self.context.tolerate(self.rule(), what);
    }
}
