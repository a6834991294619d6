//! The long explanations. They are a page of the manual, so that there is one text to keep right.

use super::Code;

const PAGE: &str = include_str!("../../docs/errors.md");

/// The section of the page for a code, heading included.
pub(crate) fn explanation(code: Code) -> &'static str {
    let name = code.to_string();
    PAGE.split("\n## ").find(|section| section.starts_with(&name)).unwrap_or_default().trim_end()
}
