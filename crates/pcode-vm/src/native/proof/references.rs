//! Proves that computed addresses and function values are genuine.
//!
//! Each use of one states a need, such as "this is the address of 10 cells". A need is met by the `LDA`, `IDX` or
//! `LDF` that made the value. If the value is an argument, the need passes to every caller.
//!
//! Take `void f(int v[]) { v[i] = 0; }`. Its `IDX` needs "argument -2 is an array whose length is argument -1". At the
//! call `f(a)` that becomes "cell 3 of the main frame starts 10 cells of variables", which the frame's size settles.

use std::collections::BTreeSet;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Flaw, MAIN, Procedure, ProcedureId, Structure};
use crate::LINK_CELLS;
use crate::native::Refusal;

/// Where a value on the stack came from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Computed,
    Constant(i32),
    /// The argument at this offset of a frame of this procedure.
    Argument(ProcedureId, i32),
    /// The address of the cell at this offset.
    Address(ProcedureId, i32),
    /// The address of a checked array element with this many cells.
    Element(i32),
    /// The two cells pushed by the `LDF` at this address.
    Link(usize),
    Entry(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Need {
    Cells {
        address: Origin,
        cells: i32,
    },
    Array {
        array: Origin,
        length: Origin,
        element_cells: i32,
    },
    /// A function, for the indirect call with this index.
    Function {
        link: Origin,
        entry: Origin,
        call: usize,
    },
}

pub(super) struct IndirectCall {
    pub address: usize,
    pub link: Origin,
    pub entry: Origin,
    pub arguments: Vec<Origin>,
}

/// What the walk has seen.
#[derive(Default)]
pub(super) struct Uses {
    /// Each need, with the address of the instruction that has it.
    pub needs: Vec<(usize, Need)>,
    /// For each procedure, the arguments of each call of it.
    pub arguments: FxHashMap<ProcedureId, Vec<Vec<Origin>>>,
    pub indirect_calls: Vec<IndirectCall>,
    pub assigned_arguments: FxHashSet<(ProcedureId, i32)>,
}

impl Uses {
    /// Whether an argument keeps the value that its caller gave it.
    pub fn is_fixed(&self, procedures: &[Procedure], owner: ProcedureId, offset: i32) -> bool {
        procedures[owner].scalars.contains(&offset) && !self.assigned_arguments.contains(&(owner, offset))
    }
}

pub(super) fn check(structure: &mut Structure<'_>, mut uses: Uses) -> Result<Uses, Refusal> {
    for (call, &IndirectCall { address, link, entry, .. }) in uses.indirect_calls.iter().enumerate() {
        uses.needs.push((address, Need::Function { link, entry, call }));
        structure.indirect_targets.insert(address, BTreeSet::new());
    }
    // Only contrived code comes near this much work.
    let mut budget = (structure.program.code.len() + 4096) * 64;
    let mut checker = Checker { structure, uses, passed_on: FxHashMap::default(), connected: FxHashSet::default() };
    let mut seen = FxHashSet::default();
    while let Some((address, need)) = checker.uses.needs.pop() {
        budget -= 1;
        if budget == 0 || checker.uses.needs.len() > budget {
            return Err(Refusal::Unproven(address, Flaw::TooMuchWork));
        }
        let is_new = seen.insert(need);
        if is_new && !checker.meet(address, need) {
            let flaw = if let Need::Function { .. } = need { Flaw::DoubtfulFunction } else { Flaw::DoubtfulAddress };
            return Err(Refusal::Unproven(address, flaw));
        }
    }
    checker.structure.procedures.iter_mut().for_each(Procedure::separate_scalars);
    checker.check_arguments_are_fixed()?;
    Ok(checker.uses)
}

struct Checker<'s, 'a> {
    structure: &'s mut Structure<'a>,
    uses: Uses,
    /// The needs that each procedure passes to its callers, kept for callers that are found later.
    passed_on: FxHashMap<ProcedureId, Vec<(usize, Need)>>,
    /// The pairs of an indirect call and a callee that are known so far.
    connected: FxHashSet<(usize, ProcedureId)>,
}

impl Checker<'_, '_> {
    /// Says whether the need of the instruction at `needed_at` is met, or has been passed on to callers.
    fn meet(&mut self, needed_at: usize, need: Need) -> bool {
        use Origin::*;
        match need {
            Need::Cells { address: Element(element_cells), cells } => (1..=element_cells).contains(&cells),
            Need::Cells { address: Address(owner, offset), cells } => {
                let owner = &mut self.structure.procedures[owner];
                owner.addressable.push(offset..offset.saturating_add(cells));
                owner.holds(offset, cells)
            }
            Need::Array { array, length: Constant(length @ 1..), element_cells } => {
                let cells = length.checked_mul(element_cells);
                cells.is_some_and(|cells| self.meet(needed_at, Need::Cells { address: array, cells }))
            }
            Need::Function { link: Link(link_made_at), entry: Entry(made_at), call } => {
                link_made_at == made_at && self.connect(call, made_at)
            }
            Need::Cells { address: Argument(owner, _), .. } => self.pass_on(owner, needed_at, need),
            Need::Array { array: Argument(owner, _), length: Argument(other_owner, _), .. }
            | Need::Function { link: Argument(owner, _), entry: Argument(other_owner, _), .. } => {
                owner == other_owner && self.pass_on(owner, needed_at, need)
            }
            _ => false,
        }
    }

    fn pass_on(&mut self, procedure: ProcedureId, needed_at: usize, need: Need) -> bool {
        self.passed_on.entry(procedure).or_default().push((needed_at, need));
        let calls = self.uses.arguments.get(&procedure).into_iter().flatten();
        self.uses.needs.extend(calls.map(|arguments| (needed_at, need.at_call(arguments))));
        true
    }

    /// Records that an indirect call may enter the function of the `LDF` at `made_at`, and says whether they suit.
    fn connect(&mut self, call: usize, made_at: usize) -> bool {
        let IndirectCall { address, arguments, .. } = &self.uses.indirect_calls[call];
        let target = self.structure.program.code[made_at].operand as usize;
        let callee = self.structure.callee(target);
        let procedure = &self.structure.procedures[callee];
        if !procedure.gives_value || procedure.arguments as usize != arguments.len() {
            return false;
        }
        self.structure.indirect_targets.entry(*address).or_default().insert(target);
        if self.connected.insert((call, callee)) {
            let caller = self.structure.point(*address).procedure as usize;
            // A nested function's static link could be any live frame, not just one that the caller can see.
            let is_nested = procedure.parent != Some(MAIN);
            self.structure.procedures[caller].effects.anything |= is_nested;
            self.structure.procedures[caller].callees.insert(callee);
            let needs = self.passed_on.get(&callee).into_iter().flatten();
            self.uses.needs.extend(needs.map(|&(needed_at, need)| (needed_at, need.at_call(arguments))));
            self.uses.arguments.entry(callee).or_default().push(arguments.clone());
        }
        true
    }

    /// What callers vouch for holds only as long as the callee cannot overwrite it.
    fn check_arguments_are_fixed(&self) -> Result<(), Refusal> {
        let is_fixed = |origin: Origin| match origin {
            Origin::Argument(owner, offset) => self.uses.is_fixed(&self.structure.procedures, owner, offset),
            _ => false,
        };
        for &(needed_at, need) in self.passed_on.values().flatten() {
            if !need.origins().into_iter().all(is_fixed) {
                return Err(Refusal::Unproven(needed_at, Flaw::ChangedArgument));
            }
        }
        Ok(())
    }
}

impl Need {
    /// The one or two values that the need is about.
    fn origins(self) -> [Origin; 2] {
        match self {
            Need::Cells { address, .. } => [address, address],
            Need::Array { array, length, .. } => [array, length],
            Need::Function { link, entry, .. } => [link, entry],
        }
    }

    /// A callee's need, in terms of what one call passes to it.
    fn at_call(self, arguments: &[Origin]) -> Need {
        let [first, second] = self.origins().map(|origin| match origin {
            Origin::Argument(_, offset) => arguments[arguments.len() - offset.unsigned_abs() as usize],
            other => other,
        });
        match self {
            Need::Cells { cells, .. } => Need::Cells { address: first, cells },
            Need::Array { element_cells, .. } => Need::Array { array: first, length: second, element_cells },
            Need::Function { call, .. } => Need::Function { link: first, entry: second, call },
        }
    }
}

impl Procedure {
    /// Whether `cells` cells from `offset` are all arguments or all variables.
    pub(super) fn holds(&self, offset: i32, cells: i32) -> bool {
        let within = |range: Range<i32>| range.contains(&offset) && (1..=range.end - offset).contains(&cells);
        within(-self.arguments..0) || within(LINK_CELLS as i32..self.frame_cells)
    }

    /// Merges the addressable ranges that touch, and takes their cells out of the scalars.
    fn separate_scalars(&mut self) {
        self.addressable.sort_by_key(|range| range.start);
        let mut merged: Vec<Range<i32>> = Vec::new();
        for range in self.addressable.drain(..) {
            match merged.last_mut() {
                Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
                _ => merged.push(range),
            }
        }
        self.scalars.retain(|offset| {
            let nearest = merged.partition_point(|range| range.end <= *offset);
            merged.get(nearest).is_none_or(|range| !range.contains(offset))
        });
        self.addressable = merged;
    }
}
