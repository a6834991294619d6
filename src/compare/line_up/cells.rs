//! Works out in which cell their frames keep each variable.
//!
//! Any order will do, as long as it is kept to. But the first use of a variable cannot be trusted to show its cell,
//! since that use may be the faulty one. So all the uses have a say.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use pcode_vm::{Instruction, LINK_CELLS, Op};

use super::outline::Outline;
use super::pairing::{BodyPair, Pairing};
use crate::compile::Compilation;
use crate::diagnostics::quoted;
use crate::source::Span;
use crate::translate::{Kind, ProcedureId};
use crate::{Message, message};

const LINKS: i32 = LINK_CELLS as i32;

/// For each of our offsets in one frame, theirs.
type Numbering = BTreeMap<i32, i32>;

pub(super) struct Cells<'a> {
    source: &'a Compilation,
    /// The procedure that each of our bodies is of, by its entry.
    procedures: BTreeMap<usize, ProcedureId>,
    numberings: BTreeMap<ProcedureId, Numbering>,
}

/// One load or store of ours, and the cells that those in their statement use. Operands may come in another order
/// there, so any of the cells may be the one.
struct Use {
    is_store: bool,
    offset: i32,
    /// The one in the same position comes first.
    candidates: Vec<i32>,
}

impl Use {
    fn fits(&self, numbering: &Numbering) -> bool {
        numbering.get(&self.offset).is_some_and(|cell| self.candidates.contains(cell))
    }
}

/// Whether an instruction loads or stores a variable, and if so whether it stores.
pub(super) fn access(instruction: Instruction) -> Option<bool> {
    matches!(instruction.op, Op::Load | Op::Store | Op::Put).then_some(instruction.op != Op::Load)
}

impl<'a> Cells<'a> {
    pub fn new(ours: &Outline<'_>, theirs: &Outline<'_>, pairing: &Pairing<'_>, source: &'a Compilation) -> Cells<'a> {
        let entries = source.table.procedures.iter().enumerate().filter_map(|(id, it)| Some((it.entry?.address(), id)));
        let mut cells = Cells { source, procedures: entries.collect(), numberings: BTreeMap::new() };
        let mut uses: BTreeMap<ProcedureId, Vec<Use>> = BTreeMap::new();
        for body in &pairing.bodies {
            for (our_statement, their_statement) in &body.statements {
                for (position, instruction) in our_statement.0.iter().map(|&address| ours.at(address)).enumerate() {
                    let (Some(is_store), Some(owner)) = (access(instruction), cells.owner(body, instruction)) else {
                        continue;
                    };
                    // No more than a long expression's worth, or a huge one would take quadratic time.
                    let (before, after) = their_statement.0.split_at(position.min(their_statement.0.len()));
                    let nearby = after.iter().take(50).chain(before.iter().rev().take(50)).map(|&at| theirs.at(at));
                    let alike =
                        nearby.filter(|&other| access(other) == Some(is_store) && other.level == instruction.level);
                    let candidates: Vec<i32> = alike.map(|other| other.operand).collect();
                    if !candidates.is_empty() {
                        uses.entry(owner).or_default().push(Use { is_store, offset: instruction.operand, candidates });
                    }
                }
            }
        }
        for (owner, uses) in uses {
            cells.numberings.insert(owner, likeliest(&uses, source.table.procedures[owner].frame_cells));
        }
        cells
    }

    /// The procedure whose frame one of our instructions reaches.
    fn owner(&self, body: &BodyPair<'_>, instruction: Instruction) -> Option<ProcedureId> {
        let mut owner = *self.procedures.get(&body.ours.entry)?;
        for _ in 0..instruction.level {
            owner = self.source.table.procedures[owner].parent?;
        }
        Some(owner)
    }

    /// Their cell for the variable that one of our instructions uses, if it has one of its own.
    pub fn of(&self, body: &BodyPair<'_>, instruction: Instruction) -> Option<i32> {
        self.numberings.get(&self.owner(body, instruction)?)?.get(&instruction.operand).copied()
    }

    /// The highest cell of a body's frame that is in use, and the name of the variable in it.
    pub fn highest(&self, body: &BodyPair<'_>) -> Option<(i32, Option<Span>)> {
        let owner = *self.procedures.get(&body.ours.entry)?;
        let (&offset, &cell) = self.numberings.get(&owner)?.iter().max_by_key(|(_, cell)| **cell)?;
        Some((cell, self.variable(owner, offset)))
    }

    /// The name of the variable or the procedure that one of our instructions uses, in quotes.
    pub fn name(&self, body: &BodyPair<'_>, instruction: Instruction) -> Message {
        let name = if instruction.op == Op::Call {
            let callee = self.procedures.get(&(instruction.operand as usize));
            callee.map(|&callee| self.source.table.procedures[callee].name)
        } else {
            self.owner(body, instruction).and_then(|owner| self.variable(owner, instruction.operand))
        };
        name.map_or(message!("the loop's limit"), |name| Message::verbatim(quoted(self.source.source().slice(name))))
    }

    fn variable(&self, owner: ProcedureId, offset: i32) -> Option<Span> {
        let is_there = |kind: &Kind| matches!(kind, Kind::Variable { offset: own } if *own == offset);
        let symbols = &self.source.table.symbols;
        symbols.iter().find(|symbol| symbol.owner == owner && is_there(&symbol.kind)).map(|symbol| symbol.name)
    }
}

