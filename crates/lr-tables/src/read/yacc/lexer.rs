//! The tokens of a yacc file, up to its second `%%`. A block of C code is one token.

use std::ops::Range;

use pl0_message::message;

use crate::remark::Remark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    /// `'+'`.
    Character,
    /// `"<="`.
    String,
    /// `%token`.
    Directive,
    /// `%%`.
    Divider,
    /// `{ ... }`.
    Code,
    /// `<type>`.
    Tag,
    /// Any other character.
    Sign,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Range<usize>,
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Remark> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let mut dividers = 0;
    let mut rest = text.trim_start();
    while !rest.is_empty() && dividers < 2 {
        let start = text.len() - rest.len();
        let (kind, length) = next(rest).ok_or_else(|| {
            let opener = if rest.starts_with(['%', '/']) { &rest[..2] } else { &rest[..1] };
            Remark::malformed(&(start..start + opener.len()), message!("this `{opener}` is not closed", opener))
        })?;
        if let Some(kind) = kind {
            dividers += usize::from(kind == Kind::Divider);
            tokens.push(Token { kind, text: &rest[..length], span: start..start + length });
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The kind and the length of what a text starts with. It has no kind if it is to be skipped, and the result is
/// `None` if it is not closed.
fn next(text: &str) -> Option<(Option<Kind>, usize)> {
    let is_name = |it: char| it.is_alphanumeric() || matches!(it, '_' | '.' | '-');
    let name_length = |text: &str| text.find(|it| !is_name(it)).unwrap_or(text.len());
    let mut characters = text.chars();
    Some(match (characters.next()?, characters.next()) {
        ('/', Some('*' | '/')) => (None, comment_length(text)?),
        ('%', Some('{')) => (None, prologue_length(text)?),
        // bison's `expr[left]` gives a value a name.
        ('[', _) if text[1 + name_length(&text[1..])..].starts_with(']') => (None, name_length(&text[1..]) + 2),
        ('%', Some('%')) => (Some(Kind::Divider), 2),
        ('%', Some('?')) => (None, 2),
        ('%', _) => (Some(Kind::Directive), 1 + name_length(&text[1..])),
        ('\'', _) => (Some(Kind::Character), literal_length(text)?),
        ('"', _) => (Some(Kind::String), literal_length(text)?),
        ('{', _) => (Some(Kind::Code), code_length(text)?),
        ('<', _) => (Some(Kind::Tag), tag_length(text)?),
        ('0'..='9', _) => (Some(Kind::Number), name_length(text)),
        (first, _) if is_name(first) && first != '-' => (Some(Kind::Name), name_length(text)),
        (first, _) => (Some(Kind::Sign), first.len_utf8()),
    })
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") { Some(text.find('\n').unwrap_or(text.len())) } else { Some(text[2..].find("*/")? + 4) }
}

/// From a quote to its partner on the same line.
fn literal_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// From a `{` to its partner. Braces in C's strings, characters and comments do not count.
fn code_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0);
    loop {
        let mut length = 1;
        match (*bytes.get(at)?, bytes.get(at + 1)) {
            (b'{', _) => depth += 1,
            (b'}', _) if depth == 1 => return Some(at + 1),
            (b'}', _) => depth -= 1,
            (b'\'' | b'"', _) => length = literal_length(&text[at..]).unwrap_or(1),
            (b'/', Some(b'*' | b'/')) => length = comment_length(&text[at..])?,
            _ => {}
        }
        at += length;
    }
}

/// From a `%{` to the `%}` that is outside C's strings and comments.
fn prologue_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 2;
    loop {
        at += match (*bytes.get(at)?, bytes.get(at + 1)) {
            (b'%', Some(b'}')) => return Some(at + 2),
            (b'\'' | b'"', _) => literal_length(&text[at..]).unwrap_or(1),
            (b'/', Some(b'*')) => comment_length(&text[at..])?,
            _ => 1,
        };
    }
}

/// A type of C++ can have brackets of its own: `<std::vector<int>>`.
fn tag_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}
