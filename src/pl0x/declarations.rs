//! Dimensions, parameters and functions.

use super::Translator;
use crate::diagnostics::Code;
use crate::message;
use crate::parsing::Purpose;
use crate::source::Span;
use crate::translate::{Body, Chain, Dimensions, Level, Operand, Parameter, Passing};

pub(crate) struct Dimension {
    /// 0 if it was left out, and `None` after an error.
    length: Option<i32>,
    span: Span,
}

impl Translator<'_> {
    pub fn omitted_dimension(&self) -> Dimension {
        Dimension { length: Some(0), span: self.rule() }
    }

    pub fn dimension(&self, length: Option<i32>) -> Dimension {
        Dimension { length: self.checked_length(length), span: self.rule() }
    }

    /// The lengths, unless one of them has an error.
    pub(super) fn lengths(&self, dimensions: &[Dimension]) -> Option<Dimensions> {
        if let Some(omitted) = dimensions.iter().skip(1).find(|dimension| dimension.length == Some(0)) {
            self.context.error(Code::Dimension, omitted.span, message!("only the first dimension may be left out"));
            return None;
        }
        if self.has_too_many_dimensions(dimensions.iter().map(|dimension| dimension.span)) {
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
        let skip = self.jump_for(Purpose::Body);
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
        self.leave_with(Operand::ZERO);
        self.end_body(body);
        self.close_labels();
    }
}
