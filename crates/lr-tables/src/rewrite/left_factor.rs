//! Left factoring puts off the choice between alternatives until they differ:
//!
//! ```text
//! A -> α β1 | α β2 | γ      becomes      A  -> α A' | γ
//!                                        A' -> β1 | β2
//! ```

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::RewriteError;
use super::rules::{Right, Rules};
use crate::grammar::Grammar;

/// An equivalent grammar in which no two alternatives of a nonterminal start with the same symbol.
pub fn left_factor(grammar: &Grammar) -> Result<Grammar, RewriteError> {
    let mut rules = Rules::new(grammar)?;
    for original in rules.order.clone() {
        let mut waiting = VecDeque::from([original]);
        while let Some(a) = waiting.pop_front() {
            let groups = by_first_symbol(rules.of(a));
            rules.set(a, Vec::new())?;
            let mut factored = Vec::new();
            for group in groups {
                if group.len() == 1 {
                    factored.extend(group);
                    continue;
                }
                let alpha = &group[0][..common_prefix_length(&group)];
                let a_prime = rules.fresh(original);
                factored.push([alpha, &[a_prime]].concat());
                rules.set(a_prime, group.iter().map(|right| right[alpha.len()..].to_vec()).collect())?;
                // Some of the βs may start alike in their turn.
                waiting.push_back(a_prime);
            }
            rules.set(a, factored)?;
        }
    }
    rules.to_grammar()
}

fn by_first_symbol(rights: &[Right]) -> Vec<Vec<Right>> {
    let mut groups: Vec<Vec<Right>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for right in rights {
        let index = *group_of.entry(right.first()).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(right.clone());
    }
    groups
}

fn common_prefix_length(group: &[Right]) -> usize {
    let is_shared = |&position: &usize| group.iter().all(|right| right.get(position) == Some(&group[0][position]));
    (0..group[0].len()).take_while(is_shared).count()
}
