//! The benchmark: `cargo bench`, or `cargo bench -- WORDS` for only the measures that have all those words in their
//! names. A name has a part (`native`, `tm`, `interp`, `grammars`, `grade` or `large`), and in the first three also a
//! group and a kernel: `tm held-out ring`.
//!
//! It times whole processes side by side, checks that their outputs agree, and prints ratios.
//! It needs bison, gcc, tcc, lua5.4, luajit and GNU time.

mod editor;
mod grading;
mod grammars;
mod kernels;
mod large;
mod timing;

use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const PL0: &str = env!("CARGO_BIN_EXE_pl0");

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let is_wanted = |name: &str| words.iter().all(|word| name.split([' ', '.']).any(|part| part == word));
    let run = || -> Result<()> {
        let folder = tempfile::tempdir()?;
        kernels::native(folder.path(), &is_wanted)?;
        kernels::tiny_machine(folder.path(), &is_wanted)?;
        kernels::interpreted(folder.path(), &is_wanted)?;
        if is_wanted("grammars") {
            grammars::measure(folder.path())?;
        }
        if is_wanted("editor") {
            editor::measure(folder.path())?;
        }
        if is_wanted("grade") {
            grading::measure(folder.path())?;
        }
        if is_wanted("large") { large::measure(folder.path()) } else { Ok(()) }
    };
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
