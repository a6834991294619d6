//! The actions of `grammar/pl0.lalrpop` that are peculiar to PL/0. The rest are in `crate::translate`.

use std::ops::{Deref, DerefMut};

use pcode_vm::Op;

use super::Token;
use crate::diagnostics::{Code, Diagnostic};
use crate::hints::foreign_to_pl0;
use crate::message;
use crate::parsing::{Context, Tokens};
use crate::source::Span;
use crate::translate::{Body, Dialect, Kind, LetterCase, Level, Translated, Translation};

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

impl<'s> Translator<'s> {
    pub fn new(context: &'s Context<'s>) -> Self {
        let letter_case = if context.pass.strict { LetterCase::Matters } else { LetterCase::Forgiven };
        Translator {
            shared: Translation::new(
                context,
                Dialect { letter_case, foreign_word: foreign_to_pl0, words_like_names: &[] },
            ),
            section: Section::None,
            last_parentheses: Span::MISSING,
        }
    }

    pub fn finish(self) -> Translated {
        self.shared.finish()
    }

    // Blocks

    pub fn end_procedure(&mut self, body: Body) {
        self.at_end();
        self.emit(Op::Return);
        self.end_body(body);
        self.section = Section::Procedures;
    }

    pub fn missing_period(&self) {
        if self.context.pass.strict {
            let (end, message) = (self.rule().after(), message!("expected the `.` that ends the program"));
            self.context.report(Diagnostic::error(Code::PeriodMissing, end, message).replace(end, "."));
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
            self.refuse_if_strict(message!(
                "a section that is repeated, or not in the order `const`, `var`, `procedure`,"
            ));
        }
    }

    pub fn declare_constant(&mut self, name: Span, value: i32) {
        // Recovery may have made the number up.
        let is_written = self.context.text(self.rule()).ends_with(|last: char| last.is_ascii_digit());
        self.define_constant(name, Some(value).filter(|_| is_written));
    }

    pub fn signed_constant(&self, sign: i64, digits: Span) -> i32 {
        self.refuse_if_strict(message!("a constant with a sign"));
        self.signed_number(sign, digits).unwrap_or(1)
    }

    pub fn declare_procedure(&mut self, name: Span) -> Level {
        self.section = Section::None;
        let level = self.open_procedure(name);
        if self.context.pass.strict && self.procedure().level == TEXTBOOK_NESTING + 1 {
            let message = message!("procedures may be nested at most 3 deep under --strict");
            self.context.error(Code::ProceduresTooDeep, name, message);
        }
        level
    }

    // Statements

    pub fn call(&mut self, name: Span) {
        match self.look_up_callee(name) {
            (symbol, &Kind::Procedure(callee)) => self.emit_entry(Op::Call, symbol, callee),
            (symbol, _) => self.report_not_callable(name, symbol),
        }
    }

    pub fn read(&mut self, name: Span) {
        let variable = self.variable(name);
        self.emit(Op::Read);
        self.store(variable);
    }

    pub fn read_one(&self) {
        self.refuse_if_strict(message!("`read` without parentheses"));
    }

    pub fn write_one(&mut self) {
        let (rule, parentheses) = (self.rule(), self.last_parentheses);
        if self.context.pass.strict && !is_whole_argument(self.context, rule, parentheses) {
            self.refuse_if_strict(message!("`write` without parentheses round its value"));
        }
        self.write();
    }

    // Expressions

    pub fn load(&mut self, name: Span) {
        match self.look_up(name) {
            (_, &Kind::Constant(value)) => self.emit_number(value),
            (symbol, &Kind::Variable { offset }) => self.emit_on(Op::Load, symbol, offset),
            (symbol, _) => self.misuse(Code::ProcedureAsValue, name, symbol, |name, kind| {
                message!("{name} is {kind}, so it has no value", name, kind)
            }),
        }
    }

    pub fn condition_in_parentheses(&self) {
        let (start, end) = (self.rule().start(), self.rule().end());
        let message = message!("parentheses can hold an expression, but not a whole condition: remove them");
        let error = Diagnostic::error(Code::ParenthesisMissing, self.rule(), message);
        self.context.report(error.delete(Span::new(start, start + 1)).delete(Span::new(end - 1, end)));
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
