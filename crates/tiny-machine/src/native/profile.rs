//! What the interpreter has been seen to do: which locations are hot, and where the computed jumps have gone.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::flow::{Flow, is_conditional, single_flow};
use super::{Refusal, require_memory};
use crate::{Instruction, Opcode, PC};

pub(super) struct Profile {
    /// How often each location has run.
    runs: Vec<u64>,
    /// A location is hot once it has run this often.
    hot_runs: u64,
    pub hot: Vec<usize>,
    /// For each computed jump, its first few targets.
    targets: FxHashMap<usize, Vec<usize>>,
    /// All the locations that computed jumps go to.
    pub landings: BTreeSet<usize>,
}

/// A computed jump with no more targets than this tries them in turn, before it looks in the table.
const MAX_GUESSES: usize = 4;

impl Profile {
    pub fn new(code: &[Instruction], hot_runs: u64) -> Result<Profile, Refusal> {
        require_memory(code.len() * size_of::<u64>())?;
        let runs = vec![0; code.len()];
        Ok(Profile { runs, hot_runs, hot: Vec::new(), targets: FxHashMap::default(), landings: BTreeSet::new() })
    }

    /// Takes the first `length` locations to be hot before they have run. One that nothing is seen to lead to, such
    /// as the one after a call, is taken for the target of a computed jump.
    pub fn assume_hot(&mut self, code: &[Instruction], length: usize) {
        self.hot.extend(0..length);
        self.runs[..length].fill(self.hot_runs);
        self.landings.extend(0..length);
        for location in 0..length {
            for next in single_flow(code, location).successors(location) {
                self.landings.remove(&next);
            }
        }
        self.landings.insert(0);
    }

    /// Notes that the instruction at `location` has run, and has set the pc to `next`.
    #[inline(always)]
    pub fn note(&mut self, code: &[Instruction], location: usize, next: usize) {
        self.runs[location] += 1;
        if self.runs[location] == self.hot_runs {
            self.hot.push(location);
        }
        // The quick tests leave out most of the jumps that are not computed.
        let Instruction { opcode, s, .. } = code[location];
        if next != location + 1 && (s != PC || opcode != Opcode::Lda && !is_conditional(opcode)) {
            self.note_jump(code, location, next);
        }
    }

    fn note_jump(&mut self, code: &[Instruction], location: usize, next: usize) {
        if single_flow(code, location) == Flow::Computed && next < code.len() {
            let targets = self.targets.entry(location).or_default();
            if !targets.contains(&next) {
                self.landings.insert(next);
                if targets.len() <= MAX_GUESSES {
                    targets.push(next);
                }
            }
        }
    }

    pub fn runs(&self, location: usize) -> u64 {
        self.runs[location]
    }

    pub fn is_hot(&self, location: usize) -> bool {
        self.runs[location] >= self.hot_runs
    }

    /// The hot targets of a computed jump, if it has only a few. The likeliest is first.
    pub fn guesses(&self, location: usize) -> Vec<usize> {
        let few = self.targets.get(&location).filter(|targets| targets.len() <= MAX_GUESSES);
        let mut guesses: Vec<usize> = few.into_iter().flatten().copied().filter(|&next| self.is_hot(next)).collect();
        guesses.sort_by_key(|&next| std::cmp::Reverse(self.runs(next)));
        guesses
    }

    /// This grows whenever there is more to compile.
    pub fn size(&self) -> usize {
        self.hot.len() + self.landings.len()
    }
}
