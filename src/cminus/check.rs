//! Resolves each name in the tree, lays out the frames, and checks types.

use std::sync::Arc;

use super::tree::{Block, Declaration, Declarator, Expression, Form, Name, Statement, TRUE, Type};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::source::Span;
use crate::translate::{Builtin, Kind, Parameter, Passing, SymbolId, SymbolKind, Translation};
use crate::{Message, message};

/// Gives the symbol of `main`, if there is one.
pub(super) fn check(program: &[Declaration], t: &mut Translation<'_>) -> Option<SymbolId> {
    predeclare(t);
    let mut checker = Checker { t, result: None };
    for declaration in program {
        match declaration {
            Declaration::Variables(list) => {
                for variable in list {
                    checker.advise_if_predeclared(variable.name.span);
                    checker.variable(variable);
                }
            }
            Declaration::Function(function) => checker.function(function),
            Declaration::Prototype(prototype) => checker.prototype(prototype, program),
        }
    }
    checker.refuse_calls_without_body();
    checker.main(program)
}

/// In the book, `input` and `output` are in the program's own scope. Otherwise the program may hide any of these.
fn predeclare(t: &mut Translation<'_>) {
    t.predeclare("false", Kind::Constant(0));
    debug_assert_eq!(t.table.symbols.len(), TRUE);
    t.predeclare("true", Kind::Constant(1));
    if t.context.pass.strict {
        let _ = t.open_scope();
    }
    t.predeclare("input", Kind::Builtin(Builtin::Read));
    t.predeclare("output", Kind::Builtin(Builtin::Print));
    if !t.context.pass.strict {
        t.predeclare("println", Kind::Builtin(Builtin::Print));
        let _ = t.open_scope();
    }
}

pub(super) struct Checker<'a, 's> {
    pub t: &'a mut Translation<'s>,
    /// What the current function returns, or `None` if a syntax error leaves that in doubt.
    pub result: Option<Type>,
}

impl Checker<'_, '_> {
    pub fn error(&self, code: Code, span: Span, message: Message) {
        self.t.context.error(code, span, message);
    }

    pub fn quote(&self, span: Span) -> String {
        quoted(self.t.context.text(span))
    }

    /// Call this before a global name is declared.
    pub fn advise_if_predeclared(&self, name: Span) {
        if matches!(self.t.context.text(name), "input" | "output") {
            let message = message!("this {name} hides the predeclared one from here on", name = self.quote(name));
            let advice = Diagnostic::warning(Code::HidesPredeclared, name, message);
            self.t
                .context
                .advise(advice.note(message!("remove it, or give it another name, to use the predeclared one")));
        }
    }

    fn variable(&mut self, Declarator { name, length }: &Declarator) {
        let kind = match *length {
            None => Kind::Variable { offset: self.t.allocate(1, name.span) },
            Some(digits) => self.array(name.span, digits),
        };
        // A syntax error next to the name may have hidden whether it is an array.
        name.symbol.set(if matches!(kind, Kind::Unknown) || self.t.context.damage.touches(name.span) {
            self.t.declare_faulty(name.span, if length.is_some() { SymbolKind::Array } else { SymbolKind::Variable })
        } else {
            self.t.declare(name.span, kind)
        });
    }

    fn array(&mut self, name: Span, digits: Span) -> Kind {
        let Some(length) = self.t.signed_number(1, digits) else { return Kind::Unknown };
        if length == 0 {
            self.error(Code::Dimension, digits, message!("an array must have at least 1 element"));
            return Kind::Unknown;
        }
        Kind::Array { offset: self.t.allocate(length, name), dimensions: [length].into() }
    }

