//! The commands: their streams, their exit statuses, and the files that they write.

mod common;

use std::fs;
use std::process::Stdio;

use common::{folder_with, pl0};

#[test]
fn each_way_of_ending_has_its_status() {
    let folder = folder_with(&[("good.pl0", "write(1)."), ("bad.pl0", "write(x)."), ("fault.pl0", "write(1 / 0).")]);
    for (arguments, status) in [
        ("good.pl0", 0),
        ("--strict good.pl0", 0),
        ("run bad.pl0", 1),
        ("check good.pl0 bad.pl0", 1),
        ("check absent.pl0 bad.pl0", 2),
        ("run good.pl0 --target tm", 2),
        ("run good.pl0 --input absent", 2),
        ("run good.pl0 --encoding klingon", 2),
        ("show tree good.pl0", 0),
        ("show symbols good.pl0 --dot", 2),
        ("explain 6", 2),
        ("rnu good.pl0", 2),
        ("fault.pl0", 3),
        ("good.pl0 --max-steps 0", 4),
    ] {
        let done = pl0(folder.path(), arguments, "");
        assert_eq!((done.status, done.stderr.is_empty()), (status, status == 0), "{arguments}: {}", done.stderr);
    }
}

#[test]
fn a_dash_reads_the_source_from_standard_input() {
    let folder = folder_with(&[("numbers", "4")]);
    assert_eq!(pl0(folder.path(), "- --input numbers", "var n; begin read(n); write(n + 1) end.").stdout, "5\n");
}

#[test]
fn json_messages_have_every_field() {
    let done = pl0(common::project(), "check - --message-format json --lang pl0", "var a,\n  a; .");
    let expected = serde_json::json!({
        "severity": "error", "code": "E103", "message": "`a` is already declared in this scope", "file": "<stdin>",
        "line": 2, "column": 3, "end_line": 2, "end_column": 4, "notes": ["line 1: the earlier declaration"],
        "repair": [],
    });
    assert_eq!(serde_json::from_str::<serde_json::Value>(&done.stderr).unwrap(), expected);
}

#[test]
fn colour_is_only_for_terminals_unless_asked_for() {
    let is_colored = |flags| pl0(common::project(), &format!("check - {flags}"), "x := 1.").stderr.contains('\x1B');
    assert_eq!([is_colored(""), is_colored("--color always")], [false, true]);
}

#[test]
fn a_fault_has_a_backtrace_on_both_engines() {
    let source = "var n;\nprocedure p; begin n := n + 1; if n < 3 then call p else n := 1 / 0 end;\ncall p.";
    for engine in ["interp", "native"] {
        let stderr = pl0(common::project(), &format!("run - --engine {engine}"), source).stderr;
        assert!(
            stderr.contains("in `p`, called from `p` on line 2 (2 times)\n  = in `p`, called from `main` on line 3"),
            "{stderr}"
        );
    }
}

#[test]
fn the_native_engine_says_when_it_interprets() {
    let stderr = |source| pl0(common::project(), "run - --engine native", source).stderr;
    assert!(stderr("callstack().").contains("had to interpret"));
    assert_eq!(stderr("write(1).").is_empty(), pcode_vm::HAS_NATIVE_ENGINE);
}

#[test]
fn build_never_loses_a_file() {
    let folder = folder_with(&[("good.pl0", "write(1)."), ("bad.pl0", "write(x)."), ("old.pcode", "kept")]);
    let read = |name| fs::read_to_string(folder.path().join(name)).ok();
    assert_eq!(pl0(folder.path(), "build bad.pl0 -o old.pcode", "").status, 1);
    assert_eq!(pl0(folder.path(), "build bad.pl0 -o new.pcode", "").status, 1);
    assert_eq!(pl0(folder.path(), "build good.pl0 -o ./good.pl0", "").status, 2);
    assert_eq!(
        [read("old.pcode"), read("new.pcode"), read("good.pl0")],
        [Some("kept".into()), None, Some("write(1).".into())]
    );
}

#[test]
fn the_listing_of_each_example_runs_by_itself() {
    let folder = tempfile::tempdir().unwrap();
    for path in common::examples() {
        fs::copy(&path, folder.path().join("source")).unwrap();
        let input = fs::read_to_string(path.with_extension("in")).unwrap_or_default();
        for target in &["pcode", "tm"][..if path.extension().unwrap() == "cm" { 2 } else { 1 }] {
            assert_eq!(pl0(folder.path(), &format!("build source --target {target} -o listing"), "").status, 0);
            assert_eq!(
                pl0(folder.path(), "run listing", &input).stdout,
                fs::read_to_string(path.with_extension("out")).unwrap()
            );
        }
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    let folder = folder_with(&[("endless.pl0", "while 0 = 0 do write(1).")]);
    let mut command = common::pl0_command();
    let mut child =
        command.arg(folder.path().join("endless.pl0")).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn every_command_has_help() {
    let help = pl0(common::project(), "--help", "").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"test"));
    for command in commands.into_iter().filter(|command| *command != "help") {
        let finished = pl0(common::project(), &format!("{command} --help"), "");
        assert!(finished.status == 0 && finished.stdout.contains(&format!("Usage: pl0 {command}")), "{command}");
    }
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = pl0(common::project(), &format!("completions {shell}"), "").stdout;
        assert!(script.contains("report") && script.contains("trace-stores"));
    }
}

#[test]
fn the_manual_page_has_every_command_and_its_flags() {
    let page = pl0(common::project(), "man", "").stdout;
    let help = pl0(common::project(), "--help", "").stdout;
    let commands = help.split("Commands:\n").nth(1).unwrap().lines().map_while(|line| line.split_whitespace().next());
    for command in commands.filter(|&command| command != "help") {
        assert!(page.contains(&format!(".SH \"PL0 {}\"", command.to_uppercase())), "{command}");
    }
    assert!(page.contains(".TH pl0 1") && page.contains(r"\-\-max\-steps") && page.contains("pl0 show parse"));
}

#[test]
fn a_first_word_that_is_no_command_is_corrected() {
    let folder = folder_with(&[("primes.pcode", ""), ("primes.pl0", "write(2).")]);
    for (arguments, meant) in [("compile primes.pl0", "`pl0 build`"), ("primes", "`primes.pl0`"), ("chek x", "'check'")]
    {
        let done = pl0(folder.path(), arguments, "");
        assert!(done.status == 2 && done.stderr.contains(meant), "{}", done.stderr);
    }
}

#[test]
fn endless_recursion_is_blamed_on_the_call_with_its_depth() {
    let source = "function one() return 1;\nfunction f(n) return one() +\n  f(n + 1);\nf(0).";
    for engine in ["interp", "native"] {
        let stderr = pl0(common::project(), &format!("run - --stack 503 --engine {engine}"), source).stderr;
        assert!(stderr.contains("<stdin>:3:3") && stderr.contains("the calls were 100 deep"), "{stderr}");
    }
}
