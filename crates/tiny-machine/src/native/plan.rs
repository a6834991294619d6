//! Divides the hot code into *stretches*. A stretch is entered only at its head, and may fork but never joins, so all
//! that is learnt on the way down it stays true.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::flow::{Flow, fetch, flow, is_conditional};
use super::profile::Profile;
use crate::{Instruction, Opcode, PC};

pub(super) struct Plan {
    /// The first location of each stretch.
    pub heads: BTreeSet<usize>,
    /// The heads that the interpreter and computed jumps can go to. Every loop passes one.
    pub entries: BTreeSet<usize>,
    /// No way from one entry to the next takes more steps than this.
    pub longest_path: u64,
    /// For each register but the pc, whether any of the code sets it.
    pub is_set: [bool; 7],
}

impl Plan {
    pub fn new(code: &[Instruction], profile: &Profile) -> Plan {
        let entries = entries(code, profile);
        let mut plan = Plan { heads: entries.clone(), entries, longest_path: 0, is_set: [false; 7] };
        let mut waiting: Vec<usize> = plan.entries.iter().copied().collect();
        let mut reached: FxHashSet<usize> = waiting.iter().copied().collect();
        while let Some(location) = waiting.pop() {
            let flow = flow(code, location);
            plan.note(fetch(code, location), flow);
            for next in flow.successors(location).into_iter().filter(|&next| profile.is_hot(next)) {
                if reached.insert(next) {
                    waiting.push(next);
                } else {
                    plan.heads.insert(next);
                }
            }
        }
        plan
    }

    fn note(&mut self, Instruction { opcode, r, .. }: Instruction, flow: Flow) {
        self.longest_path += if let Flow::To { steps, .. } = flow { steps } else { 1 };
        let only_reads = matches!(opcode, Opcode::Halt | Opcode::Out | Opcode::St) || is_conditional(opcode);
        if r != PC && !only_reads {
            self.is_set[usize::from(r)] = true;
        }
    }
}

/// The hot locations that come after a computed jump, a jump backwards, or an instruction of the interpreter's.
fn entries(code: &[Instruction], profile: &Profile) -> BTreeSet<usize> {
    let mut entries = profile.landings.clone();
    for &location in &profile.hot {
        match flow(code, location) {
            Flow::Interpreted => entries.extend([location + 1]),
            Flow::Computed if is_conditional(code[location].opcode) => entries.extend([location + 1]),
            other => entries.extend(other.successors(location).into_iter().filter(|&next| next <= location)),
        }
    }
    entries.retain(|&location| location < code.len() && profile.is_hot(location));
    entries
}
