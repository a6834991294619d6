//! The requests about a grammar.

use std::error::Error;

use pl0::views::grammar::lr_tables::{Analysis, Grammar, Method, ReadOptions};
use pl0::views::grammar::{
    File, Grid, ReadingFlags, Refusal, Report, Step, Trace, end_marker, read_grammar, read_sentence,
};
use pl0::{Locale, message};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::marks::Marks;
use crate::{Answer, parse_flags};

/// More than this would take a page too long to receive, and nobody would read it there.
const MAX_STATES: usize = 2_000;
const MAX_STEPS: usize = 2_000;

#[derive(Deserialize)]
pub struct TypedGrammar {
    text: String,
    method: String,
    flags: Vec<String>,
}

#[derive(clap::Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[arg(long, value_parser = end_marker)]
    end: Option<String>,
    #[command(flatten)]
    reading: ReadingFlags,
}

/// The text of a file in any encoding.
pub fn decode(name: &str, bytes: &[u8], locale: Locale) -> Answer {
    let file = read_grammar(name, bytes, &ReadOptions::default(), None);
    match file.diagnostics.first() {
        Some(error) if error.code == pl0::Code::NotText => Err(error.in_locale(locale).message.into()),
        _ => Ok(json!(file.source.saved_text()).to_string()),
    }
}

impl TypedGrammar {
    fn read(&self) -> Result<File<Grammar>, Box<dyn Error>> {
        let Flags { end, reading } = parse_flags(&self.flags)?;
        let mut file = read_grammar("grammar", self.text.as_bytes(), &reading.options(end), Some("utf-8".parse()?));
        file.content = file.content.map(|grammar| grammar.with_spaces_enclosed());
        Ok(file)
    }

    fn method(&self) -> Result<Method, Box<dyn Error>> {
        Ok(*Method::ALL.iter().find(|method| method.key() == self.method).ok_or("no such method")?)
    }

    /// The problems in a grammar's text and, unless one is an error, its report and its table.
    pub fn describe(&self, locale: Locale) -> Answer {
        let File { source, content, mut diagnostics, notes, .. } = self.read()?;
        let mut notes: Vec<String> = notes.iter().map(|note| locale.say(note)).collect();
        let mut report = None;
        if let Some(grammar) = &content {
            match Report::new(&Analysis::new(grammar), self.method()?) {
                Ok(made) if made.states.len() <= MAX_STATES => report = Some(made),
                Ok(made) => notes.push(locale.say(&message!(
                    "the table has {count} states, which is too many for a page; `pl0 grammar` can write it",
                    count = made.states.len()
                ))),
                Err(too_large) => diagnostics.push(too_large.diagnostic()),
            }
        }
        let answer = json!({
            "problems": Marks::new(&source).problems(&diagnostics, locale),
            "notes": notes,
            "grid": report.as_ref().map(|report| grid(&report.grid)),
            "nonterminals": report.as_ref().map(|report| &report.nonterminals_by_rule),
            "report": report,
        });
        Ok(answer.to_string())
    }

    /// The parse of a sentence, or `null` if there is no table. `describe` says why not.
    pub fn trace(&self, sentence: &str, locale: Locale) -> Answer {
        let Some(grammar) = &self.read()?.content else { return Ok(Value::Null.to_string()) };
        let analysis = Analysis::new(grammar);
        let Ok(table) = analysis.table(self.method()?) else { return Ok(Value::Null.to_string()) };
        let tokens = read_sentence(grammar, sentence);
        let trace = Trace::new(&analysis, &table, &tokens);

        let terminals = tokens.iter().map(|token| token.terminal).chain([Some(grammar.end())]);
        let step = |step: &Step| {
            json!({
                "symbols": step.symbols,
                "states": step.states,
                "height": step.height,
                "position": step.position,
                "action": locale.say(&step.action),
            })
        };
        let answer = json!({
            "input": trace.input,
            "terminals": terminals.map(|terminal| terminal.map(|it| grammar.name(it))).collect::<Vec<_>>(),
            "steps": trace.steps.iter().take(MAX_STEPS).map(step).collect::<Vec<Value>>(),
            "is_cut": trace.steps.len() > MAX_STEPS,
            "is_top_down": trace.leftmost,
            "error": trace.error.as_ref().map(|error| locale.say(error)),
            "note": trace.note_on_conflicts().map(|note| locale.say(&note)),
        });
        Ok(answer.to_string())
    }
}

fn grid(grid: &Grid) -> Value {
    let rows: Vec<Value> = grid.rows.iter().map(|row| json!({ "title": row.title, "cells": row.cells })).collect();
    json!({ "columns": grid.columns, "terminal_count": grid.terminal_count, "rows": rows })
}
