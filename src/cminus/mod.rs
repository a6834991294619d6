//! C-Minus. `grammar/cminus.lalrpop` builds a tree, `check` resolves its names, and either back end reads it.

mod builder;
mod check;
mod pcode;
mod tm;
mod token;
pub(crate) mod tree;

pub(crate) use builder::Builder;
pub(crate) use tm::TmCode;
pub(crate) use token::Token;

use self::tree::Declaration;
use crate::diagnostics::Diagnostic;
use crate::options::Target;
use crate::parsing::{Context, Lexed, Tokens, generated_parser};
use crate::source::Span;
use crate::translate::{LetterCase, Translated, Translation};

generated_parser!("cminus");

/// The tree is as deep as the source is nested. Walk it, and drop it, only inside `compile::with_deep_stack`.
pub(crate) fn parse<'s>(context: &'s Context<'s>) -> Option<Vec<Declaration>> {
    grammar::ProgramParser::new().parse(&mut Builder::new(context), tokens(context)).ok()
}

/// Gives the symbols, and the code for one of the two machines.
pub(crate) fn translate<'s>(context: &'s Context<'s>, target: Target) -> (Translated, Option<TmCode>) {
    let Some(program) = parse(context) else { return (Translated::default(), None) };
    let mut translation = Translation::new(context, LetterCase::Matters);
    let main = check::check(&program, &mut translation);
    let has_errors = context.diagnostics.borrow().iter().any(Diagnostic::is_error);
    let mut tm_code = None;
    if !has_errors && let Some(main) = main {
        match target {
            Target::Tm => tm_code = Some(tm::generate(&program, main, &translation)),
            Target::Pcode => pcode::generate(&program, main, &mut translation),
        }
    }
    (translation.finish(), tm_code)
}

/// The tokens for the parser, held to the book's under `--strict`.
fn tokens<'s>(context: &'s Context<'s>) -> impl Iterator<Item = Lexed<Token>> {
    let mut refused_names = std::collections::BTreeSet::new();
    Tokens::new(context.source.text()).filter(move |&(start, token, end)| {
        if context.pass.strict {
            let (span, text) = (Span::new(start, end), context.text(Span::new(start, end)));
            match token {
                Token::Comment if text.starts_with("//") => context.refuse_if_strict(span, "a `//` comment"),
                Token::Name(_) if !text.chars().all(char::is_alphabetic) && refused_names.insert(text) => {
                    context.refuse_if_strict(span, "a name with more than letters");
                }
                _ => {}
            }
        }
        token != Token::Comment
    })
}
