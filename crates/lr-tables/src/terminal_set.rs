//! Sets of terminals, with a bit for each.

use smallvec::SmallVec;

use crate::grammar::Symbol;

/// A set of terminals.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct TerminalSet {
    /// The last word is never 0, so equal sets have equal words. Up to 128 terminals need no allocation.
    words: SmallVec<[u64; 2]>,
}

impl TerminalSet {
    pub(crate) fn of(terminal: Symbol) -> TerminalSet {
        TerminalSet::from_iter([terminal])
    }

    /// Whether the terminal is in the set.
    pub fn contains(&self, terminal: Symbol) -> bool {
        let (word, bit) = place_of(terminal);
        self.words.get(word).is_some_and(|word| word & bit != 0)
    }

    /// Whether nothing is in the set.
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The terminals, in the order of their columns.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> {
        self.words.iter().enumerate().flat_map(|(index, &word)| {
            let bits = word.trailing_zeros()..u64::BITS - word.leading_zeros();
            bits.filter(move |bit| word >> bit & 1 == 1).map(move |bit| Symbol::new(index * 64 + bit as usize))
        })
    }

    pub(crate) fn insert(&mut self, terminal: Symbol) {
        let (word, bit) = place_of(terminal);
        self.make_room(word + 1);
        self.words[word] |= bit;
    }

    /// Adds the terminals of `other`, and says whether any was new.
    pub(crate) fn add(&mut self, other: &TerminalSet) -> bool {
        self.make_room(other.words.len());
        let mut grew = false;
        for (word, more) in self.words.iter_mut().zip(&other.words) {
            grew |= more & !*word != 0;
            *word |= more;
        }
        grew
    }

    pub(crate) fn shared_with(&self, other: &TerminalSet) -> TerminalSet {
        let mut words: SmallVec<_> = self.words.iter().zip(&other.words).map(|(ours, theirs)| ours & theirs).collect();
        while words.last() == Some(&0) {
            words.pop();
        }
        TerminalSet { words }
    }

    pub(crate) fn overlaps(&self, other: &TerminalSet) -> bool {
        self.words.iter().zip(&other.words).any(|(ours, theirs)| ours & theirs != 0)
    }

    fn make_room(&mut self, words: usize) {
        if self.words.len() < words {
            self.words.resize(words, 0);
        }
    }
}

fn place_of(terminal: Symbol) -> (usize, u64) {
    (terminal.index() / 64, 1 << (terminal.index() % 64))
}

impl FromIterator<Symbol> for TerminalSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(terminals: I) -> TerminalSet {
        let mut set = TerminalSet::default();
        for terminal in terminals {
            set.insert(terminal);
        }
        set
    }
}
