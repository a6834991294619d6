//! A comparison as a report for people.

use std::fmt::{self, Display, Formatter};

use unicode_width::UnicodeWidthStr;

use super::{Behaviour, Comparison, Difference, DifferingRun, Verdict};
use crate::diagnostics::{counted, printable};

const SHOWN_VALUES: usize = 20;
const SHOWN_CHARACTERS: usize = 100;

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (source, listing) = (shown(&self.source), shown(&self.listing));
        let runs = counted(self.runs_counted, "run");
        match (self.verdict, &self.left_out) {
            (Verdict::Same, _) if self.is_same_code => {
                writeln!(f, "{listing} behaves like {source} in {runs}, and its code is the same as ours.")?;
            }
            (Verdict::Same, _) => {
                writeln!(f, "{listing} behaves like {source} in {runs}, though its code differs from ours.")?
            }
            (Verdict::Different, _) => writeln!(f, "{listing} does not behave like {source}.")?,
            (Verdict::Unloadable, _) => writeln!(f, "{listing} has errors, and cannot run.")?,
            (Verdict::Undecided, Some(reason)) => return writeln!(f, "No run counts, because {reason}."),
            (Verdict::Undecided, None) => {
                return writeln!(f, "{source} has errors, so there is nothing to compare with.");
            }
        }
        if let (Verdict::Same, Some(reason)) = (self.verdict, &self.left_out) {
            let left_out = counted(self.runs_tried - self.runs_counted, "more run");
            writeln!(f, "That leaves out {left_out}, in the last of which {reason}.")?;
        }
        if let Some(run) = &self.run {
            writeln!(f)?;
            self.write_run(run, f)?;
        }
        if let Some(difference) = &self.difference {
            writeln!(f)?;
            self.write_difference(difference, f)?;
        }
        Ok(())
    }
}

impl Comparison {
    fn write_run(&self, DifferingRun { input, expected, actual }: &DifferingRun, f: &mut Formatter<'_>) -> fmt::Result {
        let common = expected.values.iter().zip(&actual.values).take_while(|(first, second)| first == second).count();
        let outcome = |behaviour: &Behaviour| match (&behaviour.stopped_by, behaviour.stopped_on_line) {
            (Some(reason), Some(line)) => {
                format!("{}  (stopped on line {line}: {reason})", values_around(&behaviour.values, common))
            }
            _ => values_around(&behaviour.values, common),
        };
        writeln!(f, "  input     {}", values_around(input, 0))?;
        writeln!(f, "  expected  {}", outcome(expected))?;
        writeln!(f, "  {}  {}", if self.compares_stores { "stored  " } else { "printed " }, outcome(actual))
    }

    /// The explanation, and under it the lines that it is about.
    pub(crate) fn write_difference(&self, difference: &Difference, f: &mut dyn fmt::Write) -> fmt::Result {
        let mut rows = Vec::new();
        let Difference { source, related, listing, .. } = difference;
        for (file, line) in [(&self.source, source), (&self.source, related), (&self.listing, listing)] {
            rows.extend(line.as_ref().map(|line| (format!("{}:{}", shown(file), line.line), shown(&line.text))));
        }
        rows.extend(difference.ours.clone().map(|instruction| ("ours".to_owned(), instruction)));
        writeln!(f, "{}", difference.explanation)?;
        let width = rows.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
        for (label, text) in rows {
            writeln!(f, "  {label}{}  {text}", " ".repeat(width - label.width()))?;
        }
        Ok(())
    }
}

/// A user's text, made safe for a terminal and cut short.
fn shown(text: &str) -> String {
    let start: String =
        text.chars().take(SHOWN_CHARACTERS).map(|c| if c == '\t' { ' ' } else { printable(c) }).collect();
    if text.chars().nth(SHOWN_CHARACTERS).is_some() { start + "…" } else { start }
}

/// A line's worth of values, with the one at `index` among them.
pub(crate) fn values_around(values: &[i32], index: usize) -> String {
    let first = index.saturating_sub(SHOWN_VALUES * 3 / 4).min(values.len());
    let mut words: Vec<String> = values[first..].iter().take(SHOWN_VALUES).map(i32::to_string).collect();
    if first > 0 {
        words.insert(0, format!("({first} more)"));
    }
    if first + SHOWN_VALUES < values.len() {
        words.push("...".to_owned());
    }
    if words.is_empty() { "nothing".to_owned() } else { words.join(" ") }
}
