//! The start of a rule: perhaps a number, then a name and an arrow.

use super::enclosed::{angled, is_prime, with_plain_primes};
use crate::read::word::{Form, Word};

/// An arrow comes before any other that it starts with. Word turns `-->` into U+F0E0.
pub(crate) const ARROWS: [&str; 20] = [
    "--->", "-->", "->", "🡪", "\u{F0E0}", "→", "⟶", "—>", "─>", "- >", "➔", "::=", ":==", "∷=", "==>", "=>", "⇒", ":=",
    ":", "=",
];

/// The other arrows are also found in headings, and as terminals.
pub(super) fn is_unmistakable(arrow: &str) -> bool {
    ![":=", ":", "="].contains(&arrow)
}

pub(super) struct Head {
    pub name: Word,
    pub arrow: &'static str,
    /// The offset just after the arrow.
    pub end: usize,
}

/// The head of the line that starts at `start`.
pub(super) fn head_of_line(text: &str, start: usize) -> Option<Head> {
    let start = skip_blanks(text, start);
    let after_label = label_length(&text[start..]).and_then(|length| head_at(text, after_number(text, start + length)));
    after_label.filter(|head| is_unmistakable(head.arrow)).or_else(|| head_at(text, after_number(text, start)))
}

fn head_at(text: &str, start: usize) -> Option<Head> {
    let name = name_at(text, start)?;
    let on_this_line = skip_blanks(text, name.span.end);
    let on_any_line = text.len() - text[on_this_line..].trim_start().len();
    let arrow = arrow_at(&text[on_any_line..])?;
    // yacc's layout has the name on a line of its own. An indented word may be only the end of the rule before.
    let is_indented = text[..start].ends_with([' ', '\t']);
    if on_any_line != on_this_line && is_indented && arrow != ":" {
        return None;
    }
    Some(Head { name, arrow, end: on_any_line + arrow.len() })
}

pub(super) fn arrow_at(text: &str) -> Option<&'static str> {
    ARROWS.into_iter().find(|arrow| text.starts_with(arrow))
}

fn name_at(text: &str, start: usize) -> Option<Word> {
    if let Some((name, length)) = angled(&text[start..]) {
        return Some(Word::new(name, Form::Angled, start..start + length));
    }
    let end = start + name_length(&text[start..]);
    (end > start).then(|| Word::new(with_plain_primes(&text[start..end]), Form::Bare, start..end))
}

/// Whether a left side could be written just so, with no angle brackets.
pub(crate) fn is_name(text: &str) -> bool {
    !text.is_empty() && name_length(text) == text.len()
}

pub(super) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// A name starts with a letter, or with a `$` and a letter. It may have primes, and a `-` or a `.` between its parts.
fn name_length(text: &str) -> usize {
    if !text.strip_prefix('$').unwrap_or(text).starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return 0;
    }
    let belongs = |&(at, character): &(usize, char)| match character {
        '$' => at == 0,
        '-' | '.' => text[at + 1..].starts_with(is_word_character),
        _ => is_word_character(character) || is_prime(character),
    };
    text.char_indices().find(|next| !belongs(next)).map_or(text.len(), |(at, _)| at)
}

pub(super) fn skip_blanks(text: &str, start: usize) -> usize {
    text.len() - text[start..].trim_start_matches(|it: char| it.is_whitespace() && it != '\n').len()
}

/// Skips `1.`, `(1)`, `[1]`, `1.2`, `①` or a bullet, and the blanks around it.
pub(super) fn after_number(text: &str, start: usize) -> usize {
    let start = skip_blanks(text, start);
    let opened = text[start..].strip_prefix(['(', '[', '#']).unwrap_or(&text[start..]).trim_start_matches(' ');
    let rest = if opened.starts_with(char::is_numeric) {
        let after_digits = opened.trim_start_matches(|it: char| it.is_numeric() || it == '.');
        after_digits.trim_start_matches(' ').trim_start_matches([')', ']', '.', ':', ',', '、'])
    } else {
        ["- ", "* ", "•"].iter().find_map(|bullet| text[start..].strip_prefix(bullet)).unwrap_or(&text[start..])
    };
    skip_blanks(text, text.len() - rest.len())
}

/// The length of `r1:`, `P2.` or `G[S]:` in front of a rule.
fn label_length(text: &str) -> Option<usize> {
    let end = text.find([':', '.', '\n', '>', '→'])?;
    let label = text[..end].trim_end();
    let letters = label.trim_end_matches(|it: char| it.is_ascii_digit());
    let is_numbered = letters.len() < label.len() && ["r", "p", "rule"].contains(&&*letters.trim().to_lowercase());
    let is_title = ["G", "P", "文法", "文法G"].contains(&letters) || start_in_heading(label, 0).is_some();
    let is_label = is_numbered || is_title;
    (is_label && text[end..].starts_with([':', '.']) && !text[end..].starts_with("::")).then_some(end + 1)
}

/// The `S` of `G[S]` or `G(S)`, in a line that starts at `offset`.
pub(super) fn start_in_heading(line: &str, offset: usize) -> Option<Word> {
    let opener = line.find(['[', '('])?;
    let title = line[..opener].trim_end().trim_end_matches(|it: char| it.is_ascii_digit() || is_prime(it));
    let before_title = title.strip_suffix('G')?;
    let mut name = name_at(line, skip_blanks(line, opener + 1))?;
    let is_closed = line[name.span.end..].trim_start().starts_with([']', ')']);
    name.span = offset + name.span.start..offset + name.span.end;
    (is_closed && !before_title.ends_with(|it: char| it.is_ascii_alphabetic())).then_some(name)
}

/// The arrow of the first rule in a text that has no comments.
pub(super) fn first_arrow(text: &str) -> Option<&'static str> {
    let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
    line_starts.filter_map(|start| head_of_line(text, start)).map(|head| head.arrow).next()
}
