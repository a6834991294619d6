//! The steps that make a grammar proper: no useless rules, no ε-productions and no cycles.

use rustc_hash::FxHashSet;

use super::RewriteError;
use super::rules::{Right, Rules, check_size};
use crate::analysis::Analysis;
use crate::grammar::Symbol;
use crate::graph;

/// Drops every production that has a symbol that derives no string of terminals.
pub(super) fn remove_unproductive(rules: &mut Rules, analysis: &Analysis<'_>) -> Result<(), RewriteError> {
    analysis.shortest.length(rules.start).ok_or(RewriteError::NoSentence)?;
    for left in rules.order.clone() {
        let productive = rules.of(left).iter().filter(|right| analysis.shortest.length_of(right).is_some());
        rules.set(left, productive.cloned().collect())?;
    }
    Ok(())
}

/// Writes each production with and without each of its nullable symbols, and drops the empty ones. If the empty
/// string is a sentence, a new start symbol `S' -> S | ε` keeps it.
pub(super) fn remove_empty_productions(rules: &mut Rules, analysis: &Analysis<'_>) -> Result<(), RewriteError> {
    let solid = deriving_terminals(rules);
    for left in rules.order.clone() {
        let mut rights = Vec::new();
        for right in rules.of(left) {
            let mut variants: Vec<Right> = vec![Vec::new()];
            for &symbol in right {
                let without = if analysis.sets.is_nullable(symbol) { variants.clone() } else { Vec::new() };
                variants.iter_mut().for_each(|variant| variant.push(symbol));
                if !solid.contains(&symbol) {
                    variants.clear();
                }
                variants.extend(without);
                check_size(rights.len() + variants.len(), variants.iter().map(Vec::len).sum())?;
            }
            rights.extend(variants.into_iter().filter(|variant| !variant.is_empty()));
        }
        rules.set(left, rights)?;
    }

    let old_start = rules.start;
    if analysis.sets.is_nullable(old_start) {
        rules.start = rules.fresh(old_start);
        let rights = if solid.contains(&old_start) { vec![vec![old_start], Vec::new()] } else { vec![Vec::new()] };
        rules.set(rules.start, rights)?;
    }
    Ok(())
}

/// The symbols that derive something other than the empty string: those from which a terminal can be reached.
fn deriving_terminals(rules: &Rules) -> FxHashSet<Symbol> {
    let uses = rules.edges(|right| right);
    let mut solid = FxHashSet::default();
    // In this order, all that a group uses has been looked at before it.
    for group in graph::components(&uses).iter().rev() {
        let is_terminal = rules.of(Symbol::new(group[0])).is_empty();
        if is_terminal || group.iter().flat_map(|&index| &uses[index]).any(|&used| solid.contains(&Symbol::new(used))) {
            solid.extend(group.iter().copied().map(Symbol::new));
        }
    }
    solid
}

/// With no ε-productions left, a cycle is made of productions like `A -> B` and `B -> A`. Its members all derive the
/// same strings, so the first takes all their other productions, and the rest become `B -> A`.
pub(super) fn remove_cycles(rules: &mut Rules) -> Result<(), RewriteError> {
    for cycle in graph::cycles(&rules.edges(|right| if right.len() == 1 { right } else { &[] })) {
        let mut members: Vec<Symbol> = cycle.into_iter().map(Symbol::new).collect();
        members.sort();
        let mut rights: Vec<Right> = members.iter().flat_map(|&member| rules.of(member)).cloned().collect();
        rights.retain(|right| !matches!(right[..], [only] if members.binary_search(&only).is_ok()));
        for &other in &members[1..] {
            rules.set(other, vec![vec![members[0]]])?;
        }
        rules.set(members[0], rights)?;
    }
    Ok(())
}
