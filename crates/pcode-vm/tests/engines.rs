//! What a caller of `run` can rely on, whichever engine it chooses.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pcode_vm::{Config, Console, Engine, HAS_NATIVE_ENGINE, Outcome, Recorder, Stop, listing};

const ENGINES: [Engine; 3] = [Engine::Interpreter, Engine::Auto, Engine::Native];

/// `|` stands for a line end in the listing.
fn run(text: &str, engine: Engine, console: &mut dyn Console) -> Outcome {
    let mut config = Config::default();
    config.engine = engine;
    config.stack_cells = 1000;
    // `Auto` then compiles at its first chance.
    config.patience = 0;
    pcode_vm::run(&listing::load(&text.replace('|', "\n")).unwrap().program, &config, console)
}

/// Panics when it has been used this many times.
struct Fragile(u32);

#[derive(Debug, PartialEq)]
struct Broken;

impl Fragile {
    fn wear(&mut self) {
        self.0 -= 1;
        if self.0 == 0 {
            panic::panic_any(Broken);
        }
    }
}

impl Console for Fragile {
    fn read(&mut self) -> Result<i32, Stop> {
        self.wear();
        Ok(0)
    }

    fn print(&mut self, _: &str) -> Result<(), Stop> {
        self.wear();
        Ok(())
    }
}

#[test]
fn a_panic_in_the_console_unwinds_to_the_caller() {
    let writes_in_a_loop = "INT 0 3 | LIT 0 1 | OPR 0 14 | JMP 0 1";
    let reads_in_a_loop = "INT 0 4 | OPR 0 16 | STO 0 3 | JMP 0 1";
    let writes_in_a_recursion = "INT 0 3 | CAL 0 3 | OPR 0 0 | INT 0 3 | OPR 0 15 | CAL 1 3 | OPR 0 0";
    // The stack has room for 332 calls, and native code has the interpreter make the last of them.
    for (text, uses) in
        [(writes_in_a_loop, 50), (reads_in_a_loop, 50), (writes_in_a_recursion, 50), (writes_in_a_recursion, 332)]
    {
        for engine in ENGINES {
            let mut console = Fragile(uses);
            let payload = panic::catch_unwind(AssertUnwindSafe(|| run(text, engine, &mut console))).unwrap_err();
            assert_eq!(payload.downcast_ref(), Some(&Broken), "{engine:?}: {text}");
            assert_eq!(console.0, 0);
        }
    }
}

#[test]
fn only_the_native_engine_reports_that_it_had_to_interpret() {
    let too_large = format!("INT 0 3 | {} OPR 0 0", "OPR 0 7 |".repeat(20_000));
    for (text, reason) in [
        ("INT 0 3 | OPR 0 0", None),
        ("INT 0 3 | OPR 0 25 | OPR 0 0", Some("only the interpreter knows")),
        ("INT 0 3 | LOD 0 0 | OPR 0 0", Some("cannot be proved well formed")),
        (&too_large, Some("too large")),
    ] {
        let reason = if HAS_NATIVE_ENGINE { reason } else { Some("no native engine") };
        let [interpreter, auto, native] = ENGINES.map(|engine| run(text, engine, &mut Recorder::default()).fallback);
        assert_eq!((interpreter, auto), (None, None));
        match reason {
            Some(reason) => assert!(native.as_ref().is_some_and(|given| given.contains(reason)), "{native:?}"),
            None => assert_eq!(native, None),
        }
    }
}

/// Sets the flag at the program's first output, by which time native code is running.
struct Impatient(Arc<AtomicBool>);

impl Console for Impatient {
    fn read(&mut self) -> Result<i32, Stop> {
        Ok(0)
    }

    fn print(&mut self, _: &str) -> Result<(), Stop> {
        self.0.store(true, Ordering::Relaxed);
        Ok(())
    }
}

#[test]
fn an_interrupt_stops_any_endless_run_where_it_is() {
    let empty_loop = "INT 0 3 | OPR 0 15 | JMP 0 2";
    let loop_tested_at_its_end = "INT 0 4 | OPR 0 15 | LOD 0 3 | JPC 0 2 | OPR 0 0";
    // A procedure that calls itself twice, 100 deep, and has no loop.
    let recursion = "INT 0 4 | OPR 0 15 | CAL 0 4 | OPR 0 0 | INT 0 3 | LOD 1 3 | LIT 0 100 | OPR 0 10 | JPC 0 19
        LOD 1 3 | LIT 0 1 | OPR 0 2 | STO 1 3 | CAL 1 4 | CAL 1 4 | LOD 1 3 | LIT 0 1 | OPR 0 3 | STO 1 3 | OPR 0 0";
    for (text, endless_part) in [(empty_loop, 2..3), (loop_tested_at_its_end, 2..4), (recursion, 2..20)] {
        let program = listing::load(&text.replace('|', "\n")).unwrap().program;
        for engine in ENGINES {
            let flag = Arc::new(AtomicBool::new(false));
            let mut config = Config::default();
            config.engine = engine;
            config.interrupt = Some(flag.clone());
            let outcome = pcode_vm::run(&program, &config, &mut Impatient(flag));
            assert_eq!(outcome.stop, Stop::Interrupted, "{engine:?}: {text}");
            assert!(endless_part.contains(&outcome.address), "{engine:?}: {text}: {}", outcome.address);
            assert!(outcome.fallback.is_none() || !HAS_NATIVE_ENGINE);
        }
    }
}
