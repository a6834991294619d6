//! Copies the test of a function's result to each place that sets it, so that `ranges` can decide the test there.
//!
//! Inlining `if (is_free(x))`, where `is_free` has a `return 0`, leaves a jump to a test whose outcome is plain:
//!
//! ```text
//! b1: r1 = 0; goto b3                      b1: r1 = 0; if r1 != 0 goto b4 else b5
//! b2: r1 = ...; goto b3              =>    b2: r1 = ...; if r1 != 0 goto b4 else b5
//! b3: if r1 != 0 goto b4 else b5
//! ```

use super::{flow, loops};
use crate::native::ir::{Block, Exit, Expression, Statement, Test, Unit, Value};

const MAX_COPIES: usize = 4;

pub(super) fn copy_tests(unit: &mut Unit) {
    debug_assert!(flow::is_sorted(unit));
    for (join, sources) in unit.predecessors().into_iter().enumerate() {
        let Block { statements, exit, .. } = &unit.blocks[join];
        let Exit::Branch(Test(tested, _, Value::Constant(_)), ..) = *exit else { continue };
        let starts_loop = sources.iter().any(|&source| source >= join);
        if starts_loop || loops::weight(statements) > MAX_COPIES || !statements.iter().all(only_copies) {
            continue;
        }
        let Some(tested) = unit.blocks[join].origin(tested) else { continue };
        let jumpers: Vec<usize> =
            sources.into_iter().filter(|&source| matches!(unit.blocks[source].exit, Exit::Jump(_))).collect();
        let gives_constant = |&source: &usize| matches!(unit.blocks[source].origin(tested), Some(Value::Constant(_)));
        if jumpers.iter().any(gives_constant) {
            let (statements, exit) = (statements.clone(), *exit);
            for source in jumpers {
                unit.blocks[source].statements.extend_from_slice(&statements);
                unit.blocks[source].exit = exit;
            }
        }
    }
    flow::simplify(unit);
}

fn only_copies(statement: &Statement) -> bool {
    matches!(statement, Statement::Set(_, Expression::Value(_)) | Statement::Count { .. })
}
