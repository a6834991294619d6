//! The expressions that `print`, `set` and `break ... if` take. They may use the operators of any of the languages.

use logos::Logos;

use crate::diagnostics::quoted;
use crate::{Message, message};

/// This keeps the parser's recursion, and the tree, shallow.
const MAX_TOKENS: usize = 200;

/// From the loosest to the tightest, as in C. Each spelling is followed by the one that the tree has for it.
const BINARY_OPERATORS: [&[(&str, &str)]; 10] = [
    &[("||", "||"), ("or", "||")],
    &[("&&", "&&"), ("and", "&&")],
    &[("|", "|")],
    &[("^", "^")],
    &[("&", "&")],
    &[("==", "=="), ("=", "=="), ("!=", "!="), ("<>", "!="), ("#", "!=")],
    &[("<", "<"), ("<=", "<="), (">", ">"), (">=", ">=")],
    &[("<<", "<<"), (">>", ">>")],
    &[("+", "+"), ("-", "-")],
    &[("*", "*"), ("/", "/"), ("div", "/"), ("%", "%"), ("mod", "%")],
];

/// The rows of the table that the operands of the two prefix words reach to: `not a = b`, and `odd a + b`.
const AFTER_NOT: usize = 2;
const AFTER_ODD: usize = 7;

#[derive(Clone)]
pub(super) enum Expression {
    Number(i32),
    Name(String),
    Element(Box<Expression>, Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
}

#[derive(Logos)]
#[logos(skip r"[ \t]+")]
enum Token {
    #[regex(r"[0-9A-Za-z_\u{80}-\u{10FFFF}]+")]
    Word,
    #[regex(r"\|\||&&|==|!=|<>|<=|>=|<<|>>|:=|[[:punct:]--_]")]
    Symbol,
}

pub(super) fn parse(text: &str) -> Result<Expression, Message> {
    Parser::new(text)?.whole_expression()
}

/// `a[i] = 1`, with `=`, `:=` or neither.
pub(super) fn parse_assignment(text: &str) -> Result<(Expression, Expression), Message> {
    let mut parser = Parser::new(text)?;
    // This is how gdb's users write it.
    if parser.is_before_operand() {
        parser.take("var");
    }
    let target = parser.operand()?;
    let _ = parser.take("=") || parser.take(":=");
    Ok((target, parser.whole_expression()?))
}

struct Parser<'t> {
    /// The next token is last.
    unread: Vec<&'t str>,
}

impl<'t> Parser<'t> {
    fn new(text: &'t str) -> Result<Self, Message> {
        let mut unread: Vec<&str> = Token::lexer(text).spanned().map(|(_, bytes)| &text[bytes]).collect();
        if unread.len() > MAX_TOKENS {
            return Err(message!("that expression is too long"));
        }
        unread.reverse();
        Ok(Parser { unread })
    }

    fn take(&mut self, wanted: &str) -> bool {
        self.unread.pop_if(|next| next.eq_ignore_ascii_case(wanted)).is_some()
    }

    fn expect(&mut self, wanted: &str) -> Result<(), Message> {
        if self.take(wanted) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Message {
        match self.unread.last() {
            Some(next) => message!("{token} cannot stand there in an expression", token = quoted(next)),
            None => message!("the expression is missing, or ends too soon"),
        }
    }

    fn whole_expression(&mut self) -> Result<Expression, Message> {
        let expression = self.binary(0)?;
        if self.unread.is_empty() { Ok(expression) } else { Err(self.unexpected()) }
    }

    /// An expression with no operator looser than those in this row of the table.
    fn binary(&mut self, row: usize) -> Result<Expression, Message> {
        let Some(operators) = BINARY_OPERATORS.get(row) else { return self.prefixed() };
        let mut left = self.binary(row + 1)?;
        while let Some(&(_, operator)) = operators.iter().find(|(spelling, _)| self.take(spelling)) {
            left = binary(left, operator, self.binary(row + 1)?);
        }
        Ok(left)
    }

    /// Each prefix operator is a binary one in disguise: `-x` is `0 - x`, and `odd x` is `x & 1`.
    fn prefixed(&mut self) -> Result<Expression, Message> {
        use Expression::Number;
        Ok(if self.take("-") {
            // The smallest integer can be written only with its sign.
            if self.take("2147483648") { Number(i32::MIN) } else { binary(Number(0), "-", self.prefixed()?) }
        } else if self.take("+") {
            self.prefixed()?
        } else if self.take("!") {
            binary(self.prefixed()?, "==", Number(0))
        } else if self.take("~") {
            binary(self.prefixed()?, "^", Number(-1))
        } else if self.is_before_operand() && self.take("not") {
            binary(self.binary(AFTER_NOT)?, "==", Number(0))
        } else if self.is_before_operand() && self.take("odd") {
            binary(self.binary(AFTER_ODD)?, "&", Number(1))
        } else {
            self.operand()?
        })
    }

    /// Otherwise a word such as `not` is the name of a variable, as it can be in C-Minus.
    fn is_before_operand(&self) -> bool {
        self.unread.iter().nth_back(1).is_some_and(|&second| second == "(" || is_word(second))
    }

    /// A subscript is `a[i][j]`, `a[i, j]` or `a(i)`.
    fn operand(&mut self) -> Result<Expression, Message> {
        if self.take("(") {
            let inner = self.binary(0)?;
            self.expect(")")?;
            return Ok(inner);
        }
        let word = self.unread.pop_if(|next| is_word(next)).ok_or_else(|| self.unexpected())?;
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            let value = word.parse().map_err(|_| message!("{word} is not a 32-bit integer", word = quoted(word)))?;
            return Ok(Expression::Number(value));
        }
        let mut operand = Expression::Name(word.to_owned());
        while let Some((_, closer)) = [("[", "]"), ("(", ")")].into_iter().find(|(opener, _)| self.take(opener)) {
            loop {
                operand = Expression::Element(Box::new(operand), Box::new(self.binary(0)?));
                if !self.take(",") {
                    break;
                }
            }
            self.expect(closer)?;
        }
        Ok(operand)
    }
}

fn is_word(token: &str) -> bool {
    token.starts_with(|first: char| first.is_alphanumeric() || first == '_')
}

fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Binary(Box::new(left), operator, Box::new(right))
}
