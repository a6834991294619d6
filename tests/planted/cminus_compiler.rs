//! A C-Minus compiler for the TM as a student would write it, with the mistakes that students make.
//!
//! Its frames are unlike ours. Globals go up from address 1, and the stack goes down from the top: a caller pushes
//! the arguments, and the callee its return address, the old fp and its variables. Arrays go up.

use crate::reader::{Parsed, Reader};

pub const FAULTS: &[&str] = &[
    "less-equal-is-less",
    "greater-equal-is-greater",
    "not-equal-is-greater",
    "subtraction-operands-swapped",
    "division-operands-swapped",
    "sums-group-right",
    "products-group-right",
    "true-is-only-positive",
    "operands-share-a-temporary",
    "element-assignment-loses-its-value",
    "else-is-unpatched",
    "ifs-share-a-jump",
    "loops-share-a-start",
    "arguments-in-reverse",
    "arguments-stay-on-the-stack",
    "return-goes-on",
    "frame-lacks-a-cell",
    "inner-blocks-take-no-room",
    "arrays-take-one-cell",
    "array-parameter-is-not-followed",
    "outermost-name-wins",
    "inner-scopes-never-close",
    "names-cut-short",
    "allows-duplicates",
    "allows-any-argument-count",
    "allows-any-argument-kind",
    "allows-void-values",
    "allows-void-variables",
    "allows-any-return",
    "allows-subscripts-on-numbers",
    "allows-main-anywhere",
];

const KEYWORDS: &[&str] = &["else", "if", "int", "return", "void", "while"];

const AC: i32 = 0;
const AC1: i32 = 1;
const ZERO: i32 = 2;
const SP: i32 = 4;
const FP: i32 = 5;
const PC: i32 = 7;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Int,
    Void,
    Array,
}

#[derive(Clone)]
enum Meaning {
    /// An array parameter's cell holds the array's address.
    Cell {
        kind: Type,
        offset: i32,
        base: i32,
        is_parameter: bool,
    },
    Function {
        result: Type,
        parameters: Vec<Type>,
        entry: i32,
    },
}

/// What an expression has left in ac.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Value(Type),
    /// The address of a number, which can still be assigned.
    Place {
        is_element: bool,
    },
}

struct Compiler {
    reader: Reader,
    code: Vec<(&'static str, i32, i32, i32)>,
    symbols: Vec<(String, Meaning)>,
    globals: i32,
    locals: i32,
    result: Type,
    last_if: usize,
    last_loop: i32,
}

pub fn compile(source: &str, fault: &str) -> Parsed<String> {
    let (reader, code, symbols) = (Reader::new(source, KEYWORDS, fault), Vec::new(), Vec::new());
    // Address 1 is kept for a temporary.
    let mut compiler =
        Compiler { reader, code, symbols, globals: 2, locals: 0, result: Type::Void, last_if: 0, last_loop: 0 };
    compiler.program()?;
    let line = |(location, &(opcode, r, d, s)): (usize, &(&str, i32, i32, i32))| match opcode {
        "HALT" | "IN" | "OUT" | "ADD" | "SUB" | "MUL" | "DIV" => format!("{location}: {opcode} {r},{d},{s}\n"),
        _ => format!("{location}: {opcode} {r},{d}({s})\n"),
    };
    Ok(compiler.code.iter().enumerate().map(line).collect())
}

impl Compiler {
    fn has(&self, fault: &str) -> bool {
        self.reader.has(fault)
    }

    fn here(&self) -> i32 {
        self.code.len() as i32
    }

    fn emit(&mut self, opcode: &'static str, r: i32, d: i32, s: i32) -> usize {
        self.code.push((opcode, r, d, s));
        self.code.len() - 1
    }

    fn patch(&mut self, jump: usize) {
        self.code[jump].2 = self.here();
    }

    fn push(&mut self, register: i32) {
        self.emit("LDA", SP, -1, SP);
        self.emit("ST", register, 0, SP);
    }

    fn pop(&mut self, register: i32) {
        self.emit("LD", register, 0, SP);
        self.emit("LDA", SP, 1, SP);
    }

