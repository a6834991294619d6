//! What a source's tokens say about its language, with no parse.

use logos::{Lexer, Logos};

use crate::options::Language;
use crate::parsing::{Tokens, skip_comment, skip_line};
use crate::{pl0, pl0plus};

/// This much of a faulty source is enough to tell its language by its tokens.
const SAMPLE_TOKENS: usize = 100_000;

/// `var i; { i := 1; }.` is valid PL/0 with a comment for a body, but nobody means that.
pub(super) fn has_body_in_braces(text: &str) -> bool {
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

/// Whether the program's last statement is in braces, as in `function f() { ... } { f() }`.
pub(super) fn ends_in_braces(text: &str) -> bool {
    use pl0plus::Token;
    let (mut previous, mut is_in_braces) = (Token::Semicolon, false);
    for (start, token, end) in pl0plus::Lexer::new(text).take_while(|(_, token, _)| *token != Token::Period) {
        let word = &text[start as usize..end as usize];
        if token != Token::Comment {
            // The comment has ended at the `}` of some inner block.
            is_in_braces = word == "}";
            previous = token;
        } else if matches!(previous, Token::Semicolon | Token::RightParen)
            && let Some(rest) = word.strip_prefix('{')
        {
            is_in_braces |= is_code(rest.trim_end_matches('}'));
        }
    }
    is_in_braces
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

pub(super) fn likeliest(text: &str, candidates: &[Language]) -> Language {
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
