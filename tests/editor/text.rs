//! An editor's own idea of places in a text, which shares no code with the server's.

use serde_json::{Value, json};

pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let last_line = before.rsplit('\n').next().unwrap();
    json!({ "line": before.matches('\n').count(), "character": last_line.encode_utf16().count() })
}

pub fn offset(text: &str, wanted: &Value) -> usize {
    // The middle of a CRLF has the position of its end, so the search is from the back.
    (0..=text.len()).rfind(|&at| text.is_char_boundary(at) && position(text, at) == *wanted).expect("no such place")
}

/// A text without its `‸`, and the parameters of a request about that place.
pub fn with_cursor(marked: &str) -> (String, Value) {
    let text = marked.replace('‸', "");
    let params = json!({ "position": position(&text, marked.find('‸').unwrap()) });
    (text, params)
}

/// The text with each range replaced by what `new` makes of the entry that has it, and of its old text.
fn replaced(text: &str, entries: &Value, new: impl Fn(&Value, &str) -> String) -> String {
    let entries = entries.as_array().cloned().unwrap_or_else(|| vec![entries.clone()]);
    let bytes = |entry: &Value| offset(text, &entry["range"]["start"])..offset(text, &entry["range"]["end"]);
    let mut edits: Vec<_> = entries.iter().map(|entry| (bytes(entry), entry)).collect();
    edits.sort_by_key(|(bytes, _)| bytes.start);
    let mut result = text.to_owned();
    for (bytes, entry) in edits.into_iter().rev() {
        result.replace_range(bytes.clone(), &new(entry, &text[bytes]));
    }
    result
}

/// The text with `«` and `»` round the range of an entry, or of each in a list.
pub fn marked(text: &str, entries: &Value) -> String {
    replaced(text, entries, |_, old| format!("«{old}»"))
}

pub fn edited(text: &str, edit: &Value) -> String {
    let edits = edit["changes"].as_object().unwrap_or_else(|| panic!("{edit}")).values().next().unwrap();
    replaced(text, edits, |entry, _| entry["newText"].as_str().unwrap().to_owned())
}
