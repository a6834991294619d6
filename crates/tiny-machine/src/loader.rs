//! Reads a TM file: lines of `LOCATION: OPCODE operands`, with any text after the operands.

use std::ops::Range;

use crate::{Instruction, Opcode, PC, Program, Register};

/// Locations are below this, so that one stray number cannot ask for gigabytes. No file of 64 MiB can fill them.
const MAX_LOCATION: i32 = 1 << 24;

/// Loading stops after this many errors.
const MAX_ERRORS: usize = 100;

/// A loaded file.
#[derive(Debug)]
pub struct Loaded {
    /// The code.
    pub program: Program,
    /// For each location up to the last one given, the bytes of its instruction. Empty where the file gives none.
    pub spans: Vec<Range<u32>>,
}

/// A faulty line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError {
    /// The bytes of the line.
    pub span: Range<u32>,
    /// What is wrong with it.
    pub problem: Problem,
}

/// What can be wrong with a line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message describes its variant")]
pub enum Problem {
    #[error("expected a location from 0 to 16,777,215 and a `:`, or a `*` to start a comment")]
    Location,
    #[error("unknown instruction `{0}`")]
    Unknown(String),
    #[error("expected the operands in the form `{0}`, with numbers that fit in 32 bits")]
    Operands(&'static str),
    #[error("there is no register {0}: they run from 0 to 7")]
    Register(i32),
}

/// Reads a file, which must be shorter than 4 GiB. Errors come in the order of their lines.
pub fn load(text: &str) -> Result<Loaded, Vec<LoadError>> {
    load_skipping(text, |_| false)
}

/// As [`load`], for code that a compiler has printed among other text, such as a heading or the echoed source. Also
/// gives the number of lines that it passed over. A line that is shaped like an instruction is never one of them.
pub fn load_among_text(text: &str) -> Result<(Loaded, usize), Vec<LoadError>> {
    let has_code = text.split(['\n', '\r']).any(is_instruction);
    let mut skipped_lines = 0;
    let loaded = load_skipping(text, |line| {
        let is_text = has_code && !is_like_instruction(line);
        skipped_lines += usize::from(is_text);
        is_text
    })?;
    Ok((loaded, skipped_lines))
}

/// `skips` is asked about each faulty line.
fn load_skipping(text: &str, mut skips: impl FnMut(&str) -> bool) -> Result<Loaded, Vec<LoadError>> {
    let (mut instructions, mut spans, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut offset = 0;
    for whole in text.split(['\n', '\r']) {
        let (line, start) = (whole.trim(), offset + whole.len() - whole.trim_start().len());
        let span = start as u32..(start + line.len()) as u32;
        offset += whole.len() + 1;
        if line.is_empty() || line.starts_with('*') {
            continue;
        }
        let mut rest = Rest(line);
        match parse_line(&mut rest) {
            Ok((location, instruction)) => {
                if location >= instructions.len() {
                    instructions.resize(location + 1, Instruction::default());
                    spans.resize(location + 1, 0..0);
                }
                (instructions[location], spans[location]) = (instruction, span.start..span.end - rest.0.len() as u32);
            }
            Err(_) if skips(line) => {}
            Err(_) if errors.len() == MAX_ERRORS => break,
            Err(problem) => errors.push(LoadError { span, problem }),
        }
    }
    if errors.is_empty() { Ok(Loaded { program: Program::new(instructions), spans }) } else { Err(errors) }
}

/// Whether a line starts with a location and an opcode, for telling TM files from others.
pub fn is_instruction(line: &str) -> bool {
    !matches!(parse_line(&mut Rest(line)), Err(Problem::Location | Problem::Unknown(_)))
}

/// Whether a word is followed by a number and a comma, as in `3: LDX 0,1(0)`, or is an opcode before any number.
fn is_like_instruction(line: &str) -> bool {
    let mut rest = Rest(line);
    let has_location = rest.sum().is_some();
    rest.skip(':');
    let word = rest.take_while(char::is_alphabetic);
    let is_opcode = Opcode::ALL.iter().any(|opcode| opcode.name().eq_ignore_ascii_case(word));
    if rest.0.is_empty() {
        return has_location && is_opcode;
    }
    !word.is_empty() && rest.term().is_some() && (rest.skip(',') || has_location && is_opcode)
}

fn parse_line(rest: &mut Rest<'_>) -> Result<(usize, Instruction), Problem> {
    let location = rest.sum().filter(|location| (0..MAX_LOCATION).contains(location) && rest.skip(':'));
    let location = location.ok_or(Problem::Location)? as usize;
    let word = rest.take_while(|character| character.is_alphabetic());
    let opcode = Opcode::ALL.iter().find(|opcode| opcode.name().eq_ignore_ascii_case(word));
    let opcode = *opcode.ok_or_else(|| Problem::Unknown(word.chars().take(20).collect()))?;
    let form = if opcode.takes_registers() { "r,s,t" } else { "r,d(s)" };
    let [first, second, third] = rest.operands(opcode).ok_or(Problem::Operands(form))?;
    let r = register(first)?;
    if opcode.takes_registers() {
        Ok((location, Instruction { opcode, r, s: register(second)?, t: register(third)?, d: 0 }))
    } else {
        Ok((location, Instruction { opcode, r, s: register(third)?, t: 0, d: second }))
    }
}

fn register(number: i32) -> Result<Register, Problem> {
    Register::try_from(number).ok().filter(|&register| register <= PC).ok_or(Problem::Register(number))
}

/// The part of a line that has not been read.
struct Rest<'a>(&'a str);

impl<'a> Rest<'a> {
    fn skip(&mut self, mark: char) -> bool {
        self.0.trim_start().strip_prefix(mark).map(|rest| self.0 = rest).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let text = self.0.trim_start();
        let taken;
        (taken, self.0) = text.split_at(text.find(|character| !belongs(character)).unwrap_or(text.len()));
        taken
    }

    fn operands(&mut self, opcode: Opcode) -> Option<[i32; 3]> {
        let first = self.sum().filter(|_| self.skip(','))?;
        let second = self.sum().filter(|_| self.skip(',') || !opcode.takes_registers() && self.skip('('))?;
        // The last operand is a plain number, since the comment after it may well start with a dash.
        let third = i32::try_from(self.term()?).ok()?;
        self.skip(')');
        Some([first, second, third])
    }

    /// A signed sum such as `5+3-1`.
    fn sum(&mut self) -> Option<i32> {
        let mut total = self.term()?;
        while self.0.trim_start().starts_with(['+', '-']) {
            total = total.checked_add(self.term()?)?;
        }
        total.try_into().ok()
    }

    fn term(&mut self) -> Option<i64> {
        let signs = self.take_while(|character| matches!(character, '+' | '-' | ' ' | '\t'));
        let size: i64 = self.take_while(|character| character.is_ascii_digit()).parse().ok()?;
        Some(if signs.matches('-').count().is_multiple_of(2) { size } else { -size })
    }
}
