//! Cuts the right side of a rule into words.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::Body;
use super::empty::might_be_empty;
use super::enclosed::{angled, is_plausible, is_prime, quoted, with_plain_primes};
use super::heads::is_word_character;
use super::layout::Layout;
use crate::read::word::{Form, Word};
use crate::read::{ReadOptions, Symbols};

/// They stay whole even where every other terminal is one character.
pub(super) const WHOLE_WORDS: [&str; 2] = ["id", "num"];

/// They stay whole where punctuation touches words, as in `x:=-1`. Each comes before any other that it starts with.
const OPERATORS: [&str; 27] = [
    "<<=", ">>=", "===", "!==", "...", "::=", ":=", "==", "!=", "<=", ">=", "<>", "&&", "++", "--", "+=", "-=", "*=",
    "/=", "%=", "->", "=>", "<<", ">>", "**", "::", "..",
];

/// No name is looked for that is longer than this many characters, unless it is a whole word.
const MAX_NAME: usize = 100;

pub(super) struct Scanner<'a> {
    text: &'a str,
    arrow: &'static str,
    epsilon: Option<&'a str>,
    /// The names of the rules.
    defined: FxHashSet<&'a str>,
    longest_name: usize,
    has_angle_names: bool,
    has_hyphenated_names: bool,
    pub symbols: Symbols,
    /// Whether `();` is three symbols. In a file that has spaces between all its symbols, it is one.
    pub parts_punctuation: bool,
}

