//! Where the machine is to stop: at breakpoints, and when a watched variable changes.

use std::collections::BTreeMap;

use super::Session;
use super::variables::{Located, MAX_READ_CELLS};
use crate::diagnostics::quoted;

pub(super) struct Watch {
    name: String,
    place: Located,
    value: Vec<i32>,
}

impl Session<'_> {
    pub(super) fn add_breakpoint(&mut self, place: &str) -> Result<String, String> {
        let addresses = match place.parse() {
            Ok(line) => self.addresses_of_line(line),
            Err(_) => self.addresses_of_procedure(place),
        };
        let Some(&first) = addresses.first() else {
            return Err(format!("{} is neither a line with code nor a procedure", quoted(place)));
        };
        self.breakpoints.extend(addresses.into_iter().map(|address| (address, place.to_owned())));
        Ok(format!("breakpoint {place} set at line {}", self.compilation.line_at(first)))
    }

    /// For the first line from `wanted` on that has code, where that code starts in each procedure.
    fn addresses_of_line(&self, wanted: usize) -> Vec<usize> {
        let lines: Vec<usize> = (0..self.program.code.len()).map(|address| self.compilation.line_at(address)).collect();
        let candidates =
            (0..lines.len()).filter(|&address| lines[address] >= wanted && self.is_stopping_place(address));
        let line = candidates.clone().map(|address| lines[address]).min();
        let mut starts = BTreeMap::new();
        for address in candidates.filter(|&address| Some(lines[address]) == line) {
            starts.entry(self.compilation.table.procedure_at(address)).or_insert(address);
        }
        starts.into_values().collect()
    }

    fn addresses_of_procedure(&self, name: &str) -> Vec<usize> {
        let (table, source) = (&self.compilation.table, self.compilation.source());
        let named =
            (0..table.procedures.len()).filter(|&id| table.procedure_name(id, source).eq_ignore_ascii_case(name));
        let bodies = named.filter_map(|id| Some(table.procedures[id].entry?.address() + 1));
        bodies.filter(|&address| !self.compilation.is_start_up(address)).collect()
    }

    pub(super) fn check_breakpoints(&self) -> Option<String> {
        self.breakpoints.get(&self.address()).map(|name| format!("breakpoint {name}"))
    }

    pub(super) fn list_breakpoints(&self) -> String {
        let mut lines = Vec::new();
        for (&address, name) in &self.breakpoints {
            lines.push(format!("breakpoint {name} at line {}", self.compilation.line_at(address)));
        }
        for watch in &self.watches {
            lines.push(format!("watch {}", watch.name));
        }
        if lines.is_empty() { "there are no breakpoints".to_owned() } else { lines.join("\n") }
    }

    /// With no name, deletes them all.
    pub(super) fn delete(&mut self, name: &str) -> Result<String, String> {
        let before = self.breakpoints.len() + self.watches.len();
        self.breakpoints.retain(|_, known| !name.is_empty() && known != name);
        self.watches.retain(|watch| !name.is_empty() && watch.name != name);
        match before - self.breakpoints.len() - self.watches.len() {
            0 => Err("there is no such breakpoint or watch; `break` lists them".into()),
            count => Ok(format!("deleted {count}")),
        }
    }

    pub(super) fn watch(&mut self, name: &str) -> Result<String, String> {
        let place = self.locate(name)?;
        if place.cells() > MAX_READ_CELLS {
            return Err("that array is too large to watch; name one element, such as a[2]".into());
        }
        self.watches.push(Watch { name: name.to_owned(), value: place.read(&self.machine), place });
        Ok(format!("watching {name}"))
    }

    /// Says what has changed. A watch ends when its variable's frame does.
    pub(super) fn check_watches(&mut self) -> Option<String> {
        let base = self.machine.registers().base;
        let mut news = Vec::new();
        for Watch { name, place, value } in &mut self.watches {
            let now = place.read(&self.machine);
            if place.frame_base > base {
                news.push(format!("{name} is gone, and is no longer watched"));
            } else if now != *value {
                news.push(format!("{name} = {} (was {})", place.format(&now), place.format(value)));
                *value = now;
            }
        }
        if news.is_empty() {
            return None;
        }
        self.watches.retain(|watch| watch.place.frame_base <= base);
        Some(news.join("\n"))
    }
}
