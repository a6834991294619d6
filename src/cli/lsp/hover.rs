//! What is shown under the pointer: a name's row of the symbol table, and the code of its line.

use pl0::views::names::Name;
use pl0::views::symbols::{self, Symbol};
use pl0::views::tokens::TokenKind;
use pl0::views::{code, colours};
use pl0::{Compilation, Locale, Span, message};
use serde_json::{Value, json};

use super::document::Document;
use super::names::name_at;

const SHOWN_INSTRUCTIONS: usize = 60;

pub(super) fn hover(document: &Document, cursor: usize, locale: Locale) -> Value {
    let compilation = &document.compilation;
    let (span, about_name) = match name_at(document, cursor) {
        Some((name, span)) => (Some(span), Some(describe_name(&name, compilation, locale))),
        None => (token_at(document, cursor), None),
    };
    let Some(span) = span else { return Value::Null };
    let about_line = describe_line(compilation.source().position(span).line, compilation, locale);
    let paragraphs: Vec<String> = about_name.into_iter().chain(about_line).collect();
    if paragraphs.is_empty() {
        return Value::Null;
    }
    json!({ "contents": { "kind": "markdown", "value": paragraphs.join("\n\n") }, "range": document.range(span) })
}

fn token_at(document: &Document, cursor: usize) -> Option<Span> {
    let tokens = colours::view(&document.compilation).into_iter().filter(|colour| colour.token != TokenKind::Comment);
    tokens.map(|colour| colour.span).rfind(|&span| document.touches(span, cursor))
}

/// A name has no backquote in it, so it cannot break out of the Markdown that it is put in.
fn describe_name(name: &Name<'_>, compilation: &Compilation, locale: Locale) -> String {
    let kind = name.kind.word();
    let row = symbols::with_labels(compilation).into_iter().find(|row| Some(row.span) == name.declaration);
    let Some(Symbol { name, value, level, address, path, type_name, .. }) = row else {
        return locale.say(&message!("`{name}`: predeclared {kind}", name = name.text, kind));
    };
    let heading = match (value, type_name) {
        (Some(value), _) => format!("{name} = {value}"),
        (None, Some(type_name)) => format!("{name}: {type_name}"),
        (None, None) => name.to_owned(),
    };
    let facts = match address {
        Some(address) => message!("{kind} of `{path}`, level {level}, address {address}", kind, path, level, address),
        None => message!("{kind} of `{path}`, level {level}", kind, path, level),
    };
    format!("```text\n{heading}\n```\n{}", locale.say(&facts))
}

fn describe_line(line: usize, compilation: &Compilation, locale: Locale) -> Option<String> {
    let instructions = code::of_line(compilation, line, SHOWN_INSTRUCTIONS + 1);
    if instructions.is_empty() {
        return None;
    }
    let row = |code::Named { address, text, name, .. }: &code::Named| {
        format!("{address:>4}: {text:<14} {name}").trim_end().to_owned()
    };
    let mut rows: Vec<String> = instructions.iter().take(SHOWN_INSTRUCTIONS).map(row).collect();
    if instructions.len() > SHOWN_INSTRUCTIONS {
        rows.push("     ...".to_owned());
    }
    let heading = if compilation.has_errors() {
        message!("The code of line {line}, which may change when the errors are mended:", line)
    } else {
        message!("The code of line {line}:", line)
    };
    Some(format!("{}\n```text\n{}\n```", locale.say(&heading), rows.join("\n")))
}
