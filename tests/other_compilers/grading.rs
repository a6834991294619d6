//! `pl0 grade`, on submissions that are shell scripts round our own compiler.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use crate::assert_has;
use crate::common::{self, Finished, folder_with, project};

const PL0: &str = env!("CARGO_BIN_EXE_pl0");

const RIGHT: &str = "\"$PL0\" build --strict \"$1\"";

/// A valid program that reads, and a faulty one.
const TESTS: [(&str, &str); 5] = [
    ("tests/double.pl0", "var a; begin read(a); write(a + a) end."),
    ("tests/double.in", "21"),
    ("tests/double.out", "42"),
    ("tests/faulty.pl0", "write(secret)."),
    ("tests/faulty.err", "faulty.pl0:1:7: error[E011]: `secret` is not declared"),
];

const GROUP: &str = "[[group]]\ntests = 'tests'";

/// A class whose submissions each have the script `c.sh`. `rest` is the set-up after the command.
fn class(rest: &str, scripts: &[(&str, &str)]) -> TempDir {
    let setup = format!("language = 'pl0'\n[compiler]\ncommand = 'sh c.sh {{source}}'\n{rest}");
    let paths: Vec<String> = scripts.iter().map(|(name, _)| format!("{name}/c.sh")).collect();
    let mut files = vec![("setup.toml", setup.as_str())];
    files.extend(TESTS);
    files.extend(paths.iter().zip(scripts).map(|(path, (_, script))| (path.as_str(), *script)));
    folder_with(&files)
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = common::pl0_command();
    command.current_dir(folder).args(["grade", "setup.toml"]).args(shlex::split(arguments).unwrap());
    command.env("PL0", PL0).env("CLASS", folder);
    command
}

