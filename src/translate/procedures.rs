//! Procedures and their frames.

use std::sync::Arc;

use pcode_vm::Op;

use super::{
    Chain, Kind, MAIN, Operand, Parameter, Passing, Procedure, ProcedureId, Scope, SymbolId, Translation,
    argument_cells,
};
use crate::diagnostics::{Code, Diagnostic};
use crate::message;
use crate::options::Layout;
use crate::parsing::Purpose;
use crate::source::Span;

/// An instruction's level field is one byte.
const MAX_LEVEL: u32 = 255;

/// No frame can be larger than the largest stack.
const MAX_FRAME_CELLS: i32 = pcode_vm::Config::MAX_STACK_CELLS as i32;

/// A procedure whose text the parser is in. Give it back to `close_procedure`.
#[derive(Debug)]
#[must_use = "the procedure stays open until it is closed"]
pub(crate) struct Level {
    scope: Scope,
    outer: u32,
}

/// A procedure's `INT`, which stays open until the end because the body may need more cells.
#[derive(Debug)]
#[must_use = "the frame has no size until the body is ended"]
pub(crate) struct Body(Chain);

/// A value in a nameless cell of the current frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kept(i32);

impl Translation<'_> {
    pub fn current(&self) -> ProcedureId {
        self.procedure
    }

    pub fn procedure(&mut self) -> &mut Procedure {
        &mut self.table.procedures[self.procedure]
    }

    /// Declares a procedure, and opens the scope of its body.
    pub fn open_procedure(&mut self, name: Span) -> Level {
        let id = self.add_procedure(name);
        self.enter_procedure(id)
    }

    pub(super) fn add_procedure(&mut self, name: Span) -> ProcedureId {
        let id = self.table.procedures.len();
        let level = self.procedure().level + 1;
        if level > MAX_LEVEL {
            let message = message!("procedures may be nested at most 255 deep");
            self.context.halt(Diagnostic::error(Code::ProceduresTooDeep, name, message));
        }
        self.table.procedures.push(Procedure { name, parent: Some(self.procedure), level, ..Procedure::default() });
        self.declare(name, Kind::Procedure(id));
        id
    }

    pub(super) fn enter_procedure(&mut self, id: ProcedureId) -> Level {
        let outer = std::mem::replace(&mut self.procedure, id);
        Level { scope: self.open_scope(), outer: outer as u32 }
    }

    pub fn close_procedure(&mut self, level: Level) {
        self.close_scope(level.scope);
        self.procedure().text_end = self.rule().end();
        self.procedure = level.outer as ProcedureId;
    }

    /// Whether `inner` is `outer`, or is nested in it.
    pub fn encloses(&self, outer: ProcedureId, inner: ProcedureId) -> bool {
        std::iter::successors(Some(inner), |&id| self.table.procedures[id].parent).any(|id| id == outer)
    }

    /// Makes a procedure current again, to generate its code after its names have been checked.
    pub fn revisit(&mut self, procedure: ProcedureId) {
        self.procedure = procedure;
    }

    /// Declares the current procedure's parameters. The caller pushes them in order, so they end just below B.
    pub fn declare_parameters(&mut self, parameters: Arc<[Parameter]>, heading: Span) {
        // What recovery made of a broken list is a guess, and uses and calls are not held to it.
        let is_guess = self.context.damage.touches(heading);
        let mut offset = -argument_cells(&parameters);
        for parameter in parameters.iter() {
            let kind = match &parameter.passing {
                Passing::Value => Kind::Variable { offset },
                Passing::Reference => Kind::Reference { offset },
                Passing::Array(dimensions) => Kind::Array { offset, dimensions: dimensions.clone() },
                Passing::Function(list) => Kind::FunctionParameter { offset, parameters: list.clone() },
            };
            self.declare(parameter.name, if is_guess { Kind::Unknown } else { kind });
            offset += parameter.cells();
        }
        if !is_guess {
            self.procedure().parameters = Some(parameters);
        }
    }

    /// Takes cells in the current frame, and gives the offset of the first.
    pub fn allocate(&mut self, cells: i32, name: Span) -> i32 {
        let offset = self.procedure().frame_cells;
        match offset.checked_add(cells).filter(|&total| total <= MAX_FRAME_CELLS) {
            Some(total) => self.procedure().frame_cells = total,
            None => {
                let message = message!("a frame or an array may have at most 2^28 (268,435,456) cells");
                self.context.halt(Diagnostic::error(Code::FrameTooLarge, name, message));
            }
        }
        offset
    }

    /// Pops the top of the stack into a new cell of the frame, which has no name. A value that is needed later goes
    /// there, because on the stack a jump could leave it behind.
    pub fn keep(&mut self) -> Kept {
        let offset = self.allocate(1, self.rule());
        self.emit_with(Op::Put, 0, offset);
        Kept(offset)
    }

    pub fn push_kept(&mut self, Kept(offset): Kept) {
        self.emit_with(Op::Load, 0, offset);
    }

    /// Emits a jump that is taken if a kept value equals `value`.
    pub fn jump_if_equal(&mut self, kept: Kept, value: i32) -> Chain {
        self.push_kept(kept);
        self.emit_number(value);
        self.emit(Op::NotEqual);
        self.jump_if_false()
    }

    /// Starts a block of PL/0 with its jump over the code of its procedures.
    pub fn entry_jump(&mut self) -> Chain {
        if self.procedure == MAIN {
            self.at(self.context.lookahead.get());
        } else if self.context.pass.layout == Layout::Compact {
            return Chain::EMPTY;
        }
        self.jump_for(Purpose::Body)
    }

    pub fn begin_procedure(&mut self, entry_jump: Chain) -> Body {
        self.patch(entry_jump);
        self.at(self.context.lookahead.get());
        self.begin_body()
    }

    /// Emits the current procedure's `INT`. That is its entry, so the calls that came early can now be patched.
    pub fn begin_body(&mut self) -> Body {
        let early_calls = std::mem::take(&mut self.procedure().early_calls);
        self.patch(early_calls);
        self.procedure().entry = Some(self.here());
        Body(self.emit_open(Op::Reserve, 0))
    }

    /// Call this after the body's last instruction.
    pub fn end_body(&mut self, Body(reserve): Body) {
        let frame_cells = self.procedure().frame_cells;
        self.fill_in(reserve, frame_cells);
        self.procedure().end = self.here().address();
    }

    /// Emits the return of a function, whose result is on the stack.
    pub fn emit_return(&mut self) {
        let cells = self.procedure().parameters.as_deref().map_or(0, argument_cells);
        self.emit_with(Op::ReturnValue, 0, cells);
    }

    /// Returns from a function with a result. In the main block that ends the program.
    pub fn leave_with(&mut self, result: Operand) {
        if self.procedure == MAIN {
            self.discard(result);
            self.emit(Op::Return);
        } else {
            self.push(result);
            self.emit_return();
        }
    }

    /// How many static links lead from the current frame to that of a symbol's owner.
    #[inline]
    pub fn distance(&self, symbol: SymbolId) -> u8 {
        let level_of = |procedure: ProcedureId| self.table.procedures[procedure].level;
        level_of(self.procedure).wrapping_sub(level_of(self.table.symbols[symbol].owner)) as u8
    }

    /// Emits an instruction on the cell at `offset` in the frame that holds `symbol`.
    #[inline]
    pub fn emit_on(&mut self, op: Op, symbol: SymbolId, offset: i32) {
        self.emit_with(op, self.distance(symbol), offset);
    }

    /// Emits a `CAL` or an `LDF` of the procedure that `symbol` names.
    pub fn emit_entry(&mut self, op: Op, symbol: SymbolId, callee: ProcedureId) {
        match self.table.procedures[callee].entry {
            Some(entry) => self.emit_on(op, symbol, entry.address() as i32),
            None => {
                let earlier = std::mem::take(&mut self.table.procedures[callee].early_calls);
                let call = self.emit_open(op, self.distance(symbol));
                self.table.procedures[callee].early_calls = self.join(earlier, call);
            }
        }
    }
}
