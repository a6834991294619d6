//! Checks what the passes and `lower` take for granted, so that a mistake shows in the pass that made it.

use super::{dead_code, flow};
use crate::native::ir::{Block, BlockId, ENTRY, Exit, Register, Statement, Unit, Value};
use crate::native::site::{Site, SiteId};

/// How far a unit has come, which decides the rules that it must keep.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Phase {
    Lifted,
    /// From here on, the blocks are in the order that `flow::simplify` gives.
    Sorted,
    /// From here on, an outer variable's register holds nothing until a statement restores it.
    Shared,
    /// From here on, a check may have conditions. `ranges` would take such a check for a fact.
    Selected,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub(super) enum Defect {
    #[error("there is no entry block")]
    NoEntry,
    #[error("b{0} has no exit")]
    Unfinished(BlockId),
    #[error("b{0} leads to a block that does not exist")]
    NoSuchBlock(BlockId),
    #[error("b{0} leads back to the entry block")]
    JumpToEntry(BlockId),
    #[error("r{0} is not one of the unit's registers")]
    NoSuchRegister(Register),
    #[error("site {0} does not exist")]
    NoSuchSite(SiteId),
    #[error("b{0} has a check with conditions before `select` has run")]
    EarlyCondition(BlockId),
    #[error("the blocks are not in reverse postorder, or one cannot be reached")]
    Unsorted,
    #[error("r{0} may be read before it is set")]
    Unset(Register),
}

pub(super) fn verify(unit: &Unit, sites: &[Site], phase: Phase) -> Result<(), Defect> {
    if unit.blocks.is_empty() {
        return Err(Defect::NoEntry);
    }
    // Visiting values takes the right to change them.
    let mut unit = unit.clone();
    for id in 0..unit.blocks.len() {
        verify_exit(&unit, id)?;
        let block = &mut unit.blocks[id];
        if let Some(register) = registers_in(block).into_iter().find(|&register| register >= unit.registers) {
            return Err(Defect::NoSuchRegister(register));
        }
        if let Some(site) = sites_in(block).into_iter().find(|&site| site >= sites.len()) {
            return Err(Defect::NoSuchSite(site));
        }
        if phase < Phase::Selected && block.statements.iter().any(has_conditions) {
            return Err(Defect::EarlyCondition(id));
        }
    }
    if phase >= Phase::Sorted && !flow::is_sorted(&unit) {
        return Err(Defect::Unsorted);
    }
    verify_registers_are_set(&mut unit, phase)
}

fn verify_exit(unit: &Unit, id: BlockId) -> Result<(), Defect> {
    let exit = unit.blocks[id].exit;
    if matches!(exit, Exit::Unfinished) {
        return Err(Defect::Unfinished(id));
    }
    for next in exit.successors() {
        if next >= unit.blocks.len() {
            return Err(Defect::NoSuchBlock(id));
        }
        if next == ENTRY {
            return Err(Defect::JumpToEntry(id));
        }
    }
    Ok(())
}

/// A register that is live on entry is read on some path that has not set it. Cranelift would quietly give it 0.
fn verify_registers_are_set(unit: &mut Unit, phase: Phase) -> Result<(), Defect> {
    let live = dead_code::live_at_start(unit);
    for register in live[ENTRY].registers.ones() {
        let is_outer = unit.outer_variables.iter().any(|variable| variable.register == register);
        let is_given = unit.parameters.contains(&register) || (is_outer && phase < Phase::Shared);
        if !is_given {
            return Err(Defect::Unset(register));
        }
    }
    Ok(())
}

fn registers_in(block: &mut Block) -> Vec<Register> {
    let mut values = Vec::new();
    for statement in &mut block.statements {
        statement.visit(&mut |value| values.push(*value));
        values.extend(statement.result().map(Value::Register));
        if let Statement::Save(variable) = statement {
            values.push(Value::Register(variable.register));
        }
    }
    block.exit.visit(&mut |value| values.push(*value));
    values.into_iter().filter_map(Value::register).collect()
}

fn sites_in(block: &Block) -> Vec<SiteId> {
    let mut sites: Vec<SiteId> = block.statements.iter().filter_map(Statement::site).collect();
    if let Exit::Stop(site) = block.exit {
        sites.push(site);
    }
    sites
}

