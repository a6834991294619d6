//! Reads any bytes as a set-up for grading, and as the description of a machine. No command is run.
#![no_main]

use std::path::Path;

use pl0::grade::Setup;
use pl0::{Machine, SettingsError};

fn assert_is_one_safe_line(error: &SettingsError) {
    let message = error.to_string();
    assert!(message.starts_with("fuzz.toml") && !message.contains(['\n', '\x1B']), "{message:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A machine's name with a `/` in it could lead to any file on this computer.
    let names_a_path = bytes.contains(&b'/') && bytes.windows(7).any(|word| word == b"machine");
    if !names_a_path && let Err(error) = Setup::from_toml("fuzz.toml", bytes, Path::new("nowhere")) {
        assert_is_one_safe_line(&error);
    }
    if let Err(error) = Machine::from_toml("fuzz.toml", bytes) {
        assert_is_one_safe_line(&error);
    }
});
