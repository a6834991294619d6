//! Names what was expected at a syntax error.
//!
//! The words come from the set of tokens that could have come next, never from the number of a state. If both a number
//! and a `(` could, that is "an expression". So the words survive a change to the grammar, and a new keyword gets
//! "expected `of`" with no work.

use super::complaint::Complaint;
use crate::diagnostics::{Code, quoted};
use crate::parsing::{Phrasebook, Terminal};
use crate::{Message, message};

const BRACKETS: [(&str, Code); 2] = [(")", Code::ParenthesisMissing), ("]", Code::UnexpectedToken)];

/// A list of every token that could have come would not be read.
const MAX_LISTED: usize = 3;

pub(super) struct Wanted {
    pub code: Code,
    /// They follow "expected".
    pub words: Message,
    /// The token, if it is one alone and may have an opener to point at.
    pub closer: Option<&'static str>,
    /// The tokens that the words name. A repair that supplies one of them is what the message suggests.
    pub named: Vec<&'static str>,
}

impl Wanted {
    fn phrase(code: Code, words: Message) -> Wanted {
        Wanted { code, words, closer: None, named: Vec::new() }
    }

    fn one_of(code: Code, spellings: &[&'static str]) -> Wanted {
        let each = spellings.iter().map(|spelling| Message::verbatim(quoted(spelling)));
        let words = each.reduce(|first, second| message!("{first} or {second}", first, second));
        Wanted { named: spellings.to_vec(), ..Wanted::phrase(code, words.unwrap_or(message!("the end of the file"))) }
    }

    fn token(code: Code, spelling: &'static str) -> Wanted {
        Wanted { closer: Some(spelling), ..Wanted::one_of(code, &[spelling]) }
    }
}

/// The code for a keyword whose absence has a number of its own in the textbook.
pub(super) fn code_for_missing(phrasebook: &Phrasebook, keyword: &str) -> Option<Code> {
    if phrasebook.is_closer(keyword) {
        return Some(Code::EndExpected);
    }
    phrasebook.heading_ends.iter().find(|&&(known, _)| known == keyword).map(|&(_, code)| code)
}

impl Complaint<'_> {
    pub fn wanted(&self) -> Wanted {
        if let Some(closer) = self.missing_closer() {
            return Wanted::token(Code::EndExpected, closer);
        }
        self.wanted_start().or_else(|| self.wanted_operator()).unwrap_or_else(|| self.wanted_ending())
    }

