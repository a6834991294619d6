//! Decides what to compile, and when.
//!
//! The interpreter runs in slices. After each one, the loops and procedures that it is in are credited with the
//! slice. A region is compiled once its credit would have paid for compiling it, so cold code never is.

use std::time::Instant;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use super::host::Host;
use super::lift::Region;
use super::proof::{self, MAIN, ProcedureId, Structure};
use super::runtime::Runtime;
use crate::sequences::Runner;
use crate::{Console, Engine, Machine, Op, Outcome};

/// Cranelift's time grows faster than the size of a function. The loops of a larger procedure are still compiled.
const MAX_REGION_SIZE: usize = 20_000;

// Costs, in the time that it takes to compile one instruction.
const SLICE: u64 = 4;
const COST_OF_ANY_COMPILATION: usize = 40;
const INSTRUCTIONS_PROVED_PER_COMPILED: u64 = 100;

/// Time in native code earns the regions around it a little credit too. Compiled as a whole, they often run faster,
/// since more is known of their variables.
const NATIVE_NANOSECONDS_PER_STEP: u64 = 10;

/// How many callers share in the credit for a slice.
const SAMPLED_CALLERS: usize = 8;

pub(crate) fn run<'a>(mut runner: Runner, machine: Machine<'a>, console: &'a mut dyn Console) -> Outcome {
    let mut host = Host::new(machine, console);
    let is_eager = host.machine.config.engine == Engine::Native;
    let refusal = match run_in_tiers(&mut host, &mut runner, is_eager) {
        Ok(outcome) => return outcome,
        Err(refusal) => refusal,
    };
    let stop = runner.run_to_end(&mut host.machine, host.console);
    Outcome { fallback: is_eager.then(|| refusal.to_string()), ..host.machine.outcome(stop) }
}

fn run_in_tiers(host: &mut Host<'_>, runner: &mut Runner, is_eager: bool) -> Result<Outcome, Refusal> {
    let (program, patience) = (host.machine.program, host.machine.config.patience);
    let cost_of_proof = COST_OF_ANY_COMPILATION as u64 + program.code.len() as u64 / INSTRUCTIONS_PROVED_PER_COMPILED;
    if !is_eager && let Err(stop) = runner.run(&mut host.machine, host.console, cost_of_proof.saturating_mul(patience))
    {
        return Ok(host.machine.outcome(stop));
    }
    let structure = proof::prove(program)?;
    let runtime = Runtime::new(host, &structure)?;
    let mut tiers = Tiers { structure: &structure, runtime, runner, patience, accounts: FxHashMap::default() };
    let whole = body(&structure, MAIN);
    let too_large = is_eager && !tiers.is_affordable(&whole, usize::MAX);
    if is_eager && !too_large {
        tiers.compile(whole)?;
    }
    let fallback = too_large.then(|| Refusal::TooLarge.to_string());
    Ok(Outcome { fallback, ..tiers.run()? })
}

/// All of a procedure after its `INT`.
fn body(structure: &Structure<'_>, procedure: ProcedureId) -> Region {
    structure.procedures[procedure].entry + 1..=usize::MAX
}

#[derive(Default)]
struct Account {
    /// The time spent interpreting the region.
    credit: u64,
    /// Pricing a region takes time too, so after each refusal the credit has to grow by half.
    next_pricing: u64,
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
        let slice = SLICE.saturating_mul(self.patience).max(1);
        let mut interpreted = 0;
        loop {
            let Host { machine, console, .. } = self.runtime.host;
            let before = machine.steps;
            let mut running = self.runner.run(machine, *console, slice);
            // Changing engines takes about as long as this many steps.
            interpreted += machine.steps - before + 16;
            let hot = (interpreted >= slice && running.is_ok()).then(|| self.sample(interpreted / slice)).flatten();
            interpreted %= slice;
            if hot.is_some() {
                running = self.runtime.profile.watch(&mut self.runtime.host.machine, self.runtime.host.console, slice);
            }
            match (running, hot) {
                (Err(stop), _) => return Ok(self.runtime.host.machine.outcome(stop)),
                (_, Some(region)) => self.compile(region)?,
                _ => {}
            }
            let start = Instant::now();
            self.runtime.enter();
            interpreted += start.elapsed().as_nanos() as u64 / NATIVE_NANOSECONDS_PER_STEP;
            if let Some(outcome) = self.runtime.host.take_outcome() {
                return Ok(outcome);
            }
        }
    }

    /// Credits the regions that the machine is in, and gives the outermost one that has earned its compilation.
    fn sample(&mut self, slices: u64) -> Option<Region> {
        self.enclosing_regions().into_iter().find(|region| {
            let account = self.accounts.entry(region.clone()).or_default();
            account.credit += SLICE * slices;
            if account.credit < account.next_pricing {
                return false;
            }
            account.next_pricing = account.credit + account.credit / 2;
            let credit = if self.patience == 0 { usize::MAX } else { account.credit as usize };
            self.is_affordable(region, credit)
        })
    }

    /// The regions not yet compiled that the machine is in and may enter again, outermost first.
    fn enclosing_regions(&self) -> Vec<Region> {
        let machine = &self.runtime.host.machine;
        let callers = machine.frames().filter_map(|frame| frame.call_address()).take(SAMPLED_CALLERS);
        let addresses: Vec<usize> = [machine.registers.next].into_iter().chain(callers).collect();
        let mut regions = Vec::new();
        for address in addresses.into_iter().rev() {
            let Some(procedure) = self.structure.owner(address) else { continue };
            let loops = self.structure.procedures[procedure].loops.iter().filter(|range| range.contains(&address));
            for region in (procedure != MAIN).then(|| body(self.structure, procedure)).into_iter().chain(loops.cloned())
            {
                let start = *region.start();
                let can_start = self.structure.point(start).operands == 0 && !self.runtime.has_region_at(start);
                if can_start && !regions.contains(&region) {
                    regions.push(region);
                }
            }
        }
        regions
    }

    fn compile(&mut self, region: Region) -> Result<(), Refusal> {
        let start = *region.start();
        self.runtime.compile(region)?;
        self.runner.pause_at(start);
        Ok(())
    }

    /// Whether `credit` covers a region and all the procedures that would be compiled with it.
    fn is_affordable(&self, region: &Region, credit: usize) -> bool {
        let (mut size, mut waiting) = self.size_and_callees(region);
        let mut cost = COST_OF_ANY_COMPILATION + size;
        let mut seen = FxHashSet::default();
        while size <= MAX_REGION_SIZE && cost <= credit {
            let Some(callee) = waiting.pop() else { return true };
            if !self.runtime.has_compiled(callee) && seen.insert(callee) {
                size = self.structure.procedures[callee].size;
                cost += size;
                waiting.extend(&self.structure.procedures[callee].callees);
            }
        }
        false
    }

    fn size_and_callees(&self, region: &Region) -> (usize, Vec<ProcedureId>) {
        let procedure = &self.structure.procedures[self.structure.point(*region.start()).procedure as usize];
        let all_callees = || procedure.callees.iter().copied().collect();
        let Some(code) = self.structure.program.code.get(region.clone()) else {
            return (procedure.size, all_callees());
        };
        let mut callees = Vec::new();
        for (address, instruction) in region.clone().zip(code).take(MAX_REGION_SIZE) {
            match instruction.op {
                Op::Call if self.structure.owner(address).is_some() => {
                    callees.push(self.structure.callee(instruction.operand as usize));
                }
                Op::CallIndirect => return (code.len(), all_callees()),
                _ => {}
            }
        }
        (code.len(), callees)
    }
}
