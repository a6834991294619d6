//! Reads grammars as people type them.
//!
//! `plain/` and `yacc/` each turn a text into rules made of words. `names.rs` then decides what each word names.

mod misspellings;
mod names;
mod plain;
mod word;
mod yacc;

use self::word::Written;
use crate::draft::DraftError;
use crate::grammar::Grammar;
use crate::limits::{MAX_BYTES, TooLarge};
use crate::remark::{Remark, RemarkKind};

pub(crate) use self::plain::{ARROWS, is_empty_word, is_name};

/// There is no use in saying more than this about one file.
const MAX_REMARKS: usize = 50;

/// How a right side is cut into symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// One character each, as in `E->E+T`. The names of rules, `id` and `num` stay whole.
    Characters,
    /// Words and punctuation, as in `expr -> expr + term`.
    Words,
}

/// Decisions that the reader would otherwise make itself. Start from `ReadOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How a right side is cut into symbols.
    pub symbols: Option<Symbols>,
    /// The symbol that stands for the empty string, or `none`.
    pub epsilon: Option<String>,
    /// Whether bare brackets are those of EBNF.
    pub ebnf: Option<bool>,
    /// The start symbol.
    pub start: Option<String>,
    /// The end marker.
    pub end: Option<String>,
    /// The file's name says that it is for yacc. A `%%` line says so too.
    pub yacc: bool,
}

/// A grammar, and what had to be assumed to read it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The grammar.
    pub grammar: Grammar,
    /// Notes and warnings, in the order of the text.
    pub remarks: Vec<Remark>,
}

/// Reads BNF, EBNF or a yacc file, or gives the first error. Lines end with `\n`.
pub fn read(text: &str, options: &ReadOptions) -> Result<Reading, Remark> {
    // A `|` that stands for a wider character has only one of its bytes.
    let widened = |mut remark: Remark| {
        remark.span = text.floor_char_boundary(remark.span.start)..text.ceil_char_boundary(remark.span.end);
        remark
    };
    let Reading { grammar, remarks } = read_steps(text, options).map_err(widened)?;
    Ok(Reading { grammar, remarks: remarks.into_iter().map(widened).collect() })
}

fn read_steps(text: &str, options: &ReadOptions) -> Result<Reading, Remark> {
    if text.len() > MAX_BYTES {
        return Err(Remark::too_large(&(0..0), TooLarge::Bytes));
    }
    let mut remarks = Vec::new();
    let written = if is_yacc(text, options) { yacc::read(text)? } else { plain::read(text, options, &mut remarks)? };
    let draft = names::resolve(&written, options, &mut remarks)?;
    let grammar = draft.build().map_err(|error| locate(error, &written))?;

    // Warnings matter more than notes, so they are the last to be cut.
    remarks.sort_by_key(|remark| remark.kind == RemarkKind::Note);
    remarks.truncate(MAX_REMARKS);
    remarks.sort_by_key(|remark| remark.span.start);
    Ok(Reading { grammar, remarks })
}

/// People also keep plain rules in a `.y` file, or put `%%` after their precedence lines. The first arrow tells.
fn is_yacc(text: &str, options: &ReadOptions) -> bool {
    let starts_line =
        |at: &usize| text[..*at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|it| it == '\n');
    match text.match_indices("%%").map(|(at, _)| at).find(starts_line) {
        Some(at) => !plain::starts_with_plain_rule(&text[at..]),
        None => options.yacc && !plain::starts_with_plain_rule(text),
    }
}

fn locate(error: DraftError, written: &Written) -> Remark {
    match error {
        DraftError::TooLarge(limit) => {
            Remark::too_large(&written.rules.last().map_or(0..0, |rule| rule.left.span.clone()), limit)
        }
        DraftError::EndIsTaken(ref name) => {
            let word = written.rules.iter().flat_map(|rule| &rule.right).find(|word| word.text == *name);
            Remark::malformed(&word.map_or(0..0, |word| word.span.clone()), error.message())
        }
        _ => Remark::malformed(&(0..0), error.message()),
    }
}
