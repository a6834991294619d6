//! Copies a loop's test to its bottom, so that each turn takes one jump instead of two.
//!
//! ```text
//! b1: if r1 > 0 goto b2 else b3        b1: if r1 > 0 goto b2 else b3
//! b2: ...                        =>    b2: ...
//!     goto b1                              if r1 > 0 goto b2 else b3
//! ```

use super::{flow, loops};
use crate::native::ir::{Block, Exit, Unit};

const MAX_TEST_STATEMENTS: usize = 12;

pub(super) fn test_at_bottom(unit: &mut Unit) {
    // Then a jump to an earlier block is the end of a turn.
    debug_assert!(flow::is_sorted(unit));
    for block in 0..unit.blocks.len() {
        if let Exit::Jump(top) = unit.blocks[block].exit
            && top < block
            && let Block { statements, exit: exit @ Exit::Branch(..), .. } = &unit.blocks[top]
            && loops::weight(statements) <= MAX_TEST_STATEMENTS
        {
            let (statements, exit) = (statements.clone(), *exit);
            unit.blocks[block].statements.extend(statements);
            unit.blocks[block].exit = exit;
        }
    }
    flow::simplify(unit);
}
