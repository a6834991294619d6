//! The pass that reports every syntax error.
//!
//! A scout runs ahead of the real parser. So an error is found while the tokens before it can still be changed, and
//! the actions only ever see a program that fits the grammar.

use logos::Logos;

use super::complaint::Complaint;
use super::driver::{Generated, Parser};
use super::openers::{Openers, is_bracket};
use super::repair::{Edit, Input, Search, Skip, reach};
use super::tables::{Scout, Terminal};
use super::{Event, Vocabulary};
use crate::diagnostics::{Code, MAX_ERRORS};
use crate::source::Span;

/// How many tokens before an error may be changed.
const LOOK_BACK: usize = 40;

/// A line longer than this is taken to hold many statements.
const MAX_LINE_BYTES: usize = 60;

/// How many tokens the scout runs ahead. A wrongly supplied `begin` shows only at the matching `end`.
const LOOK_AHEAD: usize = 2000;

pub(super) fn parse<D: Generated>(
    parser: &mut Parser<'_, D>,
    tokens: impl Iterator<Item = (D::Token, Span)>,
) -> Option<D::Success> {
    let (input, waiting, openers) = (Vec::new(), Vec::new(), Openers::default());
    let is_bracket = (0..=parser.tables.end()).map(|terminal| is_bracket(parser.tables.spelling(terminal))).collect();
    let mut recovery = Recovery { parser, tokens, input, waiting, openers, is_bracket, quiet: Span::MISSING };
    // Errors that are not reported do not count toward the usual limit, and each takes time.
    let mut errors = 0;
    while !recovery.parser.context.is_halted.get() && errors < 4 * MAX_ERRORS {
        recovery.read_ahead();
        let reached = recovery.reach();
        if reached < recovery.input.len() {
            let certain = reached.saturating_sub(LOOK_BACK);
            errors += 1;
            recovery.advance(certain)?;
            recovery.recover(reached - certain)?;
        } else if let Some(last) = recovery.input.iter().position(|token| token.is_last) {
            return recovery.finish(last);
        } else {
            recovery.advance(reached - LOOK_BACK)?;
        }
    }
    None
}

struct Recovery<'p, 'c, D: Generated, I> {
    parser: &'p mut Parser<'c, D>,
    tokens: I,
    /// The tokens that have been read but not parsed, as the tables see them and as the parser takes them.
    input: Vec<Input>,
    waiting: Vec<D::Token>,
    openers: Openers,
    /// For each terminal, whether it matters to `openers`.
    is_bracket: Vec<bool>,
    /// The stretch after a guess at a repair. A syntax error there probably comes of the guess, and is not reported.
    quiet: Span,
}

impl<D: Generated, I: Iterator<Item = (D::Token, Span)>> Recovery<'_, '_, D, I> {
    fn read_ahead(&mut self) {
        let end = Some(self.parser.tables.end());
        while self.input.len() < LOOK_AHEAD && self.input.last().is_none_or(|last| last.terminal != end) {
            let (token, input) = match self.tokens.next() {
                Some((token, span)) => {
                    let terminal = self.parser.definition.token_to_index(&token);
                    (token, Input { terminal, span, is_last: Some(token) == D::Token::FINAL })
                }
                None => (
                    D::Token::INVALID,
                    Input { terminal: end, span: self.before(self.input.len()).after(), is_last: true },
                ),
            };
            self.waiting.push(token);
            self.input.push(input);
        }
    }

    fn reach(&self) -> usize {
        reach(&mut Scout::new(self.parser.tables, &self.parser.stack()), &self.input)
    }

    /// The last real token before `input[index]`.
    fn before(&self, index: usize) -> Span {
        self.input[..index].iter().map(|token| token.span).rfind(|span| !span.is_empty()).unwrap_or(self.parser.last)
    }

    /// Gives `count` tokens to the real parser. This and the methods like it give `None` to end the pass.
    fn advance(&mut self, count: usize) -> Option<()> {
        let (context, tables) = (self.parser.context, self.parser.tables);
        for (input, token) in self.input.drain(..count).zip(self.waiting.drain(..count)) {
            if self.is_bracket[input.terminal?] {
                self.openers.note(context.source, tables.spelling(input.terminal?), input.span);
            }
            (self.parser.take(token, input.span) && !context.is_halted.get()).then_some(())?;
        }
        Some(())
    }