/// What a word says, how it is written, and how many bytes it takes.
type Found = (String, Form, usize);

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, layout: &'a Layout, options: &'a ReadOptions) -> Scanner<'a> {
        let lefts = || layout.rules.iter().map(|rule| &rule.left);
        Scanner {
            text,
            arrow: layout.arrow,
            epsilon: options.epsilon.as_deref(),
            defined: lefts().map(|left| left.text.as_str()).collect(),
            longest_name: lefts().map(|left| left.text.chars().count()).max().unwrap_or(0).min(MAX_NAME),
            has_angle_names: lefts().any(|left| left.form == Form::Angled),
            has_hyphenated_names: lefts().any(|left| left.form == Form::Bare && left.text.contains('-')),
            symbols: Symbols::Words,
            parts_punctuation: true,
        }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub fn has_letters(&self, span: &Range<usize>) -> bool {
        self.text[span.clone()].contains(char::is_alphabetic)
    }

    pub fn bodies(&self, layout: &Layout) -> Vec<Body> {
        let mut bodies = Vec::new();
        for rule in &layout.rules {
            let mut words = Vec::new();
            for piece in &rule.pieces {
                if piece.is_new_alternative {
                    words.push(Word::new("|", Form::Bar, piece.span.start..piece.span.start));
                }
                words.extend(self.words(&piece.span));
            }
            bodies.push(Body { left: rule.left.clone(), words });
        }
        bodies
    }

    pub fn words(&self, span: &Range<usize>) -> Vec<Word> {
        let mut words: Vec<Word> = Vec::new();
        let mut rest = self.text[span.clone()].trim_start();
        while !rest.is_empty() {
            let start = span.end - rest.len();
            let (text, form, length) = self.next(rest, start, words.last());
            words.push(Word::new(text, form, start..start + length));
            rest = rest[length..].trim_start();
        }
        words
    }

    fn next(&self, rest: &str, start: usize, previous: Option<&Word>) -> Found {
        let starts_alternative = previous.is_none_or(is_bar);
        let stands_apart = starts_alternative || previous.is_some_and(|word| word.span.end < start);
        let is_after_prec = previous.is_some_and(|word| word.form == Form::Prec);
        if rest.starts_with('|') {
            return bars(rest, starts_alternative, previous.is_some());
        }
        if rest.strip_prefix("%prec").is_some_and(|after| after.starts_with(char::is_whitespace)) {
            return ("%prec".to_owned(), Form::Prec, "%prec".len());
        }
        if starts_alternative && let Some(length) = self.empty_alternative(rest) {
            return bare(&rest[..length]);
        }
        if let Some((text, length)) = quoted(rest) {
            return (text, Form::Quoted, length);
        }
        if let Some((text, length)) = self.angle_name(rest, stands_apart) {
            return (text, Form::Angled, length);
        }
        let length = match self.symbols {
            Symbols::Characters if !is_after_prec => self.character(rest),
            _ => self.word(rest, stands_apart).unwrap_or_else(|| self.punctuation(rest, stands_apart)),
        };
        bare(&rest[..length])
    }

    /// The length of `eps` or the like, if it is the whole alternative. It must not be cut into characters.
    fn empty_alternative(&self, rest: &str) -> Option<usize> {
        let alternative = rest.split('|').next()?.trim_end();
        let is_bare = !alternative.starts_with(['<', '\'', '"']);
        (is_bare && (might_be_empty(alternative) || self.epsilon == Some(alternative))).then_some(alternative.len())
    }

    /// In `a < b | c > d` the brackets are terminals.
    fn angle_name(&self, rest: &str, stands_apart: bool) -> Option<(String, usize)> {
        let (name, length) = angled(rest)?;
        let is_padded = rest.chars().nth(1).is_some_and(char::is_whitespace);
        if self.has_angle_names && self.is_defined(&name) {
            return Some((name, length));
        }
        let is_wordy = name.starts_with(is_word_character)
            && name.chars().all(|it| is_word_character(it) || " -'/.,、".contains(it));
        let is_alone = stands_apart && ends_chunk(&rest[length..]) && name.chars().count() > 1;
        (is_wordy && !is_padded && (self.has_angle_names || is_alone)).then_some((name, length))
    }

    /// The length of one symbol where symbols are characters.
    fn character(&self, rest: &str) -> usize {
        // A second arrow is kept whole so that it can be warned of.
        let whole = WHOLE_WORDS.into_iter().chain([self.arrow]).find(|word| rest.starts_with(word)).map(str::len);
        let length = self.defined_name(rest).max(whole).unwrap_or(rest.ceil_char_boundary(1));
        if rest.starts_with(char::is_alphabetic) { length + primes(&rest[length..]) } else { length }
    }

    /// The length of a word with its primes, where symbols are words.
    fn word(&self, rest: &str, stands_apart: bool) -> Option<usize> {
        let ends_word = |&end: &usize| rest[..end].ends_with(is_prime) || !rest[end..].starts_with(is_word_character);
        let defined = self.defined_name(rest).filter(ends_word);
        let other = self.signed_word(rest).filter(|_| stands_apart).or_else(|| self.joined_word(rest));
        let length = defined.max(other)?;
        Some(length + primes(&rest[length..]))
    }

    /// `#include`, `$end` and `\n` are one word each.
    fn signed_word(&self, rest: &str) -> Option<usize> {
        let unsigned = rest.strip_prefix(['#', '$', '@', '%', '\\'])?;
        let word = &unsigned[..word_length(unsigned)];
        if word.is_empty() || self.is_defined(word) { None } else { Some(1 + word.len()) }
    }

    /// `type-name` and `System.out` are one word each, but `expr-term` is a difference.
    fn joined_word(&self, rest: &str) -> Option<usize> {
        let is_symbol = |part: &str| self.is_defined(part) || WHOLE_WORDS.contains(&part.to_lowercase().as_str());
        let mut part = &rest[..word_length(rest)];
        if part.is_empty() {
            return None;
        }
        let mut length = part.len();
        while let Some(after) = rest[length..].strip_prefix(['-', '.']) {
            let next = &after[..word_length(after)];
            let is_usual_hyphen = self.has_hyphenated_names && rest[length..].starts_with('-');
            if next.is_empty() || !is_usual_hyphen && (is_symbol(part) || is_symbol(next)) {
                break;
            }
            length += 1 + next.len();
            part = next;
        }
        Some(length)
    }

    /// The length of the longest name of a rule that the text starts with.
    fn defined_name(&self, rest: &str) -> Option<usize> {
        let characters = rest.char_indices().take(self.longest_name).take_while(|(_, it)| !it.is_whitespace());
        let mut name = String::new();
        let mut longest = None;
        for (at, character) in characters {
            name.push(if is_prime(character) { '\'' } else { character });
            if self.is_defined(&name) {
                longest = Some(at + character.len_utf8());
            }
        }
        longest
    }

    fn punctuation(&self, rest: &str, stands_apart: bool) -> usize {
        if stands_apart {
            let length = rest.find(|it: char| it.is_whitespace() || it == '|').unwrap_or(rest.len());
            let is_parted = |it: char| self.parts_punctuation && "()[]{},;".contains(it);
            if !rest[..length].contains(|it| is_word_character(it) || is_parted(it) || "'\"‘“".contains(it)) {
                return length;
            }
        }
        // In `<a><<b>`, the second `<` opens a name.
        if rest.starts_with("<<") && self.angle_name(&rest[1..], false).is_some() {
            return 1;
        }
        OPERATORS.into_iter().find(|operator| rest.starts_with(operator)).map_or(rest.ceil_char_boundary(1), str::len)
    }
}

fn is_bar(word: &Word) -> bool {
    word.form == Form::Bar
}

fn bare(text: &str) -> Found {
    let is_name = text.starts_with(is_word_character);
    (if is_name { with_plain_primes(text) } else { text.to_owned() }, Form::Bare, text.len())
}

/// `||` is a terminal, so `&&|||` ends with a bar and a terminal, and `|||&&` starts with a terminal and a bar.
fn bars(rest: &str, starts_alternative: bool, is_within_line: bool) -> Found {
    let is_double = rest.starts_with("||") && (starts_alternative || !rest.starts_with("|||"));
    let is_assignment = rest.starts_with("|=") && ends_chunk(&rest[2..]) && starts_alternative && is_within_line;
    if is_double || is_assignment { bare(&rest[..2]) } else { ("|".to_owned(), Form::Bar, 1) }
}

fn ends_chunk(rest: &str) -> bool {
    rest.chars().next().is_none_or(|next| next.is_whitespace() || next == '|')
}

fn word_length(text: &str) -> usize {
    text.find(|it| !is_word_character(it)).unwrap_or(text.len())
}

/// The length of the primes after a name. There are none in `expr'+'term`.
fn primes(after_name: &str) -> usize {
    if quoted(after_name).is_some_and(is_plausible) {
        return 0;
    }
    after_name.len() - after_name.trim_start_matches(is_prime).len()
}
