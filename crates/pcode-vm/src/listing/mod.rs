//! P-code as text: one `ADDRESS: MNEMONIC L A` a line, read as tolerantly as students' compilers print it.
//!
//! Reading has four stages. `line` takes each line apart, `select` tells the code from the text around it, `link`
//! turns that code into a program for our machine, and `fit` looks for signs that it was meant for another one.

mod fit;
mod instruction_set;
mod line;
mod link;
mod select;

use std::fmt::Write;
use std::ops::Range;

pub use self::fit::{Doubt, Misfit};
pub use self::instruction_set::{Action, InstructionSet, Meaning};
use self::line::{Fields, Line};
use crate::{Op, Program};

/// Addresses are below this, so that one stray number cannot ask for gigabytes of gaps.
pub const MAX_ADDRESS: usize = 1 << 24;

/// A loaded listing.
#[derive(Debug, Default)]
pub struct Listing {
    /// The code.
    pub program: Program,
    /// For each address, the bytes of the text that gave its instruction. Empty at a gap.
    pub spans: Vec<Range<u32>>,
}

/// All that [`read`] finds in a text.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The code. If there are errors, it has a gap for each faulty line, and -1 for each target that is missing.
    pub listing: Listing,
    /// The faulty lines, in order.
    pub errors: Vec<LoadError>,
    /// Signs that the code was meant for another machine.
    pub doubts: Vec<Doubt>,
    /// How many lines around the code were passed over, not counting comments and empty lines.
    pub skipped_lines: usize,
    /// Whether the code is listed more than once, so that only its last copy was read.
    pub is_repeated: bool,
}

/// A faulty line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    /// The bytes of the text at fault.
    pub span: Range<u32>,
    /// What is wrong with them.
    pub problem: Problem,
}

/// What can be wrong with a listing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message describes its variant")]
pub enum Problem {
    #[error("expected an instruction with two numbers, such as `LOD 0 3`")]
    Malformed,
    #[error("unknown instruction `{0}`")]
    Unknown(String),
    #[error("the level must be from 0 to 255")]
    Level,
    #[error("an address must be below 16,777,216")]
    AddressTooLarge,
    #[error("address {0} already has an instruction")]
    Repeated(usize),
    #[error("there is no instruction at address {0}")]
    NoTarget(i32),
    #[error("the listing has nowhere to start: it needs an address 0, or an `INT`")]
    NoStart,
}

/// The listing of a program.
pub fn write(program: &Program) -> String {
    let mut text = String::new();
    for (address, instruction) in program.code.iter().enumerate().filter(|(_, at)| at.op != Op::Gap) {
        let _ = writeln!(text, "{address}: {instruction}");
    }
    text
}

/// Reads a listing for our own machine. It must be shorter than 4 GiB. Errors come in the order of their lines.
pub fn load(text: &str) -> Result<Listing, Vec<LoadError>> {
    let Reading { listing, errors, .. } = read(text, &InstructionSet::default());
    if errors.is_empty() { Ok(listing) } else { Err(errors) }
}

/// Reads a listing for any machine, and translates it for ours. It must be shorter than 4 GiB.
///
/// ```
/// use pcode_vm::listing::{self, Action, InstructionSet};
///
/// let mut set = InstructionSet::default();
/// set.opr.insert(15, Action::named("write-line").expect("there is such an action"));
/// let reading = listing::read("The code:\n(0) LIT 0 7\n(1) OPR 0 15", &set);
/// assert_eq!(listing::write(&reading.listing.program), "0: LIT 0 7\n1: OPR 0 14\n2: OPR 0 15\n");
/// assert_eq!(reading.skipped_lines, 1);
/// ```
pub fn read(text: &str, set: &InstructionSet) -> Reading {
    let selection = select::code(text, set);
    let mut reading = link::link(&selection.lines, set);
    reading.skipped_lines = selection.skipped_lines;
    reading.is_repeated = selection.is_repeated;
    if reading.errors.is_empty() && reading.doubts.is_empty() {
        reading.doubts.extend(fit::first_doubt(&reading.listing));
    }
    reading
}

/// Whether a line reads as one of our instructions, for telling listings from other files.
pub fn is_instruction(line: &str) -> bool {
    let is_ours = |(_, word): (Range<u32>, &str)| Op::ALL.iter().any(|op| op.mnemonic().eq_ignore_ascii_case(word));
    mnemonics(line).any(is_ours)
}

/// The place and the mnemonic of each line that could be an instruction of some machine, for telling which machine
/// a text is for. In a line of bare numbers, the opcode counts as the mnemonic.
pub fn mnemonics(text: &str) -> impl Iterator<Item = (Range<u32>, &str)> {
    line::split(text).filter_map(|(start, text)| {
        let line = Line::with_opcode(start, text).unwrap_or_else(|| Line::with_mnemonic(start, text));
        matches!(line.fields, Fields::Two(..)).then_some((line.span, line.word))
    })
}