    fn finish(&mut self, last: usize) -> Option<D::Success> {
        if self.input[last].terminal == Some(self.parser.tables.end()) {
            self.advance(last)?;
        } else {
            self.advance(last + 1)?;
            self.read_ahead();
            self.parser.ignore_rest(Some(self.input[0].span).filter(|span| !span.is_empty()));
        }
        self.parser.finish()
    }

    fn recover(&mut self, error: usize) -> Option<()> {
        self.read_ahead();
        let (context, tables, stack) = (self.parser.context, self.parser.tables, self.parser.stack());
        let search = Search { tables, source: context.source, stack: &stack, input: &self.input };
        let edit = search.edit(error);
        let (previous, found) = (self.before(error), self.input[error]);
        context.record(|| Event::Error(found.span));
        let mut openers = self.openers.clone();
        for token in &self.input[..error] {
            openers.note(context.source, tables.spelling(token.terminal?), token.span);
        }
        let mut diagnostic = Complaint::new(&search, error, previous, edit).diagnostic(&openers);
        let first = self.input[self.statement_start(error)].span;
        let advice = D::Token::advice(context.text(first), context.text(previous), context.text(found.span));
        diagnostic.notes.extend(advice.map(str::to_owned));
        if advice.is_some() && context.source.text()[first.range().end..].trim_start().starts_with('(') {
            // The word is a keyword of that other language, such as `for`, and not a name that needs declaring.
            context.note_damage(first, first);
        }
        let follows_guess = self.quiet.overlaps(previous.to(found.span)) || found.is_last && self.openers.are_in_doubt;
        let code = diagnostic.code;
        if !follows_guess || code == Code::CommentNotClosed {
            context.report_always(diagnostic);
        }
        match edit {
            Some(edit) if code != Code::CommentNotClosed => {
                let is_guess = edit.at < error && !search.mends_keyword(edit);
                self.apply(edit, error, is_guess)?;
                if advice.is_some() {
                    // A habit from another language seldom stops at one token.
                    let rest_of_line =
                        context.source.text()[found.span.range().start..].split('\n').next().unwrap_or_default();
                    self.quiet = Span::new(
                        found.span.start(),
                        found.span.start() + rest_of_line.len().min(MAX_LINE_BYTES) as u32,
                    );
                }
                Some(())
            }
            _ => {
                context.note_damage(self.statement_around(error, error), Span::MISSING);
                self.advance(error)?;
                if code == Code::CommentNotClosed { self.close_everything() } else { self.skip() }
            }
        }
    }

    fn apply(&mut self, Edit { at, dropped, inserted }: Edit, error: usize, is_guess: bool) -> Option<()> {
        let (previous, here) = (self.before(at), self.input[at].span);
        let span = if dropped > 0 { here } else { previous.after() };
        // When all that was lacking is a `;`, the statements on both sides of it are whole.
        let only_parts_statements =
            dropped == 0 && inserted == self.parser.tables.find(";") && !self.is_on_one_line(previous, here);
        let statement = self.statement_around(at, error);
        if !only_parts_statements {
            self.parser
                .context
                .note_damage(statement, self.names_in_doubt(previous, at, dropped, inserted).unwrap_or(span));
        }
        if is_guess {
            self.quiet = statement;
            inserted.into_iter().for_each(|terminal| self.openers.note_guessed(self.parser.tables.spelling(terminal)));
        }
        self.input.splice(
            at..at + dropped,
            inserted.map(|terminal| Input { terminal: Some(terminal), span, is_last: false }),
        );
        self.waiting.splice(at..at + dropped, inserted.map(|terminal| self.make_up(terminal)));
        // What has been mended is not to be changed again.
        self.advance(error.max(at + dropped) - dropped + usize::from(inserted.is_some()))
    }

