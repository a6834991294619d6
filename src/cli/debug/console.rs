//! The console of a program under the debugger. It remembers the input, so that the run can be repeated.

use std::io::{self, IsTerminal, Read, Write};

use pcode_vm::{Console, Stop};

use crate::cli::terminal::read_line;
use crate::run::Numbers;

#[derive(Default)]
pub(super) struct ReplayConsole {
    /// Without a file, the program's input comes in lines between the commands.
    file: Option<Box<dyn Read>>,
    numbers: Numbers,
    remembered: Vec<i32>,
    numbers_read: usize,
    max_output: Option<u64>,
    bytes_printed: u64,
    is_mid_line: bool,
    /// Set while the run is being repeated.
    pub is_silent: bool,
}

impl ReplayConsole {
    pub fn new(file: Option<Box<dyn Read>>, max_output: Option<u64>) -> Self {
        ReplayConsole { file, max_output, ..ReplayConsole::default() }
    }

    pub fn rewind(&mut self) {
        (self.numbers_read, self.bytes_printed) = (0, 0);
    }

    /// Prints the debugger's own words, on lines of their own.
    pub fn say(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        writeln!(io::stdout(), "{}{text}", if std::mem::take(&mut self.is_mid_line) { "\n" } else { "" })
    }
}

impl Console for ReplayConsole {
    fn read(&mut self) -> Result<i32, Stop> {
        if self.numbers_read == self.remembered.len() {
            let next = self.numbers.next(|buffer| match &mut self.file {
                Some(file) => file.read(buffer),
                None => {
                    if io::stdin().is_terminal() {
                        write!(io::stderr(), "? ")?;
                    }
                    read_line()?.unwrap_or_default().as_bytes().read(buffer)
                }
            });
            self.remembered.push(next.map_err(|_| Stop::ConsoleFailed)?.map_err(Stop::Fault)?);
        }
        self.numbers_read += 1;
        Ok(self.remembered[self.numbers_read - 1])
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.bytes_printed += text.len() as u64;
        if self.max_output.is_some_and(|limit| self.bytes_printed > limit) {
            return Err(Stop::OutputLimit);
        }
        if !self.is_silent {
            self.is_mid_line = !text.ends_with('\n');
            io::stdout().write_all(text.as_bytes()).map_err(|_| Stop::ConsoleFailed)?;
        }
        Ok(())
    }
}
