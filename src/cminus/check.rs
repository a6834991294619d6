//! Resolves each name in the tree, lays out the frames, and checks types.

use std::sync::Arc;

use super::tree::{Block, Declaration, Declarator, Expression, Form, Function, Name, Statement, Type};
use crate::diagnostics::{Code, quoted};
use crate::source::Span;
use crate::translate::{Builtin, Kind, Parameter, Passing, SymbolId, Translation};

/// Gives the symbol of `main`, if there is one.
pub(super) fn check(program: &[Declaration], t: &mut Translation<'_>) -> Option<SymbolId> {
    // `println` is in a scope outside the program's, so that a program may declare it.
    if !t.context.pass.strict {
        t.predeclare("println", Builtin::Print);
    }
    let _ = t.open_scope();
    t.predeclare("input", Builtin::Read);
    t.predeclare("output", Builtin::Print);
    let mut checker = Checker { t, result: None };
    for declaration in program {
        match declaration {
            Declaration::Variables(list) => {
                for variable in list {
                    checker.variable(variable);
                }
            }
            Declaration::Function(function) => checker.function(function),
        }
    }
    checker.main(program)
}

struct Checker<'a, 's> {
    t: &'a mut Translation<'s>,
    /// What the current function returns, or `None` if a syntax error leaves that in doubt.
    result: Option<Type>,
}

impl Checker<'_, '_> {
    fn error(&self, code: Code, span: Span, message: impl Into<crate::Message>) {
        self.t.context.error(code, span, message);
    }

    fn quote(&self, span: Span) -> String {
        quoted(self.t.context.text(span))
    }

    fn main(&self, program: &[Declaration]) -> Option<SymbolId> {
        let context = self.t.context;
        let is_main = |declaration: &&Declaration| match declaration {
            Declaration::Function(function) => context.text(function.name.span) == "main",
            Declaration::Variables(_) => false,
        };
        let Some(Declaration::Function(main)) = program.iter().find(is_main) else {
            let end = Span::at(context.source.text().trim_end().len() as u32);
            if !context.damage.touches(Span::at(0).to(end)) {
                self.error(Code::Main, end, "the program has no function `main`, so there is nothing to run");
            }
            return None;
        };
        if !main.parameters.is_empty() {
            self.error(Code::Main, main.heading, "`main` cannot have parameters");
        } else if main.result == Type::Int {
            context.refuse_if_strict(main.heading, "`int main`");
        }
        if !program.last().is_some_and(|last| is_main(&last)) {
            context.refuse_if_strict(main.heading, "a `main` that is not the last declaration");
        }
        Some(main.name.symbol.get())
    }

    fn variable(&mut self, Declarator { name, length }: &Declarator) {
        let kind = match *length {
            None => Kind::Variable { offset: self.t.allocate(1, name.span) },
            Some(digits) => self.array(name.span, digits),
        };
        // A syntax error next to the name may have hidden whether it is an array.
        let kind = if self.t.context.damage.touches(name.span) { Kind::Unknown } else { kind };
        name.symbol.set(self.t.declare(name.span, kind));
    }

    fn array(&mut self, name: Span, digits: Span) -> Kind {
        let Some(length) = self.t.signed_number(1, digits) else { return Kind::Unknown };
        if length == 0 {
            self.error(Code::Dimension, digits, "an array must have at least 1 element");
            return Kind::Unknown;
        }
        Kind::Array { offset: self.t.allocate(length, name), dimensions: [length].into() }
    }

    fn function(&mut self, Function { result, name, parameters, heading, body }: &Function) {
        // The function's own symbol is the next to be declared.
        name.symbol.set(self.t.table.symbols.len());
        let level = self.t.open_procedure(name.span);
        let passing = |is_array| if is_array { Passing::Array([0].into()) } else { Passing::Value };
        let list =
            parameters.iter().map(|parameter| Parameter { name: parameter.name, passing: passing(parameter.is_array) });
        self.t.declare_parameters(list.collect(), *heading);
        self.result = if self.t.context.damage.touches(*heading) { None } else { Some(*result) };
        self.t.procedure().is_function = true;
        self.t.procedure().gives_value = self.result != Some(Type::Void);
        // The parameters share the scope of the body.
        self.contents(body);
        self.t.close_procedure(level);
        let is_suspect = *result == Type::Int && self.t.context.text(name.span) != "main" && body.can_finish();
        if is_suspect && !self.t.context.damage.touches(heading.to(body.span)) {
            let message = format!("{} can reach its end without a `return`, and then gives 0", self.quote(name.span));
            self.t.context.warning(Code::MissingReturn, name.span, message);
        }
    }

    fn contents(&mut self, block: &Block) {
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
                    self.error(Code::ReturnMismatch, *span, "a `void` function cannot return a value")
                }
                (Some(Type::Int), None) => {
                    self.error(Code::ReturnMismatch, *span, "an `int` function must return a value")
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
            Form::Variable(name) => match self.resolve(name) {
                (_, Kind::Variable { .. }) => {}
                (symbol, Kind::Array { .. }) => {
                    self.t.misuse(Code::Subscripts, name.span, symbol, "it needs a subscript here")
                }
                (symbol, _) => {
                    let call = quoted(&format!("{}()", self.t.context.text(name.span)));
                    let problem = format!("it has no value; did you mean {call}?");
                    self.t.misuse(Code::ProcedureAsValue, name.span, symbol, &problem);
                }
            },
            Form::Element(name, index) => {
                match self.resolve(name) {
                    (_, Kind::Array { .. }) => {}
                    (symbol, _) => self.t.misuse(Code::Subscripts, name.span, symbol, "it takes no subscript"),
                }
                self.value(index);
            }
            Form::Call(name, arguments) => {
                if self.call(name, arguments, expression.span) == Type::Void {
                    let message = format!("{} is a `void` function, so its call has no value", self.quote(name.span));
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
            Form::Negation(inner) | Form::Parentheses(inner) => self.value(inner),
        }
    }

    fn place(&mut self, place: &Expression) {
        match &place.form {
            Form::Element(..) => self.value(place),
            Form::Variable(name) => match self.resolve(name) {
                (_, Kind::Variable { .. }) => {}
                (symbol, _) => self.t.misuse(Code::NotAssignable, name.span, symbol, "it cannot be given a value"),
            },
            _ => {
                let message = format!("{} is not a variable, so it cannot be given a value", self.quote(place.span));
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
                self.t.misuse(Code::NotCallable, name.span, symbol, "it cannot be called");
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
