//! Makes the checks of a loop that counts once, before it starts.
//!
//! A subscript that moves steadily with the counter is in bounds in every turn if it is at both ends of the count. So
//! `while i < n do a[i + 1] := ...` becomes:
//!
//! ```text
//! if i + 1 >= 0 and n < length then the loop without its check
//! else the loop as it was, which stops in the right turn or may leave early
//! ```

use std::collections::BTreeSet;

use super::counter::Counter;
use super::linear::{Forms, Linear, ZERO};
use super::{dead_code, flow, loops, ranges};
use crate::native::ir::{Binary, BlockId, Cell, Check, Exit, Expression, Odds, Relation, Statement, Test, Unit, Value};

/// A larger loop gains too little to be worth compiling twice.
const MAX_SIZE: usize = 200;

pub(super) fn counting_loops(unit: &mut Unit) {
    let blocks_before = unit.blocks.len();
    for (header, blocks) in loops::short(unit, MAX_SIZE) {
        if let Some(counter) = Counter::of(unit, &blocks) {
            // The counter stays between its ends only if it never goes backwards.
            let needs = vec![(counter.stride.fixed, -counter.stride.constant)];
            Copier { blocks: &blocks, header, counter, needs, moved_checks: 0 }.add_unchecked_copy(unit);
        }
    }
    if unit.blocks.len() > blocks_before {
        flow::simplify(unit);
        // Many of the new tests can be decided now, such as that a count from 0 is not negative.
        ranges::narrow(unit);
        dead_code::remove(unit);
    }
}

struct Copier<'b> {
    blocks: &'b BTreeSet<BlockId>,
    header: BlockId,
    counter: Counter,
    /// For the copy to be right, each of these values must be at least its number.
    needs: Vec<(Value, i64)>,
    moved_checks: usize,
}

