//! The pass that reports every syntax error.
//!
//! A scout runs ahead of the real parser. So an error is found while the tokens before it can still be changed, and
//! the actions only ever see a program that fits the grammar. Take `x := (1 + 2; y := 3`:
//!
//! 1. `scout` follows the tables, with no actions, and stops at the `;`.
//! 2. `repair` tries each edit of one token, there and a little earlier. Deleting the `(` gets to the end of the text,
//!    and so does inserting `)` before the `;`. The second wins, since it is nearer to the error.
//! 3. `complaint` and `wanted` say "expected `)` after `2`", and `openers` points at the `(`. One of the
//!    language's hints may know better words.
//! 4. `blame` marks that statement as damaged, so that errors of meaning in it are not reported.
//! 5. The real parser is given the tokens with the `)` among them, and the scout sets off again.
//!
//! `docs/architecture.md` follows a case that no single edit mends.

mod blame;
mod complaint;
mod openers;
mod repair;
mod scout;
mod suggestion;
mod wanted;

use logos::Logos;

use self::complaint::Complaint;
use self::openers::Openers;
use self::repair::{Edit, Search, Skip};
use self::scout::{Input, Scout};
pub(crate) use self::suggestion::Alternative;
use super::driver::{Generated, Parser};
use super::{Detail, Event, Terminal, Vocabulary, invalid_text};
use crate::diagnostics::{Code, MAX_ERRORS};
use crate::source::Span;

/// How many tokens before an error may be changed.
const LOOK_BACK: usize = 40;

/// A file that breaks off deeper than this in brackets is not checked any further.
const MAX_CLOSERS: usize = 40;

/// How many tokens the scout runs ahead. A wrongly supplied opener shows only at the matching closer.
const LOOK_AHEAD: usize = 2000;

/// Errors that are not reported do not count toward the usual limit, and each takes time.
const MAX_REPAIRS: usize = 4 * MAX_ERRORS;

/// The pass cannot go on. What it has reported so far stands.
struct GivenUp;

pub(super) fn parse<D: Generated>(
    parser: &mut Parser<'_, D>,
    tokens: impl Iterator<Item = (D::Token, Span)>,
) -> Option<D::Success> {
    let tables = parser.tables;
    let openers = Openers::new(tables.blocks());
    let mut recovery = Recovery {
        parser,
        tokens,
        input: Vec::new(),
        waiting: Vec::new(),
        is_bracket: (0..=tables.end()).map(|terminal| openers.care_about(tables.spelling(terminal))).collect(),
        openers,
        quiet: Span::MISSING,
        last_read: None,
        has_read_end: false,
    };
    let result = recovery.run().ok();
    recovery.report_unclosed_comment();
    result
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
    /// The last token that has been read before the end of the program.
    last_read: Option<Input>,
    has_read_end: bool,
}

/// What the report of an error has found out about it.
struct Reported {
    code: Code,
    /// It looks like a habit from another language.
    is_foreign: bool,
    edit: Option<Edit>,
}

impl<D: Generated, I: Iterator<Item = (D::Token, Span)>> Recovery<'_, '_, D, I> {
    fn run(&mut self) -> Result<D::Success, GivenUp> {
        let mut repairs = 0;
        while !self.parser.context.is_halted.get() && repairs < MAX_REPAIRS {
            self.read_ahead();
            let reached = Scout::new(self.parser.tables, &self.parser.stack()).take_all(&self.input);
            // No repair will change the tokens before these.
            let certain = reached.saturating_sub(LOOK_BACK);
            if reached < self.input.len() {
                repairs += 1;
                self.advance(certain)?;
                self.recover(reached - certain)?;
            } else if let Some(last) = self.input.iter().position(|token| token.is_last) {
                return self.finish(last);
            } else {
                self.advance(certain)?;
            }
        }
        Err(GivenUp)
    }

    fn read_ahead(&mut self) {
        let end = Some(self.parser.tables.end());
        while self.input.len() < LOOK_AHEAD && self.input.last().is_none_or(|last| last.terminal != end) {
            if let Some((token, span)) = self.tokens.next() {
                let terminal = self.parser.definition.token_to_index(&token);
                self.queue(token, Input { terminal, span, is_last: Some(token) == D::Token::FINAL });
            } else {
                self.queue_end(self.search(&[]).before(self.input.len()).after());
            }
        }
    }

