//! Semantic tokens, which an editor colours by its theme.

use pl0::views::colours::{self, Colour};
use pl0::views::symbols::SymbolKind;
use pl0::views::tokens::TokenKind;
use serde_json::{Value, json};

use super::document::Document;
use super::positions::{Position, Range};

/// A token's type is sent as its place in this list.
const TYPES: [&str; 9] =
    ["keyword", "comment", "number", "string", "operator", "variable", "parameter", "function", "label"];

/// Each modifier is a bit.
const MODIFIERS: [&str; 2] = ["declaration", "readonly"];
const DECLARATION: usize = 1;
const READONLY: usize = 2;

pub(super) fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": MODIFIERS })
}

/// Five numbers a token: how many lines and how many units it is from the last, its length, its type and its modifiers.
pub(super) fn semantic_tokens(document: &Document) -> Value {
    let mut data = Vec::new();
    let mut last = Position { line: 0, character: 0 };
    for colour in colours::view(&document.compilation) {
        let Some(token_type) = TYPES.iter().position(|&name| Some(name) == type_of(colour)) else { continue };
        let modifiers = if colour.is_declaration { DECLARATION } else { 0 }
            | if colour.name == Some(SymbolKind::Constant) { READONLY } else { 0 };
        // Not every editor takes a token of several lines.
        let parts = document.index.range_by_lines(document.bytes(colour.span));
        for Range { start, end } in parts.filter(|part| part.start < part.end) {
            let gap = if start.line == last.line { start.character - last.character } else { start.character };
            data.extend([start.line - last.line, gap, end.character - start.character, token_type, modifiers]);
            last = start;
        }
    }
    json!({ "data": data })
}

fn type_of(colour: Colour) -> Option<&'static str> {
    Some(match (colour.name, colour.token) {
        (Some(SymbolKind::Procedure | SymbolKind::Function), _) => "function",
        (Some(SymbolKind::Parameter | SymbolKind::Reference), _) => "parameter",
        (Some(SymbolKind::Label), _) => "label",
        (Some(_), _) | (None, TokenKind::Identifier) => "variable",
        (None, TokenKind::Keyword) => "keyword",
        (None, TokenKind::Comment) => "comment",
        (None, TokenKind::Number) => "number",
        (None, TokenKind::Text) => "string",
        (None, TokenKind::Operator) => "operator",
        _ => return None,
    })
}
