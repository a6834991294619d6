//! The engines must agree with each other on random programs and listings, and with the TM and gcc on programs.
//!
//! `PL0_CASES` sets how many cases each test tries, and `PL0_SEED` the first seed. A failure saves its input.

#[path = "../common/mod.rs"]
mod common;
mod divisions;
mod listings;
mod loops;
mod tm;
mod twin;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use fastrand::Rng;
use pcode_vm::{Config, Engine, Fault, Outcome, Program, Recorder, Stage, Stop, listing};
use pl0::{Ending, Language, Options, RunOptions, Streams, Target, generate};

const LANGUAGES: [Language; 4] = [Language::Pl0, Language::Pl0Plus, Language::Pl0x, Language::Cminus];

fn seeds(by_default: u64) -> std::ops::Range<u64> {
    let setting = |name, default| env::var(name).map_or(default, |text| text.parse().unwrap());
    setting("PL0_SEED", 0)..setting("PL0_SEED", 0) + setting("PL0_CASES", by_default)
}

fn input() -> Vec<i32> {
    [3, -7, 0, 100, 12, -1, 5, i32::MIN, 9, 2].repeat(20)
}

fn input_text() -> String {
    input().iter().map(|number| format!("{number} ")).collect()
}

/// Keeps a case in a file for as long as it is being tried, so that even a crash leaves it behind.
struct Case(PathBuf);

impl Case {
    fn new(name: String, text: &str) -> Case {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, text).unwrap();
        Case(path)
    }
}

impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the failing input is in {}", self.0.display());
        } else {
            fs::remove_file(&self.0).unwrap();
        }
    }
}

fn compile(language: Language, target: Target, source: &str) -> pl0::Compilation {
    let mut options = Options::default();
    (options.language, options.target) = (Some(language), target);
    let compilation = pl0::compile("generated", source.as_bytes(), &options);
    assert!(!compilation.has_errors(), "{}", common::messages(&compilation));
    compilation
}

fn pcode(language: Language, source: &str) -> Program {
    listing::load(&compile(language, Target::Pcode, source).listing().unwrap()).unwrap().program
}

fn run(program: &Program, config: &Config, engine: Engine) -> (Outcome, String) {
    let (mut config, mut console) = (config.clone(), Recorder { input: input().into(), output: String::new() });
    config.engine = engine;
    (pcode_vm::run(program, &config, &mut console), console.output)
}

fn random_config(random: &mut Rng) -> Config {
    let mut config = Config::default();
    (config.wrap, config.count_steps, config.trace_stores) = (random.bool(), random.bool(), random.u32(0..8) == 0);
    config.max_steps = (random.u32(0..4) == 0).then(|| random.u64(0..3000));
    config.stack_cells = if random.u32(0..4) == 0 { random.usize(1..300) } else { 1 << 16 };
    config.patience = random_patience(random);
    config
}

/// Very little makes `Auto` change engines again and again in a short run. With more, it has time for a profile.
fn random_patience(random: &mut Rng) -> u64 {
    if random.u32(0..4) == 0 { random.u64(5..50) } else { random.u64(0..5) }
}

/// Whether a pass of the native engine has changed anything.
fn fires(stages: &[Stage], name: &str) -> bool {
    stages.windows(2).any(|two| two[1].name == name && two[0].code != two[1].code)
}

/// Gives the outcome, and whether the native engine took the program.
fn assert_engines_agree(program: &Program, config: &Config) -> (Stop, bool) {
    let expected = run(program, config, Engine::Interpreter);
    assert_eq!(run(program, config, Engine::Auto), expected, "auto, with {config:?}");
    let mut native = run(program, config, Engine::Native);
    let was_compiled = native.0.fallback.take().is_none();
    assert_eq!(native, expected, "native, with {config:?}");
    (expected.0.stop, was_compiled)
}

fn engines_agree_on(language: Language, extension: &str) {
    let mut finished = 0;
    for seed in seeds(24) {
        let source = generate::program(language, seed).text();
        let _case = Case::new(format!("engines-{seed}.{extension}"), &source);
        let (stop, was_compiled) =
            assert_engines_agree(&pcode(language, &source), &random_config(&mut Rng::with_seed(seed)));
        assert_eq!(was_compiled, cfg!(feature = "native"));
        finished += usize::from(stop == Stop::Finished);
    }
    println!("{finished} of {} {language} programs ran to their end", seeds(24).count());
    assert!(finished >= seeds(24).count() / 4, "too many programs stop early to test much");
}

#[test]
fn engines_agree_on_pl0() {
    engines_agree_on(Language::Pl0, "pl0");
}

#[test]
fn engines_agree_on_pl0plus() {
    engines_agree_on(Language::Pl0Plus, "pl0p");
}

#[test]
fn engines_agree_on_pl0x() {
    engines_agree_on(Language::Pl0x, "pl0x");
}

#[test]
fn engines_agree_on_cminus() {
    engines_agree_on(Language::Cminus, "cm");
}

