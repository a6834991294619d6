//! `switch` and its cases.

use std::collections::BTreeMap;

use super::Translator;
use crate::diagnostics::{Code, Diagnostic};
use crate::message;
use crate::parsing::Purpose;
use crate::source::Span;
use crate::translate::{Chain, Kept, Label, Loop, Operand};

pub(crate) struct Switch {
    heading: Span,
    value: Kept,
    to_choice: Chain,
    breaks: Loop,
    depth: usize,
}

/// Where each case is, by its value. `None` is `default`.
pub(super) type Cases = BTreeMap<Option<i32>, (Label, Span)>;

impl Translator<'_> {
    pub fn begin_switch(&mut self, operand: Operand) -> Switch {
        self.push(operand);
        let value = self.keep();
        let depth = self.switches.len();
        self.switches.push(Cases::new());
        Switch {
            heading: self.rule(),
            value,
            to_choice: self.jump_for(Purpose::Case),
            breaks: self.open_switch(),
            depth,
        }
    }

    pub fn case(&mut self, value: Option<i32>) {
        if value.is_some() {
            self.add_case(value, "case");
        }
    }

    pub fn default_case(&mut self) {
        self.add_case(None, "default");
    }

    fn add_case(&mut self, value: Option<i32>, keyword: &str) {
        let (label, span) = (self.here(), self.rule());
        let Some(cases) = self.switches.last_mut() else {
            return self.out_of_place(message!("`{keyword}` is not inside a `switch`", keyword));
        };
        if let Some((_, earlier)) = cases.insert(value, (label, span)) {
            let message = match value {
                Some(value) => message!("this `switch` already has a case for {value}", value),
                None => message!("this `switch` already has a `default`"),
            };
            let error = Diagnostic::error(Code::RepeatedCase, span, message);
            self.context.report(error.see(earlier, message!("the earlier one")));
        }
    }

    pub fn end_switch(&mut self, Switch { heading, value, to_choice, breaks, depth }: Switch) {
        self.switches.truncate(depth + 1);
        let cases = self.switches.pop().unwrap_or_default();
        self.at_end();
        let past_choice = self.jump();
        self.at(heading);
        self.patch(to_choice);
        // In reverse, so that `default` comes last.
        for (case, (label, _)) in cases.into_iter().rev() {
            let Some(case) = case else {
                self.jump_to(label);
                break;
            };
            let hit = self.jump_if_equal(value, case);
            self.note_purpose(&hit, Purpose::Case);
            self.patch_to(hit, label);
        }
        self.close_loop(breaks, past_choice);
    }
}
