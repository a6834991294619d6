//! P-code as text: one `ADDRESS: MNEMONIC L A` a line, read as tolerantly as students' compilers print it.

use std::fmt::Write;
use std::ops::Range;

use crate::{Instruction, Op, Program};

/// Addresses are below this, so that one stray number cannot ask for gigabytes of gaps.
pub const MAX_ADDRESS: usize = 1 << 24;

/// Loading stops after this many errors.
const MAX_ERRORS: usize = 100;

const GAP: Instruction = Instruction::new(Op::Gap, 0, 0);

/// A loaded listing.
#[derive(Debug, Default)]
pub struct Listing {
    /// The code.
    pub program: Program,
    /// For each address, the bytes of the text that gave its instruction. Empty at a gap.
    pub spans: Vec<Range<u32>>,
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

/// Reads a listing, which must be shorter than 4 GiB. Errors come in the order of their lines.
pub fn load(text: &str) -> Result<Listing, Vec<LoadError>> {
    let mut listing = Listing::default();
    let mut errors = Vec::new();
    let mut next_address = 0;
    for (span, line) in lines(text) {
        if let Err(problem) = listing.add(line, span.clone(), &mut next_address) {
            errors.push(LoadError { span, problem });
            if errors.len() == MAX_ERRORS {
                return Err(errors);
            }
        }
    }
    errors.extend(listing.missing_targets().take(MAX_ERRORS));
    match start(&listing.program.code) {
        Some(start) => listing.program.start = start,
        None if errors.is_empty() => errors.push(LoadError { span: 0..0, problem: Problem::NoStart }),
        None => {}
    }
    errors.sort_by_key(|error| error.span.start);
    if errors.is_empty() { Ok(listing) } else { Err(errors) }
}

/// Whether a line reads as an instruction, for telling listings from other files.
pub fn is_instruction(line: &str) -> bool {
    parse_instruction(split_address(without_comment(line).trim()).1).is_ok()
}

/// The lines that hold more than a comment, trimmed, with their places in `text`.
fn lines(text: &str) -> impl Iterator<Item = (Range<u32>, &str)> {
    let mut offset = 0;
    text.split(['\n', '\r']).filter_map(move |whole| {
        let start = offset + whole.len() - whole.trim_start().len();
        offset += whole.len() + 1;
        let line = without_comment(whole).trim();
        (!line.is_empty()).then_some((start as u32..(start + line.len()) as u32, line))
    })
}

fn without_comment(line: &str) -> &str {
    let line = line.split_once(';').map_or(line, |(code, _)| code);
    line.split_once("//").map_or(line, |(code, _)| code)
}

fn split_address(line: &str) -> (Option<usize>, &str) {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &line[..line.len() - rest.len()];
    if digits.is_empty() {
        return (None, line);
    }
    let rest = rest.trim_start();
    (Some(digits.parse().unwrap_or(MAX_ADDRESS)), rest.strip_prefix([':', '|']).unwrap_or(rest))
}

fn parse_instruction(text: &str) -> Result<Instruction, Problem> {
    let mut fields = text.split(|c: char| c.is_whitespace() || c == ',').filter(|field| !field.is_empty());
    let word = fields.next().filter(|word| word.starts_with(char::is_alphabetic)).ok_or(Problem::Malformed)?;
    let mut named = Op::ALL.iter().filter(|op| op.mnemonic().eq_ignore_ascii_case(word)).peekable();
    if named.peek().is_none() {
        return Err(Problem::Unknown(word.chars().take(20).collect()));
    }
    let mut number = || fields.next().and_then(|field| field.parse::<i32>().ok()).ok_or(Problem::Malformed);
    let (level, operand) = (number()?, number()?);
    if fields.next().is_some() {
        return Err(Problem::Malformed);
    }
    let op = named.find(|op| op.number().is_none_or(|number| number == operand));
    let op = *op.ok_or_else(|| Problem::Unknown(format!("OPR {level} {operand}")))?;
    let level = u8::try_from(level).map_err(|_| Problem::Level)?;
    Ok(Instruction::new(op, level, if op.number().is_some() { 0 } else { operand }))
}

/// The textbook's listings leave out the leading jumps, and their main block comes last.
fn start(code: &[Instruction]) -> Option<usize> {
    if code.first()?.op != Op::Gap { Some(0) } else { code.iter().rposition(|at| at.op == Op::Reserve) }
}

impl Listing {
    fn add(&mut self, line: &str, span: Range<u32>, next_address: &mut usize) -> Result<(), Problem> {
        let (address, rest) = split_address(line);
        let address = address.unwrap_or(*next_address);
        if address >= MAX_ADDRESS {
            return Err(Problem::AddressTooLarge);
        }
        *next_address = address + 1;
        let code = &mut self.program.code;
        if address >= code.len() {
            code.resize(address + 1, GAP);
            self.spans.resize(address + 1, 0..0);
        }
        if code[address].op != Op::Gap {
            return Err(Problem::Repeated(address));
        }
        // A faulty line still takes its address, so that jumps to it cause no second error.
        self.spans[address] = span;
        code[address] = parse_instruction(rest)?;
        Ok(())
    }

    fn missing_targets(&self) -> impl Iterator<Item = LoadError> {
        let is_missing = |target: i32| self.spans.get(target as usize).is_none_or(Range::is_empty);
        let jumps = self.program.code.iter().zip(&self.spans).filter(|(at, _)| at.op.has_target());
        jumps
            .filter(move |(jump, _)| is_missing(jump.operand))
            .map(|(jump, span)| LoadError { span: span.clone(), problem: Problem::NoTarget(jump.operand) })
    }
}