    pub fn contents(&mut self, block: &Block) {
        for variable in &block.variables {
            self.variable(variable);
        }
        for statement in &block.statements {
            self.statement(statement);
        }
        // The scope that is closed next ends with the block.
        self.t.context.begin_rule(block.span);
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Empty => {}
            Statement::Expression(expression) => match &expression.without_parentheses().form {
                // Here a call need not give a value.
                Form::Call(name, arguments) => {
                    self.call(name, arguments, expression.span);
                }
                _ => self.value(expression),
            },
            Statement::Block(block) => {
                let scope = self.t.open_scope();
                self.contents(block);
                self.t.close_scope(scope);
            }
            Statement::If(test, then, otherwise) => {
                self.value(test);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
            }
            Statement::While(test, body) => {
                self.value(test);
                self.statement(body);
            }
            Statement::Return(span, value) => match (self.result, value) {
                (Some(Type::Void), Some(_)) => {
                    self.error(Code::ReturnMismatch, *span, message!("a `void` function cannot return a value"))
                }
                (Some(Type::Int), None) => {
                    self.error(Code::ReturnMismatch, *span, message!("an `int` function must return a value"))
                }
                (_, Some(value)) => self.value(value),
                (_, None) => {}
            },
        }
    }

    fn resolve(&mut self, name: &Name) -> (SymbolId, Kind) {
        let (symbol, kind) = self.t.look_up(name.span);
        name.symbol.set(symbol);
        (symbol, kind.clone())
    }

    /// Checks an expression that must give an integer.
    fn value(&mut self, expression: &Expression) {
        match &expression.form {
            Form::Number(_) => {}
            // Asking for its value reports it.
            Form::TooLarge => {
                self.t.number(expression.span);
            }
            Form::Variable(name) => self.name_as_value(name),
            Form::Element(name, index) => {
                match self.resolve(name) {
                    (_, Kind::Array { .. }) => {}
                    (symbol, _) => self.t.misuse(Code::Subscripts, name.span, symbol, |name, kind| {
                        message!("{name} is {kind}, so it takes no subscript", name, kind)
                    }),
                }
                self.value(index);
            }
            Form::Call(name, arguments) => {
                if self.call(name, arguments, expression.span) == Type::Void {
                    let message =
                        message!("{name} is a `void` function, so its call has no value", name = self.quote(name.span));
                    self.error(Code::VoidValue, expression.span, message);
                }
            }
            Form::Assignment(place, value) => {
                self.place(place);
                self.value(value);
            }
            Form::Operations(first, rest) => {
                self.value(first);
                for (_, operand) in rest {
                    self.value(operand);
                }
            }
            Form::Logic(_, conditions) => {
                for condition in conditions {
                    self.value(condition);
                }
            }
            Form::Negation(inner) | Form::Not(inner) | Form::Parentheses(inner) => self.value(inner),
        }
    }

    fn name_as_value(&mut self, name: &Name) {
        match self.resolve(name) {
            (_, Kind::Variable { .. }) => {}
            (_, Kind::Constant(_)) => {
                self.t.context.refuse_if_strict(name.span, Message::verbatim(self.quote(name.span)))
            }
            (symbol, Kind::Array { .. }) => self.t.misuse(Code::Subscripts, name.span, symbol, |name, kind| {
                message!("{name} is {kind}, so it needs a subscript here", name, kind)
            }),
            (symbol, _) => {
                let call = quoted(&format!("{}()", self.t.context.text(name.span)));
                self.t.misuse(Code::ProcedureAsValue, name.span, symbol, |name, kind| {
                    message!("{name} is {kind}, so it has no value; did you mean {call}?", name, kind, call)
                });
            }
        }
    }

    fn place(&mut self, place: &Expression) {
        match &place.form {
            Form::Element(..) => self.value(place),
            Form::Variable(name) => match self.resolve(name) {
                (symbol, Kind::Variable { .. }) => self.t.note_assigned(symbol),
                (symbol, _) => self.t.report_not_assignable(name.span, symbol),
            },
            _ => {
                let message =
                    message!("{text} is not a variable, so it cannot be given a value", text = self.quote(place.span));
                self.error(Code::NotAssignable, place.span, message);
            }
        }
    }

    /// Gives the type of the result. After an error that is `Int`, which suits any use.
    fn call(&mut self, name: &Name, arguments: &[Expression], span: Span) -> Type {
        let (symbol, kind) = self.t.look_up_callee(name.span);
        let kind = kind.clone();
        name.symbol.set(symbol);
        let number = Parameter { name: Span::MISSING, passing: Passing::Value };
        let (parameters, gives_value): (Option<Arc<[Parameter]>>, bool) = match kind {
            Kind::Procedure(id) => {
                (self.t.table.procedures[id].parameters.clone(), self.t.table.procedures[id].gives_value)
            }
            Kind::Builtin(Builtin::Read) => (Some([].into()), true),
            Kind::Builtin(_) => (Some([number].into()), false),
            _ => {
                self.t.report_not_callable(name.span, symbol);
                (None, true)
            }
        };
        self.t.context.begin_rule(span);
        let parameters =
            parameters.filter(|list| self.t.check_argument_count(name.span, symbol, list.len(), arguments.len()));
        for (index, argument) in arguments.iter().enumerate() {
            self.argument(argument, parameters.as_ref().map(|list| &list[index]));
        }
        if gives_value { Type::Int } else { Type::Void }
    }

    fn argument(&mut self, argument: &Expression, parameter: Option<&Parameter>) {
        let is_array = match &argument.without_parentheses().form {
            Form::Variable(name) => match self.resolve(name).1 {
                Kind::Unknown => return,
                kind => matches!(kind, Kind::Array { .. }),
            },
            _ => false,
        };
        if let Some(parameter) = parameter
            && is_array != matches!(parameter.passing, Passing::Array(_))
        {
            self.t.context.report(self.t.argument_mismatch(argument.span, parameter));
        } else if !is_array {
            self.value(argument);
        }
    }
}
