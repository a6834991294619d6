//! The files that commands write: the right thing goes in them, and nothing else is lost.

mod common;

use std::fs;

use common::{folder_with, pl0};

const LISTING: &str = "0: JMP 0 1\n1: INT 0 3\n2: OPR 0 0\n";

#[test]
fn the_extension_of_the_output_chooses_the_machine() {
    let folder = folder_with(&[("a.cm", "void main(void) { }"), ("a.pl0", "."), ("a.tm", "0: HALT 0,0,0")]);
    for (arguments, written) in [
        ("a.cm -o x.tm", Some("HALT")),
        ("a.cm -o X.TM", Some("HALT")),
        ("a.cm -o x.pcode", Some("OPR")),
        ("a.cm -o x.txt", Some("OPR")),
        ("a.cm --target tm -o x.txt", Some("HALT")),
        ("a.cm --target pcode -o x.tm", None),
        ("a.cm --target tm -o x.pcode", None),
        ("a.pl0 -o x.tm", None),
        ("a.pl0 --target tm -o x.txt", None),
        ("a.tm -o x.pcode", None),
    ] {
        let done = pl0(folder.path(), &format!("build {arguments}"), "");
        let path = folder.path().join(arguments.rsplit(' ').next().unwrap());
        match written {
            Some(mnemonic) => assert!(fs::read_to_string(&path).unwrap().contains(mnemonic), "{arguments}"),
            None => assert!(done.status == 2 && !path.exists(), "{arguments}"),
        }
        let _ = fs::remove_file(path);
    }
}

