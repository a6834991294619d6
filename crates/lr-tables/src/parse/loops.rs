//! Notices when a parser goes round in circles, as it can with left recursion, a cycle or a faulty table.

use rustc_hash::FxHashSet;

use crate::grammar::Symbol;

/// What a parser's next moves depend on, apart from the lookahead: a state, which is 0 for LL, and a nonterminal.
type Situation = (usize, Symbol);

/// The situations since the last token was read. If one comes again, and the stack that it stood on has not been
/// touched in between, then the same moves will bring it a third time, and so on for ever.
#[derive(Default)]
pub(super) struct LoopWatch {
    by_height: Vec<(usize, Situation)>,
    seen: FxHashSet<Situation>,
}

impl LoopWatch {
    pub fn has_seen(&mut self, height: usize, situation: Situation) -> bool {
        while let Some((_, popped)) = self.by_height.pop_if(|(earlier, _)| *earlier > height) {
            self.seen.remove(&popped);
        }
        self.by_height.push((height, situation));
        !self.seen.insert(situation)
    }
}
