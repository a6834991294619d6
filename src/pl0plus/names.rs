//! What a name means by itself, after `call`, and before `(`.

use super::Translator;
use crate::diagnostics::{Code, quoted};
use crate::message;
use crate::source::Span;
use crate::translate::{Call, Form, Kind, Operand, Subscript, SymbolKind};

/// What is being translated between the parentheses of `t(i, j)`.
pub(crate) enum List {
    Subscripts(Subscript),
    Arguments(Call),
}

impl Translator<'_> {
    pub fn begin_list(&mut self, name: Span) -> List {
        let symbol = self.find(name);
        if symbol.is_some_and(|symbol| matches!(self.table.symbols[symbol].kind, Kind::Array { .. })) {
            let array = self.name(name);
            List::Subscripts(self.begin_subscript(array))
        } else {
            List::Arguments(self.begin_call(name))
        }
    }

    pub fn next_in_list(&mut self, list: List, item: Operand) -> List {
        match list {
            List::Subscripts(array) => List::Subscripts(self.next_subscript(array, item)),
            List::Arguments(call) => List::Arguments(self.pass_argument(call, item)),
        }
    }

    pub fn end_list(&mut self, list: List, last: Operand) -> Operand {
        match list {
            List::Subscripts(array) => self.element(array, last),
            List::Arguments(call) => {
                let call = self.pass_argument(call, last);
                self.end_call(call)
            }
        }
    }

    /// `m[i, j]` is `m[i][j]`.
    pub fn next_subscript(&mut self, array: Subscript, index: Operand) -> Subscript {
        let row = self.element(array, index);
        if let Form::Place(_) = row.form {
            self.error(Code::Subscripts, message!("there are more subscripts here than the array has dimensions"));
            return Subscript::NONE;
        }
        self.begin_subscript(row)
    }

    pub fn call_without_arguments(&mut self, name: Span) -> Operand {
        let call = self.begin_call(name);
        self.end_call(call)
    }

    /// What follows `call`. If it has parentheses, it has been called already.
    pub fn call(&mut self, named: Operand) -> Operand {
        match named.form {
            Form::Value | Form::Unknown => named,
            Form::Function(_) => self.call_without_arguments(named.span),
            _ => {
                let text = quoted(self.context.text(named.span));
                let message = message!("{text} is not a procedure, so it cannot be called", text);
                self.context.error(Code::NotCallable, named.span, message);
                self.operand(Form::Unknown)
            }
        }
    }

    /// A statement that has no `call` and no `:=`.
    pub fn bare_call(&mut self, named: Operand) {
        if matches!(named.form, Form::Value | Form::Unknown | Form::Function(_)) {
            let result = self.call(named);
            return self.discard(result);
        }
        let text = quoted(self.context.text(named.span));
        self.error(Code::BecomesExpected, message!("{text} is not a procedure, so it needs `:=` and a value", text));
    }

    /// In an expression, the bare name of a `function` calls it.
    pub fn factor(&mut self, named: Operand) -> Operand {
        match named.form {
            Form::Function(symbol) if self.table.kind_of(&self.table.symbols[symbol]) == SymbolKind::Function => {
                self.call(named)
            }
            _ => named,
        }
    }
}
