//! A PL/0 compiler as a student would write it, by recursive descent, with the mistakes that students make.

use crate::reader::{Parsed, Reader};

pub const FAULTS_IN_CODE: &[&str] = &[
    "less-equal-is-less",
    "greater-equal-is-greater",
    "not-equal-is-equal",
    "less-and-greater-exchanged",
    "divide-is-multiply",
    "sums-group-right",
    "products-group-right",
    "sign-takes-whole-sum",
    "sign-is-dropped",
    "odd-takes-one-term",
    "relation-operands-swapped",
    "load-level-is-absolute",
    "load-level-at-most-1",
    "load-level-at-most-2",
    "store-level-is-0",
    "read-level-is-0",
    "call-level-is-0",
    "call-level-at-most-1",
    "outermost-name-wins",
    "constant-gives-its-index",
    "variables-start-at-2",
    "frame-lacks-a-cell",
    "frame-is-last-procedures",
    "if-is-unpatched",
    "if-skips-one-more",
    "ifs-share-a-jump",
    "loops-share-a-start",
    "loop-exit-is-its-jump",
    "loop-has-no-jump-back",
    "enclosing-call-is-unpatched",
    "procedure-has-no-return",
];

pub const OTHER_FAULTS: &[&str] = &[
    "scopes-never-close",
    "names-cut-short",
    "needs-a-statement-before-end",
    "allows-undeclared-names",
    "allows-duplicates",
    "allows-assigning-constants",
    "allows-calling-variables",
    "allows-procedures-as-values",
    "allows-missing-then",
    "allows-missing-period",
    "skips-stray-characters",
];

const KEYWORDS: &[&str] =
    &["begin", "call", "const", "do", "end", "if", "odd", "procedure", "read", "then", "var", "while", "write"];

#[derive(Clone, Copy, PartialEq)]
pub struct Instruction {
    pub mnemonic: &'static str,
    pub level: i32,
    pub operand: i32,
    /// The line on which its statement starts.
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Constant,
    Variable,
    Procedure,
}

#[derive(Clone)]
struct Symbol {
    name: String,
    kind: Kind,
    level: i32,
    /// A constant's value, a variable's cell or a procedure's address.
    value: i32,
}

struct Compiler {
    reader: Reader,
    code: Vec<Instruction>,
    symbols: Vec<Symbol>,
    level: i32,
    line: usize,
    // What a compiler keeps in globals when it should keep it in locals.
    last_frame: i32,
    last_if: usize,
    last_loop: i32,
}

pub fn compile(source: &str, fault: &str) -> Parsed<Vec<Instruction>> {
    let reader = Reader::new(source, KEYWORDS, fault);
    let (code, symbols) = (Vec::new(), Vec::new());
    let mut compiler = Compiler { reader, code, symbols, level: 0, line: 1, last_frame: 0, last_if: 0, last_loop: 0 };
    compiler.block(None)?;
    let has_period = compiler.reader.take(".");
    compiler.reader.check(has_period, "allows-missing-period")?;
    Ok(compiler.code)
}

pub fn listing(code: &[Instruction]) -> String {
    let line =
        |(address, it): (usize, &Instruction)| format!("{address} {} {} {}\n", it.mnemonic, it.level, it.operand);
    code.iter().enumerate().map(line).collect()
}

impl Compiler {
    fn has(&self, fault: &str) -> bool {
        self.reader.has(fault)
    }

    fn here(&self) -> i32 {
        self.code.len() as i32
    }

    fn emit(&mut self, mnemonic: &'static str, level: i32, operand: i32) -> usize {
        self.code.push(Instruction { mnemonic, level, operand, line: self.line });
        self.code.len() - 1
    }

    fn operate(&mut self, number: i32) {
        self.emit("opr", 0, number);
    }

    fn declare(&mut self, name: String, kind: Kind, value: i32, scope: usize) -> Parsed {
        self.reader.check(self.symbols[scope..].iter().all(|other| other.name != name), "allows-duplicates")?;
        self.symbols.push(Symbol { name, kind, level: self.level, value });
        Ok(())
    }

