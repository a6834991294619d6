//! The console of a program under the debugger. It remembers the input, so that the run can be repeated.

use pcode_vm::{Console, Stop};

use crate::run::{StreamConsole, Streams};

pub(super) struct ReplayConsole<'a> {
    streams: StreamConsole<'a>,
    remembered: Vec<i32>,
    numbers_read: usize,
    /// Why the number after the remembered ones could not be read.
    failure: Option<Stop>,
    max_output: Option<u64>,
    bytes_printed: u64,
    /// Set while the run is being repeated.
    pub is_silent: bool,
}

impl<'a> ReplayConsole<'a> {
    pub fn new(streams: Streams<'a>, max_output: Option<u64>) -> Self {
        ReplayConsole {
            streams: StreamConsole::new(streams.input, streams.output, None),
            remembered: Vec::new(),
            numbers_read: 0,
            failure: None,
            max_output,
            bytes_printed: 0,
            is_silent: false,
        }
    }

    pub fn rewind(&mut self) {
        self.numbers_read = 0;
        self.bytes_printed = 0;
    }

    /// Makes the next run ask for its input afresh.
    pub fn forget_input(&mut self) {
        self.remembered.clear();
        self.streams.forget_input();
    }

    /// Waits for the next number without taking it, and says whether there is one. A wait that the user breaks off
    /// must not leave the machine in the middle of an instruction.
    pub fn await_number(&mut self) -> bool {
        if self.numbers_read == self.remembered.len() && self.failure.is_none() {
            match self.streams.read() {
                Ok(number) => self.remembered.push(number),
                Err(stop) => self.failure = Some(stop),
            }
        }
        self.failure.is_none()
    }

    /// The input only seemed to end, because the wait was broken off.
    pub fn resume_input(&mut self) {
        self.failure = None;
        self.streams.forget_input();
    }
}

impl Console for ReplayConsole<'_> {
    fn read(&mut self) -> Result<i32, Stop> {
        self.await_number();
        if let Some(stop) = self.failure.take() {
            return Err(stop);
        }
        self.numbers_read += 1;
        Ok(self.remembered[self.numbers_read - 1])
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.bytes_printed += text.len() as u64;
        if self.max_output.is_some_and(|limit| self.bytes_printed > limit) {
            return Err(Stop::OutputLimit);
        }
        if self.is_silent { Ok(()) } else { self.streams.print(text) }
    }
}
