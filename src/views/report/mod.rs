//! A replay of a translation and a run, for the page of `pl0 report` and for the playground.
//!
//! The real compiler and machine are recorded here. The scripts in `page/` only show the records, whose JSON is
//! described in `page/data.d.ts` and may change with them.
//!
//! ```
//! use pl0::views::report::Replay;
//! use pl0::{Locale, Options, RunOptions, compile};
//!
//! let compilation = compile("a.pl0", b"var x; read(x).", &Options::default());
//! let replay = Replay::record(&compilation, &RunOptions::default(), &mut "5".as_bytes(), Locale::English)?;
//! assert!(replay.page()?.contains("store 5 in `x`"));
//! # Ok::<(), std::io::Error>(())
//! ```

mod html;
mod recording;
mod syntax_tree;
mod tm_steps;
mod translation;

use std::io::{self, Read};

use serde::Serialize;

use super::{Location, code, colours, explanation};
use crate::compile::Compilation;
use crate::diagnostics::{Diagnostic, MessageFormat};
use crate::locale::Locale;
use crate::run::RunOptions;

/// Each record is cut at this many steps, which keeps the page to a few megabytes.
const MAX_STEPS: usize = 20_000;

/// All that a page needs to replay a program.
#[derive(Serialize)]
pub struct Replay<'a> {
    file: &'a str,
    language: String,
    locale: &'static str,
    is_tm: bool,
    lines: Vec<Vec<Piece<'a>>>,
    diagnostics: Vec<String>,
    code: Vec<Instruction<'a>>,
    translation: translation::Translation<'a>,
    run: recording::Recording<'a>,
}

/// A colour, and text that has it.
type Piece<'a> = (String, &'a str);

#[derive(Serialize)]
struct Instruction<'a> {
    address: usize,
    instruction: String,
    /// The name that it uses, or else the comment that a TM listing gives it.
    note: &'a str,
    #[serde(flatten)]
    location: Location,
}

impl<'a> Replay<'a> {
    /// Records the translation, as far as a syntax error, and a run on `input`. An error is a failure to read that.
    pub fn record(
        compilation: &'a Compilation,
        options: &RunOptions,
        input: &mut dyn Read,
        locale: Locale,
    ) -> io::Result<Replay<'a>> {
        Ok(Replay {
            file: compilation.source().name(),
            language: compilation.language().to_string(),
            locale: if locale == Locale::Chinese { "zh" } else { "en" },
            is_tm: compilation.tm_code().is_some(),
            lines: coloured_lines(compilation),
            diagnostics: compilation.diagnostics().iter().map(|found| one_line(found, compilation, locale)).collect(),
            code: instructions(compilation),
            translation: translation::record(compilation),
            run: recording::record(compilation, options, input, locale)?,
        })
    }

    /// The fault or the limit that ended the recorded run.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        self.run.diagnostic.as_ref()
    }

    /// A whole HTML file, which needs no other.
    pub fn page(&self) -> io::Result<String> {
        Ok(html::page(&serde_json::to_string(self)?))
    }
}

fn one_line(diagnostic: &Diagnostic, compilation: &Compilation, locale: Locale) -> String {
    diagnostic.in_locale(locale).render(compilation.source(), MessageFormat::Short, false)
}

fn instructions(compilation: &Compilation) -> Vec<Instruction<'_>> {
    let describe = |code::Instruction { address, text, location, .. }| {
        let comment = || Some(compilation.generated_tm()?.comments[address]);
        // Finding a name takes a search, so only the code that a record can reach in the translation gets one.
        let name = if address < MAX_STEPS { explanation::operand_name(compilation, address) } else { None };
        Instruction { address, instruction: text, note: name.or_else(comment).unwrap_or_default(), location }
    };
    code::view(compilation).instructions.into_iter().map(describe).collect()
}

fn coloured_lines(compilation: &Compilation) -> Vec<Vec<Piece<'_>>> {
    let text = compilation.source().original();
    let mut lines = vec![Vec::new()];
    let mut add = |colour: String, stretch: std::ops::Range<usize>| {
        for (index, part) in text[stretch].split('\n').enumerate() {
            if index > 0 {
                lines.push(Vec::new());
            }
            if let Some(line) = lines.last_mut().filter(|_| !part.is_empty()) {
                line.push((colour.clone(), part));
            }
        }
    };
    let mut done = 0;
    for colour in colours::view(compilation) {
        let stretch = compilation.source().original_range(colour.span);
        add(String::new(), done..stretch.start);
        done = stretch.end;
        add(colour.class(), stretch);
    }
    add(String::new(), done..text.strip_suffix('\n').unwrap_or(text).len().max(done));
    lines
}
