//! `goto` and its labels. The jumps to a label that has not come yet wait in a chain.

use std::collections::BTreeMap;

use super::Translator;
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::parsing::Detail;
use crate::parsing::Purpose;
use crate::source::Span;
use crate::translate::{Chain, GotoLabel, Label};

/// The labels of one function.
#[derive(Default)]
pub(super) struct Labels<'s> {
    defined: BTreeMap<&'s str, Definition>,
    awaited: BTreeMap<&'s str, Awaited>,
}

struct Definition {
    label: Label,
    name: Span,
    uses: Vec<Span>,
}

#[derive(Default)]
struct Awaited {
    jumps: Chain,
    uses: Vec<Span>,
}

impl Translator<'_> {
    pub fn label(&mut self, name: Span) {
        let text = self.context.text(name);
        let Awaited { jumps, uses } = self.labels.awaited.remove(text).unwrap_or_default();
        let definition = Definition { label: self.here(), name, uses };
        if let Some(earlier) = self.labels.defined.insert(text, definition) {
            let message = message!("this function already has a label {name}", name = quoted(text));
            let error = Diagnostic::error(Code::DeclaredTwice, name, message);
            self.context.report(error.see(earlier.name, message!("the earlier one")));
        }
        self.patch(jumps);
    }

    pub fn goto(&mut self, name: Span) {
        let text = self.context.text(name);
        if let Some(definition) = self.labels.defined.get_mut(text) {
            definition.uses.push(name);
            return self.shared.jump_to(definition.label);
        }
        let Awaited { jumps, mut uses } = self.labels.awaited.remove(text).unwrap_or_default();
        uses.push(name);
        let jump = self.jump_for(Purpose::Goto);
        let jumps = self.join(jumps, jump);
        self.labels.awaited.insert(text, Awaited { jumps, uses });
    }

    /// Call this at the end of a function.
    pub(super) fn close_labels(&mut self) {
        let Labels { mut defined, awaited } = std::mem::take(&mut self.labels);
        if !awaited.is_empty() {
            self.find_in_other_case(awaited, &mut defined);
        }
        if matches!(self.context.pass.detail, Detail::Uses) {
            let (scope, owner) = (self.rule(), self.current());
            for Definition { name, uses, label } in defined.into_values() {
                self.table.labels.push(GotoLabel { name, uses, scope, owner, address: label.address() });
            }
        }
    }

    /// A label that never came may be one that did, in another letter case.
    fn find_in_other_case(&mut self, awaited: BTreeMap<&str, Awaited>, defined: &mut BTreeMap<&str, Definition>) {
        let has_lost_name = defined.contains_key("");
        let mut by_lower_case: BTreeMap<String, Vec<&mut Definition>> = BTreeMap::new();
        for (name, definition) in defined {
            by_lower_case.entry(name.to_lowercase()).or_default().push(definition);
        }
        for (name, Awaited { jumps, uses }) in awaited {
            match by_lower_case.get_mut(&name.to_lowercase()).map(Vec::as_mut_slice) {
                Some([only]) => {
                    self.patch_to(jumps, only.label);
                    only.uses.extend(uses);
                }
                Some(_) => {
                    let message = message!("{name} could mean several labels", name = quoted(name));
                    self.context.error(Code::AmbiguousName, uses[0], message);
                }
                None if name.is_empty() || has_lost_name || self.context.damage.has_dropped(name) => {}
                None => {
                    let message = message!("this function has no label {name}", name = quoted(name));
                    self.context.error(Code::UndefinedLabel, uses[0], message);
                }
            }
        }
    }
}
