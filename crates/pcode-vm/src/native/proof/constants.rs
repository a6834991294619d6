//! Finds the arguments that are the same at every call. An array parameter's length usually is, and often its address.

use rustc_hash::FxHashMap;

use super::references::{Origin, Uses};
use super::{MAIN, Procedure, ProcedureId};

/// A procedure and the offset of one of its arguments.
type Argument = (ProcedureId, i32);

/// What the calls seen so far give an argument.
#[derive(Clone, Copy, PartialEq)]
enum Given {
    Always(i32),
    Varying,
}

pub(super) fn find(procedures: &mut [Procedure], uses: &Uses) {
    let mut arriving: Vec<(Argument, Given)> = Vec::new();
    // In `void f(int n) { g(n); }`, whatever arrives at `n` goes on to the argument of `g`.
    let mut passed_to: FxHashMap<Argument, Vec<Argument>> = FxHashMap::default();
    for (&callee, calls) in &uses.arguments {
        for call in calls {
            let first_offset = -(call.len() as i32);
            for (offset, &origin) in (first_offset..0).zip(call) {
                let argument = (callee, offset);
                let origin = if uses.is_fixed(procedures, callee, offset) { origin } else { Origin::Computed };
                match origin {
                    // The main frame starts at cell 0, so an offset in it is an address.
                    Origin::Constant(value) | Origin::Address(MAIN, value) => {
                        arriving.push((argument, Given::Always(value)));
                    }
                    Origin::Argument(owner, from) => passed_to.entry((owner, from)).or_default().push(argument),
                    _ => arriving.push((argument, Given::Varying)),
                }
            }
        }
    }
    for ((procedure, offset), given) in spread(arriving, &passed_to) {
        if let Given::Always(value) = given {
            procedures[procedure].constant_arguments.insert(offset, value);
        }
    }
}

fn spread(
    mut arriving: Vec<(Argument, Given)>,
    passed_to: &FxHashMap<Argument, Vec<Argument>>,
) -> FxHashMap<Argument, Given> {
    let mut known = FxHashMap::default();
    while let Some((argument, given)) = arriving.pop() {
        let before = known.get(&argument).copied();
        let after = if before.is_none() || before == Some(given) { given } else { Given::Varying };
        if before != Some(after) {
            known.insert(argument, after);
            for &next in passed_to.get(&argument).into_iter().flatten() {
                arriving.push((next, after));
            }
        }
    }
    known
}