/// The numbering that best explains the uses of one frame's variables.
fn likeliest(uses: &[Use], frame_cells: i32) -> Numbering {
    let regular = |cell: &dyn Fn(i32) -> i32| uses.iter().map(|it| (it.offset, cell(it.offset))).collect::<Numbering>();
    let backwards = |offset: i32| frame_cells - 1 - (offset - LINKS);
    // The usual ones come first: forwards and backwards, after three links and after four.
    let numberings = [
        regular(&|offset| offset),
        regular(&backwards),
        regular(&|offset| offset + 1),
        regular(&|offset| backwards(offset) + 1),
        by_vote(uses),
    ];
    let explains_all = |numbering: &&Numbering| uses.iter().all(|it| it.fits(numbering));
    // A faulty compiler usually gets either its loads or its stores right.
    let explains_one_kind = |numbering: &&Numbering| {
        [true, false].into_iter().any(|is_store| {
            let mut of_kind = uses.iter().filter(|it| it.is_store == is_store).peekable();
            of_kind.peek().is_some() && of_kind.all(|it| it.fits(numbering))
        })
    };
    let misfits = |numbering: &&Numbering| uses.iter().filter(|it| !it.fits(numbering)).count();
    let best = numberings.iter().find(explains_all).or_else(|| numberings.iter().find(explains_one_kind));
    best.or_else(|| numberings.iter().min_by_key(misfits)).cloned().unwrap_or_default()
}

/// Gives each variable the cell that most of its uses may mean, but no cell to two variables.
fn by_vote(uses: &[Use]) -> Numbering {
    // For an offset and a cell: how many uses allow it, and how many have it in the same position.
    let mut votes: BTreeMap<(i32, i32), (usize, usize)> = BTreeMap::new();
    for Use { offset, candidates, .. } in uses {
        for (index, &cell) in candidates.iter().enumerate() {
            if !candidates[..index].contains(&cell) {
                let (allowing, in_position) = votes.entry((*offset, cell)).or_default();
                *allowing += 1;
                *in_position += usize::from(index == 0);
            }
        }
    }
    let mut ranked: Vec<((i32, i32), (usize, usize))> = votes.into_iter().collect();
    ranked.sort_by_key(|&(_, votes)| Reverse(votes));
    let (mut numbering, mut taken) = (Numbering::new(), BTreeSet::new());
    for ((offset, cell), _) in ranked {
        if !numbering.contains_key(&offset) && taken.insert(cell) {
            numbering.insert(offset, cell);
        }
    }
    numbering
}
