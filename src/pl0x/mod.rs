//! PL/0x. The language itself is `grammar/pl0x.lalrpop`, and the files here hold the actions that are its own.

mod advice;
mod builtins;
mod declarations;
mod expressions;
mod formats;
mod initialisers;
mod labels;
mod lexer;
mod sections;
mod statements;
mod switch;
mod token;

use std::ops::{Deref, DerefMut};

pub(crate) use declarations::Dimension;
pub(crate) use formats::Format;
pub(crate) use lexer::tokens;
pub(crate) use statements::IfChain;
pub(crate) use switch::Switch;
pub(crate) use token::Token;

use crate::hints::foreign_to_pl0x;
use crate::parsing::{Context, generated_parser};
use crate::translate::{Dialect, Kind, LetterCase, Translated, Translation};

generated_parser!("pl0x");

const DIALECT: Dialect = Dialect {
    letter_case: LetterCase::Forgiven,
    foreign_word: foreign_to_pl0x,
    words_like_names: &["break", "continue", "return"],
};

pub(crate) struct Translator<'s> {
    shared: Translation<'s>,
    /// The variable whose declaration is being translated.
    declared: initialisers::Declared,
    /// The labels of the function whose body is being translated. No function is declared inside a body.
    labels: labels::Labels<'s>,
    /// The cases so far of each enclosing `switch`.
    switches: Vec<switch::Cases>,
    /// How many compound statements are open.
    compounds: usize,
}

pub(crate) fn translate<'s>(context: &'s Context<'s>) -> Translated {
    let mut shared = Translation::new(context, DIALECT);
    for (name, builtin) in builtins::BUILTINS {
        shared.predeclare(name, Kind::Builtin(builtin));
    }
    // The program has a scope of its own, so that it may hide those names. It is open to the end.
    let _ = shared.open_scope();
    let mut translator = Translator {
        shared,
        declared: initialisers::Declared::default(),
        labels: labels::Labels::default(),
        switches: Vec::new(),
        compounds: 0,
    };
    // Errors are in the context.
    let _ = grammar::ProgramParser::new().parse(&mut translator, lexer::tokens(context.source.text()));
    translator.shared.finish()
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