    fn look_up(&mut self) -> Parsed<Symbol> {
        let name = self.reader.name()?;
        let mut matches = self.symbols.iter().filter(|symbol| symbol.name == name);
        let found = if self.has("outermost-name-wins") { matches.next() } else { matches.next_back() };
        self.reader.check(found.is_some(), "allows-undeclared-names")?;
        Ok(found.cloned().unwrap_or(Symbol { name, kind: Kind::Variable, level: 0, value: 3 }))
    }

    fn block(&mut self, procedure: Option<usize>) -> Parsed {
        let scope = self.symbols.len();
        let jump = self.emit("jmp", 0, 0);
        let mut cells = if self.has("variables-start-at-2") { 2 } else { 3 };
        for (keyword, kind) in [("const", Kind::Constant), ("var", Kind::Variable)] {
            let mut goes_on = self.reader.take(keyword);
            while goes_on {
                let (name, mut value) = (self.reader.name()?, cells);
                if kind == Kind::Constant {
                    self.reader.expect("=")?;
                    value = self.reader.number()?;
                }
                cells += i32::from(kind == Kind::Variable);
                self.declare(name, kind, value, scope)?;
                goes_on = self.reader.take(",");
                if !goes_on {
                    self.reader.expect(";")?;
                }
            }
        }
        self.last_frame = cells;
        while self.reader.take("procedure") {
            let name = self.reader.name()?;
            let entry = if self.has("enclosing-call-is-unpatched") { 0 } else { self.here() };
            self.declare(name, Kind::Procedure, entry, scope)?;
            self.reader.expect(";")?;
            self.level += 1;
            self.block(Some(self.symbols.len() - 1))?;
            self.level -= 1;
            self.reader.expect(";")?;
        }

        self.code[jump].operand = self.here();
        if let Some(procedure) = procedure {
            self.symbols[procedure].value = self.here();
        }
        self.line = self.reader.line();
        cells = if self.has("frame-is-last-procedures") { self.last_frame } else { cells };
        self.emit("int", 0, cells - i32::from(self.has("frame-lacks-a-cell") && cells > 3));
        self.statement()?;
        self.line = self.reader.line();
        if !(self.has("procedure-has-no-return") && procedure.is_some()) {
            self.operate(0);
        }
        if !self.has("scopes-never-close") {
            self.symbols.truncate(scope);
        }
        Ok(())
    }

    fn store(&mut self, target: &Symbol, fault: &str) -> Parsed {
        self.reader.check(target.kind == Kind::Variable, "allows-assigning-constants")?;
        self.emit("sto", if self.has(fault) { 0 } else { self.level - target.level }, target.value);
        Ok(())
    }

    fn statement(&mut self) -> Parsed {
        let outer_line = std::mem::replace(&mut self.line, self.reader.line());
        match self.reader.take_any(&["call", "begin", "if", "while", "read", "write"]) {
            Some("call") => self.call()?,
            Some("begin") => {
                self.statement()?;
                while self.reader.take(";") {
                    if self.has("needs-a-statement-before-end") && self.reader.peek() == "end" {
                        return Err(self.line);
                    }
                    self.statement()?;
                }
                self.reader.expect("end")?;
            }
            Some("if") => self.conditional()?,
            Some("while") => self.repetition()?,
            Some("read") => {
                self.reader.expect("(")?;
                let target = self.look_up()?;
                self.operate(16);
                self.store(&target, "read-level-is-0")?;
                self.reader.expect(")")?;
            }
            Some(_) => {
                self.reader.expect("(")?;
                self.expression()?;
                self.operate(14);
                self.operate(15);
                self.reader.expect(")")?;
            }
            None if self.reader.is_at_name() => {
                let target = self.look_up()?;
                self.reader.expect(":=")?;
                self.expression()?;
                self.store(&target, "store-level-is-0")?;
            }
            None => {}
        }
        self.line = outer_line;
        Ok(())
    }

    fn call(&mut self) -> Parsed {
        let callee = self.look_up()?;
        self.reader.check(callee.kind == Kind::Procedure, "allows-calling-variables")?;
        let level = match self.level - callee.level {
            _ if self.has("call-level-is-0") => 0,
            level if self.has("call-level-at-most-1") => level.min(1),
            level => level,
        };
        self.emit("cal", level, callee.value);
        Ok(())
    }

