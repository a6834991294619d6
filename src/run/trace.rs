//! `--trace` on the p-code machine: a line for each instruction, with the state after it.

use std::io::{self, Write};

use pcode_vm::{Config, Console, Engine, Machine, Outcome, Program, Registers};

/// Only the top of the stack is shown, so that a line stays a line.
const SHOWN_CELLS: usize = 24;

pub(super) fn run(
    program: &Program,
    config: &Config,
    console: &mut dyn Console,
    out: &mut dyn Write,
) -> io::Result<Outcome> {
    let mut machine = Machine::new(program, config);
    writeln!(out, "{:>5}  {:<14} {:>5} {:>5} {:>5}  stack", "I", "instruction", "P", "B", "T")?;
    loop {
        let steps = machine.steps();
        let result = machine.step(console);
        let Registers { instruction, next, base, top } = machine.registers();
        if machine.steps() > steps {
            let text = program.code[instruction].to_string();
            let line =
                format!("{instruction:>5}  {text:<14} {next:>5} {base:>5} {top:>5}  {}", stack_summary(&machine));
            writeln!(out, "{}", line.trim_end())?;
        }
        if let Err(stop) = result {
            out.flush()?;
            let mut outcome = machine.outcome(stop);
            if config.engine == Engine::Native {
                outcome.fallback = Some("--trace shows each instruction".to_owned());
            }
            return Ok(outcome);
        }
    }
}

/// The top cells, with a bar where each frame starts.
fn stack_summary(machine: &Machine<'_>) -> String {
    let stack = machine.stack();
    let first = stack.len().saturating_sub(SHOWN_CELLS);
    let bases: Vec<usize> = machine.frames().map(|frame| frame.base).take_while(|&base| base >= first).collect();
    let mut words = if first > 0 { vec!["...".to_owned()] } else { Vec::new() };
    for (cell, value) in stack.iter().enumerate().skip(first) {
        if bases.contains(&cell) {
            words.push("|".to_owned());
        }
        words.push(value.to_string());
    }
    words.join(" ")
}
