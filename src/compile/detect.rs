//! Which language a file is in.

use std::path::Path;

use logos::{Lexer, Logos};
use pcode_vm::Op;

use super::front_end::Attempt;
use super::{MachineCode, listing_signs};
use crate::diagnostics::Code;
use crate::options::{Language, Options};
use crate::parsing::{Tokens, skip_comment, skip_line};
use crate::pl0;
use crate::source::Source;

/// In order of preference, for a file that is valid in several or in none.
const SOURCE_LANGUAGES: [Language; 3] = [Language::Pl0, Language::Pl0x, Language::Cminus];

/// This much of a faulty source is enough to tell its language by its tokens.
const SAMPLE_TOKENS: usize = 100_000;

/// The language that a file's name suggests. A `.pl0` file may yet turn out to be PL/0x.
pub(crate) fn language_of_extension(name: &Path) -> Option<Language> {
    match name.extension()?.to_ascii_lowercase().to_str()? {
        "pl0" => Some(Language::Pl0),
        "pl0x" => Some(Language::Pl0x),
        "cm" | "c-" | "cminus" | "c" => Some(Language::Cminus),
        "pcode" => Some(Language::Pcode),
        "tm" => Some(Language::Tm),
        _ => None,
    }
}

/// Compiles a source in the language that the options, its name or its content show it to be in.
pub(super) fn compile(source: &Source, options: &Options) -> Attempt {
    let by_name = language_of_extension(Path::new(source.name()));
    let certain = options.language.or(match by_name {
        Some(Language::Pl0) if !options.strict => None,
        None => listing_signs::at_start(source.text()),
        _ => by_name,
    });
    let attempt = match certain {
        Some(language) => Attempt::quick(source, language, options).explained(source, options),
        None => by_content(source, options, if by_name.is_some() { &SOURCE_LANGUAGES[..2] } else { &SOURCE_LANGUAGES }),
    };
    if options.language.is_some() || attempt.language.is_listing() {
        return attempt;
    }
    // A compiler that echoes the source and then lists its code leaves a valid program with text after it.
    let is_echo = || {
        attempt.diagnostics.iter().any(|found| found.code == Code::TextAfterProgram)
            && by_name.is_none()
            && (options.machine.is_some() || listing_signs::near_start(source.text()).is_some())
    };
    let may_be_listing = !attempt.is_valid() || is_echo();
    if may_be_listing && listing_signs::anywhere(source, attempt.language, by_name.is_some(), options) {
        return Attempt::quick(source, listing_signs::likelier_kind(source.text()), options);
    }
    attempt
}

fn by_content(source: &Source, options: &Options, candidates: &[Language]) -> Attempt {
    let mut failures = Vec::new();
    for &language in candidates {
        let attempt = Attempt::quick(source, language, options);
        let only_looks_valid =
            || language == Language::Pl0 && does_nothing(&attempt) && has_body_in_braces(source.text());
        if attempt.is_valid() && !only_looks_valid() {
            return attempt;
        }
        // Its code is of no use, and may be large.
        failures.push(attempt.without_code());
    }
    let language =
        if has_body_in_braces(source.text()) { Language::Pl0x } else { likeliest(source.text(), candidates) };
    let chosen = failures.iter().position(|attempt| attempt.language == language).unwrap_or_default();
    let mut attempt = failures.swap_remove(chosen).explained(source, options);
    let errors = attempt.diagnostics.iter_mut().filter(|diagnostic| diagnostic.is_error());
    if let Some(first) = errors.min_by_key(|error| error.span.start()) {
        first.add_note(crate::message!(
            "the file was taken to be {language}; --lang chooses another language",
            language
        ));
    }
    attempt
}

/// Whether a valid PL/0 program's main block ends as soon as its frame is reserved.
fn does_nothing(attempt: &Attempt) -> bool {
    matches!(&attempt.code, Some(MachineCode::Pcode(program))
        if program.code.iter().nth_back(1).is_some_and(|instruction| instruction.op == Op::Reserve))
}

