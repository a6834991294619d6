//! Tries out repairs on the text, by compiling it again.
//!
//! Recovery judges a repair by the grammar alone. Only a whole compilation shows that it makes the program valid, and
//! then that any other errors came of the same slip. In `x := kept 1 + 2)` the undeclared `kept` is just a lost `(`.

use super::front_end::{Attempt, alternatives};
use super::layout;
use crate::diagnostics::{Code, Diagnostic, Replacement, quoted};
use crate::message;
use crate::options::Options;
use crate::parsing::Alternative;
use crate::source::Source;

/// Each try reads the whole source, so there are fewer for a longer one, and none for a very long one.
const BYTES_TO_SPEND: usize = 1 << 19;
const MAX_SOURCE_BYTES: usize = 64 << 10;

/// To recover from each error takes much longer than to read it.
const MAX_ERRORS_TO_RECOUNT: usize = 10;

struct Workshop<'a> {
    source: &'a Source,
    options: Options,
    attempt: &'a Attempt,
    bytes_left: usize,
}

/// Leaves one error if one slip explains them all, and withdraws the repairs that do not help.
pub(super) fn try_out(attempt: &mut Attempt, source: &Source, options: &Options) {
    let is_small = source.text().len() <= MAX_SOURCE_BYTES;
    if !is_small || attempt.language.is_listing() || attempt.diagnostics.is_empty() && attempt.advice.is_empty() {
        return;
    }
    attempt.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
    let mut workshop = Workshop { source, options: *options, attempt, bytes_left: BYTES_TO_SPEND };
    let only_error = workshop.only_error();
    workshop.bytes_left = BYTES_TO_SPEND;
    let (diagnostics, advice) = match only_error {
        Some(error) => (attempt.warnings().cloned().chain([error]).collect(), Vec::new()),
        None if attempt.is_valid() => (workshop.vetted(&attempt.diagnostics), workshop.vetted(&attempt.advice)),
        None => (workshop.vetted(&attempt.diagnostics), Vec::new()),
    };
    (attempt.diagnostics, attempt.advice) = (diagnostics, advice);
}

impl Workshop<'_> {
    /// `None` once there is no more time to spend.
    fn compile(&mut self, repair: &[Replacement]) -> Option<(Attempt, Source)> {
        self.bytes_left = self.bytes_left.checked_sub(self.source.text().len())?;
        let mut text = self.source.text().to_owned();
        for Replacement { span, text: new } in repair.iter().rev() {
            text.replace_range(span.range(), new);
        }
        let source = Source::new("", text);
        Some((Attempt::quick(&source, self.attempt.language, &self.options), source))
    }

    fn makes_valid(&mut self, repair: &[Replacement]) -> bool {
        !repair.is_empty() && self.compile(repair).is_some_and(|(repaired, _)| self.is_mended(&repaired))
    }

    /// A repair that brings a new warning has made something else of the program, as `const` would of a stray `y := 2`.
    fn is_mended(&self, repaired: &Attempt) -> bool {
        let slips = |attempt: &Attempt| attempt.warnings().filter(|found| found.code != Code::MissingReturn).count();
        repaired.is_valid() && slips(repaired) <= slips(self.attempt)
    }

    /// The one error whose repair makes the program valid, if there is such.
    fn only_error(&mut self) -> Option<Diagnostic> {
        let (attempt, source) = (self.attempt, self.source);
        let errors: Vec<&Diagnostic> = attempt.errors().collect();
        let first = *errors.first()?;
        if let Some(code) = attempt.first_syntax_error {
            let is_elsewhere = |error: &Diagnostic| source.line_of(error.span).abs_diff(source.line_of(first.span)) > 1;
            for error in layout::suspects(source, attempt.language, code) {
                if (errors.len() > 1 || is_elsewhere(&error)) && self.makes_valid(&error.repair) {
                    return Some(error);
                }
            }
        }
        if self.makes_valid(&first.repair) {
            return Some(first.clone());
        }
        if errors.len() == 1 {
            return None;
        }
        let undeclared = errors.iter().filter(|error| error.code == Code::Undeclared);
        let names: Vec<&str> = undeclared.map(|error| source.slice(error.span)).take(2).collect();
        self.other_edit(&names).or_else(|| self.misnamed(&errors, names.first()?))
    }

    /// Another edit at the first syntax error. Where it needs a name, one that is undeclared may have been lost there.
    fn other_edit(&mut self, undeclared: &[&str]) -> Option<Diagnostic> {
        for Alternative { diagnostic, edit, needs_name } in
            alternatives(self.source, self.attempt.language, &self.options)
        {
            let with = |name: &&str| vec![Replacement { span: edit[0].span, text: format!(" {name} ") }];
            let tries = if needs_name { undeclared.iter().map(with).collect() } else { vec![edit] };
            if tries.iter().any(|edit| self.makes_valid(edit)) {
                return Some(diagnostic);
            }
        }
        None
    }

    /// In `var a, a;` the second was meant to be the name that the rest of the program uses again and again.
    fn misnamed(&mut self, errors: &[&Diagnostic], undeclared: &str) -> Option<Diagnostic> {
        let twice = *errors.iter().find(|error| error.code == Code::DeclaredTwice)?;
        let words = self.source.text().split(|character: char| !character.is_alphanumeric() && character != '_');
        if words.filter(|&word| word == undeclared).count() < 2 {
            return None;
        }
        let note = message!(
            "{name} is used but not declared, so one of the two may be meant for it",
            name = quoted(undeclared)
        );
        let places = [twice.span, twice.related.as_ref()?.0];
        let mut tries = places.into_iter().map(|place| twice.clone().note(note.clone()).replace(place, undeclared));
        tries.find(|error| self.makes_valid(&error.repair))
    }

    fn vetted(&mut self, diagnostics: &[Diagnostic]) -> Vec<Diagnostic> {
        let mut vetted = diagnostics.to_vec();
        for diagnostic in vetted.iter_mut().filter(|diagnostic| !diagnostic.repair.is_empty()) {
            if self.helps(diagnostic) == Some(false) {
                diagnostic.withdraw_repair();
            }
        }
        vetted
    }

    /// The repair of an error must leave fewer errors, and that of a warning no more.
    fn helps(&mut self, diagnostic: &Diagnostic) -> Option<bool> {
        let before = self.attempt.errors().count();
        if before > MAX_ERRORS_TO_RECOUNT {
            return None;
        }
        let (repaired, source) = self.compile(&diagnostic.repair)?;
        if repaired.is_valid() {
            return Some(self.is_mended(&repaired));
        }
        let allowed = before - usize::from(diagnostic.is_error());
        Some(allowed > 0 && repaired.explained(&source, &self.options).errors().count() <= allowed)
    }
}