#[test]
fn another_program_is_never_taken_for_the_output() {
    let folder = folder_with(&[("a.pl0", "write(1)."), ("b.pl0", "."), ("b.out", ""), ("c.txt", "write(3).")]);
    for arguments in ["test --junit a.pl0 b.pl0", "build b.pl0 -o a.pl0", "test b.pl0 c.txt --junit c.txt"] {
        assert_eq!(pl0(folder.path(), arguments, "").status, 2, "{arguments}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("a.pl0")).unwrap(), "write(1).");
    // A listing is no program, whatever it is called.
    for _ in 0..2 {
        assert_eq!(pl0(folder.path(), "build b.pl0 -o listing.pl0", "").status, 0);
    }
}

#[test]
fn a_read_only_file_is_refused() {
    let folder = folder_with(&[("a.pl0", "write(1)."), ("a.out", "kept"), ("b.pl0", "."), ("b.err", "kept")]);
    for name in ["a.out", "b.err"] {
        let mut permissions = fs::metadata(folder.path().join(name)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(folder.path().join(name), permissions).unwrap();
    }
    let done = pl0(folder.path(), "build a.pl0 -o a.out", "");
    assert!(done.status == 2 && done.stderr.contains("read-only"), "{}", done.stderr);
    assert!(pl0(folder.path(), "test . --bless", "").stdout.ends_with("0 passed, 2 failed\n"));
    assert_eq!(["a.out", "b.err"].map(|name| fs::read_to_string(folder.path().join(name)).unwrap()), ["kept", "kept"]);
}

#[test]
fn a_hard_link_stays_one_and_does_not_hide_the_source() {
    let folder = folder_with(&[("a.pl0", "."), ("first", "much longer than the listing that replaces it")]);
    fs::hard_link(folder.path().join("first"), folder.path().join("second")).unwrap();
    fs::hard_link(folder.path().join("a.pl0"), folder.path().join("alias")).unwrap();
    assert_eq!(pl0(folder.path(), "build a.pl0 -o alias", "").status, 2);
    assert_eq!(pl0(folder.path(), "build a.pl0 -o first", "").status, 0);
    let name = if cfg!(unix) { "second" } else { "first" };
    assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), LISTING);
}

#[test]
fn a_report_says_how_its_run_ended() {
    let folder = folder_with(&[("a.pl0", "var a; begin read(a); write(1 / a) end.")]);
    for (input, flags, code) in [("1", "", ""), ("0", "", "E200"), ("", "", "E204"), ("1", "--max-steps 2", "E208")] {
        let done = pl0(folder.path(), &format!("report a.pl0 -o a.html {flags}"), input);
        assert!(done.status == 0 && done.stderr.contains(code) && done.stderr.is_empty() == code.is_empty());
        fs::remove_file(folder.path().join("a.html")).unwrap();
    }
}

#[test]
fn a_source_with_errors_gets_a_report_and_a_listing_with_errors_gets_none() {
    let folder = folder_with(&[("a.pl0", "write(1 + )."), ("b.pcode", "0 LIT 0 1\n1 XYZ 0 0")]);
    for (name, is_written) in [("a.pl0", true), ("b.pcode", false)] {
        assert_eq!(pl0(folder.path(), &format!("report {name} -o {name}.html"), "").status, 1);
        assert_eq!(folder.path().join(format!("{name}.html")).exists(), is_written);
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
    use std::process::Command;

    use super::*;

    fn shell(folder: &tempfile::TempDir, script: &str) -> i32 {
        let mut command = Command::new("sh");
        command.current_dir(folder).env("PL0", env!("CARGO_BIN_EXE_pl0")).args(["-c", script]);
        common::finish(&mut command, "").status
    }

    #[test]
    fn an_open_stream_keeps_what_it_held() {
        for script in [
            "$PL0 build a.pl0 -o /dev/stdout >> log",
            "$PL0 build a.pl0 -o /dev/stderr 2>> log",
            "$PL0 build a.pl0 -o /dev/fd/3 3>> log",
            "ln -s /dev/fd/3 link && $PL0 build a.pl0 -o link 3>> log",
            "{ echo old; $PL0 build a.pl0 -o /dev/stdout; } > log",
            "$PL0 build a.pl0 -o /dev/stdout | cat >> log",
        ] {
            let folder = folder_with(&[("a.pl0", "."), ("log", "old\n")]);
            assert_eq!(shell(&folder, script), 0, "{script}");
            assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), format!("old\n{LISTING}"), "{script}");
        }
    }

    #[test]
    fn a_limit_on_the_size_of_files_leaves_the_old_one_and_no_other() {
        let folder = folder_with(&[("a.pl0", "."), ("result", "old")]);
        assert_eq!(shell(&folder, "ulimit -f 0; $PL0 build a.pl0 -o result"), 2);
        assert_eq!(fs::read_to_string(folder.path().join("result")).unwrap(), "old");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }

    #[test]
    fn a_source_on_standard_input_is_not_overwritten() {
        let folder = folder_with(&[("a.pl0", ".")]);
        assert_eq!(shell(&folder, "$PL0 build - -o a.pl0 < a.pl0"), 2);
        assert_eq!(fs::read_to_string(folder.path().join("a.pl0")).unwrap(), ".");
    }

    #[test]
    fn a_link_is_followed_even_to_a_file_that_is_not_there_yet() {
        let folder = folder_with(&[("a.pl0", "."), ("out/old", "")]);
        for (link, target) in [("out/to_old", "old"), ("out/to_new", "new"), ("circle", "circle")] {
            symlink(target, folder.path().join(link)).unwrap();
            let status = pl0(folder.path(), &format!("build a.pl0 -o {link}"), "").status;
            assert!(folder.path().join(link).is_symlink() && status == if link == target { 2 } else { 0 }, "{link}");
        }
        for name in ["out/old", "out/new"] {
            assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), LISTING);
        }
    }

    #[test]
    fn a_writable_file_in_a_read_only_folder_is_written() {
        let folder = folder_with(&[("a.pl0", "."), ("locked/result", "old")]);
        let set_mode = |name, mode| fs::set_permissions(folder.path().join(name), PermissionsExt::from_mode(mode));
        set_mode("locked/result", 0o666).unwrap();
        set_mode("locked", 0o555).unwrap();
        let done =
            common::finish(common::unprivileged(folder.path()).args(["build", "a.pl0", "-o", "locked/result"]), "");
        set_mode("locked", 0o755).unwrap();
        assert_eq!((done.status, done.stderr.as_str()), (0, ""));
        assert_eq!(fs::read_to_string(folder.path().join("locked/result")).unwrap(), LISTING);
    }

    #[test]
    fn a_replaced_file_keeps_its_permissions() {
        let folder = folder_with(&[("a.pl0", "."), ("result", "old")]);
        fs::set_permissions(folder.path().join("result"), PermissionsExt::from_mode(0o640)).unwrap();
        assert_eq!(pl0(folder.path(), "build a.pl0 -o result", "").status, 0);
        assert_eq!(fs::metadata(folder.path().join("result")).unwrap().mode() & 0o777, 0o640);
    }
}
