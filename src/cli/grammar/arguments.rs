//! The arguments of `pl0 grammar`. The comments on them are the text of `--help`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ValueEnum};
use pl0::flags::MessageFlags;
use pl0::views::grammar::lr_tables::{Method, ReadOptions};
use pl0::views::grammar::{ReadingFlags, end_marker};
use pl0::{Encoding, Language, message};

use crate::cli::Failure;
use crate::cli::terminal::is_dash;

pub(in crate::cli) const EXAMPLES: &str = "\
Examples:
  pl0 grammar sums.txt --method slr              sets, states, table and conflicts
  pl0 grammar sums.txt --parse \"id + id\"         each step of a parse
  pl0 grammar sums.txt --check homework.csv      mark a table made by hand
  pl0 grammar --strict --parse-file gcd.pl0      parse a program by PL/0's published grammar
  pl0 grammar --lang cminus --format csv         the tables of the real parser

A grammar has a rule on each line, such as:  E -> E + T | T";

#[derive(Args)]
#[command(group(ArgGroup::new("task").args(["parse", "parse_file", "check", "rewrite"])))]
#[command(group(ArgGroup::new("input").args(["parse", "parse_file"])))]
#[command(mut_group("ReadingFlags", |group| group.requires("file")))]
pub(in crate::cli) struct Arguments {
    /// A grammar in BNF, EBNF or yacc's form, or - for standard input [default: that of --lang]
    pub(super) file: Option<PathBuf>,
    /// The kind of table [default: lalr]
    #[arg(long)]
    pub(super) method: Option<MethodName>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(super) format: Format,
    /// The language whose grammar is taken if there is no FILE, and that of a --parse-file [default: pl0]
    #[arg(long)]
    pub(super) lang: Option<Language>,
    /// Take the published grammar of PL/0 or C-Minus, not the real parser's
    #[arg(long, conflicts_with = "file")]
    pub(super) strict: bool,
    /// Show each step of parsing this sentence, then its derivation and its tree
    #[arg(long, value_name = "SENTENCE", allow_hyphen_values = true)]
    pub(super) parse: Option<String>,
    /// The same for a program
    #[arg(long, value_name = "PROGRAM")]
    pub(super) parse_file: Option<PathBuf>,
    /// Drive the parse from this table instead of building one
    #[arg(long, value_name = "FILE.csv", requires = "input")]
    pub(super) table: Option<PathBuf>,
    /// Mark a table made by hand
    #[arg(long, value_name = "FILE.csv")]
    pub(super) check: Option<PathBuf>,
    /// Print an equivalent grammar
    #[arg(long, value_name = "HOW")]
    pub(super) rewrite: Option<Rewrite>,
    /// The end marker [default: $]
    #[arg(long, value_name = "MARKER", value_parser = end_marker)]
    pub(super) end: Option<String>,
    #[command(flatten)]
    pub(in crate::cli) messages: MessageFlags,
    /// The files' encoding, such as gbk, instead of detecting it
    #[arg(long, value_name = "LABEL")]
    pub(super) encoding: Option<Encoding>,
    #[command(flatten, next_help_heading = "Reading FILE, instead of guessing")]
    reading: ReadingFlags,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum MethodName {
    /// LL(1), top-down
    Ll1,
    /// LR(0)
    Lr0,
    /// SLR(1)
    #[value(alias = "slr1")]
    Slr,
    /// LALR(1), as yacc builds
    #[value(alias = "lalr1")]
    Lalr,
    /// Canonical LR(1)
    Lr1,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    /// Everything, to read
    Text,
    /// The table or the steps, for a spreadsheet
    Csv,
    /// The automaton or the tree, for Graphviz
    Dot,
    /// Everything, for a program
    Json,
    /// Everything, for a report
    #[value(alias = "md")]
    Markdown,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Rewrite {
    /// Without left recursion, direct or indirect
    LeftRecursion,
    /// Without alternatives that start alike
    LeftFactor,
}

impl Arguments {
    pub(super) fn asks_for_built_parser(&self) -> bool {
        let has_task =
            self.parse.is_some() || self.parse_file.is_some() || self.check.is_some() || self.rewrite.is_some();
        let has_setting = self.method.is_some() || self.strict || self.end.is_some() || self.format == Format::Markdown;
        self.file.is_none() && !has_task && !has_setting
    }

    pub(super) fn check_standard_input(&self) -> Result<(), Failure> {
        let paths = [&self.file, &self.parse_file, &self.table, &self.check];
        if paths.into_iter().flatten().filter(|path| is_dash(path)).count() > 1 {
            return Err(Failure::Usage(message!("only one file can come from standard input")));
        }
        Ok(())
    }

    pub(super) fn method(&self) -> Method {
        match self.method {
            Some(MethodName::Ll1) => Method::Ll1,
            Some(MethodName::Lr0) => Method::Lr0,
            Some(MethodName::Slr) => Method::Slr,
            Some(MethodName::Lalr) | None => Method::Lalr,
            Some(MethodName::Lr1) => Method::Lr1,
        }
    }

    pub(super) fn read_options(&self) -> ReadOptions {
        self.reading.options(self.end.clone())
    }
}
