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
//! `session` moves the machine, which `processor` holds, and `journey` and `breakpoints` say where it stops. `history`
//! takes it back. `expression` reads what `variables` works out. The other files describe the machine.

mod breakpoints;
mod console;
mod describe;
mod disassemble;
mod expression;
mod help;
mod history;
mod journey;
mod processor;
mod session;
mod stack;
mod variables;

use self::journey::Motion;
pub(crate) use self::processor::Processor;
pub use self::session::Session;
use crate::diagnostics::quoted;
use crate::source::Cleaned;
use crate::{Message, message};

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

/// The text of an answer, or the reason for a refusal.
type Answer = Result<String, Message>;

impl Session<'_> {
    /// Carries out one line, such as `break 12` or `print a[2]`. `help` lists the commands.
    pub fn obey(&mut self, line: &str) -> Reply {
        // A Chinese input method types `（` for `(`.
        let cleaned = Cleaned::new(line, " ");
        let line = cleaned.as_ref().map_or(line, |cleaned| &cleaned.text).trim();
        let (command, operand) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        if matches!(command, "quit" | "q") {
            return Reply::Quit;
        }
        self.forget_interrupt();
        match self.answer(command, operand.trim()) {
            Ok(text) => Reply::Answer(text),
            Err(reason) => Reply::Refusal(self.say(reason)),
        }
    }

    fn answer(&mut self, command: &str, operand: &str) -> Answer {
        let times = || match operand {
            "" => Ok(1),
            _ => operand.parse().map_err(|_| message!("`{command}` takes a number of times, or nothing", command)),
        };
        match command {
            "" => Ok(String::new()),
            "break" | "b" if operand.is_empty() => Ok(self.list_breakpoints()),
            "break" | "b" => self.add_breakpoint(operand),
            "delete" | "d" => self.delete(operand),
            "run" | "restart" if !operand.is_empty() => Err(message!("`{command}` takes nothing after it", command)),
            "run" => self.run(),
            "restart" => Ok(self.restart()),
            "continue" | "c" => self.go(Motion::Continue, times()?),
            "step" | "s" => self.go(Motion::Step, times()?),
            "next" | "n" => self.go(Motion::Next, times()?),
            "finish" => self.go(Motion::Finish, times()?),
            "stepi" | "si" => self.go(Motion::Instruction, times()?),
            "back" => self.back(times()?),
            "print" | "p" => self.print(operand),
            "locals" => Ok(self.locals()),
            "set" => self.set(operand),
            "watch" | "w" => self.watch(operand),
            "backtrace" | "bt" => Ok(self.backtrace()),
            "stack" => Ok(self.stack()),
            "registers" | "r" => Ok(self.registers()),
            "list" | "l" => Ok(self.list()),
            "disassemble" | "disas" => self.disassemble(operand),
            "help" | "h" => Ok(self.help()),
            _ => Err(message!("there is no command {command}; `help` lists them", command = quoted(command))),
        }
    }
}
