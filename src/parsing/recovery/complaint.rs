//! Puts a syntax error into words: what was expected, which `wanted` works out, and where.

use super::openers::Openers;
use super::repair::{Edit, Search};
use super::scout::{Input, Scout};
use super::wanted::{Wanted, code_for_missing};
use crate::diagnostics::{Code, Diagnostic, Replacement, misspelling, quoted};
use crate::parsing::scene::Word;
use crate::parsing::{Scene, Tables, Terminal, invalid_text};
use crate::source::Span;
use crate::{Message, message};

pub(super) struct Complaint<'a> {
    search: &'a Search<'a>,
    pub tables: &'static Tables,
    /// The parse just before the token that it cannot take.
    pub scout: Scout<'a>,
    /// The index of that token.
    pub error: usize,
    pub previous: Span,
    pub found: Input,
    /// The repair, if one token is enough.
    pub edit: Option<Edit>,
}

impl<'a> Complaint<'a> {
    pub fn new(search: &'a Search<'a>, error: usize, edit: Option<Edit>) -> Self {
        Complaint {
            search,
            tables: search.tables,
            scout: search.scout_at(error),
            error,
            previous: search.before(error),
            found: search.input[error],
            edit,
        }
    }

    pub fn diagnostic(&self, openers: &Openers) -> Diagnostic {
        let is_half_of_becomes = self.text(self.found.span) == ":" && self.expects(":=");
        if self.found.terminal.is_none() && !is_half_of_becomes {
            return invalid_text(self.text(self.found.span), self.found.span);
        }
        if let Some((span, keyword)) = self.misspelt_keyword() {
            return self.not_a_keyword(span, keyword);
        }
        let wanted = self.wanted();
        let mut diagnostic = self.expected(&wanted);
        if let Some(opener) = wanted.closer.and_then(|closer| openers.unclosed(closer)) {
            let label = message!("this {opener} is not closed", opener = quoted(self.text(opener)));
            diagnostic = diagnostic.see(opener, label);
        }
        self.suggest(diagnostic, &wanted)
    }

    /// What the language's hints say of the error, whose code is given.
    pub fn hint(&self, code: Code) -> Option<Diagnostic> {
        const REACH: usize = 60;
        let Search { input, last_shifted, source, .. } = *self.search;
        let word = |span, terminal| Word { lower_case: self.text(span).to_lowercase(), terminal, span };
        // The token before the input has been shifted, so only its text is known.
        let mut words = if last_shifted.is_empty() { Vec::new() } else { vec![word(last_shifted, "")] };
        let (mut error, mut first) = (0, 0);
        for (index, token) in input.iter().enumerate().take(self.error + REACH) {
            if index == self.search.statement_start(self.error) {
                first = words.len();
            }
            if index == self.error {
                error = words.len();
            }
            if !token.span.is_empty() || index == self.error {
                words.push(word(token.span, self.search.spelling(token)));
            }
        }
        let expects = &|spelling: &str| self.expects(spelling);
        let scene = Scene { source, words, error, first: first as isize - error as isize, code, expects };
        self.tables.phrasebook.hints.iter().find_map(|hint| hint(&scene))
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.search.source.slice(span)
    }

    pub fn expects(&self, spelling: &str) -> bool {
        self.tables.find(spelling).is_some_and(|terminal| self.scout.would_take(terminal))
    }

    fn is_at_end(&self) -> bool {
        self.found.terminal == Some(self.tables.end())
    }

    fn not_a_keyword(&self, span: Span, keyword: &str) -> Diagnostic {
        let code = code_for_missing(self.tables.phrasebook, keyword).unwrap_or(Code::StatementExpected);
        if self.text(span) == keyword {
            let message =
                message!("`{keyword}` is declared as a name, so it is not a keyword in this program", keyword);
            return Diagnostic::error(code, span, message);
        }
        let word = quoted(self.text(span));
        let message = message!("{word} is not a keyword; did you mean `{keyword}`?", word, keyword);
        Diagnostic::error(code, span, message).replace(span, keyword)
    }

    fn expected(&self, Wanted { code, words, closer, .. }: &Wanted) -> Diagnostic {
        let wanted = words.clone();
        // After a `;`, whatever is wrong is in the next statement, unless a block or the file ends there.
        let is_telling = |&after: &Span| self.text(after) != ";" || closer.is_some() || self.is_at_end();
        let Some(after) = self.place_of_missing_token().filter(is_telling) else {
            let message = message!("expected {wanted}, but found {found}", wanted, found = self.describe_found());
            return Diagnostic::error(*code, self.found.span, message);
        };
        let message = if closer.is_some_and(|closer| self.text(after).eq_ignore_ascii_case(closer)) {
            message!("expected another {wanted} here", wanted)
        } else {
            message!("expected {wanted} after {previous}", wanted, previous = quoted(self.text(after)))
        };
        Diagnostic::error(*code, after.after(), message)
    }

