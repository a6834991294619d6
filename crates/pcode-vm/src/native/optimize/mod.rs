//! The passes over the IR, one to a file. Only `share` is needed for the code to be right.

mod dead_code;
mod flow;
mod interval;
mod loops;
mod numbering;

mod ranges;
mod rotate;
mod select;
mod share;
mod unroll;

use super::ir::Unit;

pub(super) fn optimize(unit: &mut Unit) {
    flow::simplify(unit);
    share::save_and_restore(unit);
    dead_code::remove(unit);
    numbering::remove_repeats(unit);
    ranges::narrow(unit);
    flow::simplify(unit);
    dead_code::remove(unit);
    while select::replace_branches(unit) {
        flow::simplify(unit);
    }
    rotate::test_at_bottom(unit);
    flow::simplify(unit);
    unroll::short_loops(unit);
    flow::simplify(unit);
    numbering::remove_repeats(unit);
}
