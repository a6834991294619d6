//! Moving the machine forward.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::Ordering;

use super::Answer;
use super::breakpoints::{Breakpoint, Watch};
use super::console::ReplayConsole;
use super::history::Deed;
use super::journey::{Journey, Motion};
use super::processor::{End, Processor};
use crate::compile::Compilation;
use crate::diagnostics::Diagnostic;
use crate::inspect::Snapshot;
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
    pub(super) console: ReplayConsole<'a>,
    locale: Locale,
    pub(super) asks_again: bool,
    /// By address.
    pub(super) breakpoints: BTreeMap<usize, Breakpoint>,
    pub(super) watches: Vec<Watch>,
    pub(super) history: Vec<Deed>,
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

    /// Makes `run` and `restart` read new input, as suits a keyboard. Otherwise they give the same numbers again.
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

    pub(super) fn is_interrupted(&self) -> bool {
        self.options.machine.is_interrupted()
    }

    pub(super) fn refuse_if_ended(&self) -> Result<(), Message> {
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
}
