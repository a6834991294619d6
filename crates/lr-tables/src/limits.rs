//! How large things may grow. A few dozen productions can need millions of states.

use pl0_message::{Message, message};

/// The longest text of a grammar.
pub const MAX_BYTES: usize = 1 << 20;
/// The most productions of a grammar.
pub const MAX_PRODUCTIONS: usize = 10_000;
/// The most states of an automaton.
pub const MAX_STATES: usize = 100_000;

const MAX_CELLS: usize = 5_000_000;
const MAX_MEMORY: usize = 1 << 30;

/// The limit that was passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message().english())]
#[non_exhaustive]
pub enum TooLarge {
    /// [`MAX_BYTES`].
    Bytes,
    /// [`MAX_PRODUCTIONS`].
    Productions,
    /// [`MAX_STATES`].
    States,
    /// The states are few enough, but each is huge.
    Items,
    /// The states are few enough, but their rows are huge.
    Cells,
}

impl TooLarge {
    /// The error as a sentence that can be translated.
    pub fn message(&self) -> Message {
        match self {
            TooLarge::Bytes => message!("the file is larger than the limit of 1 MiB"),
            TooLarge::Productions => message!("the grammar has more than the limit of 10,000 productions"),
            TooLarge::States => message!("the automaton needs more than the limit of 100,000 states"),
            TooLarge::Items => {
                message!("the items of the automaton's states need more than the limit of 1 GiB of memory")
            }
            TooLarge::Cells => message!("the table has more than the limit of 5,000,000 entries"),
        }
    }
}

pub(crate) fn check_states(states: usize) -> Result<(), TooLarge> {
    if states > MAX_STATES { Err(TooLarge::States) } else { Ok(()) }
}

/// An item takes about 100 bytes in all, and its lookaheads a bit for each terminal.
pub(crate) fn check_items(items: usize, terminals: usize) -> Result<(), TooLarge> {
    if items.saturating_mul(100 + terminals / 8) > MAX_MEMORY { Err(TooLarge::Items) } else { Ok(()) }
}

pub(crate) fn check_cells(cells: usize) -> Result<(), TooLarge> {
    if cells > MAX_CELLS { Err(TooLarge::Cells) } else { Ok(()) }
}
