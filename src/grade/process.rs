//! Runs someone else's command under limits, and leaves nothing of it running.

use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};

use super::Marking;
use super::streams::Streams;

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
    spawn(job).and_then(|mut child| supervise(&mut *child, job, marking)).unwrap_or_else(|error| Finished {
        end: End::NotRun(error.to_string()),
        stdout: String::new(),
        stderr: String::new(),
    })
}

fn supervise(child: &mut dyn ChildWrapper, job: &Job<'_>, marking: &Marking<'_>) -> io::Result<Finished> {
    let mut streams = connect(child, job.stdin).inspect_err(|_| kill(child))?;
    let end = wait(child, &mut streams, job.time, marking).unwrap_or_else(|error| End::NotRun(error.to_string()));
    // Even a command that has ended well may have left a child running.
    kill(child);
    streams.read_for(TICK);
    // A search of all processes takes longer than a quick test, so it waits for a sign of strays, or for the last test.
    if !matches!(end, End::Exited(_) | End::Crashed(_)) || !streams.have_ended() {
        end_strays(job.folder);
        streams.read_for(GRACE);
    }
    // The last of its output may be what takes it over the limit.
    let end = if streams.have_flooded() { End::Flooded } else { end };
    let [stdout, stderr] = streams.into_texts();
    Ok(Finished { end, stdout, stderr })
}

fn kill(child: &mut dyn ChildWrapper) {
    let _ = child.start_kill();
    let _ = child.inner_mut().wait();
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

/// Gives the command its input, and takes hold of its output.
fn connect(child: &mut dyn ChildWrapper, stdin: &[u8]) -> io::Result<Streams> {
    let (Some(mut input), Some(stdout), Some(stderr)) =
        (child.stdin().take(), child.stdout().take(), child.stderr().take())
    else {
        return Err(ErrorKind::BrokenPipe.into());
    };
    // A command need not read its input, so a failure to write it is no error.
    if stdin.len() <= PIPE_BYTES {
        let _ = input.write_all(stdin);
    } else {
        let stdin = stdin.to_vec();
        thread::Builder::new().spawn(move || input.write_all(&stdin))?;
    }
    Streams::new(stdout, stderr)
}

fn wait(child: &mut dyn ChildWrapper, streams: &mut Streams, time: Duration, marking: &Marking<'_>) -> io::Result<End> {
    let start = Instant::now();
    // A process closes its streams a moment before it can be waited for, so the first pauses are short.
    let mut pause = Duration::from_micros(5);
    loop {
        if streams.have_ended() {
            thread::sleep(pause);
            pause = TICK.min(pause * 2);
        } else {
            streams.read_for(TICK);
        }
        if streams.have_flooded() {
            return Ok(End::Flooded);
        } else if let Some(status) = child.inner_mut().try_wait()? {
            return Ok(end_of(status));
        } else if marking.is_interrupted() {
            return Err(ErrorKind::Interrupted.into());
        } else if start.elapsed() > time {
            return Ok(End::TimedOut);
        }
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
    use nix::sys::signal::{self, Signal};
    use nix::unistd::Pid;
    const NO_TERMINAL: i64 = 0;

    let (Ok(folder), Ok(processes)) = (folder.canonicalize(), std::fs::read_dir("/proc")) else { return };
    let our_terminal = terminal_of(Path::new("/proc/self"));
    for process in processes.flatten() {
        let Some(id) = process.file_name().to_str().and_then(|name| name.parse().ok()) else { continue };
        if !process.path().join("cwd").read_link().is_ok_and(|place| place.starts_with(&folder)) {
            continue;
        }
        let terminal = terminal_of(&process.path());
        if terminal == Some(NO_TERMINAL) || terminal == our_terminal {
            let _ = signal::kill(Pid::from_raw(id), Signal::SIGKILL);
        }
    }
}

/// A process's `stat` reads `42 (name) state parent group leader terminal ...`.
#[cfg(target_os = "linux")]
fn terminal_of(process: &Path) -> Option<i64> {
    let status = std::fs::read_to_string(process.join("stat")).ok()?;
    let (_, after_name) = status.rsplit_once(')')?;
    after_name.split_whitespace().nth(4)?.parse().ok()
}

/// No process can leave a job on Windows. Elsewhere one that leaves its group is out of reach.
#[cfg(not(target_os = "linux"))]
pub(super) fn end_strays(_: &Path) {}
