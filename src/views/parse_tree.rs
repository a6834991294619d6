//! The parse tree of a program in any language, made from the moves of its parser: `pl0 show tree`.
//!
//! ```
//! let compilation = pl0::compile("a.pl0", b"write(1 + 2).", &pl0::Options::default());
//! let tree = pl0::views::parse_tree::view(&compilation).unwrap();
//! let numbers = tree.nodes.iter().filter(|node| node.kind == "NUMBER");
//! assert_eq!(numbers.map(|node| node.text.as_str()).collect::<Vec<_>>(), ["1", "2"]);
//! ```

use std::ops::ControlFlow;

use super::parse::{self, Action, Step};
use super::tree::{Node, Tree};
use crate::compile::Compilation;
use crate::source::Source;

/// A node of the tree that is being built. Its children are positions in the list of all such nodes.
struct Built {
    node: Node,
    children: Vec<usize>,
}

/// Each node's kind is a symbol of the grammar. `None` if the file is a listing, or does not parse.
pub fn view(compilation: &Compilation) -> Option<Tree> {
    let mut built = Vec::new();
    // It has a subtree for each symbol on the parser's stack.
    let mut stack = Vec::new();
    let last_action = parse::view(compilation).visit(|step| {
        if !matches!(step.action, Action::Shift | Action::Reduce) {
            return ControlFlow::Break(step.action);
        }
        // The new symbol has taken the place of its children, of which a token has none.
        let children = stack.split_off(step.depth - 1);
        stack.push(built.len());
        built.push(Built { node: node(&step, children.is_empty(), compilation.source()), children });
        ControlFlow::Continue(())
    });
    if last_action != ControlFlow::Break(Action::Accept) {
        return None;
    }
    Some(from_the_top(&built, stack.pop()?))
}

fn node(step: &Step<'_>, is_leaf: bool, source: &Source) -> Node {
    let kind = step.symbols.last().copied().unwrap_or_default();
    let text = match step.action {
        // A symbol in quotes, such as `":="`, shows its text already.
        Action::Shift if !kind.starts_with('"') => source.as_written(step.location.span),
        Action::Reduce if is_leaf => "ε",
        _ => "",
    };
    Node { depth: 0, kind, text: text.to_owned(), line: step.location.line, span: step.location.span }
}

/// The parser made each node after its children, and a [`Tree`] has it before them.
fn from_the_top(built: &[Built], root: usize) -> Tree {
    let mut nodes = Vec::with_capacity(built.len());
    let mut pending = vec![(root, 0)];
    while let Some((index, depth)) = pending.pop() {
        let Built { node, children } = &built[index];
        nodes.push(Node { depth, ..node.clone() });
        pending.extend(children.iter().rev().map(|&child| (child, depth + 1)));
    }
    Tree { nodes }
}
