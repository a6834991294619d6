//! Going to a name's declaration, finding its uses, and completing it.

use pl0::views::completions::{self, Completion};
use pl0::views::names::{self, Name};
use pl0::views::symbols::SymbolKind;
use pl0::{Locale, Span, message};
use serde_json::{Value, json};

use super::document::Document;

/// The name that is written at the cursor, and that place.
pub(super) fn name_at(document: &Document, cursor: usize) -> Option<(Name<'_>, Span)> {
    names::view(&document.compilation).into_iter().find_map(|name| {
        let span = name.mentions().find(|&span| document.touches(span, cursor))?;
        Some((name, span))
    })
}

/// `target` chooses between the name's declaration and its definition.
pub(super) fn go_to(document: &Document, cursor: usize, target: fn(Name<'_>) -> Option<Span>) -> Value {
    name_at(document, cursor).and_then(|(name, _)| target(name)).map_or(Value::Null, |span| document.location(span))
}

pub(super) fn references(document: &Document, cursor: usize, with_declaration: bool) -> Value {
    let Some((name, _)) = name_at(document, cursor) else { return Value::Null };
    let wanted = name.mentions().filter(|&span| with_declaration || Some(span) != name.declaration);
    wanted.map(|span| document.location(span)).collect()
}

pub(super) fn highlights(document: &Document, cursor: usize) -> Value {
    let Some((name, _)) = name_at(document, cursor) else { return Value::Null };
    name.mentions().map(|span| json!({ "range": document.range(span) })).collect()
}

pub(super) fn completions(document: &Document, cursor: usize, locale: Locale) -> Value {
    // The protocol's kinds of completion, which choose an icon.
    const FUNCTION: u8 = 3;
    const VARIABLE: u8 = 6;
    const KEYWORD: u8 = 14;
    const REFERENCE: u8 = 18;
    const CONSTANT: u8 = 21;
    let item = |Completion { text, kind, .. }| {
        let icon = match kind {
            Some(SymbolKind::Procedure | SymbolKind::Function) => FUNCTION,
            Some(SymbolKind::Constant) => CONSTANT,
            Some(SymbolKind::Label) => REFERENCE,
            Some(_) => VARIABLE,
            None => KEYWORD,
        };
        let detail = locale.say(&kind.map_or_else(|| message!("keyword"), SymbolKind::word));
        json!({ "label": text, "kind": icon, "detail": detail })
    };
    completions::view(&document.compilation, cursor).into_iter().map(item).collect()
}