fn engines_agree_on_listings(name: &str, cases: u64, make: impl Fn(&mut Rng) -> Program) {
    let mut compiled = 0;
    for seed in seeds(cases) {
        let mut random = Rng::with_seed(seed);
        let (program, mut config) = (make(&mut random), random_config(&mut random));
        let _case = Case::new(format!("{name}-{seed}.pcode"), &listing::write(&program));
        // Such code may never end, so it runs without a limit only once it is known to.
        let own_limit = config.max_steps;
        config.max_steps.get_or_insert(20_000);
        if run(&program, &config, Engine::Interpreter).0.stop != Stop::StepLimit {
            config.max_steps = own_limit;
        }
        compiled += usize::from(assert_engines_agree(&program, &config).1);
    }
    println!("{compiled} of {} {name} listings were compiled", seeds(cases).count());
    assert_eq!(compiled > 0, cfg!(feature = "native"));
}

#[test]
fn engines_agree_on_mutated_listings() {
    engines_agree_on_listings("mutated", 50, |random| {
        let language = random.choice(LANGUAGES).unwrap();
        let mut program = pcode(language, &generate::program(language, random.u64(..)).text());
        listings::mutate(&mut program, random);
        program
    });
}

#[test]
fn engines_agree_on_random_listings() {
    engines_agree_on_listings("random", 2000, listings::random_program);
}

#[test]
fn engines_agree_on_an_address_too_large_for_a_cell() {
    let text = "INT 0 3\nCAL 0 3\nOPR 0 0\nINT 0 3\nLDA 0 2147483647\nLIT 0 0\nOPR 0 2\nOPR 0 14\nOPR 0 0\n";
    let (stop, _) = assert_engines_agree(&listing::load(text).unwrap().program, &Config::default());
    assert_eq!(stop, Stop::Finished);
}

#[test]
fn the_tm_agrees_with_pcode() {
    let mut config = Config::default();
    config.wrap = true;
    for seed in seeds(200) {
        let source = generate::program(Language::Cminus, seed).text();
        let _case = Case::new(format!("tm-{seed}.cm"), &source);
        let (outcome, expected) = run(&pcode(Language::Cminus, &source), &config, Engine::Interpreter);
        // The TM does not catch a subscript that is too large.
        if !matches!(outcome.stop, Stop::Fault(Fault::Subscript { index: 0.., .. })) {
            let (compilation, mut output) = (compile(Language::Cminus, Target::Tm, &source), Vec::new());
            let run = compilation
                .run(&RunOptions::default(), Streams::new(&mut input_text().as_bytes(), &mut output))
                .unwrap();
            assert_eq!(
                (run.ending == Ending::Finished, String::from_utf8(output).unwrap()),
                (outcome.stop == Stop::Finished, expected)
            );
        }
    }
}

/// Compiles GNU C, and runs it.
fn run_c(source: &str, wraps: bool, input: &str) -> common::Finished {
    let folder = common::folder_with(&[("twin.c", source), ("twin.h", include_str!("twin.h"))]);
    let arguments = ["-w", "-include", "twin.h", &format!("-DWRAP={}", u8::from(wraps)), "twin.c", "-o", "twin"];
    let compiled = common::finish(Command::new("gcc").current_dir(folder.path()).args(arguments), "");
    assert_eq!(compiled.status, 0, "{}", compiled.stderr);
    common::finish(&mut Command::new(folder.path().join("twin")), input)
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_on_random_programs() {
    for (seed, language) in seeds(60).zip(LANGUAGES.into_iter().cycle()) {
        let (program, mut config) = (generate::program(language, seed), Config::default());
        let _case = Case::new(format!("gcc-{seed}.txt"), &program.text());
        config.wrap = seed / 4 % 2 == 0;
        let (outcome, output) = run(&pcode(language, &program.text()), &config, Engine::Native);
        let twin = run_c(&twin::in_c(&program), config.wrap, &input_text());
        assert_eq!((output, if outcome.stop == Stop::Finished { 0 } else { 3 }), (twin.stdout, twin.status));
    }
}

#[test]
#[ignore = "needs gcc"]
fn gcc_agrees_with_the_golden_cminus_programs() {
    let tests =
        pl0::golden::find(&["examples", "tests/golden/cminus"].map(|folder| common::project().join(folder))).unwrap();
    let read = |test: &pl0::golden::Test, extension| fs::read_to_string(test.path().with_extension(extension));
    let valid: Vec<_> = tests
        .iter()
        .filter(|test| read(test, "cm").is_ok() && read(test, "err").is_err() && read(test, "args").is_err())
        .collect();
    assert!(valid.len() >= 10);
    // C does not fix the order of operands, and the twin's own `output` has another type than a prototype gives it.
    let only_for_us = ["left_to_right.cm", "prototypes.cm"];
    for test in valid.into_iter().filter(|test| !only_for_us.iter().any(|name| test.path().ends_with(name))) {
        let source = format!("#define println output\n{}", read(test, "cm").unwrap());
        assert_eq!(
            run_c(&source, false, &read(test, "in").unwrap_or_default()).stdout,
            read(test, "out").unwrap(),
            "{test:?}"
        );
    }
}
