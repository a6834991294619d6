//! The commands that are only a few calls into the library.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::{self, Arguments, GrammarFormat, ViewName};
use super::flags::check_against_language;
use super::terminal::{buffered, compile_file, print, program_input, refuse_to_overwrite};
use super::{Failure, Outcome, Status};
use crate::compile::{Compilation, MachineCode, with_deep_stack};
use crate::diagnostics::{Code, explanation};
use crate::options::Language;
use crate::run::{Ending, Streams};
use crate::views::{self, View};

fn status_of(compilation: &Compilation) -> Status {
    if compilation.has_errors() { Status::Errors } else { Status::Success }
}

pub(super) fn run(arguments::Run { source, flags, trace }: &arguments::Run) -> Outcome {
    let (compilation, options) = (source.compile()?, flags.options());
    check_against_language(&compilation, options.machine.trace_stores).map_err(Failure::Usage)?;
    let (mut input, mut output) = (program_input(flags.machine.input.as_deref())?, buffered(io::stdout()));
    let mut trace = trace.then(|| buffered(io::stderr()));
    let mut streams = Streams::new(&mut input, &mut output);
    streams.trace = trace.as_mut().map(|trace| trace as &mut dyn Write);
    let run = compilation.run(&options, streams)?;
    drop(trace);

    let note = |message: &str| source.messages.note(compilation.source(), message);
    if let Some(reason) = &run.fallback {
        note(&format!("the native engine had to interpret: {reason}"));
    }
    source.messages.report(compilation.source(), run.diagnostic.as_slice());
    if !options.machine.trace_stores && !compilation.can_print() {
        note("this program has no output statement; --trace-stores prints each value that it stores");
    }
    // The process is about to end, which frees the memory faster.
    std::mem::forget(compilation);
    Ok(match run.ending {
        Ending::Finished => Status::Success,
        Ending::NotCompiled => Status::Errors,
        Ending::Fault => Status::Fault,
        Ending::Limit => Status::Limit,
    })
}

/// A file that cannot be read does not stop the others from being checked.
pub(super) fn check(arguments::Check { files, compile, messages }: &arguments::Check) -> Outcome {
    let check_one = |path: &std::path::PathBuf| match compile_file(path, &compile.options()) {
        Ok(compilation) => {
            messages.report(compilation.source(), compilation.diagnostics());
            status_of(&compilation)
        }
        Err(failure) => failure.report(),
    };
    Ok(files.iter().map(check_one).max().unwrap_or(Status::Success))
}

pub(super) fn build(arguments::Build { source, output }: &arguments::Build) -> Outcome {
    let Some(listing) = source.compile()?.listing() else { return Ok(Status::Errors) };
    source.write_result(output.as_deref(), &listing)?;
    Ok(Status::Success)
}

pub(super) fn show(arguments::Show { view, source, json }: &arguments::Show) -> Outcome {
    let compilation = compile_file(&source.file, &source.compile.options())?;
    match (view, compilation.language()) {
        _ if compilation.is_refused() => {}
        (ViewName::Tree, Language::Cminus) | (ViewName::Code, _) => {}
        (ViewName::Tree, other) => {
            return Err(Failure::Usage(format!(
                "only C-Minus has a syntax tree, and this file is {other}; try `pl0 show parse`"
            )));
        }
        (_, Language::Pcode | Language::Tm) => return Err(Failure::Usage("a listing has only the view `code`".into())),
        _ => {}
    }
    let mut diagnostics = compilation.diagnostics().to_vec();
    print(|out| match view {
        _ if compilation.is_refused() => Ok(()),
        ViewName::Tokens => {
            let tokens;
            (tokens, diagnostics) = views::tokens::view(&compilation);
            tokens.write(*json, out)
        }
        ViewName::Parse => views::parse::view(&compilation).write(*json, out),
        ViewName::Tree => with_deep_stack(compilation.source(), || {
            views::tree::view(compilation.source()).map_or(Ok(()), |tree| tree.write(*json, out))
        }),
        _ if compilation.has_errors() => Ok(()),
        ViewName::Code => views::code::view(&compilation).write(*json, out),
        ViewName::Symbols => views::symbols::view(&compilation).write(*json, out),
    })?;
    source.messages.report(compilation.source(), &diagnostics);
    Ok(if diagnostics.iter().any(|diagnostic| diagnostic.is_error()) { Status::Errors } else { Status::Success })
}

pub(super) fn grammar(arguments::Grammar { lang, format }: &arguments::Grammar) -> Outcome {
    let grammar = views::grammar::view(*lang)
        .ok_or_else(|| Failure::Usage(format!("{lang} has no grammar; choose pl0, pl0x or cminus")))?;
    print(|out| match format {
        GrammarFormat::Text => grammar.write(false, out),
        GrammarFormat::Json => grammar.write(true, out),
        GrammarFormat::Csv => grammar.write_csv(out),
        GrammarFormat::Dot => grammar.write_dot(out),
    })?;
    Ok(Status::Success)
}

pub(super) fn report(arguments::Report { source, output, machine }: &arguments::Report) -> Outcome {
    let compilation = source.compile()?;
    match compilation.code {
        None => return Ok(Status::Errors),
        Some(MachineCode::Tm { .. }) => {
            return Err(Failure::Usage("the page replays p-code, not the Tiny Machine".into()));
        }
        Some(MachineCode::Pcode(_)) => {}
    }
    machine.input.iter().try_for_each(|input| refuse_to_overwrite(output, input))?;
    let page = views::report::page(&compilation, &machine.options(), &mut program_input(machine.input.as_deref())?)?;
    source.write_result(Some(output), &page)?;
    Ok(Status::Success)
}

pub(super) fn explain(text: &str) -> Outcome {
    let code = Code::parse(text)
        .ok_or_else(|| Failure::Usage(format!("there is no error code {text}; codes look like E011")))?;
    print(|out| {
        let mut is_example = false;
        for line in explanation(code).lines() {
            if line.starts_with("```") {
                is_example = !is_example;
            } else {
                writeln!(out, "{}{line}", if is_example { "    " } else { "" })?;
            }
        }
        Ok(())
    })?;
    Ok(Status::Success)
}

pub(super) fn completions(shell: Shell) -> Outcome {
    // The generator panics if it cannot write, so it is not given a pipe that may close.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "pl0", &mut script);
    print(|out| out.write_all(&script))?;
    Ok(Status::Success)
}
