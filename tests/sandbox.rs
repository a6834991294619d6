//! The `pl0` command under the limits that a grader's sandbox sets. Each test sets the real limit, on Linux.
//!
//! A limit cannot be lifted again, so this program starts a copy of itself, which sets the limit and then becomes
//! `pl0`. A test whose limit the system does not have is reported as ignored, with the reason.

mod common;

fn main() {
    #[cfg(target_os = "linux")]
    linux::main();
    #[cfg(not(target_os = "linux"))]
    println!("ignored: these tests set limits that only Linux has");
}

#[cfg(target_os = "linux")]
mod linux {
    use std::io::Read;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    use std::os::unix::process::CommandExt;
    use std::path::Path;
    use std::process::{self, Command};
    use std::{env, fs, thread};

    use libtest_mimic::{Arguments, Completion, Trial};
    use pcode_vm::HAS_NATIVE_ENGINE;
    use rlimit::Resource;

    use crate::common::{Finished, finish, folder_with, in_english};

    const PL0: &str = env!("CARGO_BIN_EXE_pl0");
    const ENGINES: [&str; 3] = ["interp", "auto", "native"];

    /// The variable that tells the copy of this program which limit to set.
    const LIMIT: &str = "PL0_TEST_LIMIT";
    /// The copy's status if it cannot set the limit.
    const UNSUPPORTED: i32 = 77;
    const FAULT: i32 = 3;

    /// Runs long enough for `auto` to compile it, and prints 300000.
    const HOT_LOOP: &str = "var i; begin while i < 300000 do i := i + 1; write(i) end.";
    /// Needs 1.2 MB of the machine's stack, and prints 100000.
    const DEEP: &str = "var n, m; procedure p; if n < 100000 then begin n := n + 1; call p; m := m + 1 end;
                        begin call p; write(m) end.";
    /// Its large frames fill the stack quickly.
    const ENDLESS: &str = "void f(void) { int a[200]; f(); } void main(void) { f(); }";

    /// The error is the reason why the test cannot be made here.
    type Tested = Result<(), String>;

    macro_rules! trials {
        ($($test:ident),*) => { vec![$(trial(stringify!($test), $test)),*] };
    }

    pub fn main() {
        if let Ok(limit) = env::var(LIMIT) {
            become_pl0_under(&limit);
        }
        let trials = trials![
            without_executable_memory_the_interpreter_runs,
            one_line_runs_in_64_megabytes,
            the_native_engine_runs_in_256_megabytes,
            any_limit_on_address_space_gives_the_answer_or_a_fault,
            any_limit_on_data_gives_the_answer_or_a_fault,
            a_program_too_large_to_compile_in_the_memory_is_interpreted,
            a_call_stack_too_large_to_list_is_a_fault,
            the_tiny_machine_interprets_where_it_may_not_compile,
            the_tiny_machine_refuses_a_memory_that_does_not_fit,
            the_compiler_makes_do_with_the_stack_that_it_has,
            a_source_too_large_for_the_memory_is_refused,
            one_test_that_lacks_memory_fails_alone,
            memory_that_runs_out_unforeseen_gives_a_status,
            nothing_needs_a_second_thread,
            the_program_is_loaded_at_a_random_address
        ];
        libtest_mimic::run(&Arguments::from_args(), trials).exit();
    }

    fn trial(name: &str, test: fn() -> Tested) -> Trial {
        Trial::ignorable_test(name, move || match test() {
            Ok(()) => Ok(Completion::Completed),
            Err(reason) => Ok(Completion::ignored_with(reason)),
        })
    }

    fn become_pl0_under(limit: &str) -> ! {
        if let Err(reason) = set(limit) {
            eprint!("the limit `{limit}` cannot be set here: {reason}");
            process::exit(UNSUPPORTED);
        }
        let mut arguments = env::args().skip(1);
        let error = in_english(arguments.next().unwrap()).args(arguments).exec();
        panic!("pl0 did not start: {error}");
    }

    fn set(limit: &str) -> Result<(), Box<dyn std::error::Error>> {
        let bytes = |megabytes: &str| megabytes.parse::<u64>().unwrap() << 20;
        match limit.split_once(' ').unwrap() {
            ("address-space", size) => Resource::AS.set(bytes(size), bytes(size))?,
            ("data", size) => Resource::DATA.set(bytes(size), bytes(size))?,
            ("no", "executable-memory") => capctl::prctl::set_mdwe(capctl::prctl::MDWEFlags::REFUSE_EXEC_GAIN)?,
            ("one", "process") => {
                Resource::NPROC.set(1, 1)?;
                if thread::Builder::new().spawn(|| ()).is_ok() {
                    return Err("it does not hold for this user".into());
                }
            }
            _ => panic!("there is no limit `{limit}`"),
        }
        Ok(())
    }

    fn run_under(limit: &str, flags: &str, source: &str) -> Result<Finished, String> {
        run_with(Command::new(env::current_exe().unwrap()).arg(PL0), limit, flags, source)
    }

