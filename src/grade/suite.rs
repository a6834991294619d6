//! The built-in suites: a small program for each rule of a language.
//!
//! In their files, a line `== NAME: RULE` starts a program, and a line `input: NUMBERS` may follow it. The name of a
//! faulty program starts with `refuse-`.

use crate::options::Language;

pub(super) struct Entry {
    pub name: &'static str,
    pub rule: &'static str,
    pub input: Vec<i32>,
    pub text: &'static str,
}

impl Entry {
    pub fn is_faulty(&self) -> bool {
        self.name.starts_with("refuse-")
    }
}

/// A language that extends PL/0 gets the suite of PL/0.
pub(super) fn entries(language: Language) -> impl Iterator<Item = Entry> {
    let file =
        if language == Language::Cminus { include_str!("suites/cminus.txt") } else { include_str!("suites/pl0.txt") };
    file.split("\n== ").skip(1).filter_map(|section| {
        let (heading, rest) = section.split_once('\n')?;
        let (name, rule) = heading.split_once(": ")?;
        let (input, text) = rest.strip_prefix("input: ").and_then(|rest| rest.split_once('\n')).unwrap_or(("", rest));
        let input = input.split_whitespace().filter_map(|number| number.parse().ok()).collect();
        Some(Entry { name, rule: rule.trim_end(), input, text })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::vet;
    use crate::{Options, compile};

    #[test]
    fn each_valid_program_is_fair_and_each_faulty_one_has_an_error() {
        for language in [Language::Pl0, Language::Cminus] {
            assert!(entries(language).count() > 50);
            for entry in entries(language) {
                let options = Options { language: Some(language), strict: true, ..Options::default() };
                let has_errors = compile("", entry.text.as_bytes(), &options).has_errors();
                assert_eq!(has_errors, entry.is_faulty(), "{}", entry.name);
                assert!(has_errors || vet::trial(language, entry.text, &entry.input).is_some(), "{}", entry.name);
                assert_eq!(entries(language).filter(|other| other.name == entry.name).count(), 1, "{}", entry.name);
            }
        }
    }
}
