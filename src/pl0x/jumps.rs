//! The statements that jump to marks: `switch` to its cases, and `goto` to a label.

use std::collections::BTreeMap;

use super::{Operand, Translator};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::source::Span;
use crate::translate::{Chain, Kept, Label, Loop};

pub(crate) struct Switch {
    heading: Span,
    value: Kept,
    to_choice: Chain,
    breaks: Loop,
    depth: usize,
}

/// Where each case is, by its value. `None` is `default`.
pub(super) type Cases = BTreeMap<Option<i32>, (Label, Span)>;

#[derive(Default)]
pub(super) struct Labels<'s> {
    defined: BTreeMap<&'s str, (Label, Span)>,
    /// The forward jumps to each label, and the first of them in the text.
    awaited: BTreeMap<&'s str, (Chain, Span)>,
}

impl Translator<'_> {
    pub fn begin_switch(&mut self, operand: Operand) -> Switch {
        self.push(operand);
        let value = self.keep();
        let depth = self.switches.len();
        self.switches.push(Cases::new());
        Switch { heading: self.rule(), value, to_choice: self.jump(), breaks: self.open_switch(), depth }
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
            return self.out_of_place(format!("`{keyword}` is not inside a `switch`"));
        };
        if let Some((_, earlier)) = cases.insert(value, (label, span)) {
            let case = value.map_or("a `default`".to_owned(), |value| format!("a case for {value}"));
            let error = Diagnostic::error(Code::RepeatedCase, span, format!("this `switch` already has {case}"));
            self.context.report(error.see(earlier, "the earlier one"));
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
            self.patch_to(hit, label);
        }
        self.close_loop(breaks, past_choice);
    }

    pub fn label(&mut self, name: Span) {
        let (text, here) = (self.context.text(name), self.here());
        if let Some((_, earlier)) = self.labels.defined.insert(text, (here, name)) {
            let message = format!("this function already has a label {}", quoted(text));
            self.context.report(Diagnostic::error(Code::DeclaredTwice, name, message).see(earlier, "the earlier one"));
        }
        if let Some((jumps, _)) = self.labels.awaited.remove(text) {
            self.patch(jumps);
        }
    }

    pub fn goto(&mut self, name: Span) {
        let text = self.context.text(name);
        if let Some(&(label, _)) = self.labels.defined.get(text) {
            return self.jump_to(label);
        }
        let (earlier, first_use) = self.labels.awaited.remove(text).unwrap_or((Chain::EMPTY, name));
        let jump = self.jump();
        let jumps = self.join(earlier, jump);
        self.labels.awaited.insert(text, (jumps, first_use));
    }

    /// At the end of a function, a label that is still awaited may be one in another letter case.
    pub(super) fn close_labels(&mut self) {
        let Labels { defined, awaited } = std::mem::take(&mut self.labels);
        let mut by_lower_case: BTreeMap<String, Vec<Label>> = BTreeMap::new();
        for (name, &(label, _)) in defined.iter().filter(|_| !awaited.is_empty()) {
            by_lower_case.entry(name.to_lowercase()).or_default().push(label);
        }
        for (name, (jumps, first_use)) in awaited {
            match by_lower_case.get(&name.to_lowercase()).map(Vec::as_slice) {
                Some(&[only]) => self.patch_to(jumps, only),
                Some(_) => self.context.error(
                    Code::AmbiguousName,
                    first_use,
                    format!("{} could mean several labels", quoted(name)),
                ),
                None if name.is_empty() || defined.contains_key("") || self.context.was_dropped(name) => {}
                None => self.context.error(
                    Code::UndefinedLabel,
                    first_use,
                    format!("this function has no label {}", quoted(name)),
                ),
            }
        }
    }
}
