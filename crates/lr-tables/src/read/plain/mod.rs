//! BNF and EBNF, in the many ways that they are typed.
//!
//! | Step | File |
//! | --- | --- |
//! | Blank out the comments | `comments.rs` |
//! | Find the arrow, and which lines make up each rule | `heads.rs`, `layout.rs`, `endings.rs` |
//! | Cut the right sides into words, or into characters | `style.rs`, `scanner.rs`, `enclosed.rs` |
//! | Drop what stands for the empty string | `empty.rs` |
//! | Part the alternatives, and expand EBNF | `alternatives.rs`, `ebnf.rs` |

mod alternatives;
mod comments;
mod ebnf;
mod empty;
mod enclosed;
mod endings;
mod heads;
mod layout;
mod scanner;
mod style;

use pl0_message::message;

use self::layout::Layout;
use self::scanner::Scanner;
use super::word::{Form, Word, Written};
use super::{ReadOptions, Symbols};
use crate::precedence::Associativity;
use crate::remark::{Remark, quote};

pub(crate) use self::empty::is_empty_word;
pub(crate) use self::heads::{ARROWS, is_name};

/// A rule with all its alternatives, and the bars between them.
struct Body {
    left: Word,
    words: Vec<Word>,
}

pub(super) fn read(text: &str, options: &ReadOptions, remarks: &mut Vec<Remark>) -> Result<Written, Remark> {
    let text = &comments::blank_out(text, remarks);
    let mut layout = layout::find(text, remarks)?;
    endings::drop_numbers(text, &mut layout.rules);
    endings::drop_terminators(text, &mut layout.rules, remarks);

    let mut scanner = Scanner::new(text, &layout, options);
    let mut bodies = style::scan(&mut scanner, &layout, options, remarks);
    alternatives::drop_leading_bars(&mut bodies, remarks);
    alternatives::warn_of_missing_bars(&layout, &bodies, remarks);
    warn_of_oddities(&bodies, layout.arrow, remarks);
    let is_ebnf = ebnf::is_used(&bodies, options, remarks);
    if !is_ebnf && options.ebnf.is_none() {
        alternatives::warn_of_parted_brackets(&bodies, remarks);
    }
    if scanner.symbols == Symbols::Characters {
        alternatives::warn_of_continued_line(text, &layout, remarks);
    }
    empty::drop_markers(&mut bodies, options, is_ebnf, remarks);

    let mut written = Written { start: layout.start.clone(), ..Written::default() };
    read_directives(&mut scanner, &layout, &mut written)?;
    if is_ebnf {
        bodies = ebnf::expand(bodies, remarks)?;
    }
    for body in &bodies {
        alternatives::add(body, &mut written)?;
    }
    Ok(written)
}

/// Whether a text's first rule has an arrow that is neither yacc's colon nor the `=` of its C code.
pub(super) fn starts_with_plain_rule(text: &str) -> bool {
    heads::first_arrow(&comments::blank_out(text, &mut Vec::new())).is_some_and(|arrow| ![":", "="].contains(&arrow))
}

fn read_directives(scanner: &mut Scanner<'_>, layout: &Layout, written: &mut Written) -> Result<(), Remark> {
    let symbols = scanner.symbols;
    for (directive, arguments) in &layout.directives {
        // Even where symbols are characters, `%right UMINUS` has one name. But `%left +-` has two terminals.
        scanner.symbols = if scanner.has_letters(arguments) { Symbols::Words } else { symbols };
        let mut words = scanner.words(arguments);
        for word in words.iter_mut().filter(|word| word.form == Form::Bar) {
            word.form = Form::Bare;
        }
        if let Some(associativity) = Associativity::of_directive(&directive.text) {
            written.levels.push((associativity, words));
        } else if directive.text == "%token" {
            written.tokens.extend(words);
        } else if directive.text == "%start" && !words.is_empty() {
            written.start = Some(words.swap_remove(0));
        } else {
            let message =
                message!("a line that starts with `%` must be `%left`, `%right`, `%nonassoc`, `%token` or `%start S`");
            return Err(Remark::malformed(&directive.span, message));
        }
    }
    Ok(())
}

/// Two things that are read as terminals, and seldom meant as such.
fn warn_of_oddities(bodies: &[Body], arrow: &str, remarks: &mut Vec<Remark>) {
    let words = || bodies.iter().flat_map(|body| &body.words);
    if let Some(word) = words().find(|word| word.is_bare(arrow) && heads::is_unmistakable(arrow)) {
        let message =
            message!("this second {arrow} is a terminal; another rule needs a line of its own", arrow = quote(arrow));
        remarks.push(Remark::doubt(&word.span, message));
    }
    if let Some(word) = words().find(|word| word.is_one_of(&["...", "…", "……", ".."])) {
        let message = message!("{dots} is one terminal; a range has to be written out", dots = quote(&word.text));
        remarks.push(Remark::doubt(&word.span, message));
    }
}
