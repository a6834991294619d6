//! Constants, dimensions, parameters and functions.

use pcode_vm::Op;

use super::{Operand, Translator};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::translate::{Body, Chain, Dimensions, Kind, Level, MAIN, Parameter, Passing};

/// Only dimensions of 1 could make more than 28 fit in a frame. The limit keeps each subscript quick to translate.
const MAX_DIMENSIONS: usize = 255;

pub(crate) struct Dimension {
    /// 0 if it was left out, and `None` after an error.
    length: Option<i32>,
    span: Span,
}

impl Translator<'_> {
    pub fn define_constant(&mut self, name: Span, value: Option<i32>) {
        self.declare(name, value.map_or(Kind::Unknown, Kind::Constant));
    }

    pub fn named_constant(&mut self, sign: i64, name: Span) -> Option<i32> {
        match self.look_up(name) {
            (_, &Kind::Constant(value)) => {
                let signed = i32::try_from(sign * i64::from(value)).ok();
                if signed.is_none() {
                    self.error(Code::NumberTooLarge, "the smallest integer has no opposite");
                }
                signed
            }
            (symbol, _) => {
                self.misuse(Code::NumberExpected, name, symbol, "it cannot stand where a constant is needed");
                None
            }
        }
    }

    pub fn omitted_dimension(&self) -> Dimension {
        Dimension { length: Some(0), span: self.rule() }
    }

    pub fn dimension(&self, length: Option<i32>) -> Dimension {
        if let Some(length @ ..1) = length {
            self.error(Code::Dimension, format!("a dimension must be at least 1, and this is {length}"));
        }
        Dimension { length: length.filter(|&length| length > 0), span: self.rule() }
    }

    /// The lengths, unless one of them has an error.
    pub(super) fn lengths(&self, dimensions: &[Dimension]) -> Option<Dimensions> {
        if let Some(omitted) = dimensions.iter().skip(1).find(|dimension| dimension.length == Some(0)) {
            self.context.error(Code::Dimension, omitted.span, "only the first dimension may be left out");
            return None;
        }
        if let Some(excess) = dimensions.get(MAX_DIMENSIONS) {
            self.context.halt(Diagnostic::error(
                Code::Dimension,
                excess.span,
                "an array may have at most 255 dimensions",
            ));
            return None;
        }
        dimensions.iter().map(|dimension| dimension.length).collect()
    }

    pub fn data_parameter(&self, name: Span, dimensions: Vec<Dimension>) -> Parameter {
        let lengths = self.lengths(&dimensions).unwrap_or_else(|| {
            // The function's calls cannot be checked against this parameter.
            self.context.damage.add(self.rule(), Span::MISSING);
            Dimensions::default()
        });
        Parameter { name, passing: if lengths.is_empty() { Passing::Value } else { Passing::Array(lengths) } }
    }

    /// The enclosing block has begun to run its initialisers, and must jump over this function's code.
    pub fn declare_function(&mut self, is_function: bool, name: Span, parameters: Vec<Parameter>) -> (Chain, Level) {
        let skip = self.jump();
        let level = self.open_procedure(name);
        let heading = self.rule();
        self.procedure().is_function = is_function;
        self.declare_parameters(parameters.into(), heading);
        (skip, level)
    }

    pub fn close_function(&mut self, (skip, level): (Chain, Level)) {
        self.close_procedure(level);
        self.patch(skip);
    }

    pub fn begin_function(&mut self) -> Body {
        self.at(self.context.lookahead.get());
        self.begin_body()
    }

    pub fn end_function(&mut self, body: Body) {
        self.at_end();
        self.return_value(Operand::ZERO);
        self.end_body(body);
        self.close_labels();
    }

    pub fn return_value(&mut self, result: Operand) {
        if self.current() == MAIN {
            self.discard(result);
            self.emit(Op::Return);
        } else {
            self.push(result);
            self.emit_return();
        }
    }
}
