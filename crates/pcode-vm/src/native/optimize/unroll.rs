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
    for (header, blocks) in loops::short(unit, MAX_SIZE / 2) {
        let turns = (MAX_SIZE / loops::size(unit, &blocks)).min(MAX_TURNS);
        match Counter::of(unit, header, &blocks) {
            Some(counter) => counter.unroll(unit, header, &blocks, turns),
            None => {
                // Each copy leads to the one made before it, so the last turn is made first.
                let mut next_turn = header;
                for _ in 1..turns {
                    next_turn = loops::copy_turn(unit, header, &blocks, next_turn);
                }
                loops::redirect(unit, blocks, header, next_turn);
            }
        }
    }
    flow::simplify(unit);
}

/// A loop that ends like `i := i + 1; if i < n go round again`, and changes neither variable elsewhere.
struct Counter {
    test: Test,
    step: i64,
    /// Which of the loop's blocks ends with the test, counting from its header.
    test_position: usize,
}

impl Counter {
    fn of(unit: &Unit, header: BlockId, blocks: &BTreeSet<BlockId>) -> Option<Counter> {
        let leads_to_header = |&block: &BlockId| unit.blocks[block].exit.successors().any(|next| next == header);
        let ends_of_turns: Vec<BlockId> = blocks.iter().copied().filter(leads_to_header).collect();
        let [last] = ends_of_turns[..] else { return None };
        let Exit::Branch(test, if_true, ..) = unit.blocks[last].exit else { return None };
        let Test(counter, relation, bound) = test;
        let step = final_step(&unit.blocks[last].statements, counter)?;
        let nears_bound = match relation {
            Relation::Less | Relation::LessEqual => step > 0,
            Relation::Greater | Relation::GreaterEqual => step < 0,
            _ => false,
        };
        let times_set = |value| loops::statements(unit, blocks).filter(|statement| sets(statement, value)).count();
        if if_true != header || !nears_bound || times_set(counter) != 1 || times_set(bound) != 0 {
            return None;
        }
        Some(Counter { test, step, test_position: blocks.range(..last).count() })
    }

    /// One test shows that `turns` turns are left, and they run with no other. The loop itself does the remainder:
    ///
    /// ```text
    /// look_ahead: if i + 3 < n goto turns else header
    /// turns:      body; body; body; body; if i < n goto look_ahead else out
    /// header:     body; if i < n goto header else out
    /// ```
    fn unroll(self, unit: &mut Unit, header: BlockId, blocks: &BTreeSet<BlockId>, turns: usize) {
        // A copy's blocks keep their order, so its test is `test_position` blocks after its start.
        debug_assert_eq!(blocks.first(), Some(&header));
        let outside = loops::outside(unit, blocks);
        let look_ahead = unit.new_block();
        let at_last_turn = unit.new_register();
        let mut first_turn = loops::copy_turn(unit, header, blocks, look_ahead);
        for _ in 1..turns {
            let earlier_turn = loops::copy_turn(unit, header, blocks, first_turn);
            unit.blocks[earlier_turn + self.test_position].exit = Exit::Jump(first_turn);
            first_turn = earlier_turn;
        }
        let Test(counter, relation, bound) = self.test;
        let ahead = Expression::Binary(counter, Binary::Add, Value::Constant(self.step * (turns as i64 - 1)));
        let all_turns_are_left = Test(Value::Register(at_last_turn), relation, bound);
        unit.blocks[look_ahead].statements.push(Statement::Set(at_last_turn, ahead));
        unit.blocks[look_ahead].exit = Exit::Branch(all_turns_are_left, first_turn, header, Odds::Predictable);
        loops::redirect(unit, outside, header, look_ahead);
    }
}

fn sets(statement: &Statement, value: Value) -> bool {
    statement.result().map(Value::Register) == Some(value)
}

/// The constant in `t = counter + constant; counter = t`, if the block sets the counter like that.
fn final_step(statements: &[Statement], counter: Value) -> Option<i64> {
    let mut backwards = statements.iter().rev().filter(|statement| statement.result().is_some());
    let assignment = backwards.find(|statement| sets(statement, counter))?;
    let &Statement::Set(_, Expression::Value(assigned)) = assignment else { return None };
    let &Statement::Set(sum, expression) = backwards.next()? else { return None };
    let (from, step) = expression.as_offset()?;
    if from == counter && assigned == Value::Register(sum) { Some(step) } else { None }
}
