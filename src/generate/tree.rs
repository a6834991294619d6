//! The structure of a generated program. One tree serves all the languages, and each uses only the forms that it has.

use crate::options::Language;

/// A generated program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// PL/0, PL/0+, PL/0x or C-Minus.
    pub language: Language,
    /// The main block. In C-Minus, the globals and the statements of `main`.
    pub main: Block,
    /// The numbers for it to read.
    pub input: Vec<i32>,
}

/// A scope.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Block {
    /// Names with their values.
    pub constants: Vec<(String, i32)>,
    /// Names with their dimensions, of which a plain variable has none.
    pub variables: Vec<(String, Vec<u32>)>,
    /// Procedures and functions.
    pub functions: Vec<Function>,
    /// The body.
    pub statements: Vec<Statement>,
}

/// A procedure or a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// No other function of the program has this name.
    pub name: String,
    /// The parameters.
    pub parameters: Vec<(String, Passing)>,
    /// Whether it returns a value.
    pub gives_value: bool,
    /// Its declarations and statements.
    pub body: Block,
}

/// What a parameter takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Passing {
    /// A number.
    Value,
    /// A variable or an element.
    Reference,
    /// An array with these dimensions after its first.
    Array(Vec<u32>),
    /// A function of one number.
    Function,
}

/// A statement.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Statement {
    /// An assignment or a call.
    Evaluate(Expression),
    /// Reads a number into a place.
    Read(Expression),
    /// Prints a value on a line.
    Print(Expression),
    /// A compound statement.
    Block(Block),
    /// `if`, with its two arms.
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    /// `while`.
    While(Expression, Box<Statement>),
    /// Runs the body until the condition holds, and at least once.
    Repeat(Box<Statement>, Expression),
    /// Pascal's `for`: a counter, its first and last values, and the body. It counts down if the last is lower.
    Count(String, i32, i32, Box<Statement>),
    /// C's `for`: the start, the test and the step, and the body.
    For([Expression; 3], Box<Statement>),
    /// `switch`. Each arm has its label, or none for `default`, and says whether it ends in `break`.
    Switch(Expression, Vec<(Option<i32>, Statement, bool)>),
    /// If the condition holds, jumps over the statement with `goto` and this label.
    Skip(String, Expression, Box<Statement>),
    /// `return`.
    Return(Option<Expression>),
    /// `break`.
    Break,
    /// `continue`.
    Continue,
}

/// An expression. Operators are spelled as in C, with `odd` besides.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expression {
    /// A number that is not negative.
    Number(i32),
    /// Any kind of name.
    Name(String),
    /// An array and a subscript.
    Element(Box<Expression>, Box<Expression>),
    /// An operator before its operand.
    Unary(&'static str, Box<Expression>),
    /// An operator between its operands.
    Binary(&'static str, Box<Expression>, Box<Expression>),
    /// `a ? b : c`.
    Choice(Box<[Expression; 3]>),
    /// A place and its new value, with the operator of a compound assignment such as `+=`.
    Assign(Option<&'static str>, Box<Expression>, Box<Expression>),
    /// `++place` or `--place`.
    Prefix(&'static str, Box<Expression>),
    /// `place++` or `place--`.
    Postfix(&'static str, Box<Expression>),
    /// A function's name and its arguments.
    Call(String, Vec<Expression>),
    /// A place as the argument for a reference parameter.
    Reference(Box<Expression>),
}

impl Expression {
    pub(super) fn name(name: &str) -> Expression {
        Expression::Name(name.to_owned())
    }

    pub(super) fn unary(operator: &'static str, operand: Expression) -> Expression {
        Expression::Unary(operator, Box::new(operand))
    }

    pub(super) fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
        Expression::Binary(operator, Box::new(left), Box::new(right))
    }

    pub(super) fn element(array: Expression, subscript: Expression) -> Expression {
        Expression::Element(Box::new(array), Box::new(subscript))
    }

    pub(super) fn assign(place: Expression, value: Expression) -> Expression {
        Expression::Assign(None, Box::new(place), Box::new(value))
    }

    /// The expressions directly inside this one.
    pub(super) fn operands(&mut self) -> Vec<&mut Expression> {
        use Expression::*;
        match self {
            Number(_) | Name(_) => Vec::new(),
            Unary(_, inner) | Prefix(_, inner) | Postfix(_, inner) | Reference(inner) => vec![inner],
            Element(left, right) | Binary(_, left, right) | Assign(_, left, right) => vec![left, right],
            Choice(parts) => parts.iter_mut().collect(),
            Call(_, arguments) => arguments.iter_mut().collect(),
        }
    }
}

impl Statement {
    pub(super) fn assign(place: Expression, value: Expression) -> Statement {
        Statement::Evaluate(Expression::assign(place, value))
    }

    /// The one statement, or a compound of several with no needless brackets inside it.
    pub(super) fn sequence(statements: Vec<Statement>) -> Statement {
        match <[Statement; 1]>::try_from(Statement::flattened(statements)) {
            Ok([only]) => only,
            Err(statements) => Statement::Block(Block { statements, ..Block::default() }),
        }
    }

    /// Opens up each compound statement that declares nothing.
    pub(super) fn flattened(statements: Vec<Statement>) -> Vec<Statement> {
        let mut flat = Vec::new();
        for statement in statements {
            match statement {
                Statement::Block(block) if block.variables.is_empty() => flat.extend(block.statements),
                other => flat.push(other),
            }
        }
        flat
    }

    pub(super) fn when(condition: Expression, then: Statement) -> Statement {
        Statement::If(condition, Box::new(then), None)
    }

    /// The expressions directly inside this statement.
    pub(super) fn expressions(&mut self) -> Vec<&mut Expression> {
        use Statement::*;
        match self {
            Evaluate(value) | Read(value) | Print(value) | Switch(value, _) | Return(Some(value)) => vec![value],
            If(test, ..) | While(test, _) | Repeat(_, test) | Skip(_, test, _) => vec![test],
            For(parts, _) => parts.iter_mut().collect(),
            Block(_) | Count(..) | Return(None) | Break | Continue => Vec::new(),
        }
    }

    /// The statements directly inside this one.
    pub(super) fn inner(&mut self) -> Vec<&mut Statement> {
        use Statement::*;
        match self {
            Block(block) => block.statements.iter_mut().collect(),
            If(_, then, Some(otherwise)) => vec![then, otherwise],
            If(_, body, None) | While(_, body) | Repeat(body, _) => vec![body],
            Count(.., body) | For(_, body) | Skip(.., body) => vec![body],
            Switch(_, arms) => arms.iter_mut().map(|(_, body, _)| body).collect(),
            Evaluate(_) | Read(_) | Print(_) | Return(_) | Break | Continue => Vec::new(),
        }
    }
}