    fn queue(&mut self, token: D::Token, input: Input) {
        self.has_read_end |= input.is_last;
        if !self.has_read_end {
            self.last_read = Some(input);
        }
        self.waiting.push(token);
        self.input.push(input);
    }

    /// The end of the input is never given to the parser as a token, so any will do for it.
    fn queue_end(&mut self, span: Span) {
        self.queue(D::Token::INVALID, Input { terminal: Some(self.parser.tables.end()), span, is_last: true });
    }

    fn search<'a>(&'a self, stack: &'a [usize]) -> Search<'a> {
        let Parser { tables, context, last, .. } = *self.parser;
        Search { tables, source: context.source, stack, input: &self.input, last_shifted: last }
    }

    /// Gives `count` tokens to the real parser.
    fn advance(&mut self, count: usize) -> Result<(), GivenUp> {
        let (context, tables) = (self.parser.context, self.parser.tables);
        for (input, token) in self.input.drain(..count).zip(self.waiting.drain(..count)) {
            let terminal = input.terminal.ok_or(GivenUp)?;
            if self.is_bracket[terminal] {
                self.openers.note(context.source, tables.spelling(terminal), input.span);
            }
            if !self.parser.take(token, input.span) || context.is_halted.get() {
                return Err(GivenUp);
            }
        }
        Ok(())
    }

    fn finish(&mut self, last: usize) -> Result<D::Success, GivenUp> {
        if self.input[last].terminal == Some(self.parser.tables.end()) {
            self.advance(last)?;
        } else {
            self.advance(last + 1)?;
            self.read_ahead();
            if !self.input[0].span.is_empty() {
                self.parser.ignore_rest(self.input[0].span);
            }
        }
        self.parser.finish().ok_or(GivenUp)
    }

    /// Reports the error at `input[error]`, and gets past it.
    fn recover(&mut self, error: usize) -> Result<(), GivenUp> {
        self.read_ahead();
        let (context, stack) = (self.parser.context, self.parser.stack());
        let search = self.search(&stack);
        let Reported { code, is_foreign, edit } = self.report(&search, error);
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
        if is_foreign {
            // A habit from another language seldom stops at one token.
            self.quiet = search.rest_of_line(error);
        } else if is_guess {
            self.quiet = statement;
        }
        if is_guess && let Some(inserted) = edit.inserted {
            self.openers.note_guessed(self.parser.tables.spelling(inserted));
        }
        self.apply(edit, place, error)
    }

    fn report(&self, search: &Search<'_>, error: usize) -> Reported {
        let (context, previous, found) = (self.parser.context, search.before(error), self.input[error]);
        context.record(|| Event::Error(found.span, found.terminal));
        let mut openers = self.openers.clone();
        for token in &self.input[..error] {
            openers.note(context.source, search.spelling(token), token.span);
        }
        let edits = search.edits(error);
        let mut edit = edits.first().copied();
        let complaint = Complaint::new(search, error, edit);
        let plain = complaint.diagnostic(&openers);
        let hint = if plain.code == Code::CommentNotClosed { None } else { complaint.hint(plain.code) };
        let is_foreign = hint.is_some();
        let diagnostic = hint.unwrap_or(plain);
        if is_foreign {
            // Its words are of that other language, and may have been meant to declare the name after them.
            context.damage.add(diagnostic.span, diagnostic.span.to(search.after(diagnostic.span)));
            edit = search.edit_for_hint(&diagnostic, error, edit);
        }
        if context.first_syntax_error.get().is_none() {
            context.first_syntax_error.set(Some(diagnostic.code));
            if let Detail::Alternatives(found) = context.pass.detail {
                // A hint knows what the mistake is, so it needs no others.
                found.replace(if is_foreign { Vec::new() } else { search.alternatives(error, &edits, &openers) });
                context.is_halted.set(true);
            }
        }
        let reported = Reported { code: diagnostic.code, is_foreign, edit };
        let follows_guess = self.quiet.overlaps(previous.to(found.span)) || found.is_last && openers.are_in_doubt;
        if !follows_guess || diagnostic.code == Code::CommentNotClosed {
            context.report_despite_damage(diagnostic);
        } else {
            context.unreported.update(|count| count + 1);
        }
        reported
    }

