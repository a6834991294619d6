//! Times processes.

use std::ffi::OsStr;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

pub fn command(program: impl AsRef<OsStr>, arguments: &[&dyn AsRef<OsStr>]) -> Command {
    let mut command = Command::new(program);
    // Cargo adds folders to this, and searching them would slow the start of every process.
    command.args(arguments).env_remove("LD_LIBRARY_PATH");
    command
}

/// Runs a command to its end, and gives its standard output.
pub fn output(command: &mut Command, input: &str) -> Result<String> {
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot run {}: {error}", command.get_program().display()))?;
    child.stdin.take().ok_or("no pipe")?.write_all(input.as_bytes())?;
    let finished = child.wait_with_output()?;
    if !finished.status.success() {
        return Err(format!("{command:?} failed: {}", finished.status).into());
    }
    Ok(String::from_utf8(finished.stdout)?)
}

/// A command to be timed.
pub struct Trial<'a> {
    pub command: &'a mut Command,
    pub input: &'a str,
    /// Picks out of its output the part that the other commands must print too.
    pub answer: fn(&str) -> String,
}

impl<'a> Trial<'a> {
    pub fn plain(command: &'a mut Command, input: &'a str) -> Self {
        Trial { command, input, answer: str::to_owned }
    }
}

/// As `compare_trials`, for commands that take the same input and print just the same.
pub fn side_by_side(commands: &mut [Command], input: &str, rounds: usize) -> Result<Vec<f64>> {
    let mut trials: Vec<Trial<'_>> = commands.iter_mut().map(|command| Trial::plain(command, input)).collect();
    compare_trials(&mut trials, rounds)
}

/// The median time of each command in milliseconds. They take turns, so that a slow spell affects them all alike.
pub fn compare_trials(trials: &mut [Trial<'_>], rounds: usize) -> Result<Vec<f64>> {
    let mut times = vec![Vec::new(); trials.len()];
    let mut first_output = None;
    for _ in 0..rounds {
        for (Trial { command, input, answer }, times) in trials.iter_mut().zip(&mut times) {
            let start = Instant::now();
            let printed = output(command, input)?;
            times.push(start.elapsed().as_secs_f64() * 1000.0);
            let printed = answer(&printed);
            let expected = first_output.get_or_insert_with(|| printed.clone());
            if printed != *expected {
                return Err(format!("{command:?} printed {printed:?}, not {expected:?}").into());
            }
        }
    }
    times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
    Ok(times.iter().map(|times| times[rounds / 2]).collect())
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
