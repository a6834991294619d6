//! Decides what to compile, and when.
//!
//! The interpreter runs in slices. After each one, the loops and procedures that it is in are credited with the
//! slice. A region is compiled once its credit would have paid for compiling it, so cold code never is.
//!
//! Credit and cost are both measured in the time that it takes to compile one instruction, which is taken to be that of
//! `Config::patience` steps. By default, then, a loop of 20 instructions costs 40 + 20 and is compiled after about
//! 60 * 4,000 steps in it.

use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::host::Host;
use super::proof::{self, MAIN, ProcedureId, Structure};
use super::region::Region;
use super::runtime::Runtime;
use super::{Refusal, room};
use crate::sequences::Runner;
use crate::{Console, Engine, Machine, Op, Outcome, Stop};

/// Cranelift's time grows faster than the size of a function. The loops of a larger procedure are still compiled.
const MAX_REGION_SIZE: usize = 20_000;

/// The credit that one slice earns.
pub(super) const SLICE: u64 = 4;
const COST_OF_ANY_COMPILATION: usize = 40;
const INSTRUCTIONS_PROVED_PER_COMPILED: u64 = 100;

/// Time in native code earns the regions around it a little credit too. Compiled as a whole, they often run faster,
/// since more is known of their variables.
const NATIVE_NANOSECONDS_PER_STEP: u64 = 10;

/// Changing engines takes about as long as this many steps.
const STEPS_PER_CHANGE: u64 = 16;

/// How many callers share in the credit for a slice.
const SAMPLED_CALLERS: usize = 8;

pub(crate) fn run<'a>(mut runner: Runner, machine: Machine<'a>, console: &'a mut dyn Console) -> Outcome {
    let engine = machine.config.engine;
    let mut host = Host::new(machine, console);
    let mut outcome = match run_in_tiers(&mut host, &mut runner) {
        Ok(outcome) => outcome,
        Err(refusal) => {
            let stop = runner.run_to_end(&mut host.machine, host.console);
            Outcome { fallback: Some(refusal.to_string()), ..host.machine.outcome(stop) }
        }
    };
    // `Auto` is free to interpret.
    if engine == Engine::Auto {
        outcome.fallback = None;
    }
    outcome
}

/// After a refusal, the machine is ready for the interpreter to go on.
fn run_in_tiers(host: &mut Host<'_>, runner: &mut Runner) -> Result<Outcome, Refusal> {
    let program = host.machine.program;
    let (engine, patience) = (host.machine.config.engine, host.machine.config.patience);
    if engine == Engine::Auto {
        // Most runs are over before even the proof would have paid.
        let cost = COST_OF_ANY_COMPILATION as u64 + program.code.len() as u64 / INSTRUCTIONS_PROVED_PER_COMPILED;
        if let Err(stop) = runner.run(&mut host.machine, host.console, cost.saturating_mul(patience)) {
            return Ok(host.machine.outcome(stop));
        }
    }
    room::to_prove(program)?;
    let structure = proof::prove(program)?;
    let runtime = Runtime::new(host, &structure)?;
    let mut tiers = Tiers { structure: &structure, runtime, runner, patience, accounts: FxHashMap::default() };
    let mut fallback = None;
    if engine == Engine::Native {
        if tiers.is_affordable(&Region::Body(MAIN), Credit::Unlimited) {
            tiers.compile(Region::Body(MAIN))?;
        } else {
            fallback = Some(Refusal::TooLarge);
        }
    }
    let outcome = tiers.run()?;
    if tiers.runtime.room.is_short && tiers.runtime.host.has_interpreted_a_call {
        fallback = Some(Refusal::MEMORY);
    }
    Ok(Outcome { fallback: fallback.map(|refusal| refusal.to_string()), ..outcome })
}

/// What may be spent on compiling a region.
#[derive(Clone, Copy)]
enum Credit {
    UpTo(u64),
    Unlimited,
}

impl Credit {
    fn covers(self, cost: usize) -> bool {
        match self {
            Credit::UpTo(credit) => cost as u64 <= credit,
            Credit::Unlimited => true,
        }
    }
}

#[derive(Default)]
struct Account {
    /// The time spent interpreting the region.
    credit: u64,
    /// Working out a region's cost takes time too, so each time that it is too high the credit has to grow by half.
    credit_at_next_try: u64,
}

struct Tiers<'h, 'a> {
    structure: &'h Structure<'a>,
    runtime: Runtime<'h, 'a>,
    runner: &'h mut Runner,
    patience: u64,
    accounts: FxHashMap<Region, Account>,
}

impl Tiers<'_, '_> {
    fn run(&mut self) -> Result<Outcome, Refusal> {
        let slice_steps = SLICE.saturating_mul(self.patience).max(1);
        let mut uncredited_steps = 0;
        loop {
            match self.interpret(slice_steps) {
                Ok(steps) => uncredited_steps += steps + STEPS_PER_CHANGE,
                Err(stop) => return Ok(self.runtime.host.machine.outcome(stop)),
            }
            let slices = uncredited_steps / slice_steps;
            uncredited_steps %= slice_steps;
            if slices > 0
                && let Some(hot) = self.credit_regions(slices)
            {
                let Host { machine, console, .. } = self.runtime.host;
                if let Err(stop) = self.runtime.profile.watch(machine, *console, slice_steps) {
                    return Ok(machine.outcome(stop));
                }
                self.compile(hot)?;
            }
            let start = Instant::now();
            self.runtime.enter();
            uncredited_steps += start.elapsed().as_nanos() as u64 / NATIVE_NANOSECONDS_PER_STEP;
            if let Some(outcome) = self.runtime.host.take_outcome() {
                return Ok(outcome);
            }
        }
    }

