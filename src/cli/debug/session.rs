//! Moving the machine: steps, breakpoints, watches, and going back.

use std::collections::BTreeMap;

use pcode_vm::{Config, Machine, Op, Program, Stop};

use super::console::ReplayConsole;
use super::variables::{Located, MAX_READ_CELLS};
use crate::compile::Compilation;
use crate::diagnostics::quoted;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motion {
    Continue,
    Step,
    Next,
    Finish,
    Instruction,
}

pub(super) struct Session<'a> {
    pub compilation: &'a Compilation,
    pub program: &'a Program,
    config: &'a Config,
    pub machine: Machine<'a>,
    pub console: ReplayConsole,
    /// Why the machine can go no further.
    ended: Option<Stop>,
    /// By address, each breakpoint as the user named it.
    breakpoints: BTreeMap<usize, String>,
    watches: Vec<Watch>,
    /// The count of steps before each motion.
    history: Vec<u64>,
}

struct Watch {
    name: String,
    place: Located,
    value: Vec<i32>,
}

impl<'a> Session<'a> {
    pub fn new(compilation: &'a Compilation, program: &'a Program, config: &'a Config, console: ReplayConsole) -> Self {
        let (ended, breakpoints, watches, history) = Default::default();
        Session {
            compilation,
            program,
            config,
            machine: Machine::new(program, config),
            console,
            ended,
            breakpoints,
            watches,
            history,
        }
    }

    /// The instruction about to run, or the one that ended the run.
    pub fn address(&self) -> usize {
        let registers = self.machine.registers();
        if self.ended.is_some() { registers.instruction } else { registers.next }
    }

    /// Jumps and the reserving of a frame only lead to a statement, so the debugger stops after them.
    fn is_stopping_place(&self, address: usize) -> bool {
        let leads_on = self
            .program
            .code
            .get(address)
            .is_some_and(|at| at.op == Op::Jump || at.op == Op::Reserve && at.operand > 0);
        !leads_on && !self.compilation.is_start_up(address)
    }

    pub fn go(&mut self, motion: Motion, times: u32) -> Result<String, String> {
        if self.ended.is_some() {
            return Err("the program has ended; `back` undoes the last step".into());
        }
        let mut news = None;
        for _ in 0..times {
            self.history.push(self.machine.steps());
            news = self.move_once(motion);
            if self.ended.is_some() || news.is_some() && motion != Motion::Continue {
                break;
            }
        }
        let place = match &self.ended {
            Some(Stop::Finished) => "the program has finished".to_owned(),
            _ if motion == Motion::Instruction => format!("{}\n{}", self.whereabouts(), self.next_instruction()),
            _ => self.whereabouts(),
        };
        Ok(news.map(|news| news + "\n").unwrap_or_default() + &place)
    }

