//! What the module exports and imports. Only numbers cross its border, so text is passed as a place in its memory.
//!
//! The page calls `make_room`, writes a request there, calls `serve`, and reads the answer from `buffer_start`.

use std::cell::RefCell;
use std::io::{self, Write};

thread_local! {
    /// The request, and after `serve` the answer.
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// The page only reads these bytes, and does so before it returns.
    safe fn print(start: *const u8, length: usize);
}

struct PageOutput;

impl Write for PageOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        print(bytes.as_ptr(), bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[unsafe(no_mangle)]
extern "C" fn make_room(length: usize) {
    BUFFER.set(vec![0; length]);
}

#[unsafe(no_mangle)]
extern "C" fn buffer_start() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Gives the length of the answer.
#[unsafe(no_mangle)]
extern "C" fn serve() -> usize {
    let answer = crate::respond(&BUFFER.take(), &mut PageOutput);
    let length = answer.len();
    BUFFER.set(answer.into_bytes());
    length
}
