//! Finds which of a student's states is which of ours.
//!
//! In a correct table it is enough to follow the same transitions in both from the start. But one wrong `s5` would
//! then pair two strangers, and every cell of theirs would be marked wrong. So a transition is only a suggestion, and
//! each of our states gets the free row that leaves the fewest cells wrong.

use crate::grammar::Symbol;
use crate::table::{Action, LrTable};

/// In a larger table, which nobody made by hand, only the suggested rows are tried.
const MAX_STATES_SEARCHED: usize = 1000;

pub(super) struct Pairing<'a> {
    ours: &'a LrTable,
    theirs: &'a LrTable,
    /// For each of our states, the student's.
    pub their_state: Vec<Option<usize>>,
    /// For each of the student's states, ours.
    pub our_state: Vec<Option<usize>>,
    /// For each of our states, where the student's table goes on the transitions that lead to it.
    suggestions: Vec<Vec<Option<usize>>>,
}

impl<'a> Pairing<'a> {
    pub fn new(ours: &'a LrTable, theirs: &'a LrTable) -> Pairing<'a> {
        let mut pairing = Pairing {
            ours,
            theirs,
            their_state: vec![None; ours.state_count()],
            our_state: vec![None; theirs.state_count()],
            suggestions: vec![Vec::new(); ours.state_count()],
        };
        pairing.pair_if(0, |pairing, _| Some(pairing.theirs.start));
        // The sure pairs go first, so that a doubtful one cannot take a row that belongs to another.
        for our in 1..ours.state_count() {
            pairing.pair_if(our, Pairing::sure_partner);
        }
        for our in 1..ours.state_count() {
            pairing.pair_if(our, Pairing::sure_partner);
            pairing.pair_if(our, Pairing::likeliest_partner);
        }
        pairing
    }

    /// Whether one of our states is reached from a state that has been paired.
    pub fn is_led_to(&self, our: usize) -> bool {
        !self.suggestions[our].is_empty()
    }

    /// Pairs one of our states, if it is still free and has a partner.
    fn pair_if(&mut self, our: usize, find_partner: fn(&Self, usize) -> Option<usize>) {
        if self.their_state[our].is_some() {
            return;
        }
        let Some(their) = find_partner(self, our) else { return };
        self.their_state[our] = Some(their);
        self.our_state[their] = Some(our);
        for (symbol, _) in self.ours.row(our) {
            if let Some(next) = self.ours.target(our, symbol) {
                self.suggestions[next].push(self.theirs.target(their, symbol));
            }
        }
    }

    /// The row that every transition suggests, if neither it nor the rows that it leads to have anything wrong.
    fn sure_partner(&self, our: usize) -> Option<usize> {
        let their = (*self.suggestions[our].first()?)?;
        (self.our_state[their].is_none() && self.cost(our, their) == (0, 0)).then_some(their)
    }

    fn likeliest_partner(&self, our: usize) -> Option<usize> {
        let mut candidates: Vec<usize> = self.suggestions[our].iter().flatten().copied().collect();
        if self.theirs.state_count() <= MAX_STATES_SEARCHED {
            // A row that nothing suggests must have more right than wrong in it.
            let is_alike = |&their: &usize| self.wrong_cells(our, their) * 2 < self.ours.row(our).count();
            candidates.extend((0..self.theirs.state_count()).filter(is_alike));
        }
        candidates.retain(|&their| self.our_state[their].is_none());
        candidates.into_iter().min_by_key(|&their| self.cost(our, their))
    }

    /// How many cells this pair would make wrong, and then how many one step further on.
    fn cost(&self, our: usize, their: usize) -> (usize, usize) {
        let misdirected = self.suggestions[our].iter().filter(|&&suggested| suggested != Some(their)).count();
        let mut further_on = 0;
        for (symbol, _) in self.ours.row(our) {
            if let (Some(our_next), Some(their_next)) =
                (self.ours.target(our, symbol), self.theirs.target(their, symbol))
                && self.their_state[our_next].is_none()
            {
                further_on += self.wrong_cells(our_next, their_next);
            }
        }
        (misdirected + self.wrong_cells(our, their), further_on)
    }

    fn wrong_cells(&self, our: usize, their: usize) -> usize {
        let might_be_same = |our_next: usize, their_next: usize| match self.their_state[our_next] {
            Some(paired) => paired == their_next,
            None => self.our_state[their_next].is_none() && (our_next == our) == (their_next == their),
        };
        self.differing_columns(our, their, might_be_same).len()
    }

    /// The columns in which two rows differ, given a way to compare the states that they lead to.
    pub fn differing_columns(&self, our: usize, their: usize, is_same: impl Fn(usize, usize) -> bool) -> Vec<Symbol> {
        let agree = |(a, b): (&Action, &Action)| match (a.target(), b.target()) {
            (Some(our_next), Some(their_next)) => is_same(our_next, their_next),
            _ => a == b,
        };
        let mut columns = Vec::new();
        for (symbol, expected) in self.ours.row(our) {
            let found = self.theirs.cell(their, symbol);
            if expected.len() != found.len() || !expected.iter().zip(found).all(agree) {
                columns.push(symbol);
            }
        }
        let filled = self.theirs.row(their).map(|(symbol, _)| symbol);
        columns.extend(filled.filter(|&symbol| self.ours.cell(our, symbol).is_empty()));
        columns.sort();
        columns
    }
}
