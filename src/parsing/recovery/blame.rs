//! Which text round a syntax error is in doubt. Errors there probably come of the first, and are not reported.

use super::repair::{Edit, Search};
use super::scout::Input;
use crate::source::Span;

/// A statement is taken to go on for no more than this after an error, however long its line is.
const MAX_TOKENS: usize = 40;
const MAX_BYTES: usize = 60;

impl Search<'_> {
    /// The last real token before `input[index]`.
    pub fn before(&self, index: usize) -> Span {
        self.input[..index].iter().map(|token| token.span).rfind(|span| !span.is_empty()).unwrap_or(self.last_shifted)
    }

    /// The first token after some text.
    pub fn after(&self, text: Span) -> Span {
        self.input.iter().map(|token| token.span).find(|span| span.start() >= text.end()).unwrap_or(text)
    }

    pub fn spelling(&self, token: &Input) -> &'static str {
        token.terminal.map_or("", |terminal| self.tables.spelling(terminal))
    }

    /// The text that an edit drops, or else the place where it inserts one.
    pub fn place_of(&self, edit: Edit) -> Span {
        if edit.dropped > 0 {
            self.input[edit.at].span.to(self.input[edit.at + edit.dropped - 1].span)
        } else {
            self.before(edit.at).after()
        }
    }

    /// Whether all that was lacking is a `;` at the end of a line. The statements on both sides are whole then.
    pub fn only_parts_statements(&self, Edit { at, dropped, inserted }: Edit) -> bool {
        dropped == 0 && inserted == self.tables.find(";") && !self.is_on_one_line(self.before(at), self.input[at].span)
    }

    /// The text in which an edit may have lost a declaration, as of `c` in a misplaced `char c`.
    pub fn lost_names(&self, edit @ Edit { at, dropped, inserted }: Edit) -> Span {
        let first = if dropped > 0 { self.input[at].span } else { self.before(at) };
        let word = self.source.slice(first);
        let parts_two_words =
            dropped == 0 && inserted == self.tables.find(";") && word.starts_with(char::is_alphabetic);
        let is_like_type = parts_two_words || self.tables.phrasebook.declaring_words.contains(&word);
        match self.input.get(at + dropped) {
            Some(next) if is_like_type && self.spelling(next) == "NAME" => first.to(next.span),
            _ => self.place_of(edit),
        }
    }

    /// The tokens from `first` to `last`, with the rest of their statements as far as those are on the same lines.
    pub fn statement_around(&self, first: usize, last: usize) -> Span {
        let start = self.statement_start(first);
        let from = if start < first { self.input[start].span } else { self.before(first) };
        let later = self.input[last..].iter().take(MAX_TOKENS).take_while(|token| self.goes_with(token, last));
        from.to(later.last().unwrap_or(&self.input[last]).span)
    }

    pub fn statement_start(&self, index: usize) -> usize {
        index - self.input[..index].iter().rev().take_while(|token| self.goes_with(token, index)).count()
    }

    /// Without a `;` at its end, after which the next line starts afresh.
    pub fn rest_of_line(&self, index: usize) -> Span {
        let start = self.input[index].span.start();
        let rest = &self.source.text()[start as usize..];
        let line = rest[..rest.floor_char_boundary(MAX_BYTES)].lines().next().unwrap_or_default();
        Span::at(start).part(0, line.trim_end().trim_end_matches(';').len())
    }

    pub fn is_on_one_line(&self, first: Span, second: Span) -> bool {
        self.source.line_of(first) == self.source.line_of(second)
    }

    /// Whether a token may be in the same statement as `input[index]`, and on the same line.
    fn goes_with(&self, token: &Input, index: usize) -> bool {
        let spelling = self.spelling(token);
        let is_divider = spelling == ";" || self.tables.phrasebook.dividers.contains(&spelling);
        !is_divider && self.is_on_one_line(token.span, self.input[index].span)
    }
}
