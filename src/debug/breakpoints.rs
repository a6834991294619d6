//! Where the machine is to stop: at breakpoints, and when a watched variable changes.

use std::collections::BTreeMap;

use super::expression::{self, Expression};
use super::variables::{MAX_READ_CELLS, format_values};
use super::{Answer, Session};
use crate::diagnostics::quoted;
use crate::inspect::Place;
use crate::translate::Kind;
use crate::views::code;
use crate::{Message, message};

#[derive(Clone)]
pub(super) struct Breakpoint {
    /// The line or the procedure, as the user named it.
    name: String,
    /// As it was typed, and as it was read.
    condition: Option<(String, Expression)>,
}

pub(super) struct Watch {
    name: String,
    place: Place,
    value: Vec<i32>,
}

impl Session<'_> {
    /// `text` is a line or a procedure, and perhaps `if` and a condition.
    pub(super) fn add_breakpoint(&mut self, text: &str) -> Answer {
        let (name, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let addresses = self.addresses_of(name)?;
        let condition = match rest.trim().strip_prefix("if") {
            Some(condition) => Some((condition.trim().to_owned(), expression::parse(condition)?)),
            None if rest.is_empty() => None,
            None => return Err(message!("only a condition can come next, as in `break 12 if n > 3`")),
        };
        if let Some((_, condition)) = &condition {
            addresses.iter().try_for_each(|&address| self.check_names(condition, address))?;
        }
        let breakpoint = Breakpoint { name: name.to_owned(), condition };
        self.breakpoints.extend(addresses.iter().map(|&address| (address, breakpoint.clone())));
        let line = self.compilation.line_at(addresses[0]);
        Ok(self.say(if name.parse().is_ok_and(|asked: usize| asked != line) {
            message!("line {name} has no statement, so its breakpoint is at line {line}", name, line)
        } else {
            message!("breakpoint {name} set at line {line}", name, line)
        }))
    }

    /// Where the statements of a line or a procedure start. There is at least one such place.
    pub(super) fn addresses_of(&self, name: &str) -> Result<Vec<usize>, Message> {
        let addresses = match name.parse() {
            Ok(line) => self.addresses_of_line(line),
            Err(_) => self.addresses_of_procedure(name),
        };
        if addresses.is_empty() {
            return Err(message!("{name} is neither a line with code nor a procedure", name = quoted(name)));
        }
        Ok(addresses)
    }

    /// For the first line from `wanted` on that has code, where that code starts in each procedure.
    fn addresses_of_line(&self, wanted: usize) -> Vec<usize> {
        let lines: Vec<usize> =
            self.compilation.spans().iter().map(|&span| self.compilation.source().line_of(span)).collect();
        let has_code =
            |&address: &usize| lines[address] >= wanted && code::text_at(self.compilation, address).is_some();
        let candidates = (0..lines.len()).filter(has_code).filter(|&address| self.processor.is_stopping_place(address));
        let line = candidates.clone().map(|address| lines[address]).min();
        let mut starts = BTreeMap::new();
        for address in candidates.filter(|&address| Some(lines[address]) == line) {
            starts.entry(self.compilation.procedure_at(address)).or_insert(address);
        }
        starts.into_values().collect()
    }

    fn addresses_of_procedure(&self, name: &str) -> Vec<usize> {
        let (table, source) = (&self.compilation.table, self.compilation.source());
        let is_named = |id| table.procedure_name(id, source).eq_ignore_ascii_case(name);
        let mut entries = Vec::new();
        if let Some(code) = self.compilation.generated_tm() {
            let is_wanted = |symbol: usize| matches!(table.symbols[symbol].kind, Kind::Procedure(id) if is_named(id));
            entries.extend(code.addresses.iter().filter(|(symbol, _)| is_wanted(**symbol)).map(|(_, &at)| at as usize));
        } else {
            let named = (0..table.procedures.len()).filter(|&id| is_named(id));
            entries.extend(named.filter_map(|id| Some(table.procedures[id].entry?.address())));
        }
        // The first instruction only sets up the frame.
        entries.into_iter().map(|entry| entry + 1).filter(|&body| !self.compilation.is_start_up(body)).collect()
    }

    /// A condition that cannot be worked out stops the program too, or the breakpoint could be passed unnoticed.
    pub(super) fn check_breakpoints(&self) -> Option<String> {
        let Breakpoint { name, condition } = self.breakpoints.get(&self.snapshot().address)?;
        match condition.as_ref().map(|(_, condition)| self.evaluate(condition)) {
            Some(Ok(0)) => None,
            Some(Err(reason)) => {
                Some(self.say(message!("breakpoint {name}, whose condition has no value: {reason}", name, reason)))
            }
            _ => Some(self.say(message!("breakpoint {name}", name))),
        }
    }

    pub(super) fn list_breakpoints(&self) -> String {
        let mut lines = Vec::new();
        for (&address, Breakpoint { name, condition }) in &self.breakpoints {
            let line = self.compilation.line_at(address);
            lines.push(self.say(match condition {
                Some((condition, _)) => {
                    message!("breakpoint {name} at line {line} if {condition}", name, line, condition)
                }
                None => message!("breakpoint {name} at line {line}", name, line),
            }));
        }
        for Watch { name, .. } in &self.watches {
            lines.push(self.say(message!("watch {name}", name)));
        }
        if lines.is_empty() { self.say(message!("there are no breakpoints")) } else { lines.join("\n") }
    }

    /// With no name, deletes them all.
    pub(super) fn delete(&mut self, name: &str) -> Answer {
        let before = self.breakpoints.len() + self.watches.len();
        self.breakpoints.retain(|_, breakpoint| !name.is_empty() && breakpoint.name != name);
        self.watches.retain(|watch| !name.is_empty() && watch.name != name);
        match before - self.breakpoints.len() - self.watches.len() {
            0 => Err(message!("there is no such breakpoint or watch; `break` lists them")),
            count => Ok(self.say(message!("deleted {count}", count))),
        }
    }

    pub(super) fn watch(&mut self, name: &str) -> Answer {
        let place = self.locate(&expression::parse(name)?)?;
        if place.cell_count() > MAX_READ_CELLS {
            return Err(message!("that array is too large to watch; name one element, such as a[2]"));
        }
        self.watches.push(Watch { name: name.to_owned(), value: self.read(&place), place });
        Ok(self.say(message!("watching {name}", name)))
    }

    /// Says what has changed. A watch ends when its variable's frame does.
    pub(super) fn check_watches(&mut self) -> Option<String> {
        if self.watches.is_empty() {
            return None;
        }
        let mut news = Vec::new();
        for Watch { name, place, value: before } in std::mem::take(&mut self.watches) {
            if place.depth > self.snapshot().depth() {
                news.push(self.say(message!("{name} is gone, and is no longer watched", name)));
                continue;
            }
            let value = self.read(&place);
            if value != before {
                let (now, before) = (format_values(&place, &value), format_values(&place, &before));
                news.push(self.say(message!("{name} = {now} (was {before})", name = &name, now, before)));
            }
            self.watches.push(Watch { name, place, value });
        }
        if news.is_empty() { None } else { Some(news.join("\n")) }
    }
}
