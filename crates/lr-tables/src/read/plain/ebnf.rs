//! Expands EBNF into plain rules, which come after those of the file.
//!
//! | In a rule for `A` | Becomes | With |
//! | --- | --- | --- |
//! | `[ x ]`, `x?` | `A_opt` | `A_opt -> x \| ε` |
//! | `{ x }`, `x*` | `A_rep` | `A_rep -> x A_rep \| ε` |
//! | `x+` | `x A_rep` | The same |
//! | `( x \| y )` | `A_alt` | `A_alt -> x \| y` |
//!
//! Repetition recurses to the right, so that a grammar that suits recursive descent comes out LL(1).

use std::vec::IntoIter;

use pl0_message::message;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Body;
use crate::read::ReadOptions;
use crate::read::word::{Form, Word};
use crate::remark::Remark;

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];
const POSTFIXES: [&str; 3] = ["*", "+", "?"];
const MAX_DEPTH: usize = 100;

/// A file that quotes a bracket has another use for the bare ones.
pub(super) fn is_used(bodies: &[Body], options: &ReadOptions, remarks: &mut Vec<Remark>) -> bool {
    if let Some(chosen) = options.ebnf {
        return chosen;
    }
    let words = || bodies.iter().flat_map(|body| &body.words);
    let is_bracket = |text: &str| OPENERS.contains(&text) || CLOSERS.contains(&text);
    let quotes_bracket = words().any(|word| word.form == Form::Quoted && is_bracket(&word.text));
    if quotes_bracket {
        if let Some(word) = words().find(|word| word.is_one_of(&OPENERS) || word.is_one_of(&POSTFIXES)) {
            let message =
                message!("the file quotes a bracket, so it is read as EBNF; --no-ebnf makes bare brackets terminals");
            remarks.push(Remark::note(&word.span, message));
        }
    } else if let Some(word) = words().find(|word| word.is_one_of(&["[", "{"])).or_else(|| first_postfix(bodies)) {
        let message = message!("`{sign}` is a terminal; --ebnf reads the file as EBNF", sign = &word.text);
        remarks.push(Remark::note(&word.span, message));
    }
    quotes_bracket
}

/// A `*`, `+` or `?` that touches the symbol before it and not the one after.
fn first_postfix(bodies: &[Body]) -> Option<&Word> {
    for Body { words, .. } in bodies {
        for (index, word) in words.iter().enumerate().skip(1) {
            let (before, after) = (&words[index - 1], words.get(index + 1));
            let is_free_after = after.is_none_or(|after| !word.touches(after));
            if word.is_one_of(&POSTFIXES) && before.form != Form::Bar && before.touches(word) && is_free_after {
                return Some(word);
            }
        }
    }
    None
}

pub(super) fn expand(mut bodies: Vec<Body>, remarks: &mut Vec<Remark>) -> Result<Vec<Body>, Remark> {
    drop_commas(&mut bodies, remarks);
    let words = || bodies.iter().flat_map(|body| body.words.iter().chain([&body.left]));
    let mut expander = Expander {
        taken: words().map(|word| word.text.clone()).collect(),
        quoted: words().filter(|word| word.form == Form::Quoted).map(|word| word.text.clone()).collect(),
        ..Expander::default()
    };
    for body in &mut bodies {
        let mut words = std::mem::take(&mut body.words).into_iter();
        let alternatives = expander.alternatives(&body.left, &mut words, 0)?;
        if let Some(closer) = words.next() {
            let message = message!(
                "this `{closer}` closes nothing; quote it if it is a terminal, or give --no-ebnf",
                closer = closer.text
            );
            return Err(Remark::malformed(&closer.span, message));
        }
        body.words = joined(&body.left, alternatives);
    }
    bodies.extend(expander.added);
    Ok(bodies)
}

/// ISO's EBNF has a comma between any two symbols.
fn drop_commas(bodies: &mut [Body], remarks: &mut Vec<Remark>) {
    let is_joint = |word: &Word| word.form == Form::Bar || word.is_bare(",");
    let lacks_comma = |pair: &[Word]| {
        let is_open = is_joint(&pair[0]) || pair[0].is_one_of(&OPENERS);
        !is_open && !is_joint(&pair[1]) && !pair[1].is_one_of(&CLOSERS) && !pair[1].is_one_of(&POSTFIXES)
    };
    let Some(comma) = bodies.iter().flat_map(|body| &body.words).find(|word| word.is_bare(",")) else { return };
    let starts_group = |pair: &[Word]| pair[0].is_one_of(&OPENERS) && pair[1].is_bare(",");
    if bodies.iter().flat_map(|body| body.words.windows(2)).any(|pair| lacks_comma(pair) || starts_group(pair)) {
        return;
    }
    remarks.push(Remark::note(
        &comma.span,
        message!("commas stand between all the symbols, and are dropped; quote one to keep it"),
    ));
    for body in bodies {
        body.words.retain(|word| !word.is_bare(","));
    }
}

type Words = IntoIter<Word>;
type Alternatives = Vec<Vec<Word>>;
/// Alternatives without their places in the file, so that they can be compared.
type Spelling = Vec<Vec<(String, Form)>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Construct {
    Option,
    Repetition,
    Choice,
}

#[derive(Default)]
struct Expander {
    /// Every name in the file, and those given out since.
    taken: FxHashSet<String>,
    /// The terminals that the file quotes.
    quoted: FxHashSet<String>,
    /// How many rules have been named after each stem, such as `A_opt`.
    counts: FxHashMap<String, usize>,
    /// Equal constructs share a rule. With one each, a parser would have to choose between them too early.
    known: FxHashMap<(Construct, Spelling), Word>,
    added: Vec<Body>,
}

