//! Rewrites our own test programs for a compiler whose language is spelled a little differently.
//!
//! It works on the text, and so is only for the built-in and random programs, which have no comments, keep each call
//! on one line, and start a line with each section of the main block. No line moves.

use crate::options::Language;

/// The variable that takes each value that a compiler with no `write` would have written.
const SHOWN: &str = "shown";

#[derive(Debug)]
pub(super) struct Spelling {
    pub language: Language,
    pub not_equal: Option<String>,
    pub write: Form,
    pub read: Form,
}

#[derive(Debug, PartialEq)]
pub(super) enum Form {
    Usual,
    /// The operand takes the place of `{}`.
    Template(String),
    Absent,
}

impl Spelling {
    /// Our words for writing, reading and "not equal".
    fn usual(&self) -> [&'static str; 3] {
        match self.language {
            Language::Cminus => ["output", "input", "!="],
            Language::Pl0x => ["print", "read", "!="],
            _ => ["write", "read", "#"],
        }
    }

    /// Whether a program needs a `read` that the compiler lacks, or is about parentheses that its `write` may not have.
    pub fn rules_out(&self, text: &str) -> bool {
        let [write, read, _] = self.usual();
        let has_unclosed_write =
            text.split(&format!("{write}(")).skip(1).any(|after| closing_parenthesis(after).is_none());
        self.read == Form::Absent && text.contains(&format!("{read}("))
            || self.write != Form::Usual && has_unclosed_write
    }

    /// The program that we compile. If the compiler has no `write`, it stores those values instead.
    pub fn for_us(&self, text: &str) -> String {
        if self.write != Form::Absent {
            return text.to_owned();
        }
        let text = with_calls_replaced(text, self.usual()[0], &format!("{SHOWN} := {{}}"));
        let after_constants = if text.starts_with("const") { text.find(';').map_or(0, |end| end + 1) } else { 0 };
        let (constants, rest) = text.split_at(text.len() - text[after_constants..].trim_start().len());
        match rest.strip_prefix("var ") {
            Some(variables) => format!("{constants}var {SHOWN}, {variables}"),
            None => format!("{constants}var {SHOWN}; {rest}"),
        }
    }

    /// The same program as the compiler gets it.
    pub fn for_them(&self, ours: &str) -> String {
        let [write, read, not_equal] = self.usual();
        let mut text = ours.replace(not_equal, self.not_equal.as_deref().unwrap_or(not_equal));
        for (name, form) in [(write, &self.write), (read, &self.read)] {
            if let Form::Template(template) = form {
                text = with_calls_replaced(&text, name, template);
            }
        }
        text
    }
}

/// Turns each `name(operand)` into the template, with the operand for its `{}`.
fn with_calls_replaced(text: &str, name: &str, template: &str) -> String {
    let (mut replaced, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once(&format!("{name}(")) {
        // A faulty program may never close the parenthesis.
        let Some(end) = closing_parenthesis(after) else { break };
        replaced += before;
        replaced += &template.replace("{}", &after[..end]);
        rest = &after[end + 1..];
    }
    replaced + rest
}

fn closing_parenthesis(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 0 => return Some(offset),
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}