fn grade(folder: &TempDir, arguments: &str) -> Finished {
    common::finish(&mut command(folder.path(), arguments), "")
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_submission_that_misbehaves_costs_only_itself() {
    let crashes_if_faulty = format!("{RIGHT} || kill -SEGV $$");
    let scripts = [
        ("right", RIGHT),
        ("hangs", "sleep 60"),
        ("floods", "yes"),
        ("crashes", crashes_if_faulty.as_str()),
        ("refuses", "echo 'error: no' >&2; exit 1"),
        ("unbuilt", "touch broken"),
        ("+a,\"b\" <&>\x1B", RIGHT),
    ];
    let folder = class(&format!("build = '! grep broken c.sh'\nlisting = '-'\nseconds = 3\n{GROUP}"), &scripts);
    let names = shlex::try_join(scripts.iter().map(|(name, _)| *name)).unwrap();
    let done = grade(&folder, &format!("{names} absent --csv marks.csv --junit marks.xml --feedback notes"));
    assert_eq!(done.status, 1, "{}", done.stderr);
    for line in [
        "right: 2/2\n",
        "hangs: 0/2\n  It timed out after 3 s.",
        "floods: 0/2\n  It printed more than 8 MiB",
        "crashes: 1/2\n",
        "refuses: 0/2\n  It refused a valid program. It says: error: no",
        "unbuilt: 0/2\n  The build failed",
        "absent: 0/2\n  There is no such folder.",
    ] {
        assert_has(&done.stdout, line);
    }
    assert!(!done.stdout.contains('\x1B'));
    let table = read(&folder, "marks.csv");
    assert!(table.starts_with("\u{FEFF}submission,score,max_score,tests\nright,2,2,2\nhangs,0,2,0\n"), "{table}");
    assert_has(&table, "\n\"'+a,\"\"b\"\" <&>");
    assert_has(&read(&folder, "marks.xml"), "tests=\"16\" failures=\"11\"");
    assert_has(&read(&folder, "notes/crashes.txt"), "It crashed, with status 139.");
    assert_eq!(fs::read_dir(folder.path().join("notes")).unwrap().count(), 8);
}

#[test]
fn each_stream_is_read_whatever_the_other_does() {
    // A megabyte is more than a pipe holds, so a command would hang if only its other stream were being read.
    let scripts = [
        ("chatty", format!("yes | head -c 1000000 >&2; {RIGHT}")),
        ("closes", format!("exec 2>&-; sleep 0.05; {RIGHT}")),
        ("floods", format!("{RIGHT}; exec >&-; yes >&2")),
    ];
    let scripts = scripts.each_ref().map(|(name, script)| (*name, script.as_str()));
    let folder = class(&format!("listing = '-'\n{GROUP}"), &scripts);
    let done = grade(&folder, "chatty closes floods");
    for line in ["chatty: 2/2\n", "closes: 2/2\n", "floods: 0/2\n  It printed more than 8 MiB"] {
        assert_has(&done.stdout, line);
    }
}

#[test]
fn a_listing_from_before_never_counts() {
    let folder = class(&format!("listing = '{{stem}}.code'\n{GROUP}"), &[("lazy", "true")]);
    fs::write(folder.path().join("lazy/test.code"), "INT 0 3\nLIT 0 42\nOPR 0 14\nOPR 0 0").unwrap();
    assert_has(&grade(&folder, "lazy").stdout, "lazy: 0/2\n  It wrote no listing to test.code.");
    assert!(folder.path().join("lazy/test.code").exists());
}

#[test]
fn the_copy_has_no_expected_files_and_no_links_out_and_the_original_is_untouched() {
    let script = format!("test -e tests/double.out -o -e away -o ! -e near && exit 9; echo >> near; {RIGHT}");
    let folder = class(&format!("listing = '-'\n{GROUP}"), &[(".", &script)]);
    let elsewhere = folder_with(&[("file", "")]);
    symlink(elsewhere.path().join("file"), folder.path().join("away")).unwrap();
    symlink(folder.path().join("tests/double.in"), folder.path().join("near")).unwrap();
    let done = grade(&folder, "");
    assert_has(&done.stdout, ": 2/2\n  note: away was left out: it is a link out of the folder");
    assert_eq!((done.status, read(&folder, "tests/double.in").as_str()), (0, "21"));
    assert!(!folder.path().join("test.pl0").exists());
}

#[test]
fn with_both_halves_the_one_at_fault_is_named() {
    let script = |compiler: &str, machine: &str| {
        let compile = format!("read name; {RIGHT} > ours 2> errors || echo Error; sed '{compiler}' ours > code");
        format!("{compile}; echo 'start pl0'; sed '{machine}' code > run.pcode; \"$PL0\" run.pcode; echo 'End of PL/0'")
    };
    let wrong = "s/OPR 0 2$/OPR 0 3/";
    let scripts = [script("", ""), script(wrong, ""), script("", wrong)];
    let setup = "stdin = \"{source}\\n{input}\"\nlisting = 'code'\noutput_after = 'start pl0'\nrejects = '^Error'";
    let folder = class(&format!("{setup}\n{GROUP}"), &[("a", &scripts[0]), ("b", &scripts[1]), ("c", &scripts[2])]);
    assert_has(&grade(&folder, "a").stdout, "a: 2/2");
    assert_has(&grade(&folder, "b").stdout, "The compiler is at fault.");
    assert_has(&grade(&folder, "c").stdout, "so the machine is at fault.");
}

#[test]
fn a_hidden_group_shows_students_only_its_score() {
    let accepts_all = "cat \"$1\"; echo 'INT 0 3'; echo 'OPR 0 0'";
    let folder = class(&format!("listing = '-'\n{GROUP}\npoints = 5\nhidden = true"), &[("a", accepts_all)]);
    assert_has(&grade(&folder, "a --feedback . --gradescope results.json").stdout, "secret");
    assert_eq!(read(&folder, "a.txt"), "a: 0/5\n  Its code does not do what the program says.\n  tests: 0/5\n");
    let results: serde_json::Value = serde_json::from_str(&read(&folder, "results.json")).unwrap();
    let first = &results["tests"][0];
    assert_eq!([&first["name"], &first["status"], &first["visibility"]], ["tests: double", "failed", "hidden"]);
    assert_eq!([&results["score"], &first["score"], &first["max_score"]], [0.0, 0.0, 2.5]);
}

#[test]
fn our_programs_are_spelled_as_the_compiler_needs() {
    let groups = "[[group]]\nbuiltin = true\n[[group]]\nrandom = 5";
    let script = "grep -E 'write|read\\(|#' \"$1\" && exit 200; \
        sed 's/print(/write(/g; s/get \\([a-z]*\\)/read(\\1)/g; s/<>/#/g' \"$1\" \
        | \"$PL0\" build --strict --lang pl0 -";
    let spelling = "[spelling]\nnot_equal = '<>'\nwrite = 'print({})'\nread = 'get {}'";
    let done = grade(&class(&format!("listing = '-'\n{spelling}\n{groups}"), &[("a", script)]), "a");
    assert_eq!(done.status, 0, "{}", done.stdout);

    // This machine has no input or output, so the stores are what is judged.
    let script = "grep -E 'write|read' \"$1\" && exit 200; \"$PL0\" run --strict --trace-stores \"$1\"";
    let done = grade(&class(&format!("machine = 'ustc'\n{groups}"), &[("a", script)]), "a");
    assert_eq!(done.status, 0, "{}", done.stdout);
}

#[test]
fn failing_programs_are_kept_as_golden_tests() {
    let script = "\"$PL0\" build \"$1\" > code && sed 's/OPR 0 4$/OPR 0 2/' code";
    let folder = class("listing = '-'\n[[group]]\nbuiltin = true\n[[group]]\nrandom = 3", &[("a", script)]);
    assert_has(&grade(&folder, "a --keep kept").stdout, "This smaller program fails in the same way:");
    assert!(folder.path().join("kept/refuse-missing-period.err").exists());
    assert_eq!(common::pl0(folder.path(), "test kept", "").status, 0);
}

#[test]
fn homework_is_found_under_a_near_name_but_not_through_a_link() {
    let folder = folder_with(&[
        ("setup.toml", "language = 'pl0'\nprogram = 'twice.pl0'\n[[group]]\ntests = 'tests'"),
        ("tests/one.in", "1"),
        ("tests/one.out", "2"),
        ("near/Twice.PL0.txt", TESTS[0].1),
        ("faulty/twice.pl0", "write(x)."),
        ("linked/notes", ""),
        ("other/notes", ""),
    ]);
    symlink("../near/Twice.PL0.txt", folder.path().join("linked/twice.pl0")).unwrap();
    let expected = "near: 1/1\n  note: Twice.PL0.txt was taken for twice.pl0\n\
        faulty: 0/1\n  The program does not compile. It says: twice.pl0:1:7: error[E011]: `x` is not declared\n\
        linked: 0/1\n  The file twice.pl0 is a link that leads out of the folder.\n\
        other: 0/1\n  The file twice.pl0 is missing.\n";
    assert_eq!(grade(&folder, "near faulty linked other").stdout, expected);
}

#[test]
fn no_result_is_written_over_a_test_or_the_setup() {
    let folder = class(&format!("listing = '-'\n{GROUP}"), &[("a", RIGHT)]);
    for arguments in ["--csv setup.toml", "--junit tests/double.out", "--csv x --junit x", "a --gradescope x"] {
        assert_eq!(grade(&folder, &format!("a {arguments}")).status, 2, "{arguments}");
    }
    assert_eq!(read(&folder, "tests/double.out"), "42");
}

/// Waits for up to a minute.
fn eventually(is_done: impl Fn() -> bool) -> bool {
    (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        is_done()
    })
}

