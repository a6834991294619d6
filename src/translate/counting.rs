//! Pascal's `for`, which counts up or down by 1.

use pcode_vm::Op;

use super::{Chain, Kept, Label, Translation, Variable};

pub(crate) struct ForLoop {
    counter: Variable,
    limit: Kept,
    step: Op,
    body: Label,
    exit: Chain,
}

impl Translation<'_> {
    /// Both bounds are on the stack. `step` is `Add` or `Subtract`.
    pub fn begin_for(&mut self, counter: Variable, step: Op) -> ForLoop {
        let limit = self.keep();
        self.store(counter);
        let exit = self.compare_counter(counter, if step == Op::Add { Op::LessEqual } else { Op::GreaterEqual }, limit);
        ForLoop { counter, limit, step, body: self.here(), exit }
    }

    /// The test comes before the step, so that a limit at the edge of the integers cannot overflow.
    pub fn end_for(&mut self, ForLoop { counter, limit, step, body, exit }: ForLoop) {
        let last_turn = self.compare_counter(counter, if step == Op::Add { Op::Less } else { Op::Greater }, limit);
        self.fetch(counter);
        self.emit_number(1);
        self.emit(step);
        self.store(counter);
        let exits = self.join(exit, last_turn);
        self.loop_back(body, exits);
    }

    /// Gives the jump that is taken unless the relation holds.
    pub fn compare_counter(&mut self, counter: Variable, relation: Op, limit: Kept) -> Chain {
        self.fetch(counter);
        self.push_kept(limit);
        self.emit(relation);
        self.jump_if_false()
    }
}