    fn run_with(copy: &mut Command, limit: &str, flags: &str, source: &str) -> Result<Finished, String> {
        finish_under(copy.args(["run", "-"]).args(flags.split_whitespace()), limit, source)
    }

    fn finish_under(copy: &mut Command, limit: &str, input: &str) -> Result<Finished, String> {
        let run = finish(copy.env(LIMIT, limit), input);
        if run.status == UNSUPPORTED { Err(run.stderr) } else { Ok(run) }
    }

    #[track_caller]
    fn assert_prints(run: &Finished, expected: &str) {
        assert_eq!((run.status, run.stdout.trim_end()), (0, expected), "{}", run.stderr);
    }

    #[track_caller]
    fn assert_faults(run: &Finished, message: &str) {
        assert!(run.status == FAULT && run.stderr.contains(message), "status {}: {}", run.status, run.stderr);
    }

    fn without_executable_memory_the_interpreter_runs() -> Tested {
        for engine in ENGINES {
            let run = run_under("no executable-memory", &format!("--engine {engine}"), HOT_LOOP)?;
            assert_prints(&run, "300000");
            if engine != "native" {
                assert_eq!(run.stderr, "");
            } else if HAS_NATIVE_ENGINE {
                assert!(run.stderr.contains("does not allow executable memory"), "{}", run.stderr);
            }
        }
        Ok(())
    }

    fn one_line_runs_in_64_megabytes() -> Tested {
        for engine in ENGINES {
            assert_prints(&run_under("address-space 64", &format!("--engine {engine}"), "write(1).")?, "1");
        }
        assert_prints(&run_under("address-space 64", "--target tm", "void main(void) { output(1); }")?, "1");
        Ok(())
    }

    fn the_native_engine_runs_in_256_megabytes() -> Tested {
        let run = run_under("address-space 256", "--engine native", DEEP)?;
        assert_prints(&run, "100000");
        assert_eq!(run.stderr.is_empty(), HAS_NATIVE_ENGINE, "{}", run.stderr);
        Ok(())
    }

    fn any_limit_on_address_space_gives_the_answer_or_a_fault() -> Tested {
        sweep("address-space", &[64, 80, 100, 120, 160, 400, 750])
    }

    fn any_limit_on_data_gives_the_answer_or_a_fault() -> Tested {
        sweep("data", &[8, 16, 32, 66, 90, 600])
    }

    fn sweep(resource: &str, megabytes: &[u32]) -> Tested {
        for &size in megabytes {
            let limit = format!("{resource} {size}");
            for engine in ENGINES {
                let flags = format!("--engine {engine}");
                assert_prints(&run_under(&limit, &flags, DEEP)?, "100000");
                // The usual stack takes 64 MB.
                let cause = if size <= 64 { "too little memory allowed" } else { "stack overflow" };
                assert_faults(&run_under(&limit, &flags, ENDLESS)?, cause);
            }
        }
        Ok(())
    }

    fn a_program_too_large_to_compile_in_the_memory_is_interpreted() -> Tested {
        let source = format!("var i; begin {} write(i) end.", "if i >= 0 then i := i + 1;".repeat(2000));
        let run = run_under("data 16", "--engine native --stack 1000", &source)?;
        assert_prints(&run, "2000");
        assert_eq!(run.stderr.contains("too little memory"), HAS_NATIVE_ENGINE, "{}", run.stderr);
        Ok(())
    }

    fn a_call_stack_too_large_to_list_is_a_fault() -> Tested {
        let source = "var n; function f() { n := n + 1; if (n < 300000) f(); else callstack(); } f();";
        assert_faults(&run_under("data 12", "--lang pl0x", source)?, "too little memory allowed");
        Ok(())
    }

    fn the_tiny_machine_refuses_a_memory_that_does_not_fit() -> Tested {
        let run = run_under("address-space 256", "--target tm --memory 100000000", "void main(void) { output(1); }")?;
        assert_faults(&run, "no room for a data memory of 100000000 words");
        Ok(())
    }

    fn the_tiny_machine_interprets_where_it_may_not_compile() -> Tested {
        let counts_up = |statements| {
            let body = "i = i + 1;".repeat(statements);
            format!("void main(void) {{ int i; i = 0; while (i < 300000) {{ {body} }} output(i); }}")
        };
        for (limit, source, reason) in [
            ("no executable-memory", counts_up(1), Some("does not allow executable memory")),
            ("data 16", counts_up(1000), Some("too little memory")),
            ("data 16", counts_up(1), None),
            ("address-space 64", counts_up(1), None),
        ] {
            for engine in ENGINES {
                let run = run_under(limit, &format!("--target tm --engine {engine}"), &source)?;
                assert_prints(&run, "300000");
                if HAS_NATIVE_ENGINE {
                    let note = run.stderr.lines().find(|line| line.contains("had to interpret"));
                    assert_eq!(note.is_some(), engine == "native" && reason.is_some(), "{limit}: {}", run.stderr);
                    assert!(note.zip(reason).is_none_or(|(note, reason)| note.contains(reason)), "{}", run.stderr);
                }
            }
        }
        Ok(())
    }

