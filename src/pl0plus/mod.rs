//! PL/0+. The language itself is `grammar/pl0plus.lalrpop`, and the files here hold the actions that are its own.

mod counting;
mod declarations;
mod lexer;
mod names;
mod output;
mod procedures;
mod scanner;
mod signs;
mod token;
mod unsupported;

use std::ops::{Deref, DerefMut};

pub(crate) use counting::Counting;
pub(crate) use declarations::{Bounds, Declarator};
pub(crate) use lexer::Lexer;
pub(crate) use names::List;
pub(crate) use output::Output;
pub(crate) use procedures::{Heading, ParameterList};
pub(crate) use signs::{Sign, first_sign, has_output_mark};
pub(crate) use token::Token;

use crate::hints::foreign_to_pl0plus;
use crate::parsing::{Context, Lexed, generated_parser};
use crate::pl0::warn_of_semicolon_before_else;
use crate::source::Span;
use crate::translate::{Dialect, LetterCase, Translated, Translation};

generated_parser!("pl0plus");

const DIALECT: Dialect = Dialect {
    letter_case: LetterCase::Forgiven,
    foreign_word: foreign_to_pl0plus,
    words_like_names: &["write", "writeln", "print", "read", "readln", "true", "false", "break", "continue", "return"],
};

pub(crate) struct Translator<'s> {
    shared: Translation<'s>,
    /// Then only `writeln` ends a line, as in Pascal.
    uses_writeln: bool,
    /// For looking further ahead than the parser does.
    scanner: scanner::Scanner<'s>,
    procedures: procedures::Procedures,
}

pub(crate) fn translate<'s>(context: &'s Context<'s>) -> Translated {
    let text = context.source.text();
    let mut translator = Translator {
        shared: Translation::new(context, DIALECT),
        uses_writeln: output::uses_writeln(text),
        scanner: scanner::Scanner::new(text),
        procedures: procedures::Procedures::default(),
    };
    // Errors are in the context.
    let _ = grammar::ProgramParser::new().parse(&mut translator, tokens(context));
    if context.has_failed()
        && let Some(error) = unsupported::first(text)
    {
        context.report_only(error);
    }
    translator.shared.finish()
}

/// The tokens that the parser is to see.
fn tokens<'s>(context: &'s Context<'s>) -> impl Iterator<Item = Lexed<Token>> {
    Lexer::new(context.source.text()).filter(|&(start, token, end)| {
        if token == Token::SemicolonBeforeElse {
            warn_of_semicolon_before_else(context, Span::new(start, end));
        }
        !matches!(token, Token::Comment | Token::SemicolonBeforeElse | Token::SemicolonBeforeForward)
    })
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