impl Expander {
    /// Reads up to a closing bracket or the end of the rule.
    fn alternatives(&mut self, left: &Word, words: &mut Words, depth: usize) -> Result<Alternatives, Remark> {
        let mut alternatives = Vec::new();
        let mut sequence = Vec::new();
        while !words.as_slice().first().is_some_and(|word| word.is_one_of(&CLOSERS))
            && let Some(word) = words.next()
        {
            if word.form == Form::Bar {
                alternatives.push(std::mem::take(&mut sequence));
            } else {
                sequence.extend(self.factor(left, word, words, depth)?);
            }
        }
        alternatives.push(sequence);
        Ok(alternatives)
    }

    /// A symbol or a bracketed part, with any postfix operators.
    fn factor(&mut self, left: &Word, first: Word, words: &mut Words, depth: usize) -> Result<Vec<Word>, Remark> {
        let (mut inner, mut last) = (vec![vec![first.clone()]], first.clone());
        if first.is_one_of(&OPENERS) {
            (inner, last) = self.bracketed(left, &first, words, depth)?;
        }
        let mut postfix = self.postfix(&last, words);
        // Some write `{ x }*` and `{ x }+`, where the braces only group.
        if first.is_bare("[") || first.is_bare("{") && postfix.is_none() {
            let construct = if first.is_bare("[") { Construct::Option } else { Construct::Repetition };
            inner = vec![vec![self.rule_for(left, construct, inner)]];
        }
        while let Some(operator) = postfix {
            inner = vec![match operator.text.as_str() {
                "?" => vec![self.rule_for(left, Construct::Option, inner)],
                "*" => vec![self.rule_for(left, Construct::Repetition, inner)],
                _ => {
                    let once = self.one_symbol(left, inner);
                    vec![once.clone(), self.rule_for(left, Construct::Repetition, vec![vec![once]])]
                }
            }];
            postfix = self.postfix(&operator, words);
        }
        Ok(if inner.len() == 1 { inner.swap_remove(0) } else { vec![self.one_symbol(left, inner)] })
    }

    /// What stands between an opening bracket and its closer, and that closer.
    fn bracketed(
        &mut self,
        left: &Word,
        opener: &Word,
        words: &mut Words,
        depth: usize,
    ) -> Result<(Alternatives, Word), Remark> {
        if depth == MAX_DEPTH {
            return Err(Remark::malformed(&opener.span, message!("brackets are nested more than 100 deep")));
        }
        let inner = self.alternatives(left, words, depth + 1)?;
        let is_pair = |closer: &Word| OPENERS.iter().zip(CLOSERS).any(|(a, b)| opener.is_bare(a) && closer.is_bare(b));
        let closer = words.next().filter(is_pair).ok_or_else(|| {
            let message = message!(
                "this `{opener}` is not closed; quote it if it is a terminal, or give --no-ebnf",
                opener = &opener.text
            );
            Remark::malformed(&opener.span, message)
        })?;
        Ok((inner, closer))
    }

    /// Takes a postfix operator. The `+` of `E + T` is none, unless the file shows that it quotes such terminals.
    fn postfix(&self, operand: &Word, words: &mut Words) -> Option<Word> {
        let [sign, after @ ..] = words.as_slice() else { return None };
        let ends_sequence = after.first().is_none_or(|next| next.form == Form::Bar || next.is_one_of(&CLOSERS));
        let is_attached = operand.touches(sign) && after.first().is_none_or(|next| !sign.touches(next));
        let is_postfix =
            ends_sequence || is_attached || operand.is_one_of(&CLOSERS) || self.quoted.contains(&sign.text);
        if sign.is_one_of(&POSTFIXES) && is_postfix { words.next() } else { None }
    }

    fn one_symbol(&mut self, left: &Word, inner: Alternatives) -> Word {
        match &inner[..] {
            [only] if only.len() == 1 => only[0].clone(),
            _ => self.rule_for(left, Construct::Choice, inner),
        }
    }

    /// The nonterminal that stands for a construct.
    fn rule_for(&mut self, left: &Word, construct: Construct, mut inner: Alternatives) -> Word {
        let spelled = |words: &Vec<Word>| words.iter().map(|word| (word.text.clone(), word.form)).collect();
        let key = (construct, inner.iter().map(spelled).collect());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let name = Word { text: self.fresh_name(&left.text, construct), ..left.clone() };
        if construct != Construct::Choice {
            inner.retain(|sequence| !sequence.is_empty());
            if construct == Construct::Repetition {
                inner.iter_mut().for_each(|sequence| sequence.push(name.clone()));
            }
            inner.push(Vec::new());
        }
        self.added.push(Body { left: name.clone(), words: joined(left, inner) });
        self.known.insert(key, name.clone());
        name
    }

    fn fresh_name(&mut self, left: &str, construct: Construct) -> String {
        let stem = match construct {
            Construct::Option => format!("{left}_opt"),
            Construct::Repetition => format!("{left}_rep"),
            Construct::Choice => format!("{left}_alt"),
        };
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let name = if *count == 1 { stem.clone() } else { format!("{stem}{count}") };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

fn joined(left: &Word, alternatives: Alternatives) -> Vec<Word> {
    alternatives.join(&Word::new("|", Form::Bar, left.span.clone()))
}
