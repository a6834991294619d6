//! The machine's only way to the outside.

use std::collections::VecDeque;

use crate::{Fault, Stop};

/// Where a program's input comes from and its output goes. An error stops the machine.
pub trait Console {
    /// The next integer of the input.
    fn read(&mut self) -> Result<i32, Stop>;

    /// Prints a number, a character, a line end, or a line of `callstack()`.
    fn print(&mut self, text: &str) -> Result<(), Stop>;
}

/// A console in memory.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recorder {
    /// The numbers that the program has yet to read.
    pub input: VecDeque<i32>,
    /// What it has printed.
    pub output: String,
}

impl Console for Recorder {
    fn read(&mut self) -> Result<i32, Stop> {
        self.input.pop_front().ok_or(Stop::Fault(Fault::InputExhausted))
    }

    fn print(&mut self, text: &str) -> Result<(), Stop> {
        self.output.push_str(text);
        Ok(())
    }
}

pub(crate) fn print_number(console: &mut dyn Console, value: i32) -> Result<(), Stop> {
    console.print(itoa::Buffer::new().format(value))
}

pub(crate) fn print_line(console: &mut dyn Console, value: i32) -> Result<(), Stop> {
    print_number(console, value)?;
    console.print("\n")
}

pub(crate) fn print_character(console: &mut dyn Console, code: i32) -> Result<(), Stop> {
    let character = char::from_u32(code as u32).ok_or(Stop::Fault(Fault::NotACharacter(code)))?;
    console.print(character.encode_utf8(&mut [0; 4]))
}
