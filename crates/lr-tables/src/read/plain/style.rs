//! Decides whether symbols are characters, as in `S->aSb`, or words, as in `stmt -> if expr then stmt`.

use pl0_message::message;
use rustc_hash::FxHashSet;

use super::Body;
use super::empty::might_be_empty;
use super::heads::is_word_character;
use super::layout::Layout;
use super::scanner::{Scanner, WHOLE_WORDS};
use crate::read::word::{Form, Word};
use crate::read::{MAX_REMARKS, ReadOptions, Symbols};
use crate::remark::{Remark, quote};

/// Nobody means these as a row of one-letter terminals.
const KNOWN_WORDS: [&str; 12] =
    ["if", "else", "while", "return", "number", "digit", "ident", "identifier", "int", "const", "true", "false"];

/// Cuts every right side into words first, and starts again if that shows the file to be in another style.
pub(super) fn scan(
    scanner: &mut Scanner<'_>,
    layout: &Layout,
    options: &ReadOptions,
    remarks: &mut Vec<Remark>,
) -> Vec<Body> {
    let bodies = scanner.bodies(layout);
    let sign = if options.symbols.is_none() { sign_of_characters(scanner, &bodies) } else { None };
    if let Some(word) = sign {
        let message = message!("each character is read as one symbol; --symbols words keeps words whole");
        remarks.push(Remark::note(&word.span, message));
        remarks.extend(warning_of_cut_word(scanner, &bodies));
    }
    if sign.is_some() || options.symbols == Some(Symbols::Characters) {
        scanner.symbols = Symbols::Characters;
        return scanner.bodies(layout);
    }

    if options.symbols.is_none() {
        let warning =
            warning_of_glued_symbols(scanner, &bodies).or_else(|| warning_of_glued_terminals(scanner, &bodies));
        remarks.extend(warning.or_else(|| note_on_long_terminal(scanner, &bodies)));
    }
    let is_name = |word: &Word| word.form != Form::Bare || word.text.starts_with(is_word_character);
    let Some((left, right)) = neighbours(&bodies).find(|(a, b)| a.touches(b) && (is_name(a) || is_name(b))) else {
        scanner.parts_punctuation = options.ebnf == Some(true) || bodies.iter().any(has_quotes);
        return scanner.bodies(layout);
    };
    if options.symbols.is_none() && left.form == Form::Bare && right.form == Form::Bare {
        let (first, second) = (quote(&left.text), quote(&right.text));
        let message = message!(
            "{first} and {second} touch, and are read as two symbols; quotes would make them one",
            first,
            second
        );
        remarks.push(Remark::note(&left.span, message));
    }
    bodies
}

/// One long name, as in `Start->aSb`, is enough to make the whole file words.
fn warning_of_glued_symbols(scanner: &Scanner<'_>, bodies: &[Body]) -> Option<Remark> {
    let has_only_rules_for_capitals = |word: &&Word| {
        let mut capitals = word.text.chars().filter(char::is_ascii_uppercase).peekable();
        capitals.peek().is_some() && capitals.all(|capital| scanner.is_defined(&capital.to_string()))
    };
    let mut glued = long_terminals(scanner, bodies).into_iter().filter(has_only_rules_for_capitals);
    let word = glued.find(|word| has_nonterminal(scanner, word) && !is_keyword(scanner, word))?;
    let message = message!("{word} is read as one terminal; --symbols characters parts it", word = quote(&word.text));
    Some(Remark::doubt(&word.span, message))
}

/// In `S -> a S b | ab`, the `ab` is probably the two terminals that the other alternative has.
fn warning_of_glued_terminals(scanner: &Scanner<'_>, bodies: &[Body]) -> Option<Remark> {
    if !bodies.iter().all(|body| is_letter(&body.left)) {
        return None;
    }
    let symbols: FxHashSet<&str> = bodies.iter().flat_map(|body| &body.words).map(|word| word.text.as_str()).collect();
    let is_a_symbol = |character: char| character.is_alphanumeric() && symbols.contains(character.to_string().as_str());
    let word = long_terminals(scanner, bodies).into_iter().find(|word| word.text.chars().all(is_a_symbol))?;
    let message = message!("{word} is read as one terminal; --symbols characters parts it", word = quote(&word.text));
    Some(Remark::doubt(&word.span, message))
}

/// In `S -> while C do S | id=E`, the `E` that touches `=` makes characters of the keywords too.
fn warning_of_cut_word(scanner: &Scanner<'_>, bodies: &[Body]) -> Option<Remark> {
    let is_meant_whole = |word: &&Word| {
        let is_set_off = || neighbours(bodies).any(|(left, right)| left.span == word.span && !left.touches(right));
        KNOWN_WORDS.contains(&word.text.as_str()) || word.text.chars().all(|it| it.is_ascii_lowercase()) && is_set_off()
    };
    let word = long_terminals(scanner, bodies).into_iter().take(MAX_REMARKS).find(is_meant_whole)?;
    let message = message!("{word} is cut into letters; --symbols words keeps it whole", word = quote(&word.text));
    Some(Remark::doubt(&word.span, message))
}

