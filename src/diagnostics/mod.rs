//! Errors and warnings, as values. `render` turns them into text.

mod code;
mod excerpt;
mod explain;
mod render;

pub(crate) use code::AdviceSet;
pub use code::Code;
pub use excerpt::printable;
pub use render::MessageFormat;

use crate::source::Span;
use crate::{Locale, Message};

/// A run stops after this many errors: later ones are seldom read, and often come of the earlier.
pub(crate) const MAX_ERRORS: usize = 50;

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program cannot run, or could not go on.
    Error,
    /// The program runs, but probably has a slip in it.
    Warning,
}

/// An error or a warning about a source. Its words are English until [`Diagnostic::in_locale`] is called.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// Its kind, which `pl0 explain` describes.
    pub code: Code,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is.
    pub span: Span,
    /// Another place that has to do with it, and how.
    pub related: Option<(Span, String)>,
    /// Hints, or a backtrace.
    pub notes: Vec<String>,
    /// The repair that it suggests, if any. The replacements are in order, do not overlap, and are all to be made.
    pub repair: Vec<Replacement>,
    wording: Box<Wording>,
}

/// The sentences that a diagnostic's texts were made from.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Wording {
    message: Message,
    related: Option<Message>,
    notes: Vec<Message>,
    /// The index of the note that puts the repair into words.
    note_on_repair: Option<usize>,
}

/// One change to a source. An insertion has an empty span, and a deletion has an empty text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// What is taken out.
    pub span: Span,
    /// What is put in its place.
    pub text: String,
}

impl Diagnostic {
    pub(crate) fn error(code: Code, span: Span, message: Message) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            code,
            message: message.english(),
            span,
            related: None,
            notes: Vec::new(),
            repair: Vec::new(),
            wording: Box::new(Wording { message, related: None, notes: Vec::new(), note_on_repair: None }),
        }
    }

    pub(crate) fn warning(code: Code, span: Span, message: Message) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message) }
    }

    /// `--strict` makes an error of a warning about text that the published language does not allow.
    pub(crate) fn apply_strictness(&mut self, strict: bool) {
        if strict && !self.code.is_advice() && self.code != Code::TooLongForTm {
            self.severity = Severity::Error;
        }
    }

    /// Adds a second place, unless it has no text, as for a predeclared name.
    pub(crate) fn see(mut self, span: Span, label: Message) -> Diagnostic {
        if !span.is_empty() {
            self.related = Some((span, label.english()));
            self.wording.related = Some(label);
        }
        self
    }

    pub(crate) fn note(mut self, note: Message) -> Diagnostic {
        self.add_note(note);
        self
    }

    pub(crate) fn add_note(&mut self, note: Message) {
        self.notes.push(note.english());
        self.wording.notes.push(note);
    }

    /// Adds a replacement to the repair.
    pub(crate) fn replace(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.repair.push(Replacement { span, text: text.into() });
        self.repair.sort_by_key(|replacement| replacement.span.start());
        self
    }

    pub(crate) fn note_on_repair(mut self, note: Message) -> Diagnostic {
        self.wording.note_on_repair = Some(self.notes.len());
        self.note(note)
    }

    /// Takes back a repair that has turned out not to help.
    pub(crate) fn withdraw_repair(&mut self) {
        self.repair.clear();
        if let Some(index) = self.wording.note_on_repair.take() {
            self.notes.remove(index);
            self.wording.notes.remove(index);
        }
    }

    pub(crate) fn delete(self, span: Span) -> Diagnostic {
        self.replace(span, "")
    }

    /// The same diagnostic, with its message, its label and its notes in a language.
    pub fn in_locale(&self, locale: Locale) -> Diagnostic {
        let Wording { message, related, notes, .. } = &*self.wording;
        let related = self.related.as_ref().zip(related.as_ref()).map(|((span, _), label)| (*span, locale.say(label)));
        let notes = notes.iter().map(|note| locale.say(note)).collect();
        Diagnostic { message: locale.say(message), related, notes, ..self.clone() }
    }

    /// Whether this is an error rather than a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// A user's text in backquotes, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let shown: String = text.chars().take(MAX_CHARACTERS).map(excerpt::printable).collect();
    format!("`{shown}{}`", if text.chars().nth(MAX_CHARACTERS).is_some() { "…" } else { "" })
}

/// How many edits turn `word` into `candidate`, if they are few enough for a slip of the fingers.
pub(crate) fn misspelling(word: &str, candidate: &str) -> Option<usize> {
    if word.len() > 64 || word.len().abs_diff(candidate.len()) > 3 {
        return None;
    }
    let edits = strsim::osa_distance(&word.to_lowercase(), &candidate.to_lowercase());
    let length = word.chars().count().max(candidate.chars().count());
    // Any one letter is a single edit away from any other.
    let most_edits = if word.chars().count() > 1 { (length + 1) / 3 } else { 0 };
    if edits <= most_edits { Some(edits) } else { None }
}
