//! The words that an editor can offer at a place: the names that are visible there, and the keywords.
//!
//! ```
//! let text = "var a; procedure p; var b; b := 1; a := ";
//! let compilation = pl0::compile("a.pl0", text.as_bytes(), &pl0::Options::default());
//! let words = pl0::views::completions::view(&compilation, text.len());
//! let names: Vec<&str> = words.iter().filter(|word| word.kind.is_some()).map(|word| word.text).collect();
//! assert_eq!(names, ["p", "a"]);
//! ```

use rustc_hash::FxHashSet;

use super::names;
use super::symbols::SymbolKind;
use super::tokens::TokenKind;
use crate::compile::{Compilation, tokens};
use crate::source::{Source, Span};

/// A word that could be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion<'a> {
    /// The whole word.
    pub text: &'a str,
    /// What it stands for, unless it is a keyword.
    pub kind: Option<SymbolKind>,
}

/// The nearest names come first, and the keywords last. There are none inside a comment or a text.
///
/// `cursor` is an offset in [`Source::saved_text`]. The file may have errors.
pub fn view(compilation: &Compilation, cursor: usize) -> Vec<Completion<'_>> {
    let Some(previous) = token_before(compilation, cursor) else { return Vec::new() };
    let table = compilation.table_with_uses();
    let mut words = Vec::new();
    for name in names::of_table(compilation, &table).iter().rev() {
        let is_being_typed = name.declaration.is_some_and(|span| compilation.source().saved_range(span).end == cursor);
        if !is_being_typed && goes_on_after(name.scope, previous, compilation.source()) {
            words.push(Completion { text: name.text, kind: Some(name.kind) });
        }
    }
    for &(text, id) in &table.predeclared {
        words.push(Completion { text, kind: Some(table.kind_of(&table.symbols[id])) });
    }
    words.extend(compilation.language().keywords().into_iter().map(|text| Completion { text, kind: None }));
    // The first of each spelling hides the others.
    let mut seen = FxHashSet::default();
    words.retain(|word| seen.insert(word.text));
    words
}

/// A scope ends with its last token. After `v :=` more is still to be typed in it, but after `}` it is over.
fn goes_on_after(scope: Span, token: Span, source: &Source) -> bool {
    let here = if source.slice(token) == "}" { token.end() } else { token.start() };
    let is_never_closed = scope.end() as usize == source.text().len();
    scope.start() <= here && (here < scope.end() || is_never_closed)
}

/// The last token that starts before the cursor, or an empty span if there is none. `None` inside a comment or a text.
fn token_before(compilation: &Compilation, cursor: usize) -> Option<Span> {
    let source = compilation.source();
    let mut previous = Span::at(0);
    for (kind, span) in tokens(source, compilation.language()) {
        let bytes = source.saved_range(span);
        if bytes.start >= cursor {
            break;
        }
        let runs_to_line_end = source.slice(span).starts_with('#') || source.slice(span).starts_with("//");
        let is_inside = cursor < bytes.end || cursor == bytes.end && runs_to_line_end;
        match kind {
            TokenKind::Comment | TokenKind::Text if is_inside => return None,
            TokenKind::Comment => {}
            _ => previous = span,
        }
    }
    Some(previous)
}
