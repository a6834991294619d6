//! The actions of `grammar/pl0.lalrpop` that are peculiar to PL/0. The rest are in `crate::translate`.

use std::ops::{Deref, DerefMut};

use pcode_vm::Op;

use super::Token;
use crate::diagnostics::Code;
use crate::options::Layout;
use crate::parsing::{Context, Tokens};
use crate::source::Span;
use crate::translate::{Body, Chain, Kept, Kind, Label, LetterCase, Level, MAIN, Translated, Translation};

/// The textbook's compiler keeps a table for each of this many levels.
const TEXTBOOK_NESTING: u32 = 3;

pub(crate) struct Translator<'s> {
    shared: Translation<'s>,
    /// The last section of declarations in the current block.
    section: Section,
    last_parentheses: Span,
}

/// The textbook wants these in this order.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Section {
    None,
    Constants,
    Variables,
    Procedures,
}

/// A variable, as the two fields of a `LOD` or a `STO`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Variable {
    level: u8,
    offset: i32,
}

pub(crate) struct ForLoop {
    counter: Variable,
    limit: Kept,
    step: Op,
    body: Label,
    exit: Chain,
}

impl<'s> Translator<'s> {
    pub fn new(context: &'s Context<'s>) -> Self {
        let letter_case = if context.pass.strict { LetterCase::Matters } else { LetterCase::Forgiven };
        Translator {
            shared: Translation::new(context, letter_case),
            section: Section::None,
            last_parentheses: Span::MISSING,
        }
    }

    pub fn finish(self) -> Translated {
        self.shared.finish()
    }

    // Blocks

    pub fn entry_jump(&mut self) -> Chain {
        self.section = Section::None;
        if self.current() == MAIN {
            self.at(self.context.lookahead.get());
        } else if self.context.pass.layout == Layout::Compact {
            return Chain::EMPTY;
        }
        self.jump()
    }

    pub fn begin_procedure(&mut self, entry_jump: Chain) -> Body {
        self.patch(entry_jump);
        self.at(self.context.lookahead.get());
        self.begin_body()
    }

    pub fn end_procedure(&mut self, body: Body) {
        self.at_end();
        self.emit(Op::Return);
        self.end_body(body);
        self.section = Section::Procedures;
    }

    pub fn missing_period(&self) {
        if self.context.pass.strict {
            self.context.error(Code::PeriodMissing, self.rule().after(), "expected the `.` that ends the program");
        }
    }

    // Declarations

    pub fn constant_section(&mut self) {
        self.begin_section(Section::Constants);
    }

    pub fn variable_section(&mut self) {
        self.begin_section(Section::Variables);
    }

    fn begin_section(&mut self, section: Section) {
        let is_out_of_order = self.section >= section;
        self.section = section;
        if is_out_of_order {
            self.refuse_if_strict("a section that is repeated, or not in the order `const`, `var`, `procedure`,");
        }
    }

    pub fn declare_constant(&mut self, name: Span, value: i32) {
        self.declare(name, Kind::Constant(value));
    }

    pub fn constant_assigned(&self) {
        self.context.warning(Code::ConstantAssigned, self.rule(), "a constant is defined with `=`, not `:=`");
    }

    pub fn signed_constant(&self, sign: i64, digits: Span) -> i32 {
        self.refuse_if_strict("a constant with a sign");
        self.signed_number(sign, digits).unwrap_or(1)
    }

    pub fn declare_variable(&mut self, name: Span) {
        let offset = self.allocate(1, name);
        self.declare(name, Kind::Variable { offset });
    }

    /// The compact layout numbers the `count` variables of a list from last to first.
    pub fn number_variables(&mut self, count: usize) {
        if self.context.pass.layout == Layout::Compact {
            let first = self.procedure().frame_cells - count as i32;
            for (symbol, offset) in self.table.symbols.iter_mut().rev().take(count).zip(first..) {
                if let Kind::Variable { .. } = symbol.kind {
                    symbol.kind = Kind::Variable { offset };
                }
            }
        }
    }

