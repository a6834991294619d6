//! The cells of the stack, frame by frame, with the names that the source gives them.

use super::Session;
use super::describe::SHOWN_FRAMES;
use crate::inspect::{Frame, Machine};
use crate::message;
use crate::options::Language;

/// This many cells are shown of an array, and at each end of a long stretch that has no names.
const SHOWN_CELLS: usize = 16;

impl Session<'_> {
    /// The frames come from the top of the stack down, and are shown from the bottom up.
    pub(super) fn stack(&self) -> String {
        let now = self.snapshot();
        if self.compilation.language() == Language::Tm {
            return self.say(message!("a TM listing has no known stack; `print data[5]` shows a word of its memory"));
        }
        let mut paragraphs = Vec::new();
        let mut end = self.top_of_stack();
        for frame in now.frames().take(SHOWN_FRAMES) {
            let first = self.start_of(frame);
            let mut lines = vec![self.say(if self.compilation.is_start_up(frame.address) {
                message!("frame of globals")
            } else {
                message!("frame of {name}", name = self.name_of_call(frame))
            })];
            lines.extend(self.cell_lines(frame, first, end));
            paragraphs.push(lines.join("\n"));
            end = first.min(end);
        }
        if end > 0 {
            paragraphs.push("...".to_owned());
        }
        paragraphs.reverse();
        paragraphs.join("\n")
    }

    // Below, a place on the stack is a depth, so that it is the same whichever way the stack grows.

    /// The TM has no stack pointer, so its stack is taken to end with the last variable.
    fn top_of_stack(&self) -> usize {
        let now = self.snapshot();
        let Machine::Tm(_) = now.machine else { return now.cells().len() };
        let frame = Frame { base: now.base(), address: now.address };
        let homes = now.symbols_of(frame).into_iter().filter_map(|id| now.home_of(id, frame.base));
        let ends = homes.map(|home| now.depth_of(home.address) + home.cell_count());
        ends.max().unwrap_or(now.depth() + self.links(frame).len()).min(now.cells().len())
    }

    /// On p-code, parameters lie below the base.
    fn start_of(&self, frame: Frame) -> usize {
        let now = self.snapshot();
        let homes = now.symbols_of(frame).into_iter().filter_map(|id| now.home_of(id, frame.base));
        homes.map(|home| now.depth_of(home.address)).fold(now.depth_of(frame.base), usize::min)
    }

    /// The names of a frame's first cells.
    fn links(&self, frame: Frame) -> &'static [&'static str] {
        match self.snapshot().machine {
            Machine::Pcode(_) => &["SL", "DL", "RA"],
            Machine::Tm(_) if self.compilation.is_start_up(frame.address) => &[],
            Machine::Tm(_) => &["DL", "RA"],
        }
    }

    fn cell_lines(&self, frame: Frame, mut depth: usize, end: usize) -> Vec<String> {
        let now = self.snapshot();
        let mut lines = Vec::new();
        while depth < end {
            // The depth of a depth is the cell's address again.
            let (cell, offset) = (now.depth_of(depth), depth.wrapping_sub(now.depth_of(frame.base)));
            let (label, skipped) = match (self.links(frame).get(offset), now.name_in_frame(cell, frame)) {
                (Some(&link), _) => (link.to_owned(), 0),
                (None, Some(name)) => {
                    let skipped = if name.index + 1 == SHOWN_CELLS { name.count - SHOWN_CELLS } else { 0 };
                    (self.say(name.with_part(&name.text)), skipped)
                }
                (None, None) if offset == SHOWN_CELLS && self.compilation.language().is_listing() => {
                    (String::new(), (end - depth).saturating_sub(SHOWN_CELLS))
                }
                (None, None) => (String::new(), 0),
            };
            lines.push(format!("{cell:>8}  {:>11}  {label}", now.cell(cell)).trim_end().to_owned());
            if skipped > 0 {
                lines.push("     ...".to_owned());
            }
            depth += 1 + skipped;
        }
        lines
    }
}