/// `var i; { i := 1; }.` is valid PL/0 with a comment for a body, but nobody means that.
fn has_body_in_braces(text: &str) -> bool {
    if !text.contains('{') {
        return false;
    }
    let (mut after_declarations, mut has_code) = (true, false);
    for (start, token, end) in Tokens::<pl0::Token>::new(text).take_while(|(_, token, _)| *token != pl0::Token::Period)
    {
        match token {
            pl0::Token::Comment => {
                let Some(rest) = text[start as usize..end as usize].strip_prefix('{') else { continue };
                let inside = rest.trim_end_matches('}');
                // Nothing else stands here, so even `{ i = 1 }` is more likely a faulty body than a remark.
                if after_declarations && (is_code(inside) || inside.contains('=')) {
                    has_code = true;
                }
            }
            _ => {
                after_declarations = token == pl0::Token::Semicolon;
                has_code = false;
            }
        }
    }
    has_code
}

fn is_code(text: &str) -> bool {
    let inside = text.trim();
    let is_call = inside.ends_with(')') && inside.split('(').next().is_some_and(|name| !name.trim().contains(' '));
    let words: Vec<&str> = inside.split_whitespace().take(3).collect();
    is_call
        || matches!(words[..], ["print" | "write" | "read", _])
        || [";", ":=", "++", "+="].iter().any(|mark| inside.contains(mark))
}

/// A token that only some of the languages have.
#[derive(Logos, Clone, Copy, PartialEq)]
#[logos(skip r"[ \t\n]+")]
enum Clue {
    #[regex("(?i-u)then|call|odd|repeat|until|downto")]
    #[regex(r"(?i-u)(if|while)[ \t]+[0-9a-z]|procedure[ \t]+\w+[ \t]*;")]
    #[token("#")]
    Pl0,
    #[regex("(?i-u)function|elif|switch|goto|break|continue")]
    #[regex(r"&&|\|\||\+\+|\+=|-=|<<|>>")]
    Pl0x,
    #[regex("int|void")]
    Cminus,
    #[regex("(?i-u)var|const|procedure|end")]
    #[token(":=")]
    NotCminus,
    #[token("begin", ignore(case))]
    Begin,
    #[regex(r"\[|==")]
    NotPl0,
    #[token("{", skip_prose)]
    Brace,
    #[regex("[A-Za-z_][0-9A-Za-z_]*", priority = 1)]
    #[token("(*", |lexer| skip_comment(lexer, "*)"))]
    #[token("/*", |lexer| skip_comment(lexer, "*/"))]
    #[token("//", skip_line)]
    Nothing,
}

/// Braces with no code in them are a comment of PL/0, and no clue. They are skipped, and then this gives false.
fn skip_prose(lexer: &mut Lexer<'_, Clue>) -> bool {
    let rest = lexer.remainder();
    match rest.find(['{', '}']) {
        Some(end) if rest[end..].starts_with('}') && !is_code(&rest[..end]) => {
            lexer.bump(end);
            false
        }
        _ => true,
    }
}

fn likeliest(text: &str, candidates: &[Language]) -> Language {
    let clues: Vec<Clue> = Clue::lexer(text).take(SAMPLE_TOKENS).flatten().collect();
    // In a file that has `begin`, even braces with something like code in them are more likely comments.
    let braces = if clues.contains(&Clue::Begin) { Clue::NotPl0 } else { Clue::Brace };
    let count = |wanted: &[Clue]| clues.iter().filter(|clue| wanted.contains(clue)).count();
    let score = |language: &&Language| match language {
        Language::Pl0 => count(&[Clue::Pl0, Clue::NotCminus, Clue::Begin]),
        Language::Pl0x => count(&[Clue::Pl0x, Clue::NotCminus, Clue::Begin, Clue::NotPl0, braces]),
        _ => count(&[Clue::Cminus, Clue::NotPl0, braces]),
    };
    // Of equals, `max_by_key` gives the last.
    candidates.iter().rev().max_by_key(score).copied().unwrap_or(Language::Pl0)
}
