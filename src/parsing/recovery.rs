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

/// A file that breaks off deeper than this in brackets is not checked any further.
const MAX_CLOSERS: usize = 40;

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
                None => {
                    let span = self.search(&[]).before(self.input.len()).after();
                    (D::Token::INVALID, Input { terminal: end, span, is_last: true })
                }
            };
            self.waiting.push(token);
            self.input.push(input);
        }
    }

    fn reach(&self) -> usize {
        reach(&mut Scout::new(self.parser.tables, &self.parser.stack()), &self.input)
    }

    fn search<'a>(&'a self, stack: &'a [usize]) -> Search<'a> {
        let Parser { tables, context, last, .. } = *self.parser;
        Search { tables, source: context.source, stack, input: &self.input, last_shifted: last }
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

    /// Reports the error at `input[error]`, and gets past it.
    fn recover(&mut self, error: usize) -> Option<()> {
        self.read_ahead();
        let (context, stack) = (self.parser.context, self.parser.stack());
        let search = self.search(&stack);
        let edit = search.edit(error);
        let (code, is_foreign) = self.report(&search, error, edit);
        let Some(edit) = edit.filter(|_| code != Code::CommentNotClosed) else {
            context.damage.add(search.statement_around(error, error), Span::MISSING);
            self.advance(error)?;
            return if code == Code::CommentNotClosed { self.close_everything() } else { self.skip() };
        };
        let (statement, place) = (search.statement_around(edit.at, error), search.place_of(edit));
        if !search.only_parts_statements(edit) {
            context.damage.add(statement, search.lost_names(edit));
        }
        let is_guess = edit.at < error && !search.mends_keyword(edit);
        // A habit from another language seldom stops at one token.
        self.quiet = if is_foreign {
            search.rest_of_line(error)
        } else if is_guess {
            statement
        } else {
            self.quiet
        };
        if let Some(inserted) = edit.inserted.filter(|_| is_guess) {
            self.openers.note_guessed(self.parser.tables.spelling(inserted));
        }
        self.apply(edit, place, error)
    }

    /// Gives the error's code, and whether it looks like a habit from another language.
    fn report(&self, search: &Search<'_>, error: usize, edit: Option<Edit>) -> (Code, bool) {
        let (context, previous, found) = (self.parser.context, search.before(error), self.input[error]);
        context.record(|| Event::Error(found.span));
        let mut openers = self.openers.clone();
        self.input[..error].iter().for_each(|token| openers.note(context.source, search.spelling(token), token.span));
        let mut diagnostic = Complaint::new(search, error, edit).diagnostic(&openers);

        let start = search.statement_start(error);
        let first = self.input[start].span;
        let advice = D::Token::advice(context.text(first), context.text(previous), context.text(found.span));
        diagnostic.notes.extend(advice.map(str::to_owned));
        if advice.is_some() && self.input.get(start + 1).is_some_and(|second| search.spelling(second) == "(") {
            // The word is a keyword of that other language, such as `for`, and not a name that needs declaring.
            context.damage.add(first, first);
        }
        let follows_guess = self.quiet.overlaps(previous.to(found.span)) || found.is_last && openers.are_in_doubt;
        let code = diagnostic.code;
        if !follows_guess || code == Code::CommentNotClosed {
            context.report_despite_damage(diagnostic);
        }
        (code, advice.is_some())
    }

    fn apply(&mut self, Edit { at, dropped, inserted }: Edit, span: Span, error: usize) -> Option<()> {
        let made_up = inserted.map(|terminal| Input { terminal: Some(terminal), span, is_last: false });
        self.input.splice(at..at + dropped, made_up);
        self.waiting.splice(at..at + dropped, inserted.map(|terminal| self.make_up(terminal)));
        // What has been mended is not to be changed again.
        self.advance(error.max(at + dropped) - dropped + usize::from(inserted.is_some()))
    }

    fn make_up(&self, terminal: Terminal) -> D::Token {
        match self.parser.tables.spelling(terminal) {
            "NAME" => D::Token::MISSING_NAME,
            "NUMBER" => D::Token::MISSING_NUMBER,
            spelling => D::Token::lexer(spelling).next().and_then(Result::ok).unwrap_or(D::Token::INVALID),
        }
    }

    fn skip(&mut self) -> Option<()> {
        let (context, tables, stack) = (self.parser.context, self.parser.tables, self.parser.stack());
        let search = self.search(&stack);
        let Some(Skip { skipped, height }) = search.skip() else { return self.close_everything() };
        let popped = height.filter(|&height| height < stack.len());
        let first = popped.map_or(self.input[0].span, |height| self.parser.text_from(height - 1));
        let dropped = first.to(search.before(skipped));
        self.quiet = first.to(search.statement_around(skipped, skipped));
        context.damage.add(self.quiet, dropped);
        for terminal in self.input.drain(..skipped).filter_map(|token| token.terminal) {
            self.openers.note_guessed(tables.spelling(terminal));
        }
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
        self.parser.context.damage.add(self.parser.last.to(whole_rest), end.to(whole_rest));
        let closers: Vec<Terminal> =
            ["}", "end", ")", "]", ";", "NAME"].iter().filter_map(|closer| tables.find(closer)).collect();
        for _ in 0..MAX_CLOSERS {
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
