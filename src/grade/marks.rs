//! What a submission has scored, and the report on it.

use std::time::Duration;

use super::problem::safe;

/// A compiler with one fault fails many tests in the same way. The rest are only named.
const FAILURES_IN_FULL: usize = 3;

/// The marks of one submission.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Marks {
    /// Each group of the set-up, in order.
    pub groups: Vec<GroupMarks>,
    /// If no test has passed, why, in a line.
    pub reason: Option<String>,
    /// If no test could even be tried, why, with any messages of the build.
    pub obstacle: Option<String>,
    /// Remarks that cost no marks, such as that a file with nearly the right name was taken.
    pub notes: Vec<String>,
}

/// The marks for one group of tests.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GroupMarks {
    /// Its name.
    pub name: String,
    /// Whether students are to learn no more of it than their score.
    pub is_hidden: bool,
    /// What its tests are worth together.
    pub max_score: f64,
    /// Each of its tests.
    pub tests: Vec<TestMarks>,
}

/// The result of one test.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestMarks {
    /// Its name.
    pub name: String,
    /// For a built-in test, the rule of the language that it is about.
    pub rule: Option<&'static str>,
    /// What it is worth.
    pub max_score: f64,
    /// How long it took.
    pub time: Duration,
    /// How it failed, if it did.
    pub problem: Option<String>,
    /// For a built-in or random test that has failed, the names and contents of files that make it a golden test.
    pub golden_files: Vec<(String, Vec<u8>)>,
}

/// A score as it is shown: to two decimal places at most, and never rounded up to look like full marks.
pub fn points(score: f64, max_score: f64) -> f64 {
    let rounded = |value: f64| (value * 100.0).round() / 100.0;
    if score < max_score && rounded(score) == rounded(max_score) {
        rounded((max_score - 0.01).max(0.0))
    } else {
        rounded(score)
    }
}

fn out_of(score: f64, max_score: f64) -> String {
    format!("{}/{}", points(score, max_score), points(max_score, max_score))
}

impl GroupMarks {
    /// What the tests that have passed are worth.
    pub fn score(&self) -> f64 {
        let passed = self.tests.iter().filter(|test| test.problem.is_none()).count();
        if passed == self.tests.len() {
            self.max_score
        } else {
            self.max_score * passed as f64 / self.tests.len() as f64
        }
    }

    fn write_failures(&self, text: &mut String) {
        let failures = self.tests.iter().filter_map(|test| Some((test, test.problem.as_ref()?)));
        for (index, (test, problem)) in failures.enumerate() {
            let heading = match test.rule {
                Some(rule) => format!("  FAILED {} ({rule})\n", test.name),
                None => format!("  FAILED {}\n", safe(&test.name)),
            };
            if index < FAILURES_IN_FULL {
                *text += &format!("\n{heading}{}", indented(problem));
            } else {
                *text += &format!("{}{heading}", if index == FAILURES_IN_FULL { "\n" } else { "" });
            }
        }
    }
}

impl Marks {
    /// The total.
    pub fn score(&self) -> f64 {
        self.groups.iter().map(GroupMarks::score).sum()
    }

    /// What all the tests are worth.
    pub fn max_score(&self) -> f64 {
        self.groups.iter().map(|group| group.max_score).sum()
    }

    /// The tests of all the groups.
    pub fn tests(&self) -> impl Iterator<Item = &TestMarks> {
        self.groups.iter().flat_map(|group| &group.tests)
    }

    /// The line `NAME: 17.5/20`, and under it any notes, and the reason for a score of nothing.
    pub fn summary(&self, name: &str) -> String {
        let mut text = format!("{}: {}\n", safe(name), out_of(self.score(), self.max_score()));
        text.extend(self.notes.iter().map(|note| format!("  note: {note}\n")));
        text.extend(self.reason.iter().map(|reason| format!("  {reason}\n")));
        text
    }

    /// The summary, each group's score and the failures. Those of hidden groups are left out unless they are asked for.
    pub fn report(&self, name: &str, shows_hidden: bool) -> String {
        let mut text = self.summary(name);
        if let Some(obstacle) = &self.obstacle {
            text.extend(obstacle.lines().skip(1).map(|line| format!("{line}\n")));
            return text;
        }
        for group in &self.groups {
            text += &format!("  {}: {}\n", safe(&group.name), out_of(group.score(), group.max_score));
        }
        for group in self.groups.iter().filter(|group| shows_hidden || !group.is_hidden) {
            group.write_failures(&mut text);
        }
        text
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}