    fn declare(&mut self, name: String, meaning: Meaning, scope: usize) -> Parsed {
        self.reader.check(self.symbols[scope..].iter().all(|(other, _)| *other != name), "allows-duplicates")?;
        self.symbols.push((name, meaning));
        Ok(())
    }

    fn type_name(&mut self) -> Option<Type> {
        self.reader.take_any(&["int", "void"]).map(|word| if word == "int" { Type::Int } else { Type::Void })
    }

    // Declarations

    fn program(&mut self) -> Parsed {
        self.emit("LD", SP, 0, ZERO);
        self.emit("LDA", AC, 1, PC);
        let call_of_main = self.emit("LDA", PC, 0, ZERO);
        self.emit("HALT", 0, 0, 0);
        for (name, result, parameters) in [("input", Type::Int, vec![]), ("output", Type::Void, vec![Type::Int])] {
            self.declare(name.to_owned(), Meaning::Function { result, parameters, entry: -1 }, 0)?;
        }
        while let Some(kind) = self.type_name() {
            let name = self.reader.name()?;
            if name == "main" {
                self.patch(call_of_main);
            }
            if self.reader.take("(") { self.function(name, kind) } else { self.variable(name, kind, None) }?;
        }
        self.reader.expect("")?;
        self.reader.check(self.symbols.last().is_some_and(|(name, _)| name == "main"), "allows-main-anywhere")
    }

    /// `scope` is `None` for a global.
    fn variable(&mut self, name: String, mut kind: Type, scope: Option<usize>) -> Parsed {
        self.reader.check(kind == Type::Int, "allows-void-variables")?;
        let mut cells = 1;
        if self.reader.take("[") {
            let length = self.reader.number()?;
            (kind, cells) = (Type::Array, if self.has("arrays-take-one-cell") { 1 } else { length });
            self.reader.expect("]")?;
        }
        let (offset, base) = if scope.is_some() { (-(self.locals + cells), FP) } else { (self.globals, ZERO) };
        *if scope.is_some() { &mut self.locals } else { &mut self.globals } += cells;
        self.declare(name, Meaning::Cell { kind, offset, base, is_parameter: false }, scope.unwrap_or(0))?;
        self.reader.expect(";")
    }

    fn function(&mut self, name: String, result: Type) -> Parsed {
        let mut parameters = Vec::new();
        let mut goes_on = !self.reader.take("void");
        while goes_on {
            self.reader.expect("int")?;
            let name = self.reader.name()?;
            parameters
                .push((name, if self.reader.take("[") && self.reader.take("]") { Type::Array } else { Type::Int }));
            goes_on = self.reader.take(",");
        }
        self.reader.expect(")")?;
        let kinds = parameters.iter().map(|&(_, kind)| kind).collect();
        self.declare(name, Meaning::Function { result, parameters: kinds, entry: self.here() }, 0)?;
        let (scope, count) = (self.symbols.len(), parameters.len() as i32);
        for ((name, kind), index) in parameters.into_iter().zip(0..) {
            let offset = if self.has("arguments-in-reverse") { 2 + index } else { 1 + count - index };
            self.declare(name, Meaning::Cell { kind, offset, base: FP, is_parameter: true }, scope)?;
        }

        (self.result, self.locals) = (result, 0);
        self.push(AC);
        self.push(FP);
        self.emit("LDA", FP, 0, SP);
        let reserve = self.emit("LDA", SP, 0, FP);
        self.reader.expect("{")?;
        let own_cells = self.compound(scope)?;
        let cells = if self.has("inner-blocks-take-no-room") { own_cells } else { self.locals };
        self.code[reserve].2 = -(cells - i32::from(self.has("frame-lacks-a-cell"))).max(0);
        self.leave();
        self.symbols.truncate(scope);
        Ok(())
    }

    fn leave(&mut self) {
        self.emit("LDA", SP, 2, FP);
        self.emit("LD", FP, 0, FP);
        self.emit("LD", PC, -1, SP);
    }

    // Statements

