//! How a grammar is to be read, as people type it. The comments on the fields are the text of `--help`.

use clap::{Args, ValueEnum};
use lr_tables::{ReadOptions, Symbols};

#[allow(missing_docs, reason = "clap would print a comment here as the help of the command")]
#[derive(Args)]
pub struct ReadingFlags {
    /// The start symbol
    #[arg(long, value_name = "NAME")]
    start: Option<String>,
    /// What a symbol is
    #[arg(long, value_name = "KIND")]
    symbols: Option<SymbolsName>,
    /// What stands for the empty string, or `none`
    #[arg(long, value_name = "SYMBOL", allow_hyphen_values = true)]
    epsilon: Option<String>,
    /// Expand [ ], { }, ( ) and postfix * + ?
    #[arg(long, conflicts_with = "no_ebnf")]
    ebnf: bool,
    /// Take those for terminals
    #[arg(long)]
    no_ebnf: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum SymbolsName {
    /// One character, as in E->E+T
    Characters,
    /// A word or a sign, as in expr -> expr + term
    Words,
}

impl ReadingFlags {
    /// The settings that these flags stand for, with an end marker if one is chosen.
    pub fn options(&self, end: Option<String>) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.start = self.start.clone();
        options.end = end;
        options.epsilon = self.epsilon.clone();
        options.ebnf = (self.ebnf || self.no_ebnf).then_some(self.ebnf);
        options.symbols = self.symbols.map(|name| match name {
            SymbolsName::Characters => Symbols::Characters,
            SymbolsName::Words => Symbols::Words,
        });
        options
    }
}

/// Checks the value of `--end`.
pub fn end_marker(text: &str) -> Result<String, &'static str> {
    if text.is_empty() || text.contains(char::is_whitespace) || text == lr_tables::EMPTY {
        return Err("an end marker is one symbol, such as # or EOF");
    }
    Ok(text.to_owned())
}