    /// The text of what may have been meant as a declaration: `var i` where none is allowed, or `char c`.
    fn names_in_doubt(&self, previous: Span, at: usize, dropped: usize, inserted: Option<Terminal>) -> Option<Span> {
        let (context, tables, next) = (self.parser.context, self.parser.tables, self.input.get(at + dropped)?);
        let first = if dropped > 0 { self.input[at].span } else { previous };
        let is_like_type = match context.text(first) {
            "var" | "int" => true,
            word => dropped == 0 && inserted == tables.find(";") && word.starts_with(char::is_alphabetic),
        };
        (is_like_type && next.terminal == tables.find("NAME")).then(|| first.to(next.span))
    }

    fn is_on_one_line(&self, first: Span, second: Span) -> bool {
        self.parser.context.source.line_of(first) == self.parser.context.source.line_of(second)
    }

    /// The tokens from `first` to `last`, with the rest of their statements as far as those are on the same lines.
    fn statement_around(&self, first: usize, last: usize) -> Span {
        let start = self.statement_start(first);
        let later = self.input[last..].iter().take_while(|token| self.goes_with(token, last)).take(LOOK_BACK).last();
        if start < first { self.input[start].span } else { self.before(first) }
            .to(later.unwrap_or(&self.input[last]).span)
    }

    fn statement_start(&self, index: usize) -> usize {
        index - self.input[..index].iter().rev().take_while(|token| self.goes_with(token, index)).count()
    }

    fn goes_with(&self, token: &Input, index: usize) -> bool {
        let spelling = token.terminal.map_or("", |terminal| self.parser.tables.spelling(terminal));
        !matches!(spelling, ";" | "{" | "}" | "begin" | "end" | "then" | "do" | "else")
            && self.is_on_one_line(token.span, self.input[index].span)
    }

    fn make_up(&self, terminal: Terminal) -> D::Token {
        match self.parser.tables.spelling(terminal) {
            "NAME" => D::Token::MISSING_NAME,
            "NUMBER" => D::Token::MISSING_NUMBER,
            spelling => D::Token::lexer(spelling).next().and_then(Result::ok).unwrap_or(D::Token::INVALID),
        }
    }

    fn skip(&mut self) -> Option<()> {
        let (context, stack) = (self.parser.context, self.parser.stack());
        let search = Search { tables: self.parser.tables, source: context.source, stack: &stack, input: &self.input };
        let Some(Skip { skipped, height }) = search.skip() else { return self.close_everything() };
        let first = height
            .filter(|&height| height < stack.len())
            .map_or(self.input[0].span, |height| self.parser.text_from(height - 1));
        let dropped = first.to(self.before(skipped));
        self.quiet = first.to(self.statement_around(skipped, skipped));
        context.note_damage(self.quiet, dropped);
        let tables = self.parser.tables;
        self.input
            .drain(..skipped)
            .filter_map(|token| token.terminal)
            .for_each(|terminal| self.openers.note_guessed(tables.spelling(terminal)));
        self.waiting.drain(..skipped);
        if let Some(height) = height {
            self.openers.drop_from(dropped);
            self.parser.take_error(height, dropped);
        }
        self.advance(usize::from(!self.input[0].is_last))
    }

    /// Drops the rest of the file and closes what is open, so that what came before can still be checked.
    fn close_everything(&mut self) -> Option<()> {
        let (tables, end) = (self.parser.tables, self.parser.last.after());
        let whole_rest = Span::at(self.parser.context.source.text().len() as u32);
        self.parser.context.note_damage(self.parser.last.to(whole_rest), end.to(whole_rest));
        let closers: Vec<Terminal> =
            ["}", "end", ")", "]", ";", "NAME"].iter().filter_map(|closer| tables.find(closer)).collect();
        for _ in 0..LOOK_BACK {
            let stack = self.parser.stack();
            let scout = Scout::new(tables, &stack);
            if scout.would_take(tables.end()) {
                self.input = vec![Input { terminal: Some(tables.end()), span: end, is_last: true }];
                self.waiting = vec![D::Token::INVALID];
                return Some(());
            }
            let closer = closers.iter().find(|&&closer| scout.would_take(closer))?;
            self.parser.take(self.make_up(*closer), end);
        }
        None
    }
}
