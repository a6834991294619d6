//! Variables, arrays and types.

use pcode_vm::Op;

use super::Translator;
use crate::diagnostics::{Code, Diagnostic, misspelling, quoted};
use crate::message;
use crate::source::Span;
use crate::translate::{Kind, SymbolKind, cells_in, number_too_large};

/// They all mean the same.
const TYPES: [&str; 4] = ["integer", "boolean", "int", "bool"];

/// A name in a list of variables, with any dimensions that were written beside it.
pub(crate) struct Declarator {
    name: Span,
    dimensions: Vec<Bounds>,
}

impl Declarator {
    pub fn new(name: Span) -> Declarator {
        Declarator { name, dimensions: Vec::new() }
    }

    pub fn with(mut self, more: Vec<Bounds>) -> Declarator {
        self.dimensions.extend(more);
        self
    }
}

/// One dimension.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    /// `None` if only a length was given.
    low: Option<i32>,
    /// `None` after an error.
    length: Option<i32>,
    span: Span,
}

impl Translator<'_> {
    /// For `array [0..n - 1]`.
    pub fn constant_sum(&self, left: Option<i32>, op: Op, right: Option<i32>) -> Option<i32> {
        let sum = if op == Op::Add { left?.checked_add(right?) } else { left?.checked_sub(right?) };
        if sum.is_none() {
            self.context.report(number_too_large(self.context.text(self.rule()), self.rule()));
        }
        sum
    }

    pub fn length(&self, length: Option<i32>) -> Bounds {
        Bounds { low: None, length: self.checked_length(length), span: self.rule() }
    }

    pub fn bounds(&self, low: Option<i32>, high: Option<i32>) -> Bounds {
        let length = match (low, high) {
            (Some(low), Some(high)) if low <= high => Some(high.saturating_sub(low).saturating_add(1)),
            (Some(low), Some(high)) => {
                self.error(
                    Code::Dimension,
                    message!("the lower bound {low} is above the upper bound {high}", low, high),
                );
                None
            }
            _ => None,
        };
        Bounds { low, length, span: self.rule() }
    }

    /// `of_type` has the dimensions that the type gives to every name of the list.
    pub fn declare_variables(&mut self, list: Vec<Declarator>, of_type: Vec<Bounds>) {
        let (count, mut has_array) = (list.len(), false);
        for Declarator { name, mut dimensions } in list {
            dimensions.extend(&of_type);
            if self.context.damage.touches(name.to(self.rule())) {
                // A syntax error may have hidden whether it is an array.
                self.declare_faulty(name, if dimensions.is_empty() { SymbolKind::Variable } else { SymbolKind::Array });
            } else if dimensions.is_empty() {
                self.declare_variable(name);
            } else {
                self.declare_array(name, &dimensions);
                has_array = true;
            }
        }
        if !has_array {
            self.number_variables(count);
        }
    }

    fn declare_array(&mut self, name: Span, dimensions: &[Bounds]) {
        let lengths: Option<Vec<i32>> = dimensions.iter().map(|bounds| bounds.length).collect();
        let is_refused = self.has_too_many_dimensions(dimensions.iter().map(|bounds| bounds.span));
        let Some(lengths) = lengths.filter(|_| !is_refused) else {
            self.declare_faulty(name, SymbolKind::Array);
            return;
        };
        let offset = self.allocate(cells_in(&lengths), name);
        let array = self.declare(name, Kind::Array { offset, dimensions: lengths.into() });
        if dimensions.iter().any(|bounds| bounds.low.is_some()) {
            let lows = dimensions.iter().map(|bounds| bounds.low.unwrap_or(0)).collect();
            self.table.lower_bounds.insert(array, lows);
        }
    }

    pub fn check_type(&self, name: Span) {
        let text = self.context.text(name);
        if !name.is_empty() && !TYPES.iter().any(|known| known.eq_ignore_ascii_case(text)) {
            let message = message!("{name} is not a type here: write `integer` or `boolean`", name = quoted(text));
            let meant = TYPES.into_iter().find(|known| misspelling(text, known).is_some());
            let error = Diagnostic::error(Code::NotSupported, name, message);
            self.context.report(match meant {
                Some(known) => error.replace(name, known),
                None => error,
            });
        }
    }
}
