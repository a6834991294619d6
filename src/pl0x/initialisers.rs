//! Declaring a variable and giving it its first value. As in C, the inner braces of an initialiser may be left out.
//!
//! `var m[2][3] = {{1}, 4, 5};` has the `sizes` 6, 3 and 1. The outer brace stands for all 6 cells, and the inner one
//! for a row of 3. Closing that moves `position` on to 3, and so 4 and 5 start the second row.

use pcode_vm::Op;

use super::{Dimension, Translator};
use crate::diagnostics::Code;
use crate::source::Span;
use crate::translate::{Chain, Kind, Operand, SymbolId, SymbolKind, cells_in};
use crate::{Message, message};

/// The variable being declared.
#[derive(Default)]
pub(super) struct Declared {
    name: Span,
    symbol: SymbolId,
    offset: i32,
    /// The cells in the whole, in a row, and so on down to 1. With no first dimension, the whole has no limit.
    sizes: Vec<i32>,
    is_open_ended: bool,
    /// The cell that the next value is for, counted from the variable's first.
    position: i32,
    /// For each open brace, which of `sizes` it stands for and the position at which it ends.
    braces: Vec<(usize, i32)>,
    /// The `CLR` of an array, which is open until the array's size is certain.
    clear: Chain,
    has_error: bool,
}

impl Translator<'_> {
    pub fn declarator(&mut self, name: Span, dimensions: Vec<Dimension>) {
        let offset = self.procedure().frame_cells;
        let lengths = self.lengths(&dimensions);
        let symbol = match lengths.clone() {
            Some(dimensions) if dimensions.is_empty() => self.declare(name, Kind::Variable { offset }),
            Some(dimensions) => self.declare(name, Kind::Array { offset, dimensions }),
            None => self.declare_faulty(name, SymbolKind::Array),
        };
        let has_error = lengths.is_none();
        let lengths = lengths.unwrap_or_default();
        let is_open_ended = lengths.first() == Some(&0);
        let mut sizes: Vec<i32> = (0..=lengths.len()).map(|skipped| cells_in(&lengths[skipped..])).collect();
        if is_open_ended {
            sizes[0] = i32::MAX;
        }
        let clear = if lengths.is_empty() { Chain::EMPTY } else { self.clear_array(offset) };
        self.declared =
            Declared { name, symbol, offset, sizes, is_open_ended, clear, has_error, ..Declared::default() };
    }

    pub(super) fn is_in_initialiser(&self) -> bool {
        !self.declared.sizes.is_empty()
    }

    /// `INT` has cleared the frame, but a declaration in a compound statement can be reached again.
    fn is_reached_again(&self) -> bool {
        self.compounds > 0
    }

    fn clear_array(&mut self, offset: i32) -> Chain {
        if !self.is_reached_again() {
            return Chain::EMPTY;
        }
        self.emit_with(Op::LoadAddress, 0, offset);
        self.emit_open(Op::Clear, 0)
    }

    pub fn start_at_zero(&mut self) {
        if self.declared.is_open_ended {
            self.complain(
                Code::Dimension,
                message!("an array needs its first dimension, or an initialiser to give it"),
            );
        } else if self.declared.sizes.len() == 1 && self.is_reached_again() {
            let offset = self.declared.offset;
            self.emit_number(0);
            self.emit_with(Op::Put, 0, offset);
        }
        self.end_initialiser();
    }

    pub fn open_initialiser_brace(&mut self) {
        let Declared { sizes, position, braces, .. } = &self.declared;
        // An inner brace is for the largest part that starts here.
        let starts_here = |part: &usize| position % sizes[*part] == 0;
        let part = match braces.last() {
            Some((outer, _)) => (outer + 1..sizes.len()).find(starts_here),
            None => Some(0),
        };
        let end = position.saturating_add(part.map_or(1, |part| sizes[part]));
        if part.is_none() {
            self.complain(Code::Initialiser, message!("there are more braces here than the variable has dimensions"));
        }
        self.check_room();
        self.declared.braces.push((part.unwrap_or_default(), end));
    }

    pub fn close_initialiser_brace(&mut self) {
        let Some((_, end)) = self.declared.braces.pop() else { return };
        // After the outermost, `position` is to say how long an array with no first dimension is.
        if !self.declared.braces.is_empty() {
            self.declared.position = end;
        }
    }

    pub fn initialise_cell(&mut self, value: Operand) {
        if self.declared.braces.is_empty() && self.declared.sizes.len() > 1 {
            self.complain(Code::Initialiser, message!("an array's values must be in braces"));
        }
        self.check_room();
        self.push(value);
        let symbol = self.declared.symbol;
        self.note_assigned(symbol);
        let cell = self.declared.offset.saturating_add(self.declared.position);
        self.emit_with(Op::Store, 0, cell);
        self.declared.position = self.declared.position.saturating_add(1);
    }

    /// The variable's size is certain now, so it gets its cells.
    pub fn end_initialiser(&mut self) {
        let Declared { name, symbol, offset, sizes, is_open_ended, position, clear, .. } =
            std::mem::take(&mut self.declared);
        let mut cells = sizes.first().copied().unwrap_or(1);
        if is_open_ended {
            let mut dimensions = self.dimensions(symbol).to_vec();
            dimensions[0] = (position - 1).max(0) / sizes[1] + 1;
            cells = cells_in(&dimensions);
            self.table.symbols[symbol].kind = Kind::Array { offset, dimensions: dimensions.into() };
        }
        self.allocate(cells, name);
        self.fill_in(clear, cells);
    }

    fn check_room(&mut self) {
        if self.declared.braces.last().is_some_and(|(_, end)| self.declared.position >= *end) {
            self.complain(Code::Initialiser, message!("too many initialisers: there is no room for this one"));
        }
    }

    /// One error is enough for a declaration.
    fn complain(&mut self, code: Code, message: Message) {
        if !self.declared.has_error && !self.context.damage.touches(self.declared.name.to(self.rule())) {
            self.error(code, message);
        }
        self.declared.has_error = true;
    }
}
