//! The Tiny Machine back end, with the run-time environment of Louden's appendix A.
//!
//! ```text
//! gp ->  globals          the top of memory; everything grows downward, arrays too
//! fp ->  old fp           offset 0
//!        return address   -1
//!        parameters       -2 and down
//!        locals
//!        temporaries      `free` is the offset of the next one: there is no stack pointer
//! ```

mod code;
mod expressions;

use rustc_hash::FxHashMap;
use tiny_machine::Opcode::{Halt, Jeq, Ld, Lda, Ldc, St};
use tiny_machine::{PC, Register};

use self::code::OpenJump;
pub(crate) use self::code::TmCode;
use super::tree::{Block, Declaration, Declarator, Function, Statement, Type};
use crate::diagnostics::Code;
use crate::message;
use crate::source::Span;
use crate::translate::{Kind, SymbolId, SymbolTable, Translation};

pub(crate) const AC: Register = 0;
const AC1: Register = 1;
pub(crate) const FP: Register = 5;
pub(crate) const GP: Register = 6;

pub(crate) const RETURN_ADDRESS: i32 = -1;
const FIRST_PARAMETER: i32 = -2;

/// The size of the instruction memory in the book's simulator.
const BOOK_INSTRUCTIONS: usize = 1024;

/// `program` must have been checked without error.
pub(super) fn generate(program: &[Declaration], main: SymbolId, t: &Translation<'_>) -> TmCode {
    let mut generator = Generator {
        table: &t.table,
        code: TmCode::default(),
        homes: FxHashMap::default(),
        entries: FxHashMap::default(),
        calls: Vec::new(),
        free: 0,
    };
    for declaration in program {
        if let Declaration::Variables(globals) = declaration {
            generator.place_variables(globals, GP);
        }
    }
    generator.prelude(main);
    for declaration in program {
        if let Declaration::Function(function) = declaration {
            generator.function(function);
        }
    }
    let Generator { mut code, homes, entries, calls, .. } = generator;
    for (jump, callee) in calls {
        code.patch_to(jump, entries[&callee]);
    }
    code.addresses.extend(homes.into_iter().map(|(symbol, (offset, _))| (symbol, offset)));
    code.addresses.extend(entries.into_iter().map(|(symbol, location)| (symbol, location as i32)));
    if let Some(&span) = code.spans.get(BOOK_INSTRUCTIONS) {
        let message = message!(
            "the code has {count} instructions, and the book's simulator holds only 1,024",
            count = code.here()
        );
        t.context.warning(Code::TooLongForTm, span, message);
    }
    code
}

struct Generator<'a> {
    table: &'a SymbolTable,
    code: TmCode,
    /// Each variable's offset, and the register that it is from.
    homes: FxHashMap<SymbolId, (i32, Register)>,
    entries: FxHashMap<SymbolId, usize>,
    /// The jump of each call, with its callee. After a prototype, that may have no entry yet.
    calls: Vec<(OpenJump, SymbolId)>,
    /// The offset from fp of the first word that is not in use.
    free: i32,
}

impl Generator<'_> {
    fn place_variables(&mut self, variables: &[Declarator], from: Register) {
        for symbol in variables.iter().map(|variable| variable.name.symbol.get()) {
            self.homes.insert(symbol, (self.free, from));
            self.free -= self.table.symbols[symbol].kind.cells().map_or(1, |(_, cells)| cells);
        }
    }

    /// The frame of `main` lies just below the globals.
    fn prelude(&mut self, main: SymbolId) {
        self.code.origin = Span::MISSING;
        self.code.memory(Ld, GP, (0, AC), "prelude: gp = the highest address");
        self.code.memory(Lda, FP, (0, GP), "fp = gp");
        self.code.memory(St, AC, (0, AC), "clear word 0");
        // Memory starts at 0, and so do any parameters of `main`.
        self.call_frame_at(self.free, main);
        self.code.registers(Halt, [0; 3], "main has returned");
    }

    /// The calling sequence, once the arguments are in the new frame. `src/inspect/tm.rs` knows its shape.
    fn call_frame_at(&mut self, frame: i32, callee: SymbolId) {
        self.code.memory(St, FP, (frame, FP), "call: store fp in the new frame");
        self.code.memory(Lda, FP, (frame, FP), "move fp to the new frame");
        self.code.memory(Lda, AC, (1, PC), "ac = the return address");
        let jump = self.code.jump(Lda, PC, "jump to the function");
        self.code.memory(Ld, FP, (0, FP), "back from the call: restore fp");
        self.calls.push((jump, callee));
    }

    fn function(&mut self, function: &Function) {
        let symbol = function.name.symbol.get();
        self.entries.insert(symbol, self.code.here());
        self.code.origin = function.heading;
        self.code.memory(St, AC, (RETURN_ADDRESS, FP), "function: store the return address");
        self.free = FIRST_PARAMETER;
        for parameter in &function.parameters {
            self.homes.insert(parameter.name.symbol.get(), (self.free, FP));
            self.free -= 1;
        }
        self.block(&function.body);
        if function.body.can_finish() {
            if function.result == Type::Int {
                self.code.memory(Ldc, AC, (0, 0), "no return statement: the result is 0");
            }
            self.code.memory(Ld, PC, (RETURN_ADDRESS, FP), "end of the function: return");
        }
    }

    fn block(&mut self, block: &Block) {
        let outside = self.free;
        self.place_variables(&block.variables, FP);
        for statement in &block.statements {
            self.statement(statement);
        }
        self.free = outside;
        self.code.origin = block.closer();
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Empty => {}
            Statement::Expression(expression) => self.value(expression),
            Statement::Block(block) => self.block(block),
            Statement::If(test, then, otherwise) => {
                self.value(test);
                let mut skip = self.code.jump(Jeq, AC, "if: skip the statement when false");
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    let done = self.code.jump(Lda, PC, "skip the else part");
                    self.code.patch(skip);
                    skip = done;
                    self.statement(otherwise);
                }
                self.code.patch(skip);
            }
            Statement::While(test, body) => {
                let start = self.code.here();
                self.value(test);
                let exit = self.code.jump(Jeq, AC, "while: leave when false");
                self.statement(body);
                let again = self.code.jump(Lda, PC, "back to the test");
                self.code.patch_to(again, start);
                self.code.patch(exit);
            }
            Statement::Return(span, result) => {
                if let Some(result) = result {
                    self.value(result);
                }
                self.code.origin = *span;
                self.code.memory(Ld, PC, (RETURN_ADDRESS, FP), "return, with any result in ac");
            }
        }
    }

    fn kind(&self, symbol: SymbolId) -> &Kind {
        &self.table.symbols[symbol].kind
    }
}