    pub fn declare_procedure(&mut self, name: Span) -> Level {
        let level = self.open_procedure(name);
        if self.context.pass.strict && self.procedure().level == TEXTBOOK_NESTING + 1 {
            self.context.error(Code::ProceduresTooDeep, name, "procedures may be nested at most 3 deep under --strict");
        }
        level
    }

    // Statements

    /// The variable that is to be given a value. After an error the code is never run, so any will do.
    pub fn variable(&mut self, name: Span) -> Variable {
        match self.look_up(name) {
            (symbol, &Kind::Variable { offset }) => Variable { level: self.distance(symbol), offset },
            (symbol, _) => {
                self.misuse(Code::NotAssignable, name, symbol, "it cannot be given a value");
                Variable::default()
            }
        }
    }

    /// Pops the top of the stack into a variable.
    pub fn store(&mut self, Variable { level, offset }: Variable) {
        self.emit_with(Op::Store, level, offset);
    }

    pub fn fetch(&mut self, Variable { level, offset }: Variable) {
        self.emit_with(Op::Load, level, offset);
    }

    pub fn call(&mut self, name: Span) {
        match self.look_up_callee(name) {
            (symbol, &Kind::Procedure(callee)) => self.emit_entry(Op::Call, symbol, callee),
            (symbol, _) => self.misuse(Code::NotCallable, name, symbol, "it cannot be called"),
        }
    }

    pub fn read(&mut self, name: Span) {
        let variable = self.variable(name);
        self.emit(Op::Read);
        self.store(variable);
    }

    pub fn write_one(&mut self) {
        let (rule, parentheses) = (self.rule(), self.last_parentheses);
        if self.context.pass.strict && !is_whole_argument(self.context, rule, parentheses) {
            self.refuse_if_strict("`write` without parentheses round its value");
        }
        self.write();
    }

    /// Both bounds are on the stack.
    pub fn begin_for(&mut self, counter: Variable, step: Op) -> ForLoop {
        let limit = self.keep();
        self.store(counter);
        let exit = self.compare_counter(counter, if step == Op::Add { Op::LessEqual } else { Op::GreaterEqual }, limit);
        ForLoop { counter, limit, step, body: self.here(), exit }
    }

    /// The test comes before the step, so that a limit at the edge of the integers cannot overflow.
    pub fn end_for(&mut self, ForLoop { counter, limit, step, body, exit }: ForLoop) {
        let last_turn = self.compare_counter(counter, if step == Op::Add { Op::Less } else { Op::Greater }, limit);
        self.fetch(counter);
        self.emit_number(1);
        self.emit(step);
        self.store(counter);
        let exits = self.join(exit, last_turn);
        self.loop_back(body, exits);
    }

    fn compare_counter(&mut self, counter: Variable, relation: Op, limit: Kept) -> Chain {
        self.fetch(counter);
        self.push_kept(limit);
        self.emit(relation);
        self.jump_if_false()
    }

    // Expressions

    pub fn load(&mut self, name: Span) {
        match self.look_up(name) {
            (_, &Kind::Constant(value)) => self.emit_number(value),
            (symbol, &Kind::Variable { offset }) => self.emit_on(Op::Load, symbol, offset),
            (symbol, _) => self.misuse(Code::ProcedureAsValue, name, symbol, "it has no value"),
        }
    }

    pub fn condition_in_parentheses(&self) {
        self.error(
            Code::ParenthesisMissing,
            "parentheses can hold an expression, but not a whole condition: remove them",
        );
    }

    pub fn note_parentheses(&mut self) {
        self.last_parentheses = self.rule();
    }
}

/// Whether `parentheses` are all of a `write` statement but its keyword.
fn is_whole_argument(context: &Context<'_>, statement: Span, parentheses: Span) -> bool {
    let before = context.text(statement.to(Span::at(parentheses.start())));
    parentheses.end() == statement.end() && Tokens::<Token>::new(before).without_comments().count() == 1
}

impl<'s> Deref for Translator<'s> {
    type Target = Translation<'s>;

    fn deref(&self) -> &Translation<'s> {
        &self.shared
    }
}

impl DerefMut for Translator<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.shared
    }
}
