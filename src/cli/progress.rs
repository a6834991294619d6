//! A bar on standard error, if that is a terminal.
//!
//! The usual crate needs `pow` for the time left, and then every start of `pl0` has to load the C maths library.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;

const WIDTH: usize = 40;

/// It wipes itself away when it is dropped.
pub(super) struct Progress {
    total: usize,
    /// `None` if there is no terminal to draw on.
    done: Option<Mutex<usize>>,
}

impl Progress {
    pub fn new(total: usize) -> Progress {
        let can_draw = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        Progress { total, done: can_draw.then(Mutex::default) }
    }

    pub fn step(&self) {
        let Some(Ok(mut done)) = self.done.as_ref().map(Mutex::lock) else { return };
        *done += 1;
        let _ = io::stderr().write_all(format!("\r{}", self.line(*done)).as_bytes());
    }

    fn line(&self, done: usize) -> String {
        let filled = "#".repeat(WIDTH * done.min(self.total) / self.total.max(1));
        format!("[{filled:WIDTH$}] {done}/{}", self.total)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.done.is_some() {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(self.line(self.total).len()));
        }
    }
}
