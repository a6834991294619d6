//! Finds loops, and copies them.

use std::collections::{BTreeMap, BTreeSet};

use super::flow;
use crate::native::ir::{BlockId, Statement, Unit};

pub(super) struct Loop {
    /// The block that each turn starts with.
    pub header: BlockId,
    /// The header included. `None` if a jump leads into the middle, which leaves little that can be said of it.
    pub blocks: Option<BTreeSet<BlockId>>,
}

/// The loops, in the order of their headers.
pub(super) fn find(unit: &Unit) -> Vec<Loop> {
    // Then a header is a block that an edge leads back to.
    debug_assert!(flow::is_sorted(unit));
    let predecessors = unit.predecessors();
    let headers = (0..unit.blocks.len()).filter(|&block| predecessors[block].iter().any(|&from| from >= block));
    headers.map(|header| Loop { header, blocks: blocks_of_loop(header, &predecessors) }).collect()
}

/// Walks backwards from the ends of the turns. Getting past the header shows that there is another way in.
fn blocks_of_loop(header: BlockId, predecessors: &[Vec<BlockId>]) -> Option<BTreeSet<BlockId>> {
    let mut waiting: Vec<BlockId> = predecessors[header].iter().copied().filter(|&from| from >= header).collect();
    let mut blocks = BTreeSet::from([header]);
    while let Some(block) = waiting.pop() {
        if block < header {
            return None;
        }
        if blocks.insert(block) {
            waiting.extend(&predecessors[block]);
        }
    }
    Some(blocks)
}

/// The header and the blocks of each loop that is worth copying: it is no spare, and has one way in, no loop and no
/// call in it, and at most `max_size` statements.
pub(super) fn short(unit: &Unit, max_size: usize) -> Vec<(BlockId, BTreeSet<BlockId>)> {
    let loops = find(unit);
    let headers: BTreeSet<BlockId> = loops.iter().map(|found| found.header).collect();
    let is_call = |statement: &Statement| matches!(statement, Statement::Call(_) | Statement::Host { .. });
    let mut short = Vec::new();
    for Loop { header, blocks } in loops {
        if let Some(blocks) = blocks
            && !unit.blocks[header].is_spare
            && size(unit, &blocks) <= max_size
            && blocks.intersection(&headers).count() == 1
            && !statements(unit, &blocks).any(is_call)
        {
            short.push((header, blocks));
        }
    }
    short
}

pub(super) fn statements<'u>(unit: &'u Unit, blocks: &'u BTreeSet<BlockId>) -> impl Iterator<Item = &'u Statement> {
    blocks.iter().flat_map(|&block| &unit.blocks[block].statements)
}

pub(super) fn size(unit: &Unit, blocks: &BTreeSet<BlockId>) -> usize {
    blocks.iter().map(|&block| 1 + weight(&unit.blocks[block].statements)).sum()
}

/// The number of statements, but for those that mostly come to nothing. So a counted run has the same shape as another.
pub(super) fn weight(statements: &[Statement]) -> usize {
    statements.iter().filter(|statement| !matches!(statement, Statement::Count { .. } | Statement::Poll(_))).count()
}

/// Whether no whole turn of a short loop misses a block. Its blocks are in order, so a turn could do that only by
/// jumping over it, or by going back to the header before it.
pub(super) fn is_in_every_turn(unit: &Unit, blocks: &BTreeSet<BlockId>, block: BlockId) -> bool {
    let misses = |next: BlockId| blocks.contains(&next) && (next > block || blocks.first() == Some(&next));
    !blocks.range(..block).any(|&earlier| unit.blocks[earlier].exit.successors().any(misses))
}

/// Adds a copy of one turn of a loop, which ends by going to `next_turn`. Gives the copy's first block.
pub(super) fn copy_turn(unit: &mut Unit, header: BlockId, blocks: &BTreeSet<BlockId>, next_turn: BlockId) -> BlockId {
    let copies: BTreeMap<BlockId, BlockId> = blocks.iter().copied().zip(unit.blocks.len()..).collect();
    for &block in blocks {
        let mut copy = unit.blocks[block].clone();
        copy.exit.redirect(|target| match copies.get(&target) {
            Some(_) if target == header => next_turn,
            Some(&copied) => copied,
            None => target,
        });
        unit.blocks.push(copy);
    }
    copies[&header]
}

/// The blocks that are not in a loop.
pub(super) fn outside(unit: &Unit, blocks: &BTreeSet<BlockId>) -> Vec<BlockId> {
    (0..unit.blocks.len()).filter(|block| !blocks.contains(block)).collect()
}

/// Makes the edges from `blocks` to `old` lead to `new`.
pub(super) fn redirect(unit: &mut Unit, blocks: impl IntoIterator<Item = BlockId>, old: BlockId, new: BlockId) {
    for block in blocks {
        unit.blocks[block].exit.redirect(|target| if target == old { new } else { target });
    }
}
