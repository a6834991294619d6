//! Finds the terminals that were probably meant to be nonterminals. One slip turns `statment` into a terminal.

use pl0_message::message;
use rustc_hash::FxHashSet;

use super::MAX_REMARKS;
use super::names::Names;
use super::word::{Form, Word, Written};
use crate::remark::{Remark, RemarkKind, quote};

/// Comparing every terminal with every nonterminal would be slow in a huge grammar, which nobody typed anyway.
const MAX_COMPARISONS: usize = 250_000;

/// Terminals that often stand beside a nonterminal of nearly the same name, such as `consts` or `else'`.
const USUAL_TERMINALS: &str = "begin bool break call case char class const continue digit double else error float \
    func function ident identifier integer letter name number print proc procedure program read real repeat return \
    string struct switch then type until void while write";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    /// `E` or `E'`.
    Letter,
    /// `EXPR`.
    Upper,
    /// `Expr`.
    Capitalised,
    /// `expr-list` or `expr_list`.
    Joined,
    /// `expr`, or a word of a script that has no capitals.
    Lower,
}

fn shape(name: &str) -> Shape {
    let letters = name.trim_end_matches(|it: char| it == '\'' || it.is_ascii_digit());
    match (name.starts_with(char::is_uppercase), letters.contains(char::is_lowercase)) {
        (false, _) if name.contains(['-', '_']) => Shape::Joined,
        (false, _) => Shape::Lower,
        (true, true) => Shape::Capitalised,
        (true, false) if letters.chars().count() == 1 => Shape::Letter,
        (true, false) => Shape::Upper,
    }
}

/// A warning at the first use of each such name.
pub(super) fn find(written: &Written, names: &Names<'_>) -> Vec<Remark> {
    let file = File::new(written, names);
    let mut remarks = Vec::new();
    for word in &file.undefined {
        let likely = file.likely_spelling(word);
        if !file.looks_like_nonterminal(word, likely) {
            continue;
        }
        let name = quote(&as_written(word));
        let message = match likely.map(|likely| quote(&as_written(likely))) {
            Some(likely) => message!("{name} has no rule, so it is a terminal; did you mean {likely}?", name, likely),
            None => message!("{name} has no rule, so it is a terminal", name),
        };
        remarks.push(Remark::new(RemarkKind::NameWithoutRule, &word.span, message));
        if remarks.len() == MAX_REMARKS {
            break;
        }
    }
    remarks
}

fn as_written(word: &Word) -> String {
    if word.form == Form::Angled { format!("<{}>", word.text) } else { word.text.clone() }
}

struct File<'a> {
    /// The first left side of each nonterminal.
    defined: Vec<&'a Word>,
    /// The nonterminals that stand on no right side of another, apart from the start symbol.
    unused: FxHashSet<&'a str>,
    /// The first use of each name that has neither a rule nor a declaration.
    undefined: Vec<&'a Word>,
    /// The shapes that this file keeps for nonterminals.
    nonterminal_shapes: FxHashSet<Shape>,
    is_yacc: bool,
}

impl<'a> File<'a> {
    fn new(written: &'a Written, names: &Names<'_>) -> File<'a> {
        let mut seen = FxHashSet::default();
        let defined: Vec<&Word> = written.rules.iter().map(|it| &it.left).filter(|it| seen.insert(&it.text)).collect();
        let mut unused: FxHashSet<&str> = defined.iter().map(|word| word.text.as_str()).collect();
        if let Some(start) = written.start.as_ref().or(defined.first().copied()) {
            unused.remove(start.text.as_str());
        }

        let declared = written.tokens.iter().chain(written.levels.iter().flat_map(|(_, words)| words));
        let mut known: FxHashSet<&str> = declared.map(|word| word.text.as_str()).chain(["error"]).collect();
        let mut undefined = Vec::new();
        for rule in &written.rules {
            for word in &rule.right {
                let is_name = word.form == Form::Angled || word.text.starts_with(char::is_alphabetic);
                if names.is_nonterminal(word) {
                    if word.text != rule.left.text {
                        unused.remove(word.text.as_str());
                    }
                } else if is_name && word.form != Form::Quoted && known.insert(&word.text) {
                    undefined.push(word);
                }
            }
        }

        let bare = defined.iter().filter(|word| word.form == Form::Bare);
        let mut nonterminal_shapes: FxHashSet<Shape> = bare.map(|word| shape(&word.text)).collect();
        nonterminal_shapes.retain(|&kept| {
            let terminals = undefined.iter().filter(|word| shape(&word.text) == kept).count();
            kept == Shape::Letter || kept != Shape::Lower && terminals * 3 <= undefined.len()
        });
        File { defined, unused, undefined, nonterminal_shapes, is_yacc: written.is_yacc }
    }

    fn looks_like_nonterminal(&self, word: &Word, likely: Option<&Word>) -> bool {
        if self.is_yacc || word.form == Form::Angled || word.text.ends_with('\'') {
            return true;
        }
        if self.nonterminal_shapes.contains(&shape(&word.text)) {
            return true;
        }
        let Some(likely) = likely else { return false };
        let is_usual = USUAL_TERMINALS.split_whitespace().any(|usual| usual.eq_ignore_ascii_case(&word.text));
        let is_alike = likely.form == Form::Bare && is_cased_alike(&likely.text, &word.text);
        let is_long = word.text.chars().count() > 3;
        is_long && !is_usual && is_alike || self.unused.contains(likely.text.as_str())
    }

    /// The nearest nonterminal, if a slip of the fingers could have made the word of it.
    fn likely_spelling(&self, word: &Word) -> Option<&'a Word> {
        if self.defined.len() * self.undefined.len() > MAX_COMPARISONS || word.text.len() > 64 {
            return None;
        }
        let length = word.text.chars().count();
        let allowed = match length {
            0..=2 => 0,
            3..=7 => 1,
            _ => 2,
        };
        let near = self.defined.iter().filter(|candidate| candidate.text.chars().count().abs_diff(length) <= 2);
        let edits = near.map(|&candidate| (edits(&word.text, &candidate.text), candidate));
        let best = edits
            .filter(|&(edits, _)| edits <= allowed)
            .min_by_key(|&(edits, candidate)| (edits, !self.unused.contains(candidate.text.as_str())));
        best.map(|(_, candidate)| candidate).or_else(|| self.only_unused_like(word))
    }

    /// For a name as short as `B`, spelling says nothing. But a rule for `D` that is never used says much.
    fn only_unused_like(&self, word: &Word) -> Option<&'a Word> {
        let is_letter = |word: &Word| shape(&word.text) == Shape::Letter;
        let mut unused = self.defined.iter().copied().filter(|it| self.unused.contains(it.text.as_str()));
        unused.find(|candidate| self.unused.len() == 1 && is_letter(candidate) && is_letter(word))
    }
}

/// `ID` and `id` are most likely a terminal and a nonterminal, and both meant.
fn is_cased_alike(a: &str, b: &str) -> bool {
    let cases = |name: &str| (name.starts_with(char::is_uppercase), name.contains(char::is_lowercase));
    cases(a) == cases(b)
}

/// Letter case and primes cost nothing.
fn edits(a: &str, b: &str) -> usize {
    let plain = |name: &str| name.trim_end_matches('\'').to_lowercase();
    strsim::osa_distance(&plain(a), &plain(b))
}
