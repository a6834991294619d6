//! The pieces of code that the interpreter can hand over in mid-run.

use std::ops::RangeInclusive;

use super::proof::{ProcedureId, Structure};

/// Part of one procedure. The interpreter hands over at its first address, and native code hands back when it leaves
/// the region or comes to a return.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Region {
    /// All of a procedure after its `INT`.
    Body(ProcedureId),
    /// A loop, from its first address to its last.
    Loop(RangeInclusive<usize>),
}

impl Region {
    pub fn start(&self, structure: &Structure<'_>) -> usize {
        match self {
            Region::Body(procedure) => structure.procedures[*procedure].entry + 1,
            Region::Loop(addresses) => *addresses.start(),
        }
    }

    pub fn procedure(&self, structure: &Structure<'_>) -> ProcedureId {
        structure.point(self.start(structure)).procedure as usize
    }

    /// How many instructions it has.
    pub fn size(&self, structure: &Structure<'_>) -> usize {
        match self {
            Region::Body(procedure) => structure.procedures[*procedure].size,
            Region::Loop(addresses) => addresses.end() - addresses.start() + 1,
        }
    }

    /// Whether an address of the region's procedure is in the region.
    pub fn contains(&self, address: usize) -> bool {
        match self {
            Region::Body(_) => true,
            Region::Loop(addresses) => addresses.contains(&address),
        }
    }
}
