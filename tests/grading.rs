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
        r#"name="a&amp;b.pl0">"#,
        "-&lt;/failure&gt;\u{FFFD}\n",
        r#"<testcase classname="t" name="c.pl0"/>"#,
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
