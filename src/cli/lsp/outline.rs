//! The outline: every declaration, under the procedure that has it.

use std::iter::Peekable;
use std::vec::IntoIter;

use pl0::views::symbols::{self, Symbol, SymbolKind};
use serde_json::{Value, json};

use super::document::Document;

pub(super) fn nested(document: &Document) -> Value {
    let mut symbols = symbols::with_labels(&document.compilation);
    // A procedure that is declared forward belongs where its body is.
    symbols.sort_by_key(|symbol| document.bytes(symbol.extent).start);
    entries_before(None, None, &mut symbols.into_iter().peekable(), document)
}

/// Takes the symbols that start before the offset `end`, if there is one. It recurses only as deep as procedures nest.
fn entries_before(
    end: Option<usize>,
    parent: Option<&str>,
    symbols: &mut Peekable<IntoIter<Symbol<'_>>>,
    document: &Document,
) -> Value {
    let mut entries = Vec::new();
    while let Some(symbol) = symbols.next_if(|next| end.is_none_or(|end| document.bytes(next.extent).start < end)) {
        // A parameter that only a forward heading lists is outside its procedure, and would look like a global.
        if matches!(symbol.kind, SymbolKind::Parameter | SymbolKind::Reference) && parent != Some(symbol.scope) {
            continue;
        }
        let extent = document.bytes(symbol.extent);
        let name = extent.start..extent.end.min(extent.start + document.bytes(symbol.span).len());
        entries.push(json!({
            "name": symbol.name,
            "detail": symbol.type_name.as_deref().unwrap_or_default(),
            "kind": icon(symbol.kind),
            "range": document.range(symbol.extent),
            "selectionRange": document.index.range(name),
            "children": entries_before(Some(extent.end), Some(symbol.name), symbols, document),
        }));
    }
    entries.into()
}

/// For an editor that takes no tree.
pub(super) fn flat(document: &Document) -> Value {
    let entry = |symbol: Symbol<'_>| {
        let location = document.location(symbol.extent);
        json!({ "name": symbol.name, "kind": icon(symbol.kind), "location": location, "containerName": symbol.scope })
    };
    symbols::with_labels(&document.compilation).into_iter().map(entry).collect()
}

fn icon(kind: SymbolKind) -> u8 {
    // The protocol's kinds of symbol.
    const FUNCTION: u8 = 12;
    const VARIABLE: u8 = 13;
    const CONSTANT: u8 = 14;
    const ARRAY: u8 = 18;
    const KEY: u8 = 20;
    match kind {
        SymbolKind::Procedure | SymbolKind::Function => FUNCTION,
        SymbolKind::Constant => CONSTANT,
        SymbolKind::Array => ARRAY,
        SymbolKind::Label => KEY,
        _ => VARIABLE,
    }
}
