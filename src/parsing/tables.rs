//! A generated parser's tables, with no actions attached.

use std::sync::OnceLock;

use super::{Blocks, Phrasebook};

/// An index into `Tables::terminals`, or one of the two columns after those: see `Tables::error` and `Tables::end`.
pub(crate) type Terminal = usize;

/// `build/tables.rs` fills this in.
pub(crate) struct Tables {
    /// As the grammar writes them: `NAME`, or `":="` with its quotes.
    pub terminals: &'static [&'static str],
    pub productions: &'static [Production],
    pub states: usize,
    /// LALRPOP writes an action as a number: 0 is an error, 8 shifts to state 7, and -8 reduces by production 7.
    pub token_action: fn(usize, Terminal) -> i32,
    pub end_action: fn(usize) -> i32,
    pub goto: fn(usize, usize) -> usize,
    pub phrasebook: &'static Phrasebook,
    /// Only a source with a syntax error needs these, so they are worked out then.
    pub blocks: &'static OnceLock<Blocks>,
}

pub(crate) struct Production {
    pub name: &'static str,
    /// Its column of the GOTO table. The production that accepts has none.
    pub nonterminal: Option<usize>,
    pub symbols: &'static [&'static str],
    /// It is like `Term -> Factor`, with one symbol and no action.
    pub only_renames: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Shift(usize),
    Reduce(usize),
    Accept,
    Error,
}

impl Tables {
    /// The column of `!`.
    pub fn error(&self) -> Terminal {
        self.terminals.len()
    }

    /// The column of the end of the input.
    pub fn end(&self) -> Terminal {
        self.terminals.len() + 1
    }

    pub fn action(&self, state: usize, terminal: Terminal) -> Action {
        let encoded =
            if terminal == self.end() { (self.end_action)(state) } else { (self.token_action)(state, terminal) };
        let index = (encoded.unsigned_abs() as usize).wrapping_sub(1);
        match encoded {
            0 => Action::Error,
            1.. => Action::Shift(index),
            _ if self.productions[index].nonterminal.is_none() => Action::Accept,
            _ => Action::Reduce(index),
        }
    }

    /// A column's heading.
    pub fn name(&self, terminal: Terminal) -> &'static str {
        self.terminals.get(terminal).unwrap_or(if terminal == self.error() { &"!" } else { &"$" })
    }

    /// The name without its quotes.
    pub fn spelling(&self, terminal: Terminal) -> &'static str {
        self.terminals.get(terminal).map_or("", |name| name.trim_matches('"'))
    }

    pub fn find(&self, spelling: &str) -> Option<Terminal> {
        (0..self.terminals.len()).find(|&terminal| self.spelling(terminal) == spelling)
    }

    pub fn is_keyword(&self, terminal: Terminal) -> bool {
        self.spelling(terminal).starts_with(|first: char| first.is_ascii_lowercase())
    }

    /// Whether a source can have it. A lexer may also supply tokens of its own, such as a `;` that was left out.
    pub fn can_be_written(&self, terminal: Terminal) -> bool {
        self.name(terminal).starts_with('"') || matches!(self.name(terminal), "NAME" | "NUMBER")
    }

    pub fn blocks(&self) -> &'static Blocks {
        self.blocks.get_or_init(|| Blocks::new(self))
    }
}
