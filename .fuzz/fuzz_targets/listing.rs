//! Loads any bytes as another compiler's listing, on each machine in turn, and compares them with a source.
#![no_main]

use std::sync::LazyLock;

use pl0::compare::{self, Settings, Verdict};
use pl0::{Compilation, Machine, MessageFormat, Options};

const SOURCE: &str = "var a, b;
    procedure p; var c; begin c := a - 1; if c > 0 then begin a := c; call p end; b := b + c end;
    begin read(a); call p; while b > 0 do b := b - 2; write(b) end.";

const ODD_MACHINE: &str = "jump_scale = 3
    jump_to_zero_halts = true
    stores_print = true
    opr = { 7 = 'not', 14 = 'write-line' }
    mnemonics = { JT = 'jump-if-true', RED = 'read-into', ADD = 'add', 0 = 'LIT' }";

static OURS: LazyLock<Compilation> = LazyLock::new(|| pl0::compile("fuzz.pl0", SOURCE.as_bytes(), &Options::default()));

static MACHINES: LazyLock<Vec<Option<Machine>>> = LazyLock::new(|| {
    let odd = Machine::from_toml("odd.toml", ODD_MACHINE.as_bytes()).unwrap();
    Machine::preset_names().map(Machine::preset).chain([None, None, Some(odd)]).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.machine = MACHINES[bytes.len() % MACHINES.len()];
    let listing = if bytes.len().is_multiple_of(4) {
        pl0::compile("fuzz.txt", bytes, &options)
    } else {
        compare::load("fuzz.txt", bytes, &options)
    };
    assert_eq!(listing.has_errors(), listing.diagnostics().iter().any(|found| found.is_error()));
    for diagnostic in listing.diagnostics() {
        assert!(diagnostic.render(listing.source(), MessageFormat::Short, false).ends_with('\n'));
    }

    let mut settings = Settings::default();
    settings.input = Some(b"3".to_vec());
    let comparison = compare::compare(&OURS, &listing, &settings);
    assert_eq!(comparison.verdict == Verdict::Unloadable, listing.has_errors());
    assert!(comparison.to_string().ends_with('\n'));
});
