//! Tidies the control flow, so that the other passes see long blocks in a useful order.

use crate::native::ir::{Block, BlockId, ENTRY, Exit, Unit, Value};

/// Afterwards every block is reachable, and only an edge that closes a loop leads to the same or a lower number.
pub(super) fn simplify(unit: &mut Unit) {
    skip_empty_blocks(unit);
    sort(unit);
    join_chains(unit);
    sort(unit);
}

fn skip_empty_blocks(unit: &mut Unit) {
    // An endless empty loop has no last block, so give up after a while.
    const MAX_HOPS: usize = 16;
    for block in (0..unit.blocks.len()).rev() {
        let hop = |&at: &BlockId| match unit.blocks[at] {
            Block { ref statements, exit: Exit::Jump(next) } if statements.is_empty() => Some(next),
            _ => None,
        };
        let mut exit = unit.blocks[block].exit;
        exit.redirect(|target| std::iter::successors(Some(target), hop).take(MAX_HOPS).last().unwrap_or(target));
        unit.blocks[block].exit = match exit {
            Exit::Branch(_, yes, no, _) if yes == no => Exit::Jump(yes),
            other => other,
        };
    }
}

/// Appends a block to its only predecessor, if that jumps straight to it.
fn join_chains(unit: &mut Unit) {
    let predecessors = unit.predecessor_counts();
    for block in 0..unit.blocks.len() {
        while let Exit::Jump(next) = unit.blocks[block].exit
            && predecessors[next] == 1
        {
            let emptied = Block { statements: Vec::new(), exit: Exit::Return(Value::Constant(0)) };
            let Block { statements, exit } = std::mem::replace(&mut unit.blocks[next], emptied);
            unit.blocks[block].statements.extend(statements);
            unit.blocks[block].exit = exit;
        }
    }
}

/// Numbers the blocks in reverse postorder, dropping those that cannot be reached.
fn sort(unit: &mut Unit) {
    let mut postorder = Vec::new();
    let mut seen = vec![false; unit.blocks.len()];
    let mut path = vec![ENTRY];
    while let Some(&block) = path.last() {
        seen[block] = true;
        match unit.blocks[block].exit.successors().rev().find(|&next| !seen[next]) {
            Some(next) => path.push(next),
            None => postorder.extend(path.pop()),
        }
    }
    let mut new_number = vec![0; unit.blocks.len()];
    postorder.iter().rev().enumerate().for_each(|(new, &old)| new_number[old] = new);
    let renumbered = |&old: &BlockId| {
        let mut exit = unit.blocks[old].exit;
        exit.redirect(|target| new_number[target]);
        Block { statements: std::mem::take(&mut unit.blocks[old].statements), exit }
    };
    unit.blocks = postorder.iter().rev().map(renumbered).collect();
}

pub(super) fn has_loops(unit: &Unit) -> bool {
    unit.blocks.iter().enumerate().any(|(number, block)| block.exit.successors().any(|next| next <= number))
}