    /// Gives the size of the frame after the block's own declarations.
    fn compound(&mut self, scope: usize) -> Parsed<i32> {
        while let Some(kind) = self.type_name() {
            let name = self.reader.name()?;
            self.variable(name, kind, Some(scope))?;
        }
        let cells = self.locals;
        while !self.reader.take("}") {
            self.statement()?;
        }
        Ok(cells)
    }

    fn statement(&mut self) -> Parsed {
        match self.reader.take_any(&["{", "if", "while", "return", ";"]) {
            Some("{") => {
                let scope = self.symbols.len();
                self.compound(scope)?;
                if !self.has("inner-scopes-never-close") {
                    self.symbols.truncate(scope);
                }
            }
            Some("if") => self.conditional()?,
            Some("while") => {
                let start = self.here();
                self.last_loop = start;
                let exit = self.test()?;
                self.statement()?;
                self.emit("LDA", PC, if self.has("loops-share-a-start") { self.last_loop } else { start }, ZERO);
                self.patch(exit);
            }
            Some("return") => {
                let kind = if self.reader.peek() == ";" { Type::Void } else { self.value()? };
                self.reader.check(kind == self.result, "allows-any-return")?;
                if !self.has("return-goes-on") {
                    self.leave();
                }
                self.reader.expect(";")?;
            }
            Some(_) => {}
            None => {
                self.value()?;
                self.reader.expect(";")?;
            }
        }
        Ok(())
    }

    /// Gives the jump that is taken if the condition is false.
    fn test(&mut self) -> Parsed<usize> {
        self.reader.expect("(")?;
        self.number()?;
        self.reader.expect(")")?;
        Ok(self.emit(if self.has("true-is-only-positive") { "JLE" } else { "JEQ" }, AC, 0, ZERO))
    }

    fn conditional(&mut self) -> Parsed {
        let skip = self.test()?;
        self.last_if = skip;
        self.statement()?;
        let skip = if self.has("ifs-share-a-jump") { self.last_if } else { skip };
        let done = self.reader.take("else").then(|| self.emit("LDA", PC, 0, ZERO));
        self.patch(skip);
        if let Some(done) = done {
            self.statement()?;
            if !self.has("else-is-unpatched") {
                self.patch(done);
            }
        }
        Ok(())
    }

    // Expressions

    fn fetch(&mut self, outcome: Outcome) -> Type {
        let Outcome::Value(kind) = outcome else {
            self.emit("LD", AC, 0, AC);
            return Type::Int;
        };
        kind
    }

    fn fetch_number(&mut self, outcome: Outcome) -> Parsed {
        let kind = self.fetch(outcome);
        self.reader.check(kind == Type::Int, if kind == Type::Void { "allows-void-values" } else { "none" })
    }

    fn number(&mut self) -> Parsed {
        let kind = self.value()?;
        self.fetch_number(Outcome::Value(kind))
    }

    fn value(&mut self) -> Parsed<Type> {
        let left = self.sum()?;
        if let Outcome::Place { is_element } = left
            && self.reader.take("=")
        {
            self.push(AC);
            self.number()?;
            self.pop(AC1);
            self.emit("ST", AC, 0, AC1);
            if is_element && self.has("element-assignment-loses-its-value") {
                self.emit("LDA", AC, 0, AC1);
            }
            return Ok(Type::Int);
        }
        let Some(relation) = self.reader.take_any(&["<", "<=", ">", ">=", "==", "!="]) else {
            return Ok(self.fetch(left));
        };
        self.operate(left, "SUB", Compiler::sum)?;
        let jump = match relation {
            "<=" if !self.has("less-equal-is-less") => "JLE",
            ">=" if !self.has("greater-equal-is-greater") => "JGE",
            "!=" if !self.has("not-equal-is-greater") => "JNE",
            "==" => "JEQ",
            "<" | "<=" => "JLT",
            _ => "JGT",
        };
        self.code.extend([(jump, AC, 2, PC), ("LDC", AC, 0, 0), ("LDA", PC, 1, PC), ("LDC", AC, 1, 0)]);
        Ok(Type::Int)
    }

