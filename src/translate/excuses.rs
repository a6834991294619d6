//! Undeclared names that are not reported, because a syntax error has probably hidden their declarations.
//!
//! In `var a, , c; begin b := 1 end.` recovery makes up a nameless variable between the commas. That is most likely
//! `b`, so the one syntax error says all that there is to say.

use super::{Kind, SymbolId, Translation};
use crate::diagnostics::MAX_ERRORS;
use crate::source::Span;

#[derive(Default)]
pub(super) struct Excuses<'s> {
    /// How many declarations have lost their name. Each excuses one undeclared name.
    nameless_data: usize,
    nameless_procedures: usize,
    excused: Vec<&'s str>,
}

impl Excuses<'_> {
    pub fn note_lost_name(&mut self, kind: &Kind) {
        match kind {
            Kind::Procedure(_) => self.nameless_procedures += 1,
            _ => self.nameless_data += 1,
        }
    }
}

impl<'s> Translation<'s> {
    /// As `look_up`, for a name that is being called, and so may be the one that a procedure has lost.
    pub fn look_up_callee(&mut self, name: Span) -> (SymbolId, &Kind) {
        let (excuses, text) = (&mut self.excuses, self.context.text(name));
        if excuses.nameless_procedures > 0 && !self.names.is_visible(text) && !excuses.excused.contains(&text) {
            excuses.nameless_procedures -= 1;
            excuses.excused.push(text);
        }
        self.look_up(name)
    }

    /// Looks for an excuse for an undeclared name, and uses it up.
    pub(super) fn excuse(&mut self, name: &'s str) -> bool {
        if self.excuses.excused.contains(&name) || self.context.damage.has_dropped(name) {
            return true;
        }
        if self.excuses.excused.len() >= MAX_ERRORS {
            return false;
        }
        if !self.has_scope_ended_early(name) {
            if self.excuses.nameless_data == 0 {
                return false;
            }
            self.excuses.nameless_data -= 1;
        }
        self.excuses.excused.push(name);
        true
    }

    /// A closer too many ends a procedure early, and the rest of its body can no longer see its variables.
    fn has_scope_ended_early(&self, name: &str) -> bool {
        self.context.pass.has_surplus_closer
            && self.table.symbols.iter().any(|symbol| self.context.text(symbol.name) == name)
    }
}
