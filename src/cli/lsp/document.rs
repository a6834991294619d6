//! A file that is open in the editor: its text as it stands there, and what that compiles to.

use std::ops::Range as Bytes;

use clap::ValueEnum;
use pl0::{Compilation, Language, Options, Span};
use serde::Deserialize;
use serde_json::{Value, json};

use super::positions::{Index, Position, Range};

pub(super) struct Document {
    pub uri: String,
    pub text: String,
    pub index: Index,
    pub compilation: Compilation,
    options: Options,
}

/// New text for a range, or for the whole document.
#[derive(Deserialize)]
pub(super) struct Change {
    range: Option<Range>,
    text: String,
}

impl Document {
    /// `language_id` is the editor's name for the file's language.
    pub fn open(uri: String, language_id: &str, text: String, mut options: Options) -> Document {
        // To an editor any `.pl0` file is `pl0`, and the compiler may know better.
        let chosen = Language::from_str(language_id, true).ok().filter(|&language| language != Language::Pl0);
        options.language = options.language.or(chosen);
        options.encoding = "utf-8".parse().ok();
        let compilation = compile(&uri, &text, &options);
        Document { uri, index: Index::new(&text), text, compilation, options }
    }

    /// Each change is in terms of the text that the one before it has left.
    pub fn change(&mut self, changes: Vec<Change>) {
        // A new index for each change would take quadratic time. After a change on line 9 the old one is still right
        // for line 3, so it is kept while each change lies before the last, which is the order that editors use.
        let mut first_changed: Option<Position> = None;
        for Change { range, text } in changes {
            let Some(Range { start, end }) = range else {
                self.text = text;
                self.index = Index::new(&self.text);
                first_changed = None;
                continue;
            };
            if first_changed.is_some_and(|first| end >= first || start >= first) {
                self.index = Index::new(&self.text);
            }
            let (from, to) = (self.offset(start), self.offset(end));
            first_changed = Some(self.index.position(from.min(to)));
            self.text.replace_range(from.min(to)..from.max(to), &text);
        }
        if first_changed.is_some() {
            self.index = Index::new(&self.text);
        }
        self.compilation = self.compile(&self.text);
    }

    /// What the document would compile to if it had another text.
    pub fn compile(&self, text: &str) -> Compilation {
        compile(&self.uri, text, &self.options)
    }

    pub fn offset(&self, position: Position) -> usize {
        self.index.offset(position, &self.text)
    }

    pub fn bytes(&self, span: Span) -> Bytes<usize> {
        self.compilation.source().saved_range(span)
    }

    /// A cursor just after a word is still on it.
    pub fn touches(&self, span: Span, offset: usize) -> bool {
        let Bytes { start, end } = self.bytes(span);
        (start..=end).contains(&offset)
    }

    pub fn range(&self, span: Span) -> Range {
        self.index.range(self.bytes(span))
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.range(span) })
    }

    /// A `WorkspaceEdit` that puts each text in place of its span.
    pub fn edit<'t>(&self, replacements: impl Iterator<Item = (Span, &'t str)>) -> Value {
        let edits: Value =
            replacements.map(|(span, text)| json!({ "range": self.range(span), "newText": text })).collect();
        json!({ "changes": { &self.uri: edits } })
    }
}

/// Only the extension of the name matters. A URI may have a query after that.
fn compile(uri: &str, text: &str, options: &Options) -> Compilation {
    let name = uri.split(['?', '#']).next().unwrap_or_default();
    pl0::compile(name, text.as_bytes(), options)
}
