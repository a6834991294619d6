//! Decides when to compile.
//!
//! Each step in the interpreter earns credit. Once the credit would pay for compiling all the code that is hot, that
//! is done. Code that turns hot later earns credit in the same way, and then the whole is compiled afresh.

use super::Refusal;
use super::compiled::Compiled;
use super::plan::Plan;
use super::profile::Profile;
use super::translate::Job;
use crate::{Engine, Event, Fault, Instruction, Machine};

/// Cranelift's time grows faster than the size of a function. With more hot code than this, the profile starts again.
const MAX_SIZE: usize = 20_000;

/// Any compilation takes about as long as that of this many instructions more.
const COST_OF_ANY_COMPILATION: u64 = 60;

/// Changing engines takes about as long as this many steps.
const STEPS_PER_CHANGE: u64 = 16;

/// A location is hot after a run, and one more for each so many steps of patience.
const PATIENCE_PER_RUN: u64 = 1000;

pub(crate) struct Tiers {
    /// How many steps take as long as compiling one instruction.
    patience: u64,
    /// Steps since the last compilation.
    credit: u64,
    /// Most runs are over before there is any need for one.
    profile: Option<Profile>,
    compiled: Option<Compiled>,
    /// The size of the profile when it was last compiled.
    compiled_size: usize,
    /// The registers that have had one value at every compilation, as gp has. `None` before the first.
    steady: Option<[Option<i32>; 7]>,
    native_steps: u64,
    refusal: Option<Refusal>,
}

impl Tiers {
    pub fn new(machine: &Machine<'_>, engine: Engine, patience: u64) -> Tiers {
        let mut tiers = Tiers {
            patience,
            credit: 0,
            profile: None,
            compiled: None,
            compiled_size: 0,
            steady: None,
            native_steps: 0,
            refusal: None,
        };
        if engine == Engine::Native {
            tiers.refusal = tiers.compile_all(machine).err();
        }
        tiers
    }

    pub fn native_steps(&self) -> u64 {
        self.native_steps
    }

    pub fn refusal(&self) -> Option<String> {
        self.refusal.as_ref().map(Refusal::to_string)
    }

    pub fn run(&mut self, machine: &mut Machine<'_>, steps: u64) -> Result<Option<Event>, Fault> {
        let end = machine.steps.saturating_add(steps);
        while machine.steps < end {
            if matches!(self.refusal, Some(Refusal::System(_))) {
                return machine.run(end - machine.steps);
            }
            if let Some(compiled) = &self.compiled {
                self.native_steps += compiled.run(machine, end - machine.steps);
            }
            if let Some(event) = self.interpret(machine, end - machine.steps)? {
                return Ok(Some(event));
            }
            if let Err(refusal) = self.spend_credit(machine) {
                self.refusal = Some(refusal);
            }
        }
        Ok(None)
    }

    /// Interprets at least one step, and then on to an entry of native code, or until it is time to look at the credit.
    fn interpret(&mut self, machine: &mut Machine<'_>, steps: u64) -> Result<Option<Event>, Fault> {
        let (code, before) = (machine.code, machine.steps);
        let steps = self.cost(0).clamp(1, steps);
        let compiled = self.compiled.as_ref();
        let event = match &mut self.profile {
            None => machine.run(steps),
            Some(profile) => machine.run_until(steps, |location, next| {
                profile.note(code, location, next);
                compiled.is_some_and(|compiled| compiled.has_entry(next))
            }),
        };
        self.credit += machine.steps - before + STEPS_PER_CHANGE;
        event
    }

    fn cost(&self, instructions: usize) -> u64 {
        (COST_OF_ANY_COMPILATION + instructions as u64).saturating_mul(self.patience)
    }

    fn spend_credit(&mut self, machine: &Machine<'_>) -> Result<(), Refusal> {
        match &self.profile {
            Some(profile) if profile.hot.len() <= MAX_SIZE => {
                let is_outdated = profile.size() != self.compiled_size
                    || self.compiled.as_ref().is_some_and(|compiled| !compiled.suits(machine));
                if is_outdated && self.credit >= self.cost(profile.hot.len()) {
                    self.compile(machine)?;
                }
            }
            _ if self.credit >= self.cost(0) => self.profile = Some(self.new_profile(machine)?),
            _ => {}
        }
        Ok(())
    }

    fn new_profile(&self, machine: &Machine<'_>) -> Result<Profile, Refusal> {
        Profile::new(machine.code, 1 + self.patience / PATIENCE_PER_RUN)
    }

    fn compile_all(&mut self, machine: &Machine<'_>) -> Result<(), Refusal> {
        let last = machine.code.iter().rposition(|&instruction| instruction != Instruction::default());
        let Some(last) = last else { return Ok(()) };
        if last >= MAX_SIZE {
            return Err(Refusal::TooLarge);
        }
        let mut profile = self.new_profile(machine)?;
        profile.assume_hot(machine.code, last + 1);
        self.profile = Some(profile);
        self.compile(machine)
    }

    fn compile(&mut self, machine: &Machine<'_>) -> Result<(), Refusal> {
        let Some(profile) = &self.profile else { return Ok(()) };
        let plan = Plan::new(machine.code, profile);
        let fixed = std::array::from_fn(|register| {
            let value = Some(machine.registers[register]);
            let has_changed = self.steady.is_some_and(|steady| steady[register] != value);
            if plan.is_set[register] || has_changed { None } else { value }
        });
        self.steady = Some(fixed);
        self.credit = 0;
        self.compiled_size = profile.size();
        // The old code is given back first, since there may not be room for both.
        self.compiled = None;
        let job = Job { code: machine.code, data_words: machine.data.len(), profile, plan: &plan, fixed };
        self.compiled = Some(Compiled::new(&job)?);
        Ok(())
    }
}