/// In `S->ab|c` nothing shows whether `ab` is one symbol or two.
fn note_on_long_terminal(scanner: &Scanner<'_>, bodies: &[Body]) -> Option<Remark> {
    if is_spaced(bodies) || !bodies.iter().all(|body| is_letter(&body.left)) {
        return None;
    }
    let word = long_terminals(scanner, bodies).into_iter().find(|word| word.text.starts_with(is_word_character))?;
    let message = message!("{word} is read as one symbol; --symbols characters parts it", word = quote(&word.text));
    Some(Remark::note(&word.span, message))
}

fn is_spaced(bodies: &[Body]) -> bool {
    neighbours(bodies).any(|(left, right)| !left.touches(right))
}

/// The words that would be cut up if symbols were characters.
fn long_terminals<'b>(scanner: &Scanner<'_>, bodies: &'b [Body]) -> Vec<&'b Word> {
    let is_whole =
        |text: &str| WHOLE_WORDS.contains(&text) || text == "||" || might_be_empty(text) || scanner.is_defined(text);
    let alternatives = bodies.iter().flat_map(|body| body.words.split(|word| word.form == Form::Bar));
    let words = alternatives.flat_map(|words| words.iter().take_while(|word| word.form != Form::Prec));
    words.filter(|word| word.form == Form::Bare && word.text.chars().count() > 1 && !is_whole(&word.text)).collect()
}

fn has_quotes(body: &Body) -> bool {
    body.words.iter().any(|word| word.form == Form::Quoted)
}

/// The pairs of symbols that stand side by side in an alternative.
fn neighbours(bodies: &[Body]) -> impl Iterator<Item = (&Word, &Word)> {
    let pairs = bodies.iter().flat_map(|body| body.words.iter().zip(body.words.iter().skip(1)));
    let is_symbol = |word: &Word| !matches!(word.form, Form::Bar | Form::Prec);
    pairs.filter(move |(left, right)| is_symbol(left) && is_symbol(right))
}

/// A place where a nonterminal touches another character, in a file whose nonterminals are single letters.
fn sign_of_characters<'b>(scanner: &Scanner<'_>, bodies: &'b [Body]) -> Option<&'b Word> {
    if !bodies.iter().all(|body| is_letter(&body.left)) {
        return None;
    }
    let (is_spaced, long_terminals) = (is_spaced(bodies), long_terminals(scanner, bodies));

    // `aSb` has a nonterminal in it, but the `E` of `IF E THEN S` is not in `THEN`.
    let is_glued = |word: &&&Word| has_nonterminal(scanner, word) && !(is_spaced && is_keyword(scanner, word));
    if let Some(glued) = long_terminals.iter().find(is_glued) {
        return Some(glued);
    }
    // `(E)` reads the same either way, and is no reason to cut up the `while` in another rule.
    if long_terminals.iter().any(|word| is_spaced || KNOWN_WORDS.contains(&word.text.as_str())) {
        return None;
    }
    let is_rule = |word: &Word| word.form == Form::Bare && scanner.is_defined(&word.text);
    let is_touching = |(left, right): &(&Word, &Word)| {
        left.touches(right) && left.form == right.form && (is_rule(left) || is_rule(right))
    };
    neighbours(bodies).find(is_touching).map(|(left, _)| left)
}

/// `E`, `E'` or `E1`.
fn is_letter(left: &Word) -> bool {
    let is_mark = |it: char| it == '\'' || it.is_numeric();
    left.form == Form::Bare && left.text.trim_end_matches(is_mark).chars().count() == 1
}

fn has_nonterminal(scanner: &Scanner<'_>, word: &Word) -> bool {
    let starts_name = |at: usize| {
        let ends = (1..=4).map(|length| at + length).filter(|&end| word.text.is_char_boundary(end));
        ends.into_iter().any(|end| scanner.is_defined(&word.text[at..end]))
    };
    // `E'` with no rule is a slip, and no sign of anything.
    word.text.trim_end_matches('\'').chars().count() > 1 && word.text.char_indices().any(|(at, _)| starts_name(at))
}

/// `THEN`, `then` or `String`: a word in one letter case, with a letter that is not a nonterminal.
fn is_keyword(scanner: &Scanner<'_>, word: &Word) -> bool {
    let letters: Vec<char> = word.text.chars().filter(|&it| it != '_' && !it.is_ascii_digit()).collect();
    let is_upper = letters.iter().all(char::is_ascii_uppercase);
    let is_lower = letters.iter().all(char::is_ascii_lowercase);
    let is_capitalised = letters.len() > 3 && letters[1..].iter().all(char::is_ascii_lowercase);
    (is_upper || is_lower || is_capitalised) && letters.iter().any(|letter| !scanner.is_defined(&letter.to_string()))
}
