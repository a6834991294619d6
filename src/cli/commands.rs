//! The commands that are only a few calls into the library.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use pl0::views::report::Replay;
use pl0::{Code, Compilation, Diagnostic, Ending, Language, Locale, Streams, Target, message};

use super::arguments::{self, Arguments};
use super::interrupt::{self, InterruptibleInput};
use super::terminal::{self, buffered, compile_file, is_dash, note, print, program_input};
use super::{Failure, Outcome, Status, name_of, output};

pub(super) fn run(arguments::Run { source, flags, trace }: &arguments::Run) -> Outcome {
    let compilation = source.compile()?;
    let mut options = flags.options();
    compilation.check_settings(&options).map_err(Failure::Usage)?;
    let mut input = program_input(flags.machine.input.as_deref())?;
    options.machine.interrupt = interrupt::catch_at_terminal();
    if let Some(flag) = &options.machine.interrupt
        && flags.machine.input.as_deref().is_none_or(is_dash)
        && io::stdin().is_terminal()
    {
        input = Box::new(InterruptibleInput(flag.clone()));
    }
    let mut output = buffered(io::stdout());
    let mut trace = if *trace { Some(buffered(io::stderr())) } else { None };
    let mut streams = Streams::new(&mut input, &mut output);
    streams.trace = trace.as_mut().map(|trace| trace as &mut dyn Write);
    let run = compilation.run(&options, streams)?;
    drop(trace);
    if run.ending == Ending::Interrupted {
        // The terminal has shown `^C`, and is still on that line.
        let _ = writeln!(io::stderr());
    }

    let note = |message| note(source.messages, compilation.source(), &message);
    if let Some(reason) = &run.fallback {
        note(message!("the native engine had to interpret: {reason}", reason));
    }
    terminal::report(source.messages, compilation.source(), run.diagnostic.as_slice());
    if !options.machine.trace_stores && !compilation.can_print() {
        note(message!("this program has no output statement; --trace-stores prints each value that it stores"));
    }
    // The process is about to end, which frees the memory faster.
    std::mem::forget(compilation);
    Ok(match run.ending {
        Ending::Finished => Status::Success,
        Ending::NotCompiled => Status::Errors,
        Ending::Limit => Status::Limit,
        Ending::Interrupted => interrupt::give_in(),
        _ => Status::Fault,
    })
}

/// A file that cannot be read does not stop the others from being checked.
pub(super) fn check(arguments::Check { files, compile, messages }: &arguments::Check) -> Outcome {
    let mut options = compile.options();
    options.all_advice = true;
    let mut worst = Status::Success;
    for path in files {
        let status = match compile_file(path, &options) {
            Ok(compilation) => {
                terminal::report_on(*messages, &compilation);
                status_of(compilation.diagnostics())
            }
            Err(failure) => failure.report(messages.locale()),
        };
        worst = worst.max(status);
    }
    Ok(worst)
}

pub(super) fn status_of(diagnostics: &[Diagnostic]) -> Status {
    if diagnostics.iter().any(Diagnostic::is_error) { Status::Errors } else { Status::Success }
}

pub(super) fn build(arguments::Build { source, output }: &arguments::Build) -> Outcome {
    let path = output.as_deref().unwrap_or(Path::new("-"));
    let named_for = Language::of_extension(path).filter(|language| matches!(language, Language::Pcode | Language::Tm));
    let mut options = source.compile.options();
    if source.compile.target.is_none() && named_for == Some(Language::Tm) {
        options.target = Target::Tm;
    }
    let compilation = terminal::compile_for_any_target(&source.file, &options)?;
    terminal::report_on(source.messages, &compilation);
    let Some(listing) = compilation.listing() else { return Ok(Status::Errors) };
    if source.compile.target.is_some() {
        terminal::check_target(&compilation)?;
    }
    let made = if compilation.tm_code().is_some() { Language::Tm } else { Language::Pcode };
    if let Some(named_for) = named_for.filter(|&named_for| named_for != made) {
        return Err(contradiction(path, named_for, made, &compilation));
    }
    output::refuse_to_overwrite(path, [&source.file])?;
    output::write(path, listing.as_bytes())?;
    Ok(Status::Success)
}

fn contradiction(path: &Path, named_for: Language, made: Language, compilation: &Compilation) -> Failure {
    let (path, named_for, made) = (path.display(), name_of(named_for), name_of(made));
    Failure::Usage(match compilation.language() {
        Language::Cminus => {
            message!("{path} is a name for {named_for}, but --target asks for {made}", path, named_for, made)
        }
        language => message!(
            "{path} is a name for {named_for}, but a file of {language} gives only {made}",
            language = name_of(language),
            path,
            named_for,
            made
        ),
    })
}

/// The page is what was asked for, and shows a fault as well as anything else. So a fault does not change the status.
pub(super) fn report(arguments::Report { source, output, machine }: &arguments::Report) -> Outcome {
    let compilation = source.compile()?;
    let has_errors = compilation.has_errors();
    // A source with errors has a translation to replay as far as it went. A listing has nothing.
    if compilation.is_refused() || has_errors && compilation.language().is_listing() {
        return Ok(Status::Errors);
    }
    output::refuse_to_overwrite(output, [&source.file, machine.input.as_deref().unwrap_or(Path::new("-"))])?;
    let mut input = program_input(machine.input.as_deref())?;
    let replay = Replay::record(&compilation, &machine.options(), &mut input, source.messages.locale())?;
    output::write(output, replay.page()?.as_bytes())?;
    let remark = |message| note(source.messages, compilation.source(), &message);
    if has_errors {
        remark(message!("the page has been written, and replays the translation as far as it went"));
        return Ok(Status::Errors);
    }
    if let Some(diagnostic) = replay.diagnostic() {
        terminal::report(source.messages, compilation.source(), std::slice::from_ref(diagnostic));
        remark(message!("the page has been written, and replays the run up to there"));
    }
    Ok(Status::Success)
}

pub(super) fn explain(text: &str, locale: Locale) -> Outcome {
    let code = Code::parse(text)
        .ok_or_else(|| Failure::Usage(message!("there is no error code {text}; codes look like E011", text)))?;
    print(|out| {
        let mut is_example = false;
        for line in code.explanation_in(locale).lines() {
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
