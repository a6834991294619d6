//! A built parser as text, as a table for a spreadsheet, and as a graph for Graphviz.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use super::{BuiltParser, Names};
use crate::views::View;
use crate::views::grammar::texts::dot_escaped;
use crate::views::table::write_aligned;
use crate::{Locale, message};

impl View for BuiltParser {
    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::views::write_json(self, out)
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let say = |message| self.locale.say(&message);
        let (language, productions, states) = (&self.language, self.productions.len(), self.states.len());
        let title = message!("{language}: {productions} productions, {states} states", language, productions, states);
        writeln!(out, "{}\n\n{}", say(title), say(message!("PRODUCTIONS")))?;
        for (number, production) in self.productions.iter().enumerate() {
            writeln!(out, "{number:>5}  {production}")?;
        }
        for (title, sets) in [("FIRST", &self.first), ("FOLLOW", &self.follow)] {
            writeln!(out, "\n{title}")?;
            write_aligned(out, self.nonterminals.iter().map(|name| vec![format!("  {name}"), spaced(&sets[name])]))?;
        }
        writeln!(out, "\n{}", say(message!("ITEM SETS, with their rows of ACTION and GOTO")))?;
        for (number, state) in self.states.iter().enumerate() {
            writeln!(out, "\n{}", say(message!("state {row}", row = number)))?;
            state.kernel.iter().try_for_each(|item| writeln!(out, "    {item}"))?;
            state.closure.iter().try_for_each(|item| writeln!(out, "  + {item}"))?;
            write_row(out, "ACTION", &state.action, self.locale)?;
            write_row(out, "GOTO", &state.goto, self.locale)?;
        }
        let verdict = |method, holds| {
            say(if holds { message!("{method}: yes", method) } else { message!("{method}: no", method) })
        };
        writeln!(out, "\n{}\n{}", verdict("LALR(1)", self.lalr), verdict("SLR(1)", self.slr))?;
        for (number, state) in self.states.iter().enumerate().filter(|(_, state)| !state.slr_conflicts.is_empty()) {
            let symbols = spaced(&state.slr_conflicts);
            writeln!(out, "  {}", say(message!("state {number} would conflict on {symbols}", number, symbols)))?;
        }
        Ok(())
    }
}

fn spaced(symbols: &Names) -> String {
    symbols.iter().copied().collect::<Vec<&str>>().join(" ")
}

/// Writes each entry once, with all the symbols that have it.
fn write_row<T: Display + Ord>(
    out: &mut dyn Write,
    title: &str,
    row: &BTreeMap<&'static str, T>,
    locale: Locale,
) -> io::Result<()> {
    let mut by_entry: BTreeMap<&T, Names> = BTreeMap::new();
    for (symbol, entry) in row {
        by_entry.entry(entry).or_default().insert(symbol);
    }
    for (entry, symbols) in &by_entry {
        let line = message!("{entry} on {symbols}", entry = format!("{entry:<4}"), symbols = spaced(symbols));
        writeln!(out, "    {title:<6} {}", locale.say(&line))?;
    }
    Ok(())
}

impl BuiltParser {
    /// ACTION and GOTO, a row for each state. Terminals keep their quotes, so a spreadsheet takes none for a formula.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(["state"].iter().chain(&self.terminals).chain(&self.nonterminals))?;
        for (number, state) in self.states.iter().enumerate() {
            let actions = self.terminals.iter().map(|terminal| state.action.get(terminal).cloned());
            let gotos = self.nonterminals.iter().map(|name| state.goto.get(name).map(usize::to_string));
            csv.write_record(
                [Some(number.to_string())].into_iter().chain(actions).chain(gotos).map(Option::unwrap_or_default),
            )?;
        }
        out.write_all(&csv.into_inner().map_err(|error| error.into_error())?)
    }

    /// The automaton, with the kernel items in each state.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph parser {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];")?;
        for (number, state) in self.states.iter().enumerate() {
            let items: String = state.kernel.iter().map(|item| format!("{}\\l", dot_escaped(item))).collect();
            writeln!(out, "  {number} [label=\"state {number}\\l{items}\"];")?;
            for (terminal, next) in
                state.action.iter().filter_map(|(terminal, action)| Some((terminal, action.strip_prefix('s')?)))
            {
                writeln!(out, "  {number} -> {next} [label=\"{}\"];", dot_escaped(terminal))?;
            }
            for (name, next) in &state.goto {
                writeln!(out, "  {number} -> {next} [label=\"{}\", style=dashed];", dot_escaped(name))?;
            }
        }
        writeln!(out, "}}")
    }
}