    /// A source of this length could be nested deep enough to need a stack of 30 MB or more.
    fn the_compiler_makes_do_with_the_stack_that_it_has() -> Tested {
        let cminus = format!("void main(void) {{ int i; {} output(i); }}", "i = i + 1;".repeat(3000));
        assert_prints(&run_under("data 16", "--lang cminus", &cminus)?, "3000");
        let pl0x = format!("var i; {{ {} print(i); }}", "i := i + 1;".repeat(3000));
        assert_prints(&run_under("data 16", "--lang pl0x", &pl0x)?, "3000");
        let deep = format!("void main(void) {{ output({}1{}); }}", "1 * (".repeat(9000), ")".repeat(9000));
        let run = run_under("data 16", "--lang cminus", &deep)?;
        assert!(run.status == 1 && run.stderr.contains("too deep for the memory"), "{}", run.stderr);
        Ok(())
    }

    fn a_source_too_large_for_the_memory_is_refused() -> Tested {
        let cminus = format!("void main(void) {{ int i; {} }}", "i = i + 1;".repeat(300_000));
        let pl0 = format!("var i; begin {} end.", "i:=i+1;".repeat(1_000_000));
        for (flags, source) in [("--lang cminus", cminus), ("--lang pl0", pl0)] {
            let run = run_under("data 32", flags, &source)?;
            assert!(run.status == 1 && run.stderr.contains("too large for the memory"), "{}", run.stderr);
        }
        Ok(())
    }

    fn one_test_that_lacks_memory_fails_alone() -> Tested {
        let folder = folder_with(&[
            ("a.pl0", DEEP),
            ("a.out", "100000"),
            ("b.cm", ENDLESS),
            ("b.out", ""),
            ("c.pl0", DEEP),
            ("c.out", "100000"),
            ("d.cm", &format!("void main(void) {{ int a; {} }}", "a<a;".repeat(16_000))),
            ("d.args", "--target tm"),
            ("d.out", ""),
        ]);
        let mut copy = Command::new(env::current_exe().unwrap());
        let run = finish_under(copy.args([PL0, "test"]).arg(folder.path()), "data 16", "")?;
        assert!(run.stdout.ends_with("2 passed, 2 failed\n"), "{}{}", run.stdout, run.stderr);
        Ok(())
    }

    /// The view of the tokens takes many times the memory that compiling does.
    fn memory_that_runs_out_unforeseen_gives_a_status() -> Tested {
        let mut copy = Command::new(env::current_exe().unwrap());
        let source = format!("begin {} end.", ";".repeat(500_000));
        let run = finish_under(copy.args([PL0, "show", "tokens", "-"]), "data 16", &source)?;
        assert!(run.status == 2 && run.stderr.contains("memory"), "{}", run.stderr);
        Ok(())
    }

    /// Only a position-independent executable is, and only such a one can be linked statically with Rust's settings.
    fn the_program_is_loaded_at_a_random_address() -> Tested {
        const POSITION_INDEPENDENT: u16 = 3;
        let mut header = [0; 18];
        fs::File::open(PL0).unwrap().read_exact(&mut header).unwrap();
        assert_eq!(u16::from_ne_bytes([header[16], header[17]]), POSITION_INDEPENDENT);
        Ok(())
    }

    fn nothing_needs_a_second_thread() -> Tested {
        // The limit does not hold for root, who therefore runs copies of both programs as `nobody`.
        const NOBODY: u32 = 65534;
        let folder = folder_with(&[("t/a.pl0", "write(1)."), ("t/a.out", "1"), ("t/b.pl0", "."), ("t/b.out", "2")]);
        let is_root = fs::metadata(&folder).unwrap().uid() == 0;
        let mut programs = [env::current_exe().unwrap(), Path::new(PL0).to_owned()];
        if is_root {
            fs::set_permissions(&folder, fs::Permissions::from_mode(0o755)).unwrap();
            for program in &mut programs {
                // `cp` does the writing: Linux will not start a program that any process has open for writing, and the
                // children of other tests would inherit a file of ours for a moment.
                assert!(Command::new("cp").arg(&program).arg(folder.path()).status().unwrap().success());
                *program = folder.path().join(program.file_name().unwrap());
                fs::set_permissions(&program, fs::Permissions::from_mode(0o755)).unwrap();
            }
        }
        let start = || {
            let mut copy = Command::new(&programs[0]);
            if is_root {
                copy.uid(NOBODY);
            }
            copy.arg(&programs[1]).current_dir(&folder);
            copy
        };
        let tested = finish_under(start().args(["test", "t"]), "one process", "")?;
        assert!(tested.stdout.ends_with("1 passed, 1 failed\n"), "{}{}", tested.stdout, tested.stderr);
        let run = |flags: &str, source: &str| run_with(&mut start(), "one process", flags, source);
        for engine in ENGINES {
            let finished = run(&format!("--engine {engine}"), DEEP)?;
            assert_prints(&finished, "100000");
            assert!(finished.stderr.is_empty() || !HAS_NATIVE_ENGINE, "{}", finished.stderr);
        }
        assert_prints(&run("--target tm", "void main(void) { output(1); }")?, "1");
        Ok(())
    }
}
