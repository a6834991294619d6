//! Puts a syntax error into words: what was expected, which `wanted` works out, and where.

use super::openers::Openers;
use super::repair::{Edit, Search};
use super::scout::{Input, Scout};
use super::wanted::{Wanted, code_for_missing};
use crate::diagnostics::{Code, Diagnostic, misspelling, quoted};
use crate::parsing::{Tables, Terminal, invalid_text};
use crate::source::Span;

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
            diagnostic = diagnostic.see(opener, format!("this {} is not closed", quoted(self.text(opener))));
        }
        if let Some(hint) = self.repair_as_hint(wanted.code) {
            diagnostic.add_note(hint.into());
        }
        diagnostic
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
        let message = if self.text(span) == keyword {
            format!("`{keyword}` is declared as a name, so it is not a keyword in this program")
        } else {
            format!("{} is not a keyword; did you mean `{keyword}`?", quoted(self.text(span)))
        };
        let code = code_for_missing(self.tables.phrasebook, keyword).unwrap_or(Code::StatementExpected);
        Diagnostic::error(code, span, message)
    }

    fn expected(&self, Wanted { code, words, closer }: &Wanted) -> Diagnostic {
        // After a `;`, whatever is wrong is in the next statement, unless a block or the file ends there.
        let is_telling = |&after: &Span| self.text(after) != ";" || closer.is_some() || self.is_at_end();
        let Some(after) = self.place_of_missing_token().filter(is_telling) else {
            let message = format!("expected {words}, but found {}", self.describe_found());
            return Diagnostic::error(*code, self.found.span, message);
        };
        let message = if closer.is_some_and(|closer| self.text(after).eq_ignore_ascii_case(closer)) {
            format!("expected another {words} here")
        } else {
            format!("expected {words} after {}", quoted(self.text(after)))
        };
        Diagnostic::error(*code, after.after(), message)
    }

    fn describe_found(&self) -> String {
        match self.found.terminal {
            _ if self.is_at_end() => "the end of the file".to_owned(),
            Some(keyword) if self.tables.is_keyword(keyword) => {
                format!("the keyword {}", quoted(self.text(self.found.span)))
            }
            _ => quoted(self.text(self.found.span)),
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

    /// The repair, if it is to an earlier token and so says something that the message does not.
    fn repair_as_hint(&self, code: Code) -> Option<String> {
        let edit = self.edit?;
        let span = self.search.input[edit.at].span;
        if edit.at == self.error || span.is_empty() || code == Code::RelationExpected || self.closes_block(edit) {
            return None;
        }
        let place = format!("{} on line {}", quoted(self.text(span)), self.search.source.line_of(span));
        let Some(inserted) = edit.inserted else { return Some(format!("perhaps the {place} should not be there")) };
        match self.tables.spelling(inserted) {
            "NAME" | "NUMBER" => None,
            token if edit.dropped == 0 => Some(format!("perhaps `{token}` is missing before the {place}")),
            token if self.tables.is_keyword(inserted) => Some(format!("perhaps the {place} should be `{token}`")),
            _ => None,
        }
    }
}
