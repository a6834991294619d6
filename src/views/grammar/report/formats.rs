//! A report as text, as Markdown, and as a graph for Graphviz.

use std::collections::BTreeSet;
use std::io::{self, Write};

use lr_tables::{EMPTY, Method};

use super::{Conflict, Report, State};
use crate::views::View;
use crate::views::grammar::page::{MarkdownPage, Page, TextPage};
use crate::views::grammar::texts::{Text, dot_escaped};
use crate::{Message, message};

impl View for Report {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut TextPage::new(out, self.locale))
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::views::write_json(self, out)
    }
}

impl Report {
    /// Writes what the text has, with real tables and headings.
    pub fn write_markdown(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_page(&mut MarkdownPage { out, locale: self.locale })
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
        page.heading(message!("Shortest sentences"))?;
        if self.sentences.is_empty() {
            let is_empty = self.unproductive.contains(&self.start);
            page.lines(&[if is_empty {
                message!("There are none.")
            } else {
                message!("All have more than 100 terminals.")
            }])?;
        } else {
            page.verbatim(&self.sentences)?;
        }
        page.heading(message!("Classes"))?;
        page.lines(
            &self.classes.iter().map(|(&method, &holds)| self.verdict(method, holds)).collect::<Vec<Message>>(),
        )?;
        if self.method != Method::Ll1 {
            self.write_states(page)?;
        }
        page.heading(message!("{method} table", method = self.method))?;
        page.grid(&self.grid)?;
        self.write_settled(page)?;
        self.write_conflicts(page)
    }

    fn write_grammar(&self, page: &mut dyn Page) -> io::Result<()> {
        page.heading(message!("Grammar"))?;
        let has_select = !self.select.is_empty();
        // A top-down parser starts from the start symbol itself, and has no use for an added production.
        let is_added = |number: usize| number == 0 && !self.productions[0].starts_with(&format!("{} ->", self.start));
        let row = move |(number, production): (usize, &String)| {
            let select = self.select.get(number).filter(|_| !is_added(number)).map(|set| set.join(" "));
            [number.to_string(), production.clone()].into_iter().chain(select).collect()
        };
        let headings = [message!("no."), message!("production"), Message::verbatim("SELECT")];
        let headings = if has_select { &headings } else { &headings[..2] };
        page.table(headings, &|| Box::new(self.productions.iter().enumerate().map(row)))?;

        let mut facts =
            vec![message!("Terminals: {names}", names = self.terminals[..self.terminals.len() - 1].join(" "))];
        let listed = |names: &[Text]| (!names.is_empty()).then(|| names.join(" "));
        facts.extend(listed(&self.unreachable).map(|names| message!("Unreachable: {names}", names)));
        facts.extend(listed(&self.unproductive).map(|names| message!("Unproductive: {names}", names)));
        facts.extend(listed(&self.cyclic).map(|names| message!("Cyclic: {names}", names)));
        facts.extend(listed(&self.left_recursive).map(|names| message!("Left-recursive: {names}", names)));
        page.lines(&facts)
    }

    fn write_sets(&self, page: &mut dyn Page) -> io::Result<()> {
        let row = |name: &Text| {
            let is_nullable = self.first[name].last().is_some_and(|last| **last == *EMPTY);
            let nullable = if is_nullable { message!("yes") } else { message!("no") };
            vec![name.to_string(), self.locale.say(&nullable), self.first[name].join(" "), self.follow[name].join(" ")]
        };
        page.heading(message!("Sets"))?;
        let headings =
            [Message::verbatim(""), message!("nullable"), Message::verbatim("FIRST"), Message::verbatim("FOLLOW")];
        page.table(&headings, &|| Box::new(self.nonterminals_by_rule.iter().map(row)))
    }

    fn verdict(&self, method: Method, holds: Option<bool>) -> Message {
        match holds {
            Some(true) => message!("{method}: yes", method),
            Some(false) if method == self.method && self.conflicts.is_empty() => {
                message!("{method}: no, but precedence settles every conflict", method)
            }
            Some(false) => message!("{method}: no", method),
            None => message!("{method}: unknown, as its automaton is past the limit", method),
        }
    }

    fn write_states(&self, page: &mut dyn Page) -> io::Result<()> {
        let headings = [message!("state"), message!("item"), message!("next"), message!("lookaheads")];
        let headings = if self.states[0].lookaheads.is_empty() { &headings[..3] } else { &headings };
        page.heading(message!("Item sets"))?;
        page.table(headings, &|| {
            Box::new(self.states.iter().enumerate().flat_map(|(number, it)| item_rows(number, it)))
        })
    }

    fn write_settled(&self, page: &mut dyn Page) -> io::Result<()> {
        if self.settled.is_empty() {
            return Ok(());
        }
        let row = |settled: &super::Settled| {
            let after =
                if settled.after.is_empty() { self.locale.say(&message!("error")) } else { settled.after.to_string() };
            vec![settled.state.to_string(), settled.terminal.to_string(), settled.before.to_string(), after]
        };
        page.heading(message!("Settled by precedence"))?;
        page.table(&[message!("state"), message!("on"), message!("was"), message!("is")], &|| {
            Box::new(self.settled.iter().map(row))
        })
    }

    fn write_conflicts(&self, page: &mut dyn Page) -> io::Result<()> {
        if self.conflicts.is_empty() {
            return page.verdict(message!("No conflicts."));
        }
        let count = self.conflicts.len();
        page.heading(if count == 1 { message!("1 conflict") } else { message!("{count} conflicts", count) })?;
        for conflict in &self.conflicts {
            let (terminal, kind, cell) = (&conflict.terminal, kind_of(conflict), &conflict.cell);
            page.lines(&[match (conflict.state, &conflict.nonterminal) {
                (Some(state), _) => {
                    message!("State {state} on {terminal}: {kind}, {cell}", state, terminal, kind, cell)
                }
                (_, row) => {
                    message!(
                        "Row {row} on {terminal}: {kind}, productions {cell}",
                        row = row.as_deref().unwrap_or_default(),
                        terminal,
                        kind,
                        cell
                    )
                }
            }])?;
            let mut details: Vec<String> = conflict.items.iter().map(|item| format!("  {item}")).collect();
            details.push(page.say(&example_text(conflict)));
            details.extend(self.remedy(conflict).map(|remedy| page.say(&remedy)));
            page.verbatim(&details)?;
        }
        Ok(())
    }

    fn remedy(&self, conflict: &Conflict) -> Option<Message> {
        match conflict.free_in {
            Some(method) => Some(message!("{method} is free of this conflict.", method)),
            None if self.method == Method::Lr1 => None,
            None if self.classes[&Method::Lr1].is_none() => {
                Some(message!("No stronger method is known to be free of it."))
            }
            None => Some(message!("No stronger method is free of it.")),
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

fn kind_of(conflict: &Conflict) -> Message {
    match conflict.kind.as_str() {
        "shift/reduce" => message!("shift/reduce"),
        "reduce/reduce" => message!("reduce/reduce"),
        sets => Message::verbatim(sets),
    }
}

/// The dot stands where the parser has got to.
fn example_text(conflict: &Conflict) -> Message {
    let Some(example) = &conflict.example else { return message!("No input reaches it.") };
    let with_dot = |read: &[Text]| [read, &["•".into(), conflict.terminal.clone()]].concat().join(" ");
    match &example.input {
        Some(input) => message!("Shortest input: {input}", input = with_dot(input)),
        None => message!(
            "The shortest input is too long to show. It ends like this: {input}",
            input = with_dot(&example.symbols)
        ),
    }
}