    fn conditional(&mut self) -> Parsed {
        self.condition()?;
        let has_then = self.reader.take("then");
        self.reader.check(has_then, "allows-missing-then")?;
        let skip = self.emit("jpc", 0, 0);
        self.last_if = skip;
        self.statement()?;
        let skip = if self.has("ifs-share-a-jump") { self.last_if } else { skip };
        if !self.has("if-is-unpatched") {
            self.code[skip].operand = self.here() + i32::from(self.has("if-skips-one-more"));
        }
        Ok(())
    }

    fn repetition(&mut self) -> Parsed {
        let start = self.here();
        self.last_loop = start;
        self.condition()?;
        self.reader.expect("do")?;
        let exit = self.emit("jpc", 0, 0);
        self.statement()?;
        if !self.has("loop-has-no-jump-back") {
            self.emit("jmp", 0, if self.has("loops-share-a-start") { self.last_loop } else { start });
        }
        self.code[exit].operand = self.here() - i32::from(self.has("loop-exit-is-its-jump"));
        Ok(())
    }

    fn condition(&mut self) -> Parsed {
        if self.reader.take("odd") {
            if self.has("odd-takes-one-term") {
                self.signed_term()?;
                self.operate(6);
                return self.more_terms();
            }
            self.expression()?;
            self.operate(6);
            return Ok(());
        }
        let left = self.code.len();
        self.expression()?;
        let relation = self.reader.take_any(&["=", "#", "<", ">=", ">", "<="]).ok_or(self.line)?;
        let left_length = self.code.len() - left;
        self.expression()?;
        if self.has("relation-operands-swapped") {
            self.code[left..].rotate_left(left_length);
        }
        self.operate(match relation {
            "<=" if self.has("less-equal-is-less") => 10,
            ">=" if self.has("greater-equal-is-greater") => 12,
            "#" if self.has("not-equal-is-equal") => 8,
            "<" if self.has("less-and-greater-exchanged") => 12,
            ">" if self.has("less-and-greater-exchanged") => 10,
            _ => 8 + ["=", "#", "<", ">=", ">", "<="].iter().position(|&it| it == relation).unwrap() as i32,
        });
        Ok(())
    }

    fn expression(&mut self) -> Parsed {
        self.signed_term()?;
        self.more_terms()
    }

    fn signed_term(&mut self) -> Parsed {
        let is_negative = self.reader.take_any(&["+", "-"]) == Some("-");
        self.term()?;
        if is_negative && self.has("sign-takes-whole-sum") {
            self.more_terms()?;
        }
        if is_negative && !self.has("sign-is-dropped") {
            self.operate(1);
        }
        Ok(())
    }

    fn more_terms(&mut self) -> Parsed {
        while let Some(operator) = self.reader.take_any(&["+", "-"]) {
            self.term()?;
            if self.has("sums-group-right") {
                self.more_terms()?;
            }
            self.operate(if operator == "+" { 2 } else { 3 });
        }
        Ok(())
    }

    fn term(&mut self) -> Parsed {
        self.factor()?;
        while let Some(operator) = self.reader.take_any(&["*", "/"]) {
            if self.has("products-group-right") { self.term() } else { self.factor() }?;
            self.operate(if operator == "*" || self.has("divide-is-multiply") { 4 } else { 5 });
        }
        Ok(())
    }

    fn factor(&mut self) -> Parsed {
        if self.reader.take("(") {
            self.expression()?;
            return self.reader.expect(")");
        }
        if !self.reader.is_at_name() {
            let number = self.reader.number()?;
            self.emit("lit", 0, number);
            return Ok(());
        }
        let symbol = self.look_up()?;
        self.reader.check(symbol.kind != Kind::Procedure, "allows-procedures-as-values")?;
        let level = match self.level - symbol.level {
            _ if self.has("load-level-is-absolute") => symbol.level,
            level if self.has("load-level-at-most-1") => level.min(1),
            level if self.has("load-level-at-most-2") => level.min(2),
            level => level,
        };
        match symbol.kind {
            Kind::Constant if self.has("constant-gives-its-index") => self.emit("lit", 0, self.symbols.len() as i32),
            Kind::Constant => self.emit("lit", 0, symbol.value),
            _ => self.emit("lod", level, symbol.value),
        };
        Ok(())
    }
}