#[test]
#[cfg(target_os = "linux")]
fn no_process_outlives_its_test_or_an_interruption() {
    let starts_children = "sleep 100 & echo $! >> \"$CLASS/ids\"; setsid sleep 100 & echo $! >> \"$CLASS/ids\"";
    let scripts = [format!("{starts_children}; {RIGHT}"), format!("{starts_children}; touch \"$CLASS/ready\"; wait")];
    let folder =
        class(&format!("listing = '-'\nseconds = 90\n{GROUP}"), &[("ends", &scripts[0]), ("waits", &scripts[1])]);
    assert_eq!(grade(&folder, "ends").status, 0);

    let mut grader = command(folder.path(), "waits --csv marks.csv").stderr(Stdio::null()).spawn().unwrap();
    assert!(eventually(|| folder.path().join("ready").exists()));
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(grader.id() as i32), nix::sys::signal::SIGINT).unwrap();
    assert_eq!(grader.wait().unwrap().code(), Some(130));
    assert!(!folder.path().join("marks.csv").exists());

    let ids = read(&folder, "ids");
    assert_eq!(ids.lines().count(), 6);
    // A process that has ended has no folder, even before it is reaped.
    assert!(eventually(|| ids.lines().all(|id| fs::read_link(format!("/proc/{id}/cwd")).is_err())));
}

#[test]
fn the_manuals_gradescope_script_works_in_its_layout() {
    let page = fs::read_to_string(project().join("docs/class.md")).unwrap();
    let script = page.split("```sh\n").last().unwrap().split("```").next().unwrap();
    let setup =
        "language = 'pl0'\n[compiler]\ncommand = 'sh c.sh {source}'\nlisting = '-'\n[[group]]\nrandom = 4\npoints = 10";
    let folder = folder_with(&[
        ("run_autograder", script),
        ("source/setup.toml", setup),
        ("source/pl0", &format!("#!/bin/sh\nexec '{PL0}' \"$@\"")),
        ("submission/c.sh", RIGHT),
        ("results/stdout", ""),
    ]);
    let done = common::finish(Command::new("sh").arg(folder.path().join("run_autograder")).env("PL0", PL0), "");
    assert_eq!(done.status, 0, "{}", done.stderr);
    assert_has(&read(&folder, "results/results.json"), "\"score\": 10,");
}