    /// Gives the reason, if something other than the motion's own goal stopped it.
    fn move_once(&mut self, motion: Motion) -> Option<String> {
        let (start, base) = (self.address(), self.machine.registers().base);
        let line = self.is_stopping_place(start).then(|| self.compilation.line_at(start));
        let mut has_looped = false;
        loop {
            let before = self.machine.registers();
            if let Err(stop) = self.machine.step(&mut self.console) {
                let error = self.compilation.explain_outcome(&self.machine.outcome(stop.clone()));
                self.ended = Some(stop);
                return error.map(|error| format!("error[{}]: {}", error.code, error.message));
            }
            let now = self.machine.registers();
            if let Some(news) =
                self.check_watches().or_else(|| Some(format!("breakpoint {}", self.breakpoints.get(&now.next)?)))
            {
                return Some(news);
            }
            has_looped |= before.base == base && now.base == base && now.next <= before.next;
            let is_new_line = || {
                self.is_stopping_place(now.next)
                    && (has_looped || now.base != base || line != Some(self.compilation.line_at(now.next)))
            };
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

    /// A run depends only on its input, so going back is running again from the start, and stopping sooner.
    pub fn back(&mut self, times: u32) -> Result<String, String> {
        let first_undone = self.history.len().saturating_sub(times as usize);
        let steps = self.history.drain(first_undone..).next().ok_or("there is nothing to undo")?;
        (self.machine, self.ended) = (Machine::new(self.program, self.config), None);
        self.console.rewind();
        self.console.is_silent = true;
        while self.machine.steps() < steps && self.machine.step(&mut self.console).is_ok() {}
        self.console.is_silent = false;
        self.check_watches();
        Ok(self.whereabouts())
    }

    pub fn add_breakpoint(&mut self, place: &str) -> Result<String, String> {
        let addresses = match place.parse() {
            Ok(line) => self.addresses_of_line(line),
            Err(_) => self.addresses_of_procedure(place),
        };
        let first = *addresses
            .first()
            .ok_or_else(|| format!("{} is neither a line with code nor a procedure", quoted(place)))?;
        self.breakpoints.extend(addresses.into_iter().map(|address| (address, place.to_owned())));
        Ok(format!("breakpoint {place} set at line {}", self.compilation.line_at(first)))
    }

    /// For the first line from `wanted` on that has code, where that code starts in each procedure.
    fn addresses_of_line(&self, wanted: usize) -> Vec<usize> {
        let lines: Vec<usize> = (0..self.program.code.len()).map(|address| self.compilation.line_at(address)).collect();
        let candidates =
            (0..lines.len()).filter(|&address| lines[address] >= wanted && self.is_stopping_place(address));
        let line = candidates.clone().map(|address| lines[address]).min();
        let mut starts = BTreeMap::new();
        for address in candidates.filter(|&address| Some(lines[address]) == line) {
            starts.entry(self.compilation.table.procedure_at(address)).or_insert(address);
        }
        starts.into_values().collect()
    }

    fn addresses_of_procedure(&self, name: &str) -> Vec<usize> {
        let (table, source) = (&self.compilation.table, self.compilation.source());
        let named =
            (0..table.procedures.len()).filter(|&id| table.procedure_name(id, source).eq_ignore_ascii_case(name));
        let bodies = named.filter_map(|id| Some(table.procedures[id].entry?.address() + 1));
        bodies.filter(|&address| !self.compilation.is_start_up(address)).collect()
    }

    pub fn list_breakpoints(&self) -> String {
        let describe = |(&address, name): (&usize, &String)| {
            format!("breakpoint {name} at line {}", self.compilation.line_at(address))
        };
        let watches = self.watches.iter().map(|watch| format!("watch {}", watch.name));
        let lines: Vec<String> = self.breakpoints.iter().map(describe).chain(watches).collect();
        if lines.is_empty() { "there are no breakpoints".to_owned() } else { lines.join("\n") }
    }

    pub fn delete(&mut self, name: &str) -> Result<String, String> {
        let before = self.breakpoints.len() + self.watches.len();
        self.breakpoints.retain(|_, known| !name.is_empty() && known != name);
        self.watches.retain(|watch| !name.is_empty() && watch.name != name);
        match before - self.breakpoints.len() - self.watches.len() {
            0 => Err("there is no such breakpoint or watch; `break` lists them".into()),
            count => Ok(format!("deleted {count}")),
        }
    }

    pub fn watch(&mut self, name: &str) -> Result<String, String> {
        let place = self.locate(name)?;
        if place.cells() > MAX_READ_CELLS {
            return Err("that array is too large to watch; name one element, such as a[2]".into());
        }
        self.watches.push(Watch { name: name.to_owned(), value: place.read(&self.machine), place });
        Ok(format!("watching {name}"))
    }

    /// Says what has changed. A watch ends when its variable's frame does.
    fn check_watches(&mut self) -> Option<String> {
        let mut news = Vec::new();
        self.watches.retain_mut(|Watch { name, place, value }| {
            let (is_live, now) = (place.frame_base <= self.machine.registers().base, place.read(&self.machine));
            if !is_live {
                news.push(format!("{name} is gone, and is no longer watched"));
            } else if now != *value {
                news.push(format!("{name} = {} (was {})", place.format(&now), place.format(value)));
                *value = now;
            }
            is_live
        });
        (!news.is_empty()).then(|| news.join("\n"))
    }
}
