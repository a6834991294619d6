//! `pl0 grammar`. The comments on the arguments are the text of `--help`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};
use pl0::flags::MessageFlags;
use pl0::views::View;
use pl0::views::grammar::lr_tables::by_hand::Table;
use pl0::views::grammar::lr_tables::{self, Analysis, Grammar, Method, ReadOptions, Symbols, rewrite};
use pl0::views::grammar::{self as views, File, Grid, Marks, Refusal, Report, Trace};
use pl0::{Compilation, Encoding, Language, Options, Source};

use super::terminal::{self, is_dash, print};
use super::{Failure, Outcome, Status};

pub(super) const EXAMPLES: &str = "\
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
pub(super) struct Arguments {
    /// A grammar in BNF, EBNF or yacc's form, or - for standard input [default: that of --lang]
    file: Option<PathBuf>,
    /// The kind of table [default: lalr]
    #[arg(long)]
    method: Option<MethodName>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
    /// The language whose grammar is taken if there is no FILE, and that of a --parse-file [default: pl0]
    #[arg(long)]
    lang: Option<Language>,
    /// Take the published grammar of PL/0 or C-Minus, not the real parser's
    #[arg(long, conflicts_with = "file")]
    strict: bool,
    /// Show each step of parsing this sentence, then its derivation and its tree
    #[arg(long, value_name = "SENTENCE", allow_hyphen_values = true)]
    parse: Option<String>,
    /// The same for a program
    #[arg(long, value_name = "PROGRAM")]
    parse_file: Option<PathBuf>,
    /// Drive the parse from this table instead of building one
    #[arg(long, value_name = "FILE.csv", requires = "input")]
    table: Option<PathBuf>,
    /// Mark a table made by hand
    #[arg(long, value_name = "FILE.csv")]
    check: Option<PathBuf>,
    /// Print an equivalent grammar
    #[arg(long, value_name = "HOW")]
    rewrite: Option<Rewrite>,
    /// The end marker [default: $]
    #[arg(long, value_name = "MARKER", value_parser = one_word)]
    end: Option<String>,
    #[command(flatten)]
    messages: MessageFlags,
    /// The files' encoding, such as gbk, instead of detecting it
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Reading FILE, instead of guessing")]
#[group(requires = "file")]
struct ReadingFlags {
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
enum MethodName {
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
enum Format {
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
enum SymbolsName {
    /// One character, as in E->E+T
    Characters,
    /// A word or a sign, as in expr -> expr + term
    Words,
}

#[derive(Clone, Copy, ValueEnum)]
enum Rewrite {
    /// Without left recursion, direct or indirect
    LeftRecursion,
    /// Without alternatives that start alike
    LeftFactor,
}

fn one_word(text: &str) -> Result<String, &'static str> {
    if text.is_empty() || text.contains(char::is_whitespace) || text == lr_tables::EMPTY {
        return Err("an end marker is one symbol, such as # or EOF");
    }
    Ok(text.to_owned())
}

pub(super) fn grammar(arguments: &Arguments) -> Outcome {
    if arguments.asks_for_built_parser() {
        return built_parser(arguments);
    }
    arguments.check_standard_input()?;
    let program = arguments.parse_file.as_deref().map(|path| arguments.program(path)).transpose()?;
    let language = arguments.lang.or(program.as_ref().map(Compilation::language)).unwrap_or(Language::Pl0);
    let file = match &arguments.file {
        Some(path) => arguments.read_grammar(path)?,
        None => arguments.own_grammar(language)?,
    };
    let Some(grammar) = arguments.content(&file) else { return Ok(Status::Errors) };
    let task = Task { arguments, source: &file.source, language: arguments.file.is_none().then_some(language) };
    if let Some(rewrite) = arguments.rewrite {
        return task.rewrite(grammar, rewrite);
    }

    let is_for_people = !matches!(arguments.format, Format::Json | Format::Csv);
    let grammar = if is_for_people { &grammar.with_spaces_enclosed() } else { grammar };
    let analysis = &Analysis::new(grammar);
    match (&arguments.check, &arguments.parse, &program) {
        (Some(path), _, _) => task.check(analysis, path),
        (None, None, None) => task.describe(analysis),
        _ => task.parse(analysis, program.as_ref()),
    }
}

/// The tables that LALRPOP made, in its numbering.
fn built_parser(arguments: &Arguments) -> Outcome {
    let language = arguments.lang.unwrap_or(Language::Pl0);
    let parser = views::view(language).ok_or_else(|| no_grammar(language))?;
    print(|out| match arguments.format {
        Format::Json => parser.write_json(out),
        Format::Csv => parser.write_csv(out),
        Format::Dot => parser.write_dot(out),
        Format::Text | Format::Markdown => parser.write_text(out),
    })?;
    Ok(Status::Success)
}

fn no_grammar(language: Language) -> Failure {
    Failure::Usage(format!("{language} has no grammar; choose pl0, pl0x or cminus"))
}

impl Arguments {
    fn asks_for_built_parser(&self) -> bool {
        let has_task =
            self.parse.is_some() || self.parse_file.is_some() || self.check.is_some() || self.rewrite.is_some();
        let has_setting = self.method.is_some() || self.strict || self.end.is_some() || self.format == Format::Markdown;
        self.file.is_none() && !has_task && !has_setting
    }