    /// Interprets for about `steps`, or up to the start of a compiled region. Gives the number of steps taken.
    fn interpret(&mut self, steps: u64) -> Result<u64, Stop> {
        let Host { machine, console, .. } = self.runtime.host;
        let before = machine.steps;
        self.runner.run(machine, *console, steps)?;
        Ok(machine.steps - before)
    }

    /// Credits the regions that the machine is in, and gives the outermost one that has earned its compilation.
    fn credit_regions(&mut self, slices: u64) -> Option<Region> {
        for region in self.enclosing_regions() {
            let account = self.accounts.entry(region.clone()).or_default();
            account.credit += SLICE * slices;
            if account.credit < account.credit_at_next_try {
                continue;
            }
            account.credit_at_next_try = account.credit + account.credit / 2;
            let credit = if self.patience == 0 { Credit::Unlimited } else { Credit::UpTo(account.credit) };
            if self.is_affordable(&region, credit) {
                return Some(region);
            }
        }
        None
    }

    /// The regions not yet compiled that the machine is in and may enter again, outermost first.
    fn enclosing_regions(&self) -> Vec<Region> {
        let machine = &self.runtime.host.machine;
        let mut addresses = vec![machine.registers.next];
        addresses.extend(machine.frames().filter_map(|frame| frame.call_address()).take(SAMPLED_CALLERS));
        let mut regions = Vec::new();
        for address in addresses.into_iter().rev() {
            for region in self.regions_around(address) {
                let start = region.start(self.structure);
                let can_start = self.structure.point(start).operands == 0 && !self.runtime.has_region_at(start);
                if can_start && !regions.contains(&region) {
                    regions.push(region);
                }
            }
        }
        regions
    }

    /// Outermost first. The main block's body is left out, since it is never entered a second time.
    fn regions_around(&self, address: usize) -> Vec<Region> {
        let Some(procedure) = self.structure.owner(address) else { return Vec::new() };
        let mut regions = Vec::new();
        if procedure != MAIN {
            regions.push(Region::Body(procedure));
        }
        for addresses in &self.structure.procedures[procedure].loops {
            if addresses.contains(&address) {
                regions.push(Region::Loop(addresses.clone()));
            }
        }
        regions
    }

    fn compile(&mut self, region: Region) -> Result<(), Refusal> {
        let start = region.start(self.structure);
        self.runtime.compile(region)?;
        self.runner.pause_at(start);
        Ok(())
    }

    /// Whether `credit` covers a region and all the procedures that would be compiled with it, and none is too large.
    fn is_affordable(&self, region: &Region, credit: Credit) -> bool {
        let size = region.size(self.structure);
        let mut cost = COST_OF_ANY_COMPILATION + size;
        if size > MAX_REGION_SIZE || !credit.covers(cost) {
            return false;
        }
        let mut waiting = self.callees(region);
        let mut seen = FxHashSet::default();
        while let Some(id) = waiting.pop() {
            if self.runtime.has_compiled(id) || !seen.insert(id) {
                continue;
            }
            let callee = &self.structure.procedures[id];
            cost += callee.size;
            if callee.size > MAX_REGION_SIZE || !credit.covers(cost) {
                return false;
            }
            waiting.extend(&callee.callees);
        }
        true
    }

    /// The procedures that a region may call directly.
    fn callees(&self, region: &Region) -> Vec<ProcedureId> {
        let procedure = &self.structure.procedures[region.procedure(self.structure)];
        let all_callees = || procedure.callees.iter().copied().collect();
        let Region::Loop(addresses) = region else { return all_callees() };
        let mut callees = Vec::new();
        for address in addresses.clone() {
            let instruction = self.structure.program.code[address];
            let is_reachable = self.structure.owner(address).is_some();
            match instruction.op {
                Op::Call if is_reachable => callees.push(self.structure.callee(instruction.operand as usize)),
                Op::CallIndirect => return all_callees(),
                _ => {}
            }
        }
        callees
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Config, Recorder, listing};

    /// Runs `while i < turns do i := i + 1; write(i)` on `Auto`, which takes 9 steps a turn. Gives the number of steps
    /// that were interpreted: native code counts its own only when it is asked to.
    fn interpreted_steps(turns: u64) -> u64 {
        let text = format!(
            "0: INT 0 4 \n 1: LOD 0 3 \n 2: LIT 0 {turns} \n 3: OPR 0 10 \n 4: JPC 0 10 \n 5: LOD 0 3 \n 6: LIT 0 1
             7: OPR 0 2 \n 8: STO 0 3 \n 9: JMP 0 1 \n 10: LOD 0 3 \n 11: OPR 0 14 \n 12: OPR 0 0"
        );
        let program = listing::load(&text).unwrap().program;
        let mut console = Recorder::default();
        let mut host = Host::new(Machine::new(&program, &Config::default()), &mut console);
        let outcome = run_in_tiers(&mut host, &mut Runner::new(&program)).unwrap();
        let steps = host.machine.steps;
        assert_eq!((outcome.stop, console.output), (Stop::Finished, turns.to_string()));
        steps
    }

    #[test]
    fn auto_compiles_a_hot_loop() {
        let steps = interpreted_steps(10_000_000);
        assert!(steps < 1_000_000, "{steps} of 90,000,008 steps were interpreted");
    }

    #[test]
    fn auto_leaves_a_loop_that_has_not_paid_for_its_compilation() {
        assert_eq!(interpreted_steps(30_000), 9 * 30_000 + 8);
    }
}
