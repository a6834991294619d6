//! Recognises a loop that counts: each turn compares a counter with a bound, and moves it by the same step. The test
//! may be at the top, as in a `while`, or further down, as in a `repeat` or in Pascal's `for`.

use std::collections::{BTreeMap, BTreeSet};

use super::linear::{Forms, Linear, Prelude, ZERO};
use super::loops;
use crate::native::ir::{Binary, BlockId, Exit, Register, Relation, Test, Unit, Value};

pub(super) struct Counter {
    pub register: Register,
    pub rises: bool,
    /// The block that ends with the test.
    pub tested_in: BlockId,
    /// The furthest value that the counter can begin a turn with, and pass the test.
    pub last: Linear,
    /// How far each turn moves it toward that. If this turns out negative, it moves away.
    pub stride: Linear,
    pub prelude: Prelude,
    pub turn: Turn,
}

/// What the registers hold during one turn.
#[derive(Default)]
pub(super) struct Turn {
    pub at_starts: BTreeMap<BlockId, Forms>,
    pub at_exits: BTreeMap<BlockId, Forms>,
    /// On the way back to the header.
    at_end: Forms,
}

impl Counter {
    /// The loop must have no other inside it.
    pub fn of(unit: &Unit, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        blocks.iter().find_map(|&block| Counter::tested_in(block, unit, blocks))
    }

    fn tested_in(block: BlockId, unit: &Unit, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        let Exit::Branch(test, yes, no, _) = unit.blocks[block].exit else { return None };
        if blocks.contains(&yes) == blocks.contains(&no) || !loops::is_in_every_turn(unit, blocks, block) {
            return None;
        }
        let goes_on = if blocks.contains(&yes) { test } else { test.negated() };
        [goes_on, goes_on.mirrored()].into_iter().find_map(|test| Counter::on_left(test, block, unit, blocks))
    }

    fn on_left(goes_on: Test, tested_in: BlockId, unit: &Unit, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        let Test(left, relation, right) = goes_on;
        let register = left.register()?;
        let mut prelude = Prelude::new(unit, blocks);
        let turn = Turn::follow(unit, blocks, register, &mut prelude);
        let at_test = &turn.at_exits[&tested_in];
        // In `i := i + 1; if i < n`, the counter has moved by 1 at the test, so the bound on its old value is n - 1.
        let moved = prelude.form(at_test, left)?.beyond_counter()?;
        let bound = prelude.combine(prelude.form(at_test, right)?, Binary::Subtract, moved)?;
        let step = prelude.form(&turn.at_end, left)?.beyond_counter()?;
        if !bound.is_fixed() {
            return None;
        }
        let (rises, last) = match relation {
            Relation::Less => (true, bound.plus(-1)),
            Relation::LessEqual => (true, bound),
            Relation::Greater => (false, bound.plus(1)),
            Relation::GreaterEqual => (false, bound),
            Relation::Equal | Relation::NotEqual => return None,
        };
        let stride = if rises { step } else { prelude.combine(Linear::of(ZERO), Binary::Subtract, step)? };
        Some(Counter { register, rises, tested_in, last, stride, prelude, turn })
    }

    /// The lowest and the highest value that the counter can have begun the turn with, when a block runs.
    ///
    /// The blocks up to the test run once more than the others. How far past `last` that is, is plain only for a
    /// stride of 1. They also run once if the ends are the wrong way round, so the caller must see that they are not.
    pub fn ends(&self, block: BlockId) -> Option<(Linear, Linear)> {
        let first = Linear::of(Value::Register(self.register));
        let last = match (self.stride.fixed, self.stride.constant) {
            _ if block > self.tested_in => self.last,
            (ZERO, 1) => self.last.plus(if self.rises { 1 } else { -1 }),
            _ => return None,
        };
        Some(if self.rises { (first, last) } else { (last, first) })
    }
}

impl Turn {
    fn follow(unit: &Unit, blocks: &BTreeSet<BlockId>, counter: Register, prelude: &mut Prelude) -> Turn {
        let mut turn = Turn::default();
        let mut arriving: BTreeMap<BlockId, Forms> = BTreeMap::new();
        for &block in blocks {
            // The blocks are in order, so only the header has nothing that leads to it yet.
            let mut forms = arriving.remove(&block).unwrap_or_else(|| Forms::from_iter([(counter, Linear::COUNTER)]));
            turn.at_starts.insert(block, forms.clone());
            for statement in &unit.blocks[block].statements {
                prelude.step(&mut forms, statement);
            }
            for next in unit.blocks[block].exit.successors() {
                let common = arriving.entry(next).or_insert_with(|| forms.clone());
                common.retain(|register, form| forms.get(register) == Some(form));
            }
            turn.at_exits.insert(block, forms);
        }
        turn.at_end = blocks.first().and_then(|header| arriving.remove(header)).unwrap_or_default();
        turn
    }
}
