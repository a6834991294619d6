//! The actions of `grammar/cminus.lalrpop`: they make nodes, and report what shows without looking up a name.

use super::tree::{
    Block, Declaration, Declarator, Expression, Form, Function, Logic, Operator, Parameter, Statement, Type,
};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::parsing::Context;
use crate::source::Span;
use crate::{Message, advice, message};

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
        if let Some(nameless) = parameters.iter().find(|parameter| parameter.name.span.is_empty())
            && !self.context.damage.touches(heading)
        {
            self.context.error(Code::NameExpected, nameless.name.span, message!("expected the name of a parameter"));
            self.context.damage.add(heading, Span::MISSING);
        }
        Declaration::Function(Box::new(Function { result, name: name.into(), parameters, heading, body }))
    }

    pub fn prototype(&self, result: Type, name: Span, parameters: Vec<Parameter>) -> Declaration {
        self.context.refuse_if_strict(self.rule(), message!("a prototype"));
        let (heading, body) = (self.rule(), Block::default());
        Declaration::Prototype(Box::new(Function { result, name: name.into(), parameters, heading, body }))
    }

    pub fn nameless_parameter(&self, is_array: bool) -> Parameter {
        Parameter { name: self.rule().after().into(), is_array }
    }

    pub fn empty_parentheses(&self) -> Vec<Parameter> {
        self.context.refuse_if_strict(self.rule(), message!("`()` for `(void)`"));
        Vec::new()
    }

    pub fn parameter(&self, of: Type, name: Span, is_array: bool) -> Parameter {
        self.refuse_void(of, name);
        Parameter { name: name.into(), is_array }
    }

    pub fn variables(&self, of: Type, list: Vec<Declarator>) -> Vec<Declarator> {
        self.refuse_void(of, list[0].name.span);
        if let Some(second) = list.get(1) {
            self.context.refuse_if_strict(second.name.span, message!("more than one variable in a declaration"));
        }
        list
    }

    fn refuse_void(&self, of: Type, name: Span) {
        if of == Type::Void && !self.context.damage.touches(self.rule()) {
            let message =
                message!("{name} cannot be `void`: only a function can", name = quoted(self.context.text(name)));
            self.context.error(Code::VoidValue, name, message);
        }
    }

    pub fn add_variables(&self, mut block: Block, list: Vec<Declarator>) -> Block {
        if !block.statements.is_empty() && !self.context.damage.touches(self.rule()) {
            let message = message!("a declaration cannot come after a statement");
            let error = Diagnostic::error(Code::OutOfPlace, list[0].name.span, message);
            self.context.report(error.note(message!("move it to the start of its `{{ }}`")));
        }
        block.variables.extend(list);
        block
    }

    pub fn block(&self, block: Block) -> Block {
        Block { span: self.rule(), ..block }
    }

    pub fn empty_statement(&self) -> Statement {
        advice::empty_statement_of_c(self.context);
        Statement::Empty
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
        self.context.refuse_if_strict(self.rule(), message!("a unary minus"));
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

    pub fn not(&self, operand: Expression) -> Expression {
        self.context.refuse_if_strict(self.rule(), Message::verbatim("`!`"));
        self.node(Form::Not(Box::new(operand)))
    }

    pub fn logic(&self, left: Expression, logic: Logic, right: Expression) -> Expression {
        self.node(match left.form {
            Form::Logic(same, mut conditions) if same == logic => {
                conditions.push(right);
                Form::Logic(logic, conditions)
            }
            _ => {
                self.context.refuse_if_strict(self.rule(), Message::verbatim(quoted(logic.spelling())));
                Form::Logic(logic, vec![left, right])
            }
        })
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
