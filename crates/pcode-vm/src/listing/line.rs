//! Takes one line apart. All of these give the address 6, the word `OPR` and the fields 0 and 2:
//!
//! ```text
//! 6: OPR 0 2      6-> OPR 0 2      (6) OPR 0,2      6 (OPR, 0, 2)      6 OPR 0 2.000      6 OPR 0 2  add them
//! ```

use std::ops::Range;

use super::MAX_ADDRESS;

/// What may stand before an address, between it and the mnemonic, and between the fields. White space always may.
const BEFORE_ADDRESS: &str = "([{<|'\"";
const AFTER_ADDRESS: &str = ")]}>:|.,-=、→([{<'\"";
const BETWEEN_FIELDS: &str = ",|'\"";

pub(super) struct Line<'t> {
    /// The line without its remark.
    pub span: Range<u32>,
    pub address: Option<usize>,
    /// The mnemonic or the opcode. It is empty if the line has neither.
    pub word: &'t str,
    pub fields: Fields,
    /// Whether a `(` follows the word at once, as in `LIT(0, 2)`, but also in a source's `write(0, 2)`.
    pub is_like_call: bool,
}

/// What follows the word.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fields {
    Absent,
    Two(i32, i32),
    /// Something that was meant for the fields, such as `5`, `0 ?` or `0 0 5`.
    Faulty,
    /// Prose or source text. Also five numbers or more, which is how a run's trace shows an instruction.
    Text,
}

/// The lines that hold more than a comment, trimmed, each with its offset in `text`.
pub(super) fn split(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut offset = 0;
    text.split(['\n', '\r']).filter_map(move |whole| {
        let start = offset + whole.len() - whole.trim_start().len();
        offset += whole.len() + 1;
        let line = without_comment(whole).trim();
        (!line.is_empty()).then_some((start, line))
    })
}

fn without_comment(line: &str) -> &str {
    let line = line.split_once(';').map_or(line, |(code, _)| code);
    line.split_once("//").map_or(line, |(code, _)| code)
}

impl<'t> Line<'t> {
    /// Reads `ADDRESS WORD L A REMARK`, of which any part may be missing.
    pub fn with_mnemonic(start: usize, text: &'t str) -> Line<'t> {
        let mut rest = Rest(text);
        rest.skip(BEFORE_ADDRESS);
        let address = rest.address();
        if address.is_some() {
            rest.skip(AFTER_ADDRESS);
        }
        let word = rest.word();
        let is_like_call = rest.0.starts_with('(');
        rest.skip("(");
        let fields = rest.fields();
        let remark = if matches!(fields, Fields::Two(..)) { rest.0.len() } else { 0 };
        Line { span: start as u32..(start + text.len() - remark) as u32, address, word, fields, is_like_call }
    }

    /// Reads `OPCODE L A` or `ADDRESS OPCODE L A`, all of them numbers.
    pub fn with_opcode(start: usize, text: &'t str) -> Option<Line<'t>> {
        let read = |has_address: bool| {
            let mut rest = Rest(text);
            rest.skip(BEFORE_ADDRESS);
            let address = if has_address { Some(rest.address()?) } else { None };
            rest.skip(if has_address { ")]:|" } else { "" });
            let word = rest.take_while(|character| character.is_ascii_digit());
            if word.is_empty() || !rest.0.starts_with([' ', '\t', ',']) {
                return None;
            }
            let fields @ Fields::Two(..) = rest.fields() else { return None };
            let span = start as u32..(start + text.len() - rest.0.len()) as u32;
            Some(Line { span, address, word, fields, is_like_call: false })
        };
        read(false).or_else(|| read(true))
    }
}

/// The part of a line that has not been read.
#[derive(Clone, Copy)]
struct Rest<'t>(&'t str);

impl<'t> Rest<'t> {
    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let end = self.0.find(|character| !belongs(character)).unwrap_or(self.0.len());
        let (taken, rest) = self.0.split_at(end);
        self.0 = rest;
        taken
    }

    fn skip(&mut self, marks: &str) {
        self.take_while(|character| {
            character.is_whitespace() || !character.is_alphanumeric() && marks.contains(character)
        });
    }

    fn address(&mut self) -> Option<usize> {
        // `#6` and `L6` are addresses too.
        if let Some(rest) = self.0.strip_prefix(['#', 'L'])
            && rest.starts_with(|first: char| first.is_ascii_digit())
        {
            self.0 = rest;
        }
        let digits = self.take_while(|character| character.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(MAX_ADDRESS))
    }

    fn word(&mut self) -> &'t str {
        if !self.0.starts_with(char::is_alphabetic) {
            return "";
        }
        self.take_while(|character| character.is_alphanumeric() || character == '_')
    }

    /// The next field as it is written, or nothing if no field comes next.
    fn field(&mut self) -> &'t str {
        self.skip(BETWEEN_FIELDS);
        self.take_while(|character| character.is_ascii_alphanumeric() || matches!(character, '+' | '-' | '.' | '_'))
    }

    /// Reads L and A, and leaves the remark.
    fn fields(&mut self) -> Fields {
        if self.is_over() {
            return Fields::Absent;
        }
        let (first, second) = (self.field(), self.field());
        let (Some(level), Some(operand)) = (integer(first), integer(second)) else {
            let is_numeric =
                |field: &str| field.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit());
            let was_meant = is_numeric(first) || is_numeric(second) && self.is_over();
            return if was_meant { Fields::Faulty } else { Fields::Text };
        };
        // `LDA 0,3(0)` is the Tiny Machine's.
        if self.0.strip_prefix('(').is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit())) {
            return Fields::Faulty;
        }
        let mut remark = *self;
        let mut more_numbers = 0;
        let mut after_numbers = remark;
        while more_numbers < 3 && integer(remark.field()).is_some() {
            more_numbers += 1;
            after_numbers = remark;
        }
        match more_numbers {
            3 => Fields::Text,
            // A third field may well be the operand, on a machine with registers. `LIT 0 5  5 is pushed` is harmless.
            1 | 2 if after_numbers.is_over() => Fields::Faulty,
            _ => {
                self.take_while(|character| matches!(character, ')' | ']' | '}' | '>'));
                Fields::Two(level, operand)
            }
        }
    }

    /// Whether only closing marks are left.
    fn is_over(mut self) -> bool {
        self.skip(")]}>,|'\"");
        self.0.is_empty()
    }
}

/// Some compilers keep their numbers as reals, and print 4 as `4.000`.
fn integer(field: &str) -> Option<i32> {
    let (whole, fraction) = field.split_once('.').unwrap_or((field, ""));
    if fraction.bytes().all(|digit| digit == b'0') { whole.parse().ok() } else { None }
}
