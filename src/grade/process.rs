//! Runs someone else's command under limits, and leaves nothing of it running.

use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::{Marking, output};

/// For each of the two streams.
pub(super) const MAX_OUTPUT: usize = 8 << 20;

/// How often the clock and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(10);

/// How long to wait for the last output of processes that have been ended.
const GRACE: Duration = Duration::from_millis(500);

/// This much can be written to a new pipe without waiting for its reader.
const PIPE_BYTES: usize = 4096;

pub(super) struct Job<'a> {
    /// A line for the system's shell.
    pub command: &'a str,
    pub folder: &'a Path,
    pub stdin: &'a [u8],
    pub time: Duration,
}

pub(super) struct Finished {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
}

#[derive(PartialEq)]
pub(super) enum End {
    /// With a status below 126.
    Exited(i32),
    /// With a higher status. That of a signal is 128 and its number, as a shell has it.
    Crashed(u32),
    TimedOut,
    Flooded,
    NotRun(String),
}

impl Finished {
    /// Both streams.
    pub fn printed(&self) -> String {
        format!("{}\n{}", self.stdout, self.stderr)
    }
}

pub(super) fn run(job: &Job<'_>, marking: &Marking<'_>) -> Finished {
    let (stdout, stderr) = (Capture::default(), Capture::default());
    let end = spawn(job).and_then(|mut child| {
        let (sender, events) = mpsc::channel();
        let mut watch = Watch { events, open_streams: 0, has_flooded: false };
        let started = watch.start(&mut *child, job.stdin, [&stdout, &stderr], sender);
        let end = started.and_then(|()| watch.wait(&mut *child, job.time, marking));
        // Even a command that has ended well may have left a child running.
        let _ = child.start_kill();
        let _ = child.inner_mut().wait();
        if !matches!(end, Ok(End::Exited(_) | End::Crashed(_))) || !watch.streams_close_within(TICK) {
            end_strays(job.folder);
            watch.streams_close_within(GRACE);
        }
        // A flood closes its pipe, and the command may have died of that before we could end it.
        if watch.has_flooded { Ok(End::Flooded) } else { end }
    });
    Finished {
        end: end.unwrap_or_else(|error| End::NotRun(error.to_string())),
        stdout: stdout.text(),
        stderr: stderr.text(),
    }
}

