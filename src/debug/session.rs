//! Moving the machine, forward and back.

use std::collections::BTreeMap;

use pcode_vm::{Config, Machine, Op, Program, Stop};

use super::breakpoints::Watch;
use super::console::ReplayConsole;
use crate::compile::Compilation;
use crate::run::{RunOptions, Streams};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motion {
    Continue,
    Step,
    Next,
    Finish,
    Instruction,
}

/// A p-code program that is stopped between two instructions.
pub struct Session<'a> {
    pub(super) compilation: &'a Compilation,
    pub(super) program: &'a Program,
    config: &'a Config,
    pub(super) machine: Machine<'a>,
    console: ReplayConsole<'a>,
    /// Why the machine can go no further.
    ended: Option<Stop>,
    /// By address, each breakpoint as the user named it.
    pub(super) breakpoints: BTreeMap<usize, String>,
    pub(super) watches: Vec<Watch>,
    /// The count of steps before each motion.
    history: Vec<u64>,
}

impl<'a> Session<'a> {
    /// Stops before the first instruction. `None` if the file has errors, or is for the Tiny Machine.
    ///
    /// The input is read only when the program wants a number and none is in hand. The trace is not used.
    pub fn new(compilation: &'a Compilation, options: &'a RunOptions, streams: Streams<'a>) -> Option<Self> {
        let program = compilation.pcode()?;
        Some(Session {
            compilation,
            program,
            config: &options.machine,
            machine: Machine::new(program, &options.machine),
            console: ReplayConsole::new(streams, options.max_output),
            ended: None,
            breakpoints: BTreeMap::new(),
            watches: Vec::new(),
            history: Vec::new(),
        })
    }

    /// The line of the source at which the program is stopped.
    pub fn line(&self) -> usize {
        self.compilation.line_at(self.address())
    }

    /// The instruction about to run, or the one that ended the run.
    pub(super) fn address(&self) -> usize {
        let registers = self.machine.registers();
        if self.ended.is_some() { registers.instruction } else { registers.next }
    }

    /// Jumps and the reserving of a frame only lead to a statement, so the debugger stops after them.
    pub(super) fn is_stopping_place(&self, address: usize) -> bool {
        let leads_on = self
            .program
            .code
            .get(address)
            .is_some_and(|at| at.op == Op::Jump || at.op == Op::Reserve && at.operand > 0);
        !leads_on && !self.compilation.is_start_up(address)
    }

    pub(super) fn go(&mut self, motion: Motion, times: u32) -> Result<String, String> {
        if self.ended.is_some() {
            return Err("the program has ended; `back` undoes the last step".into());
        }
        let mut news = None;
        for _ in 0..times {
            self.history.push(self.machine.steps());
            news = self.move_once(motion);
            // `continue 3` is meant to pass two breakpoints, but `step 3` is not.
            if self.ended.is_some() || news.is_some() && motion != Motion::Continue {
                break;
            }
        }
        let place = match &self.ended {
            Some(Stop::Finished) => "the program has finished".to_owned(),
            _ if motion == Motion::Instruction => format!("{}\n{}", self.whereabouts(), self.next_instruction()),
            _ => self.whereabouts(),
        };
        match news {
            Some(news) => Ok(format!("{news}\n{place}")),
            None => Ok(place),
        }
    }

    /// Gives the reason, if something other than the motion's own goal stopped it.
    fn move_once(&mut self, motion: Motion) -> Option<String> {
        let (start, base) = (self.address(), self.machine.registers().base);
        let line = if self.is_stopping_place(start) { Some(self.line()) } else { None };
        let mut has_looped = false;
        loop {
            let before = self.machine.registers();
            if let Err(stop) = self.machine.step(&mut self.console) {
                return self.end(stop);
            }
            if let Some(news) = self.check_watches().or_else(|| self.check_breakpoints()) {
                return Some(news);
            }
            let now = self.machine.registers();
            // A loop that is all on one line should still stop at each turn.
            has_looped |= before.base == base && now.base == base && now.next <= before.next;
            let is_new_line =
                || self.is_stopping_place(now.next) && (has_looped || now.base != base || line != Some(self.line()));
            let has_arrived = match motion {
                Motion::Continue => false,
                Motion::Instruction => true,
                Motion::Step => is_new_line(),
                // Before the program's first statement there is no call to step over.
                Motion::Next => (now.base <= base || self.compilation.is_start_up(start)) && is_new_line(),
                Motion::Finish => now.base < base && !self.compilation.is_start_up(now.next),
            };
            if has_arrived {
                return None;
            }
        }
    }

    /// Gives the error, if the run has ended with one.
    fn end(&mut self, stop: Stop) -> Option<String> {
        let error = self.compilation.explain_outcome(&self.machine.outcome(stop.clone()));
        self.ended = Some(stop);
        error.map(|error| format!("error[{}]: {}", error.code, error.message))
    }

    /// A run depends only on its input, so going back is running again from the start, and stopping sooner.
    pub(super) fn back(&mut self, times: u32) -> Result<String, String> {
        let first_undone = self.history.len().saturating_sub(times as usize);
        let steps = *self.history.get(first_undone).ok_or("there is nothing to undo")?;
        self.history.truncate(first_undone);
        // The old stack is given back first, since there may not be room for two.
        let mut tiny = Config::default();
        tiny.stack_cells = 1;
        self.machine = Machine::new(self.program, &tiny);
        self.machine = Machine::new(self.program, self.config);
        self.ended = None;
        self.console.rewind();
        self.console.is_silent = true;
        while self.machine.steps() < steps && self.machine.step(&mut self.console).is_ok() {}
        self.console.is_silent = false;
        // The watches take their earlier values, which is no news.
        self.check_watches();
        Ok(self.whereabouts())
    }
}
