//! Arrays and their subscripts. With `var m[2][3]`, the code for `m[i][j]` is:
//!
//! ```text
//! LDA m;  LIT 2;  LOD i;  IDX 3      the address of a row, if `i` is below 2
//!         LIT 3;  LOD j;  IDX 1      the address of an element, if `j` is below 3
//! ```

use pcode_vm::Op;

use super::{Check, Dimensions, Form, Kind, Operand, Place, SymbolId, Translation, cells_in};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::source::Span;

/// Only dimensions of 1 could make more than 28 fit in a frame. The limit keeps each subscript quick to translate.
const MAX_DIMENSIONS: usize = 255;

/// An array that waits for its next subscript, and how many it has had. `None` after an error.
pub(crate) struct Subscript(Option<(SymbolId, usize)>);

impl Subscript {
    pub const NONE: Subscript = Subscript(None);
}

impl Translation<'_> {
    /// The length that a declaration gives a dimension, unless it has an error.
    pub fn checked_length(&self, length: Option<i32>) -> Option<i32> {
        if let Some(length @ ..1) = length {
            self.error(Code::Dimension, message!("a dimension must be at least 1, and this is {length}", length));
        }
        length.filter(|&length| length > 0)
    }

    /// Takes the text of each dimension, and ends the pass if there are too many.
    pub fn has_too_many_dimensions(&self, mut dimensions: impl Iterator<Item = Span>) -> bool {
        let Some(excess) = dimensions.nth(MAX_DIMENSIONS) else { return false };
        let message = message!("an array may have at most 255 dimensions");
        self.context.halt(Diagnostic::error(Code::Dimension, excess, message));
        true
    }

    pub fn begin_subscript(&mut self, array: Operand) -> Subscript {
        match array.form {
            Form::Array { symbol, subscripts } => {
                self.push_array(symbol, subscripts, array.span);
                return Subscript(Some((symbol, subscripts)));
            }
            Form::Unknown => {}
            _ => {
                let text = quoted(self.context.text(array.span));
                let message = message!("{text} is not an array, so it takes no subscript", text);
                self.context.error(Code::Subscripts, array.span, message);
            }
        }
        Subscript::NONE
    }

    pub fn element(&mut self, Subscript(array): Subscript, index: Operand) -> Operand {
        self.push(index);
        let Some((symbol, earlier)) = array else { return self.operand(Form::Unknown) };
        self.count_from_zero(symbol, earlier);
        let element = &self.dimensions(symbol)[earlier + 1..];
        self.emit_with(Op::Index, 0, cells_in(element));
        self.operand(if element.is_empty() {
            Form::Place(Place::Indirect)
        } else {
            Form::Array { symbol, subscripts: earlier + 1 }
        })
    }

    /// `IDX` counts from 0, so a subscript of `t[1:10]` is first made one less.
    fn count_from_zero(&mut self, array: SymbolId, dimension: usize) {
        let Some(bounds) = self.table.declared_bounds(array, dimension) else { return };
        if *bounds.start() != 0 {
            self.emit_number(*bounds.start());
            self.next_checks(Check::Bounds { array, dimension });
            self.emit(Op::Subtract);
        }
        self.next_checks(Check::Bounds { array, dimension });
    }

    /// Leaves the address and the length of an array or a row on the stack.
    pub(super) fn push_array(&mut self, symbol: SymbolId, subscripts: usize, span: Span) {
        let length = self.dimensions(symbol)[subscripts];
        if subscripts > 0 {
            self.emit_number(length);
        } else if length == 0 && matches!(self.table.symbols[symbol].kind, Kind::Array { offset: 0.., .. }) {
            let message = message!("an array cannot be used in the initialiser that gives it its length");
            self.context.error(Code::Dimension, span, message);
        } else {
            self.emit_array(symbol);
        }
    }

    /// Pushes the address and the length of a whole array, which is what `IDX` and an array parameter take.
    pub fn emit_array(&mut self, symbol: SymbolId) {
        match self.table.symbols[symbol].kind {
            Kind::Array { offset: offset @ ..0, .. } => {
                self.emit_on(Op::Load, symbol, offset);
                self.emit_on(Op::Load, symbol, offset + 1);
            }
            Kind::Array { offset, ref dimensions } => {
                let length = dimensions[0];
                self.emit_on(Op::LoadAddress, symbol, offset);
                self.emit_number(length);
            }
            _ => {}
        }
    }

    pub fn dimensions(&self, array: SymbolId) -> Dimensions {
        match &self.table.symbols[array].kind {
            Kind::Array { dimensions, .. } => dimensions.clone(),
            _ => Dimensions::default(),
        }
    }

    pub(super) fn report_too_few_subscripts(&self, span: Span, array: SymbolId, given: usize) {
        let name = quoted(self.context.text(self.table.symbols[array].name));
        let message = match self.dimensions(array).len() {
            1 => message!("{name} needs 1 subscript to give a value, but has {given}", name, given),
            count => message!("{name} needs {count} subscripts to give a value, but has {given}", name, count, given),
        };
        self.context.error(Code::Subscripts, span, message);
    }
}
