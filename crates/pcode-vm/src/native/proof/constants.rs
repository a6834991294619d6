//! Finds the arguments that are the same at every call. An array parameter's length usually is, and often its address.

use rustc_hash::FxHashMap;

use super::references::{Origin, Uses};
use super::{MAIN, Procedure, ProcedureId};

/// A procedure and the offset of one of its arguments.
type Argument = (ProcedureId, i32);

pub(super) fn find(procedures: &mut [Procedure], uses: &Uses) {
    // An argument that has no entry has not been given anything yet. `None` is for one that varies.
    let mut values: FxHashMap<Argument, Option<i32>> = FxHashMap::default();
    let mut passed_to: FxHashMap<Argument, Vec<Argument>> = FxHashMap::default();
    let mut arriving: Vec<(Argument, Option<i32>)> = Vec::new();
    for (&callee, call) in
        uses.arguments.iter().flat_map(|(callee, calls)| calls.iter().map(move |call| (callee, call)))
    {
        for (offset, origin) in (-(call.len() as i32)..0).zip(call) {
            match *origin {
                _ if !uses.is_fixed(procedures, (callee, offset)) => arriving.push(((callee, offset), None)),
                Origin::Constant(value) | Origin::Address(MAIN, value) => {
                    arriving.push(((callee, offset), Some(value)))
                }
                Origin::Argument(owner, from) => passed_to.entry((owner, from)).or_default().push((callee, offset)),
                _ => arriving.push(((callee, offset), None)),
            }
        }
    }
    while let Some((argument, value)) = arriving.pop() {
        let merged = value.filter(|_| values.get(&argument).is_none_or(|&known| known == value));
        if values.insert(argument, merged) != Some(merged) {
            arriving.extend(passed_to.get(&argument).into_iter().flatten().map(|&next| (next, merged)));
        }
    }
    for ((procedure, offset), value) in values {
        procedures[procedure].constant_arguments.extend(value.map(|value| (offset, value)));
    }
}
