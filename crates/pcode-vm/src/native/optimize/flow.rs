//! Tidies the control flow, so that the other passes see long blocks in a useful order.

use crate::native::ir::{Block, BlockId, ENTRY, Exit, Unit};

/// Afterwards the unit `is_sorted`. Every pass that changes an exit ends with this.
pub(super) fn simplify(unit: &mut Unit) {
    skip_empty_blocks(unit);
    sort(unit);
    join_chains(unit);
    sort(unit);
}

/// Whether the blocks are in reverse postorder. Then every block can be reached, and only an edge that closes a loop
/// leads to the same block or an earlier one.
pub(super) fn is_sorted(unit: &Unit) -> bool {
    reverse_postorder(unit).into_iter().eq(0..unit.blocks.len())
}

pub(super) fn has_loops(unit: &Unit) -> bool {
    debug_assert!(is_sorted(unit));
    unit.blocks.iter().enumerate().any(|(id, block)| block.exit.successors().any(|next| next <= id))
}

fn skip_empty_blocks(unit: &mut Unit) {
    for id in (0..unit.blocks.len()).rev() {
        let mut exit = unit.blocks[id].exit;
        exit.redirect(|target| first_with_work(unit, target));
        unit.blocks[id].exit = match exit {
            Exit::Branch(_, yes, no, _) if yes == no => Exit::Jump(yes),
            other => other,
        };
    }
}

/// Follows the blocks that only jump.
fn first_with_work(unit: &Unit, mut id: BlockId) -> BlockId {
    // An endless empty loop has no last block, so give up after a while.
    const MAX_HOPS: usize = 15;
    for _ in 0..MAX_HOPS {
        match unit.blocks[id].exit {
            Exit::Jump(next) if unit.blocks[id].statements.is_empty() => id = next,
            _ => break,
        }
    }
    id
}

/// Appends a block to its only predecessor, if that jumps straight to it.
fn join_chains(unit: &mut Unit) {
    let predecessors = unit.predecessor_counts();
    for id in 0..unit.blocks.len() {
        while let Exit::Jump(next) = unit.blocks[id].exit
            && predecessors[next] == 1
        {
            let Block { statements, exit, .. } = std::mem::replace(&mut unit.blocks[next], Block::EMPTY);
            unit.blocks[id].statements.extend(statements);
            unit.blocks[id].exit = exit;
        }
    }
}

/// Puts the blocks in reverse postorder, dropping those that cannot be reached.
fn sort(unit: &mut Unit) {
    let order = reverse_postorder(unit);
    let mut new_ids = vec![0; unit.blocks.len()];
    for (new_id, &old_id) in order.iter().enumerate() {
        new_ids[old_id] = new_id;
    }
    let mut sorted = Vec::with_capacity(order.len());
    for old_id in order {
        let mut block = std::mem::replace(&mut unit.blocks[old_id], Block::EMPTY);
        block.exit.redirect(|target| new_ids[target]);
        sorted.push(block);
    }
    unit.blocks = sorted;
}

/// The blocks in the order that a depth-first search finishes them, reversed. The search takes a branch's likelier
/// block last, so that it comes first.
fn reverse_postorder(unit: &Unit) -> Vec<BlockId> {
    let mut finished = Vec::new();
    let mut seen = vec![false; unit.blocks.len()];
    let mut path = vec![ENTRY];
    while let Some(&id) = path.last() {
        seen[id] = true;
        match unit.blocks[id].exit.successors().rev().find(|&next| !seen[next]) {
            Some(next) => path.push(next),
            None => {
                finished.push(id);
                path.pop();
            }
        }
    }
    finished.reverse();
    finished
}
