//! Puts a syntax error into words.
//!
//! The words come from the set of tokens that could have come next, never from the number of a state. So they
//! survive a change to the grammar, and a new keyword gets "expected `of`" with no work.

use super::openers::Openers;
use super::repair::{Edit, Input, Search, reach};
use super::tables::Scout;
use super::{Tables, Terminal};
use crate::diagnostics::{Code, Diagnostic, misspelling, quoted};
use crate::source::Span;

/// Tokens with a textbook number of their own, in the order in which they are asked for.
const NUMBERED: [(&str, Code); 7] = [
    ("then", Code::ThenExpected),
    ("do", Code::DoExpected),
    (")", Code::ParenthesisMissing),
    ("]", Code::UnexpectedToken),
    ("end", Code::EndExpected),
    ("}", Code::EndExpected),
    ("until", Code::EndExpected),
];

pub(super) struct Complaint<'a> {
    search: &'a Search<'a>,
    tables: &'static Tables,
    /// The parse just before the token that it cannot take.
    scout: Scout<'a>,
    error: usize,
    previous: Span,
    found: Input,
    edit: Option<Edit>,
}

/// What was expected: its code, its description, and the closer if it is one.
struct Wanted(Code, String, Option<&'static str>);

impl<'a> Complaint<'a> {
    pub fn new(search: &'a Search<'a>, error: usize, edit: Option<Edit>) -> Self {
        let previous = search.before(error);
        let mut scout = Scout::new(search.tables, search.stack);
        reach(&mut scout, &search.input[..error]);
        Complaint { search, tables: search.tables, scout, error, previous, found: search.input[error], edit }
    }

    pub fn diagnostic(&self, openers: &Openers) -> Diagnostic {
        let is_half_of_becomes = self.text(self.found.span) == ":" && self.expects(":=");
        if self.found.terminal.is_none() && !is_half_of_becomes {
            return invalid_text(self.text(self.found.span), self.found.span);
        }
        if let Some((span, keyword)) = self.misspelt_keyword() {
            let code = code_of(keyword).unwrap_or(Code::StatementExpected);
            if self.text(span) == keyword {
                return Diagnostic::error(
                    code,
                    span,
                    format!("`{keyword}` is declared as a name, so it is not a keyword in this program"),
                );
            }
            return Diagnostic::error(
                code,
                span,
                format!("{} is not a keyword; did you mean `{keyword}`?", quoted(self.text(span))),
            );
        }
        let Wanted(code, wanted, closer) = self.wanted();
        let mut diagnostic = match self
            .place_of_missing_token()
            .filter(|&after| closer.is_some() || self.text(after) != ";" || self.is_at_end())
        {
            Some(after) if closer.is_some_and(|closer| self.text(after).eq_ignore_ascii_case(closer)) => {
                Diagnostic::error(code, after.after(), format!("expected another {wanted} here"))
            }
            Some(after) => {
                Diagnostic::error(code, after.after(), format!("expected {wanted} after {}", quoted(self.text(after))))
            }
            None => Diagnostic::error(
                code,
                self.found.span,
                format!("expected {wanted}, but found {}", self.describe_found()),
            ),
        };
        if let Some(opener) = closer.and_then(|closer| openers.unclosed(closer)) {
            diagnostic = diagnostic.see(opener, format!("this {} is not closed", quoted(self.text(opener))));
        }
        diagnostic.notes.extend(self.hint(code));
        diagnostic
    }

    fn text(&self, span: Span) -> &'a str {
        self.search.source.slice(span)
    }

    fn expects(&self, spelling: &str) -> bool {
        self.tables.find(spelling).is_some_and(|terminal| self.scout.would_take(terminal))
    }

    fn found_is(&self, spelling: &str) -> bool {
        self.found.terminal == self.tables.find(spelling)
    }

    fn is_at_end(&self) -> bool {
        self.found.terminal == Some(self.tables.end())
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
        if let Some(Edit { at: at @ 1.., .. }) = self.edit.filter(|&edit| self.closes_block(edit)) {
            return Some(self.search.input[at - 1].span).filter(|span| !span.is_empty());
        }
        let source = self.search.source;
        let is_missing = match self.edit {
            Some(edit) if edit.at == self.error => edit.dropped == 0,
            _ => {
                source.line_of(self.found.span) > source.line_of(self.previous)
                    && self.edit.is_none_or(|edit| edit.dropped == 0)
            }
        };
        ((is_missing || self.found.span.is_empty()) && !self.previous.is_empty()).then_some(self.previous)
    }

    fn closes_block(&self, edit: Edit) -> bool {
        edit.dropped == 0 && edit.inserted.is_some_and(|terminal| matches!(self.tables.spelling(terminal), "end" | "}"))
    }

    /// A name at or just before the error that is nearly a keyword which would fit there.
    fn misspelt_keyword(&self) -> Option<(Span, &'static str)> {
        if let Some(edit) = self.edit {
            let keyword = edit.inserted.filter(|_| self.search.mends_keyword(edit))?;
            return Some((self.search.input[edit.at].span, self.tables.spelling(keyword)));
        }
        (self.error.saturating_sub(1)..=self.error).find_map(|at| {
            let mut scout = Scout::new(self.tables, self.search.stack);
            reach(&mut scout, &self.search.input[..at]);
            let span = self.search.input[at].span;
            let mends =
                |&keyword: &Terminal| self.search.mends_keyword(Edit { at, dropped: 1, inserted: Some(keyword) });
            let keywords = (0..self.tables.terminals.len()).filter(mends).filter(|&keyword| scout.would_take(keyword));
            let spellings = keywords.map(|keyword| self.tables.spelling(keyword));
            spellings.min_by_key(|keyword| misspelling(self.text(span), keyword)).map(|keyword| (span, keyword))
        })
    }

    fn wanted(&self) -> Wanted {
        let phrase = |code, words: &str| Wanted(code, words.to_owned(), None);
        let supplied = self.edit.and_then(|edit| edit.inserted).map(|terminal| self.tables.spelling(terminal));
        let block_closer = ["end", "}", "until"].into_iter().find(|&closer| self.expects(closer));
        let drops_found = self.edit.is_some_and(|edit| edit.at == self.error && edit.dropped > 0);
        let starts_statement = self.expects("if");
        let after_operand = self.expects("*");
        if let Some(closer @ ("end" | "}" | "until")) =
            supplied.or(block_closer.filter(|_| self.found.is_last && !drops_found))
            && (self.expects(closer) || self.expects(";") || starts_statement)
        {
            Wanted(Code::EndExpected, format!("`{closer}`"), Some(closer))
        } else if starts_statement {
            phrase(Code::StatementExpected, "a statement")
        } else if self.expects("NUMBER") && self.expects("(") {
            phrase(Code::ExpressionExpected, "an expression")
        } else if self.expects("NUMBER") {
            phrase(Code::NumberExpected, "a number")
        } else if self.expects("int") {
            phrase(Code::UnexpectedToken, "a declaration that starts with `int` or `void`")
        } else if self.expects("NAME") {
            let is_call = self.text(self.previous).eq_ignore_ascii_case("call");
            if is_call {
                phrase(Code::CallNameExpected, "the name of a procedure")
            } else {
                phrase(Code::NameExpected, "a name")
            }
        } else if self.expects(":=") && self.expects("=") && !self.expects(";") {
            phrase(Code::EqualsExpected, "`=`")
        } else if self.expects(":=") && (self.found_is("=") || !self.expects(";") && !after_operand) {
            phrase(Code::BecomesExpected, if self.expects("==") { "`:=` to assign or `==` to compare" } else { "`:=`" })
        } else if self.expects("#") && !self.expects(")") {
            phrase(Code::RelationExpected, "a relation such as `=` or `<`")
        } else {
            self.wanted_ending(block_closer, supplied)
        }
    }

    /// What was expected after a complete phrase.
    fn wanted_ending(&self, block_closer: Option<&'static str>, supplied: Option<&str>) -> Wanted {
        let phrase = |code, words: &str| Wanted(code, words.to_owned(), None);
        if let Some(&(token, code)) = NUMBERED[..4].iter().find(|(token, _)| self.expects(token) && !self.expects(";"))
        {
            let list_goes_on = supplied == Some(",");
            return Wanted(
                code,
                format!("{}`{token}`", if list_goes_on { "`,` or " } else { "" }),
                Some(token).filter(|_| !list_goes_on),
            );
        }
        if self.expects(";") && self.expects(",") {
            phrase(Code::DeclarationSeparator, "`,` or `;`")
        } else if self.expects(";") && self.is_between_statements() {
            match block_closer.filter(|_| !self.found_starts_statement()) {
                Some(closer) => Wanted(Code::EndExpected, format!("`;` or `{closer}`"), None),
                None => phrase(Code::SemicolonMissing, "`;`"),
            }
        } else if self.expects(";") {
            phrase(Code::DeclarationSeparator, "`;`")
        } else if self.expects(".") {
            phrase(Code::PeriodMissing, "the `.` that ends the program")
        } else {
            phrase(Code::UnexpectedToken, &self.list_expected())
        }
    }

    /// Whether a `;` here would end a statement in a list, not a declaration.
    fn is_between_statements(&self) -> bool {
        let after_semicolon =
            |spelling| self.tables.find(spelling).is_some_and(|next| self.takes_after_semicolon(next));
        !after_semicolon("procedure") || self.tables.find("elif").is_some() && self.expects("*")
    }

    fn found_starts_statement(&self) -> bool {
        self.found.terminal.is_some_and(|found| self.takes_after_semicolon(found))
    }

    fn takes_after_semicolon(&self, next: Terminal) -> bool {
        let mut scout = self.scout.clone();
        self.tables.find(";").is_some_and(|semicolon| scout.take(semicolon)) && scout.take(next)
    }

    /// The keywords and punctuation that were expected. Operators would only go on with what came before.
    fn list_expected(&self) -> String {
        let expected = (0..self.tables.terminals.len()).filter(|&terminal| self.scout.would_take(terminal));
        let mut spellings: Vec<&str> = expected.map(|terminal| self.tables.spelling(terminal)).collect();
        let is_operator = |spelling: &str| spelling.contains(|character| "+-*/%<>=!&|^?".contains(character));
        if self.expects("*") {
            spellings.retain(|spelling| !is_operator(spelling) && !matches!(*spelling, "(" | "["));
        }
        let shown: Vec<String> = spellings
            .iter()
            .filter(|&&spelling| spelling != "OMITTED")
            .take(3)
            .map(|spelling| quoted(spelling))
            .collect();
        if shown.is_empty() { "the end of the file".to_owned() } else { shown.join(" or ") }
    }

    /// The repair, if it is to an earlier token and so says something that the message does not.
    fn hint(&self, code: Code) -> Option<String> {
        let edit = self
            .edit
            .filter(|edit| edit.at < self.error && code != Code::RelationExpected && !self.closes_block(*edit))?;
        let span = self.search.input[edit.at].span;
        let place = format!("{} on line {}", quoted(self.text(span)), self.search.source.line_of(span));
        let inserted = edit.inserted.map(|terminal| self.tables.spelling(terminal));
        match (inserted, edit.dropped) {
            _ if span.is_empty() => None,
            (Some("NAME" | "NUMBER"), _) => None,
            (Some(token), 0) => Some(format!("perhaps `{token}` is missing before the {place}")),
            (Some(token), _) if edit.inserted.is_some_and(|terminal| self.tables.is_keyword(terminal)) => {
                Some(format!("perhaps the {place} should be `{token}`"))
            }
            (Some(_), _) => None,
            (None, _) => Some(format!("perhaps the {place} should not be there")),
        }
    }
}

