//! One page that replays a translation and a run: `pl0 report`.
//!
//! The real compiler and machine are recorded here. The page's script only shows the records.

mod recording;

use std::io::{self, Read};

use serde::Serialize;

use super::{code, parse};
use crate::compile::Compilation;
use crate::diagnostics::{Diagnostic, MessageFormat};
use crate::run::RunOptions;

/// Each record is cut at this many steps, which keeps the page to a few megabytes.
const MAX_STEPS: usize = 20_000;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPTS: [&str; 5] = [
    include_str!("dom.js"),
    include_str!("panes.js"),
    include_str!("translate.js"),
    include_str!("run.js"),
    include_str!("main.js"),
];

#[derive(Serialize)]
struct Data<'a> {
    file: &'a str,
    language: String,
    lines: Vec<&'a str>,
    diagnostics: Vec<String>,
    code: code::Code<'a>,
    translation: Vec<parse::Step<'a>>,
    translation_is_cut: bool,
    run: recording::Recording<'a>,
}

/// A finished page.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Page {
    /// The whole file, which needs no other.
    pub html: String,
    /// The fault or the limit that ended the recorded run.
    pub diagnostic: Option<Diagnostic>,
}

/// Records a run of a p-code program on `input`. An error is a failure to read that.
pub fn page(compilation: &Compilation, options: &RunOptions, input: &mut dyn Read) -> io::Result<Page> {
    let source = compilation.source();
    let mut translation = parse::view(compilation).with_later_passes().first_steps(MAX_STEPS + 1);
    let translation_is_cut = translation.len() > MAX_STEPS;
    translation.truncate(MAX_STEPS);
    let data = Data {
        file: source.name(),
        language: compilation.language().to_string(),
        lines: (1..=source.line_count()).map(|line| source.line(line)).collect(),
        diagnostics: compilation
            .diagnostics()
            .iter()
            .map(|found| found.render(source, MessageFormat::Short, false))
            .collect(),
        code: code::view(compilation),
        translation,
        translation_is_cut,
        run: recording::record(compilation, options, input)?,
    };
    // With no `<` in it, nothing in the user's text can end the element that holds the data.
    let json = serde_json::to_string(&data)?.replace('<', "\\u003c");
    // The data goes in last, so that it is never searched for a marker.
    let empty_page = PAGE.replacen("/* STYLE */", STYLE, 1).replacen("/* SCRIPTS */", &SCRIPTS.join("\n"), 1);
    Ok(Page { html: empty_page.replacen("/* DATA */", &json, 1), diagnostic: data.run.diagnostic })
}
