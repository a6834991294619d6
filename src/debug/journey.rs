//! How far `step`, `next` and the like go.

use super::processor::Processor;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motion {
    Continue,
    Step,
    Next,
    Finish,
    Instruction,
}

/// A motion that is under way.
pub(super) struct Journey {
    motion: Motion,
    /// The depth of the frame that it began in.
    depth: usize,
    /// The line that it began on, unless it began on the way to one.
    line: Option<usize>,
    /// Before the program's first statement there is no call to step over.
    began_in_start_up: bool,
    /// The last instruction that it came to in that frame.
    last_address: usize,
    /// A loop that is all on one line should still stop at each turn.
    has_looped: bool,
}

impl Journey {
    pub fn from_here(processor: &Processor<'_>, motion: Motion) -> Journey {
        let start = processor.snapshot();
        Journey {
            motion,
            depth: start.depth(),
            line: Some(start.compilation.line_at(start.address)).filter(|_| processor.is_stopping_place(start.address)),
            began_in_start_up: start.compilation.is_start_up(start.address),
            last_address: start.address,
            has_looped: false,
        }
    }

    /// Call this after each instruction.
    pub fn has_arrived(&mut self, processor: &Processor<'_>) -> bool {
        let now = processor.snapshot();
        match self.motion {
            Motion::Continue => false,
            Motion::Instruction => true,
            Motion::Step => self.is_on_new_line(processor),
            Motion::Next => (now.depth() <= self.depth || self.began_in_start_up) && self.is_on_new_line(processor),
            Motion::Finish => now.depth() < self.depth && !now.compilation.is_start_up(now.address),
        }
    }

    fn is_on_new_line(&mut self, processor: &Processor<'_>) -> bool {
        let now = processor.snapshot();
        let is_in_same_frame = now.depth() == self.depth;
        if is_in_same_frame {
            self.has_looped |= now.address <= self.last_address;
            self.last_address = now.address;
        }
        let has_moved = self.has_looped || !is_in_same_frame || self.line != Some(now.compilation.line_at(now.address));
        has_moved && processor.is_stopping_place(now.address)
    }
}
