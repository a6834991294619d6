//! Running a whole program: the settings, the choice of engine, and the result.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::sequences::Runner;
use crate::{Console, Machine, Program, Stop, native};

/// Whether this build can compile to machine code. That takes the `native` feature, and a system that Cranelift
/// supports. Without it every [`Engine`] interprets.
pub const HAS_NATIVE_ENGINE: bool = native::IS_BUILT;

/// What runs the code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Interprets, and compiles the loops and procedures that turn out to be hot.
    #[default]
    Auto,
    /// Only interprets.
    Interpreter,
    /// Compiles the whole program before it runs, if it can.
    Native,
}

/// The settings of a run. Start from `Config::default()`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Config {
    /// What runs the code.
    pub engine: Engine,
    /// The size of the stack, up to [`Config::MAX_STACK_CELLS`]. If the system has less memory to give, the stack is
    /// smaller, and a program that outgrows it ends with [`Fault::OutOfMemory`](crate::Fault::OutOfMemory).
    pub stack_cells: usize,
    /// Stop after this many instructions.
    pub max_steps: Option<u64>,
    /// Count steps even with no limit on them, which slows native code a little.
    pub count_steps: bool,
    /// Let overflow wrap round instead of being a fault.
    pub wrap: bool,
    /// Print each value that the source stores.
    pub trace_stores: bool,
    /// The seed of `random`.
    pub seed: u64,
    /// How many steps [`Engine::Auto`] spends interpreting a piece of code, for each instruction in it, before it
    /// compiles the piece. By default the wait takes about as long as the compiling will.
    pub patience: u64,
    /// A flag that another thread or a signal handler may set, to end the run soon with [`Stop::Interrupted`]. Native
    /// code then looks at it in each loop and call, which slows it a little.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Config {
    /// The largest stack. Its addresses must fit in a cell, with room to spare for arithmetic on them.
    pub const MAX_STACK_CELLS: usize = 1 << 28;

    /// Whether there is a flag in [`Config::interrupt`], and it is set.
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    pub(crate) fn counts_steps(&self) -> bool {
        self.count_steps || self.max_steps.is_some()
    }
}

impl Default for Config {
    fn default() -> Self {
        Config {
            engine: Engine::Auto,
            stack_cells: 1 << 24,
            max_steps: None,
            count_steps: false,
            wrap: false,
            trace_stores: false,
            seed: 0,
            patience: 4000,
            interrupt: None,
        }
    }
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Why it ended.
    pub stop: Stop,
    /// The instruction that ended it, or at the step limit the one that would have run next.
    pub address: usize,
    /// The addresses of the calls that were under way, innermost first: at most [`Outcome::MAX_CALLS`].
    pub calls: Vec<usize>,
    /// How many calls were under way in all.
    pub depth: usize,
    /// How many instructions were started, if they were counted.
    pub steps: Option<u64>,
    /// Why [`Engine::Native`] had to interpret, if it did.
    pub fallback: Option<String>,
}

impl Outcome {
    /// Enough calls for a short backtrace, when there may be millions.
    pub const MAX_CALLS: usize = 16;
}

impl Machine<'_> {
    /// The outcome of a run that has ended with `stop`.
    pub fn outcome(&self, stop: Stop) -> Outcome {
        Outcome {
            stop,
            address: self.registers.instruction,
            calls: self.frames().filter_map(|frame| frame.call_address()).take(Outcome::MAX_CALLS).collect(),
            depth: self.frames().filter_map(|frame| frame.call_address()).count(),
            steps: self.config.counts_steps().then_some(self.steps),
            fallback: None,
        }
    }
}

/// Runs a program to its end. The engine affects nothing but the speed and [`Outcome::fallback`].
///
/// If the console panics, the panic unwinds to the caller on every engine.
pub fn run(program: &Program, config: &Config, console: &mut dyn Console) -> Outcome {
    // The machine comes second, because its stack makes do with whatever memory is left.
    let mut runner = Runner::new(program);
    let mut machine = Machine::new(program, config);
    if config.engine != Engine::Interpreter {
        return native::run(runner, machine, console);
    }
    let stop = runner.run_to_end(&mut machine, console);
    machine.outcome(stop)
}

/// One piece of a program, as a stage of the native engine leaves it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// The address of the `INT` of the procedure, or of the main block, that is being compiled.
    pub procedure: usize,
    /// `lift`, then each pass by name, then `lower`.
    pub name: &'static str,
    /// The engine's IR, or Cranelift's after `lower`. It is for people to read, and its form may change.
    pub code: String,
}

/// What the native engine makes of a whole program, stage by stage. The error says why it would interpret instead.
///
/// For [`Engine::Auto`], the start of a run with no input is watched first, to see which way the branches go.
pub fn native_stages(program: &Program, config: &Config) -> Result<Vec<Stage>, String> {
    native::stages(program, config)
}
