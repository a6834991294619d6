//! `pl0 show tree`: the syntax tree of a C-Minus program. It is as deep as the source, so use a deep stack.

use std::io::{self, Write};

use serde::Serialize;

use super::View;
use crate::cminus;
use crate::cminus::tree::{Block, Declaration, Declarator, Expression, Form, Function, Statement, Type};
use crate::parsing::{Context, Pass};
use crate::source::{Source, Span};

#[derive(Serialize)]
pub(crate) struct Node {
    kind: &'static str,
    text: String,
    line: usize,
    children: Vec<Node>,
}

/// `None` if the source does not parse.
pub(crate) fn view(source: &Source) -> Option<Node> {
    let program = cminus::parse(&Context::new(source, Pass::default()))?;
    let nodes = Nodes { source };
    let declarations = program.iter().flat_map(|declaration| match declaration {
        Declaration::Variables(list) => list.iter().map(|variable| nodes.variable(variable)).collect(),
        Declaration::Function(function) => vec![nodes.function(function)],
    });
    Some(nodes.node("program", "", Span::at(0), declarations.collect()))
}

struct Nodes<'a> {
    source: &'a Source,
}

impl Nodes<'_> {
    fn node(&self, kind: &'static str, text: &str, span: Span, children: Vec<Node>) -> Node {
        Node { kind, text: text.to_owned(), line: self.source.line_of(span), children }
    }

    fn named(&self, kind: &'static str, name: Span, suffix: &str, children: Vec<Node>) -> Node {
        self.node(kind, &format!("{}{suffix}", self.source.slice(name)), name, children)
    }

    fn variable(&self, Declarator { name, length }: &Declarator) -> Node {
        match length {
            Some(length) => self.named("array", name.span, &format!("[{}]", self.source.slice(*length)), Vec::new()),
            None => self.named("variable", name.span, "", Vec::new()),
        }
    }

    fn function(&self, function: &Function) -> Node {
        let parameters = function
            .parameters
            .iter()
            .map(|it| self.named("parameter", it.name, if it.is_array { "[]" } else { "" }, Vec::new()));
        let children = parameters.chain([self.block(&function.body)]).collect();
        self.named(
            "function",
            function.name.span,
            if function.result == Type::Int { ": int" } else { ": void" },
            children,
        )
    }

    fn block(&self, block: &Block) -> Node {
        let variables = block.variables.iter().map(|variable| self.variable(variable));
        let statements = block.statements.iter().map(|statement| self.statement(statement, block.span));
        self.node("block", "", block.span, variables.chain(statements).collect())
    }

    /// An empty statement has no span, and takes that of what it is in.
    fn statement(&self, statement: &Statement, outer: Span) -> Node {
        match statement {
            Statement::Empty => self.node("empty", "", outer, Vec::new()),
            Statement::Expression(expression) => self.expression(expression),
            Statement::Block(block) => self.block(block),
            Statement::If(test, then, otherwise) => {
                let arms = [then].into_iter().chain(otherwise).map(|arm| self.statement(arm, test.span));
                self.node("if", "", test.span, [self.expression(test)].into_iter().chain(arms).collect())
            }
            Statement::While(test, body) => {
                self.node("while", "", test.span, vec![self.expression(test), self.statement(body, test.span)])
            }
            Statement::Return(span, result) => {
                self.node("return", "", *span, result.iter().map(|it| self.expression(it)).collect())
            }
        }
    }

    fn expression(&self, Expression { form, span }: &Expression) -> Node {
        match form {
            Form::Number(_) | Form::TooLarge => self.named("number", *span, "", Vec::new()),
            Form::Variable(name) => self.named("name", name.span, "", Vec::new()),
            Form::Element(name, index) => self.named("element", name.span, "", vec![self.expression(index)]),
            Form::Call(name, arguments) => {
                self.named("call", name.span, "", arguments.iter().map(|it| self.expression(it)).collect())
            }
            Form::Assignment(place, value) => {
                self.node("assign", "", *span, vec![self.expression(place), self.expression(value)])
            }
            Form::Operations(first, rest) => {
                let operators: Vec<&str> = rest.iter().map(|(operator, _)| operator.spelling()).collect();
                let operands = [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand));
                self.node("operation", &operators.join(" "), *span, operands.map(|it| self.expression(it)).collect())
            }
            Form::Negation(operand) => self.node("negate", "", *span, vec![self.expression(operand)]),
            Form::Parentheses(inner) => self.expression(inner),
        }
    }
}

impl Node {
    fn write_indented(&self, depth: usize, out: &mut dyn Write) -> io::Result<()> {
        let line = format!("{:>4}  {}{} {}", self.line, "  ".repeat(depth), self.kind, self.text);
        writeln!(out, "{}", line.trim_end())?;
        self.children.iter().try_for_each(|child| child.write_indented(depth + 1, out))
    }
}

impl View for Node {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_indented(0, out)
    }
}
