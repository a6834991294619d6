//! Seeded random programs, for testing a compiler: ours, or a student's.
//!
//! ```
//! use pl0::{Language, generate};
//!
//! let program = generate::course_program(Language::Pl0, 7, true);
//! assert!(program.text().contains("write"));
//!
//! // Suppose that a compiler goes wrong on every program with a `write`.
//! let smallest = program.shrunk(|smaller| smaller.text().contains("write"));
//! assert_eq!(smallest.text().lines().count(), 1);
//! ```

mod builder;
mod expressions;
mod pl0plus;
mod shrink;
mod statements;
mod text;
pub mod tree;
pub(crate) mod vet;

use self::builder::{Builder, Extent};
use self::tree::Passing;
pub use self::tree::Program;
use crate::options::Language;

/// A program that may use all of its language. It always ends, but it may end in a fault.
pub fn program(language: Language, seed: u64) -> Program {
    Builder::new(language, Extent::Whole, true, seed).program()
}

/// A program that any sound student's compiler should take, and in whose output a wrong translation shows.
///
/// It uses only the published language, is small, assigns each variable before it uses it, and neither overflows nor
/// depends on the order in which operands are evaluated. It has input statements only if `reads` allows them.
///
/// Each course has its own part of PL/0+, so that language gets a program in PL/0.
pub fn course_program(language: Language, seed: u64, reads: bool) -> Program {
    let language = if language == Language::Pl0Plus { Language::Pl0 } else { language };
    // Arrays take much code, so if it were left to chance, few programs that pass one would be small enough.
    let must_pass_array = matches!(language, Language::Cminus | Language::Pl0x) && seed.is_multiple_of(4);
    // Chance makes some programs too long, or leaves much of them dead. To try again is simpler than to prevent that.
    let mut seeds = fastrand::Rng::with_seed(seed);
    loop {
        let mut program = Builder::new(language, Extent::Course, reads, seeds.u64(..)).program();
        if (passes_array(&program) || !must_pass_array)
            && let Some(trial) = vet::trial(program.language, &program.text(), &program.input)
            && trial.is_telling()
        {
            program.input.truncate(trial.numbers_read);
            return program;
        }
    }
}

fn passes_array(program: &Program) -> bool {
    let mut parameters = program.main.functions.iter().flat_map(|function| &function.parameters);
    parameters.any(|(_, passing)| matches!(passing, Passing::Array(_)))
}
