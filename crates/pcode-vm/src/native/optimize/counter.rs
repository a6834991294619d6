//! Recognises a loop that counts: its header compares a counter with a bound, and each turn moves the counter by the
//! same step.

use std::collections::{BTreeMap, BTreeSet};

use super::linear::{Forms, Linear, Prelude, ZERO};
use crate::native::ir::{Binary, BlockId, Exit, Register, Relation, Test, Unit, Value};

pub(super) struct Counter {
    pub register: Register,
    pub rises: bool,
    /// The furthest value with which the counter passes the header's test.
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
    pub fn of(unit: &Unit, header: BlockId, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        let Exit::Branch(test, yes, no, _) = unit.blocks[header].exit else { return None };
        let goes_on = match (blocks.contains(&yes), blocks.contains(&no)) {
            (true, false) => test,
            (false, true) => test.negated(),
            _ => return None,
        };
        [goes_on, goes_on.mirrored()].into_iter().find_map(|test| Counter::on_left(test, unit, blocks))
    }

    fn on_left(Test(left, relation, right): Test, unit: &Unit, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        let register = left.register()?;
        let mut prelude = Prelude::new(unit, blocks);
        let turn = Turn::follow(unit, blocks, register, &mut prelude);
        let at_test = &turn.at_exits[blocks.first()?];
        let bound = prelude.form(at_test, right)?;
        let next = prelude.form(&turn.at_end, left)?;
        let step = prelude.combine(next, Binary::Subtract, Linear::COUNTER)?;
        if prelude.form(at_test, left)? != Linear::COUNTER || !bound.is_fixed() || !step.is_fixed() {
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
        Some(Counter { register, rises, last, stride, prelude, turn })
    }

    /// The lowest and the highest value that a turn can begin with, as they are just before the loop.
    pub fn ends(&self) -> (Linear, Linear) {
        let first = Linear::of(Value::Register(self.register));
        if self.rises { (first, self.last) } else { (self.last, first) }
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
