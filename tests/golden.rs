//! Runs every golden file, with the code of `pl0 test --exact`, on each engine. `pl0 test PATH --bless` rewrites one.

use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};
use pl0::golden::{self, Sources, Test};

/// The programs that the native engine must leave to the interpreter. It must run all the others itself.
const INTERPRETED: [&str; 4] = ["callstack.pl0x", "above_the_top.pcode", "forged_address.pcode", "off_the_end.pcode"];

fn variants(test: &Test) -> Vec<&'static str> {
    let path = test.path();
    let mut flags = vec!["--engine=interp", "--engine=native"];
    // The TM's faults are its own, but a program that finishes must print the same there.
    if path.extension().is_some_and(|extension| extension == "cm") && !path.parent().unwrap().ends_with("faults") {
        flags.extend(["--target=tm --engine=interp", "--target=tm --engine=native"]);
    }
    flags
}

fn check(test: &Test, flag: &str) -> Result<(), Failed> {
    let flags: Vec<String> = ["--exact"].into_iter().chain(flag.split(' ')).map(str::to_owned).collect();
    let passed = test.judge(&flags)?;
    // A student's extension may add an instruction that only the interpreter knows.
    let is_extension = test.path().parent().unwrap().ends_with("extensions");
    if !flag.ends_with("--engine=native") || !pcode_vm::HAS_NATIVE_ENGINE || is_extension {
        return Ok(());
    }
    match (passed.fallback, INTERPRETED.iter().any(|name| test.path().ends_with(name))) {
        (Some(reason), false) => Err(format!("the native engine had to interpret: {reason}").into()),
        (None, true) => Err("the native engine has run it after all".into()),
        _ => Ok(()),
    }
}

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let found =
        golden::search(&[project.join("tests/golden"), project.join("examples")], Sources::WithExpectedFiles).unwrap();
    assert!(!found.tests.is_empty() && found.strays.is_empty(), "no source for {:?}", found.strays);
    let mut trials = Vec::new();
    for test in found.tests {
        for flag in variants(&test) {
            let case = test.case_name().map(|name| format!(" {}", name.display())).unwrap_or_default();
            let name = format!("{}{case} {flag}", test.path().strip_prefix(project).unwrap().display());
            let test = test.clone();
            trials.push(Trial::test(name, move || check(&test, flag)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
