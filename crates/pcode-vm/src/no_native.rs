//! Takes the place of `native/` without the `native` feature, and on systems that its dependencies do not support.

use crate::sequences::Runner;
use crate::{Config, Console, Engine, Machine, Outcome, Program, Stage};

pub(crate) const IS_BUILT: bool = false;

const REASON: &str = "this build has no native engine";

pub(crate) fn run(mut runner: Runner, mut machine: Machine<'_>, console: &mut dyn Console) -> Outcome {
    let stop = runner.run_to_end(&mut machine, console);
    let mut outcome = machine.outcome(stop);
    if machine.config.engine == Engine::Native {
        outcome.fallback = Some(REASON.to_owned());
    }
    outcome
}

pub(crate) fn stages(_: &Program, _: &Config) -> Result<Vec<Stage>, String> {
    Err(REASON.to_owned())
}
