//! The numbers that a program reads, from text as people really save it.

use std::io;

use pcode_vm::Fault;

use crate::source::{MAX_SOURCE_BYTES, Utf16Filter, decode_typed};

const CHUNK_BYTES: usize = 64 << 10;

/// Reads no further ahead than one chunk, so that it can serve a terminal or a pipe.
#[derive(Default)]
pub(crate) struct Numbers {
    buffer: Vec<u8>,
    position: usize,
    has_ended: bool,
    filter: Utf16Filter,
    /// The rest of a word that held more than one number once it was decoded, in reverse.
    decoded: Vec<String>,
}

fn is_separator(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || matches!(byte, b',' | b'\x0B' | b'\x1A')
}

impl Numbers {
    /// `read` is called for more bytes only when there is no whole number in hand.
    pub fn next(&mut self, mut read: impl FnMut(&mut [u8]) -> io::Result<usize>) -> io::Result<Result<i32, Fault>> {
        loop {
            if let Some(word) = self.decoded.pop() {
                return Ok(parse(&word));
            }
            let length = self.next_word(&mut read)?;
            let word = &self.buffer[self.position..][..length];
            self.position += length;
            match str::from_utf8(word) {
                Ok("") => return Ok(Err(Fault::InputExhausted)),
                Ok(text) if text.is_ascii() => return Ok(parse(text)),
                _ => {
                    let text = decode_typed(word, "");
                    self.decoded = text.rsplit([' ', ',']).filter(|part| !part.is_empty()).map(str::to_owned).collect();
                }
            }
        }
    }

    /// Moves to the start of the next word and gives its length, which is 0 at the end of the input.
    fn next_word(&mut self, read: &mut impl FnMut(&mut [u8]) -> io::Result<usize>) -> io::Result<usize> {
        let mut length = 0;
        loop {
            if length == 0 {
                self.position += self.buffer[self.position..].iter().take_while(|byte| is_separator(byte)).count();
            }
            length += self.buffer[self.position + length..].iter().take_while(|byte| !is_separator(byte)).count();
            if self.position + length < self.buffer.len() || self.has_ended || length > MAX_SOURCE_BYTES {
                return Ok(length);
            }
            self.refill(read)?;
        }
    }

    fn refill(&mut self, read: &mut impl FnMut(&mut [u8]) -> io::Result<usize>) -> io::Result<()> {
        self.buffer.drain(..self.position);
        self.position = 0;
        let mut chunk = vec![0; CHUNK_BYTES];
        let count = match read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            other => other?,
        };
        self.has_ended = count == 0;
        self.filter.pass(&chunk[..count], &mut self.buffer);
        Ok(())
    }
}

fn parse(word: &str) -> Result<i32, Fault> {
    const SHOWN_CHARACTERS: usize = 40;
    let shown = || {
        word.chars()
            .take(SHOWN_CHARACTERS)
            .map(|character| if character.is_control() { '?' } else { character })
            .collect()
    };
    word.parse().map_err(|_| Fault::InputInvalid(shown()))
}
