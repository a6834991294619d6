//! The moves of the generated parser, and what each reduction's action did: `pl0 show parse`.
//!
//! A source has tens of steps for each line, so they are not kept. Each visit translates the source again.
//!
//! ```
//! use std::ops::ControlFlow;
//! use pl0::views::parse::{self, Action};
//!
//! let compilation = pl0::compile("a.pl0", b"write(1 + 2).", &pl0::Options::default());
//! let sum = parse::view(&compilation).visit(|step| match step.action {
//!     Action::Reduce if step.detail.contains('+') => ControlFlow::Break(step),
//!     _ => ControlFlow::Continue(()),
//! });
//! assert_eq!(sum.break_value().unwrap().detail, r#"Expression -> Expression "+" Term"#);
//! ```

mod replay;
mod write;

use std::fmt;
use std::ops::ControlFlow;

use serde::Serialize;

use super::Location;
use super::symbols::Symbol;
use crate::compile::Compilation;
pub use crate::parsing::Purpose;

/// The translation of a source, ready to be gone through.
#[derive(Clone, Copy, Debug)]
pub struct Parse<'a> {
    compilation: &'a Compilation,
    has_later_passes: bool,
    has_purposes: bool,
}

/// One move of the parser.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The kind of move.
    pub action: Action,
    /// The token or the production.
    pub detail: String,
    /// The text of that token or production.
    #[serde(flatten)]
    pub location: Location,
    /// How many symbols are on the stack after the move.
    pub depth: usize,
    /// The top 16 symbols of the stack, the topmost last.
    pub symbols: Vec<&'static str>,
    /// The state that each of those led to.
    pub states: Vec<usize>,
    /// What the production's action did.
    pub effects: Vec<Effect<'a>>,
    /// For an error, the terminal that had no move. Text that is no token has none.
    #[serde(skip)]
    pub refused: Option<&'static str>,
}

/// A kind of step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Action {
    /// A token went on the stack.
    Shift,
    /// The right side of a production gave way to its left side.
    Reduce,
    /// The program is complete.
    Accept,
    /// The table has no move for the token. No step follows.
    Error,
    /// After the parse of C-Minus, the checker has met a declaration.
    Check,
    /// After that, the back end has emitted an instruction.
    Generate,
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// A change to the code or to the symbol table.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "effect", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Effect<'a> {
    /// An instruction was added.
    #[non_exhaustive]
    Emit {
        /// Its place in the code.
        address: usize,
        /// Its text, with `?` for the operand if it is open.
        instruction: String,
        /// Whether its operand is not known yet.
        open: bool,
        /// The address that it leads to, if it has one yet.
        target: Option<i32>,
    },
    /// Open instructions got a purpose, or another one. Only [`Parse::with_purposes`] gives these.
    #[non_exhaustive]
    Purpose {
        /// The instructions.
        addresses: Vec<usize>,
        /// What they are waiting for.
        purpose: Purpose,
    },
    /// Two chains of open instructions were joined.
    #[non_exhaustive]
    Chain {
        /// The last of one chain.
        from: usize,
        /// The first of the other.
        to: usize,
    },
    /// A chain got its operand.
    #[non_exhaustive]
    Patch {
        /// The instructions of the chain.
        addresses: Vec<usize>,
        /// What each of them now holds.
        operand: i32,
        /// False if the operand is a number of cells.
        is_address: bool,
    },
    /// A name went into the symbol table.
    #[non_exhaustive]
    Declare {
        /// The number by which [`Effect::Forget`] will know it.
        id: usize,
        /// Its row, as that is once the translation has ended.
        symbol: Symbol<'a>,
    },
    /// A name's scope ended.
    #[non_exhaustive]
    Forget {
        /// The number from its [`Effect::Declare`].
        id: usize,
    },
}

/// The steps up to `accept` or the first syntax error. A listing has none.
pub fn view(compilation: &Compilation) -> Parse<'_> {
    Parse { compilation, has_later_passes: false, has_purposes: false }
}

impl<'a> Parse<'a> {
    /// The same steps, followed for C-Minus by those of the passes over its tree.
    pub fn with_later_passes(self) -> Self {
        Parse { has_later_passes: true, ..self }
    }

    /// The same steps, which also say what each chain is for.
    pub fn with_purposes(self) -> Self {
        Parse { has_purposes: true, ..self }
    }

    /// Gives each step to `visitor` in turn, until that breaks off.
    pub fn visit<B>(&self, mut visitor: impl FnMut(Step<'a>) -> ControlFlow<B>) -> ControlFlow<B> {
        let mut result = ControlFlow::Continue(());
        replay::replay(self.compilation, &mut |mut step| {
            step.effects.retain(|effect| self.has_purposes || !matches!(effect, Effect::Purpose { .. }));
            let is_last = step.action == Action::Error || step.action == Action::Accept && !self.has_later_passes;
            result = visitor(step);
            if is_last || result.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        result
    }

    /// The first `count` steps, or all if there are fewer.
    pub fn first_steps(&self, count: usize) -> Vec<Step<'a>> {
        let mut steps = Vec::new();
        let _ = self.visit(|step| {
            if steps.len() == count {
                return ControlFlow::Break(());
            }
            steps.push(step);
            ControlFlow::Continue(())
        });
        steps
    }
}
