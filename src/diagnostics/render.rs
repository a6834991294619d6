//! Diagnostics as text, in the three forms.

use codespan_reporting::diagnostic::{self as codespan, Label};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Config};
use serde_json::{Value, json};

use super::excerpt::Excerpt;
use super::{Diagnostic, Replacement, Severity};
use crate::source::{Position, Source};

/// How a diagnostic is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum MessageFormat {
    /// With the source line and notes
    #[default]
    Human,
    /// `FILE:LINE:COLUMN: error[CODE]: message`
    Short,
    /// One JSON object a line
    Json,
}

impl Diagnostic {
    /// The diagnostic as text that ends with a line end. `source` must be the one that it is about.
    pub fn render(&self, source: &Source, format: MessageFormat, colored: bool) -> String {
        let Position { line, column } = source.position(self.span);
        let severity = if self.is_error() { "error" } else { "warning" };
        match format {
            MessageFormat::Human => self.render_with_source(source, colored),
            MessageFormat::Short => {
                format!("{}:{line}:{column}: {severity}[{}]: {}\n", source.name(), self.code, self.message)
            }
            MessageFormat::Json => {
                let end = source.position(self.span.after());
                let related =
                    self.related.iter().map(|(span, label)| format!("line {}: {label}", source.line_of(*span)));
                let object = json!({
                    "severity": severity, "code": self.code.to_string(), "message": self.message, "file": source.name(),
                    "line": line, "column": column, "end_line": end.line, "end_column": end.column,
                    "notes": related.chain(self.notes.iter().cloned()).collect::<Vec<String>>(),
                    "repair": self.repair.iter().map(|part| part.to_json(source)).collect::<Vec<Value>>(),
                });
                format!("{object}\n")
            }
        }
    }

    fn render_with_source(&self, source: &Source, colored: bool) -> String {
        let excerpt = Excerpt::new(source, self.span, self.related.as_ref().map(|(span, _)| *span));
        let mut labels = vec![Label::primary((), excerpt.primary.clone())];
        if let (Some(range), Some((_, label))) = (excerpt.secondary.clone(), &self.related) {
            labels.push(Label::secondary((), range).with_message(label));
        }
        let severity = match self.severity {
            Severity::Error => codespan::Severity::Error,
            Severity::Warning => codespan::Severity::Warning,
        };
        let diagnostic = codespan::Diagnostic::new(severity)
            .with_code(self.code)
            .with_message(&self.message)
            .with_labels(labels)
            .with_notes(self.notes.clone());
        let mut buffer = if colored { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &Config::default(), &excerpt, &diagnostic) {
            Ok(()) => String::from_utf8_lossy(buffer.as_slice()).into_owned(),
            Err(_) => self.render(source, MessageFormat::Short, false),
        }
    }
}

impl Replacement {
    fn to_json(&self, source: &Source) -> Value {
        let (start, end) = (source.position(self.span), source.position(self.span.after()));
        json!({
            "line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column,
            "replacement": self.text,
        })
    }
}
