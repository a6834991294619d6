//! Errors and advice, and the quick fixes that their repairs make.

use pl0::{Diagnostic, Locale, Message, message};
use serde_json::{Value, json};

use super::document::Document;
use super::positions::Range;

// The protocol's severities.
const ERROR: u8 = 1;
const WARNING: u8 = 2;

pub(super) fn diagnostics(document: &Document, version: &Value, locale: Locale) -> Value {
    let all: Value = document.compilation.diagnostics().iter().map(|found| describe(found, document, locale)).collect();
    let mut params = json!({ "uri": document.uri, "diagnostics": all });
    if version.is_number() {
        params["version"] = version.clone();
    }
    params
}

fn describe(diagnostic: &Diagnostic, document: &Document, locale: Locale) -> Value {
    let Diagnostic { code, span, message, related, notes, .. } = diagnostic.in_locale(locale);
    let related = related.map(|(span, label)| json!({ "location": document.location(span), "message": label }));
    json!({
        "range": document.range(span),
        "severity": if diagnostic.is_error() { ERROR } else { WARNING },
        "code": code.to_string(),
        "source": "pl0",
        "message": ([vec![message], notes].concat().join("\n")),
        "relatedInformation": related.as_slice(),
    })
}

/// The fixes for whole lines are offered, since a missing `;` is too small a thing to put the cursor on.
pub(super) fn quick_fixes(document: &Document, wanted: Range, locale: Locale) -> Value {
    let is_wanted = |diagnostic: &&Diagnostic| {
        let Range { start, end } = document.range(diagnostic.span);
        !diagnostic.repair.is_empty() && start.line <= wanted.end.line && wanted.start.line <= end.line
    };
    let fix = |diagnostic: &Diagnostic| {
        json!({
            "title": locale.say(&title(diagnostic, document, locale)),
            "kind": "quickfix",
            "isPreferred": true,
            "diagnostics": [describe(diagnostic, document, locale)],
            "edit": document.edit(diagnostic.repair.iter().map(|change| (change.span, change.text.as_str()))),
        })
    };
    document.compilation.diagnostics().iter().filter(is_wanted).map(fix).collect()
}

fn title(diagnostic: &Diagnostic, document: &Document, locale: Locale) -> Message {
    const LONGEST_QUOTED: usize = 40;
    if let [only] = diagnostic.repair.as_slice() {
        let (old, new) = (document.text[document.bytes(only.span)].trim(), only.text.trim());
        match (old, new) {
            _ if [old, new].iter().any(|text| text.len() > LONGEST_QUOTED || text.contains('\n')) => {}
            ("", "") => {}
            ("", _) => return message!("Insert `{new}`", new),
            (_, "") => return message!("Remove `{old}`", old),
            _ => return message!("Change `{old}` to `{new}`", old, new),
        }
    }
    message!("Mend this: {problem}", problem = diagnostic.in_locale(locale).message)
}
