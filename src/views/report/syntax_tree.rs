//! When each node of C-Minus's syntax tree was made.
//!
//! A node is made by the first reduction that covers its own text and that of all its children. For `a[i]`, that is
//! the reduction of the whole of it, though the node's own text is just `a`.

use serde::Serialize;

use super::translation::Move;
use crate::compile::Compilation;
use crate::source::Span;
use crate::views::parse::Action;
use crate::views::tree;

#[derive(Serialize)]
pub(super) struct Node {
    depth: usize,
    kind: &'static str,
    text: String,
    /// An index into the steps, or their number if the record is cut before that one.
    made_at: usize,
}

/// Each node comes before its children. Other languages have none, and nor has a program that does not parse.
pub(super) fn nodes(compilation: &Compilation, steps: &[Move<'_>]) -> Vec<Node> {
    let Some(mut tree) = tree::view(compilation) else { return Vec::new() };
    let parsing = &steps[..steps.iter().position(|step| step.action == Action::Accept).unwrap_or(steps.len())];
    place_empty_statements(&mut tree.nodes, parsing);
    let mut nodes = Vec::new();
    // Going backwards, children come before their parent. This has the depth and the step of those still without one.
    let mut orphans: Vec<(usize, usize)> = Vec::new();
    for tree::Node { depth, kind, text, span, .. } in tree.nodes.into_iter().rev() {
        let mut last_child = None;
        while let Some((_, step)) = orphans.pop_if(|(below, _)| *below > depth) {
            last_child = last_child.max(Some(step));
        }
        let made_at = match depth {
            0 if parsing.len() < steps.len() => Some(parsing.len() - 1),
            0 => None,
            _ => first_to_cover(parsing, span, last_child),
        };
        let made_at = made_at.unwrap_or(steps.len());
        orphans.push((depth, made_at));
        nodes.push(Node { depth, kind, text, made_at });
    }
    nodes.reverse();
    nodes
}

/// The tree keeps no text for an empty statement. It is a `;` that is reduced by itself.
fn place_empty_statements(nodes: &mut [tree::Node], steps: &[Move<'_>]) {
    let lone_semicolons = steps.windows(2).filter(|pair| {
        pair[0].symbol == Some("\";\"") && pair[1].action == Action::Reduce && pair[1].location == pair[0].location
    });
    for (node, pair) in nodes.iter_mut().filter(|node| node.kind == "empty").zip(lone_semicolons) {
        node.span = pair[0].location.span;
    }
}

/// The first reduction that covers `span`, and has more text than the step that made the last child.
fn first_to_cover(steps: &[Move<'_>], span: Span, last_child: Option<usize>) -> Option<usize> {
    let child = match last_child {
        Some(step) => Some(steps.get(step)?.location.span),
        None => None,
    };
    let end = child.map_or(span.end(), |child| child.end().max(span.end()));
    // The steps' texts end further and further on.
    let first = steps.partition_point(|step| step.location.span.end() < end);
    (first..steps.len()).find(|&index| {
        let covered = steps[index].location.span;
        steps[index].action == Action::Reduce
            && covered.start() <= span.start()
            && child.is_none_or(|child| covered.start() < child.start())
    })
}
