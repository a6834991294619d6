//! PL/0. The language itself is `grammar/pl0.lalrpop`.

mod actions;
mod lexer;
mod token;

pub(crate) use actions::Translator;
pub(crate) use lexer::{
    Lexer, is_textbook_keyword, keywords_declared_as_names, tokens_with_freed_keywords, warn_of_semicolon_before_else,
};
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
