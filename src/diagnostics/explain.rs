//! The long explanations. They are a page of the manual, so that there is one text to keep right.

use super::Code;

const PAGE: &str = include_str!("../../docs/errors.md");

impl Code {
    /// What the code means, with a faulty and a mended example. It is Markdown, and its first line is a title.
    pub fn explanation(self) -> &'static str {
        let name = self.to_string();
        PAGE.split("\n## ").find(|section| section.starts_with(&name)).unwrap_or_default().trim_end()
    }
}
