//! A trace as text or Markdown, its steps as CSV, and its tree as a graph for Graphviz.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Node, Step, Trace};
use crate::views::View;
use crate::views::grammar::grid::write_record;
use crate::views::grammar::page::{MarkdownPage, Page, TextPage};
use crate::views::grammar::texts::dot_escaped;
use crate::{Message, message};

/// The stack and the remaining input are each cut to this width, far from where the parser is at work.
const MAX_WIDTH: usize = 60;

/// A deeper node is drawn at this depth, with its true one beside it.
const MAX_DEPTH: usize = 50;

impl View for Trace {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut TextPage::new(out, self.locale))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::views::write_json(self, out)
    }
}

impl Trace {
    /// Writes what the text has, with the steps as a real table.
    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut MarkdownPage { out, locale: self.locale })
    }

    /// Writes the steps for a spreadsheet.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        write_record(&mut csv, headings().map(|heading| self.locale.say(&heading)).iter().map(String::as_str))?;
        for row in self.rows() {
            write_record(&mut csv, row.iter().map(String::as_str))?;
        }
        csv.flush()
    }

    /// Writes the tree, which is empty if the parse failed.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph tree {{\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];")?;
        for (number, node) in self.tree.iter().enumerate() {
            writeln!(out, "  {number} [label=\"{}\"];", dot_escaped(&label(node)))?;
            if let Some(parent) = node.parent {
                writeln!(out, "  {parent} -> {number};")?;
            }
        }
        writeln!(out, "}}")
    }

    fn write_page(&self, page: &mut dyn Page) -> io::Result<()> {
        page.table(&headings(), &|| Box::new(self.rows()))?;
        if let Some(error) = &self.error {
            page.heading(message!("Error"))?;
            page.verbatim(&[page.say(error)])?;
            return page.verdict(message!("reject"));
        }
        page.heading(if self.leftmost { message!("Leftmost derivation") } else { message!("Rightmost derivation") })?;
        let line = |(index, form)| if index == 0 { format!("   {form}") } else { format!("=> {form}") };
        page.verbatim(&self.derivation.iter().enumerate().map(line).collect::<Vec<String>>())?;
        page.heading(message!("Tree"))?;
        page.verbatim(&self.tree_lines())?;
        page.verdict(message!("accept"))
    }

    fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        self.steps.iter().enumerate().map(|(index, step)| {
            let action = step.action.clone();
            let action = if step.conflict { message!("{action}  (conflict)", action) } else { action };
            vec![(index + 1).to_string(), stack_text(step), self.input_text(step), self.locale.say(&action)]
        })
    }

    fn input_text(&self, step: &Step) -> String {
        let rest = &self.input[step.position..];
        let shown = &rest[..count_that_fit(rest.iter().map(|token| &**token))];
        if shown.len() < rest.len() { shown.join(" ") + " …" } else { shown.join(" ") }
    }

    fn tree_lines(&self) -> Vec<String> {
        let mut last_child = vec![0; self.tree.len()];
        for (number, node) in self.tree.iter().enumerate() {
            if let Some(parent) = node.parent {
                last_child[parent] = number;
            }
        }
        // For each node, its depth, and what stands before the branches to its children.
        let mut margins: Vec<(usize, String)> = Vec::new();
        let mut lines = Vec::new();
        for (number, node) in self.tree.iter().enumerate() {
            let Some(parent) = node.parent else {
                lines.push(label(node));
                margins.push((0, String::new()));
                continue;
            };
            let (depth, margin) = (margins[parent].0 + 1, &margins[parent].1);
            let (branch, trunk) = if last_child[parent] == number { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            if depth < MAX_DEPTH {
                lines.push(format!("{margin}{branch}{}", label(node)));
                margins.push((depth, format!("{margin}{trunk}")));
            } else {
                let line = self.locale.say(&message!("(depth {depth}) {node}", node = label(node), depth));
                lines.push(format!("{margin}{line}"));
                margins.push((depth, margin.clone()));
            }
        }
        lines
    }
}

fn headings() -> [Message; 4] {
    [message!("step"), message!("stack"), message!("input"), message!("action")]
}

fn label(node: &Node) -> String {
    node.text.as_ref().map_or_else(|| node.symbol.to_string(), |text| format!("{} {text}", node.symbol))
}

/// `0 E 1 + 6` for an LR parser, and `$ E' T` for an LL parser.
fn stack_text(step: &Step) -> String {
    let mut entries: Vec<String> = step.states.first().map(usize::to_string).into_iter().collect();
    for (index, symbol) in step.symbols.iter().enumerate() {
        entries
            .push(step.states.get(index + 1).map_or_else(|| symbol.to_string(), |state| format!("{symbol} {state}")));
    }
    let hidden = entries.len() - count_that_fit(entries.iter().rev().map(String::as_str));
    let shown = entries[hidden..].join(" ");
    if hidden > 0 || step.height > step.symbols.len() { format!("… {shown}") } else { shown }
}

/// How many of the words fit a column. The first always does.
fn count_that_fit<'a>(words: impl Iterator<Item = &'a str>) -> usize {
    let (mut count, mut width) = (0, 0);
    for word in words {
        width += word.width() + 1;
        if count > 0 && width > MAX_WIDTH {
            break;
        }
        count += 1;
    }
    count
}
