//! A comparison as a report for people.

use std::fmt::{self, Display, Formatter};

use pcode_vm::Op;
use unicode_width::UnicodeWidthStr;

use super::{Behaviour, Comparison, Difference, DifferingRun, Verdict};
use crate::diagnostics::printable;
use crate::{Message, message};

const SHOWN_VALUES: usize = 20;
const SHOWN_CHARACTERS: usize = 100;

impl Display for Comparison {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.locale.say(&self.headline()))?;
        if let (Verdict::Same, Some(reason)) = (self.verdict, self.left_out.clone()) {
            let left_out = match self.runs_tried - self.runs_counted {
                1 => message!("That leaves out 1 more run, in the last of which {reason}.", reason),
                count => message!("That leaves out {count} more runs, in the last of which {reason}.", count, reason),
            };
            writeln!(f, "{}", self.locale.say(&left_out))?;
        }
        if let Some(run) = &self.run {
            writeln!(f)?;
            self.write_run(run, f)?;
        }
        if let Some(difference) = self.difference.as_ref().filter(|_| self.verdict != Verdict::Undecided) {
            writeln!(f)?;
            self.write_difference(difference, f)?;
        }
        Ok(())
    }
}

impl Comparison {
    fn headline(&self) -> Message {
        let (source, listing, count) = (shown(&self.source), shown(&self.listing), self.runs_counted);
        let runs = if count == 1 { message!("1 run") } else { message!("{count} runs", count) };
        match (self.verdict, self.left_out.clone()) {
            (Verdict::Same, _) if self.is_same_code => message!(
                "{listing} behaves like {source} in {runs}, and its code is the same as ours.",
                listing,
                source,
                runs
            ),
            (Verdict::Same, _) => message!(
                "{listing} behaves like {source} in {runs}, though its code differs from ours.",
                listing,
                source,
                runs
            ),
            (Verdict::Different, _) => message!("{listing} does not behave like {source}.", listing, source),
            (Verdict::Unloadable, _) => message!("{listing} has errors, and cannot run.", listing),
            (Verdict::Undecided, Some(reason)) => message!("No run counts, because {reason}.", reason),
            (Verdict::Undecided, None) => message!("{source} has errors, so there is nothing to compare with.", source),
        }
    }

    fn write_run(&self, DifferingRun { input, expected, actual }: &DifferingRun, f: &mut Formatter<'_>) -> fmt::Result {
        let common = expected.values.iter().zip(&actual.values).take_while(|(first, second)| first == second).count();
        let outcome = |behaviour: &Behaviour| {
            let values = values_around(&behaviour.values, common);
            match (behaviour.stopped_by.clone(), behaviour.stopped_on_line) {
                (Some(reason), Some(line)) => {
                    message!("{values}  (stopped on line {line}: {reason})", values, line, reason)
                }
                _ => values,
            }
        };
        let rows = [
            (message!("input"), values_around(input, 0)),
            (message!("expected"), outcome(expected)),
            (if self.compares_stores { message!("stored") } else { message!("printed") }, outcome(actual)),
        ];
        write_rows(&rows.map(|(label, text)| (self.locale.say(&label), self.locale.say(&text))), f)
    }

    /// The explanation, and under it the lines that it is about.
    pub(crate) fn write_difference(&self, difference: &Difference, f: &mut dyn fmt::Write) -> fmt::Result {
        let mut rows = Vec::new();
        let Difference { source, related, listing, ours, .. } = difference;
        for (file, line) in [(&self.source, source), (&self.source, related), (&self.listing, listing)] {
            rows.extend(line.as_ref().map(|line| (format!("{}:{}", shown(file), line.line), shown(&line.text))));
        }
        rows.extend(ours.as_ref().map(|ours| (self.locale.say(&message!("ours")), self.locale.say(ours))));
        writeln!(f, "{}", self.locale.say(&difference.explanation))?;
        write_rows(&rows, f)
    }
}

fn write_rows(rows: &[(String, String)], f: &mut dyn fmt::Write) -> fmt::Result {
    let width = rows.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
    for (label, text) in rows {
        writeln!(f, "  {label}{}  {text}", " ".repeat(width - label.width()))?;
    }
    Ok(())
}

/// What an operation does. Only those of PL/0 can be translated, as only its code is lined up.
pub(super) fn meaning_of(op: Op) -> Message {
    let formula = op.meaning().strip_prefix("replace x and y with ").filter(|result| result.starts_with("x "));
    match (op, formula) {
        (_, Some(formula)) => message!("replace x and y with {formula}", formula),
        (Op::Negate, _) => message!("replace y with -y"),
        (Op::Odd, _) => message!("replace y with 1 if it is odd, else 0"),
        (Op::Return, _) => message!("return from a procedure"),
        (Op::Write, _) => message!("pop and print"),
        (Op::WriteLine, _) => message!("print a line end"),
        (Op::Read, _) => message!("read and push"),
        _ => Message::verbatim(op.meaning()),
    }
}

/// A user's text, made safe for a terminal and cut short.
fn shown(text: &str) -> String {
    let start: String =
        text.chars().take(SHOWN_CHARACTERS).map(|c| if c == '\t' { ' ' } else { printable(c) }).collect();
    if text.chars().nth(SHOWN_CHARACTERS).is_some() { start + "…" } else { start }
}

/// A line's worth of values, with the one at `index` among them.
pub(crate) fn values_around(values: &[i32], index: usize) -> Message {
    let first = index.saturating_sub(SHOWN_VALUES * 3 / 4).min(values.len());
    let mut words: Vec<String> = values[first..].iter().take(SHOWN_VALUES).map(i32::to_string).collect();
    if first + SHOWN_VALUES < values.len() {
        words.push("...".to_owned());
    }
    let values = words.join(" ");
    match first {
        0 if values.is_empty() => message!("nothing"),
        0 => Message::verbatim(values),
        count => message!("({count} more) {values}", count, values),
    }
}
