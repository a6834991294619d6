//! Why a submission has failed a test, in words for the student.

use super::case::{Case, Origin};
use super::expected::Expected;
use crate::Message;
use crate::compare::values_around;
use crate::diagnostics::printable;
use crate::run::Ending;

/// A longer program is not worth printing: `--keep` saves it, or the teacher has its file.
const MAX_PROGRAM_LINES: usize = 24;

const MAX_QUOTED_LINES: usize = 12;
const MAX_QUOTED_COLUMNS: usize = 160;

#[derive(Clone)]
pub(super) struct Problem {
    /// One sentence, which says nothing of the test itself. Two failures are of one kind if they have the same.
    pub summary: String,
    /// Whole lines.
    pub details: String,
    /// The line of the submission's own output that says the most.
    complaint: Option<String>,
}

impl Problem {
    pub fn new(summary: impl Into<String>) -> Problem {
        Problem { summary: summary.into(), details: String::new(), complaint: None }
    }

    /// Adds the end of what a command printed, since that is where it stopped.
    pub fn quoting(mut self, printed: &str) -> Problem {
        let mut lines: Vec<&str> =
            printed.lines().rev().filter(|line| !line.trim().is_empty()).take(MAX_QUOTED_LINES).collect();
        lines.reverse();
        let telling = lines.iter().find(|line| line.to_ascii_lowercase().contains("error")).or(lines.last());
        self.complaint = telling.map(|line| safe(line.trim()));
        self.details.extend(lines.iter().map(|line| format!("  > {}\n", safe(line))));
        self
    }

    /// Adds the input, and the values that were wanted and those that came.
    pub fn showing_run(
        mut self,
        case: &Case,
        expected: &Expected,
        values: &[i32],
        stopped_by: Option<&Message>,
    ) -> Problem {
        let common = expected.run.values.iter().zip(values).take_while(|(first, second)| first == second).count();
        if !case.input.numbers.is_empty() {
            self.details += &format!("  input     {}\n", values_around(&case.input.numbers, 0).english());
        }
        let then_fault = if expected.run.ending == Ending::Fault { "  (and then a fault)" } else { "" };
        self.details += &format!("  expected  {}{then_fault}\n", values_around(&expected.run.values, common).english());
        let label = if expected.watches_stores { "stored  " } else { "printed " };
        let stop = stopped_by.map_or(String::new(), |reason| format!("  (stopped: {})", reason.english()));
        self.details += &format!("  {label}  {}{stop}\n", values_around(values, common).english());
        self
    }

    pub fn in_brief(&self) -> String {
        match &self.complaint {
            Some(complaint) => format!("{} It says: {complaint}", self.summary),
            None => self.summary.clone(),
        }
    }

    pub fn in_full(&self) -> String {
        format!("{}\n{}", self.summary, self.details)
    }

    /// As `in_full`, with the program first if it is short.
    pub fn with_program(&self, case: &Case, introduction: &str) -> String {
        let text = super::output::decode(&case.source);
        if !(1..=MAX_PROGRAM_LINES).contains(&text.lines().count()) {
            let is_ours = !matches!(case.origin, Origin::Golden);
            return format!(
                "{}{}\n{}",
                self.summary,
                if is_ours { " --keep saves the program." } else { "" },
                self.details
            );
        }
        let numbered: String =
            text.lines().zip(1..).map(|(line, number)| format!("{number:>4} | {}\n", safe(line))).collect();
        format!("{} {introduction}\n{numbered}{}", self.summary, self.details)
    }
}

/// A line of someone else's, cut short and made safe for a terminal.
pub(super) fn safe(line: &str) -> String {
    line.chars()
        .take(MAX_QUOTED_COLUMNS)
        .map(|character| if character == '\t' { ' ' } else { printable(character) })
        .collect()
}
