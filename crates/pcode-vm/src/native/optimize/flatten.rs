//! Writes out every turn of a loop that counts through a few constants, such as `for (up := -1; up <= 1; up++)`.
//!
//! The copies go in front of the loop, tests and all, so the code stays right however many there are. `ranges` then
//! finds the counter's value in each, and that the loop behind them is never reached.

use std::collections::BTreeSet;

use super::counter::Counter;
use super::linear::ZERO;
use super::{dead_code, flow, loops, ranges};
use crate::native::ir::{BlockId, Unit, Value};

const MAX_TURNS: usize = 8;
/// The size that all the turns together may have.
const MAX_SIZE: usize = 200;
/// Flattening a loop may leave the one around it short enough too.
const MAX_DEPTH: usize = 2;

pub(super) fn few_turns(unit: &mut Unit) {
    for _ in 0..MAX_DEPTH {
        let blocks_before = unit.blocks.len();
        for (header, blocks) in loops::short(unit, MAX_SIZE / 2) {
            if let Some(turns) = turns(unit, header, &blocks)
                && turns <= MAX_TURNS
                && turns * loops::size(unit, &blocks) <= MAX_SIZE
            {
                let outside = loops::outside(unit, &blocks);
                let first_turn = (0..turns).fold(header, |next, _| loops::copy_turn(unit, header, &blocks, next));
                loops::redirect(unit, outside, header, first_turn);
            }
        }
        if unit.blocks.len() == blocks_before {
            return;
        }
        flow::simplify(unit);
        ranges::narrow(unit);
        dead_code::remove(unit);
    }
}

fn turns(unit: &Unit, header: BlockId, blocks: &BTreeSet<BlockId>) -> Option<usize> {
    let Counter { register, rises, last, stride, .. } = Counter::of(unit, blocks)?;
    let before = unit.blocks[..header].iter().rfind(|block| block.exit.successors().any(|next| next == header))?;
    let Value::Constant(first) = before.origin(Value::Register(register))? else { return None };
    if last.fixed != ZERO || stride.fixed != ZERO || stride.constant <= 0 {
        return None;
    }
    let distance = if rises { last.constant - first } else { first - last.constant };
    usize::try_from(distance.div_euclid(stride.constant) + 1).ok()
}
