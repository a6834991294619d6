//! A generated parser's tables, with no actions attached.

/// An index into `Tables::terminals`, or one of the two columns after those: see `Tables::error` and `Tables::end`.
pub(crate) type Terminal = usize;

/// `build/tables.rs` fills this in.
pub(crate) struct Tables {
    /// As the grammar writes them: `NAME`, or `"begin"` with its quotes.
    pub terminals: &'static [&'static str],
    pub productions: &'static [Production],
    pub states: usize,
    pub token_action: fn(usize, Terminal) -> i32,
    pub end_action: fn(usize) -> i32,
    pub goto: fn(usize, usize) -> usize,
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
}

/// A parse that moves through the states but runs no action, to see what would happen.
#[derive(Clone)]
pub(super) struct Scout<'a> {
    tables: &'static Tables,
    /// The part of the real stack that has not been popped. It is shared, so that a scout is cheap to make.
    below: &'a [usize],
    above: Vec<usize>,
}

impl<'a> Scout<'a> {
    pub fn new(tables: &'static Tables, stack: &'a [usize]) -> Self {
        Scout { tables, below: stack, above: Vec::new() }
    }

    fn state(&self) -> usize {
        self.above.last().or(self.below.last()).copied().unwrap_or_default()
    }

    /// Makes the reductions that a terminal calls for, and says whether it is then shifted or accepted.
    pub fn take(&mut self, terminal: Terminal) -> bool {
        loop {
            match self.tables.action(self.state(), terminal) {
                Action::Shift(state) => {
                    self.above.push(state);
                    return true;
                }
                Action::Reduce(production) => self.reduce(&self.tables.productions[production]),
                last => return last == Action::Accept,
            }
        }
    }

    pub fn would_take(&self, terminal: Terminal) -> bool {
        self.tables.action(self.state(), terminal) != Action::Error && self.clone().take(terminal)
    }

    fn reduce(&mut self, production: &Production) {
        let from_above = production.symbols.len().min(self.above.len());
        self.above.truncate(self.above.len() - from_above);
        self.below = &self.below[..self.below.len() - (production.symbols.len() - from_above)];
        self.above.push((self.tables.goto)(self.state(), production.nonterminal.unwrap_or_default()));
    }
}
