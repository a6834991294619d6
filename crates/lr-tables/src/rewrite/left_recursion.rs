//! Removes left recursion, direct or indirect, by Paull's algorithm as the Dragon book gives it.

use super::RewriteError;
use super::proper;
use super::rules::{Right, Rules, check_size};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, Symbol};
use crate::graph;

/// An equivalent grammar in which no nonterminal derives a string that starts with itself.
///
/// Nonterminals that derive nothing are dropped, and so are those that the rewriting leaves unused.
pub fn remove_left_recursion(grammar: &Grammar) -> Result<Grammar, RewriteError> {
    let analysis = Analysis::new(grammar);
    let mut rules = Rules::new(grammar)?;
    if analysis.defects().left_recursive.is_empty() {
        return rules.to_grammar();
    }
    let never_used = rules.unreachable();
    proper::remove_unproductive(&mut rules, &analysis)?;

    // The algorithm is sure to work only on a grammar with no ε-productions and no cycles. It mostly works on others
    // too, and the result is then much nearer to what was written, so that is tried first.
    let rewritten = rewrite(rules.clone(), &never_used)?;
    if Analysis::new(&rewritten).defects().left_recursive.is_empty() {
        return Ok(rewritten);
    }
    proper::remove_empty_productions(&mut rules, &analysis)?;
    proper::remove_cycles(&mut rules)?;
    rewrite(rules, &never_used)
}

/// Takes the nonterminals in order. Once the productions of each start with no earlier one, and not with itself,
/// no chain of first symbols can lead back to where it began.
fn rewrite(mut rules: Rules, never_used: &[Symbol]) -> Result<Grammar, RewriteError> {
    for group in recursive_groups(&rules) {
        for (i, &a_i) in group.iter().enumerate() {
            for &a_j in &group[..i] {
                substitute(&mut rules, a_i, a_j)?;
            }
            remove_immediate(&mut rules, a_i)?;
        }
    }
    // Rules that were never used may still name the others.
    if never_used.is_empty() {
        for unused in rules.unreachable() {
            rules.set(unused, Vec::new())?;
        }
    }
    rules.to_grammar()
}

/// The groups of nonterminals that start with each other. The rest of the grammar can stay as it is.
fn recursive_groups(rules: &Rules) -> Vec<Vec<Symbol>> {
    let cycles = graph::cycles(&rules.edges(|right| right.get(..1).unwrap_or_default()));
    let mut group_of = std::collections::BTreeMap::new();
    for (group, cycle) in cycles.iter().enumerate() {
        group_of.extend(cycle.iter().map(|&index| (Symbol::new(index), group)));
    }
    let mut groups = vec![Vec::new(); cycles.len()];
    for nonterminal in &rules.order {
        if let Some(&group) = group_of.get(nonterminal) {
            groups[group].push(*nonterminal);
        }
    }
    groups
}

/// Replaces `Ai -> Aj γ` by `Ai -> δ1 γ | δ2 γ`, where `Aj -> δ1 | δ2`.
fn substitute(rules: &mut Rules, a_i: Symbol, a_j: Symbol) -> Result<(), RewriteError> {
    if !rules.of(a_i).iter().any(|right| right.first() == Some(&a_j)) {
        return Ok(());
    }
    let mut rights: Vec<Right> = Vec::new();
    let mut symbols = 0;
    for right in rules.of(a_i) {
        let Some(gamma) = right.strip_prefix(&[a_j]) else {
            rights.push(right.clone());
            continue;
        };
        for delta in rules.of(a_j) {
            rights.push([delta, gamma].concat());
            symbols += delta.len() + gamma.len();
            check_size(rights.len(), symbols)?;
        }
    }
    rules.set(a_i, rights)
}

/// ```text
/// A -> A α | β      becomes      A  -> β A'
///                                A' -> α A' | ε
/// ```
fn remove_immediate(rules: &mut Rules, a: Symbol) -> Result<(), RewriteError> {
    let (mut alphas, mut betas) = (Vec::new(), Vec::new());
    for right in rules.of(a) {
        match right.strip_prefix(&[a]) {
            // `A -> A` adds nothing to the language.
            Some([]) => {}
            Some(alpha) => alphas.push(alpha.to_vec()),
            None => betas.push(right.clone()),
        }
    }
    if alphas.is_empty() {
        return rules.set(a, betas);
    }
    let a_prime = rules.fresh(a);
    for right in alphas.iter_mut().chain(&mut betas) {
        right.push(a_prime);
    }
    alphas.push(Vec::new());
    rules.set(a, betas)?;
    rules.set(a_prime, alphas)
}
