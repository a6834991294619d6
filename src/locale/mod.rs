//! The languages that messages are said in.
//!
//! A message is written in English, with `message!`. Its Chinese is in one of the catalogues in `zh/`, which are read
//! only when the first Chinese message is wanted.

mod json;
mod system;

use std::sync::LazyLock;

use clap::ValueEnum;
use pl0_message::Message;
use rustc_hash::FxHashMap;

pub(crate) use self::json::{all_in_english, any_in_english, in_english};

/// An entry is a line of English, and under it a line of Chinese. A line that starts with `# ` is a comment.
const CATALOGUES: &[&str] = &[
    include_str!("zh/advice.txt"),
    include_str!("zh/commands.txt"),
    include_str!("zh/comparing.txt"),
    include_str!("zh/debugger.txt"),
    include_str!("zh/faults.txt"),
    include_str!("zh/grammars.txt"),
    include_str!("zh/hints.txt"),
    include_str!("zh/listings.txt"),
    include_str!("zh/programs.txt"),
    include_str!("zh/replay.txt"),
];

static CHINESE: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let all_lines = CATALOGUES.iter().flat_map(|catalogue| catalogue.lines());
    let lines: Vec<&str> = all_lines.filter(|line| !line.is_empty() && !line.starts_with("# ")).collect();
    lines.chunks_exact(2).map(|entry| (entry[0], entry[1])).collect()
});

/// A human language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Locale {
    /// English
    #[default]
    #[value(name = "en")]
    English,
    /// Simplified Chinese
    #[value(name = "zh")]
    Chinese,
}

impl Locale {
    /// The locale for a name such as `zh_CN.UTF-8` or `zh-TW`. Any language but Chinese gets English.
    pub fn of_tag(tag: &str) -> Locale {
        Locale::named_by(tag).unwrap_or_default()
    }

    fn named_by(tag: &str) -> Option<Locale> {
        let language = tag.split(['_', '-', '.', '@']).next()?;
        Locale::from_str(language, true).ok()
    }

    /// A message in this language, or in English if it has no translation.
    pub fn say(self, message: &Message) -> String {
        match self {
            Locale::English => message.english(),
            Locale::Chinese => message.translated(&|english| CHINESE.get(english).copied()),
        }
    }
}
