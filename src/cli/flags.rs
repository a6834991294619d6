//! The flags that several commands share, and the settings that they stand for. The comments are the text of `--help`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, ColorChoice, Parser, ValueEnum};
use pcode_vm::{Config, Engine};

use crate::compile::Compilation;
use crate::diagnostics::MessageFormat;
use crate::options::{Encoding, Language, Layout, Options, Target};
use crate::run::RunOptions;

/// The largest memory that either machine may be given.
const MAX_CELLS: u64 = Config::MAX_STACK_CELLS as u64;

#[derive(Args)]
pub(crate) struct CompileFlags {
    /// The language, instead of detecting it
    #[arg(long)]
    lang: Option<Language>,
    /// Accept only the published language
    #[arg(long)]
    strict: bool,
    /// The layout of PL/0's code
    #[arg(long, default_value = "textbook")]
    layout: Layout,
    /// The machine to compile C-Minus for
    #[arg(long, default_value = "pcode")]
    target: Target,
    /// The file's encoding, such as gbk, instead of detecting it
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
}

impl CompileFlags {
    pub fn options(&self) -> Options {
        Options {
            language: self.lang,
            strict: self.strict,
            layout: self.layout,
            target: self.target,
            encoding: self.encoding,
        }
    }
}

#[derive(Args, Clone, Copy)]
pub(crate) struct MessageFlags {
    /// The form of errors and warnings
    #[arg(long, default_value = "human", value_name = "FORMAT")]
    pub message_format: MessageFormat,
    /// When to colour them; `auto` honours NO_COLOR
    #[arg(long, default_value = "auto", value_name = "WHEN")]
    pub color: ColorChoice,
}

#[derive(Args)]
pub(crate) struct MachineFlags {
    /// Take the program's input from this file
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Let overflow wrap round instead of stopping the program
    #[arg(long)]
    wrap: bool,
    /// Also print each value that the source assigns or reads into a variable
    #[arg(long)]
    trace_stores: bool,
    /// Stop after exactly this many instructions
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop before the output passes this size
    #[arg(long, value_name = "BYTES")]
    max_output: Option<u64>,
    /// The size of the p-code stack [default: 16777216]
    #[arg(long, value_name = "CELLS", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_CELLS))]
    stack: Option<usize>,
    /// The seed of `random`
    #[arg(long, value_name = "N", default_value = "0")]
    seed: u64,
}

impl MachineFlags {
    pub fn options(&self) -> RunOptions {
        let mut options = RunOptions { max_output: self.max_output, ..RunOptions::default() };
        let machine = &mut options.machine;
        (machine.wrap, machine.trace_stores) = (self.wrap, self.trace_stores);
        (machine.max_steps, machine.seed) = (self.max_steps, self.seed);
        machine.stack_cells = self.stack.unwrap_or(machine.stack_cells);
        options
    }
}

#[derive(Args)]
pub(crate) struct TmMemory {
    /// The size of the Tiny Machine's data memory [default: 1048576, but 1024 in `pl0 tm`]
    #[arg(long, value_name = "WORDS", value_parser = RangedU64ValueParser::<usize>::new().range(1..=MAX_CELLS))]
    pub memory: Option<usize>,
}

#[derive(Clone, Copy, ValueEnum)]
enum EngineName {
    /// Interpret, and compile what turns out to be hot
    Auto,
    /// Only interpret
    Interp,
    /// Compile everything first
    Native,
}

#[derive(Args)]
pub(crate) struct RunFlags {
    /// What runs p-code
    #[arg(long, default_value = "auto")]
    engine: EngineName,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    tm: TmMemory,
}

impl RunFlags {
    pub fn options(&self) -> RunOptions {
        let mut options = self.machine.options();
        options.tm_words = self.tm.memory.unwrap_or(options.tm_words);
        options.machine.engine = match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Interp => Engine::Interpreter,
            EngineName::Native => Engine::Native,
        };
        options
    }
}

// What a test's `.args` file may hold. `pl0 test` takes the same flags, for every test.
#[derive(Parser)]
#[command(no_binary_name = true, args_override_self = true)]
pub(crate) struct TestFlags {
    #[command(flatten)]
    pub compile: CompileFlags,
    #[command(flatten)]
    pub run: RunFlags,
    // Taken so that any line of flags for `pl0 run` will do. Expected messages are always short and plain.
    #[command(flatten)]
    _messages: MessageFlags,
}

/// The flags that turn out to make no sense once the language is known.
pub(crate) fn check_against_language(compilation: &Compilation, traces_stores: bool) -> Result<(), String> {
    match compilation.language() {
        _ if compilation.has_errors() => Ok(()),
        Language::Tm if traces_stores => {
            Err("--trace-stores needs a source: TM code does not say which stores are assignments".into())
        }
        Language::Tm | Language::Cminus => Ok(()),
        other if compilation.options.target == Target::Tm => {
            Err(format!("--target tm is for C-Minus, and this file is {other}"))
        }
        _ => Ok(()),
    }
}
