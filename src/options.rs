//! How a file is to be compiled.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use clap::ValueEnum;

use crate::diagnostics::{AdviceSet, Code};
use crate::machines::Machine;

/// The settings of a compilation. Start from `Options::default()`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The language, if it is not to be found from the file's name and content.
    pub language: Option<Language>,
    /// Accept only the published language.
    pub strict: bool,
    /// The layout of PL/0's code.
    pub layout: Layout,
    /// The machine for C-Minus. The other languages have only one.
    pub target: Target,
    /// The encoding, if it is not to be guessed.
    pub encoding: Option<Encoding>,
    /// The machine that a p-code listing is for, if it is not to be told from its mnemonics.
    pub machine: Option<Machine>,
    /// Also give the advice that points to no likely bug: names that are never used, and code that cannot be reached.
    pub all_advice: bool,
    pub(crate) allowed: AdviceSet,
}

impl Options {
    /// Silences one kind of [advice](Code::is_advice). Other diagnostics cannot be silenced.
    pub fn allow(&mut self, code: Code) {
        self.allowed.insert(code);
    }
}

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Language {
    /// Wirth's PL/0
    Pl0,
    /// PL/0 with C's expressions, arrays and functions
    Pl0x,
    /// Louden's C-Minus
    Cminus,
    /// A p-code listing
    Pcode,
    /// Tiny Machine code
    Tm,
    /// PL/0 with parameters, arrays and text, in Pascal's style
    #[value(name = "pl0plus")]
    Pl0Plus,
}

impl Language {
    /// The language that a file's name suggests. A `.pl0` file may yet turn out to be PL/0x or PL/0+.
    pub fn of_extension(name: &Path) -> Option<Language> {
        crate::compile::language_of_extension(name)
    }

    /// Its keywords, as its grammar spells them. A listing has none.
    pub fn keywords(self) -> Vec<&'static str> {
        let Some(tables) = crate::compile::tables_of(self) else { return Vec::new() };
        let keywords = (0..tables.terminals.len()).filter(|&terminal| tables.is_keyword(terminal));
        keywords.map(|terminal| tables.spelling(terminal)).collect()
    }

    /// Whether this is a machine's code, and not a source language.
    pub fn is_listing(self) -> bool {
        matches!(self, Language::Pcode | Language::Tm)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Language::Pl0 => "PL/0",
            Language::Pl0Plus => "PL/0+",
            Language::Pl0x => "PL/0x",
            Language::Cminus => "C-Minus",
            Language::Pcode => "p-code",
            Language::Tm => "TM code",
        })
    }
}

/// How PL/0's code is laid out. Programs behave the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Layout {
    /// Every block starts with a JMP, and variables are numbered in order
    #[default]
    Textbook,
    /// Only the main block starts with a JMP, and each `var` list is numbered backwards
    Compact,
}

/// A machine to compile for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Target {
    /// The p-code machine
    #[default]
    Pcode,
    /// The Tiny Machine
    Tm,
}

/// A text encoding. Parse one from a label such as `utf-8`, `gbk` or `windows-1252`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        // These are the names that Python and Windows use, and the web's list lacks.
        let label = match label.to_ascii_lowercase().as_str() {
            "cp936" => "gbk",
            "cp932" => "shift_jis",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "latin-1" => "latin1",
            "utf-8-sig" => "utf-8",
            _ => label,
        };
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Encoding).ok_or_else(|| "not a known encoding; try utf-8, utf-16, gbk or windows-1252".to_owned())
    }
}
