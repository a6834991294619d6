//! Colours and diagnostics, placed as an editor in a browser counts: in UTF-16 units from the start of the text.

use pl0::views::colours;
use pl0::{Compilation, Diagnostic, Locale, MessageFormat, Source, Span};
use serde_json::{Value, json};

pub struct Marks<'a> {
    source: &'a Source,
    /// For each byte of the text and for its end, how many units come before it.
    units_before: Vec<usize>,
}

impl<'a> Marks<'a> {
    pub fn new(source: &'a Source) -> Marks<'a> {
        let mut units_before = Vec::new();
        let mut units = 0;
        for character in source.saved_text().chars() {
            units_before.extend(std::iter::repeat_n(units, character.len_utf8()));
            units += character.len_utf16();
        }
        units_before.push(units);
        Marks { source, units_before }
    }

    fn range(&self, span: Span) -> (usize, usize) {
        let bytes = self.source.saved_range(span);
        (self.units_before[bytes.start], self.units_before[bytes.end])
    }

    /// The start, the end and the class of each token.
    pub fn colours(&self, compilation: &Compilation) -> Vec<(usize, usize, String)> {
        let mark = |colour: colours::Colour| {
            let (from, to) = self.range(colour.span);
            (from, to, colour.class())
        };
        colours::view(compilation).into_iter().map(mark).collect()
    }

    pub fn problems(&self, diagnostics: &[Diagnostic], locale: Locale) -> Vec<Value> {
        diagnostics.iter().map(|diagnostic| self.problem(&diagnostic.in_locale(locale))).collect()
    }

    fn problem(&self, diagnostic: &Diagnostic) -> Value {
        let (from, to) = self.range(diagnostic.span);
        let change = |replacement: &pl0::Replacement| {
            let (from, to) = self.range(replacement.span);
            json!({ "from": from, "to": to, "insert": replacement.text })
        };
        json!({
            "from": from,
            "to": to,
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "text": diagnostic.render(self.source, MessageFormat::Human, false),
            "repair": diagnostic.repair.iter().map(change).collect::<Vec<Value>>(),
        })
    }
}
