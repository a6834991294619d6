//! Finds the smallest change that lets the parse go on after a syntax error.
//!
//! First comes Burke and Fisher's method: insert, delete or replace one token at or shortly before the error, and
//! keep the edit that gets furthest. If none gets anywhere, tokens are skipped, and the grammar's `!` stands in for
//! the phrase that they were part of.

use std::cmp::Reverse;

use super::scout::{Input, Scout};
use crate::diagnostics::{Diagnostic, Replacement, misspelling};
use crate::parsing::{Tables, Terminal};
use crate::source::{Source, Span};

/// A change must get the parse this many tokens further to count as a repair.
const MIN_PROGRESS: usize = 3;

/// The cost of supplying a keyword or an operator.
const UNLIKELY: usize = 8;

/// What a replacement costs beyond its new token.
const REPLACING: usize = 4;

/// How many enclosing phrases are tried as the place for `!`, and how far down the stack they are looked for.
const MAX_PHRASES: usize = 6;
const MAX_POPPED: usize = 200;

/// Drops `dropped` tokens at index `at`, seldom more than one, and puts `inserted` there.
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

/// The tokens round an error, and the parse before them.
pub(super) struct Search<'a> {
    pub tables: &'static Tables,
    pub source: &'a Source,
    /// The stack before `input[0]`.
    pub stack: &'a [usize],
    pub input: &'a [Input],
    /// The token before `input[0]`.
    pub last_shifted: Span,
}

