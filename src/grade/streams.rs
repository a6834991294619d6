//! Collects a command's standard output and standard error, without ever waiting for long.

use std::io::{self, ErrorKind, Read};
use std::process::{ChildStderr, ChildStdout};
use std::time::{Duration, Instant};

use super::output;
use pipes::Pipes;

/// For each of the two streams.
pub(super) const MAX_OUTPUT: usize = 8 << 20;

/// The most that is read at a time.
const CHUNK_BYTES: usize = 8192;

pub(super) struct Streams {
    pipes: Pipes,
    /// Standard output, and then standard error.
    captures: [Capture; 2],
}

#[derive(Default)]
struct Capture {
    bytes: Vec<u8>,
    has_ended: bool,
    has_flooded: bool,
}

/// What one read has brought. No bytes mean that the stream has ended.
struct Chunk {
    stream: usize,
    bytes: Vec<u8>,
}

impl Streams {
    pub fn new(stdout: ChildStdout, stderr: ChildStderr) -> io::Result<Streams> {
        Ok(Streams { pipes: Pipes::new(stdout, stderr)?, captures: Default::default() })
    }

    /// Stops early if both streams end.
    pub fn read_for(&mut self, time: Duration) {
        let start = Instant::now();
        while !self.have_ended()
            && let Some(time_left) = time.checked_sub(start.elapsed())
        {
            if let Some(chunk) = self.pipes.next_chunk(time_left) {
                self.captures[chunk.stream].add(&chunk.bytes);
            }
        }
    }

    pub fn have_ended(&self) -> bool {
        self.captures.iter().all(|capture| capture.has_ended)
    }

    pub fn have_flooded(&self) -> bool {
        self.captures.iter().any(|capture| capture.has_flooded)
    }

    pub fn into_texts(self) -> [String; 2] {
        self.captures.map(|capture| output::decode(&capture.bytes))
    }
}

impl Capture {
    fn add(&mut self, bytes: &[u8]) {
        self.has_ended = bytes.is_empty();
        if self.has_flooded {
            return;
        }
        self.bytes.extend(bytes);
        if self.bytes.len() > MAX_OUTPUT {
            self.keep_only_start();
            self.has_flooded = true;
        }
    }

    /// The start is enough to show what it was printing. It ends at a line's end if it can, because half a character
    /// would make the whole text look like another encoding.
    fn keep_only_start(&mut self) {
        const KEPT_BYTES: usize = 8192;
        let start = &self.bytes[..KEPT_BYTES];
        let length = match (start.iter().rposition(|&byte| byte == b'\n'), str::from_utf8(start)) {
            (Some(line_end), _) => line_end + 1,
            (None, Err(error)) if error.error_len().is_none() => error.valid_up_to(),
            _ => KEPT_BYTES,
        };
        self.bytes.truncate(length);
    }
}

fn read_chunk(pipe: &mut impl Read, stream: usize) -> Chunk {
    let mut buffer = [0; CHUNK_BYTES];
    loop {
        match pipe.read(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return Chunk { stream, bytes: buffer[..result.unwrap_or(0)].to_vec() },
        }
    }
}

/// One thread waits on both pipes. With a thread for each, grading quick compilers takes a quarter longer.
#[cfg(unix)]
mod pipes {
    use std::io::{self, PipeReader};
    use std::os::fd::{AsFd, OwnedFd};
    use std::process::{ChildStderr, ChildStdout};
    use std::time::Duration;

    use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

    use super::{Chunk, read_chunk};

    pub struct Pipes {
        /// Each with the number of its stream.
        open: Vec<(usize, PipeReader)>,
    }

    impl Pipes {
        pub fn new(stdout: ChildStdout, stderr: ChildStderr) -> io::Result<Pipes> {
            let pipes = [OwnedFd::from(stdout), OwnedFd::from(stderr)].map(PipeReader::from);
            Ok(Pipes { open: pipes.into_iter().enumerate().collect() })
        }

        /// Waits for at most about `time`.
        pub fn next_chunk(&mut self, time: Duration) -> Option<Chunk> {
            let mut watched: Vec<PollFd<'_>> =
                self.open.iter().map(|(_, pipe)| PollFd::new(pipe.as_fd(), PollFlags::POLLIN)).collect();
            // `poll` counts whole milliseconds, and would not wait at all for less than one.
            let timeout = PollTimeout::try_from(time + Duration::from_millis(1)).unwrap_or(PollTimeout::MAX);
            poll(&mut watched, timeout).ok()?;
            let ready = watched.iter().position(|pipe| pipe.any() != Some(false))?;

            let (stream, mut pipe) = self.open.remove(ready);
            let chunk = read_chunk(&mut pipe, stream);
            if !chunk.bytes.is_empty() {
                // It goes to the back, so a busy stream cannot keep the other waiting.
                self.open.push((stream, pipe));
            }
            Some(chunk)
        }
    }
}

/// Windows cannot wait on two pipes at once, so each has a thread. The threads are never joined, because a pipe may
/// stay open for ever.
#[cfg(not(unix))]
mod pipes {
    use std::io::{self, Read};
    use std::process::{ChildStderr, ChildStdout};
    use std::sync::mpsc::{self, Receiver, SyncSender};
    use std::thread;
    use std::time::Duration;

    use super::{Chunk, read_chunk};

    /// How far the threads may read ahead.
    const QUEUED_CHUNKS: usize = 16;

    pub struct Pipes {
        chunks: Receiver<Chunk>,
    }

    impl Pipes {
        pub fn new(stdout: ChildStdout, stderr: ChildStderr) -> io::Result<Pipes> {
            let pipes: [Box<dyn Read + Send>; 2] = [Box::new(stdout), Box::new(stderr)];
            let (sender, chunks) = mpsc::sync_channel(QUEUED_CHUNKS);
            for (stream, pipe) in pipes.into_iter().enumerate() {
                let sender = sender.clone();
                thread::Builder::new().spawn(move || forward(pipe, stream, &sender))?;
            }
            Ok(Pipes { chunks })
        }

        /// Waits for at most about `time`.
        pub fn next_chunk(&mut self, time: Duration) -> Option<Chunk> {
            self.chunks.recv_timeout(time).ok()
        }
    }

    fn forward(mut pipe: impl Read, stream: usize, sender: &SyncSender<Chunk>) {
        loop {
            let chunk = read_chunk(&mut pipe, stream);
            let is_last = chunk.bytes.is_empty();
            if sender.send(chunk).is_err() || is_last {
                return;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_is_not_cut_inside_a_character() {
        for piece in ["错误：缺少分号。\n", "错误"] {
            let mut capture = Capture::default();
            capture.add(piece.repeat(MAX_OUTPUT / piece.len() + 1).as_bytes());
            assert!(capture.has_flooded && capture.bytes.len() < MAX_OUTPUT);
            assert!(output::decode(&capture.bytes).starts_with(piece));
        }
    }
}
