//! PL/0. The language itself is `grammar/pl0.lalrpop`.

mod actions;
mod advice;
mod lexer;
mod token;

pub(crate) use actions::{ForLoop, Translator, Variable};
pub(crate) use advice::statements_in_comments;
pub(crate) use lexer::{Lexer, keywords_declared_as_names};
pub(crate) use token::Token;

use crate::parsing::{Context, generated_parser};
use crate::translate::Translated;

generated_parser!("pl0");

pub(crate) fn translate<'s>(context: &'s Context<'s>) -> Translated {
    let mut translator = Translator::new(context);
    // Errors are in the context.
    let _ = grammar::ProgramParser::new().parse(&mut translator, Lexer::new(context));
    translator.finish()
}
