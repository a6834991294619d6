//! The debugger. It answers typed commands, and does its program's input and output through the caller's streams.
//!
//! ```
//! use pl0::debug::{Reply, Session};
//! use pl0::{Options, RunOptions, Streams};
//!
//! let compilation = pl0::compile("a.pl0", b"var n;\nbegin read(n);\n  write(n) end.", &Options::default());
//! let (options, mut input, mut output) = (RunOptions::default(), "7".as_bytes(), Vec::new());
//! let mut session = Session::new(&compilation, &options, Streams::new(&mut input, &mut output)).unwrap();
//! session.obey("break 3");
//! session.obey("continue");
//! assert_eq!((session.line(), session.obey("print n")), (3, Reply::Answer("n = 7".into())));
//! ```
//!
//! `session` moves the machine, `breakpoints` says where it stops, and the other files describe it.

mod breakpoints;
mod console;
mod inspect;
mod session;
mod stack;
mod variables;

use self::session::Motion;
pub use self::session::Session;
use crate::diagnostics::quoted;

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

/// What came of a command. A text has no line end after its last line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// It was carried out. The text is empty for an empty command.
    Answer(String),
    /// Why it could not be.
    Refusal(String),
    /// The user wants to leave.
    Quit,
}

impl Session<'_> {
    /// Carries out one line, such as `break 12` or `print a[2]`. `help` lists the commands.
    pub fn obey(&mut self, line: &str) -> Reply {
        let line = line.trim();
        let (command, operand) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if matches!(command, "quit" | "q") {
            return Reply::Quit;
        }
        match self.answer(command, operand.trim()) {
            Ok(text) => Reply::Answer(text),
            Err(reason) => Reply::Refusal(reason),
        }
    }

    fn answer(&mut self, command: &str, operand: &str) -> Result<String, String> {
        let times = || match operand {
            "" => Ok(1),
            _ => operand.parse::<u32>().map_err(|_| format!("`{command}` takes a number of times, or nothing")),
        };
        match command {
            "" => Ok(String::new()),
            "break" | "b" if operand.is_empty() => Ok(self.list_breakpoints()),
            "break" | "b" => self.add_breakpoint(operand),
            "delete" | "d" => self.delete(operand),
            "continue" | "c" => self.go(Motion::Continue, times()?),
            "step" | "s" => self.go(Motion::Step, times()?),
            "next" | "n" => self.go(Motion::Next, times()?),
            "finish" => self.go(Motion::Finish, times()?),
            "stepi" | "si" => self.go(Motion::Instruction, times()?),
            "back" => self.back(times()?),
            "print" | "p" => self.print(operand),
            "watch" | "w" => self.watch(operand),
            "backtrace" | "bt" => Ok(self.backtrace()),
            "stack" => Ok(self.stack()),
            "registers" | "r" => Ok(self.registers()),
            "list" | "l" => Ok(self.list()),
            "help" | "h" => Ok(HELP.to_owned()),
            _ => Err(format!("there is no command {}; `help` lists them", quoted(command))),
        }
    }
}
