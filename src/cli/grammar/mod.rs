//! `pl0 grammar`: get a grammar, and then describe it, parse with it, mark a table for it or rewrite it.

mod arguments;

use std::io::{self, Write};
use std::path::Path;

use pl0::views::View;
use pl0::views::grammar::lr_tables::{self, Analysis, Grammar, Method, Table, rewrite};
use pl0::views::grammar::{self as views, File, Grid, Marks, Refusal, Report, Trace};
use pl0::{Compilation, Language, Locale, Message, Options, Source, message};

pub(super) use self::arguments::{Arguments, EXAMPLES};
use self::arguments::{Format, MethodName, Rewrite};
use super::terminal::{self, print};
use super::{Failure, Outcome, Status, name_of};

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
    let mut parser = views::view(language).ok_or_else(|| no_grammar(language))?;
    parser.locale = arguments.messages.locale();
    print(|out| match arguments.format {
        Format::Json => parser.write_json(out),
        Format::Csv => parser.write_csv(out),
        Format::Dot => parser.write_dot(out),
        Format::Text | Format::Markdown => parser.write_text(out),
    })?;
    Ok(Status::Success)
}

fn no_grammar(language: Language) -> Failure {
    Failure::Usage(message!(
        "{language} has no grammar; choose pl0, pl0plus, pl0x or cminus",
        language = name_of(language)
    ))
}

impl Arguments {
    fn read_grammar(&self, path: &Path) -> Result<File<Grammar>, Failure> {
        let (name, bytes) = terminal::read_file(path)?;
        Ok(views::read_grammar(&name, &bytes, &self.read_options(), self.encoding))
    }

    fn own_grammar(&self, language: Language) -> Result<File<Grammar>, Failure> {
        let mut grammar = views::parser_grammar(language).ok_or_else(|| no_grammar(language))?;
        if self.strict {
            let lacking = message!("{language} has no published grammar; --strict is for pl0 and cminus", language);
            grammar = views::textbook_grammar(language).ok_or(Failure::Usage(lacking))?;
        }
        if let Some(end) = &self.end {
            grammar.rename_end(end).map_err(|error| Failure::Usage(error.message()))?;
        }
        Ok(File::built_in(&language.to_string(), grammar))
    }

    /// The program is compiled only to find its encoding and its language.
    fn program(&self, path: &Path) -> Result<Compilation, Failure> {
        let mut options = Options::default();
        (options.language, options.strict, options.encoding) = (self.lang, self.strict, self.encoding);
        let compilation = terminal::compile_for_any_target(path, &options)?;
        if matches!(compilation.language(), Language::Pcode | Language::Tm) {
            return Err(Failure::Usage(message!(
                "{path} is a listing, which has no tokens to parse",
                path = path.display()
            )));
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
            return Err(Failure::Usage(message!("LL(1) has no automaton to draw; with --parse, dot draws the tree")));
        }
        let Some(mut report) = self.or_report(Report::new(analysis, method)) else { return Ok(Status::Errors) };
        report.language = self.language.map(|language| language.to_string());
        report.locale = self.locale();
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
        let Some(table) = self.or_report(analysis.table(method)) else { return Ok(Status::Errors) };
        let grid = Grid::new(analysis.grammar(), &table);
        print(|out| grid.write_csv(out))?;
        if grid.conflict_count > 0 {
            self.note(&message!(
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
            None => self.or_report(analysis.table(arguments.method())),
        };
        let Some(table) = table else { return Ok(Status::Errors) };
        if let Some(refused) = compilation.filter(|compilation| compilation.is_refused()) {
            terminal::report(arguments.messages, refused.source(), refused.diagnostics());
            return Ok(Status::Errors);
        }
        let program = compilation.map(|compilation| (compilation.source(), views::read_program(grammar, compilation)));
        let sentence = views::read_sentence(grammar, arguments.parse.as_deref().unwrap_or_default());
        let mut trace =
            Trace::new(analysis, &table, program.as_ref().map_or(&sentence, |(_, program)| &program.tokens));
        trace.locale = self.locale();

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
                return Err(Failure::Usage(message!("--check writes text, json or markdown")));
            }
        };
        let Some(table) = self.read_table(analysis.grammar(), path)? else { return Ok(Status::Errors) };
        let marks = Marks::new(analysis, self.arguments.method(), &table);
        let Some(mut marks) = self.or_report(marks) else { return Ok(Status::Errors) };
        marks.locale = self.locale();
        print(|out| write(&marks, out))?;
        Ok(if marks.correct { Status::Success } else { Status::Errors })
    }

    fn rewrite(&self, grammar: &Grammar, how: Rewrite) -> Outcome {
        if self.arguments.format != Format::Text {
            return Err(Failure::Usage(message!("--rewrite writes only text, which this command can then read")));
        }
        let rewritten = match how {
            Rewrite::LeftRecursion => rewrite::remove_left_recursion(grammar),
            Rewrite::LeftFactor => rewrite::left_factor(grammar),
        };
        let Some(rewritten) = self.or_report(rewritten) else { return Ok(Status::Errors) };
        if grammar.has_precedence() {
            self.note(&message!("precedence is left out, since it does not carry over to the rewritten rules"));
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
                Err(Failure::Usage(message!("the rows of {name} are states, so it is no {method} table", name, method)))
            }
            (Some(Table::Ll(_)), Some(_)) if method != Method::Ll1 => Err(Failure::Usage(message!(
                "the rows of {name} are nonterminals, so it is no {method} table",
                name,
                method
            ))),
            _ => Ok(file.content),
        }
    }

    /// `None` if the work was refused, which has then been reported.
    fn or_report<T>(&self, result: Result<T, impl Refusal>) -> Option<T> {
        result
            .inspect_err(|refusal| terminal::report(self.arguments.messages, self.source, &[refusal.diagnostic()]))
            .ok()
    }

    /// The language of the output. The forms for programs follow only the flag, and JSON not even that.
    fn locale(&self) -> Locale {
        match self.arguments.format {
            Format::Text | Format::Markdown => self.arguments.messages.locale(),
            _ => self.arguments.messages.locale.unwrap_or_default(),
        }
    }

    fn note(&self, message: &Message) {
        terminal::note(self.arguments.messages, self.source, message);
    }
}