    fn check_standard_input(&self) -> Result<(), Failure> {
        let paths = [&self.file, &self.parse_file, &self.table, &self.check];
        if paths.into_iter().flatten().filter(|path| is_dash(path)).count() > 1 {
            return Err(Failure::Usage("only one file can come from standard input".to_owned()));
        }
        Ok(())
    }

    fn method(&self) -> Method {
        match self.method {
            Some(MethodName::Ll1) => Method::Ll1,
            Some(MethodName::Lr0) => Method::Lr0,
            Some(MethodName::Slr) => Method::Slr,
            Some(MethodName::Lalr) | None => Method::Lalr,
            Some(MethodName::Lr1) => Method::Lr1,
        }
    }

    fn read_grammar(&self, path: &Path) -> Result<File<Grammar>, Failure> {
        let flags = &self.reading;
        let mut options = ReadOptions::default();
        options.start = flags.start.clone();
        options.end = self.end.clone();
        options.epsilon = flags.epsilon.clone();
        options.ebnf = (flags.ebnf || flags.no_ebnf).then_some(flags.ebnf);
        options.symbols = flags.symbols.map(|name| match name {
            SymbolsName::Characters => Symbols::Characters,
            SymbolsName::Words => Symbols::Words,
        });
        let (name, bytes) = terminal::read_file(path)?;
        Ok(views::read_grammar(&name, &bytes, &options, self.encoding))
    }

    fn own_grammar(&self, language: Language) -> Result<File<Grammar>, Failure> {
        let mut grammar = views::parser_grammar(language).ok_or_else(|| no_grammar(language))?;
        if self.strict {
            let lacking = format!("{language} has no published grammar; --strict is for pl0 and cminus");
            grammar = views::textbook_grammar(language).ok_or(Failure::Usage(lacking))?;
        }
        if let Some(end) = &self.end {
            grammar.rename_end(end).map_err(|error| Failure::Usage(error.to_string()))?;
        }
        Ok(File::built_in(&language.to_string(), grammar))
    }

    /// The program is compiled only to find its encoding and its language.
    fn program(&self, path: &Path) -> Result<Compilation, Failure> {
        let mut options = Options::default();
        (options.language, options.strict, options.encoding) = (self.lang, self.strict, self.encoding);
        let compilation = terminal::compile_for_any_target(path, &options)?;
        if matches!(compilation.language(), Language::Pcode | Language::Tm) {
            return Err(Failure::Usage(format!("{} is a listing, which has no tokens to parse", path.display())));
        }
        Ok(compilation)
    }

    /// Reports what there is to say about a file, and gives what is in it.
    fn content<'f, T>(&self, file: &'f File<T>) -> Option<&'f T> {
        for note in &file.notes {
            terminal::note(self.messages, &file.source, note);
        }
        terminal::report(self.messages, &file.source, &file.diagnostics);
        file.content.as_ref()
    }
}

/// What is to be done with a grammar that has been read.
struct Task<'a> {
    arguments: &'a Arguments,
    source: &'a Source,
    /// The language, if the grammar is one of ours.
    language: Option<Language>,
}

