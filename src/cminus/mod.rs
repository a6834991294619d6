//! C-Minus. `grammar/cminus.lalrpop` builds a tree, `check` resolves its names, and either back end reads it.

mod advice;
mod builder;
mod check;
mod functions;
mod lexer;
mod pcode;
pub(crate) mod tm;
mod token;
pub(crate) mod tree;

pub(crate) use builder::Builder;
pub(crate) use lexer::tokens;
pub(crate) use tm::TmCode;
pub(crate) use token::Token;

use self::tree::Declaration;
use crate::hints::foreign_to_cminus;
use crate::options::Target;
use crate::parsing::{Context, Detail, generated_parser};
use crate::translate::{Dialect, LetterCase, Translated, Translation};

generated_parser!("cminus");

const DIALECT: Dialect =
    Dialect { letter_case: LetterCase::Matters, foreign_word: foreign_to_cminus, words_like_names: &["return"] };

/// The tree is as deep as the source is nested. Walk it, and drop it, only inside `compile::with_deep_stack`.
pub(crate) fn parse<'s>(context: &'s Context<'s>) -> Option<Vec<Declaration>> {
    grammar::ProgramParser::new().parse(&mut Builder::new(context), lexer::for_parser(context)).ok()
}

/// Gives the symbols, and the code for one of the two machines.
pub(crate) fn translate<'s>(context: &'s Context<'s>, target: Target) -> (Translated, Option<TmCode>) {
    let Some(program) = parse(context) else { return (Translated::default(), None) };
    let mut translation = Translation::new(context, DIALECT);
    let main = check::check(&program, &mut translation);
    let mut tm_code = None;
    if !context.has_failed()
        && let Some(main) = main
    {
        advice::advise(&program, &translation);
        match target {
            Target::Tm => tm_code = Some(tm::generate(&program, main, &translation)),
            Target::Pcode => pcode::generate(&program, Some(main), &mut translation),
        }
    } else if matches!(context.pass.detail, Detail::Spans) {
        // An editor shows the code of the lines that have no error.
        pcode::generate(&program, main, &mut translation);
    }
    (translation.finish(), tm_code)
}
