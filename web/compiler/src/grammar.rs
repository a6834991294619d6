//! The requests about a grammar.

use std::error::Error;

use pl0::views::grammar::lr_tables::{Analysis, Grammar, Method, ReadOptions};
use pl0::views::grammar::{File, Grid, Refusal, Report, Step, Trace, read_grammar, read_sentence};
use pl0::{Locale, message};
use serde_json::{Value, json};

use crate::Answer;
use crate::marks::Marks;

/// More than this would take a page too long to receive, and nobody would read it there.
const MAX_STATES: usize = 2_000;
const MAX_STEPS: usize = 2_000;

/// The text of a file in any encoding.
pub fn decode(name: &str, bytes: &[u8], locale: Locale) -> Answer {
    let file = read_grammar(name, bytes, &ReadOptions::default(), None);
    match file.diagnostics.first() {
        Some(error) if error.code == pl0::Code::NotText => Err(error.in_locale(locale).message.into()),
        _ => Ok(json!(file.source.saved_text()).to_string()),
    }
}

fn read(text: &str) -> File<Grammar> {
    let mut file = read_grammar("grammar", text.as_bytes(), &ReadOptions::default(), "utf-8".parse().ok());
    file.content = file.content.map(|grammar| grammar.with_spaces_enclosed());
    file
}

fn method_named(key: &str) -> Result<Method, Box<dyn Error>> {
    Ok(*Method::ALL.iter().find(|method| method.key() == key).ok_or("no such method")?)
}

/// The problems in a grammar's text and, unless one is an error, its report and its table.
pub fn describe(text: &str, method: &str, locale: Locale) -> Answer {
    let File { source, content, mut diagnostics, notes, .. } = read(text);
    let mut notes: Vec<String> = notes.iter().map(|note| locale.say(note)).collect();
    let mut report = None;
    if let Some(grammar) = &content {
        match Report::new(&Analysis::new(grammar), method_named(method)?) {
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

fn grid(grid: &Grid) -> Value {
    let rows: Vec<Value> = grid.rows.iter().map(|row| json!({ "title": row.title, "cells": row.cells })).collect();
    json!({ "columns": grid.columns, "terminal_count": grid.terminal_count, "rows": rows })
}

/// The parse of a sentence, or `null` if there is no table. `describe` says why not.
pub fn trace(text: &str, method: &str, sentence: &str, locale: Locale) -> Answer {
    let Some(grammar) = &read(text).content else { return Ok(Value::Null.to_string()) };
    let analysis = Analysis::new(grammar);
    let Ok(table) = analysis.table(method_named(method)?) else { return Ok(Value::Null.to_string()) };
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
