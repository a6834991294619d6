//! Whether a file is a listing, though its name does not say so.

use pcode_vm::listing;

use super::{TokenKind, tokens};
use crate::machines::Machine;
use crate::options::{Language, Options};
use crate::source::{Source, Span};

/// This many lines are enough to tell a plain listing.
const SAMPLE_LINES: usize = 20;

/// Every p-code machine has most of these.
const COMMON_MNEMONICS: [&str; 11] = ["lit", "opr", "lod", "sto", "cal", "int", "inc", "jmp", "jpc", "sio", "sys"];

/// The kind of listing that a file begins with. This is quick, and spares a plain listing a try as each source.
pub(super) fn at_start(text: &str) -> Option<Language> {
    in_first_lines(text, 1).and_then(|_| near_start(text))
}

/// As `at_start`, but a few other lines may come first.
pub(super) fn near_start(text: &str) -> Option<Language> {
    in_first_lines(text, SAMPLE_LINES)
}

fn in_first_lines(text: &str, count: usize) -> Option<Language> {
    let is_comment = |line: &str| line.starts_with(['*', ';']) || line.starts_with("//");
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).take(count).collect();
    let pcode = lines.iter().filter(|line| listing::is_instruction(line)).count();
    let tm = lines.iter().filter(|line| tiny_machine::is_instruction(line)).count();
    if pcode.max(tm) * 2 < lines.len().max(1) {
        return None;
    }
    Some(if tm > pcode { Language::Tm } else { Language::Pcode })
}

/// Whether a file that failed as a source in `language` has a listing in it, as a compiler's whole output has.
pub(super) fn anywhere(source: &Source, language: Language, is_named_as_source: bool, options: &Options) -> bool {
    let text = source.text();
    let machine = options.machine.unwrap_or_else(|| Machine::of_listing(text));
    let (mut total, mut instructions, mut rows_of_numbers, mut near_misses) = (0, 0, 0, 0);
    for line in lines_outside_comments(source, language) {
        let words = || line.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
        let numbers = words().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit())).count();
        let is_mnemonic = |word: &str| COMMON_MNEMONICS.iter().any(|known| known.eq_ignore_ascii_case(word));
        total += 1;
        if numbers >= 3 && numbers == words().count() && !line.contains(['{', '+', '*']) {
            rows_of_numbers += 1;
        } else if tiny_machine::is_instruction(line) || listing::mnemonics(line).any(|(_, word)| machine.knows(word)) {
            instructions += 1;
        } else if numbers > 0 && words().any(is_mnemonic) && !line.contains(['=', ';']) {
            near_misses += 1;
        }
    }
    // Even a listing in a form that we cannot read is better reported as one.
    let like_code = instructions + rows_of_numbers + near_misses;
    if like_code >= 2 && like_code * 2 > total {
        return true;
    }
    // A few rows of numbers after a faulty source are more likely its input.
    let is_bare_code = || rows_of_numbers >= 4 && listing::read(text, machine.instructions()).errors.is_empty();
    !is_named_as_source && (instructions >= 2 || is_bare_code())
}

/// The lines that are not empty and do not start in a comment. A source may quote its own code in one.
fn lines_outside_comments(source: &Source, language: Language) -> impl Iterator<Item = &str> {
    let comments = tokens(source, language).filter(|(kind, _)| *kind == TokenKind::Comment);
    let mut comments = comments.map(|(_, span)| span).peekable();
    let mut offset = 0;
    source.text().split('\n').filter(move |line| {
        let start = (offset + line.len() - line.trim_start().len()) as u32;
        offset += line.len() + 1;
        while comments.next_if(|comment: &Span| comment.end() <= start).is_some() {}
        !line.trim().is_empty() && comments.peek().is_none_or(|comment| start < comment.start())
    })
}

/// Which of the two machines a listing is for.
pub(super) fn likelier_kind(text: &str) -> Language {
    let tm_lines = text.lines().filter(|line| tiny_machine::is_instruction(line)).count();
    // `3: ADD 0,1,0  a remark` would pass for p-code too.
    let is_pcode = |line: &&str| !tiny_machine::is_instruction(line) && listing::mnemonics(line).next().is_some();
    if tm_lines > 0 && tm_lines > text.lines().filter(is_pcode).count() { Language::Tm } else { Language::Pcode }
}
