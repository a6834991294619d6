//! Keeps what a loop has just stored in a register, for the next turn to read.
//!
//! In `row[j] := row[j - 1] + 1` each turn waits for the one before, and the way through memory is most of that wait:
//!
//! ```text
//!                                   carried = row[j - 1]
//! while j < n do                    while j < n do
//!     row[j] = row[j - 1] + 1  =>       previous = carried
//!                                       row[j] = carried = previous + 1
//! ```
//!
//! The same goes for a cell that stays the same, as in `best[i] := larger(best[i], x)`. Two arrays may be one, so only
//! a loop whose stores are all to the same place is changed.

use std::collections::BTreeSet;

use super::counter::Counter;
use super::linear::{Linear, Prelude, ZERO};
use super::{dead_code, flow, loops};
use crate::native::ir::{Binary, BlockId, Cell, Exit, Expression, Register, Relation, Statement, Test, Unit, Value};

const MAX_SIZE: usize = 200;

/// A load or a store.
struct Access {
    block: BlockId,
    position: usize,
    address: Option<Linear>,
}

pub(super) fn stored_values(unit: &mut Unit) {
    let blocks_before = unit.blocks.len();
    for (header, blocks) in loops::short(unit, MAX_SIZE) {
        carry_in_loop(unit, header, &blocks);
    }
    if unit.blocks.len() > blocks_before {
        flow::simplify(unit);
        dead_code::remove(unit);
    }
}

/// Gives `None` if the loop is left as it was.
fn carry_in_loop(unit: &mut Unit, header: BlockId, blocks: &BTreeSet<BlockId>) -> Option<()> {
    let mut counter = Counter::of(unit, blocks)?;
    let (mut loads, stores) = loads_and_stores(unit, blocks, &mut counter);
    let stored = stores.first()?.address?;
    let stored_before = a_turn_earlier(stored, &counter)?;
    loads.retain(|load| load.is_at(stored_before));
    let is_reliable = stored.is_fixed() || stores_in_every_turn(unit, header, blocks, &stores);
    if loads.is_empty() || !is_reliable || !stores.iter().all(|store| store.is_at(stored)) {
        return None;
    }

    let mut prelude = counter.prelude;
    let first_address = prelude.at(stored_before, Linear::of(Value::Register(counter.register)))?;
    let carried = load_early(&mut prelude, first_address, unit.stack_cells);
    // A cell that moves with the counter is another one after the turn's own store.
    let previous = if stored.is_fixed() { carried } else { prelude.new_register() };
    for Access { block, position, .. } in loads {
        if let Statement::Set(_, load) = &mut unit.blocks[block].statements[position] {
            *load = Expression::Value(Value::Register(previous));
        }
    }
    for &Access { block, position, .. } in stores.iter().rev() {
        let statements = &mut unit.blocks[block].statements;
        if let Statement::Store(_, value) = statements[position] {
            statements.insert(position + 1, Statement::Set(carried, Expression::Value(value)));
        }
    }
    if previous != carried {
        unit.blocks[header].statements.insert(0, Statement::Set(previous, Expression::Value(Value::Register(carried))));
    }

    let (outside, before) = (loops::outside(unit, blocks), unit.new_block());
    unit.blocks[before].statements = prelude.statements;
    unit.blocks[before].exit = Exit::Jump(header);
    unit.registers = prelude.registers;
    loops::redirect(unit, outside, header, before);
    Some(())
}

impl Access {
    fn is_at(&self, other: Linear) -> bool {
        self.address.is_some_and(|address| address.is_same_as(other))
    }
}

fn loads_and_stores(unit: &Unit, blocks: &BTreeSet<BlockId>, counter: &mut Counter) -> (Vec<Access>, Vec<Access>) {
    let (mut loads, mut stores) = (Vec::new(), Vec::new());
    for &block in blocks {
        let mut forms = counter.turn.at_starts[&block].clone();
        for (position, statement) in unit.blocks[block].statements.iter().enumerate() {
            let access = |cell: Cell| {
                let address = counter.prelude.form(&forms, cell.base).map(|base| base.plus(cell.offset));
                Access { block, position, address }
            };
            match *statement {
                Statement::Set(_, Expression::Load(cell)) => loads.push(access(cell)),
                Statement::Store(cell, _) => stores.push(access(cell)),
                _ => {}
            }
            counter.prelude.step(&mut forms, statement);
        }
    }
    (loads, stores)
}

/// What an address was in the turn before: `row + j` gives `row + j - 1`, if j goes up by 1.
fn a_turn_earlier(address: Linear, counter: &Counter) -> Option<Linear> {
    match (address.slope, counter.stride.fixed, counter.stride.constant) {
        (ZERO, ..) => Some(address),
        (Value::Constant(slope), ZERO, stride @ 1..) => {
            let step = if counter.rises { stride } else { -stride };
            Some(address.plus(i32::try_from(slope.checked_mul(-step)?).ok()?))
        }
        _ => None,
    }
}

fn stores_in_every_turn(unit: &Unit, header: BlockId, blocks: &BTreeSet<BlockId>, stores: &[Access]) -> bool {
    let mut reached_with_no_store = BTreeSet::new();
    for &block in blocks {
        let may_start_with_none = block == header || reached_with_no_store.contains(&block);
        if may_start_with_none && !stores.iter().any(|store| store.block == block) {
            reached_with_no_store.extend(unit.blocks[block].exit.successors());
        }
    }
    !reached_with_no_store.contains(&header)
}

/// No subscript has been checked yet, so the address may be outside the stack. Then the loop will not come to use the
/// value, and cell 0 is read instead.
fn load_early(prelude: &mut Prelude, address: Linear, stack_cells: i64) -> Register {
    let register = prelude.new_register();
    let base = Value::Register(register);
    let expressions = [
        Expression::Binary(address.fixed, Binary::Add, Value::Constant(address.constant)),
        Expression::Select(Test(base, Relation::GreaterEqual, ZERO), base, ZERO),
        Expression::Select(Test(base, Relation::Less, Value::Constant(stack_cells)), base, ZERO),
        Expression::Load(Cell { base, offset: 0 }),
    ];
    prelude.statements.extend(expressions.map(|expression| Statement::Set(register, expression)));
    register
}
