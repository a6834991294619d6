//! Finds the smallest change that lets the parse go on after a syntax error.
//!
//! First comes Burke and Fisher's method: insert, delete or replace one token at or shortly before the error, and
//! keep the edit that gets furthest. If none gets anywhere, tokens are skipped, and the grammar's `!` stands in for
//! the phrase that they were part of.

use std::cmp::Reverse;

use super::openers::is_closer;
use super::tables::Scout;
use super::{Tables, Terminal};
use crate::diagnostics::misspelling;
use crate::source::{Source, Span};

/// A change must get the parse this many tokens further to count as a repair.
const MIN_PROGRESS: usize = 3;

/// The cost of supplying a keyword or an operator.
const UNLIKELY: usize = 8;

/// How many enclosing phrases are tried as the place for `!`, and how far down the stack they are looked for.
const MAX_PHRASES: usize = 6;
const MAX_POPPED: usize = 200;

/// A token as the tables see it.
#[derive(Clone, Copy)]
pub(super) struct Input {
    /// `None` for text that is no token.
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// Whether the program is complete once this has been taken.
    pub is_last: bool,
}

/// Drops `dropped` tokens at index `at`, 0 or 1 of them, and puts `inserted` there.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub at: usize,
    pub dropped: usize,
    pub inserted: Option<Terminal>,
}

/// Drops `skipped` tokens from the error on. If there is a `height`, `!` is shifted on that much of the stack.
pub(super) struct Skip {
    pub skipped: usize,
    pub height: Option<usize>,
}

/// How many of `input` the scout can take. If it takes the last of the program, that is all of them.
pub(super) fn reach(scout: &mut Scout<'_>, input: &[Input]) -> usize {
    for (count, token) in input.iter().enumerate() {
        if !token.terminal.is_some_and(|terminal| scout.take(terminal)) {
            return count;
        }
        if token.is_last {
            break;
        }
    }
    input.len()
}

pub(super) struct Search<'a> {
    pub tables: &'static Tables,
    pub source: &'a Source,
    /// The stack before `input[0]`.
    pub stack: &'a [usize],
    pub input: &'a [Input],
    /// The token before `input[0]`.
    pub last_shifted: Span,
}

impl Search<'_> {
    /// The best edit for an error at `input[error]`.
    pub fn edit(&self, error: usize) -> Option<Edit> {
        let mut scout = Scout::new(self.tables, self.stack);
        let mut candidates = Vec::new();
        for at in 0..=error {
            for edit in self.edits_at(at, &scout) {
                let mut trial = scout.clone();
                edit.inserted.map(|terminal| trial.take(terminal));
                let rest = at + edit.dropped;
                candidates.push((self.discounted(rest, rest + reach(&mut trial, &self.input[rest..])), edit));
            }
            reach(&mut scout, &self.input[at..=at]);
        }
        let needed =
            |edit: Edit| error.max(edit.at + edit.dropped) + MIN_PROGRESS - usize::from(self.is_plain(edit, error));
        candidates.retain(|&(reached, edit)| reached >= needed(edit).min(self.input.len()));
        let merit =
            |(reached, edit): &(usize, Edit)| (*reached, self.mends_keyword(*edit), edit.at, Reverse(self.cost(*edit)));
        candidates.into_iter().rev().max_by_key(merit).map(|(_, edit)| edit)
    }

    /// A parse that ends at a `.` in the middle of the text has not got through all of it, as `reach` makes out.
    fn discounted(&self, from: usize, reached: usize) -> usize {
        let period =
            (reached == self.input.len()).then(|| self.input[from..].iter().position(|token| token.is_last)).flatten();
        period.map_or(reached, |period| reached.min(from + period + MIN_PROGRESS))
    }

    /// An edit of a common token at the error itself is so likely to be right that it needs less proof.
    fn is_plain(&self, edit: Edit, error: usize) -> bool {
        edit.at == error && self.cost(edit) < UNLIKELY
    }

    fn edits_at(&self, at: usize, scout: &Scout<'_>) -> Vec<Edit> {
        // A made-up `.` would end the program and hide all the rest, and a token with no spelling cannot be made up.
        let can_insert = |&terminal: &Terminal| {
            !matches!(self.tables.spelling(terminal), "." | "OMITTED") && scout.would_take(terminal)
        };
        let insertions = (0..self.tables.terminals.len()).filter(can_insert).map(Some);
        let most_dropped = usize::from(self.input[at].terminal != Some(self.tables.end()));
        let edits = insertions
            .chain([None])
            .flat_map(|inserted| (0..=most_dropped).map(move |dropped| Edit { at, dropped, inserted }));
        edits.filter(|edit| edit.dropped > 0 || edit.inserted.is_some()).collect()
    }

    /// Whether the edit turns a name into a keyword that is spelt much like it.
    pub fn mends_keyword(&self, Edit { at, dropped, inserted }: Edit) -> bool {
        let Input { terminal, span, .. } = self.input[at];
        dropped == 1
            && terminal == self.tables.find("NAME")
            && inserted.is_some_and(|keyword| {
                self.tables.is_keyword(keyword)
                    && misspelling(self.source.slice(span), self.tables.spelling(keyword)).is_some()
            })
    }

    /// Of edits that get equally far, people most often need a separator added, and seldom a keyword or an operator.
    fn cost(&self, Edit { dropped, inserted, .. }: Edit) -> usize {
        let unlikeliness = match inserted.map(|terminal| self.tables.spelling(terminal)) {
            Some(";" | ",") => 0,
            Some(closer) if is_closer(closer) => 1,
            Some("NAME" | "NUMBER" | "then" | "do") => 2,
            None => 3,
            Some(_) => UNLIKELY,
        };
        unlikeliness + 4 * usize::from(dropped > 0 && inserted.is_some())
    }

    fn ends_line(&self, input: &[Input]) -> bool {
        let [first, second, ..] = input else { return false };
        self.spelling(first) == ";" && !self.is_on_one_line(first.span, second.span)
    }

    /// The shortest skip for an error at `input[0]`.
    pub fn skip(&self) -> Option<Skip> {
        let mut starts = vec![(None, Scout::new(self.tables, self.stack))];
        let heights = (1..=self.stack.len()).rev().take(MAX_POPPED);
        let phrases = heights.filter_map(|height| {
            let mut scout = Scout::new(self.tables, &self.stack[..height]);
            scout.take(self.tables.error()).then_some((Some(height), scout))
        });
        starts.extend(phrases.take(MAX_PHRASES));
        (0..self.input.len()).find_map(|skipped| {
            let rest = &self.input[skipped..];
            // A `;` that ends a line ends the faulty statement, even if the next one has errors too.
            let needed = if self.ends_line(rest) { 2 } else { MIN_PROGRESS + 1 };
            let goes_on = |(_, scout): &&(_, Scout<'_>)| reach(&mut scout.clone(), rest) >= rest.len().min(needed);
            starts.iter().find(goes_on).map(|&(height, _)| Skip { skipped, height })
        })
    }
}
