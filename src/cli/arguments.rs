//! The commands and their arguments. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use pl0::Locale;
use pl0::flags::{CompileFlags, EngineFlag, MachineFlags, MessageFlags, RunFlags, TestFlags, TmMemory};

const EXAMPLES: &str = "\
Examples:
  pl0 primes.pl0                      compile and run
  pl0 show parse primes.pl0           watch the parser emit and backpatch
  pl0 build sort.cm --target tm       compile C-Minus for the Tiny Machine
  pl0 test submissions/               run every source that has a .out or .err file

Exit status: 0 success, 1 errors or a failed test, 2 wrong usage or an unusable file,
3 a run-time fault, 4 a limit on steps or output.";

/// Compile, run, inspect and grade PL/0, PL/0+, PL/0x and C-Minus programs
#[derive(Parser)]
#[command(name = "pl0", version, after_help = EXAMPLES, args_override_self = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

// Only the chosen command's flags are set up, which shows in the time that a short run takes.
#[derive(Subcommand)]
#[command(defer = true)]
pub(super) enum Command {
    /// Compile and run a program (the word `run` may be left out)
    #[command(after_help = "Examples:\n  echo 12 18 | pl0 run gcd.pl0\n  pl0 run loop.pl0 --trace --max-steps 20")]
    Run(Run),
    /// Report errors and warnings only
    #[command(after_help = "Example:\n  pl0 check --strict --message-format short *.pl0")]
    Check(Check),
    /// Write the bare listing
    #[command(after_help = "Examples:\n  pl0 build gcd.pl0 --layout compact\n  pl0 build sort.cm -o sort.tm")]
    Build(Build),
    /// Show a program's tokens, symbols, code, parse or tree
    #[command(after_help = "Examples:\n  pl0 show parse gcd.pl0\n  pl0 show symbols gcd.pl0 --long")]
    Show(Show),
    /// Build LL and LR tables for any grammar, trace a parse, or mark a table made by hand
    #[command(after_help = super::grammar::EXAMPLES)]
    Grammar(super::grammar::Arguments),
    /// Step through a program
    #[command(
        after_help = "Example:\n  pl0 debug gcd.pl0 --input gcd.in\n\nType `help` in the debugger for its commands."
    )]
    Debug(Debug),
    /// Write one offline page that replays the translation and the run
    #[command(after_help = "Example:\n  pl0 report gcd.pl0 --input gcd.in -o gcd.html")]
    Report(Report),
    /// Run TM code in the Tiny Machine's classic dialogue
    #[command(after_help = "Example:\n  printf 'g\\nq\\n' | pl0 tm sort.tm")]
    Tm(Tm),
    /// Run golden files: each source with a NAME.out or NAME.err beside it
    #[command(after_help = "Examples:\n  pl0 test homework/ --junit results.xml\n  pl0 test new.pl0 --bless")]
    Test(Test),
    /// Say whether another compiler's listing is a correct translation, and where it goes wrong
    #[command(after_help = super::compare::HELP)]
    Compare(super::compare::Arguments),
    /// Test your own compiler, or grade the compilers or programs of a class
    #[command(after_help = super::grade::HELP)]
    Grade(super::grade::Arguments),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = "An editor starts this itself. The flags apply to every file that it opens.")]
    Lsp(Lsp),
    /// Explain an error code
    Explain {
        /// E011, e11 or 11
        code: String,
        /// The language of the explanation [default: the system's]
        #[arg(long)]
        locale: Option<Locale>,
    },
    /// Print completions for a shell
    #[command(after_help = "Example:\n  source <(pl0 completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  pl0 man | man -l -")]
    Man,
}

impl Command {
    /// The language in which to say why the command failed.
    pub fn locale(&self) -> Locale {
        match self {
            Command::Run(Run { source, .. })
            | Command::Build(Build { source, .. })
            | Command::Show(Show { source, .. })
            | Command::Debug(Debug { source, .. })
            | Command::Report(Report { source, .. })
            | Command::Tm(Tm { source, .. }) => source.messages.locale(),
            Command::Check(check) => check.messages.locale(),
            Command::Grammar(grammar) => grammar.messages.locale(),
            Command::Test(test) => test.defaults.messages.locale(),
            Command::Compare(compare) => compare.messages.locale(),
            Command::Explain { locale: Some(locale), .. } => *locale,
            _ => Locale::of_system(),
        }
    }
}

// One file, and how to compile it.
#[derive(Args)]
pub(super) struct Input {
    /// The program, or - for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub compile: CompileFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    pub source: Input,
    #[command(flatten)]
    pub flags: RunFlags,
    /// Print each instruction with the registers and the stack, on standard error
    #[arg(long)]
    pub trace: bool,
}

#[derive(Args)]
pub(super) struct Check {
    /// The programs, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub compile: CompileFlags,
    #[command(flatten)]
    pub messages: MessageFlags,
}

#[derive(Args)]
pub(super) struct Build {
    #[command(flatten)]
    pub source: Input,
    /// Write to this file instead of standard output; a name that ends in .tm chooses that target
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Show {
    /// What to show
    pub view: ViewName,
    #[command(flatten)]
    pub source: Input,
    /// Add columns to the tokens and the symbols, and rows for invalid text and for labels
    #[arg(long)]
    pub long: bool,
    /// Write JSON instead of text
    #[arg(long)]
    pub json: bool,
    /// Write a tree for Graphviz instead of as text
    #[arg(long, conflicts_with = "json")]
    pub dot: bool,
    /// The same choice, as `pl0 grammar` spells it
    #[arg(long, default_value = "text", conflicts_with_all = ["json", "dot"])]
    pub format: ViewFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ViewFormat {
    Text,
    Json,
    Dot,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum ViewName {
    /// Each token with its place and kind
    Tokens,
    /// Every declared name
    Symbols,
    /// Each source line followed by its instructions
    Code,
    /// Each shift and reduce, with what it emits and patches
    Parse,
    /// The syntax tree of a C-Minus program, or the parse tree of any other
    Tree,
}

#[derive(Args)]
pub(super) struct Debug {
    #[command(flatten)]
    pub source: Input,
    #[command(flatten)]
    pub machine: MachineFlags,
    #[command(flatten)]
    pub memory: TmMemory,
}

#[derive(Args)]
pub(super) struct Report {
    #[command(flatten)]
    pub source: Input,
    /// The page to write
    #[arg(short, long, value_name = "PAGE.html")]
    pub output: PathBuf,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Args)]
pub(super) struct Tm {
    #[command(flatten)]
    pub source: Input,
    #[command(flatten)]
    pub memory: TmMemory,
    #[command(flatten)]
    pub engine: EngineFlag,
    /// Stop after exactly this many instructions
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
}

#[derive(Args)]
pub(super) struct Test {
    /// Folders to search, or single source files
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Write the expected files from what happens
    #[arg(long)]
    pub bless: bool,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    #[command(flatten)]
    pub defaults: TestFlags,
}

#[derive(Args)]
pub(super) struct Lsp {
    #[command(flatten)]
    pub compile: CompileFlags,
    /// The language of messages [default: the editor's, or else the system's]
    #[arg(long)]
    pub locale: Option<Locale>,
    /// Changes nothing, but some editors pass it
    #[arg(long)]
    stdio: bool,
}
