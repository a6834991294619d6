//! Generates a parser from each file in `grammar/`, after checking it for mistakes that LALRPOP would let through.

#[path = "build/guards.rs"]
mod guards;
#[path = "build/tables.rs"]
mod tables;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

const LANGUAGES: [&str; 3] = ["pl0", "pl0x", "cminus"];

fn main() -> ExitCode {
    start_quickly();
    match LANGUAGES.into_iter().try_for_each(generate) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Most runs are over in a millisecond, and a third of that would go into relocating the tables of a
/// position-independent binary and loading the unwinder.
fn start_quickly() {
    if env::var("TARGET").is_ok_and(|target| target == "x86_64-unknown-linux-gnu") {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}

fn generate(language: &str) -> Result<(), Box<dyn Error>> {
    let (grammar_path, token_path) = (format!("grammar/{language}.lalrpop"), format!("src/{language}/token.rs"));
    println!("cargo::rerun-if-changed={grammar_path}\ncargo::rerun-if-changed={token_path}");
    let (grammar, tokens) = (fs::read_to_string(&grammar_path)?, fs::read_to_string(&token_path)?);
    guards::check(&grammar, &tokens).map_err(|problem| format!("{grammar_path}: {problem}"))?;

    let out = PathBuf::from(env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_out_dir(&out).process_file(Path::new(&grammar_path)).map_err(|error| {
        format!("{grammar_path}: {error}\nIf that is a conflict, docs/extending.md shows how to read it. Do not add #[inline].")
    })?;
    let generated = fs::read_to_string(out.join(format!("{language}.rs")))?;
    let parser =
        tables::expose(&generated).ok_or("this version of LALRPOP writes code that build/tables.rs cannot read")?;
    Ok(fs::write(out.join(format!("{language}_parser.rs")), parser)?)
}
