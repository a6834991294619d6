//! The actions of `grammar/cminus.lalrpop`: they make nodes, and report what shows without looking up a name.

use super::tree::{Block, Declaration, Declarator, Expression, Form, Function, Operator, Parameter, Statement, Type};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::parsing::Context;
use crate::source::Span;

pub(crate) struct Builder<'s> {
    pub context: &'s Context<'s>,
}

impl<'s> Builder<'s> {
    pub fn new(context: &'s Context<'s>) -> Self {
        Builder { context }
    }

    fn rule(&self) -> Span {
        self.context.rule()
    }

    pub fn function(&self, result: Type, name: Span, parameters: Vec<Parameter>, body: Block) -> Declaration {
        let heading = self.rule().to(Span::at(body.span.start()));
        Declaration::Function(Box::new(Function { result, name: name.into(), parameters, heading, body }))
    }

    /// The name is declared as one that has had an error, so that its calls and its definition get no more.
    pub fn prototype(&self, name: Span) -> Declaration {
        self.context.error(
            Code::UnexpectedToken,
            self.rule(),
            "C-Minus has no prototypes: define a function before its first call",
        );
        self.context.damage.add(self.rule(), Span::MISSING);
        Declaration::Variables(vec![Declarator { name: name.into(), length: None }])
    }

    pub fn empty_parentheses(&self) -> Vec<Parameter> {
        self.context.refuse_if_strict(self.rule(), "`()` for `(void)`");
        Vec::new()
    }

    pub fn parameter(&self, of: Type, name: Span, is_array: bool) -> Parameter {
        self.refuse_void(of, name);
        Parameter { name, is_array }
    }

    pub fn variables(&self, of: Type, list: Vec<Declarator>) -> Vec<Declarator> {
        self.refuse_void(of, list[0].name.span);
        if let Some(second) = list.get(1) {
            self.context.refuse_if_strict(second.name.span, "more than one variable in a declaration");
        }
        list
    }

    fn refuse_void(&self, of: Type, name: Span) {
        if of == Type::Void && !self.context.damage.touches(self.rule()) {
            let message = format!("{} cannot be `void`: only a function can", quoted(self.context.text(name)));
            self.context.error(Code::VoidValue, name, message);
        }
    }

    pub fn add_variables(&self, mut block: Block, list: Vec<Declarator>) -> Block {
        if !block.statements.is_empty() && !self.context.damage.touches(self.rule()) {
            let error =
                Diagnostic::error(Code::OutOfPlace, list[0].name.span, "a declaration cannot come after a statement");
            self.context.report(error.note("move it to the start of its `{ }`"));
        }
        block.variables.extend(list);
        block
    }

    pub fn block(&self, block: Block) -> Block {
        Block { span: self.rule(), ..block }
    }

    pub fn return_statement(&self, result: Option<Expression>) -> Statement {
        Statement::Return(self.rule(), result)
    }

    pub fn node(&self, form: Form) -> Expression {
        Expression { form, span: self.rule() }
    }

    /// Digits that are too large may yet get a sign that makes them the smallest integer. Otherwise the checker
    /// reports them.
    pub fn number(&self, digits: Span) -> Expression {
        self.node(self.context.text(digits).parse().map_or(Form::TooLarge, Form::Number))
    }

    pub fn negation(&self, operand: Expression) -> Expression {
        self.context.refuse_if_strict(self.rule(), "a unary minus");
        match operand.form {
            Form::TooLarge if self.context.text(operand.span).parse() == Ok(i32::MIN.unsigned_abs()) => {
                self.node(Form::Number(i32::MIN))
            }
            _ => self.node(Form::Negation(Box::new(operand))),
        }
    }

    pub fn assignment(&self, place: Expression, value: Expression) -> Expression {
        self.node(Form::Assignment(Box::new(place), Box::new(value)))
    }

    /// An operator joins the list on its left if that has operators of the same precedence.
    pub fn operation(&self, left: Expression, operator: Operator, right: Expression) -> Expression {
        self.node(match left.form {
            Form::Operations(first, mut rest) if rest[0].0.precedence() == operator.precedence() => {
                rest.push((operator, right));
                Form::Operations(first, rest)
            }
            _ => Form::Operations(Box::new(left), vec![(operator, right)]),
        })
    }
}
