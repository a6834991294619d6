//! Each file in `stages/` shows what one stage of the native engine does to a small listing.
//!
//! A file starts with `; stage: NAME`. Then come the listing and the code before and after that stage, which
//! `PL0_BLESS=1` rewrites. The whole engine runs, so a test fails if its stage is left out or changes nothing.
//! With a line `; counted`, steps are counted. With `; watched`, the start of a run gives a profile.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use pcode_vm::{Config, Engine, HAS_NATIVE_ENGINE, Stage, listing, native_stages};

const HEADING: &str = "\n==== ";

fn files() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stages");
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn stage_name(file: &str) -> &str {
    file.lines().next().and_then(|line| line.strip_prefix("; stage: ")).expect("the first line names a stage")
}

fn stages(text: &str) -> Result<Vec<Stage>, String> {
    let mut config = Config::default();
    config.count_steps = text.contains("\n; counted\n");
    config.engine = if text.contains("\n; watched\n") { Engine::Auto } else { Engine::Native };
    native_stages(&listing::load(text).unwrap().program, &config)
}

/// The code on both sides of the named stage, for each procedure that it changes.
fn changes(stages: &[Stage], name: &str) -> String {
    let mut text = String::new();
    for (index, after) in stages.iter().enumerate().filter(|(_, stage)| stage.name == name) {
        // What comes before `lift` is the listing itself.
        if name != "lift" {
            let before = &stages[index - 1];
            if before.code == after.code {
                continue;
            }
            write!(text, "{HEADING}the procedure at {}, before\n{}", before.procedure, before.code).unwrap();
        }
        write!(text, "{HEADING}the procedure at {}, after\n{}", after.procedure, after.code).unwrap();
    }
    text
}

#[test]
#[cfg_attr(not(feature = "native"), ignore = "needs the native engine")]
fn each_stage_does_what_its_files_show() {
    if !HAS_NATIVE_ENGINE {
        eprintln!("not tested: this system has no native engine");
        return;
    }
    let mut failures = Vec::new();
    for path in files() {
        let file = read(&path);
        let listing = file.split(HEADING).next().unwrap();
        let changes = changes(&stages(listing).unwrap(), stage_name(&file));
        if changes.is_empty() {
            failures.push(format!("{}: the stage changes nothing", path.display()));
        } else if env::var_os("PL0_BLESS").is_some() {
            fs::write(&path, format!("{listing}{changes}")).unwrap();
        } else if changes != file[listing.len()..] {
            failures.push(format!("{}: the code is now{changes}", path.display()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn each_stage_has_a_file() {
    let files: Vec<String> = files().iter().map(|path| read(path)).collect();
    let stages = stages("INT 0 3 \n OPR 0 0");
    assert_eq!(stages.is_ok(), HAS_NATIVE_ENGINE);
    for stage in stages.unwrap_or_default() {
        assert!(files.iter().any(|file| stage_name(file) == stage.name), "no file shows `{}`", stage.name);
    }
}
