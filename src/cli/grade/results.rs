//! The marks in the forms that other programs read.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

use pl0::grade::{Marks, points};
use pl0::printable;
use serde_json::json;

use super::Graded;
use crate::cli::junit;

pub(super) fn csv(graded: &[Graded]) -> io::Result<Vec<u8>> {
    let mut table = csv::Writer::from_writer(Vec::new());
    let group_names = graded.iter().take(1).flat_map(|first| &first.marks.groups).map(|group| as_text(&group.name));
    table.write_record(["submission", "score", "max_score"].map(str::to_owned).into_iter().chain(group_names))?;
    for Graded { name, marks } in graded {
        let mut scores = vec![points(marks.score(), marks.max_score()), points(marks.max_score(), marks.max_score())];
        scores.extend(marks.groups.iter().map(|group| points(group.score(), group.max_score)));
        table.write_record([as_text(name)].into_iter().chain(scores.iter().map(f64::to_string)))?;
    }
    let bytes = table.into_inner().map_err(|error| error.into_error())?;
    // Without this mark, Excel takes UTF-8 for the system's own encoding, and garbles Chinese names.
    Ok(if bytes.is_ascii() { bytes } else { ["\u{FEFF}".as_bytes(), &bytes].concat() })
}

/// A spreadsheet would run a cell such as `=cmd()` as a formula, unless an apostrophe comes first.
fn as_text(cell: &str) -> String {
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    guard
        .chars()
        .chain(cell.chars().map(|character| if character == '\t' { ' ' } else { printable(character) }))
        .collect()
}

pub(super) fn junit(graded: &[Graded]) -> io::Result<Vec<u8>> {
    let groups = graded.iter().flat_map(|it| it.marks.groups.iter().map(move |group| (it, group)));
    let groups: Vec<_> =
        groups.map(|(it, group)| (PathBuf::from(format!("{}/{}", it.name, group.name)), group)).collect();
    let mut cases = Vec::new();
    for (path, group) in &groups {
        for test in &group.tests {
            cases.push(junit::Case {
                group: path,
                name: test.name.clone(),
                time: test.time,
                problem: test.problem.as_deref(),
            });
        }
    }
    junit::document(&cases)
}

pub(super) fn gradescope(marks: &Marks) -> io::Result<Vec<u8>> {
    let mut tests = Vec::new();
    for group in &marks.groups {
        for test in &group.tests {
            let output = match (&test.problem, test.rule) {
                (Some(problem), Some(rule)) => format!("The rule: {rule}.\n{problem}"),
                (problem, _) => problem.clone().unwrap_or_default(),
            };
            tests.push(json!({
                "name": format!("{}: {}", group.name, test.name),
                "score": number(if test.problem.is_none() { test.max_score } else { 0.0 }),
                "max_score": number(test.max_score),
                "status": if test.problem.is_none() { "passed" } else { "failed" },
                "output": output,
                "visibility": if group.is_hidden { "hidden" } else { "visible" },
            }));
        }
    }
    let mut remarks: Vec<&str> = marks.notes.iter().map(String::as_str).collect();
    remarks.extend(marks.obstacle.as_deref().or(marks.reason.as_deref()));
    let score = number(points(marks.score(), marks.max_score()));
    let mut bytes =
        serde_json::to_vec_pretty(&json!({ "score": score, "output": remarks.join("\n"), "tests": tests }))?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// `5` rather than `5.0`, and `3.333333` rather than sixteen digits.
fn number(value: f64) -> serde_json::Value {
    if value.fract() == 0.0 { json!(value as u64) } else { json!((value * 1e6).round() / 1e6) }
}

/// A name for each submission that is safe as a file's on any system, and that no other has in any letter case.
pub(super) fn file_names(graded: &[Graded]) -> Vec<String> {
    const MAX_CHARACTERS: usize = 60;
    let safe =
        |character: char| if character.is_control() || "/\\:*?\"<>|".contains(character) { '_' } else { character };
    let mut taken = BTreeSet::new();
    let mut names = Vec::new();
    for Graded { name, .. } in graded {
        let plain: String = name.chars().take(MAX_CHARACTERS).map(safe).collect();
        let plain = Some(plain.trim_matches(['.', ' '])).filter(|plain| !plain.is_empty()).unwrap_or("_");
        let mut candidates = [plain.to_owned()].into_iter().chain((2..).map(|number| format!("{plain}-{number}")));
        names.extend(candidates.find(|candidate| taken.insert(candidate.to_lowercase())));
    }
    names
}