    /// The token that the repair supplies.
    fn supplied(&self) -> Option<&'static str> {
        self.edit?.inserted.map(|terminal| self.tables.spelling(terminal))
    }

    fn expected_closer(&self) -> Option<&'static str> {
        self.tables.phrasebook.closers().find(|closer| self.expects(closer))
    }

    /// The closer of a block, if the repair supplies one or the program stops short of one.
    fn missing_closer(&self) -> Option<&'static str> {
        let phrasebook = self.tables.phrasebook;
        let drops_found = self.edit.is_some_and(|edit| edit.at == self.error && edit.dropped > 0);
        let closer = match self.supplied() {
            Some(token) if phrasebook.is_closer(token) => token,
            None if self.found.is_last && !drops_found => self.expected_closer()?,
            _ => return None,
        };
        let is_between_statements = self.expects(";") || self.expects(phrasebook.starts_statement);
        if self.expects(closer) || is_between_statements { Some(closer) } else { None }
    }

    /// A phrase that should have begun here.
    fn wanted_start(&self) -> Option<Wanted> {
        let phrasebook = self.tables.phrasebook;
        let is_call = phrasebook.calls.is_some_and(|keyword| self.text(self.previous).eq_ignore_ascii_case(keyword));
        let declaration = phrasebook.starts_declaration.filter(|(keyword, _)| self.expects(keyword));
        Some(if self.expects(phrasebook.starts_statement) {
            Wanted::phrase(Code::StatementExpected, message!("a statement"))
        } else if self.expects("NUMBER") && self.expects("(") {
            Wanted::phrase(Code::ExpressionExpected, message!("an expression"))
        } else if self.expects("NUMBER") {
            Wanted::phrase(Code::NumberExpected, message!("a number"))
        } else if let Some((_, words)) = declaration {
            Wanted::phrase(Code::UnexpectedToken, words())
        } else if self.expects("NAME") && is_call {
            Wanted::phrase(Code::CallNameExpected, message!("the name of a procedure"))
        } else if self.expects("NAME") {
            Wanted::phrase(Code::NameExpected, message!("a name"))
        } else {
            return None;
        })
    }

    /// The `=` of a constant, the `:=` of an assignment, or a relation.
    fn wanted_operator(&self) -> Option<Wanted> {
        let could_end = self.expects(";");
        let found_equals = self.found.terminal == self.tables.find("=");
        Some(if self.expects(":=") && self.expects("=") && !could_end {
            Wanted::one_of(Code::EqualsExpected, &["="])
        } else if self.expects(":=") && (found_equals || !could_end && !self.is_after_operand()) {
            Wanted::one_of(Code::BecomesExpected, &[":="])
        } else if self.expects("#") && !self.expects(")") && !could_end && !self.could_end_phrase() {
            Wanted::phrase(Code::RelationExpected, message!("a relation such as `=` or `<`"))
        } else {
            return None;
        })
    }

    /// What should have come after a complete phrase.
    fn wanted_ending(&self) -> Wanted {
        if self.expects(";") {
            return self.wanted_separator();
        }
        let mut endings = self.tables.phrasebook.heading_ends.iter().chain(&BRACKETS);
        match endings.find(|(token, _)| self.expects(token)) {
            Some(&(token, code)) if self.supplied() == Some(",") => Wanted::one_of(code, &[",", token]),
            Some(&(token, code)) => Wanted::token(code, token),
            None if self.expects(".") => Wanted::phrase(Code::PeriodMissing, message!("the `.` that ends the program")),
            None => Wanted::one_of(Code::UnexpectedToken, &self.list_expected()),
        }
    }

    fn wanted_separator(&self) -> Wanted {
        if self.expects(",") {
            return Wanted::one_of(Code::DeclarationSeparator, &[",", ";"]);
        }
        if !self.would_end_statement() {
            return Wanted::one_of(Code::DeclarationSeparator, &[";"]);
        }
        let found_starts_statement = self.found.terminal.is_some_and(|found| self.takes_after_semicolon(found));
        match self.expected_closer() {
            Some(closer) if !found_starts_statement => Wanted::one_of(Code::EndExpected, &[";", closer]),
            _ => Wanted::one_of(Code::SemicolonMissing, &[";"]),
        }
    }

    fn could_end_phrase(&self) -> bool {
        self.expects(".") || self.tables.phrasebook.heading_ends.iter().any(|(keyword, _)| self.expects(keyword))
    }

    fn is_after_operand(&self) -> bool {
        self.expects("*")
    }

    /// Whether a `;` here would end a statement, and not a declaration.
    fn would_end_statement(&self) -> bool {
        let phrasebook = self.tables.phrasebook;
        if phrasebook.has_expression_statements && self.is_after_operand() {
            return true;
        }
        let telltale = phrasebook.follows_declaration.and_then(|keyword| self.tables.find(keyword));
        !telltale.is_some_and(|keyword| self.takes_after_semicolon(keyword))
    }

    fn takes_after_semicolon(&self, next: Terminal) -> bool {
        let mut scout = self.scout.clone();
        self.tables.find(";").is_some_and(|semicolon| scout.take(semicolon)) && scout.take(next)
    }

    /// The keywords and punctuation that were expected.
    fn list_expected(&self) -> Vec<&'static str> {
        let mut listed = Vec::new();
        for terminal in 0..self.tables.terminals.len() {
            let spelling = self.tables.spelling(terminal);
            // After an operand these would only go on with what came before.
            let goes_on = self.is_after_operand() && spelling.contains(|first| "+-*/%<>=!&|^?([".contains(first));
            if !goes_on && self.tables.can_be_written(terminal) && self.scout.would_take(terminal) {
                listed.push(spelling);
            }
        }
        listed.truncate(MAX_LISTED);
        listed
    }
}
