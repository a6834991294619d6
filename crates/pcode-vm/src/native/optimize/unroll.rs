//! Lays several turns of a short loop end to end, so that only the last has to jump.
//!
//! Besides the jumps, that saves the tests of a loop that counts. It also evens out the cost of a loop that
//! straddles two lines of the cache: Cranelift does not align them.

use std::collections::BTreeSet;

use super::{flow, loops};
use crate::native::ir::{Binary, BlockId, Exit, Expression, Odds, Relation, Statement, Test, Unit, Value};

/// The size that a loop may grow to.
const MAX_SIZE: usize = 80;
const MAX_TURNS: usize = 4;

pub(super) fn short_loops(unit: &mut Unit) {
    for (header, blocks) in loops::tight(unit, MAX_SIZE / 2) {
        let turns = (MAX_SIZE / loops::size(unit, &blocks)).min(MAX_TURNS);
        match Counter::of(unit, header, &blocks) {
            Some(counter) => counter.unroll(unit, header, &blocks, turns),
            None => {
                let second_turn =
                    (1..turns).fold(header, |next_turn, _| loops::copy_turn(unit, header, &blocks, next_turn));
                loops::redirect(unit, blocks, header, second_turn);
            }
        }
    }
    flow::simplify(unit);
}

/// A loop that ends like `i := i + 1; if i < n go round again`, and changes neither variable elsewhere.
struct Counter {
    test: Test,
    step: i64,
    /// Which of the loop's blocks ends with the test.
    last: usize,
}

impl Counter {
    fn of(unit: &Unit, header: BlockId, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        let mut closers = blocks
            .iter()
            .enumerate()
            .filter(|(_, block)| unit.blocks[**block].exit.successors().any(|next| next == header));
        let (last, &block) = closers.next().filter(|_| closers.next().is_none())?;
        let Exit::Branch(test @ Test(counter, relation, bound), ..) = unit.blocks[block].exit else { return None };
        let sets = |value| {
            loops::statements(unit, blocks).filter(|it| it.result().map(Value::Register) == Some(value)).count()
        };
        let step = final_step(&unit.blocks[block].statements, counter)?;
        let nears_bound = match relation {
            Relation::Less | Relation::LessEqual => step > 0,
            Relation::Greater | Relation::GreaterEqual => step < 0,
            _ => false,
        };
        let goes_round = unit.blocks[block].exit.successors().next() == Some(header);
        (goes_round && nears_bound && sets(counter) == 1 && sets(bound) == 0).then_some(Counter { test, step, last })
    }

    /// One test shows that `turns` turns are left, and they run with no other. The loop itself does the remainder.
    fn unroll(self, unit: &mut Unit, header: BlockId, blocks: &BTreeSet<BlockId>, turns: usize) {
        let outside = loops::outside(unit, blocks);
        let (check, at_last_test) = (unit.new_block(), unit.new_register());
        let mut first_turn = loops::copy_turn(unit, header, blocks, check);
        for _ in 1..turns {
            let earlier = loops::copy_turn(unit, header, blocks, first_turn);
            unit.blocks[earlier + self.last].exit = Exit::Jump(std::mem::replace(&mut first_turn, earlier));
        }
        let Test(counter, relation, bound) = self.test;
        let ahead = Expression::Binary(counter, Binary::Add, Value::Constant(self.step * (turns as i64 - 1)));
        unit.blocks[check].statements.push(Statement::Set(at_last_test, ahead));
        unit.blocks[check].exit =
            Exit::Branch(Test(Value::Register(at_last_test), relation, bound), first_turn, header, Odds::Predictable);
        loops::redirect(unit, outside, header, check);
    }
}

/// The constant in `t = counter + constant; counter = t`, if the block sets the counter like that.
fn final_step(statements: &[Statement], counter: Value) -> Option<i64> {
    let mut sets = statements.iter().rev().filter(|statement| statement.result().is_some());
    let copy = sets.find(|statement| statement.result().map(Value::Register) == Some(counter))?;
    match (sets.next()?, copy) {
        (
            &Statement::Set(sum, Expression::Binary(from, operation, Value::Constant(step))),
            &Statement::Set(_, Expression::Value(copied)),
        ) if from == counter && copied == Value::Register(sum) => [(Binary::Add, step), (Binary::Subtract, -step)]
            .into_iter()
            .find(|(known, _)| *known == operation)
            .map(|(_, step)| step),
        _ => None,
    }
}
