//! What Rust does when native code reaches a site: input and output, and working out how the run ended.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use super::site::{Event, STOPPED, Site, SiteId};
use crate::console::{print_character, print_line, print_number};
use crate::stop::{Step, fault};
use crate::{Console, Fault, LINK_CELLS, Machine, Outcome, Registers, Stop};

pub(super) struct Host<'a> {
    pub machine: Machine<'a>,
    pub console: &'a mut dyn Console,
    pub sites: Vec<Site>,
    /// The count of steps while native code runs, which finds it quicker to count down.
    pub steps_left: i64,
    /// Set when native code stops the machine. Each call adds itself to the backtrace as it returns.
    outcome: Option<Outcome>,
    /// A panic of the console's, which waits here for native code to return.
    pub panic: Option<Box<dyn Any + Send>>,
    /// Whether native code has had the interpreter make a call, for want of room on a stack.
    pub has_interpreted_a_call: bool,
}

impl pl0_jit::Host for Host<'_> {
    /// The caller's console may panic, and a panic cannot unwind through native code. So it is caught here, the code
    /// returns as it does after a fault, and `Runtime::enter` lets the panic go on.
    fn serve(&mut self, site: i64, a: i64, b: i64) -> i64 {
        match panic::catch_unwind(AssertUnwindSafe(|| self.attend(site as SiteId, a, b))) {
            Ok(result) => result,
            Err(payload) => {
                self.panic = Some(payload);
                STOPPED
            }
        }
    }
}

impl<'a> Host<'a> {
    pub fn new(machine: Machine<'a>, console: &'a mut dyn Console) -> Self {
        Host {
            machine,
            console,
            sites: Vec::new(),
            steps_left: 0,
            outcome: None,
            panic: None,
            has_interpreted_a_call: false,
        }
    }

    /// No run lasts for 2^63 steps, so a higher limit is as good as that one.
    fn step_limit(&self) -> i64 {
        self.machine.config.max_steps.and_then(|limit| i64::try_from(limit).ok()).unwrap_or(i64::MAX)
    }

    pub fn lend_steps(&mut self) {
        self.steps_left = self.step_limit() - self.machine.steps as i64;
    }

    pub fn take_back_steps(&mut self) {
        self.machine.steps = self.step_limit().abs_diff(self.steps_left);
    }

    /// Gives the site's result, or `STOPPED`.
    fn attend(&mut self, mut site: SiteId, a: i64, b: i64) -> i64 {
        // In `a[i + 1]` the check of the subscript stands in for the check of the sum, whose site is the one before.
        if self.sites[site].event == Event::Subscript && i32::try_from(a).is_err() {
            site -= 1;
            debug_assert!(self.sites[site].event == Event::Overflow);
        }
        // Native code subtracts before it tests, so it has been charged for steps that it could not pay for.
        if self.sites[site].event == Event::StepLimit {
            for run in self.uncounted_runs(site) {
                self.steps_left += i64::from(self.sites[run].uncounted);
            }
        }
        self.take_back_steps();
        match self.perform(site, a as i32, b as i32) {
            Ok(value) => {
                self.lend_steps();
                value.into()
            }
            Err(stop) => {
                self.record(site, *stop);
                STOPPED
            }
        }
    }

    fn perform(&mut self, site: SiteId, a: i32, b: i32) -> Step<i32> {
        match self.sites[site].event {
            Event::Write => print_number(self.console, a)?,
            Event::WriteLine => self.console.print("\n")?,
            Event::WriteChar => print_character(self.console, a)?,
            Event::TraceStore => print_line(self.console, a)?,
            Event::Clear => self.machine.stack[a as usize..][..b as usize].fill(0),
            Event::Read => return Ok(self.console.read()?),
            Event::Random => return self.machine.random.below(a),
            Event::Interpret => return self.interpret_call(self.sites[site].address, a as usize, b),
            Event::Unwind => self.unwind(site),
            Event::StepLimit => return Err(Box::new(Stop::StepLimit)),
            Event::Interrupt => return Err(Box::new(Stop::Interrupted)),
            Event::Halt => return Err(Box::new(Stop::Finished)),
            Event::Overflow => return Err(fault(Fault::Overflow)),
            Event::DivisionByZero => return Err(fault(Fault::DivisionByZero)),
            Event::Subscript => return Err(fault(Fault::Subscript { index: a, length: b })),
        }
        Ok(0)
    }

