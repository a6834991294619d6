//! Says which of their bodies and statements stands for which of ours.

use std::cmp::Reverse;
use std::hash::Hash;

use pcode_vm::Op;
use rustc_hash::{FxHashMap, FxHashSet};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::outline::{Body, Outline, Statement};

/// Searching takes quadratic time. Longer lists are paired in order.
const MAX_SEARCHED_BODIES: usize = 100;
const MAX_SEARCHED_STATEMENTS: usize = 5000;

pub(super) struct Pairing<'a> {
    pub bodies: Vec<BodyPair<'a>>,
    /// For the start of each of our bodies and statements, that of theirs.
    partners: FxHashMap<usize, usize>,
    /// The values of `partners`.
    paired_of_theirs: FxHashSet<usize>,
}

pub(super) struct BodyPair<'a> {
    pub ours: &'a Body,
    pub theirs: &'a Body,
    pub statements: Vec<(&'a Statement, &'a Statement)>,
}

impl<'a> Pairing<'a> {
    pub fn new(ours: &'a Outline<'a>, theirs: &'a Outline<'a>) -> Pairing<'a> {
        let (our_shapes, their_shapes) = (shapes(ours), shapes(theirs));
        let mut bodies = Vec::new();
        let mut partners = FxHashMap::default();
        for (our_index, their_index) in pair_bodies(&our_shapes, &their_shapes) {
            let (ours, theirs) = (&ours.bodies[our_index], &theirs.bodies[their_index]);
            let indices = pair_statements(&our_shapes[our_index], &their_shapes[their_index]);
            let statements: Vec<_> =
                indices.into_iter().map(|(o, t)| (&ours.statements[o], &theirs.statements[t])).collect();
            partners.extend(statements.iter().map(|(ours, theirs)| (ours.start(), theirs.start())));
            partners.insert(ours.entry, theirs.entry);
            bodies.push(BodyPair { ours, theirs, statements });
        }
        Pairing { bodies, paired_of_theirs: partners.values().copied().collect(), partners }
    }

    pub fn partner(&self, ours: usize) -> Option<usize> {
        self.partners.get(&ours).copied()
    }

    pub fn has_partner(&self, theirs: usize) -> bool {
        self.paired_of_theirs.contains(&theirs)
    }
}

/// What can be said of a statement without knowing any address: its operations and its numbers.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Shape {
    effect: u8,
    computation: Vec<(u8, i32)>,
}

fn shapes(outline: &Outline<'_>) -> Vec<Vec<Shape>> {
    let kind = |address: usize| match outline.op(address) {
        Op::Put => Op::Store as u8,
        Op::Halt => Op::Return as u8,
        op => op as u8,
    };
    let number = |address: usize| if outline.op(address) == Op::Literal { outline.at(address).operand } else { 0 };
    let shape = |statement: &Statement| Shape {
        effect: kind(statement.end()),
        computation: statement.0.iter().map(|&address| (kind(address), number(address))).collect(),
    };
    outline.bodies.iter().map(|body| body.statements.iter().map(shape).collect()).collect()
}

/// Nearly every compiler has the bodies in our order. For the rest, the most alike are paired first.
fn pair_bodies(ours: &[Vec<Shape>], theirs: &[Vec<Shape>]) -> Vec<(usize, usize)> {
    // The main block is last, so it is the ends that are matched up.
    let in_order: Vec<(usize, usize)> = (0..ours.len()).rev().zip((0..theirs.len()).rev()).collect();
    if ours.len().max(theirs.len()) > MAX_SEARCHED_BODIES {
        return in_order;
    }
    let likeness = |&(our_index, their_index): &(usize, usize)| {
        let (ours, theirs) = (&ours[our_index], &theirs[their_index]);
        let score = |(o, t): (usize, usize)| if ours[o] == theirs[t] { 3 } else { 2 };
        pair_statements(ours, theirs).into_iter().map(score).sum::<isize>() - ours.len().abs_diff(theirs.len()) as isize
    };
    let mut candidates: Vec<(usize, usize)> =
        (0..ours.len()).flat_map(|o| (0..theirs.len()).map(move |t| (o, t))).collect();
    candidates.sort_by_cached_key(|pair| (Reverse(likeness(pair)), pair.0.abs_diff(pair.1)));
    let mut by_likeness: Vec<(usize, usize)> = Vec::new();
    for (our_index, their_index) in candidates {
        if by_likeness.iter().all(|&(o, t)| o != our_index && t != their_index) {
            by_likeness.push((our_index, their_index));
        }
    }
    let total = |pairs: &[(usize, usize)]| pairs.iter().map(likeness).sum::<isize>();
    if total(&by_likeness) > total(&in_order) { by_likeness } else { in_order }
}

/// Statements of the same shape are paired first, and then those between them that have the same effect.
fn pair_statements(ours: &[Shape], theirs: &[Shape]) -> Vec<(usize, usize)> {
    let effects = |shapes: &[Shape]| shapes.iter().map(|shape| shape.effect).collect::<Vec<u8>>();
    if effects(ours) == effects(theirs) || ours.len().max(theirs.len()) > MAX_SEARCHED_STATEMENTS {
        return (0..ours.len()).zip(0..theirs.len()).collect();
    }
    let mut pairs = Vec::new();
    let (mut our_start, mut their_start) = (0, 0);
    for (our_end, their_end) in common(ours, theirs).into_iter().chain([(ours.len(), theirs.len())]) {
        let between = common(&effects(&ours[our_start..our_end]), &effects(&theirs[their_start..their_end]));
        pairs.extend(between.into_iter().map(|(o, t)| (our_start + o, their_start + t)));
        pairs.push((our_end, their_end));
        (our_start, their_start) = (our_end + 1, their_end + 1);
    }
    pairs.pop();
    pairs
}

/// The indices of a longest common subsequence.
fn common<T: Hash + Ord>(first: &[T], second: &[T]) -> Vec<(usize, usize)> {
    let runs =
        capture_diff_slices(Algorithm::Myers, first, second).into_iter().filter(|run| run.tag() == DiffTag::Equal);
    runs.flat_map(|run| run.old_range().zip(run.new_range())).collect()
}