impl<'a> Search<'a> {
    /// The parse just before `input[index]`, which must be no later than the error.
    pub fn scout_at(&self, index: usize) -> Scout<'a> {
        let mut scout = Scout::new(self.tables, self.stack);
        scout.take_all(&self.input[..index]);
        scout
    }

    /// The edits that get past an error at `input[error]`, the best first.
    pub fn edits(&self, error: usize) -> Vec<Edit> {
        let mut scout = Scout::new(self.tables, self.stack);
        let mut ranked = Vec::new();
        for at in 0..=error {
            for edit in self.edits_at(at, 1, &scout) {
                let reached = self.reach_after(edit, scout.clone());
                if reached >= self.needed_reach(edit, error) {
                    // Getting further counts most. Then come a misspelt keyword, nearness to the error, and a low cost.
                    ranked.push(((reached, self.mends_keyword(edit), edit.at, Reverse(self.cost(edit))), edit));
                }
            }
            scout.take_all(&self.input[at..=at]);
        }
        ranked.sort_by_key(|&(merit, _)| Reverse(merit));
        ranked.into_iter().map(|(_, edit)| edit).collect()
    }

    /// The edit that a hint suggests, or else the best that drops all the tokens of its phrase, such as `3.14` or
    /// `[10]`. That is unless `other` gets further.
    pub fn edit_for_hint(&self, hint: &Diagnostic, error: usize, other: Option<Edit>) -> Option<Edit> {
        let is_in_phrase = |token: &Input| token.span.overlaps(hint.span);
        let Some(at) = self.input[..=error].iter().position(is_in_phrase) else { return other };
        let dropped = self.input[at..].iter().take_while(|token| is_in_phrase(token)).count();
        let edits = self.edits_at(at, dropped, &self.scout_at(at)).into_iter().filter(|edit| edit.dropped > 0);
        if let [Replacement { span, text }] = &hint.repair[..]
            && (*span == hint.span || *span == hint.span.part(0, 0))
            && let Some(terminal) = self.tables.find(text.trim())
            && self.scout_at(at).would_take(terminal)
        {
            let edit = Edit { at, dropped: if span.is_empty() { 0 } else { dropped }, inserted: Some(terminal) };
            if self.reach_after(edit, self.scout_at(at)) > error {
                return Some(edit);
            }
        }
        let reach = |edit: Edit| self.reach_after(edit, self.scout_at(edit.at));
        let good = edits.filter(|&edit| reach(edit) >= self.needed_reach(edit, error));
        // Of equals, `max_by_key` gives the last.
        let best = good.max_by_key(|&edit| (reach(edit), Reverse(self.cost(edit))));
        other.into_iter().chain(best).max_by_key(|&edit| reach(edit))
    }

    /// Every edit at one place that the parse, which `scout` has brought there, could go on from. Those
    /// that drop tokens drop this many.
    pub fn edits_at(&self, at: usize, dropped: usize, scout: &Scout<'_>) -> Vec<Edit> {
        let can_drop = self.input[at].terminal != Some(self.tables.end());
        let mut edits = Vec::new();
        for terminal in 0..self.tables.terminals.len() {
            // A made-up `.` would end the program and hide all the rest.
            if !self.tables.can_be_written(terminal) || self.tables.spelling(terminal) == "." {
                continue;
            }
            if scout.would_take(terminal) {
                edits.push(Edit { at, dropped: 0, inserted: Some(terminal) });
                if can_drop {
                    edits.push(Edit { at, dropped, inserted: Some(terminal) });
                }
            }
        }
        if can_drop {
            edits.push(Edit { at, dropped, inserted: None });
        }
        edits
    }

    /// The index of the token at which the parse would next stop, after an edit at the place of `scout`.
    fn reach_after(&self, edit: Edit, mut scout: Scout<'_>) -> usize {
        if let Some(terminal) = edit.inserted {
            scout.take(terminal);
        }
        let from = edit.at + edit.dropped;
        let reached = from + scout.take_all(&self.input[from..]);
        if reached < self.input.len() {
            return reached;
        }
        // In `x := 3.14; y := 1`, an edit could make the `.` the end of the program. That has not parsed all the text
        // after it, so it earns only a little more than it takes to get there.
        match self.input[from..].iter().position(|token| token.is_last) {
            Some(period) => reached.min(from + period + MIN_PROGRESS),
            None => reached,
        }
    }

    /// How far an edit must get. One of a common token at the error itself is so likely that it needs less proof.
    fn needed_reach(&self, edit: Edit, error: usize) -> usize {
        let is_plain = edit.at == error && self.cost(edit) < UNLIKELY;
        let progress = if is_plain { MIN_PROGRESS - 1 } else { MIN_PROGRESS };
        (error.max(edit.at + edit.dropped) + progress).min(self.input.len())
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
        let Some(inserted) = inserted else { return 3 };
        let cost_of_token = match self.tables.spelling(inserted) {
            ";" | "," => 0,
            ")" | "]" => 1,
            closer if self.tables.phrasebook.is_closer(closer) => 1,
            "NAME" | "NUMBER" => 2,
            keyword if self.tables.phrasebook.ends_heading(keyword) => 2,
            _ => UNLIKELY,
        };
        if dropped > 0 { cost_of_token + REPLACING } else { cost_of_token }
    }

    /// The shortest skip for an error at `input[0]`.
    pub fn skip(&self) -> Option<Skip> {
        let starts = self.places_to_go_on_from();
        for skipped in 0..self.input.len() {
            let rest = &self.input[skipped..];
            // A `;` that ends a line ends the faulty statement, even if the next one has errors too.
            let needed = if self.starts_with_line_end(rest) { 2 } else { MIN_PROGRESS + 1 };
            for (height, scout) in &starts {
                if scout.clone().take_all(rest) >= needed.min(rest.len()) {
                    return Some(Skip { skipped, height: *height });
                }
            }
        }
        None
    }

    /// The parse as it is, and then as it would be with `!` in place of each enclosing phrase, the innermost first.
    fn places_to_go_on_from(&self) -> Vec<(Option<usize>, Scout<'a>)> {
        let mut places = vec![(None, Scout::new(self.tables, self.stack))];
        for height in (1..=self.stack.len()).rev().take(MAX_POPPED) {
            let mut scout = Scout::new(self.tables, &self.stack[..height]);
            if places.len() <= MAX_PHRASES && scout.take(self.tables.error()) {
                places.push((Some(height), scout));
            }
        }
        places
    }

    fn starts_with_line_end(&self, input: &[Input]) -> bool {
        let [first, second, ..] = input else { return false };
        self.spelling(first) == ";" && !self.is_on_one_line(first.span, second.span)
    }
}
