//! The syntax tree of C-Minus.

use std::cell::Cell;

use crate::source::Span;
use crate::translate::SymbolId;

/// The symbol of the predeclared `true`. It is not 0, which is the symbol of any name before the tree is checked.
pub(super) const TRUE: SymbolId = 1;

pub(crate) enum Declaration {
    Variables(Vec<Declarator>),
    Function(Box<Function>),
    /// Its body is empty.
    Prototype(Box<Function>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Type {
    Int,
    Void,
}

/// A name, and once the tree has been checked, the symbol that it stands for.
pub(crate) struct Name {
    pub span: Span,
    pub symbol: Cell<SymbolId>,
}

impl From<Span> for Name {
    fn from(span: Span) -> Name {
        Name { span, symbol: Cell::new(0) }
    }
}

pub(crate) struct Declarator {
    pub name: Name,
    /// The digits of an array's length.
    pub length: Option<Span>,
}

pub(crate) struct Function {
    pub result: Type,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub heading: Span,
    pub body: Block,
}

pub(crate) struct Parameter {
    /// In a prototype it may be empty.
    pub name: Name,
    pub is_array: bool,
}

#[derive(Default)]
pub(crate) struct Block {
    pub variables: Vec<Declarator>,
    pub statements: Vec<Statement>,
    pub span: Span,
}

pub(crate) enum Statement {
    Empty,
    Expression(Expression),
    Block(Box<Block>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    While(Expression, Box<Statement>),
    Return(Span, Option<Expression>),
}

pub(crate) struct Expression {
    pub form: Form,
    pub span: Span,
}

pub(crate) enum Form {
    Number(i32),
    /// Digits that are no integer.
    TooLarge,
    Variable(Name),
    Element(Name, Box<Expression>),
    Call(Name, Box<[Expression]>),
    Assignment(Box<Expression>, Box<Expression>),
    /// Operators applied from left to right. A list and not a nest, so that a long sum is no deeper than a short one.
    Operations(Box<Expression>, Vec<(Operator, Expression)>),
    Negation(Box<Expression>),
    /// Two or more conditions, which are tested until one settles the matter.
    Logic(Logic, Vec<Expression>),
    Not(Box<Expression>),
    Parentheses(Box<Expression>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Logic {
    And,
    Or,
}

impl Logic {
    pub fn spelling(self) -> &'static str {
        if self == Logic::And { "&&" } else { "||" }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual,
}

impl Operator {
    pub fn precedence(self) -> u8 {
        match self {
            Operator::Multiply | Operator::Divide => 2,
            Operator::Add | Operator::Subtract => 1,
            _ => 0,
        }
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Less => "<",
            Operator::LessEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterEqual => ">=",
            Operator::Equal => "==",
            Operator::NotEqual => "!=",
        }
    }
}

impl Expression {
    pub fn without_parentheses(&self) -> &Expression {
        let mut inner = self;
        while let Form::Parentheses(expression) = &inner.form {
            inner = expression;
        }
        inner
    }
}

impl Statement {
    /// Whether control can come out at the end. A loop on a constant that is not 0 is left only by `return`.
    pub fn can_finish(&self) -> bool {
        match self {
            Statement::Return(..) => false,
            Statement::Block(block) => block.can_finish(),
            Statement::If(_, then, Some(otherwise)) => then.can_finish() || otherwise.can_finish(),
            Statement::While(test, _) => match &test.without_parentheses().form {
                Form::Number(value) => *value == 0,
                Form::Variable(name) => name.symbol.get() != TRUE,
                _ => true,
            },
            _ => true,
        }
    }
}

impl Block {
    pub fn can_finish(&self) -> bool {
        self.statements.iter().all(Statement::can_finish)
    }

    /// Its `}`.
    pub fn closer(&self) -> Span {
        Span::at(self.span.end())
    }
}
