//! The syntax tree of a C-Minus program: `pl0 show tree`.

mod write;

use crate::cminus;
use crate::cminus::tree::{Block, Declaration, Declarator, Expression, Form, Function, Statement, Type};
use crate::compile::{Compilation, with_deep_stack};
use crate::options::Language;
use crate::parsing::{Context, Pass};
use crate::source::{Source, Span};

/// A tree as a list, in which each node is followed by its children. It may be thousands of levels deep, and a list
/// can be walked and dropped without recursion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tree {
    /// The root comes first.
    pub nodes: Vec<Node>,
}

/// One node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// How many nodes are above it. Its parent is the nearest earlier node with one less.
    pub depth: usize,
    /// Such as `function`, `while` or `operation`. In a parse tree it is a symbol of the grammar.
    pub kind: &'static str,
    /// Its name, number or operators, if it has any.
    pub text: String,
    /// The line on which `span` starts.
    pub line: usize,
    /// The text that best shows where it is: its name, its condition, or all of it.
    pub span: Span,
}

/// `None` if the file is not C-Minus, or does not parse.
pub fn view(compilation: &Compilation) -> Option<Tree> {
    if compilation.language() != Language::Cminus || compilation.is_refused() {
        return None;
    }
    let context = Context::new(compilation.source(), Pass::default());
    with_deep_stack(&context, || {
        let mut list = List { source: compilation.source(), nodes: Vec::new() };
        list.program(&cminus::parse(&context)?);
        Some(Tree { nodes: list.nodes })
    })
}

struct List<'a> {
    source: &'a Source,
    nodes: Vec<Node>,
}

impl List<'_> {
    fn add(&mut self, depth: usize, kind: &'static str, text: String, span: Span) {
        self.nodes.push(Node { depth, kind, text, line: self.source.line_of(span), span });
    }

    fn add_plain(&mut self, depth: usize, kind: &'static str, span: Span) {
        self.add(depth, kind, String::new(), span);
    }

    fn add_named(&mut self, depth: usize, kind: &'static str, name: Span, suffix: &str) {
        self.add(depth, kind, format!("{}{suffix}", self.source.slice(name)), name);
    }

    fn program(&mut self, program: &[Declaration]) {
        self.add_plain(0, "program", Span::at(0));
        for declaration in program {
            match declaration {
                Declaration::Variables(list) => self.variables(1, list),
                Declaration::Function(function) => {
                    self.heading(1, "function", function);
                    self.block(2, &function.body);
                }
                Declaration::Prototype(prototype) => self.heading(1, "prototype", prototype),
            }
        }
    }

    fn variables(&mut self, depth: usize, list: &[Declarator]) {
        for Declarator { name, length } in list {
            match length {
                Some(length) => self.add_named(depth, "array", name.span, &format!("[{}]", self.source.slice(*length))),
                None => self.add_named(depth, "variable", name.span, ""),
            }
        }
    }

    fn heading(&mut self, depth: usize, kind: &'static str, function: &Function) {
        let result = if function.result == Type::Int { ": int" } else { ": void" };
        self.add_named(depth, kind, function.name.span, result);
        for parameter in &function.parameters {
            self.add_named(depth + 1, "parameter", parameter.name.span, if parameter.is_array { "[]" } else { "" });
        }
    }

    fn block(&mut self, depth: usize, block: &Block) {
        self.add_plain(depth, "block", block.span);
        self.variables(depth + 1, &block.variables);
        for statement in &block.statements {
            self.statement(depth + 1, statement, block.span);
        }
    }

    /// An empty statement has no span, and takes that of what it is in.
    fn statement(&mut self, depth: usize, statement: &Statement, outer: Span) {
        match statement {
            Statement::Empty => self.add_plain(depth, "empty", outer),
            Statement::Expression(expression) => self.expression(depth, expression),
            Statement::Block(block) => self.block(depth, block),
            Statement::If(test, then, otherwise) => {
                self.add_plain(depth, "if", test.span);
                self.expression(depth + 1, test);
                self.statement(depth + 1, then, test.span);
                if let Some(otherwise) = otherwise {
                    self.statement(depth + 1, otherwise, test.span);
                }
            }
            Statement::While(test, body) => {
                self.add_plain(depth, "while", test.span);
                self.expression(depth + 1, test);
                self.statement(depth + 1, body, test.span);
            }
            Statement::Return(span, result) => {
                self.add_plain(depth, "return", *span);
                if let Some(result) = result {
                    self.expression(depth + 1, result);
                }
            }
        }
    }

    fn expression(&mut self, depth: usize, Expression { form, span }: &Expression) {
        match form {
            Form::Number(_) | Form::TooLarge => self.add_named(depth, "number", *span, ""),
            Form::Variable(name) => self.add_named(depth, "name", name.span, ""),
            Form::Element(name, index) => {
                self.add_named(depth, "element", name.span, "");
                self.expression(depth + 1, index);
            }
            Form::Call(name, arguments) => {
                self.add_named(depth, "call", name.span, "");
                for argument in arguments {
                    self.expression(depth + 1, argument);
                }
            }
            Form::Assignment(place, value) => {
                self.add_plain(depth, "assign", *span);
                self.expression(depth + 1, place);
                self.expression(depth + 1, value);
            }
            Form::Operations(first, rest) => {
                let operators: Vec<&str> = rest.iter().map(|(operator, _)| operator.spelling()).collect();
                self.add(depth, "operation", operators.join(" "), *span);
                self.expression(depth + 1, first);
                for (_, operand) in rest {
                    self.expression(depth + 1, operand);
                }
            }
            Form::Negation(operand) => {
                self.add_plain(depth, "negate", *span);
                self.expression(depth + 1, operand);
            }
            Form::Logic(logic, conditions) => {
                self.add(depth, "operation", vec![logic.spelling(); conditions.len() - 1].join(" "), *span);
                for condition in conditions {
                    self.expression(depth + 1, condition);
                }
            }
            Form::Not(operand) => {
                self.add_plain(depth, "not", *span);
                self.expression(depth + 1, operand);
            }
            Form::Parentheses(inner) => self.expression(depth, inner),
        }
    }
}
