//! The console of both machines, on streams.

use std::io::{self, Read, Write};

use pcode_vm::{Config, Console, Stop};

use super::Numbers;

pub(crate) struct StreamConsole<'a> {
    input: &'a mut dyn Read,
    numbers: Numbers,
    output: &'a mut dyn Write,
    bytes_left: u64,
    /// Why a stream failed, which the machine is not told.
    failure: Option<io::Error>,
    /// The settings of a run that may be interrupted while it waits for input.
    pub config: Option<&'a Config>,
}

impl<'a> StreamConsole<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write, max_output: Option<u64>) -> Self {
        StreamConsole {
            input,
            numbers: Numbers::default(),
            output,
            bytes_left: max_output.unwrap_or(u64::MAX),
            failure: None,
            config: None,
        }
    }

    /// Drops the input that has been read ahead, and reads on even if the input has ended before.
    pub fn forget_input(&mut self) {
        self.numbers = Numbers::default();
    }

    pub fn finish(self) -> io::Result<()> {
        match self.failure {
            Some(error) => Err(error),
            None => self.output.flush(),
        }
    }

    fn fail(&mut self, error: io::Error) -> Stop {
        self.failure = Some(error);
        Stop::ConsoleFailed
    }
}

impl Console for StreamConsole<'_> {
    fn read(&mut self) -> Result<i32, Stop> {
        // Whoever gives the input may be waiting to see the output first.
        let next = self.numbers.next(|buffer| self.output.flush().and_then(|()| self.input.read(buffer)));
        if self.config.is_some_and(Config::is_interrupted) {
            return Err(Stop::Interrupted);
        }
        next.map_err(|error| self.fail(error))?.map_err(Stop::Fault)
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.bytes_left = self.bytes_left.checked_sub(text.len() as u64).ok_or(Stop::OutputLimit)?;
        self.output.write_all(text.as_bytes()).map_err(|error| self.fail(error))
    }
}
