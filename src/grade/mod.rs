//! Marks students' compilers, or their programs, against the tests that a set-up file names.
//!
//! ```no_run
//! use pl0::grade::{Exam, Marking, Setup};
//!
//! let exam = Exam::new(Setup::read("setup.toml".as_ref())?)?;
//! let marks = exam.mark("submissions/alice".as_ref(), &Marking::default());
//! println!("{} of {}", marks.score(), marks.max_score());
//! # Ok::<(), pl0::SettingsError>(())
//! ```

mod case;
mod compiler;
mod exam;
mod expected;
mod homework;
mod marks;
mod output;
mod problem;
mod process;
mod setup;
mod spelling;
mod streams;
mod suite;
mod workspace;

use std::sync::atomic::{AtomicBool, Ordering};

pub use self::exam::Exam;
pub use self::marks::{GroupMarks, Marks, TestMarks, points};
pub use self::setup::Setup;

/// How to mark. Start from `Marking::default()`.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Marking<'a> {
    /// Shrink the first failure of each random group. That takes some hundreds of runs, and changes no score.
    pub shrinks: bool,
    /// Once this is set, any command is ended and marking returns. Those marks are not to be used.
    pub interrupted: Option<&'a AtomicBool>,
    /// Called once for each test.
    pub on_test: Option<&'a (dyn Fn() + Sync)>,
}

impl Marking<'_> {
    fn count_test(&self) {
        if let Some(on_test) = self.on_test {
            on_test();
        }
    }

    fn is_interrupted(&self) -> bool {
        self.interrupted.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}
