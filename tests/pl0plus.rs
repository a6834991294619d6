//! PL/0+ must take all of PL/0 with the same meaning, and must not take over a file that is something else.

mod common;

use common::{compile, error_codes, project};
use pl0::{Code, Compilation, Ending, Language, Options, RunOptions, Streams, generate};

fn compile_as(language: Language, source: &[u8]) -> Compilation {
    let mut options = Options::default();
    options.language = Some(language);
    pl0::compile("test", source, &options)
}

/// The output with every store traced, how the run ended, and the code of any fault.
fn behaviour(compilation: &Compilation, input: &str) -> (String, Ending, Option<Code>) {
    let (mut options, mut output) = (RunOptions::default(), Vec::new());
    options.machine.engine = pl0::Engine::Interpreter;
    options.machine.trace_stores = true;
    options.machine.stack_cells = 1 << 16;
    options.max_output = Some(20_000);
    let run = compilation.run(&options, Streams::new(&mut input.as_bytes(), &mut output)).unwrap();
    (String::from_utf8(output).unwrap(), run.ending, run.diagnostic.map(|fault| fault.code))
}

fn assert_same_in_both(source: &[u8], input: &str) {
    let [pl0, plus] =
        [Language::Pl0, Language::Pl0Plus].map(|language| behaviour(&compile_as(language, source), input));
    assert_eq!(pl0, plus, "{}", String::from_utf8_lossy(source));
}

#[test]
fn every_golden_pl0_program_does_the_same() {
    let tests = pl0::golden::find(&["examples", "tests/golden/pl0"].map(|folder| project().join(folder))).unwrap();
    let mut compared = 0;
    // The programs that test limits never end by themselves.
    for path in tests.iter().map(|test| test.path()).filter(|path| !path.parent().unwrap().ends_with("limits")) {
        let source = std::fs::read(path).unwrap();
        if !compile_as(Language::Pl0, &source).has_errors() {
            assert_same_in_both(&source, &std::fs::read_to_string(path.with_extension("in")).unwrap_or_default());
            compared += 1;
        }
    }
    assert!(compared > 20);
}

/// `PL0_CASES` sets how many.
#[test]
fn random_pl0_programs_do_the_same() {
    for seed in 0..std::env::var("PL0_CASES").map_or(100, |count| count.parse().unwrap()) {
        let program = generate::program(Language::Pl0, seed);
        let input: String = program.input.iter().map(|number| format!("{number} ")).collect();
        assert_same_in_both(program.text().as_bytes(), &input);
    }
}

#[test]
fn every_random_pl0plus_program_compiles() {
    for seed in 0..100 {
        let source = generate::program(Language::Pl0Plus, seed).text();
        let compilation = compile_as(Language::Pl0Plus, source.as_bytes());
        assert!(!compilation.has_errors(), "{source}{}", common::messages(&compilation));
    }
}

#[test]
fn any_added_word_can_be_any_kind_of_name() {
    let grammar = std::fs::read_to_string(project().join("grammar/pl0plus.lalrpop")).unwrap();
    let spellings =
        grammar.lines().filter(|line| line.contains("=> Token::")).filter_map(|line| line.split('"').nth(1));
    let mut tried = 0;
    for word in spellings {
        for source in [
            format!("var {word}, b; begin {word} := 4; b := {word} * 2; read({word}); write({word}, b) end."),
            format!("var b, {word}; {word} := 4."),
            format!("const {word} = 3; if {word} > 1 then write({word})."),
            format!("procedure {word}; write(1); begin call {word} end."),
            format!("var {word}; procedure p; var b; {word} := 2; call p."),
            format!("var {word}; procedure p; {word} := 2; call p."),
        ] {
            if !compile_as(Language::Pl0, source.as_bytes()).has_errors() {
                assert_same_in_both(source.as_bytes(), "7");
                tried += 1;
            }
        }
    }
    assert!(tried > 150);
}

#[test]
fn a_file_needs_a_sign_to_be_taken_for_pl0plus() {
    for (source, language, codes) in [
        ("var x; begin x += 4; write(x) end.", Language::Pl0x, ""),
        ("var x; begin x += 4; !x end.", Language::Pl0Plus, ""),
        ("var x; { x += 4; !x }.", Language::Pl0x, ""),
        ("var x; if x = 0 or x = 1 then x := 2.", Language::Pl0Plus, ""),
        ("var x; y; if x = 0 then y := 2.", Language::Pl0Plus, ""),
        ("int x; begin x := 1 end.", Language::Pl0Plus, ""),
        ("var x; if x then x := 1.", Language::Pl0, "E020"),
        ("var x; if x == 1 then x := 1.", Language::Pl0, "E024"),
        ("var x; if (x = 1) then x := 1.", Language::Pl0, "E022"),
        ("var x; begin size := 1; if x then x := 1 end.", Language::Pl0, "E011 E020"),
        ("procedure p(a); write(b); call p(1).", Language::Pl0Plus, "E011"),
        ("var a[2]; function f(n) { return m; } { print(f(1)); }.", Language::Pl0x, "E011"),
        ("int x; void main(void) { x = y; }", Language::Cminus, "E011"),
    ] {
        let compilation = compile("test", source);
        assert_eq!(
            (compilation.language(), error_codes(&compilation).join(" ").as_str()),
            (language, codes),
            "{source}"
        );
    }
}
