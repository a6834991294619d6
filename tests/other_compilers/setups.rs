//! What the readers of set-ups and of machines say about a faulty file.

use std::path::Path;

use pl0::Machine;
use pl0::grade::Setup;

const COMPILER: &str = "language = 'pl0'\n[compiler]\ncommand = 'pl0c'\n";

fn read(bytes: &[u8]) -> Result<Setup, String> {
    Setup::from_toml("s.toml", bytes, Path::new("")).map_err(|error| error.to_string())
}

#[test]
fn each_mistake_in_a_setup_is_named_with_its_line() {
    for (rest, message) in [
        ("lsiting = '-'", "4: unknown key `lsiting`; did you mean `listing`?"),
        ("[[groups]]", "4: unknown key `groups`; did you mean `group`?"),
        ("[spelling]\ncolour = 'x'", "5: unknown key `colour`; the keys here are not_equal, write, read"),
        ("listing = '../fa.tmp'", "4: this must name a file inside the submission's folder"),
        ("machine = 'vax'", "4: there is no machine `vax`; the presets are textbook, wirth, ustc, pm0"),
        ("rejects = 'a*'", "4: this pattern matches anything, so every program would count as refused"),
        ("seconds = '5'", "4: this must be a number, with no quotes"),
        ("listing =\u{A0}'-'", "4: the character U+00A0 is not ASCII; retype it"),
        ("listing = “-”", "4: the character U+201C is not ASCII; retype it"),
        (
            "[group]\nrandom = 5",
            "4: this must be a list of tables, each under a heading in double brackets such as `[[group]]`",
        ),
        ("seconds = 0", "4: this number must be from 0.001 to 86400"),
        ("[spelling]\nwrite = 'print'", "5: this must be `none`, or have `{}` in it, as `print({})` has"),
        ("[[group]]\nrandom = 5\npoints = nan", "6: this number must be from 0 to 1000000"),
        (
            "[[group]]\nrandom = 5\nbuiltin = true",
            "4: a group needs just one of `tests`, `builtin = true` and `random`",
        ),
        ("[[group]]\nrandom = 5\n[[group]]\nrandom = 6", "6: another group has the same name"),
    ] {
        assert_eq!(read(format!("{COMPILER}{rest}").as_bytes()).unwrap_err(), format!("s.toml:{message}"));
    }
    assert_eq!(read(b"language = 'pl0'\n[compiler]").unwrap_err(), "s.toml:2: the key `command` is missing");
    assert!(read(b"language = 'tm'\nprogram = 'a'").unwrap_err().starts_with("s.toml:1: there is no language `tm`"));
}

#[test]
fn the_template_is_valid_however_it_is_saved_and_with_its_keys_switched_on() {
    let utf16 = format!("\u{FEFF}{}", Setup::TEMPLATE.replace('\n', "\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let is_setting =
        |line: &&str| line.starts_with('[') || line.split(' ').nth(1) == Some("=") && !line.starts_with("program");
    let lines = Setup::TEMPLATE.lines().map(|line| line.strip_prefix("# ").filter(is_setting).unwrap_or(line));
    let switched_on = lines.collect::<Vec<&str>>().join("\n");
    assert!(switched_on.contains("\nhidden = false"));
    for bytes in [Setup::TEMPLATE.into(), utf16, switched_on.into_bytes()] {
        let bytes: Vec<u8> = bytes;
        read(&bytes).unwrap();
    }
}

#[test]
fn each_mistake_in_a_machine_is_named_with_its_line() {
    for (text, message) in [
        ("store_print = true", "1: unknown key `store_print`; did you mean `stores_print`?"),
        ("[opr]\n14 = 'writeline'", "2: there is no action `writeline`; did you mean `write-line`?"),
        ("opr = { x = 'add' }", "1: the key `x` must be a number"),
        (
            "opr = { 9 = 'read-into' }",
            "1: `read-into` needs the A field for itself, so only a mnemonic can stand for it",
        ),
        ("jump_scale = 0", "1: `jump_scale` must be from 1 to 255"),
    ] {
        assert_eq!(Machine::from_toml("m.toml", text.as_bytes()).unwrap_err().to_string(), format!("m.toml:{message}"));
    }
}
