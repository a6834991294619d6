//! Writes a generated program as source text, with no more parentheses and brackets than it needs.

use super::pl0plus;
use super::tree::{Block, Expression, Function, Passing, Program, Statement};
use crate::options::Language::{self, Cminus, Pl0, Pl0Plus};

/// A program of this many lines can be taken in at a glance.
const FEW_LINES: usize = 10;

/// Lines are joined up to this width, which leaves room for their indentation.
const PACKED_WIDTH: usize = 60;

type Lines = Vec<String>;

impl Program {
    /// The source. It has a line for each statement, unless sharing lines brings it down to ten.
    pub fn text(&self) -> String {
        let roomy = Writer { language: self.language, width: 0 }.program(&self.main);
        let packed = || Writer { language: self.language, width: PACKED_WIDTH }.program(&self.main);
        let packed = (roomy.len() > FEW_LINES).then(packed).filter(|lines| lines.len() <= FEW_LINES);
        packed.unwrap_or(roomy).join("\n") + "\n"
    }
}

struct Writer {
    language: Language,
    /// Lines are joined if they then fit in this.
    width: usize,
}

fn indented(lines: Lines) -> Lines {
    lines.into_iter().map(|line| format!("  {line}")).collect()
}

fn ending_in(mut lines: Lines, end: &str) -> Lines {
    if let Some(last) = lines.last_mut() {
        last.push_str(end);
    }
    lines
}

fn brackets(dimensions: &[u32]) -> String {
    dimensions.iter().map(|length| format!("[{length}]")).collect()
}

/// Whether an `else` after this statement would be taken by an `if` inside it.
fn is_open(statement: &Statement) -> bool {
    match statement {
        Statement::If(_, _, None) => true,
        Statement::If(_, _, Some(last)) | Statement::While(_, last) => is_open(last),
        Statement::Count(.., last) | Statement::For(_, last) => is_open(last),
        _ => false,
    }
}

impl Writer {
    fn is_like_pascal(&self) -> bool {
        matches!(self.language, Pl0 | Pl0Plus)
    }

    /// The first spelling is that of PL/0 and PL/0+, and the second that of the two languages that look like C.
    fn either<T>(&self, pl0: T, like_c: T) -> T {
        if self.is_like_pascal() { pl0 } else { like_c }
    }

    /// The same lines, or one line if they fit on it.
    fn packed(&self, lines: Lines) -> Lines {
        let length: usize = lines.iter().map(|line| line.trim_start().len() + 1).sum();
        if length > self.width {
            return lines;
        }
        vec![lines.iter().map(|line| line.trim_start()).collect::<Vec<&str>>().join(" ")]
    }

    /// One part after another. Parts of one line share it where there is room.
    fn filled(&self, parts: Vec<Lines>) -> Lines {
        let mut lines = Lines::new();
        let mut last_is_whole = false;
        for part in parts {
            match (lines.last_mut(), part.as_slice()) {
                (Some(last), [line]) if last_is_whole && last.len() + line.len() < self.width => {
                    *last = format!("{last} {line}");
                }
                _ => {
                    last_is_whole = part.len() == 1;
                    lines.extend(part);
                }
            }
        }
        lines
    }

    // Declarations

    fn program(&self, main: &Block) -> Lines {
        if self.language != Cminus {
            return ending_in(self.declarations_and_body(main), ".");
        }
        let body = Block { statements: main.statements.clone(), ..Block::default() };
        let mut lines = self.filled(self.data(main));
        lines.extend(main.functions.iter().flat_map(|function| self.function(function)));
        lines.extend(self.compound("void main(void) ", &body));
        lines
    }

    /// A block of PL/0 or PL/0x, whose declarations come before its brackets.
    fn declarations_and_body(&self, block: &Block) -> Lines {
        let mut lines = self.filled(self.data(block));
        lines.extend(block.functions.iter().flat_map(|function| self.function(function)));
        lines.extend(match block.statements.as_slice() {
            [only] if self.is_like_pascal() => self.statement(only),
            _ => self.compound("", &Block { statements: block.statements.clone(), ..Block::default() }),
        });
        lines
    }

    fn data(&self, block: &Block) -> Vec<Lines> {
        let constants: Lines = block.constants.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        let variables: Lines =
            block.variables.iter().map(|(name, sizes)| format!("{name}{}", brackets(sizes))).collect();
        if self.language == Cminus {
            return variables.iter().map(|variable| vec![format!("int {variable};")]).collect();
        }
        let mut sections = vec![("const", constants)];
        if self.language == Pl0Plus {
            sections
                .extend(block.variables.iter().map(|(name, sizes)| ("var", vec![pl0plus::declarator(name, sizes)])));
        } else {
            sections.push(("var", variables));
        }
        let sections = sections.into_iter().filter(|(_, list)| !list.is_empty());
        sections.map(|(keyword, list)| vec![format!("{keyword} {};", list.join(", "))]).collect()
    }