    /// Records how the run ended, unless `interpret_call` has.
    ///
    /// Native code counts steps late, so the limit may have been passed already. Say that the instructions at 20 to 24
    /// are uncounted, 24 divides by zero, and only 3 steps were left. The interpreter would have run 20 to 22 and
    /// stopped at 23, so that is the outcome.
    fn record(&mut self, mut site: SiteId, mut stop: Stop) {
        if self.outcome.is_some() {
            return;
        }
        let mut address = self.sites[site].address;
        for run in self.uncounted_runs(site) {
            let Site { address: last, uncounted, .. } = self.sites[run];
            let steps_left = self.machine.steps_left();
            if u64::try_from(uncounted).is_ok_and(|steps| steps > steps_left) {
                self.machine.steps += steps_left;
                address = last + 1 - uncounted as usize + steps_left as usize;
                (site, stop) = (run, Stop::StepLimit);
                break;
            }
            self.machine.steps = self.machine.steps.strict_add_signed(uncounted.into());
        }
        let calls = self.sites[site].calls.to_vec();
        self.outcome = Some(Outcome { address, depth: calls.len(), calls, ..self.machine.outcome(stop) });
    }

    /// The runs of instructions that are not in the count at a site, oldest first. The last is its own.
    fn uncounted_runs(&self, site: SiteId) -> Vec<SiteId> {
        let mut runs: Vec<SiteId> = std::iter::successors(Some(site), |&run| self.sites[run].earlier).collect();
        runs.reverse();
        runs
    }

    /// Adds to the backtrace a call that is returning because the machine has stopped.
    fn unwind(&mut self, site: SiteId) {
        let (Some(Outcome { calls, depth, .. }), site) = (&mut self.outcome, &self.sites[site]) else { return };
        *depth += 1 + site.calls.len();
        if calls.len() < Outcome::MAX_CALLS {
            calls.push(site.address);
            calls.extend(site.calls.iter());
        }
    }

    /// Interprets one call from its `INT` to its return. Its arguments are on the stack already.
    fn interpret_call(&mut self, entry: usize, base: usize, static_link: i32) -> Step<i32> {
        self.has_interpreted_a_call = true;
        let machine = &mut self.machine;
        // A dynamic link of 0 makes the return drop B below `base`, which ends the loop.
        machine.stack[base..base + LINK_CELLS].copy_from_slice(&[static_link, 0, 0]);
        let outside = machine.registers;
        machine.registers = Registers { instruction: entry, next: entry, base, top: base };
        while machine.registers.base >= base {
            if let Err(stop) = machine.step(self.console) {
                let inner_frames = || machine.frames().take_while(|frame| frame.base > base);
                let calls = inner_frames().filter_map(|frame| frame.call_address()).take(Outcome::MAX_CALLS).collect();
                self.outcome = Some(Outcome { calls, depth: inner_frames().count(), ..machine.outcome(stop.clone()) });
                machine.registers = outside;
                return Err(Box::new(stop));
            }
        }
        let result = machine.stack[machine.registers.top - 1];
        machine.registers = outside;
        Ok(result)
    }

    /// The outcome, if native code has stopped the machine. The interpreter's frames complete the backtrace.
    pub fn take_outcome(&mut self) -> Option<Outcome> {
        let mut outcome = self.outcome.take()?;
        let outer = self.machine.outcome(Stop::Finished);
        outcome.depth += outer.depth;
        outcome.calls.extend(outer.calls);
        outcome.calls.truncate(Outcome::MAX_CALLS);
        Some(outcome)
    }
}
