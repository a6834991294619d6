//! Moving the machine, forward and back.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use super::Answer;
use super::breakpoints::{Breakpoint, Watch};
use super::console::ReplayConsole;
use super::journey::{Journey, Motion};
use super::processor::{End, Processor};
use crate::compile::Compilation;
use crate::diagnostics::Diagnostic;
use crate::inspect::{Memory, Snapshot};
use crate::run::{RunOptions, Streams};
use crate::{Locale, Message, message};

/// After an interrupt the machine runs on to the next line, so that `set` is not undone by half a statement. But a loop
/// with nothing in it has no next line.
const MAX_STEPS_AFTER_INTERRUPT: u64 = 1000;

/// A program that is stopped between two instructions, on either machine.
pub struct Session<'a> {
    pub(super) compilation: &'a Compilation,
    pub(super) options: &'a RunOptions,
    pub(super) processor: Processor<'a>,
    console: ReplayConsole<'a>,
    locale: Locale,
    asks_again: bool,
    /// By address.
    pub(super) breakpoints: BTreeMap<usize, Breakpoint>,
    pub(super) watches: Vec<Watch>,
    history: Vec<Deed>,
}

/// A command that `back` can undo.
#[derive(Clone, Copy)]
struct Deed {
    /// The count of steps before it.
    steps: u64,
    /// What it changed, if it was a `set`.
    edit: Option<Edit>,
}

#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub memory: Memory,
    pub address: usize,
    pub value: i32,
}

impl<'a> Session<'a> {
    /// Stops before the first instruction. `None` if the file has errors.
    ///
    /// The input is read only when the program wants a number and none is in hand. The trace is not used. Setting the
    /// flag in [`Config::interrupt`](crate::Config::interrupt) ends the command that is running, and each command
    /// begins by clearing it.
    pub fn new(compilation: &'a Compilation, options: &'a RunOptions, streams: Streams<'a>) -> Option<Self> {
        Some(Session {
            compilation,
            options,
            processor: Processor::new(compilation, options)?,
            console: ReplayConsole::new(streams, options.max_output),
            locale: Locale::default(),
            asks_again: false,
            breakpoints: BTreeMap::new(),
            watches: Vec::new(),
            history: Vec::new(),
        })
    }

    /// Chooses the language of the replies. The commands are English in any.
    pub fn set_locale(&mut self, locale: Locale) {
        self.locale = locale;
    }

    /// Makes `run` and `restart` read new input, as suits a keyboard. Otherwise the program gets the same numbers again.
    pub fn ask_again_on_restart(&mut self) {
        self.asks_again = true;
    }

    /// The line of the source at which the program is stopped.
    pub fn line(&self) -> usize {
        self.compilation.line_at(self.snapshot().address)
    }

    pub(super) fn snapshot(&self) -> Snapshot<'_> {
        self.processor.snapshot()
    }

    pub(super) fn say(&self, message: Message) -> String {
        self.locale.say(&message)
    }

    pub(super) fn forget_interrupt(&self) {
        if let Some(flag) = &self.options.machine.interrupt {
            flag.store(false, Ordering::Relaxed);
        }
    }

    fn is_interrupted(&self) -> bool {
        self.options.machine.is_interrupted()
    }

    fn refuse_if_ended(&self) -> Result<(), Message> {
        match self.processor.end {
            Some(_) => Err(message!("the program has ended; `back` undoes the last step")),
            None => Ok(()),
        }
    }

    pub(super) fn go(&mut self, motion: Motion, times: u32) -> Answer {
        self.refuse_if_ended()?;
        let mut news = None;
        for _ in 0..times {
            self.history.push(Deed { steps: self.processor.steps(), edit: None });
            news = self.move_once(motion);
            // `continue 3` is meant to pass two breakpoints, but `step 3` is not.
            let has_met_breakpoint = news.is_some() && motion != Motion::Continue;
            if self.processor.end.is_some() || self.is_interrupted() || has_met_breakpoint {
                break;
            }
        }
        let place = match self.processor.end {
            Some(End { has_finished: true, .. }) => self.say(message!("the program has finished")),
            None if motion == Motion::Instruction => format!("{}\n{}", self.whereabouts(), self.next_instruction()),
            _ => self.whereabouts(),
        };
        match news {
            Some(news) => Ok(format!("{news}\n{place}")),
            None => Ok(place),
        }
    }

    /// Gives the reason, if something other than the motion's own goal stopped it.
    fn move_once(&mut self, motion: Motion) -> Option<String> {
        let mut journey = Journey::from_here(&self.processor, motion);
        while !self.is_interrupted() {
            if let ControlFlow::Break(news) = self.advance(&mut journey) {
                return news;
            }
        }
        let mut journey = Journey::from_here(&self.processor, Motion::Step);
        for _ in 0..MAX_STEPS_AFTER_INTERRUPT {
            if motion == Motion::Instruction || self.processor.will_read() {
                break;
            }
            match self.advance(&mut journey) {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(None) => break,
                ControlFlow::Break(news) => return news,
            }
        }
        Some(self.say(message!("interrupted")))
    }

    /// Runs one instruction. If that is the journey's last, it breaks with any news.
    fn advance(&mut self, journey: &mut Journey) -> ControlFlow<Option<String>> {
        if self.processor.will_read() && !self.console.await_number() && self.is_interrupted() {
            self.console.resume_input();
            return ControlFlow::Continue(());
        }
        self.processor.step(&mut self.console);
        if let Some(End { error, .. }) = &self.processor.end {
            let describe = |error: &Diagnostic| {
                let text = error.in_locale(self.locale).message;
                self.say(message!("error[{code}]: {text}", code = error.code, text))
            };
            return ControlFlow::Break(error.as_deref().map(describe));
        }
        let news = self.check_watches().or_else(|| self.check_breakpoints());
        if news.is_some() || journey.has_arrived(&self.processor) {
            return ControlFlow::Break(news);
        }
        ControlFlow::Continue(())
    }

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

    /// A run depends only on its input and on `set`, so going back is running again from the start, and stopping sooner.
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