fn has_conditions(statement: &Statement) -> bool {
    matches!(statement, Statement::Guard { only_if, .. } if !only_if.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::native::ir::{Cell, Check, Expression, Odds, Relation, Test, Variable};
    use crate::native::optimize::optimize;
    use crate::native::site::Event;

    const TEST: Test = Test(Value::Register(0), Relation::Less, Value::Constant(0));
    const VARIABLE: Variable = Variable { register: 1, home: Cell { base: Value::Constant(0), offset: 3 } };

    fn sites() -> Vec<Site> {
        vec![Site { event: Event::Overflow, address: 7, uncounted: 0, earlier: None, calls: [].into() }]
    }

    fn set(register: Register, constant: i64) -> Statement {
        Statement::Set(register, Expression::Value(Value::Constant(constant)))
    }

    fn check(site: SiteId, only_if: Vec<Test>) -> Statement {
        Statement::Guard { check: Check::Fits(Value::Register(1)), site, only_if }
    }

    fn sound_unit() -> Unit {
        let blocks = vec![
            Block { statements: vec![], exit: Exit::Branch(TEST, 1, 2, Odds::Unknown), ..Block::EMPTY },
            Block { statements: vec![set(1, 5)], exit: Exit::Jump(3), ..Block::EMPTY },
            Block { statements: vec![set(1, 6)], exit: Exit::Jump(3), ..Block::EMPTY },
            Block { statements: vec![check(0, vec![])], exit: Exit::Return(Value::Register(1)), ..Block::EMPTY },
        ];
        Unit { blocks, registers: 2, parameters: vec![0], ..Unit::default() }
    }

    fn verify_after(phase: Phase, damage: fn(&mut Unit)) -> Result<(), Defect> {
        let mut unit = sound_unit();
        damage(&mut unit);
        verify(&unit, &sites(), phase)
    }

    #[test]
    fn broken_units_are_refused() {
        let shared = |damage| verify_after(Phase::Shared, damage);
        assert_eq!(shared(|_| {}), Ok(()));
        assert_eq!(shared(|unit| unit.blocks.clear()), Err(Defect::NoEntry));
        assert_eq!(shared(|unit| unit.blocks[2].exit = Exit::Unfinished), Err(Defect::Unfinished(2)));
        assert_eq!(shared(|unit| unit.blocks[2].exit = Exit::Jump(4)), Err(Defect::NoSuchBlock(2)));
        assert_eq!(shared(|unit| unit.blocks[2].exit = Exit::Jump(ENTRY)), Err(Defect::JumpToEntry(2)));
        assert_eq!(shared(|unit| unit.blocks[1].statements.push(set(2, 0))), Err(Defect::NoSuchRegister(2)));
        assert_eq!(
            shared(|unit| unit.blocks[3].exit = Exit::Return(Value::Register(9))),
            Err(Defect::NoSuchRegister(9))
        );
        assert_eq!(shared(|unit| unit.blocks[3].statements.push(check(1, vec![]))), Err(Defect::NoSuchSite(1)));
        assert_eq!(shared(|unit| unit.blocks[3].exit = Exit::Stop(1)), Err(Defect::NoSuchSite(1)));
        assert_eq!(shared(|unit| unit.blocks[2].statements.clear()), Err(Defect::Unset(1)));
        assert_eq!(shared(|unit| unit.parameters.clear()), Err(Defect::Unset(0)));
    }

    #[test]
    fn blocks_must_be_in_order_once_they_have_been_sorted() {
        let jump_backwards: fn(&mut Unit) = |unit| unit.blocks[2].exit = Exit::Jump(1);
        let strand_a_block: fn(&mut Unit) = |unit| unit.blocks[0].exit = Exit::Jump(1);
        for damage in [jump_backwards, strand_a_block] {
            assert_eq!(verify_after(Phase::Lifted, damage), Ok(()));
            assert_eq!(verify_after(Phase::Sorted, damage), Err(Defect::Unsorted));
        }
    }

    #[test]
    fn an_outer_variable_must_be_restored_once_it_is_shared() {
        let read_unrestored: fn(&mut Unit) = |unit| {
            unit.outer_variables.push(VARIABLE);
            unit.blocks[2].statements.clear();
        };
        assert_eq!(verify_after(Phase::Sorted, read_unrestored), Ok(()));
        assert_eq!(verify_after(Phase::Shared, read_unrestored), Err(Defect::Unset(1)));
    }

    #[test]
    fn only_select_may_give_a_check_conditions() {
        let add_condition: fn(&mut Unit) = |unit| unit.blocks[3].statements.push(check(0, vec![TEST]));
        assert_eq!(verify_after(Phase::Shared, add_condition), Err(Defect::EarlyCondition(3)));
        assert_eq!(verify_after(Phase::Selected, add_condition), Ok(()));
    }

    #[test]
    #[cfg(debug_assertions)]
    #[should_panic = "the IR is broken after `lift`: r1 may be read before it is set"]
    fn a_debug_build_verifies_what_it_optimises() {
        let mut unit = sound_unit();
        unit.blocks[2].statements.clear();
        optimize(&mut unit, &mut sites(), |_, _, _| {});
    }
}
