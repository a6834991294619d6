//! Which outer variables a call can touch. All the others may stay in registers while it runs.

use std::collections::BTreeMap;

use super::{Procedure, ProcedureId};

/// Beyond this many variables a procedure is taken to touch anything, which keeps the analysis linear.
const MAX_VARIABLES: usize = 64;

#[derive(Clone, Default, PartialEq)]
pub(in crate::native) struct Effects {
    /// The call may read and write every variable that any nested procedure uses.
    pub anything: bool,
    /// For the owner and offset of each variable touched, whether it may be written.
    pub variables: BTreeMap<(ProcedureId, i32), bool>,
}

impl Effects {
    pub(super) fn add(&mut self, owner: ProcedureId, offset: i32, writes: bool) {
        if self.variables.len() == MAX_VARIABLES {
            self.anything = true;
        }
        if !self.anything {
            *self.variables.entry((owner, offset)).or_default() |= writes;
        }
    }
}

/// Adds to each procedure's effects those of everything that it calls.
pub(super) fn propagate(procedures: &mut [Procedure]) {
    let mut callers = vec![Vec::new(); procedures.len()];
    for (caller, procedure) in procedures.iter().enumerate() {
        for &callee in &procedure.callees {
            callers[callee].push(caller);
        }
    }
    let mut changed: Vec<ProcedureId> = (0..procedures.len()).collect();
    while let Some(callee) = changed.pop() {
        let inherited = procedures[callee].effects.clone();
        for &caller in &callers[callee] {
            let effects = &mut procedures[caller].effects;
            let before = effects.clone();
            effects.anything |= inherited.anything;
            for (&(owner, offset), &writes) in &inherited.variables {
                // The caller's own variables are new at each call of it, so they do not matter to its callers.
                if owner != caller {
                    effects.add(owner, offset, writes);
                }
            }
            if *effects != before {
                changed.push(caller);
            }
        }
    }
}