impl Copier<'_> {
    fn add_unchecked_copy(mut self, unit: &mut Unit) {
        let treats_turns_alike = self.treats_turns_alike(unit);
        let mut bodies = Vec::new();
        for &block in self.blocks {
            let may_move = treats_turns_alike || loops::is_in_every_turn(unit, self.blocks, block);
            bodies.push(self.unchecked(block, &unit.blocks[block].statements, may_move));
        }
        if self.moved_checks == 0 {
            return;
        }
        let outside = loops::outside(unit, self.blocks);
        let copy = unit.blocks.len();
        loops::copy_turn(unit, self.header, self.blocks, copy);
        for (block, statements) in unit.blocks[copy..].iter_mut().zip(bodies) {
            block.statements = statements;
        }
        for &block in self.blocks {
            unit.blocks[block].is_spare = true;
        }
        // Each test leads to the one made before it, so the last is made first.
        let mut next = copy;
        for &(value, least) in self.needs.iter().rev() {
            let (block, test) = (unit.new_block(), Test(value, Relation::GreaterEqual, Value::Constant(least)));
            unit.blocks[block].exit = Exit::Branch(test, next, self.header, Odds::NearlyCertain);
            next = block;
        }
        unit.blocks[next].statements = self.counter.prelude.statements;
        unit.registers = self.counter.prelude.registers;
        loops::redirect(unit, outside, self.header, next);
    }

    /// Whether no branch asks how far the count has come. The subscript in `if i >= w then a[i - w]` would fail a test
    /// of the whole count, so in such a loop only the checks that every turn makes are moved.
    fn treats_turns_alike(&self, unit: &Unit) -> bool {
        let Counter { prelude, turn, tested_in, .. } = &self.counter;
        let asks_about_count = |block: &BlockId| {
            let Exit::Branch(Test(left, _, right), ..) = unit.blocks[*block].exit else { return false };
            [left, right].iter().all(|&side| prelude.form(&turn.at_exits[block], side).is_some())
        };
        !self.blocks.iter().filter(|&block| block != tested_in).any(asks_about_count)
    }

    /// A block's statements without the checks that can be made beforehand.
    fn unchecked(&mut self, block: BlockId, statements: &[Statement], may_move: bool) -> Vec<Statement> {
        let mut forms = self.counter.turn.at_starts[&block].clone();
        let mut kept = Vec::new();
        for statement in statements {
            let mut copy = statement.clone();
            match &mut copy {
                Statement::Guard { check, .. } if may_move => {
                    if let Some(margins) = self.margins(&forms, *check)
                        && self.need_not_negative(block, margins).is_some()
                    {
                        self.moved_checks += 1;
                        continue;
                    }
                }
                Statement::Set(_, Expression::Load(cell)) | Statement::Store(cell, _) => {
                    self.simplify_address(&forms, cell, &mut kept);
                }
                _ => {}
            }
            kept.push(copy);
            self.counter.prelude.step(&mut forms, statement);
        }
        kept
    }

    /// A check passes if neither of these is negative. For `0 <= i < 10` they are `i` and `9 - i`.
    fn margins(&mut self, forms: &Forms, check: Check) -> Option<[Linear; 2]> {
        let [lower, upper] = ranges::limits(check).map(|test| {
            let Test(left, relation, right) = match test.1 {
                Relation::Less | Relation::LessEqual => test.mirrored(),
                _ => test,
            };
            let (left, right) = (self.counter.prelude.form(forms, left)?, self.counter.prelude.form(forms, right)?);
            let difference = self.counter.prelude.combine(left, Binary::Subtract, right)?;
            match relation {
                Relation::GreaterEqual => Some(difference),
                // What is checked not to be 0 is a divisor, and those are nearly always positive.
                Relation::Greater | Relation::NotEqual => Some(difference.plus(-1)),
                _ => None,
            }
        });
        Some([lower?, upper?])
    }

    /// Adds the needs that keep the margins from being negative in any turn, unless one is sure to fail.
    fn need_not_negative(&mut self, block: BlockId, margins: [Linear; 2]) -> Option<()> {
        let mut worst_cases = Vec::new();
        for margin in margins {
            if margin.is_fixed() {
                worst_cases.push(margin);
                continue;
            }
            let (lowest, highest) = self.counter.ends(block)?;
            if block <= self.counter.tested_in {
                worst_cases.push(self.counter.prelude.combine(highest, Binary::Subtract, lowest)?);
            }
            let ends = match margin.slope {
                Value::Constant(0..) => vec![lowest],
                Value::Constant(_) => vec![highest],
                Value::Register(_) => vec![lowest, highest],
            };
            for end in ends {
                worst_cases.push(self.counter.prelude.at(margin, end)?);
            }
        }
        if worst_cases.iter().any(|worst| worst.fixed == ZERO && worst.constant < 0) {
            return None;
        }
        for worst in worst_cases {
            match self.needs.iter_mut().find(|(value, _)| *value == worst.fixed) {
                Some((_, least)) => *least = (*least).max(-worst.constant),
                None => self.needs.push((worst.fixed, -worst.constant)),
            }
        }
        Some(())
    }

    /// Leaves the loop only the counter's part of an address to work out.
    fn simplify_address(&mut self, forms: &Forms, cell: &mut Cell, statements: &mut Vec<Statement>) {
        if forms.get(&self.counter.register) == Some(&Linear::COUNTER)
            && let Some(address) = self.counter.prelude.form(forms, cell.base)
            && let Ok(offset) = i32::try_from(address.constant + i64::from(cell.offset))
        {
            let sum = self.counter.prelude.new_register();
            let moving = Expression::Binary(Value::Register(self.counter.register), Binary::Multiply, address.slope);
            statements.push(Statement::Set(sum, moving));
            statements.push(Statement::Set(sum, Expression::Binary(address.fixed, Binary::Add, Value::Register(sum))));
            *cell = Cell { base: Value::Register(sum), offset };
        }
    }
}
