//! `pl0 test`.

mod common;

use std::fs;

use common::{folder_with, pl0};

#[test]
fn each_kind_of_failure_fails_alone() {
    let folder = folder_with(&[
        ("good.txt", "var n; begin read(n); write(n, n) end."),
        ("good.in", "3"),
        ("good.out", "\u{FEFF}3\r\n3"),
        ("deep/wrong.pl0", "write(1, 2)."),
        ("deep/wrong.out", "1\n3\n"),
        ("deep/wrong.md", "not a source"),
        ("flood.pl0", "while 0 = 0 do write(1000000000)."),
        ("flood.out", ""),
        ("fault.pl0", "write(1 / 0)."),
        ("fault.out", ""),
        ("flags.pl0", "write(1)."),
        ("flags.args", "--unheard-of"),
        ("flags.out", "1\n"),
        ("untested.pl0", "write(1)."),
    ]);
    let done = pl0(folder.path(), "test .", "");
    assert_eq!(done.status, 1);
    for expected in ["-3\n+2\n", "E209", "E200", "--unheard-of"] {
        assert!(done.stdout.contains(expected), "{expected}: {}", done.stdout);
    }
    assert!(done.stdout.ends_with("\n1 passed, 4 failed\n") && done.stdout.len() < 5000, "{}", done.stdout);
}

#[test]
fn a_tests_own_flags_override_those_of_the_command() {
    let source = "write(2147483647 + 1).";
    let folder = folder_with(&[
        ("a.pl0", source),
        ("a.out", "-2147483648\n"),
        ("a.args", "--max-steps 100"),
        ("b.pl0", source),
        ("b.out", "-2147483648\n"),
    ]);
    assert!(pl0(folder.path(), "test . --wrap --max-steps 2", "").stdout.ends_with("1 passed, 1 failed\n"));
    assert_eq!(pl0(folder.path(), "test . --wrap", "").status, 0);
}

#[test]
fn bless_writes_what_happens_and_nothing_else() {
    let folder = folder_with(&[
        ("new.pl0", "write(1)."),
        ("faulty.pl0", "write(x)."),
        ("mended.pl0", "write(2)."),
        ("mended.err", "stale"),
        ("flood.pl0", "while 0 = 0 do write(1000000000)."),
        ("a.c", "void main(void) { }"),
        ("a.out", "\x7FELF\0\0\x01"),
    ]);
    assert!(pl0(folder.path(), "test . --bless", "").stdout.ends_with("3 passed, 2 failed\n"));
    let read = |name| fs::read_to_string(folder.path().join(name)).ok();
    assert_eq!(read("new.out").as_deref(), Some("1\n"));
    assert_eq!(read("faulty.err").as_deref(), Some("faulty.pl0:1:7: error[E011]: `x` is not declared\n"));
    assert_eq!(read("a.out").as_deref(), Some("\x7FELF\0\0\x01"));
    assert_eq!([read("mended.err"), read("faulty.out"), read("flood.out")], [None, None, None]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 9);
}

#[test]
fn junit_keeps_the_users_text_as_text() {
    let folder = folder_with(&[
        ("t/a&b.pl0", "write(1)."),
        ("t/a&b.out", "</failure>\x1B\n"),
        ("t/c.pl0", "write(1)."),
        ("t/c.out", "1\n"),
    ]);
    assert_eq!(pl0(folder.path(), "test t --junit results.xml", "").status, 1);
    let xml = fs::read_to_string(folder.path().join("results.xml")).unwrap();
    for expected in [
        r#"tests="2" failures="1""#,
        r#"name="a&amp;b.pl0" time=""#,
        "-&lt;/failure&gt;\u{FFFD}\n",
        r#"<testcase classname="t" name="c.pl0" time=""#,
    ] {
        assert!(xml.contains(expected), "{expected}: {xml}");
    }
}

#[test]
fn sources_that_share_a_name_do_not_overwrite_each_others_results() {
    let folder = folder_with(&[("a.pas", "write(1)."), ("a.txt", "write(2)."), ("a.md", "notes"), ("a.out", "")]);
    assert!(pl0(folder.path(), "test . --bless --color never", "").stdout.ends_with("1 passed, 1 failed\n"));
    assert_eq!(fs::read_to_string(folder.path().join("a.out")).unwrap(), "1\n");
}

#[test]
fn the_junit_report_never_replaces_a_file_of_a_test() {
    let files = [("a.pl0", "write(1)."), ("a.in", "2"), ("a.out", "1\n"), ("a.err", ""), ("a.args", "--wrap")];
    let folder = folder_with(&files);
    for (name, contents) in files {
        assert_eq!(pl0(folder.path(), &format!("test . --junit {name}"), "").status, 2, "{name}");
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), contents);
    }
}

const DOUBLE: &str = "var a; begin read(a); write(a * 2) end.";

