//! What the lexer, the driver and the actions of one pass over a source all need to reach.

use std::cell::{Cell, RefCell};

use super::damage::Damage;
use super::{Alternative, Event, Journal, MAX_HEIGHT};
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::options::Layout;
use crate::source::{Source, Span};
use crate::{Message, message};

/// How a pass treats the source.
#[derive(Clone, Copy, Default)]
pub(crate) struct Pass<'s> {
    pub strict: bool,
    pub layout: Layout,
    /// Repair syntax errors and go on. That is slower, so it is done only once a quick pass has stopped at one.
    pub recovers: bool,
    /// The source closes more blocks than it opens, so some scope ends before it was meant to.
    pub has_surplus_closer: bool,
    pub detail: Detail<'s>,
}

/// What a pass finds out beside the code. Most runs need nothing, and the others can translate the source again.
#[derive(Clone, Copy, Default)]
pub(crate) enum Detail<'s> {
    #[default]
    Nothing,
    /// The text that each instruction came from.
    Spans,
    /// The places where each name is used.
    Uses,
    /// Each move of the parser and each effect of an action, as it happens.
    Journal(Journal<'s>),
    /// The other ways to see the first syntax error. The pass ends there.
    Alternatives(&'s RefCell<Vec<Alternative>>),
}

pub(crate) struct Context<'s> {
    pub source: &'s Source,
    pub pass: Pass<'s>,
    /// The text of the rule being reduced. For an empty rule, the place after the last token.
    rule: Cell<Span>,
    /// The text that the next instruction comes from. That is the rule, unless its action has said otherwise.
    pub origin: Cell<Span>,
    /// The token that the parser is looking at.
    pub lookahead: Cell<Span>,
    /// How many symbols the parser's stack may hold.
    pub max_height: Cell<usize>,
    /// Set when there is no point in going on.
    pub is_halted: Cell<bool>,
    /// Set when a pass that does not recover has met a syntax error.
    pub needs_recovery: Cell<bool>,
    pub diagnostics: RefCell<Vec<Diagnostic>>,
    pub advice: RefCell<Vec<Diagnostic>>,
    pub first_syntax_error: Cell<Option<Code>>,
    /// The repairs that have no error of their own: those after a guess, and each token that was skipped.
    pub unreported: Cell<usize>,
    pub damage: Damage<'s>,
}

impl<'s> Context<'s> {
    pub fn new(source: &'s Source, pass: Pass<'s>) -> Self {
        Context {
            source,
            pass,
            rule: Cell::default(),
            origin: Cell::default(),
            lookahead: Cell::default(),
            max_height: Cell::new(MAX_HEIGHT),
            is_halted: Cell::new(false),
            needs_recovery: Cell::new(false),
            diagnostics: RefCell::default(),
            advice: RefCell::default(),
            first_syntax_error: Cell::new(None),
            unreported: Cell::new(0),
            damage: Damage::new(source),
        }
    }

    pub fn text(&self, span: Span) -> &'s str {
        self.source.slice(span)
    }

    pub fn rule(&self) -> Span {
        self.rule.get()
    }

    /// The parser calls this before each action. A pass over a tree calls it with the text of a node.
    #[inline]
    pub fn begin_rule(&self, span: Span) {
        self.rule.set(span);
        self.origin.set(span);
    }

    #[inline]
    pub fn has_journal(&self) -> bool {
        matches!(self.pass.detail, Detail::Journal(_))
    }

    /// Tells the journal of an event, which is not even made if there is no journal.
    #[inline]
    pub fn record(&self, event: impl FnOnce() -> Event) {
        if let Detail::Journal(journal) = self.pass.detail
            && journal(event()).is_break()
        {
            self.is_halted.set(true);
        }
    }

    /// Reports an error or a warning, unless it is about text that recovery has had to guess at.
    pub fn report(&self, diagnostic: Diagnostic) {
        if !self.damage.touches(diagnostic.span) {
            self.report_despite_damage(diagnostic);
        }
    }

    pub fn report_despite_damage(&self, mut diagnostic: Diagnostic) {
        diagnostic.apply_strictness(self.pass.strict);
        let mut diagnostics = self.diagnostics.borrow_mut();
        let alike = diagnostics.iter().filter(|earlier| earlier.severity == diagnostic.severity).count();
        if alike + 1 >= MAX_ERRORS && diagnostic.is_error() {
            self.is_halted.set(true);
        }
        if alike < MAX_ERRORS {
            diagnostics.push(diagnostic);
        }
    }

    pub fn error(&self, code: Code, span: Span, message: Message) {
        self.report(Diagnostic::error(code, span, message));
    }

    /// For a slip that has only one reading. Under `--strict` it is an error.
    pub fn warning(&self, code: Code, span: Span, message: Message) {
        self.report(Diagnostic::warning(code, span, message));
    }

    /// For a common departure from the published language, which is otherwise taken without a word.
    pub fn refuse_if_strict(&self, span: Span, what: Message) {
        if self.pass.strict {
            let message = message!("{what} is not part of the published language", what);
            self.report(
                Diagnostic::error(Code::NotStrict, span, message).note(message!("it is accepted without --strict")),
            );
        }
    }

    /// Gives advice, which is shown only if the file turns out to be valid.
    pub fn advise(&self, advice: Diagnostic) {
        let mut given = self.advice.borrow_mut();
        if given.len() < MAX_ERRORS {
            given.push(advice);
        }
    }

    pub fn has_failed(&self) -> bool {
        self.needs_recovery.get() || self.diagnostics.borrow().iter().any(Diagnostic::is_error)
    }

    /// Puts one error in the place of all that have been or would be reported.
    pub fn report_only(&self, error: Diagnostic) {
        self.diagnostics.replace(vec![error]);
        self.first_syntax_error.set(None);
        self.unreported.set(0);
        self.needs_recovery.set(false);
    }

    /// Reports that a limit has been passed, and ends the pass.
    pub fn halt(&self, diagnostic: Diagnostic) {
        if !self.is_halted.get() {
            self.report_despite_damage(diagnostic);
            self.is_halted.set(true);
        }
    }
}