    fn function(&self, Function { name, parameters, gives_value, body }: &Function) -> Lines {
        let list: Lines = parameters.iter().map(|(name, passing)| self.parameter(name, passing)).collect();
        if self.language == Cminus {
            let list = if list.is_empty() { "void".to_owned() } else { list.join(", ") };
            return self.compound(&format!("{} {name}({list}) ", if *gives_value { "int" } else { "void" }), body);
        }
        let heading = match self.language {
            Pl0 => format!("procedure {name};"),
            Pl0Plus => format!("function {name}({}): integer;", list.join("; ")),
            _ => format!("function {name}({})", list.join(", ")),
        };
        let body = ending_in(self.declarations_and_body(body), self.either(";", ""));
        self.packed([vec![heading], indented(body)].concat())
    }

    fn parameter(&self, name: &str, passing: &Passing) -> String {
        let declarator = match passing {
            Passing::Value => name.to_owned(),
            Passing::Reference => self.either(format!("var {name}"), format!("&{name}")),
            Passing::Array(rows) => format!("{name}[]{}", brackets(rows)),
            Passing::Function => format!("{name}(x)"),
        };
        if self.language == Cminus { format!("int {declarator}") } else { declarator }
    }

    // Statements. One of PL/0 has no `;` of its own, and those of the other languages do.

    fn compound(&self, heading: &str, block: &Block) -> Lines {
        let mut parts = self.data(block);
        for (index, statement) in block.statements.iter().enumerate() {
            let needs_separator = self.is_like_pascal() && index + 1 < block.statements.len();
            parts.push(ending_in(self.statement(statement), if needs_separator { ";" } else { "" }));
        }
        let (open, close) = self.either(("begin", "end"), ("{", "}"));
        self.packed([vec![format!("{heading}{open}")], indented(self.filled(parts)), vec![close.to_owned()]].concat())
    }

    /// A heading such as `while c do`, and the statement that it governs.
    fn under(&self, heading: String, body: &Statement) -> Lines {
        match body {
            Statement::Block(block) => self.compound(&format!("{heading} "), block),
            _ => self.packed([vec![heading], indented(self.statement(body))].concat()),
        }
    }

    fn statement(&self, statement: &Statement) -> Lines {
        let simple = |text: String| vec![text + self.either("", ";")];
        let text = |expression: &Expression| self.expression(expression, Binding::Assignment);
        match statement {
            Statement::Evaluate(expression) => simple(text(expression)),
            Statement::Read(place) if self.language == Cminus => simple(format!("{} = input()", text(place))),
            Statement::Read(place) => simple(format!("read({})", text(place))),
            Statement::Print(value) if self.language == Cminus => simple(format!("output({})", text(value))),
            Statement::Print(value) => simple(format!("{}({})", self.either("write", "print"), text(value))),
            Statement::Block(block) => self.compound("", block),
            Statement::If(test, then, otherwise) => self.conditional(&text(test), then, otherwise.as_deref()),
            Statement::While(test, body) => {
                let test = text(test);
                self.under(self.either(format!("while {test} do"), format!("while ({test})")), body)
            }
            Statement::Repeat(body, until) => {
                let end = self.either(format!("until {}", text(until)), format!("while (!({}));", text(until)));
                [self.under(self.either("repeat", "do").to_owned(), body), vec![end]].concat()
            }
            Statement::Count(counter, first, last, body) => {
                let range = match self.language {
                    Pl0Plus => pl0plus::range(counter, *first, *last),
                    _ => format!("{first} {} {last}", if last < first { "downto" } else { "to" }),
                };
                self.under(format!("for {counter} := {range} do"), body)
            }
            Statement::For([start, test, step], body) => {
                self.under(format!("for ({}; {}; {})", text(start), text(test), text(step)), body)
            }
            Statement::Switch(value, arms) => {
                let mut lines = vec![format!("switch ({}) {{", text(value))];
                for (label, body, breaks) in arms {
                    lines.extend(
                        self.under(label.map_or("default:".to_owned(), |label| format!("case {label}:")), body),
                    );
                    if *breaks {
                        lines.push("  break;".to_owned());
                    }
                }
                [lines, vec!["}".to_owned()]].concat()
            }
            Statement::Skip(label, test, skipped) => {
                let jump = format!("{{ if ({}) goto {label};", text(test));
                [vec![jump], indented(self.statement(skipped)), vec![format!("{label}: ; }}")]].concat()
            }
            Statement::Return(Some(value)) => simple(format!("return {}", text(value))),
            Statement::Return(None) => simple("return".to_owned()),
            Statement::Break => simple("break".to_owned()),
            Statement::Continue => simple("continue".to_owned()),
        }
    }

