//! Drops what stands for the empty string. Some of its many spellings are also common terminals.

use pl0_message::message;
use rustc_hash::FxHashSet;

use super::Body;
use crate::read::ReadOptions;
use crate::read::word::{Form, Word};
use crate::remark::{Remark, quote};

/// Letters that look like ε, and mean nothing else even in the middle of an alternative.
const EPSILONS: [&str; 7] = ["ε", "ϵ", "ɛ", "є", "Є", "Ɛ", "𝜀"];
const WORDS: [&str; 9] = ["空", "空串", "λ", "eps", "epsilon", "empty", "%empty", r"\epsilon", r"\varepsilon"];
/// These are operators too.
const SIGNS: [&str; 2] = ["@", "^"];
/// These are taken only if the file has no other spelling.
const LAST_RESORTS: [&str; 3] = ["$", "#", "e"];
/// These are never taken, but are worth a word.
const RARE: [&str; 13] = ["null", "NULL", "nil", "none", "lambda", "Λ", "~", "&", "ξ", "∈", "∅", "Ø", "£"];

/// Whether a word means the empty string when it is a whole alternative, whatever else the file has.
pub(crate) fn is_empty_word(text: &str) -> bool {
    EPSILONS.contains(&text) || WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a whole alternative should stay one word until it is known what it means.
pub(super) fn might_be_empty(text: &str) -> bool {
    is_empty_word(text) || RARE.contains(&text)
}

pub(super) fn drop_markers(bodies: &mut [Body], options: &ReadOptions, is_ebnf: bool, remarks: &mut Vec<Remark>) {
    let uses = uses(bodies, is_ebnf);
    let is_epsilon = |it: &&Use<'_>| it.word.is_one_of(&EPSILONS);
    let mut markers: Vec<&Use<'_>> = match options.epsilon.as_deref() {
        Some("none") => Vec::new(),
        Some(chosen) => uses.iter().filter(|it| it.is_alone && it.word.text == chosen || is_epsilon(it)).collect(),
        None => guess(bodies, &uses, remarks),
    };
    if let Some(within) = markers.iter().find(|it| !it.is_alone) {
        remarks.push(Remark::note(
            &within.word.span,
            message!("`ε` adds nothing to the symbols beside it, and is dropped"),
        ));
    }
    // `''` cannot be a terminal, whatever the options say.
    markers.extend(uses.iter().filter(|it| it.word.text.is_empty()));

    let dropped: FxHashSet<usize> = markers.iter().map(|it| it.word.span.start).collect();
    for body in bodies {
        body.words.retain(|word| word.form == Form::Bar || !dropped.contains(&word.span.start));
    }
}

/// A word on a right side that is not the name of a rule.
struct Use<'a> {
    word: &'a Word,
    /// It is a whole alternative.
    is_alone: bool,
    /// The nonterminal whose rule it is in.
    left: &'a str,
}

fn uses(bodies: &[Body], is_ebnf: bool) -> Vec<Use<'_>> {
    let defined: FxHashSet<&str> = bodies.iter().map(|body| body.left.text.as_str()).collect();
    let is_edge = |word: Option<&Word>, brackets: &[&str]| {
        word.is_none_or(|word| matches!(word.form, Form::Bar | Form::Prec) || is_ebnf && word.is_one_of(brackets))
    };
    let mut uses = Vec::new();
    for Body { left, words } in bodies {
        for (index, word) in words.iter().enumerate() {
            if word.form == Form::Bar || word.form != Form::Quoted && defined.contains(word.text.as_str()) {
                continue;
            }
            let (before, after) = (words[..index].last(), words.get(index + 1));
            let is_alone = is_edge(before, &["(", "[", "{"]) && is_edge(after, &[")", "]", "}"]);
            uses.push(Use { word, is_alone, left: &left.text });
        }
    }
    uses
}

