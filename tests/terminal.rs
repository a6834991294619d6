//! The command at a real terminal.
#![cfg(unix)]

mod common;

use std::process::Command;

use common::folder_with;
use rexpect::session::{PtySession, spawn_command};

/// Only a test that has failed waits this long.
const PATIENCE_MS: u64 = 60_000;

fn start(folder: &tempfile::TempDir, arguments: &str, variables: &[(&str, &str)]) -> PtySession {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pl0"));
    command
        .current_dir(folder)
        .args(arguments.split(' '))
        .env_clear()
        .env("LC_ALL", "C")
        .envs(variables.iter().copied());
    spawn_command(command, Some(PATIENCE_MS)).unwrap()
}

#[test]
fn messages_have_colour_unless_the_terminal_or_the_user_has_none() {
    let folder = folder_with(&[("a.pl0", "x := 1.")]);
    for (variables, is_colored) in [
        (&[("TERM", "xterm")][..], true),
        (&[("TERM", "xterm"), ("NO_COLOR", "")], true),
        (&[("TERM", "xterm"), ("NO_COLOR", "1")], false),
        (&[("TERM", "dumb")], false),
    ] {
        let shown = start(&folder, "check a.pl0", variables).exp_eof().unwrap();
        assert!(shown.contains("E011") && shown.contains('\x1B') == is_colored, "{variables:?}: {shown}");
    }
}

/// A terminal may mark the two ends of a paste, or send it as if it had been typed very fast.
#[test]
fn the_debugger_takes_every_line_of_a_paste() {
    let folder = folder_with(&[("a.pl0", "var n;\nbegin read(n);\n  write(n) end.")]);
    let lines = "break 3\rcontinue\r42\rprint n";
    for paste in [format!("{lines}\r"), format!("\x1B[200~{lines}\x1B[201~\r")] {
        let mut debugger = start(&folder, "debug a.pl0", &[("TERM", "xterm")]);
        debugger.exp_string("(pl0) ").unwrap();
        debugger.send(&paste).unwrap();
        debugger.flush().unwrap();
        debugger.exp_string("n = 42").unwrap();
        debugger.exp_string("(pl0) ").unwrap();
        debugger.send_line("quit").unwrap();
        debugger.exp_eof().unwrap();
    }
}

#[test]
fn ctrl_c_says_which_line_was_running() {
    let folder = folder_with(&[
        ("loop.pl0", "var n;\nbegin write(77);\n  while n = 0 do begin\n end\nend."),
        ("loop.cm", "void main(void) {\n  output(77);\n  while (1) ;\n}"),
        ("waits.pl0", "var n;\nbegin write(77);\n  read(n)\nend."),
    ]);
    for (arguments, sign_of_life) in [
        ("loop.pl0", "77"),
        ("loop.pl0 --engine interp", "77"),
        ("loop.pl0 --engine native", "77"),
        ("loop.cm --target tm", "77"),
        ("waits.pl0", "? "),
    ] {
        let mut run = start(&folder, &format!("run {arguments} --message-format short"), &[]);
        run.exp_string(sign_of_life).unwrap();
        // On a busy machine the program may not yet have gone from the output to the loop.
        std::thread::sleep(std::time::Duration::from_millis(200));
        run.send_control('c').unwrap();
        let shown = run.exp_eof().unwrap();
        assert!(shown.contains(":3:") && shown.contains("stopped by Ctrl-C"), "{arguments}: {shown}");
    }
}

#[test]
fn ctrl_c_brings_the_debugger_back_to_its_prompt() {
    let source = "int n;\nvoid main(void) { n = input(); output(77);\n  while (n > 0) n = n;\n  output(n - 1000);\n}";
    let folder = folder_with(&[("a.cm", source)]);
    for target in ["pcode", "tm"] {
        let mut debugger = start(&folder, &format!("debug a.cm --target {target}"), &[("TERM", "xterm")]);
        // A Ctrl-C while the program waits for input, and another in its endless loop.
        for (awaited, typed) in [
            ("(pl0) ", "continue\r"),
            ("? ", "\x03"),
            ("interrupted\r\nmain, line 2", ""),
            ("(pl0) ", "continue\r"),
            ("? ", "5\r"),
            ("77", "\x03"),
            ("interrupted\r\nmain, line 3", ""),
            ("(pl0) ", "set n = 0\r"),
            ("n = 0 (was 5)", ""),
            ("(pl0) ", "continue\r"),
            ("-1000", ""),
            ("(pl0) ", "quit\r"),
        ] {
            debugger.exp_string(awaited).unwrap();
            debugger.send(typed).unwrap();
            debugger.flush().unwrap();
        }
        debugger.exp_eof().unwrap();
    }
}

#[test]
fn tests_show_their_progress_and_then_wipe_it_away() {
    let folder = folder_with(&[("a.pl0", "write(1)."), ("a.out", "1"), ("b.pl0", "write(2)."), ("b.out", "2")]);
    let shown = start(&folder, "test .", &[("TERM", "xterm")]).exp_eof().unwrap();
    assert!(shown.contains("#   ") && shown.contains("#] 2/2\r  ") && shown.contains(" \r2 passed"), "{shown:?}");
    assert_eq!(start(&folder, "test .", &[("TERM", "dumb")]).exp_eof().unwrap().trim(), "2 passed, 0 failed");
}
