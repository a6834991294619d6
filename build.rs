//! Generates a parser from each file in `grammar/`, after checking it for mistakes that LALRPOP would let through.

#[path = "build/guards.rs"]
mod guards;
#[path = "build/tables.rs"]
mod tables;
#[path = "build/unwinder.rs"]
mod unwinder;

use std::error::Error;
use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::{env, fs};

const LANGUAGES: [&str; 4] = ["pl0", "pl0plus", "pl0x", "cminus"];

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> ExitCode {
    // Cargo gives no argument. `run_lalrpop` gives the path of a grammar.
    let outcome = match env::args().nth(1) {
        Some(grammar) => lalrpop::Configuration::new().set_out_dir(out_dir()).process_file(grammar),
        None => build(),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn build() -> Outcome {
    LANGUAGES.into_iter().try_for_each(generate)?;
    Ok(unwinder::link_statically(&out_dir())?)
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").unwrap_or_default().into()
}

fn generate(language: &str) -> Outcome {
    let (grammar_path, token_path) = (format!("grammar/{language}.lalrpop"), format!("src/{language}/token.rs"));
    println!("cargo::rerun-if-changed={grammar_path}\ncargo::rerun-if-changed={token_path}");
    let (grammar, tokens) = (fs::read_to_string(&grammar_path)?, fs::read_to_string(&token_path)?);
    guards::check(&grammar, &tokens).map_err(|problem| format!("{grammar_path}: {problem}"))?;
    run_lalrpop(&grammar_path)?;
    let generated = fs::read_to_string(out_dir().join(format!("{language}.rs")))?;
    let parser = tables::expose(&grammar, &generated)
        .map_err(|problem| format!("build/tables.rs cannot adapt the parser for {grammar_path}: {problem}"))?;
    Ok(fs::write(out_dir().join(format!("{language}_parser.rs")), parser)?)
}

/// LALRPOP's quick method buries a real conflict among dozens of false ones. So after a failure it is run again
/// with the slow method, which only the environment of a new process can choose.
fn run_lalrpop(grammar: &str) -> Outcome {
    let mut lalrpop = Command::new(env::current_exe()?);
    if lalrpop.arg(grammar).output()?.status.success() {
        return Ok(());
    }
    let exact = lalrpop.env("LALRPOP_LANE_TABLE", "disabled").output()?;
    let report = String::from_utf8_lossy(&exact.stdout) + String::from_utf8_lossy(&exact.stderr);
    let first_problems: Vec<&str> = report.lines().take(60).collect();
    let advice = "docs/extending.md shows how to read a conflict. Do not add #[inline], even if LALRPOP suggests it.";
    Err(format!("LALRPOP refuses {grammar}\n{}\n\n{advice}", first_problems.join("\n")).into())
}