    /// Compiles the right operand, and then the operation.
    fn operate(
        &mut self,
        left: Outcome,
        opcode: &'static str,
        right: fn(&mut Self) -> Parsed<Outcome>,
    ) -> Parsed<Outcome> {
        self.fetch_number(left)?;
        let is_shared = self.has("operands-share-a-temporary");
        if is_shared {
            _ = self.emit("ST", AC, 1, ZERO)
        } else {
            self.push(AC)
        }
        let right = right(self)?;
        self.fetch_number(right)?;
        if is_shared {
            _ = self.emit("LD", AC1, 1, ZERO)
        } else {
            self.pop(AC1)
        }
        let is_swapped = opcode == "SUB" && self.has("subtraction-operands-swapped")
            || opcode == "DIV" && self.has("division-operands-swapped");
        self.emit(opcode, AC, if is_swapped { AC } else { AC1 }, if is_swapped { AC1 } else { AC });
        Ok(Outcome::Value(Type::Int))
    }

    fn sum(&mut self) -> Parsed<Outcome> {
        let mut left = self.term()?;
        while let Some(operator) = self.reader.take_any(&["+", "-"]) {
            let right = if self.has("sums-group-right") { Compiler::sum } else { Compiler::term };
            left = self.operate(left, if operator == "+" { "ADD" } else { "SUB" }, right)?;
        }
        Ok(left)
    }

    fn term(&mut self) -> Parsed<Outcome> {
        let mut left = self.factor()?;
        while let Some(operator) = self.reader.take_any(&["*", "/"]) {
            let right = if self.has("products-group-right") { Compiler::term } else { Compiler::factor };
            left = self.operate(left, if operator == "*" { "MUL" } else { "DIV" }, right)?;
        }
        Ok(left)
    }

    fn factor(&mut self) -> Parsed<Outcome> {
        if self.reader.take("(") {
            let kind = self.value()?;
            self.reader.expect(")")?;
            return Ok(Outcome::Value(kind));
        }
        if !self.reader.is_at_name() {
            let number = self.reader.number()?;
            self.emit("LDC", AC, number, 0);
            return Ok(Outcome::Value(Type::Int));
        }
        let name = self.reader.name()?;
        let mut matches = self.symbols.iter().filter(|(known, _)| *known == name);
        let found = if self.has("outermost-name-wins") { matches.next() } else { matches.next_back() };
        match found.ok_or(self.reader.line())?.1.clone() {
            Meaning::Function { result, parameters, entry } => {
                self.call(&name, &parameters, entry).map(|()| Outcome::Value(result))
            }
            Meaning::Cell { kind, offset, base, is_parameter } => {
                let holds_address = kind == Type::Array && is_parameter && !self.has("array-parameter-is-not-followed");
                self.emit(if holds_address { "LD" } else { "LDA" }, AC, offset, base);
                if !self.reader.take("[") {
                    return Ok(if kind == Type::Array {
                        Outcome::Value(kind)
                    } else {
                        Outcome::Place { is_element: false }
                    });
                }
                self.reader.check(kind == Type::Array, "allows-subscripts-on-numbers")?;
                self.operate(Outcome::Value(Type::Int), "ADD", |compiler| compiler.value().map(Outcome::Value))?;
                self.reader.expect("]")?;
                Ok(Outcome::Place { is_element: true })
            }
        }
    }

    fn call(&mut self, name: &str, parameters: &[Type], entry: i32) -> Parsed {
        self.reader.expect("(")?;
        let mut count = 0;
        while !self.reader.take(")") {
            if count > 0 {
                self.reader.expect(",")?;
            }
            let kind = self.value()?;
            self.reader
                .check(parameters.get(count).is_none_or(|&wanted| wanted == kind), "allows-any-argument-kind")?;
            self.push(AC);
            count += 1;
        }
        self.reader.check(count == parameters.len(), "allows-any-argument-count")?;
        match name {
            "input" => self.code.push(("IN", AC, 0, 0)),
            "output" => self.code.push(("OUT", AC, 0, 0)),
            _ => self.code.extend([("LDA", AC, 1, PC), ("LDA", PC, entry, ZERO)]),
        }
        if !self.has("arguments-stay-on-the-stack") {
            self.emit("LDA", SP, count as i32, SP);
        }
        Ok(())
    }
}
