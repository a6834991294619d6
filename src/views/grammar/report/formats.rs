//! A report as text, as Markdown, and as a graph for Graphviz.

use std::collections::BTreeSet;
use std::io::{self, Write};

use lr_tables::{EMPTY, Method};

use super::{Conflict, Report, State};
use crate::diagnostics::counted;
use crate::views::View;
use crate::views::grammar::page::{MarkdownPage, Page, TextPage};
use crate::views::grammar::texts::{Text, dot_escaped};

impl View for Report {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut TextPage::new(out))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::views::write_json(self, out)
    }
}

impl Report {
    /// Writes what the text has, with real tables and headings.
    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut MarkdownPage(out))
    }

    /// Writes the automaton. A state with a conflict is red, and a transition on a nonterminal is dashed.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let in_conflict: BTreeSet<usize> = self.conflicts.iter().filter_map(|conflict| conflict.state).collect();
        writeln!(out, "digraph parser {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];")?;
        for (number, state) in self.states.iter().enumerate() {
            write!(out, "  {number} [label=\"state {number}\\l")?;
            for (index, item) in marked_items(state).enumerate() {
                let lookaheads =
                    state.lookaheads.get(index).map_or(String::new(), |set| format!(",  {}", set.join(" ")));
                write!(out, "{}\\l", dot_escaped(&(item + &lookaheads)))?;
            }
            writeln!(out, "\"{}];", if in_conflict.contains(&number) { ", color=red" } else { "" })?;
            for (symbol, next) in &state.transitions {
                let style = if state.goto.contains_key(symbol) { ", style=dashed" } else { "" };
                writeln!(out, "  {number} -> {next} [label=\"{}\"{style}];", dot_escaped(symbol))?;
            }
        }
        writeln!(out, "}}")
    }

    fn write_page(&self, page: &mut dyn Page) -> io::Result<()> {
        self.write_grammar(page)?;
        self.write_sets(page)?;
        page.heading("Shortest sentences")?;
        if self.sentences.is_empty() {
            let is_empty = self.unproductive.contains(&self.start);
            page.lines(&[if is_empty { "There are none." } else { "All have more than 100 terminals." }.to_owned()])?;
        } else {
            page.verbatim(&self.sentences)?;
        }
        page.heading("Classes")?;
        page.lines(&self.classes.iter().map(|(&method, &holds)| self.verdict(method, holds)).collect::<Vec<String>>())?;
        if self.method != Method::Ll1 {
            self.write_states(page)?;
        }
        page.heading(&format!("{method} table", method = self.method))?;
        page.grid(&self.grid)?;
        self.write_settled(page)?;
        self.write_conflicts(page)
    }

    fn write_grammar(&self, page: &mut dyn Page) -> io::Result<()> {
        page.heading("Grammar")?;
        let has_select = !self.select.is_empty();
        // A top-down parser starts from the start symbol itself, and has no use for an added production.
        let is_added = |number: usize| number == 0 && !self.productions[0].starts_with(&format!("{} ->", self.start));
        let row = move |(number, production): (usize, &String)| {
            let select = self.select.get(number).filter(|_| !is_added(number)).map(|set| set.join(" "));
            [number.to_string(), production.clone()].into_iter().chain(select).collect()
        };
        let headings: &[&str] = if has_select { &["no.", "production", "SELECT"] } else { &["no.", "production"] };
        page.table(headings, &|| Box::new(self.productions.iter().enumerate().map(row)))?;

        let mut facts = vec![format!("Terminals: {}", self.terminals[..self.terminals.len() - 1].join(" "))];
        let defects = [
            ("Unreachable", &self.unreachable),
            ("Unproductive", &self.unproductive),
            ("Cyclic", &self.cyclic),
            ("Left-recursive", &self.left_recursive),
        ];
        for (title, names) in defects.into_iter().filter(|(_, names)| !names.is_empty()) {
            facts.push(format!("{title}: {}", names.join(" ")));
        }
        page.lines(&facts)
    }

    fn write_sets(&self, page: &mut dyn Page) -> io::Result<()> {
        let row = |name: &Text| {
            let is_nullable = self.first[name].last().is_some_and(|last| **last == *EMPTY);
            let nullable = if is_nullable { "yes" } else { "no" };
            vec![name.to_string(), nullable.to_owned(), self.first[name].join(" "), self.follow[name].join(" ")]
        };
        page.heading("Sets")?;
        page.table(&["", "nullable", "FIRST", "FOLLOW"], &|| Box::new(self.nonterminals_by_rule.iter().map(row)))
    }

    fn verdict(&self, method: Method, holds: Option<bool>) -> String {
        match holds {
            Some(true) => format!("{method}: yes"),
            Some(false) if method == self.method && self.conflicts.is_empty() => {
                format!("{method}: no, but precedence settles every conflict")
            }
            Some(false) => format!("{method}: no"),
            None => format!("{method}: unknown, as its automaton is past the limit"),
        }
    }

    fn write_states(&self, page: &mut dyn Page) -> io::Result<()> {
        let headings = ["state", "item", "next", "lookaheads"];
        let headings = if self.states[0].lookaheads.is_empty() { &headings[..3] } else { &headings };
        page.heading("Item sets")?;
        page.table(headings, &|| {
            Box::new(self.states.iter().enumerate().flat_map(|(number, it)| item_rows(number, it)))
        })
    }

    fn write_settled(&self, page: &mut dyn Page) -> io::Result<()> {
        if self.settled.is_empty() {
            return Ok(());
        }
        let row = |settled: &super::Settled| {
            let after = if settled.after.is_empty() { "error" } else { &settled.after };
            vec![settled.state.to_string(), settled.terminal.to_string(), settled.before.to_string(), after.to_owned()]
        };
        page.heading("Settled by precedence")?;
        page.table(&["state", "on", "was", "is"], &|| Box::new(self.settled.iter().map(row)))
    }

    fn write_conflicts(&self, page: &mut dyn Page) -> io::Result<()> {
        if self.conflicts.is_empty() {
            return page.verdict("No conflicts.");
        }
        page.heading(&counted(self.conflicts.len(), "conflict"))?;
        for conflict in &self.conflicts {
            let Conflict { terminal, kind, cell, .. } = conflict;
            page.lines(&[match (conflict.state, &conflict.nonterminal) {
                (Some(state), _) => format!("State {state} on {terminal}: {kind}, {cell}"),
                (_, row) => {
                    format!("Row {} on {terminal}: {kind}, productions {cell}", row.as_deref().unwrap_or_default())
                }
            }])?;
            let mut details: Vec<String> = conflict.items.iter().map(|item| format!("  {item}")).collect();
            details.push(example_text(conflict));
            details.extend(self.remedy(conflict));
            page.verbatim(&details)?;
        }
        Ok(())
    }

    fn remedy(&self, conflict: &Conflict) -> Option<String> {
        match conflict.free_in {
            Some(method) => Some(format!("{method} is free of this conflict.")),
            None if self.method == Method::Lr1 => None,
            None if self.classes[&Method::Lr1].is_none() => {
                Some("No stronger method is known to be free of it.".into())
            }
            None => Some("No stronger method is free of it.".to_owned()),
        }
    }
}

/// The kernel, and then the closure with a `+` before each item.
fn marked_items(state: &State) -> impl Iterator<Item = String> {
    let kernel = state.kernel.iter().map(|item| format!("  {item}"));
    kernel.chain(state.closure.iter().map(|item| format!("+ {item}")))
}

fn item_rows(number: usize, state: &State) -> impl Iterator<Item = Vec<String>> {
    marked_items(state).enumerate().map(move |(index, item)| {
        let title = if index == 0 { number.to_string() } else { String::new() };
        let next = state.successors[index].map_or(String::new(), |next| next.to_string());
        [title, item, next].into_iter().chain(state.lookaheads.get(index).map(|set| set.join(" "))).collect()
    })
}

/// The dot stands where the parser has got to.
fn example_text(conflict: &Conflict) -> String {
    let Some(example) = &conflict.example else { return "No input reaches it.".to_owned() };
    let with_dot = |read: &[Text]| [read, &["•".into(), conflict.terminal.clone()]].concat().join(" ");
    match &example.input {
        Some(input) => format!("Shortest input: {}", with_dot(input)),
        None => format!("The shortest input is too long to show. It ends like this: {}", with_dot(&example.symbols)),
    }
}
