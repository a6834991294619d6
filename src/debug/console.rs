//! The console of a program under the debugger. It remembers the input, so that the run can be repeated.

use pcode_vm::{Console, Stop};

use crate::run::{StreamConsole, Streams};

pub(super) struct ReplayConsole<'a> {
    streams: StreamConsole<'a>,
    remembered: Vec<i32>,
    numbers_read: usize,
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
            max_output,
            bytes_printed: 0,
            is_silent: false,
        }
    }

    pub fn rewind(&mut self) {
        self.numbers_read = 0;
        self.bytes_printed = 0;
    }
}

impl Console for ReplayConsole<'_> {
    fn read(&mut self) -> Result<i32, Stop> {
        if self.numbers_read == self.remembered.len() {
            self.remembered.push(self.streams.read()?);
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