    fn conditional(&self, test: &str, then: &Statement, otherwise: Option<&Statement>) -> Lines {
        let heading = self.either(format!("if {test} then"), format!("if ({test})"));
        let Some(otherwise) = otherwise else { return self.under(heading, then) };
        let first_arm = if is_open(then) {
            self.compound(&format!("{heading} "), &Block { statements: vec![then.clone()], ..Block::default() })
        } else {
            self.under(heading, then)
        };
        self.packed([first_arm, self.under("else".to_owned(), otherwise)].concat())
    }

    // Expressions

    /// The text of an expression, in parentheses if it binds less tightly than `needed`.
    fn expression(&self, expression: &Expression, needed: Binding) -> String {
        let loosely = |inner: &Expression| self.expression(inner, Binding::Assignment);
        let tightly = |inner: &Expression| self.expression(inner, Binding::Primary);
        let (text, binding) = match expression {
            Expression::Number(value) => (value.to_string(), Binding::Primary),
            Expression::Name(name) => (name.clone(), Binding::Primary),
            Expression::Element(..) if self.language == Pl0Plus => {
                (pl0plus::element(expression, |index| self.expression(index, Binding::Sum)), Binding::Primary)
            }
            Expression::Element(array, index) => (format!("{}[{}]", tightly(array), loosely(index)), Binding::Primary),
            Expression::Reference(place) => (tightly(place), Binding::Primary),
            Expression::Call(name, _) if self.language == Pl0 => (format!("call {name}"), Binding::Primary),
            Expression::Call(name, arguments) => {
                (format!("{name}({})", arguments.iter().map(loosely).collect::<Lines>().join(", ")), Binding::Primary)
            }
            Expression::Unary("odd", operand) => {
                (format!("odd {}", self.expression(operand, Binding::Sum)), Binding::Relation)
            }
            Expression::Unary("!", operand) if self.language == Pl0Plus => {
                (format!("not {}", self.expression(operand, Binding::Relation)), Binding::Not)
            }
            // PL/0's sign may only start a sum, and belongs to its whole first term.
            Expression::Unary(sign, term) if self.is_like_pascal() => {
                (format!("{sign}{}", self.expression(term, Binding::Product)), Binding::Sum)
            }
            Expression::Unary(operator, operand) | Expression::Prefix(operator, operand) => {
                (format!("{operator}{}", tightly(operand)), Binding::Unary)
            }
            Expression::Postfix(operator, place) => (format!("{}{operator}", tightly(place)), Binding::Unary),
            Expression::Binary(operator, left, right) => self.binary(left, operator, right),
            Expression::Choice(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|part| self.expression(part, Binding::Or));
                (format!("{test} ? {then} : {otherwise}"), Binding::Choice)
            }
            Expression::Assign(operator, place, value) => {
                let before_sign = operator.unwrap_or(if self.language == Cminus { "" } else { ":" });
                (format!("{} {before_sign}= {}", tightly(place), loosely(value)), Binding::Assignment)
            }
        };
        if binding < needed { format!("({text})") } else { text }
    }

    fn binary(&self, left: &Expression, operator: &str, right: &Expression) -> (String, Binding) {
        use Binding::*;
        // The operator's own binding, and what each side needs. A relation does not take another without parentheses.
        let (own, on_left, on_right) = match operator {
            "||" => (Or, Or, And),
            "&&" => (And, And, Not),
            "|" => (BitOr, BitOr, BitXor),
            "^" => (BitXor, BitXor, BitAnd),
            "&" => (BitAnd, BitAnd, Relation),
            "<<" | ">>" => (Shift, Shift, Sum),
            "+" | "-" => (Sum, Sum, Product),
            "*" | "/" | "%" => (Product, Product, Unary),
            _ => (Relation, Shift, Shift),
        };
        let spelling = match operator {
            "==" => self.either("=", operator),
            "!=" => self.either("#", operator),
            "&&" => self.either("and", operator),
            "||" => self.either("or", operator),
            "%" if self.language == Pl0Plus => "mod",
            _ => operator,
        };
        (format!("{} {spelling} {}", self.expression(left, on_left), self.expression(right, on_right)), own)
    }
}

/// How tightly a form holds its parts together, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Assignment,
    Choice,
    Or,
    And,
    Not,
    BitOr,
    BitXor,
    BitAnd,
    Relation,
    Shift,
    Sum,
    Product,
    Unary,
    Primary,
}