    /// Such a comment takes up the rest of the file, and the repair of an earlier error may have dropped it unseen.
    fn report_unclosed_comment(&self) {
        let context = self.parser.context;
        let Some(Input { terminal: None, span, .. }) = self.last_read else { return };
        let error = invalid_text(context.text(span), span);
        if error.code == Code::CommentNotClosed && !context.diagnostics.borrow().contains(&error) {
            context.report_despite_damage(error);
        }
    }

    fn apply(&mut self, Edit { at, dropped, inserted }: Edit, span: Span, error: usize) -> Result<(), GivenUp> {
        // What has been mended is not to be changed again, so the parser is given all of it.
        let mut mended = error.max(at + dropped) - dropped;
        self.input.drain(at..at + dropped);
        self.waiting.drain(at..at + dropped);
        if let Some(terminal) = inserted {
            self.input.insert(at, Input { terminal: Some(terminal), span, is_last: false });
            self.waiting.insert(at, self.make_up(terminal));
            mended += 1;
        }
        self.advance(mended)
    }

    fn make_up(&self, terminal: Terminal) -> D::Token {
        match self.parser.tables.spelling(terminal) {
            "NAME" => D::Token::name(Span::MISSING),
            "NUMBER" => D::Token::MISSING_NUMBER,
            spelling => D::Token::lexer(spelling).next().and_then(Result::ok).unwrap_or(D::Token::INVALID),
        }
    }

    /// Gets past an error at `input[0]` that no one edit mends.
    fn skip(&mut self) -> Result<(), GivenUp> {
        // A file that is still being typed just breaks off. Skipping could lose its last function, whose names an
        // editor wants, though errors in it are not worth reporting.
        let is_for_editor = matches!(self.parser.context.pass.detail, Detail::Uses | Detail::Spans);
        if is_for_editor && self.input[0].terminal == Some(self.parser.tables.end()) && self.closers().is_some() {
            return self.close_everything();
        }
        let (context, tables, stack) = (self.parser.context, self.parser.tables, self.parser.stack());
        let search = self.search(&stack);
        let Some(Skip { skipped, height }) = search.skip() else { return self.close_everything() };
        context.unreported.update(|count| count + skipped);
        let first = match height {
            Some(height) if height < stack.len() => self.parser.text_from(height - 1),
            _ => self.input[0].span,
        };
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
        // The next repair must come after the token that the parse goes on with.
        if self.input[0].is_last { Ok(()) } else { self.advance(1) }
    }

    /// Drops the rest of the file and closes what is open, so that what came before can still be checked.
    fn close_everything(&mut self) -> Result<(), GivenUp> {
        let (context, end) = (self.parser.context, self.parser.last.after());
        let end_of_file = Span::at(context.source.text().len() as u32);
        context.damage.add(self.parser.last.to(end_of_file), end.to(end_of_file));
        for closer in self.closers().ok_or(GivenUp)? {
            self.parser.take(self.make_up(closer), end);
        }
        self.input.clear();
        self.waiting.clear();
        self.queue_end(end);
        Ok(())
    }

    /// The tokens that would bring the program to an end from here, if a few do.
    fn closers(&self) -> Option<Vec<Terminal>> {
        let (tables, stack) = (self.parser.tables, self.parser.stack());
        let block_closers = tables.phrasebook.closers().filter(|closer| tables.blocks().is_final_closer(closer));
        let candidates: Vec<Terminal> =
            block_closers.chain([")", "]", ";", "NAME"]).filter_map(|closer| tables.find(closer)).collect();
        let (mut scout, mut closers) = (Scout::new(tables, &stack), Vec::new());
        while closers.len() < MAX_CLOSERS {
            if scout.would_take(tables.end()) {
                return Some(closers);
            }
            let &closer = candidates.iter().find(|&&closer| scout.would_take(closer))?;
            scout.take(closer);
            closers.push(closer);
        }
        None
    }
}
