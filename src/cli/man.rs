//! `pl0 man`: one manual page for all the commands, made from the same texts as `--help`.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::arguments::Arguments;
use super::terminal::print;
use super::{Outcome, Status};

pub(super) fn man() -> Outcome {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    print(|out| {
        let page = Man::new(command.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        Roff::new().control("SH", ["DESCRIPTION"]).to_writer(out)?;
        write_examples(&command, out)?;
        command.get_subcommands().try_for_each(|subcommand| write_section(subcommand, out))
    })?;
    Ok(Status::Success)
}

fn write_section(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let heading = format!("PL0 {}", command.get_name().to_uppercase());
    let about = command.get_about().map(ToString::to_string).unwrap_or_default();
    Roff::new().control("SH", [heading.as_str()]).text([roman(about)]).control("PP", []).to_writer(out)?;

    let (page, mut parts) = (Man::new(command.clone()), Vec::new());
    page.render_synopsis_section(&mut parts)?;
    page.render_options_section(&mut parts)?;
    // The generator means a command to have a page to itself. Here its parts are all in one section.
    for line in String::from_utf8_lossy(&parts).lines().filter(|line| !matches!(*line, ".SH SYNOPSIS" | ".SH OPTIONS"))
    {
        writeln!(out, "{}", line.replacen(".SH ", ".SS ", 1))?;
    }
    write_examples(command, out)
}

/// These are laid out already, so their lines are not to be filled.
fn write_examples(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let Some(examples) = command.get_after_help() else { return Ok(()) };
    Roff::new().control("PP", []).control("nf", []).text([roman(examples.to_string())]).control("fi", []).to_writer(out)
}