fn last_line(folder: &tempfile::TempDir, arguments: &str) -> String {
    pl0(folder.path(), arguments, "").stdout.lines().last().unwrap_or_default().to_owned()
}

#[test]
fn the_junit_report_never_replaces_an_input_or_a_stray() {
    let files = [
        ("t/a.pl0", DOUBLE),
        ("t/a.out", "2"),
        ("t/a.args", "--input data/own"),
        ("t/data/own", "1"),
        ("t/b.pl0", DOUBLE),
        ("t/b.out", "4"),
        ("t/b.x.IN", "3"),
        ("t/b.x.out", "6"),
        ("t/shared", "2"),
        ("t/lost.out", "5"),
    ];
    let folder = folder_with(&files);
    for (name, contents) in files {
        assert_eq!(pl0(folder.path(), &format!("test t --input shared --junit {name}"), "").status, 2, "{name}");
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), contents);
    }
    assert_eq!(last_line(&folder, "test t --input shared --junit new.xml"), "3 passed, 1 failed");
}

#[test]
fn junit_has_class_names_without_empty_parts_and_times() {
    let folder = folder_with(&[
        ("a.pl0", "write(1)."),
        ("a.out", "1"),
        ("week.1/loops/b.pl0", DOUBLE),
        ("week.1/loops/b.big.in", "50"),
        ("week.1/loops/b.big.out", "100"),
    ]);
    assert_eq!(pl0(folder.path(), "test . --junit results.xml", "").status, 0);
    let xml = fs::read_to_string(folder.path().join("results.xml")).unwrap();
    assert!(xml.contains(r#"classname="pl0" name="a.pl0""#), "{xml}");
    assert!(xml.contains(r#"classname="week_1.loops" name="b.pl0 (b.big)""#), "{xml}");
    let times: Vec<_> = xml.split(" time=\"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    assert!(times.len() == 4 && times.iter().all(|time| time.parse::<f64>().is_ok()), "{xml}");
}

#[test]
fn an_expected_file_with_no_source_fails_unless_it_is_binary() {
    let folder = folder_with(&[("lost.out", "1"), ("LOST.ERR", ""), ("a.out", "\x7FELF\0\0\x01"), ("spare.in", "1")]);
    for arguments in ["test .", "test . --bless", "test lost.out LOST.ERR a.out spare.in"] {
        let done = pl0(folder.path(), arguments, "");
        assert!(done.stdout.contains("lost.out\n") && done.stdout.contains("LOST.ERR\n"), "{}", done.stdout);
        assert!(done.status == 1 && done.stdout.ends_with("0 passed, 2 failed\n"), "{}", done.stdout);
    }
}

#[test]
fn further_cases_have_their_own_files_and_share_the_rest() {
    let folder = folder_with(&[
        ("d.txt", DOUBLE),
        ("d.args", "--wrap"),
        ("d.in", "4"),
        ("d.huge.in", "2147483647"),
        ("d.huge.out", "-2"),
        ("d.stores.args", "--trace-stores"),
        ("d.stores.out", "4\n8"),
        ("d.v1.2.in", ""),
        ("d.v1.2.err", "d.txt:1:19: error[E204]: no input"),
        ("d.wrong.in", "1"),
        ("d.wrong.out", "3"),
        // This has a source of its own, and so is no case of `d`.
        ("d.other.pl0", "write(7)."),
        ("d.other.out", "7"),
    ]);
    let done = pl0(folder.path(), "test .", "");
    assert!(
        done.stdout.contains("d.txt (d.wrong)\n") && done.stdout.ends_with("4 passed, 1 failed\n"),
        "{}",
        done.stdout
    );
    assert_eq!(last_line(&folder, "test d.txt"), "3 passed, 1 failed");
}

#[test]
fn bless_writes_a_file_for_each_input() {
    let folder = folder_with(&[("d.pl0", DOUBLE), ("d.1.in", "1"), ("d.2.IN", "2"), ("d.2.OUT", "stale")]);
    assert_eq!(last_line(&folder, "test . --bless"), "2 passed, 0 failed");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!([read("d.1.out"), read("d.2.OUT")], ["2\n", "4\n"]);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 5);
}

#[test]
fn letter_case_does_not_part_a_test_from_its_files() {
    let folder = folder_with(&[
        ("A.PL0", DOUBLE),
        ("A.IN", "2147483647"),
        ("A.Args", "--wrap"),
        ("A.OUT", "-2"),
        ("A.MD", "notes"),
        ("b.pl0", DOUBLE),
        ("b.in", "1"),
        ("B.OUT", "2"),
        ("Ü.pl0", "write(1)."),
        ("ü.out", "1"),
    ]);
    assert_eq!(last_line(&folder, "test ."), "3 passed, 0 failed");
    assert_eq!(last_line(&folder, "test A.PL0 b.pl0"), "2 passed, 0 failed");
}

#[test]
fn a_backslash_in_an_args_file_parts_folders_unless_it_escapes() {
    for (args, input) in [
        (r"--input data\new\in.txt", "data/new/in.txt"),
        (r#"--input "my data\in.txt""#, "my data/in.txt"),
        (r"--input '.\data\in.txt'", "data/in.txt"),
        (r"--input my\ data\it\'s", "my data/it's"),
        (r"--input data\\in.txt", r"data\in.txt"),
        ("--wrap \\\r\n --input in.txt # a remark", "in.txt"),
        ("# see C:\\tests\\\n--input in.txt", "in.txt"),
    ] {
        let folder = folder_with(&[("a.pl0", DOUBLE), ("a.out", "6"), ("a.args", args), (input, "3")]);
        assert_eq!(last_line(&folder, "test a.pl0"), "1 passed, 0 failed", "{args}");
    }
}

#[test]
fn only_a_limit_that_was_asked_for_is_blessed() {
    let folder = folder_with(&[("flood.pl0", "while 0 = 0 do write(1000000000).")]);
    assert_eq!(last_line(&folder, "test . --bless --max-steps 100000000"), "0 passed, 1 failed");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_eq!(last_line(&folder, "test . --bless --max-steps 100"), "1 passed, 0 failed");
}

#[test]
fn a_message_is_matched_by_its_line_severity_and_code() {
    for (expected, passes, has_note) in [
        ("a.pl0:2:7: error[E011]: `x` is not declared", true, false),
        ("a.pl0:2:1: error[E011]: older words", true, true),
        (r"C:\old name:1.pl0:2:7: error[E011]: `x` is not declared", true, true),
        ("a.pl0:1:1: warning[E300]: advice\na.pl0:2:7: error[E011]: `x` is not declared", true, false),
        ("a.pl0:1:7: error[E011]: `x` is not declared", false, false),
        ("a.pl0:2:7: warning[E011]: `x` is not declared", false, false),
        ("a.pl0:2:7: error[E012]: `x` is not declared", false, false),
        ("a.pl0:2:7: error[E011]: once\na.pl0:2:7: error[E011]: twice", false, false),
        ("E011", false, false),
    ] {
        let source = "\nwrite(x).";
        let folder = folder_with(&[("a.pl0", source), ("a.err", expected), ("b/a.pl0", source), ("b/a.err", expected)]);
        let done = pl0(folder.path(), "test .", "");
        assert_eq!((done.status == 0, done.stderr.lines().count()), (passes, has_note.into()), "{expected}");
        let is_exact = expected == "a.pl0:2:7: error[E011]: `x` is not declared";
        assert_eq!(pl0(folder.path(), "test . --exact", "").status == 0, is_exact, "{expected}");
    }
}

#[test]
fn advice_counts_only_in_an_exact_test() {
    let folder = folder_with(&[("a.pl0", "begin if 1 > 0 then { write(1) }; write(0) end."), ("a.out", "0")]);
    let status = |arguments| pl0(folder.path(), arguments, "").status;
    assert_eq!([status("test ."), status("test . --exact"), status("test . --exact --allow E300")], [0, 1, 0]);
    assert_eq!([status("test . --bless"), status("test . --exact"), status("test . --allow E300")], [0, 0, 0]);
}

#[test]
fn what_a_lost_source_leaves_is_no_case_of_another() {
    let folder = folder_with(&[("hw.pl0", "write(1)."), ("hw.out", "1\n"), ("hw.v2.out", "2")]);
    assert_eq!(last_line(&folder, "test . --bless"), "1 passed, 1 failed");
    assert_eq!(fs::read_to_string(folder.path().join("hw.v2.out")).unwrap(), "2");
}

#[test]
fn a_wildcard_does_not_make_sources_of_notes() {
    let folder = folder_with(&[("a.md", "notes"), ("a.out", "1\n"), ("a.pl0", "write(1)."), ("README.md", "notes")]);
    assert_eq!(pl0(folder.path(), "test README.md a.md a.out a.pl0 --bless", "").stdout, "1 passed, 0 failed\n");
}

#[test]
fn a_cases_own_flags_choose_its_input() {
    let folder = folder_with(&[
        ("d.pl0", DOUBLE),
        ("d.args", "--input one"),
        ("d.2.in", "2"),
        ("d.2.out", "4"),
        ("d.3.in", "2"),
        ("d.3.args", "--input three"),
        ("d.3.out", "6"),
        ("three", "3"),
    ]);
    assert_eq!(last_line(&folder, "test d.pl0"), "2 passed, 0 failed");
}

#[test]
fn junit_on_standard_output_has_it_to_itself() {
    let done = pl0(common::project(), "test examples/gcd.pl0 --junit -", "");
    assert!(done.stdout.ends_with("</testsuites>\n") && done.stderr == "1 passed, 0 failed\n", "{}", done.stdout);
}
