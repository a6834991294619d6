//! Stands in for `native/` in a build that has no Cranelift.

use crate::{Engine, Event, Fault, Machine};

pub(crate) struct Tiers;

impl Tiers {
    pub fn new(_: &Machine<'_>, _: Engine, _patience: u64) -> Tiers {
        Tiers
    }

    pub fn run(&mut self, machine: &mut Machine<'_>, steps: u64) -> Result<Option<Event>, Fault> {
        machine.run(steps)
    }

    pub fn native_steps(&self) -> u64 {
        0
    }

    pub fn refusal(&self) -> Option<String> {
        Some("this build has no native engine".to_owned())
    }
}