impl Task<'_> {
    fn describe(&self, analysis: &Analysis<'_>) -> Outcome {
        let (method, format) = (self.arguments.method(), self.arguments.format);
        if format == Format::Csv {
            return self.write_table(analysis, method);
        }
        if format == Format::Dot && method == Method::Ll1 {
            return Err(Failure::Usage("LL(1) has no automaton to draw; with --parse, dot draws the tree".to_owned()));
        }
        let Some(mut report) = self.or_report(Report::new(analysis, method)) else { return Ok(Status::Errors) };
        report.language = self.language.map(|language| language.to_string());
        print(|out| match format {
            Format::Json => report.write_json(out),
            Format::Dot => report.write_dot(out),
            Format::Markdown => report.write_markdown(out),
            Format::Text | Format::Csv => report.write_text(out),
        })?;
        Ok(Status::Success)
    }

    /// The table alone needs no other method's automaton, and no examples.
    fn write_table(&self, analysis: &Analysis<'_>, method: Method) -> Outcome {
        let Some(table) = self.or_report(Table::build(analysis, method)) else { return Ok(Status::Errors) };
        let grid = Grid::new(analysis.grammar(), &table);
        print(|out| grid.write_csv(out))?;
        if grid.conflict_count > 0 {
            self.note(&format!(
                "cells with a conflict: {count}; --format text explains each",
                count = grid.conflict_count
            ));
        }
        Ok(Status::Success)
    }

    fn parse(&self, analysis: &Analysis<'_>, compilation: Option<&Compilation>) -> Outcome {
        let (arguments, grammar) = (self.arguments, analysis.grammar());
        let table = match &arguments.table {
            Some(path) => self.read_table(grammar, path)?,
            None => self.or_report(Table::build(analysis, arguments.method())),
        };
        let Some(table) = table else { return Ok(Status::Errors) };
        if let Some(refused) = compilation.filter(|compilation| compilation.is_refused()) {
            terminal::report(arguments.messages, refused.source(), refused.diagnostics());
            return Ok(Status::Errors);
        }
        let program = compilation.map(|compilation| (compilation.source(), views::read_program(grammar, compilation)));
        let sentence = views::read_sentence(grammar, arguments.parse.as_deref().unwrap_or_default());
        let trace = Trace::new(analysis, &table, program.as_ref().map_or(&sentence, |(_, program)| &program.tokens));

        if let Some(note) = trace.note_on_conflicts() {
            self.note(&note);
        }
        print(|out| match arguments.format {
            Format::Text => trace.write_text(out),
            Format::Csv => trace.write_csv(out),
            Format::Dot => trace.write_dot(out),
            Format::Json => trace.write_json(out),
            Format::Markdown => trace.write_markdown(out),
        })?;
        match (&program, &trace.error) {
            (Some((source, program)), _) => {
                terminal::report(arguments.messages, source, program.diagnostic(&trace).as_slice())
            }
            // These two forms have no place for it.
            (None, Some(error)) if matches!(arguments.format, Format::Csv | Format::Dot) => self.note(error),
            (None, _) => {}
        }
        Ok(if trace.accepted { Status::Success } else { Status::Errors })
    }

    fn check(&self, analysis: &Analysis<'_>, path: &Path) -> Outcome {
        let write: fn(&Marks, &mut dyn Write) -> io::Result<()> = match self.arguments.format {
            Format::Text => Marks::write_text,
            Format::Json => Marks::write_json,
            Format::Markdown => Marks::write_markdown,
            Format::Csv | Format::Dot => {
                return Err(Failure::Usage("--check writes text, json or markdown".to_owned()));
            }
        };
        let Some(table) = self.read_table(analysis.grammar(), path)? else { return Ok(Status::Errors) };
        let marks = Marks::new(analysis, self.arguments.method(), &table);
        let Some(marks) = self.or_report(marks) else { return Ok(Status::Errors) };
        print(|out| write(&marks, out))?;
        Ok(if marks.correct { Status::Success } else { Status::Errors })
    }

    fn rewrite(&self, grammar: &Grammar, how: Rewrite) -> Outcome {
        if self.arguments.format != Format::Text {
            return Err(Failure::Usage("--rewrite writes only text, which this command can then read".to_owned()));
        }
        let rewritten = match how {
            Rewrite::LeftRecursion => rewrite::remove_left_recursion(grammar),
            Rewrite::LeftFactor => rewrite::left_factor(grammar),
        };
        let Some(rewritten) = self.or_report(rewritten) else { return Ok(Status::Errors) };
        if grammar.has_precedence() {
            self.note("precedence is left out, since it does not carry over to the rewritten rules");
        }
        print(|out| out.write_all(lr_tables::write(&rewritten).as_bytes()))?;
        Ok(Status::Success)
    }

    /// `None` if the file has an error, which has then been reported.
    fn read_table(&self, grammar: &Grammar, path: &Path) -> Result<Option<Table>, Failure> {
        let (name, bytes) = terminal::read_file(path)?;
        let file = views::read_table(grammar, &name, &bytes, self.arguments.encoding);
        let method = self.arguments.method();
        match (self.arguments.content(&file), self.arguments.method) {
            (Some(Table::Lr(_)), Some(MethodName::Ll1)) => {
                Err(Failure::Usage(format!("the rows of {name} are states, so it is no {method} table")))
            }
            (Some(Table::Ll(_)), Some(_)) if method != Method::Ll1 => {
                Err(Failure::Usage(format!("the rows of {name} are nonterminals, so it is no {method} table")))
            }
            _ => Ok(file.content),
        }
    }

    /// `None` if the work was refused, which has then been reported.
    fn or_report<T>(&self, result: Result<T, impl Refusal>) -> Option<T> {
        result
            .inspect_err(|refusal| terminal::report(self.arguments.messages, self.source, &[refusal.diagnostic()]))
            .ok()
    }

    fn note(&self, message: &str) {
        terminal::note(self.arguments.messages, self.source, message);
    }
}