    fn describe_found(&self) -> Message {
        let found = quoted(self.text(self.found.span));
        match self.found.terminal {
            _ if self.is_at_end() => message!("the end of the file"),
            Some(keyword) if self.tables.is_keyword(keyword) => message!("the keyword {found}", found),
            _ => Message::verbatim(found),
        }
    }

    /// The token after which something is missing, as opposed to something being wrong with the token found.
    fn place_of_missing_token(&self) -> Option<Span> {
        let place = match self.edit {
            Some(edit) if edit.at > 0 && self.closes_block(edit) => self.search.input[edit.at - 1].span,
            _ if self.is_token_missing() || self.found.span.is_empty() => self.previous,
            _ => return None,
        };
        // A token that recovery has made up is nowhere to point at.
        if place.is_empty() { None } else { Some(place) }
    }

    fn is_token_missing(&self) -> bool {
        match self.edit {
            Some(edit) if edit.dropped > 0 => false,
            Some(edit) if edit.at == self.error => true,
            // With nothing better to go by, a line that stops short lacks something at its end.
            _ => self.search.source.line_of(self.found.span) > self.search.source.line_of(self.previous),
        }
    }

    fn closes_block(&self, edit: Edit) -> bool {
        let is_closer = |terminal| self.tables.blocks().is_final_closer(self.tables.spelling(terminal));
        edit.dropped == 0 && edit.inserted.is_some_and(is_closer)
    }

    /// A name at or just before the error that is nearly a keyword which would fit there.
    fn misspelt_keyword(&self) -> Option<(Span, &'static str)> {
        let Some(edit) = self.edit else {
            return (self.error.saturating_sub(1)..=self.error).find_map(|at| self.keyword_like(at));
        };
        let keyword = edit.inserted.filter(|_| self.search.mends_keyword(edit))?;
        Some((self.search.input[edit.at].span, self.tables.spelling(keyword)))
    }

    fn keyword_like(&self, at: usize) -> Option<(Span, &'static str)> {
        let (scout, span) = (self.search.scout_at(at), self.search.input[at].span);
        let fits = |&keyword: &Terminal| {
            self.search.mends_keyword(Edit { at, dropped: 1, inserted: Some(keyword) }) && scout.would_take(keyword)
        };
        let spellings = (0..self.tables.terminals.len()).filter(fits).map(|keyword| self.tables.spelling(keyword));
        spellings.min_by_key(|keyword| misspelling(self.text(span), keyword)).map(|keyword| (span, keyword))
    }

    /// Adds the edit as a repair, unless it is a guess at what the author meant, such as an operator or an operand.
    fn suggest(&self, diagnostic: Diagnostic, wanted: &Wanted) -> Diagnostic {
        let Some(edit) = self.edit else { return diagnostic };
        let inserted = edit.inserted.map(|terminal| self.tables.spelling(terminal));
        if edit.dropped > 0 && !self.may_be_dropped(edit.at) || matches!(inserted, Some("NAME" | "NUMBER")) {
            return diagnostic;
        }
        let Replacement { span, text } = self.search.replacement(edit);
        let is_named = inserted.is_some_and(|spelling| wanted.named.contains(&spelling));
        if edit.at == self.error && is_named || self.closes_block(edit) {
            return diagnostic.replace(span, text);
        }
        match self.edit_in_words(edit).filter(|_| wanted.code != Code::RelationExpected || inserted.is_none()) {
            Some(note) => diagnostic.replace(span, text).note_on_repair(note),
            None => diagnostic,
        }
    }

    /// An operand or an operator says something, so it is not to be thrown away unless it is there twice.
    fn may_be_dropped(&self, index: usize) -> bool {
        let token = &self.search.input[index];
        let is_doubled = self.text(self.search.before(index)) == self.text(token.span);
        let is_structure = token.terminal.is_some_and(|terminal| self.is_structure(terminal));
        !token.span.is_empty() && (is_doubled || is_structure)
    }

    fn is_structure(&self, terminal: Terminal) -> bool {
        self.tables.is_keyword(terminal) || "( ) [ ] { } , ;".split(' ').any(|it| it == self.tables.spelling(terminal))
    }

    fn edit_in_words(&self, edit: Edit) -> Option<Message> {
        let span = Some(self.search.input[edit.at].span).filter(|span| !span.is_empty())?;
        let (old, line) = (quoted(self.text(span)), self.search.source.line_of(span));
        let Some(inserted) = edit.inserted else {
            return Some(message!("perhaps the {old} on line {line} should not be there", old, line));
        };
        let new = self.tables.spelling(inserted);
        match (edit.dropped, self.is_structure(inserted)) {
            (_, false) => None,
            (0, true) => Some(message!("perhaps `{new}` is missing before the {old} on line {line}", new, old, line)),
            (_, true) => Some(message!("perhaps the {old} on line {line} should be `{new}`", old, line, new)),
        }
    }
}
