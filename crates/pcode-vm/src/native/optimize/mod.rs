//! The passes over the IR, one to a file. Only `share` and `count` are needed for the code to be right.
//!
//! The crate's `tests/stages/` shows each at work.

mod carry;
mod count;
mod counter;
mod dead_code;
mod flatten;
mod flow;
mod interval;
mod linear;
mod loops;
mod numbering;
mod precheck;
mod quotient;
mod ranges;
mod rotate;
mod select;
mod share;
mod thread;
mod unroll;
mod verify;

use self::verify::Phase;
use super::ir::Unit;
use super::site::Site;

type Pass = fn(&mut Unit);

/// In order, each with the phase that the unit is in afterwards.
const PASSES: &[(&str, Pass, Phase)] = &[
    ("flow", flow::simplify, Phase::Sorted),
    ("thread", thread::copy_tests, Phase::Sorted),
    ("share", share::save_and_restore, Phase::Shared),
    ("dead_code", dead_code::remove, Phase::Shared),
    ("numbering", numbering::remove_repeats, Phase::Shared),
    ("ranges", ranges::narrow, Phase::Shared),
    ("dead_code again", dead_code::remove, Phase::Shared),
    ("flatten", flatten::few_turns, Phase::Shared),
    ("precheck", precheck::counting_loops, Phase::Shared),
    ("carry", carry::stored_values, Phase::Shared),
    ("select", select::replace_branches, Phase::Selected),
    ("quotient", quotient::check_operands, Phase::Selected),
    ("rotate", rotate::test_at_bottom, Phase::Selected),
    ("unroll", unroll::short_loops, Phase::Selected),
    ("numbering again", numbering::remove_repeats, Phase::Selected),
];

/// `observe` sees the unit as it was lifted, and after each pass. A debug build also verifies it at those points.
pub(super) fn optimize(unit: &mut Unit, sites: &mut Vec<Site>, mut observe: impl FnMut(&'static str, &Unit, &[Site])) {
    let mut finish = |name, unit: &Unit, sites: &[Site], phase| {
        if cfg!(debug_assertions)
            && let Err(defect) = verify::verify(unit, sites, phase)
        {
            panic!("the IR is broken after `{name}`: {defect}\n{}", unit.text(sites));
        }
        observe(name, unit, sites);
    };
    finish("lift", unit, sites, Phase::Lifted);
    for &(name, pass, phase) in PASSES {
        pass(unit);
        finish(name, unit, sites, phase);
    }
    // This one is not in the table, because it makes sites.
    count::charge_late(unit, sites);
    finish("count", unit, sites, Phase::Selected);
}