fn code_of(token: &str) -> Option<Code> {
    NUMBERED.iter().find(|(numbered, _)| *numbered == token).map(|(_, code)| *code)
}

/// The error for text that the lexer could make no token of.
pub(crate) fn invalid_text(text: &str, span: Span) -> Diagnostic {
    let comments = [("(*", "*)"), ("/*", "*/"), ("{", "}")];
    if let Some((opener, closer)) = comments.into_iter().find(|(opener, _)| text.starts_with(opener)) {
        let start = Span::new(span.start(), span.start() + opener.len() as u32);
        return Diagnostic::error(Code::CommentNotClosed, start, format!("this comment has no `{closer}` to close it"));
    }
    let is_stray = |character: &char| !character.is_alphanumeric() && *character != '_';
    let character = text.chars().find(is_stray).or(text.chars().next()).unwrap_or_default();
    let shown = if character.is_ascii_graphic() {
        format!("`{character}`")
    } else {
        format!("{} (U+{:04X})", quoted(&character.to_string()), character as u32)
    };
    let diagnostic =
        Diagnostic::error(Code::StrayCharacter, span, format!("the character {shown} has no meaning here"));
    if "\"'“”‘’".contains(character) {
        diagnostic.note("this language has no strings: it prints only numbers")
    } else {
        diagnostic
    }
}