/// Starts the shell in a process group or a job of its own, so that it and all that it starts can be ended at once.
fn spawn(job: &Job<'_>) -> io::Result<Box<dyn ChildWrapper>> {
    let mut shell = shell(job.command);
    shell.current_dir(job.folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut wrapped = CommandWrap::from(shell);
    #[cfg(unix)]
    wrapped.wrap(process_wrap::std::ProcessGroup::leader());
    #[cfg(windows)]
    wrapped.wrap(process_wrap::std::JobObject);
    wrapped.spawn()
}

#[cfg(unix)]
fn shell(line: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", line]);
    command
}

#[cfg(windows)]
fn shell(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut command = Command::new("cmd");
    // With `/S`, cmd takes off the outer quotes and leaves the rest as it is.
    command.args(["/D", "/S", "/C"]).raw_arg(format!("\"{line}\""));
    command
}

/// What a stream has brought so far.
#[derive(Clone, Default)]
struct Capture(Arc<Mutex<Vec<u8>>>);

enum Event {
    Closed,
    Flooded,
}

impl Capture {
    fn fill_from(&self, mut stream: impl Read) -> Event {
        let mut chunk = [0; 8192];
        loop {
            let count = match stream.read(&mut chunk) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Ok(0) | Err(_) => return Event::Closed,
                Ok(count) => count,
            };
            let mut bytes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            bytes.extend(&chunk[..count]);
            if bytes.len() > MAX_OUTPUT {
                // The start is enough to show what it was printing.
                bytes.truncate(chunk.len());
                return Event::Flooded;
            }
        }
    }

    fn text(&self) -> String {
        output::decode(&self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Hears from the threads that read a command's streams. They are never joined: a stream may stay open for ever.
struct Watch {
    events: Receiver<Event>,
    open_streams: usize,
    has_flooded: bool,
}

impl Watch {
    fn start(
        &mut self,
        child: &mut dyn ChildWrapper,
        stdin: &[u8],
        captures: [&Capture; 2],
        sender: Sender<Event>,
    ) -> io::Result<()> {
        let (Some(mut input), Some(stdout), Some(stderr)) =
            (child.stdin().take(), child.stdout().take(), child.stderr().take())
        else {
            return Err(ErrorKind::BrokenPipe.into());
        };
        // A command need not read its input, so a failure to write it is no error.
        if stdin.len() <= PIPE_BYTES {
            let _ = input.write_all(stdin);
            drop(input);
        } else {
            let stdin = stdin.to_vec();
            thread::Builder::new().spawn(move || input.write_all(&stdin))?;
        }
        let streams: [Box<dyn Read + Send>; 2] = [Box::new(stdout), Box::new(stderr)];
        for (stream, capture) in streams.into_iter().zip(captures) {
            let (capture, sender) = (capture.clone(), sender.clone());
            thread::Builder::new().spawn(move || sender.send(capture.fill_from(stream)))?;
            self.open_streams += 1;
        }
        Ok(())
    }

    fn wait(&mut self, child: &mut dyn ChildWrapper, time: Duration, marking: &Marking<'_>) -> io::Result<End> {
        let start = Instant::now();
        // A process closes its streams a moment before it can be waited for, so the first pauses are short.
        let mut pause = Duration::from_micros(5);
        loop {
            if self.open_streams == 0 {
                thread::sleep(pause);
                pause = TICK.min(pause * 2);
            } else if self.stream_closes_within(TICK) && self.has_flooded {
                return Ok(End::Flooded);
            }
            if let Some(status) = child.inner_mut().try_wait()? {
                return Ok(end_of(status));
            } else if marking.is_interrupted() {
                return Err(ErrorKind::Interrupted.into());
            } else if start.elapsed() > time {
                return Ok(End::TimedOut);
            }
        }
    }

    fn streams_close_within(&mut self, time: Duration) -> bool {
        while self.open_streams > 0 && self.stream_closes_within(time) {}
        self.open_streams == 0
    }

    fn stream_closes_within(&mut self, time: Duration) -> bool {
        let Ok(event) = self.events.recv_timeout(time) else { return false };
        self.open_streams -= 1;
        self.has_flooded |= matches!(event, Event::Flooded);
        true
    }
}

fn end_of(status: ExitStatus) -> End {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return End::Crashed(128 + signal as u32);
    }
    match status.code().unwrap_or(-1) {
        code @ 0..126 => End::Exited(code),
        // This is how cmd says that it has not found the command.
        9009 if cfg!(windows) => End::Crashed(127),
        code => End::Crashed(code as u32),
    }
}

/// Ends the processes that have left the command's group, as `timeout` and `setsid` make them do. They are known by
/// still working in its folder. One at some other terminal is a person looking at the folder, and is spared.
#[cfg(target_os = "linux")]
pub(super) fn end_strays(folder: &Path) {
    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    let terminal_of = |process: &Path| {
        let status = std::fs::read_to_string(process.join("stat")).ok()?;
        status.rsplit_once(')')?.1.split_whitespace().nth(4)?.parse::<i64>().ok()
    };
    let (Ok(folder), Ok(processes)) = (folder.canonicalize(), std::fs::read_dir("/proc")) else { return };
    for process in processes.flatten() {
        let Some(id) = process.file_name().to_str().and_then(|name| name.parse().ok()) else { continue };
        if process.path().join("cwd").read_link().is_ok_and(|place| place.starts_with(&folder))
            && [Some(0), terminal_of(Path::new("/proc/self"))].contains(&terminal_of(&process.path()))
        {
            let _ = kill(Pid::from_raw(id), Signal::SIGKILL);
        }
    }
}

/// No process can leave a job on Windows. Elsewhere one that leaves its group is out of reach.
#[cfg(not(target_os = "linux"))]
pub(super) fn end_strays(_: &Path) {}
