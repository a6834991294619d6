//! The long explanations. They are a page of the manual, so that there is one text to keep right.

use super::Code;
use crate::{Locale, Message, message};

const PAGE: &str = include_str!("../../docs/errors.md");

/// It has each code's title and prose, but no examples.
const CHINESE_PAGE: &str = include_str!("../../docs/errors.zh.md");

impl Code {
    /// What the code means, with a faulty and a mended example. It is Markdown, and its first line is a title.
    pub fn explanation(self) -> &'static str {
        section(PAGE, self).unwrap_or_default()
    }

    /// The explanation in a language, or in English if it has no translation.
    pub fn explanation_in(self, locale: Locale) -> String {
        let translation = match locale {
            Locale::English => None,
            Locale::Chinese => section(CHINESE_PAGE, self),
        };
        let Some(prose) = translation else { return self.explanation().to_owned() };
        let mut lines = vec![prose.to_owned(), String::new()];
        for line in self.explanation().lines().skip_while(|line| caption(line).is_none()) {
            lines.push(caption(line).map_or_else(|| line.to_owned(), |caption| locale.say(&caption)));
        }
        lines.join("\n")
    }
}

fn section(page: &'static str, code: Code) -> Option<&'static str> {
    let name = code.to_string();
    page.split("\n## ").find(|section| section.starts_with(&name)).map(str::trim_end)
}

/// The line as a message, if it is one that stands above an example.
fn caption(line: &str) -> Option<Message> {
    match line {
        "Faulty:" => Some(message!("Faulty:")),
        "Mended:" => Some(message!("Mended:")),
        _ => Some(message!("Faulty, with {flags}:", flags = line.strip_prefix("Faulty, with ")?.strip_suffix(':')?)),
    }
}
