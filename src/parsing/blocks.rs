//! Which tokens open a block, and which token closes each.
//!
//! The phrasebook lists the language's own pairs. A student who adds `LoopHead Statements CLOSER` to the grammar need
//! not add to that list: whatever keyword can start such a rule, which is its FIRST set, is an opener too.

use lr_tables::{Analysis, Draft, Rule};

use super::Tables;

pub(crate) struct Blocks {
    /// The spellings of each opener and of its closer.
    pairs: Vec<(&'static str, &'static str)>,
    /// The closers after which nothing more belongs to the statement.
    final_closers: Vec<&'static str>,
}

impl Blocks {
    pub(super) fn new(tables: &Tables) -> Blocks {
        let mut blocks = Blocks { pairs: tables.phrasebook.blocks.to_vec(), final_closers: Vec::new() };
        for (production, starters) in tables.productions.iter().zip(first_sets(tables)) {
            let last = production.symbols.last().map(|symbol| symbol.trim_matches('"'));
            let Some(closer) = last.filter(|last| tables.phrasebook.is_closer(last)) else { continue };
            blocks.final_closers.push(closer);
            let is_opener = |spelling: &&str| {
                tables.find(spelling).is_some_and(|terminal| tables.is_keyword(terminal)) && *spelling != closer
            };
            if starters.iter().all(is_opener) {
                blocks.pairs.extend(starters.into_iter().map(|opener| (opener, closer)));
            }
        }
        blocks
    }

    pub fn closer_of(&self, opener: &str) -> Option<&'static str> {
        self.pairs.iter().find(|(known, _)| known.eq_ignore_ascii_case(opener)).map(|&(_, closer)| closer)
    }

    /// The first of its openers.
    pub fn opener_of(&self, closer: &str) -> Option<&'static str> {
        self.pairs.iter().find(|(_, known)| known.eq_ignore_ascii_case(closer)).map(|&(opener, _)| opener)
    }

    pub fn is_opener_or_closer(&self, spelling: &str) -> bool {
        self.pairs.iter().any(|&(opener, closer)| spelling == opener || spelling == closer)
    }

    pub fn is_final_closer(&self, spelling: &str) -> bool {
        self.final_closers.iter().any(|closer| closer.eq_ignore_ascii_case(spelling))
    }

    /// Whether some tokens have more final closers than openers for them.
    pub fn have_surplus_closer<'s>(&self, spellings: impl Iterator<Item = &'s str>) -> bool {
        let mut open = 0_i64;
        for spelling in spellings {
            if self.is_final_closer(spelling) {
                open -= 1;
            } else if self.closer_of(spelling).is_some_and(|closer| self.is_final_closer(closer)) {
                open += 1;
            }
        }
        open < 0
    }
}

/// For each production, the spellings of the tokens that can start it.
fn first_sets(tables: &Tables) -> Vec<Vec<&'static str>> {
    let mut draft = Draft::default();
    draft.rules = tables.productions.iter().map(|rule| Rule::new(rule.name, rule.symbols.iter().copied())).collect();
    let Ok(grammar) = draft.build() else { return Vec::new() };
    let analysis = Analysis::new(&grammar);
    let sets = analysis.sets();
    let spelling_of = |symbol| {
        let terminal = tables.find(grammar.name(symbol).trim_matches('"'));
        terminal.map_or("", |terminal| tables.spelling(terminal))
    };
    let first_set = |production| sets.first_of_production(production).iter().map(spelling_of).collect();
    grammar.written_productions().map(first_set).collect()
}
