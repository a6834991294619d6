//! Renaming. The renamed text is compiled first, so that a rename never changes what a program means.

use pl0::views::names::{self, Name};
use pl0::{Compilation, Message, Span, message};
use serde_json::{Value, json};

use super::document::Document;
use super::names::name_at;

/// The range that the editor is to offer for editing.
pub(super) fn prepare(document: &Document, cursor: usize) -> Result<Value, Message> {
    let (_, span) = declared_name_at(document, cursor)?;
    Ok(json!(document.range(span)))
}

pub(super) fn rename(document: &Document, cursor: usize, new_name: &str) -> Result<Value, Message> {
    let (name, _) = declared_name_at(document, cursor)?;
    let is_word = new_name.chars().all(|character| character.is_alphanumeric() || character == '_');
    if !is_word || new_name.chars().next().is_none_or(char::is_numeric) {
        return Err(message!("a name is a letter, and then letters, digits and `_`"));
    }
    let mut spans: Vec<Span> = name.mentions().collect();
    spans.sort_by_key(|&span| document.bytes(span).start);
    let renamed = document.compile(&with_replaced(document, &spans, new_name));
    if !means_the_same(&document.compilation, &renamed, &name, new_name) {
        let (old, new) = (name.text, new_name);
        return Err(message!(
            "`{old}` cannot be renamed to `{new}`: that is a keyword, another name here, or no name in this language",
            old,
            new
        ));
    }
    Ok(document.edit(spans.into_iter().map(|span| (span, new_name))))
}

fn declared_name_at(document: &Document, cursor: usize) -> Result<(Name<'_>, Span), Message> {
    let declared = name_at(document, cursor).filter(|(name, _)| name.declaration.is_some());
    declared.ok_or_else(|| message!("only a name that the program declares can be renamed"))
}

fn with_replaced(document: &Document, spans: &[Span], new_name: &str) -> String {
    let mut text = String::new();
    let mut copied = 0;
    for bytes in spans.iter().map(|&span| document.bytes(span)) {
        text += &document.text[copied..bytes.start];
        text += new_name;
        copied = bytes.end;
    }
    text + &document.text[copied..]
}

/// If the new name hid another, or was hidden by one, a use would go over from one declaration to another. Only the
/// renamed one may gain uses: those that were undeclared, because its declaration was misspelt.
fn means_the_same(before: &Compilation, after: &Compilation, renamed: &Name<'_>, new_name: &str) -> bool {
    let errors = |compilation: &Compilation| compilation.diagnostics().iter().filter(|found| found.is_error()).count();
    let is_kept = |(old, new): (&Name<'_>, &Name<'_>)| {
        if old.declaration == renamed.declaration {
            new.text == new_name && new.uses.len() >= old.uses.len()
        } else {
            new.text == old.text && new.uses.len() == old.uses.len()
        }
    };
    let (old_names, new_names) = (names::view(before), names::view(after));
    before.language() == after.language()
        && errors(after) <= errors(before)
        && old_names.len() == new_names.len()
        && old_names.iter().zip(&new_names).all(is_kept)
}
