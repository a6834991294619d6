//! Ctrl-C. It sets a flag that the machine looks at, so that the program stops at a known place.

use std::io::{self, IsTerminal, Read};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use signal_hook::consts::SIGINT;

use super::Status;
use super::terminal::PromptingInput;

/// How soon a program that is waiting for input notices Ctrl-C.
const PAUSE: Duration = Duration::from_millis(50);

/// From now on Ctrl-C sets the flag. If the flag is still set from the time before, it ends the process as usual.
pub(super) fn catch() -> Option<Arc<AtomicBool>> {
    let flag = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_default(SIGINT, flag.clone()).ok()?;
    signal_hook::flag::register(SIGINT, flag.clone()).ok()?;
    Some(flag)
}

/// Looking at the flag costs native code a little, so a run that nobody is watching has none.
pub(super) fn catch_at_terminal() -> Option<Arc<AtomicBool>> {
    if io::stderr().is_terminal() { catch() } else { None }
}

/// Ends as Ctrl-C would have. A Unix shell leaves a loop of commands only if the signal itself has killed one.
pub(super) fn give_in() -> Status {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    Status::Interrupted
}

/// Typed input, which ends when the flag is set. A read cannot be called off, so another thread does the waiting.
pub(super) struct InterruptibleInput(pub Arc<AtomicBool>);

impl Read for InterruptibleInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (sender, receiver) = mpsc::channel();
        let mut typed = vec![0; buffer.len()];
        let reader = thread::Builder::new().spawn(move || {
            let _ = sender.send((PromptingInput.read(&mut typed), typed));
        });
        if reader.is_err() {
            return PromptingInput.read(buffer);
        }
        while !self.0.load(Ordering::Relaxed) {
            if let Ok((count, typed)) = receiver.recv_timeout(PAUSE) {
                buffer.copy_from_slice(&typed);
                return count;
            }
        }
        Ok(0)
    }
}
