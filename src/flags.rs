//! Settings as people type them, on a command line or in a test's `.args` file. Each group is for clap to fill in.
//!
//! The comments on the fields are the text of `--help`.
#![allow(missing_docs, reason = "clap would print a group's comment as the help of every command that has the group")]

use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;
use clap::{Args, ColorChoice, Parser, ValueEnum};
use pcode_vm::{Config, Engine};

use crate::diagnostics::{Code, MessageFormat};
use crate::locale::Locale;
use crate::machines::Machine;
use crate::options::{Encoding, Language, Layout, Options, Target};
use crate::run::{RunOptions, engine_for_tm};
use crate::settings::SettingsError;

/// The largest memory that either machine may be given.
const MAX_CELLS: u64 = Config::MAX_STACK_CELLS as u64;

// How to compile.
#[derive(Args)]
#[non_exhaustive]
pub struct CompileFlags {
    /// The language, instead of detecting it
    #[arg(long)]
    lang: Option<Language>,
    /// Accept only the published language
    #[arg(long)]
    strict: bool,
    /// The layout of PL/0's code
    #[arg(long, default_value = "textbook")]
    layout: Layout,
    /// The machine to compile C-Minus for [default: pcode]
    #[arg(long)]
    pub target: Option<Target>,
    /// The file's encoding, such as gbk, instead of detecting it
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    /// The machine that a p-code listing is for: textbook, wirth, ustc, pm0, or a TOML file
    #[arg(long = "machine", id = "listing_machine", value_name = "NAME|FILE", value_parser = machine)]
    machine: Option<Machine>,
    /// Give no advice with this code, such as E300
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = advice_code)]
    allow: Vec<Code>,
}

fn machine(name: &str) -> Result<Machine, SettingsError> {
    Machine::find(name, Path::new(""))
}

fn advice_code(text: &str) -> Result<Code, String> {
    match Code::parse(text) {
        Some(code) if code.is_advice() => Ok(code),
        Some(code) => Err(format!("{code} is not advice; only the codes from E300 up can be allowed")),
        None => Err("there is no such code; codes of advice look like E300".to_owned()),
    }
}

impl CompileFlags {
    /// The settings that these flags stand for.
    pub fn options(&self) -> Options {
        let mut options = Options {
            language: self.lang,
            strict: self.strict,
            layout: self.layout,
            target: self.target.unwrap_or_default(),
            encoding: self.encoding,
            machine: self.machine,
            ..Options::default()
        };
        for &code in &self.allow {
            options.allow(code);
        }
        options
    }
}

// How to show diagnostics.
#[derive(Args, Clone, Copy)]
#[non_exhaustive]
pub struct MessageFlags {
    /// The form of errors and warnings
    #[arg(long, default_value = "human", value_name = "FORMAT")]
    pub message_format: MessageFormat,
    /// When to colour them; `auto` honours NO_COLOR
    #[arg(long, default_value = "auto", value_name = "WHEN")]
    pub color: ColorChoice,
    /// The language of messages [default: the system's, but English for the short and json forms]
    #[arg(long)]
    pub locale: Option<Locale>,
}

impl MessageFlags {
    /// The language to speak. Scripts read the short and JSON forms, so those do not follow the system's.
    pub fn locale(&self) -> Locale {
        match (self.locale, self.message_format) {
            (Some(locale), _) => locale,
            (None, MessageFormat::Human) => Locale::of_system(),
            (None, _) => Locale::English,
        }
    }
}

// The input and the limits of a run.
#[derive(Args)]
pub struct MachineFlags {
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
    /// The settings that these flags stand for.
    pub fn options(&self) -> RunOptions {
        let mut options = RunOptions { max_output: self.max_output, ..RunOptions::default() };
        options.machine.wrap = self.wrap;
        options.machine.trace_stores = self.trace_stores;
        options.machine.max_steps = self.max_steps;
        options.machine.seed = self.seed;
        if let Some(cells) = self.stack {
            options.machine.stack_cells = cells;
        }
        options
    }
}

// The size of the Tiny Machine.
#[derive(Args)]
#[non_exhaustive]
pub struct TmMemory {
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

// The choice of engine.
#[derive(Args)]
pub struct EngineFlag {
    /// What runs the code
    #[arg(long, default_value = "auto")]
    engine: EngineName,
}

impl EngineFlag {
    fn for_pcode(&self) -> Engine {
        match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Interp => Engine::Interpreter,
            EngineName::Native => Engine::Native,
        }
    }

    /// The Tiny Machine's engine.
    pub fn for_tm(&self) -> tiny_machine::Engine {
        engine_for_tm(self.for_pcode())
    }
}

// How to run a whole program, on either machine.
#[derive(Args)]
pub struct RunFlags {
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    tm: TmMemory,
}

impl RunFlags {
    /// The settings that these flags stand for.
    pub fn options(&self) -> RunOptions {
        let mut options = self.machine.options();
        options.tm_words = self.tm.memory.unwrap_or(options.tm_words);
        options.machine.engine = self.engine.for_pcode();
        options
    }
}

// What a test's `.args` file may hold. `pl0 test` takes the same flags, for every test.
#[derive(Parser)]
#[command(no_binary_name = true, args_override_self = true)]
pub struct TestFlags {
    /// Hold messages to the .err files word for word, advice included
    #[arg(long)]
    pub exact: bool,
    #[command(flatten)]
    pub compile: CompileFlags,
    #[command(flatten)]
    pub run: RunFlags,
    // Taken so that any line of flags for `pl0 run` will do. Expected messages are always short and plain, and
    // they are English unless --locale is given.
    #[command(flatten)]
    pub messages: MessageFlags,
}
