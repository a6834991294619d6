//! `pl0 debug`: reads commands and answers them. `session` moves the machine, and the other files describe it.

mod console;
mod inspect;
mod session;
mod variables;

use std::io::{self, IsTerminal};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use self::console::ReplayConsole;
use self::session::{Motion, Session};
use super::terminal::{program_input, read_line};
use super::{Failure, Outcome, Status, arguments};
use crate::compile::MachineCode;

const HELP: &str = "\
break LINE|PROCEDURE   stop there (b); alone, list the breakpoints
delete [LINE|NAME]     remove one breakpoint or watch, or all of them (d)
continue               run to a breakpoint, a watch or the end (c)
step                   run to the next line, into calls (s)
next                   run to the next line, over calls (n)
finish                 run until this procedure returns
stepi                  run one instruction (si)
back                   undo the last of the five commands above
print NAME             show a variable, an array, or an element such as a[2] (p)
watch NAME             stop when it changes (w)
backtrace              show the calls under way, innermost first (bt)
stack                  show the cells of the stack
registers              show I, P, B and T (r)
list                   show the source round this line (l)
help                   show this list (h)
quit                   leave (q)";

pub(super) fn debug(arguments::Debug { source, machine }: &arguments::Debug) -> Outcome {
    let compilation = source.compile()?;
    let program = match &compilation.code {
        None => return Ok(Status::Errors),
        Some(MachineCode::Tm { .. }) => {
            return Err(Failure::Usage("the debugger runs p-code; `pl0 tm` steps through TM code".into()));
        }
        Some(MachineCode::Pcode(program)) => program,
    };
    let options = machine.options();
    let input = machine.input.as_deref().map(|path| program_input(Some(path))).transpose()?;
    let mut session =
        Session::new(&compilation, program, &options.machine, ReplayConsole::new(input, options.max_output));
    let mut editor = if io::stdin().is_terminal() { DefaultEditor::new().ok() } else { None };
    let mut answer = session.whereabouts();
    let mut last_command = String::new();
    loop {
        session.console.say(&answer)?;
        let Some(line) = next_command(editor.as_mut())? else { return Ok(Status::Success) };
        // At a terminal, an empty line repeats the last command.
        if !line.trim().is_empty() || editor.is_none() {
            last_command = line;
        }
        let (command, operand) =
            last_command.trim().split_once(char::is_whitespace).unwrap_or((last_command.trim(), ""));
        if matches!(command, "quit" | "q") {
            return Ok(Status::Success);
        }
        answer = obey(&mut session, command, operand.trim()).unwrap_or_else(|complaint| complaint);
    }
}

fn next_command(editor: Option<&mut DefaultEditor>) -> io::Result<Option<String>> {
    let Some(editor) = editor else { return read_line() };
    loop {
        match editor.readline("(pl0) ") {
            Ok(line) => {
                let _ = editor.add_history_entry(&line);
                return Ok(Some(line));
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

fn obey(session: &mut Session<'_>, command: &str, operand: &str) -> Result<String, String> {
    let times = || match operand {
        "" => Ok(1),
        _ => operand.parse::<u32>().map_err(|_| format!("`{command}` takes a number of times, or nothing")),
    };
    match command {
        "" => Ok(String::new()),
        "break" | "b" if operand.is_empty() => Ok(session.list_breakpoints()),
        "break" | "b" => session.add_breakpoint(operand),
        "delete" | "d" => session.delete(operand),
        "continue" | "c" => session.go(Motion::Continue, times()?),
        "step" | "s" => session.go(Motion::Step, times()?),
        "next" | "n" => session.go(Motion::Next, times()?),
        "finish" => session.go(Motion::Finish, times()?),
        "stepi" | "si" => session.go(Motion::Instruction, times()?),
        "back" => session.back(times()?),
        "print" | "p" => session.print(operand),
        "watch" | "w" => session.watch(operand),
        "backtrace" | "bt" => Ok(session.backtrace()),
        "stack" => Ok(session.stack()),
        "registers" | "r" => Ok(session.registers()),
        "list" | "l" => Ok(session.list()),
        "help" | "h" => Ok(HELP.to_owned()),
        _ => Err(format!("there is no command {}; `help` lists them", crate::diagnostics::quoted(command))),
    }
}
