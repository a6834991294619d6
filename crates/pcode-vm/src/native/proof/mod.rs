//! Proves that a program is as orderly as a compiler's output, and records what was learnt on the way.
//!
//! Native code does not check its memory accesses, so its safety rests on this proof:
//! - the code divides into procedures, and each address has one depth of stack (`walk`);
//! - `LOD` and `STO` reach only variables and arguments, never links or operands (`walk`);
//! - each computed address lies inside a variable, and each function value came from an `LDF` (`references`).

mod constants;
mod effects;
mod flaw;
mod references;
#[cfg(test)]
mod tests;
mod walk;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Range, RangeInclusive};

use rustc_hash::FxHashMap;

pub(super) use effects::Effects;
pub(super) use flaw::Flaw;

use super::Refusal;
use crate::{Op, Program};

/// An index into `Structure::procedures`.
pub(super) type ProcedureId = usize;

pub(super) const MAIN: ProcedureId = 0;

#[derive(Default)]
pub(super) struct Procedure {
    /// The address of its `INT`.
    pub entry: usize,
    /// The procedure that it is declared in.
    pub parent: Option<ProcedureId>,
    pub has_children: bool,
    /// Cells of arguments, which have offsets below 0.
    pub arguments: i32,
    pub gives_value: bool,
    /// The operand of its `INT`.
    pub frame_cells: i32,
    /// The most that T is ever above B, counting the links of a call.
    pub max_depth: i32,
    /// How many instructions it has.
    pub size: usize,
    /// The offsets that only `LOD` and `STO` reach. These can live in registers.
    pub scalars: BTreeSet<i32>,
    /// The offsets that nested procedures use.
    pub captured: BTreeSet<i32>,
    /// The offsets that computed addresses can reach, in order and disjoint. These stay in memory.
    pub addressable: Vec<Range<i32>>,
    /// By offset, the arguments that always have the same value.
    pub constant_arguments: BTreeMap<i32, i32>,
    pub callees: BTreeSet<ProcedureId>,
    /// From the first address of each loop to its last, in order of first address.
    pub loops: Vec<RangeInclusive<usize>>,
    pub effects: Effects,
}

/// What is known about one reachable address.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub procedure: u32,
    /// How many operands lie above the frame's variables before the instruction runs.
    pub operands: u16,
    /// Whether some jump may lead here.
    pub is_label: bool,
}

/// What the proof has learnt about a program.
pub(super) struct Structure<'a> {
    pub program: &'a Program,
    pub procedures: Vec<Procedure>,
    /// By address. `None` where control never comes.
    pub points: Vec<Option<Point>>,
    /// For the address of each `CAI`, the values that its entry address can have.
    pub indirect_targets: FxHashMap<usize, BTreeSet<usize>>,
}

pub(super) fn prove(program: &Program) -> Result<Structure<'_>, Refusal> {
    let (mut structure, uses) = walk::walk(program)?;
    let uses = references::check(&mut structure, uses)?;
    constants::find(&mut structure.procedures, &uses);
    effects::propagate(&mut structure.procedures);
    Ok(structure)
}

impl Structure<'_> {
    /// The procedure that a reachable address belongs to.
    pub fn owner(&self, address: usize) -> Option<ProcedureId> {
        match self.points.get(address) {
            Some(Some(point)) => Some(point.procedure as usize),
            _ => None,
        }
    }

    /// The procedure that a call of `target` enters.
    pub fn callee(&self, target: usize) -> ProcedureId {
        let entry = path_to_entry(self.program, target).last();
        entry.and_then(|entry| self.owner(entry)).expect("the proof has followed every call")
    }

    pub fn point(&self, address: usize) -> Point {
        self.points[address].expect("the proof has been wherever the code can go")
    }
}

/// The addresses from a call's target through any leading jumps. In good code the last one is an `INT`.
pub(super) fn path_to_entry(program: &Program, target: usize) -> impl Iterator<Item = usize> {
    const MAX_JUMPS: usize = 4;
    let follow = |&address: &usize| match program.code.get(address) {
        Some(jump) if jump.op == Op::Jump => Some(jump.operand as usize),
        _ => None,
    };
    std::iter::successors(Some(target), follow).take(MAX_JUMPS + 1)
}
