//! Turns an edit of the tokens into a change of the text.

use super::complaint::Complaint;
use super::openers::Openers;
use super::repair::{Edit, Search};
use crate::diagnostics::{Diagnostic, Replacement};
use crate::source::Span;

/// One way to see the first syntax error of a source. Whoever has the whole text can try them all.
pub(crate) struct Alternative {
    pub diagnostic: Diagnostic,
    /// What would get the parse past it, even if that is too much of a guess for the diagnostic to suggest.
    pub edit: Vec<Replacement>,
    /// The edit puts in a name, but cannot know which.
    pub needs_name: bool,
}

impl Search<'_> {
    /// What each of the best edits for the error at `input[error]` would say of it.
    pub fn alternatives(&self, error: usize, edits: &[Edit], openers: &Openers) -> Vec<Alternative> {
        const MAX_ALTERNATIVES: usize = 40;
        let alternative = |&edit: &Edit| Alternative {
            diagnostic: Complaint::new(self, error, Some(edit)).diagnostic(openers),
            edit: vec![self.replacement(edit)],
            needs_name: edit.inserted == self.tables.find("NAME"),
        };
        edits.iter().take(MAX_ALTERNATIVES).chain(&self.unproven_edits(error)).map(alternative).collect()
    }

    /// A lexer that supplies tokens goes by those before, so after a slip the scout may be given the wrong ones, and
    /// the right edit may seem to get nowhere. These are all the edits of the last tokens up to the error.
    fn unproven_edits(&self, error: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        for at in error.saturating_sub(2)..=error {
            let is_supplied = self.input[at].span.is_empty() && at + 1 < self.input.len();
            edits.extend(self.edits_at(at, 1 + usize::from(is_supplied), &self.scout_at(at)));
        }
        edits.retain(|edit| !self.input[edit.at + edit.dropped.saturating_sub(1)].span.is_empty());
        edits
    }

    pub fn replacement(&self, edit: Edit) -> Replacement {
        let span = self.place_of(edit);
        let new = match edit.inserted.map(|terminal| self.tables.spelling(terminal)) {
            None => "",
            Some("NAME" | "NUMBER") => "1",
            Some(spelling) => spelling,
        };
        // An opener belongs with what it opens, and anything else with what came before.
        let span =
            if edit.dropped == 0 && matches!(new, "(" | "[") { self.input[edit.at].span.part(0, 0) } else { span };
        Replacement { span, text: self.spaced(span, new) }
    }

    /// Adds the spaces that keep new text apart from its neighbours.
    fn spaced(&self, span: Span, new: &str) -> String {
        let text = self.source.text();
        let (before, after) = (text[..span.range().start].chars().next_back(), text[span.range().end..].chars().next());
        let is_tight =
            |character: Option<char>| character.is_none_or(|it| it.is_whitespace() || "()[],;.".contains(it));
        let gap = |left, right| if is_tight(left) || is_tight(right) { "" } else { " " };
        if new.is_empty() {
            return gap(before, after).to_owned();
        }
        let follows_closer = matches!(before, Some(')' | ']' | ';')) && !is_tight(new.chars().next());
        let leading = if follows_closer { " " } else { gap(before, new.chars().next()) };
        format!("{leading}{new}{}", gap(new.chars().next_back(), after))
    }
}
