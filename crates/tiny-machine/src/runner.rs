//! A machine together with the engine that runs it.

use crate::native::Tiers;
use crate::{Event, Fault, Machine};

/// What runs the code. Without the `native` feature, or on a system that Cranelift does not support, all interpret.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Interprets, and compiles the code that turns out to be hot.
    #[default]
    Auto,
    /// Only interprets.
    Interpreter,
    /// Compiles the whole program before it runs, if it can.
    Native,
}

/// Runs a [`Machine`]. The engine affects nothing but the speed and [`Runner::fallback`].
///
/// ```
/// use tiny_machine::{Engine, Event, Machine, Runner, load};
///
/// let loaded = load("0: LDC 0,5000000(0) \n 1: LDA 0,-1(0) \n 2: JGT 0,-2(7)").expect("the file is valid");
/// let mut runner = Runner::new(Machine::new(&loaded.program, 1024), Engine::Auto);
/// assert_eq!(runner.run(u64::MAX), Ok(Some(Event::Halt)));
/// assert_eq!(runner.machine().steps(), 10_000_002);
/// ```
pub struct Runner<'a> {
    machine: Machine<'a>,
    engine: Engine,
    tiers: Tiers,
}

impl<'a> Runner<'a> {
    /// A runner that waits about as long before it compiles as the compiling will take.
    pub fn new(machine: Machine<'a>, engine: Engine) -> Self {
        Runner::with_patience(machine, engine, 4000)
    }

    /// A runner that interprets `patience` steps for each instruction that it is to compile.
    pub fn with_patience(machine: Machine<'a>, engine: Engine, patience: u64) -> Self {
        let tiers = Tiers::new(&machine, engine, patience);
        Runner { machine, engine, tiers }
    }

    /// The machine, as the last run has left it.
    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// The machine's registers, such as the one that an [`Event::Input`] names.
    pub fn registers_mut(&mut self) -> &mut [i32; 8] {
        &mut self.machine.registers
    }

    /// As [`Machine::run`].
    pub fn run(&mut self, steps: u64) -> Result<Option<Event>, Fault> {
        match self.engine {
            Engine::Interpreter => self.machine.run(steps),
            Engine::Auto | Engine::Native => self.tiers.run(&mut self.machine, steps),
        }
    }

    /// How many of the machine's steps native code has taken.
    pub fn native_steps(&self) -> u64 {
        self.tiers.native_steps()
    }

    /// Why [`Engine::Native`] has had to interpret, if it has.
    pub fn fallback(&self) -> Option<String> {
        self.tiers.refusal().filter(|_| self.engine == Engine::Native)
    }
}
