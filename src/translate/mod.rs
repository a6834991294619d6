//! What the languages share on the way to p-code: one code buffer, one kind of chain, one stack of scopes.
//!
//! Each file adds its verbs to `Translation`. PL/0 needs only the first group:
//!
//! - `code` emits, `chains` backpatches, `scopes` declares and looks up names, `procedures` lays out frames, and
//!   `variables`, `numbers` and `counting` are small. What can go wrong with a name is in `name_errors` and `excuses`.
//! - `operands` describes an expression whose use is not known yet. `conditions`, `arrays`, `assignments`, `calls` and
//!   `text` are those uses. `loops` keeps the chains of `break` and `continue`, and `forward` the bodies to come.

mod arrays;
mod assignments;
mod calls;
mod chains;
mod code;
mod conditions;
mod counting;
mod excuses;
mod forward;
mod loops;
mod name_errors;
mod numbers;
mod operands;
mod procedures;
mod scopes;
mod spellings;
mod symbols;
mod text;
mod variables;

use pcode_vm::Instruction;

pub(crate) use arrays::Subscript;
pub(crate) use assignments::Assignment;
pub(crate) use calls::Call;
use calls::are_alike;
pub(crate) use chains::Chain;
pub(crate) use code::Label;
pub(crate) use counting::ForLoop;
pub(crate) use loops::{CForLoop, Loop};
pub(crate) use numbers::number_too_large;
pub(crate) use operands::{Form, Operand, Place};
pub(crate) use procedures::{Body, Kept, Level};
pub(crate) use scopes::{LetterCase, Scope};
pub use symbols::SymbolKind;
pub(crate) use symbols::{
    Builtin, Check, Dimensions, GotoLabel, Kind, MAIN, Parameter, Passing, Procedure, ProcedureId, Symbol, SymbolId,
    SymbolTable, argument_cells, bracketed, cells_in,
};
pub(crate) use text::unescaped;
pub(crate) use variables::Variable;

use crate::diagnostics::{Code, Diagnostic};
use crate::hints::ForeignWord;
use crate::parsing::Context;
use crate::source::Span;
use crate::{Message, advice};

/// How a language treats its names.
pub(crate) struct Dialect {
    pub letter_case: LetterCase,
    /// Is given an undeclared name in lower case.
    pub foreign_word: fn(&str) -> Option<ForeignWord>,
    /// The keywords that the grammar would take for a name if they were misspelt, as in `wirte(x)`.
    pub words_like_names: &'static [&'static str],
}

/// The state of a translation.
pub(crate) struct Translation<'s> {
    pub context: &'s Context<'s>,
    pub table: SymbolTable,
    code: Vec<Instruction>,
    /// The text that each instruction came from, if the pass keeps that.
    spans: Vec<Span>,
    names: scopes::Names<'s>,
    dialect: Dialect,
    /// The names that have been reported as undeclared, each with the procedure that uses it.
    undeclared: Vec<(Span, ProcedureId)>,
    excuses: excuses::Excuses<'s>,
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
    pub fn new(context: &'s Context<'s>, dialect: Dialect) -> Self {
        // Source has about one instruction for every four bytes. Room that is never used costs nothing.
        let capacity = context.source.text().len() / 3;
        Translation {
            context,
            table: SymbolTable { procedures: vec![Procedure::default()], ..SymbolTable::default() },
            code: Vec::with_capacity(capacity),
            spans: Vec::new(),
            names: scopes::Names::new(dialect.letter_case),
            dialect,
            undeclared: Vec::new(),
            excuses: excuses::Excuses::default(),
            loops: Vec::new(),
            procedure: MAIN,
        }
    }

    pub fn finish(self) -> Translated {
        self.explain_undeclared();
        Translated { code: self.code, spans: self.spans, table: self.table }
    }

    /// The text of the rule being reduced.
    pub fn rule(&self) -> Span {
        self.context.rule()
    }

    /// Reports an error in the rule being reduced.
    pub fn error(&self, code: Code, message: Message) {
        self.context.report(Diagnostic::error(code, self.rule(), message));
    }

    /// The empty statement of PL/0 and PL/0+ has no code, but may be a slip.
    pub fn empty_statement(&self) {
        advice::empty_statement_of_pascal(self.context);
    }

    /// Refuses the rule being reduced if the run is strict. `what` names it in the message.
    pub fn refuse_if_strict(&self, what: Message) {
        self.context.refuse_if_strict(self.rule(), what);
    }
}
