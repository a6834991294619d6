//! Runs every golden file, with the code of `pl0 test`, on each engine. `pl0 test PATH --bless` rewrites one.

use std::path::Path;

use libtest_mimic::{Arguments, Failed, Trial};
use pl0::golden::{self, Test};

fn variants(test: &Test) -> Vec<&'static str> {
    let path = test.path();
    let mut flags = vec!["--engine=interp", "--engine=native"];
    // The TM's faults are its own, but a program that finishes must print the same there.
    if path.extension().is_some_and(|extension| extension == "cm") && !path.parent().unwrap().ends_with("faults") {
        flags.push("--target=tm");
    }
    flags
}

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut trials = Vec::new();
    for test in golden::find(&[project.join("tests/golden"), project.join("examples")]).unwrap() {
        for flag in variants(&test) {
            let (name, test) =
                (format!("{} {flag}", test.path().strip_prefix(project).unwrap().display()), test.clone());
            trials.push(Trial::test(name, move || test.check(&[flag.to_owned()]).map_err(Failed::from)));
        }
    }
    assert!(!trials.is_empty());
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
