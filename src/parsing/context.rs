//! What the lexer, the driver and the actions of one pass over a source all need to reach.

use std::cell::{Cell, RefCell};

use super::Event;
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::options::Layout;
use crate::source::{Source, Span};

/// A syntax error that dropped more text than this excuses only the names in its last part.
const MAX_SEARCHED_BYTES: usize = 4096;

/// How a pass treats the source.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pass {
    pub strict: bool,
    pub layout: Layout,
    /// Repair syntax errors and go on. That is slower, so it is done only once a quick pass has stopped at one.
    pub recovers: bool,
    /// The source has an `end` or a `}` too many, so some scope ends before it was meant to.
    pub has_surplus_closer: bool,
    pub detail: Detail,
}

/// How much a pass keeps beside the code. Most runs need nothing, and the others can translate the source again.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Detail {
    #[default]
    Nothing,
    /// The text that each instruction came from.
    Spans,
    Journal,
}

pub(crate) struct Context<'s> {
    pub source: &'s Source,
    pub pass: Pass,
    /// The text of the rule being reduced. For an empty rule, the place after the last token.
    pub rule: Cell<Span>,
    /// The token that the parser is looking at.
    pub lookahead: Cell<Span>,
    /// Set when there is no point in going on.
    pub is_halted: Cell<bool>,
    /// Set when a pass that does not recover has met a syntax error.
    pub needs_recovery: Cell<bool>,
    pub diagnostics: RefCell<Vec<Diagnostic>>,
    pub journal: RefCell<Vec<Event>>,
    damage: RefCell<Vec<Damage>>,
}

/// Where the parser has had to guess.
struct Damage {
    around: Span,
    dropped: Span,
}

impl<'s> Context<'s> {
    pub fn new(source: &'s Source, pass: Pass) -> Self {
        let (rule, lookahead, is_halted, needs_recovery, diagnostics, journal, damage) = Default::default();
        Context { source, pass, rule, lookahead, is_halted, needs_recovery, diagnostics, journal, damage }
    }

    pub fn text(&self, span: Span) -> &'s str {
        self.source.slice(span)
    }

    #[inline]
    pub fn record(&self, event: impl FnOnce() -> Event) {
        if self.pass.detail == Detail::Journal {
            self.journal.borrow_mut().push(event());
        }
    }

    /// Reports a problem with the program's meaning, unless it may only come of a syntax error.
    pub fn report(&self, diagnostic: Diagnostic) {
        if !self.is_damaged(diagnostic.span) {
            self.report_always(diagnostic);
        }
    }

    pub fn report_always(&self, diagnostic: Diagnostic) {
        let mut diagnostics = self.diagnostics.borrow_mut();
        let alike = diagnostics.iter().filter(|earlier| earlier.severity == diagnostic.severity).count();
        if alike + 1 >= MAX_ERRORS && diagnostic.is_error() {
            self.is_halted.set(true);
        }
        if alike < MAX_ERRORS {
            diagnostics.push(diagnostic);
        }
    }

    pub fn error(&self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(code, span, message));
    }

    /// Reports that a limit has been passed, and ends the pass.
    pub fn halt(&self, diagnostic: Diagnostic) {
        if !self.is_halted.replace(true) {
            self.report_always(diagnostic);
        }
    }

    /// A slip with only one reading: a warning, or an error under `--strict`.
    pub fn slip(&self, diagnostic: Diagnostic) {
        self.report(diagnostic.tolerated(self.pass.strict));
    }

    /// A common departure from the published language: silent, or an error under `--strict`.
    pub fn tolerate(&self, span: Span, what: &str) {
        if self.pass.strict {
            let message = format!("{what} is not part of the published language");
            self.report(Diagnostic::error(Code::NotStrict, span, message).note("it is accepted without --strict"));
        }
    }

    pub fn note_damage(&self, around: Span, dropped: Span) {
        self.damage.borrow_mut().push(Damage { around, dropped });
    }

    pub fn is_damaged(&self, span: Span) -> bool {
        self.damage.borrow().iter().any(|damage| damage.around.overlaps(span))
    }

    /// Whether recovery has dropped this name, and with it perhaps its declaration.
    pub fn was_dropped(&self, name: &str) -> bool {
        self.damage.borrow().iter().any(|damage| {
            let text = self.text(damage.dropped);
            let tail = &text[text.floor_char_boundary(text.len().saturating_sub(MAX_SEARCHED_BYTES))..];
            tail.split(|character: char| !character.is_alphanumeric() && character != '_').any(|word| word == name)
        })
    }
}
