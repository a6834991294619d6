//! Going back. A run depends only on its input and on `set`, so that is running again, and stopping sooner.

use super::journey::Motion;
use super::{Answer, Session};
use crate::inspect::Memory;
use crate::{Message, message};

/// A command that `back` can undo.
#[derive(Clone, Copy)]
pub(super) struct Deed {
    /// The count of steps before it.
    pub steps: u64,
    /// What it changed, if it was a `set`.
    pub edit: Option<Edit>,
}

#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub memory: Memory,
    pub address: usize,
    pub value: i32,
}

impl Session<'_> {
    pub(super) fn edit(&mut self, edit: Edit) -> Result<(), Message> {
        self.refuse_if_ended()?;
        let cell = self.processor.cell_mut(edit.memory, edit.address);
        *cell.ok_or_else(|| message!("that variable has no cell yet; `step` first"))? = edit.value;
        self.history.push(Deed { steps: self.processor.steps(), edit: Some(edit) });
        // A watch takes the new value, which is no news.
        self.check_watches();
        Ok(())
    }

    pub(super) fn restart(&mut self) -> String {
        self.history.clear();
        self.repeat_up_to(0);
        if self.asks_again {
            self.console.forget_input();
        }
        self.whereabouts()
    }

    pub(super) fn run(&mut self) -> Answer {
        let start = self.restart();
        match self.check_breakpoints() {
            Some(news) => Ok(format!("{news}\n{start}")),
            None => self.go(Motion::Continue, 1),
        }
    }

    pub(super) fn back(&mut self, times: u32) -> Answer {
        let first_undone = self.history.len().saturating_sub(times as usize);
        let Deed { steps, .. } = *self.history.get(first_undone).ok_or_else(|| message!("there is nothing to undo"))?;
        self.history.truncate(first_undone);
        self.repeat_up_to(steps);
        if self.processor.steps() < steps {
            return Ok(format!("{}\n{}", self.say(message!("interrupted")), self.whereabouts()));
        }
        Ok(self.whereabouts())
    }

    /// Runs from the start to a count of steps, and makes each edit of the history again on the way.
    fn repeat_up_to(&mut self, steps: u64) {
        self.processor.reset();
        self.console.rewind();
        for deed in std::mem::take(&mut self.history) {
            if !self.run_silently_to(deed.steps) {
                break;
            }
            if let Some(Edit { memory, address, value }) = deed.edit
                && let Some(cell) = self.processor.cell_mut(memory, address)
            {
                *cell = value;
            }
            self.history.push(deed);
        }
        self.run_silently_to(steps);
        // The watches take their earlier values, which is no news.
        self.check_watches();
    }

    /// False if it was interrupted on the way.
    fn run_silently_to(&mut self, steps: u64) -> bool {
        self.console.is_silent = true;
        while self.processor.steps() < steps && self.processor.end.is_none() && !self.is_interrupted() {
            self.processor.step(&mut self.console);
        }
        self.console.is_silent = false;
        self.processor.steps() == steps
    }
}
