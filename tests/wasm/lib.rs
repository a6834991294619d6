//! Runs a program for `library.test.js`. Only numbers cross into a module, so text does it a byte at a time.

use std::cell::RefCell;

use pl0::views::{View, symbols};
use pl0::{MessageFormat, Options, RunOptions, Streams};

thread_local! {
    /// The request, and after `run` the answer.
    static BYTES: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

#[unsafe(no_mangle)]
pub extern "C" fn push_byte(byte: u8) {
    BYTES.with_borrow_mut(|bytes| bytes.push(byte));
}

#[unsafe(no_mangle)]
pub extern "C" fn byte_at(index: usize) -> u8 {
    BYTES.with_borrow(|bytes| bytes[index])
}

/// The request is a source of `source_length` bytes, and then its input. Gives the length of the answer, which is the
/// output, the messages, a form feed, and the symbols as JSON.
#[unsafe(no_mangle)]
pub extern "C" fn run(source_length: usize) -> usize {
    let request = BYTES.take();
    let (source, mut input) = request.split_at(source_length);
    let compilation = pl0::compile("program", source, &Options::default());
    let mut answer = Vec::new();
    let run = compilation.run(&RunOptions::default(), Streams::new(&mut input, &mut answer)).unwrap();
    for diagnostic in compilation.diagnostics().iter().chain(&run.diagnostic) {
        answer.extend(diagnostic.render(compilation.source(), MessageFormat::Short, false).bytes());
    }
    answer.push(b'\x0C');
    symbols::view(&compilation).write_json(&mut answer).unwrap();
    let length = answer.len();
    BYTES.set(answer);
    length
}
