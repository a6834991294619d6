//! What Rust does when native code reaches a site: input and output, and working out how the run ended.

use super::site::{Event, STOPPED, Site, SiteId};
use crate::console::{print_line, print_number};
use crate::stop::{Step, fault};
use crate::{Console, Fault, LINK_CELLS, Machine, Outcome, Registers, Stop};

pub(super) struct Host<'a> {
    pub machine: Machine<'a>,
    pub console: &'a mut dyn Console,
    pub sites: Vec<Site>,
    /// Set when native code stops the machine. Each call adds itself to the backtrace as it returns.
    ended: Option<Outcome>,
}

impl<'a> Host<'a> {
    pub fn new(machine: Machine<'a>, console: &'a mut dyn Console) -> Self {
        Host { machine, console, sites: Vec::new(), ended: None }
    }

    /// Gives the site's result, or `STOPPED`.
    pub fn serve(&mut self, site: SiteId, a: i64, b: i64) -> i64 {
        let has_overflowed = self.sites[site].event == Event::Subscript && i32::try_from(a).is_err();
        let site = site - usize::from(has_overflowed);
        match self.perform(site, a as i32, b as i32) {
            Ok(value) => value.into(),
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
            Event::TraceStore => print_line(self.console, a)?,
            Event::Clear => self.machine.stack[a as usize..][..b as usize].fill(0),
            Event::Read => return Ok(self.console.read()?),
            Event::Random => return self.machine.random.below(a),
            Event::Interpret => return self.interpret_call(self.sites[site].address, a as usize, b),
            Event::Unwind => self.unwind(site),
            Event::StepLimit => return Err(Box::new(Stop::StepLimit)),
            Event::Halt => return Err(Box::new(Stop::Finished)),
            Event::Overflow => return Err(fault(Fault::Overflow)),
            Event::DivisionByZero => return Err(fault(Fault::DivisionByZero)),
            Event::Subscript => return Err(fault(Fault::Subscript { index: a, length: b })),
        }
        Ok(0)
    }

    fn record(&mut self, site: SiteId, mut stop: Stop) {
        if self.ended.is_some() {
            return;
        }
        let Site { mut address, uncounted, ref calls, .. } = self.sites[site];
        // Native code counts late, so the limit may have been reached some instructions before this one.
        let steps = self.machine.steps_left().min(uncounted.into());
        if steps < uncounted.into() {
            (stop, address) = (Stop::StepLimit, address + 1 + steps as usize - uncounted as usize);
        }
        self.machine.steps += steps;
        self.ended = Some(Outcome { address, calls: calls.to_vec(), ..self.machine.outcome(stop) });
    }

    fn unwind(&mut self, site: SiteId) {
        if let Some(Outcome { calls, .. }) = &mut self.ended
            && calls.len() < Outcome::MAX_CALLS
        {
            calls.push(self.sites[site].address);
            calls.extend(self.sites[site].calls.iter());
        }
    }

    /// Interprets one call from its `INT` to its return. Its arguments are on the stack already.
    fn interpret_call(&mut self, entry: usize, base: usize, static_link: i32) -> Step<i32> {
        let machine = &mut self.machine;
        machine.stack[base..base + LINK_CELLS].copy_from_slice(&[static_link, 0, 0]);
        let inside = Registers { instruction: entry, next: entry, base, top: base };
        let outside = std::mem::replace(&mut machine.registers, inside);
        let mut result = Ok(());
        while result.is_ok() && machine.registers.base >= base {
            result = machine.step(self.console);
        }
        if let Err(stop) = &result {
            let calls = machine.frames().take_while(|frame| frame.base > base).filter_map(|frame| frame.call_address());
            self.ended =
                Some(Outcome { calls: calls.take(Outcome::MAX_CALLS).collect(), ..machine.outcome(stop.clone()) });
        }
        let top = std::mem::replace(&mut machine.registers, outside).top;
        Ok(result.map(|()| machine.stack[top - 1])?)
    }

    /// The outcome, if native code has stopped the machine. The interpreter's frames complete the backtrace.
    pub fn take_outcome(&mut self) -> Option<Outcome> {
        let mut outcome = self.ended.take()?;
        outcome.calls.extend(self.machine.outcome(Stop::Finished).calls);
        outcome.calls.truncate(Outcome::MAX_CALLS);
        Some(outcome)
    }
}
