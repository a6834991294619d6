//! Writes a generated program in GNU C, with the arithmetic of `twin.h`.
//!
//! C leaves the order of operands open, so the twin fixes it with temporaries.

use pl0::generate::tree::{Block, Expression, Function, Passing, Program, Statement};

pub fn in_c(program: &Program) -> String {
    format!("int main(void) {{\n{}\nreturn 0; }}\n", Twin::default().block(&program.main))
}

#[derive(Default)]
struct Twin {
    /// The names in scope, innermost last, each with whether it is a reference and so a pointer in C.
    visible: Vec<(String, bool)>,
    temporaries: usize,
}

fn brackets(dimensions: &[u32]) -> String {
    dimensions.iter().map(|length| format!("[{length}]")).collect()
}

/// The macro for an operator that can fault, or that C leaves undefined for some operands.
fn checked(operator: &str, left: &str, right: &str) -> String {
    let name = match operator {
        "+" | "++" => "ADD",
        "-" | "--" => "SUB",
        "*" => "MUL",
        "/" => "DIV",
        "%" => "REM",
        "<<" => "SHL",
        ">>" => "SHR",
        _ => return format!("({left} {operator} {right})"),
    };
    format!("{name}({left}, {right})")
}

impl Twin {
    fn temporary(&mut self) -> String {
        self.temporaries += 1;
        format!("t{}", self.temporaries)
    }

    fn block(&mut self, block: &Block) -> String {
        let outer = self.visible.len();
        let mut text = String::new();
        for (name, value) in &block.constants {
            self.visible.push((name.clone(), false));
            text += &format!("int {name} = {value};\n");
        }
        for (name, dimensions) in &block.variables {
            self.visible.push((name.clone(), false));
            text += &format!("int {name}{} = {{0}};\n", brackets(dimensions));
        }
        text.extend(block.functions.iter().map(|function| self.function(function)));
        text.extend(block.statements.iter().map(|statement| self.statement(statement) + "\n"));
        self.visible.truncate(outer);
        text
    }

    fn function(&mut self, function: &Function) -> String {
        let outer = self.visible.len();
        let mut list = Vec::new();
        for (name, passing) in &function.parameters {
            self.visible.push((name.clone(), *passing == Passing::Reference));
            list.push(match passing {
                Passing::Value => format!("int {name}"),
                Passing::Reference => format!("int *{name}"),
                Passing::Array(rows) => format!("int {name}[]{}", brackets(rows)),
                Passing::Function => format!("int {name}(int)"),
                other => panic!("{other:?} has no twin"),
            });
        }
        let body = self.block(&function.body);
        self.visible.truncate(outer);
        format!("int {}({}) {{\n{body}return 0; }}\n", function.name, list.join(", "))
    }

    fn statement(&mut self, statement: &Statement) -> String {
        let text = match statement {
            Statement::Evaluate(expression) => format!("{};", self.value(expression)),
            Statement::Read(place) => format!("int *place = &{}; *place = input();", self.value(place)),
            Statement::Print(value) => format!("output({});", self.value(value)),
            Statement::Block(block) => self.block(block),
            Statement::If(test, then, otherwise) => {
                let otherwise = otherwise.as_ref().map_or(";".to_owned(), |otherwise| self.statement(otherwise));
                format!("if ({}) {} else {otherwise}", self.value(test), self.statement(then))
            }
            Statement::While(test, body) => format!("while ({}) {}", self.value(test), self.statement(body)),
            Statement::Repeat(body, until) => format!("do {} while (!{});", self.statement(body), self.value(until)),
            Statement::Count(counter, first, last, body) => {
                let (step, body) = (if last < first { "--" } else { "++" }, self.statement(body));
                format!("{counter} = {first}; do {body} while ({counter} != {last} && ({counter}{step}, 1));")
            }
            Statement::For(parts, body) => {
                format!("for ({}) {}", parts.each_ref().map(|part| self.value(part)).join("; "), self.statement(body))
            }
            Statement::Switch(value, arms) => {
                let mut text = format!("switch ({}) {{", self.value(value));
                for (label, body, breaks) in arms {
                    let label = label.map_or("default".to_owned(), |label| format!("case {label}"));
                    text += &format!("\n{label}: {} {}", self.statement(body), if *breaks { "break;" } else { "" });
                }
                text + "}"
            }
            Statement::Skip(label, test, skipped) => {
                format!("if ({}) goto {label}; {} {label}: ;", self.value(test), self.statement(skipped))
            }
            Statement::Return(value) => format!("return {};", value.as_ref().map_or("0".into(), |it| self.value(it))),
            Statement::Break => "break;".to_owned(),
            Statement::Continue => "continue;".to_owned(),
            other => panic!("{other:?} has no twin"),
        };
        format!("{{ {text} }}")
    }

    /// The twin of a place is an lvalue.
    fn value(&mut self, expression: &Expression) -> String {
        let (first, second) = (self.temporary(), self.temporary());
        match expression {
            Expression::Number(value) => value.to_string(),
            Expression::Name(name) => match self.visible.iter().rfind(|(known, _)| known == name) {
                Some((_, true)) => format!("(*{name})"),
                _ => name.clone(),
            },
            Expression::Element(array, index) => {
                let (array, index) = (self.value(array), self.value(index));
                format!("(*({{ __auto_type {first} = {array}; &{first}[within({index}, LENGTH)]; }}))")
            }
            Expression::Reference(place) => format!("&{}", self.value(place)),
            Expression::Unary("-", operand) => checked("-", "0", &self.value(operand)),
            Expression::Unary("odd", operand) => format!("({} & 1)", self.value(operand)),
            Expression::Unary(operator, operand) => format!("({operator}{})", self.value(operand)),
            Expression::Binary(operator @ ("&&" | "||"), left, right) => {
                format!("({} {operator} {})", self.value(left), self.value(right))
            }
            Expression::Binary(operator, left, right) => {
                let (left, right, result) = (self.value(left), self.value(right), checked(operator, &first, &second));
                format!("({{ int {first} = {left}; int {second} = {right}; {result}; }})")
            }
            Expression::Choice(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| self.value(part));
                format!("({test} ? {then} : {otherwise})")
            }
            Expression::Assign(operator, place, value) => {
                let value = self.value(value);
                self.update(place, false, |old| operator.map_or(value.clone(), |sign| checked(sign, old, &value)))
            }
            Expression::Prefix(operator, place) => self.update(place, false, |old| checked(operator, old, "1")),
            Expression::Postfix(operator, place) => self.update(place, true, |old| checked(operator, old, "1")),
            Expression::Call(name, arguments) => {
                let names: Vec<String> = arguments.iter().map(|_| self.temporary()).collect();
                let set_up = |(name, argument)| format!("__auto_type {name} = {}; ", self.value(argument));
                format!(
                    "({{ {}{name}({}); }})",
                    names.iter().zip(arguments).map(set_up).collect::<String>(),
                    names.join(", ")
                )
            }
            other => panic!("{other:?} has no twin"),
        }
    }

    /// Finds a place, and stores in it what `new` makes of its old value.
    fn update(&mut self, place: &Expression, gives_old: bool, new: impl Fn(&str) -> String) -> String {
        let (place, pointer, old) = (self.value(place), self.temporary(), self.temporary());
        let result = if gives_old { old.clone() } else { format!("*{pointer}") };
        format!("({{ int *{pointer} = &{place}; int {old} = *{pointer}; *{pointer} = {}; {result}; }})", new(&old))
    }
}