fn guess<'u>(bodies: &[Body], uses: &'u [Use<'u>], remarks: &mut Vec<Remark>) -> Vec<&'u Use<'u>> {
    let is_plain_marker = |it: &&Use<'_>| {
        it.word.is_one_of(&EPSILONS) || it.is_alone && it.word.form != Form::Quoted && is_empty_word(&it.word.text)
    };
    let mut markers: Vec<&Use<'_>> = uses.iter().filter(is_plain_marker).collect();
    let has_blank = bodies.iter().any(|body| body.words.split(|word| word.form == Form::Bar).any(<[Word]>::is_empty));
    let has_plain_marker = !markers.is_empty() || has_blank || uses.iter().any(|it| it.word.text.is_empty());

    for sign in SIGNS {
        let operator_lists = if has_plain_marker { operator_lists(bodies) } else { FxHashSet::default() };
        let alone = uses.iter().filter(|it| it.is_alone && it.word.is_bare(sign));
        let (operators, empties): (Vec<_>, Vec<_>) = alone.partition(|it| operator_lists.contains(it.left));
        if let Some(first) = operators.first() {
            let message =
                message!("`{sign}` stands among operators, and is a terminal; --epsilon '{sign}' makes it empty", sign);
            remarks.push(Remark::note(&first.word.span, message));
        }
        if let Some(first) = empties.first() {
            let message = message!("`{sign}` is taken for the empty string; --epsilon none makes it a terminal", sign);
            remarks.push(Remark::note(&first.word.span, message));
        }
        markers.extend(empties);
    }
    if has_plain_marker || !markers.is_empty() {
        return markers;
    }

    if let Some(found) =
        LAST_RESORTS.iter().find_map(|text| only_alone(uses, text).filter(|it| !is_in_series(uses, it)))
    {
        let marker = quote(&found[0].word.text);
        let message = message!(
            "{marker} only ever stands alone, and is taken for the empty string; --epsilon none makes it a terminal",
            marker
        );
        remarks.push(Remark::doubt(&found[0].word.span, message));
        return found;
    }
    if let Some(found) = RARE.iter().find_map(|text| only_alone(uses, text)) {
        let text = &found[0].word.text;
        let message = message!("`{text}` is a terminal; --epsilon '{text}' makes it the empty string", text);
        remarks.push(Remark::note(&found[0].word.span, message));
    }
    Vec::new()
}

/// The nonterminals like `op -> & | ^`, whose alternatives are two or more single signs.
fn operator_lists(bodies: &[Body]) -> FxHashSet<&str> {
    let is_sign = |words: &[Word]| matches!(words, [only] if !only.text.contains(char::is_alphanumeric));
    let (mut once, mut lists, mut others) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    for Body { left, words } in bodies {
        for alternative in words.split(|word| word.form == Form::Bar) {
            if !is_sign(alternative) {
                others.insert(left.text.as_str());
            } else if !once.insert(left.text.as_str()) {
                lists.insert(left.text.as_str());
            }
        }
    }
    lists.difference(&others).copied().collect()
}

/// The uses of a word, if there are some and each is a whole alternative.
fn only_alone<'u>(uses: &'u [Use<'u>], text: &str) -> Option<Vec<&'u Use<'u>>> {
    let found: Vec<&Use<'_>> = uses.iter().filter(|it| it.word.text == text).collect();
    (!found.is_empty() && found.iter().all(|it| it.is_alone && it.word.form == Form::Bare)).then_some(found)
}

/// PL/0's `#` among `=` and `<` is a relation, and an `e` between `d` and `f` is a letter.
fn is_in_series(uses: &[Use<'_>], found: &[&Use<'_>]) -> bool {
    let is_beside =
        |text: &&str| uses.iter().any(|it| it.is_alone && it.left == found[0].left && it.word.text == *text);
    match found[0].word.text.as_str() {
        "#" => ["=", "<"].iter().all(is_beside),
        "e" => ["d", "f"].iter().all(is_beside),
        _ => false,
    }
}
