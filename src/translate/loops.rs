//! The stack of enclosing loops, with the chains of jumps out of each.

use super::{Chain, Label, Translation};
use crate::diagnostics::{Code, quoted};
use crate::parsing::Purpose;
use crate::{Message, message};

/// A loop that is being translated. Give it back to `end_loop` or `close_loop`.
#[derive(Debug)]
#[must_use = "the loop stays open until it is closed"]
pub(crate) struct Loop {
    /// Where the loop was opened.
    pub start: Label,
    /// Error recovery can drop an inner loop's handle. Closing by depth then closes that loop too.
    depth: usize,
}

/// C's `for`. Its step is parsed before the body but runs after it, so the code jumps: test, body, step, test.
pub(crate) struct CForLoop {
    test: Label,
    exit: Chain,
    to_body: Chain,
    /// As far as `continue` is concerned, a turn starts at the step.
    from_step: Loop,
}

pub(super) struct OpenLoop {
    breaks: Chain,
    /// `None` for a `switch`, which can be left but not continued.
    continues: Option<Chain>,
}

impl Translation<'_> {
    pub fn open_loop(&mut self) -> Loop {
        self.open_breakable(Some(Chain::EMPTY))
    }

    pub fn open_switch(&mut self) -> Loop {
        self.open_breakable(None)
    }

    fn open_breakable(&mut self, continues: Option<Chain>) -> Loop {
        self.loops.push(OpenLoop { breaks: Chain::EMPTY, continues });
        Loop { start: self.here(), depth: self.loops.len() - 1 }
    }

    /// Emits a jump out of the innermost loop or `switch`.
    pub fn break_loop(&mut self) {
        let Some(mut innermost) = self.loops.pop() else { return self.outside_loop() };
        let jump = self.jump_for(Purpose::Break);
        innermost.breaks = self.join(innermost.breaks, jump);
        self.loops.push(innermost);
    }

    /// Emits a jump to the next turn of the innermost loop.
    pub fn continue_loop(&mut self) {
        let Some(depth) = self.loops.iter().rposition(|open| open.continues.is_some()) else {
            return self.outside_loop();
        };
        let earlier = self.loops[depth].continues.take().unwrap_or_default();
        let jump = self.jump_for(Purpose::Continue);
        self.loops[depth].continues = Some(self.join(earlier, jump));
    }

    fn outside_loop(&self) {
        let keyword = self.context.text(self.rule()).split(|character: char| !character.is_alphabetic()).next();
        self.out_of_place(message!("{keyword} is not inside a loop", keyword = quoted(keyword.unwrap_or_default())));
    }

    /// After a syntax error in this procedure, the missing loop or `switch` may be one that recovery has dropped.
    pub fn out_of_place(&self, message: Message) {
        let so_far = self.table.procedures[self.procedure].name.to(self.rule());
        if !self.context.damage.touches(so_far) && !self.context.pass.has_surplus_closer {
            self.error(Code::OutOfPlace, message);
        }
    }

    /// Aims the `continue` jumps so far at the next instruction, not at the loop's start.
    pub fn continue_here(&mut self, handle: Loop) -> Loop {
        let continues = self.loops.get_mut(handle.depth).and_then(|open| open.continues.replace(Chain::EMPTY));
        self.patch(continues.unwrap_or_default());
        handle
    }

    /// Jumps back to the loop's start. Then `exit` and every `break` lead past that jump.
    pub fn end_loop(&mut self, handle: Loop, exit: Chain) {
        self.at_end();
        self.jump_to(handle.start);
        self.close_loop(handle, exit);
    }

    /// Aims `exit` and every `break` at the next instruction.
    pub fn close_loop(&mut self, handle: Loop, exit: Chain) {
        self.loops.truncate(handle.depth + 1);
        if let Some(OpenLoop { breaks, continues }) = self.loops.pop() {
            self.patch_to(continues.unwrap_or_default(), handle.start);
            let exits = self.join(exit, breaks);
            self.patch(exits);
        }
    }

    pub fn begin_c_for_step(&mut self, test: Label, exit: Chain) -> CForLoop {
        CForLoop { test, exit, to_body: self.jump_for(Purpose::Body), from_step: self.open_loop() }
    }

    pub fn begin_c_for_body(&mut self, head: CForLoop) -> CForLoop {
        self.jump_to(head.test);
        self.patch(head.to_body);
        CForLoop { to_body: Chain::EMPTY, ..head }
    }

    pub fn end_c_for(&mut self, head: CForLoop) {
        self.end_loop(head.from_step, head.exit);
    }
}
