//! Finds `Total` for `TOTAL`, in the languages that forgive another letter case.

use rustc_hash::FxHashMap;

/// A long name has millions of spellings, and a search among them all would be slow.
const MAX_SPELLINGS: usize = 64;

/// The ways in which each name has been declared, by the name in lower case.
#[derive(Default)]
pub(super) struct Spellings<'s>(FxHashMap<String, Vec<&'s str>>);

impl<'s> Spellings<'s> {
    pub fn of(names: impl Iterator<Item = &'s str>) -> Self {
        let mut spellings = Spellings::default();
        for name in names {
            spellings.add(name);
        }
        spellings
    }

    pub fn add(&mut self, name: &'s str) {
        let known = self.0.entry(name.to_lowercase()).or_default();
        if known.len() < MAX_SPELLINGS && !known.contains(&name) {
            known.push(name);
        }
    }

    pub fn like(&self, name: &str) -> impl Iterator<Item = &'s str> {
        self.0.get(&name.to_lowercase()).into_iter().flatten().copied()
    }
}
