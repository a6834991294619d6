//! A tree as indented text, as JSON, and for Graphviz.

use std::io::{self, Write};

use super::{Node, Tree};
use crate::diagnostics::printable;
use crate::views::View;
use crate::views::grammar::dot_escaped;

/// A list of 10,000 statements is 10,000 levels deep in a parse tree. Past this depth, a number stands for the spaces.
const MAX_INDENTED_DEPTH: usize = 200;

impl Node {
    fn label(&self) -> String {
        format!("{} {}", self.kind, self.text).trim_end().chars().map(printable).collect()
    }
}

impl Tree {
    /// Writes it in Graphviz's language.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];")?;
        let mut ancestors = Vec::new();
        for (number, node) in self.nodes.iter().enumerate() {
            writeln!(out, "  {number} [label=\"{}\"];", dot_escaped(&node.label()))?;
            ancestors.truncate(node.depth);
            if let Some(parent) = ancestors.last() {
                writeln!(out, "  {parent} -> {number};")?;
            }
            ancestors.push(number);
        }
        writeln!(out, "}}")
    }
}

impl View for Tree {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        for node in &self.nodes {
            let indent = match node.depth {
                ..=MAX_INDENTED_DEPTH => "  ".repeat(node.depth),
                depth => format!("[depth {depth}] "),
            };
            writeln!(out, "{:>4}  {indent}{}", node.line, node.label())?;
        }
        Ok(())
    }

    /// The JSON is nested: each node has its `children` inside it.
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        for (index, node) in self.nodes.iter().enumerate() {
            let (kind, text) = (serde_json::to_string(node.kind)?, serde_json::to_string(&node.text)?);
            write!(out, r#"{{"kind":{kind},"text":{text},"line":{},"children":["#, node.line)?;
            // Unless the next node is a child of this one, this one ends, and perhaps some of those above it.
            let next = self.nodes.get(index + 1);
            let ended = (node.depth + 1).saturating_sub(next.map_or(0, |next| next.depth));
            write!(out, "{}", "]}".repeat(ended))?;
            if ended > 0 && next.is_some() {
                write!(out, ",")?;
            }
        }
        writeln!(out)
    }
}
