//! Replaces what only looks like ASCII, so that the lexers need to know nothing of it.

use super::Span;

pub(super) const ZERO_WIDTH: [char; 7] =
    ['\u{200B}', '\u{200C}', '\u{200D}', '\u{200E}', '\u{200F}', '\u{2060}', '\u{FEFF}'];

#[derive(Debug, Default)]
pub(crate) struct Cleaned {
    pub text: String,
    /// The replacements that deserve a warning: odd spaces get none, since nobody can see them.
    pub(super) look_alikes: Vec<Span>,
    /// After each replacement, the offset in `text` and in the original.
    shifts: Vec<(u32, u32)>,
}

impl Cleaned {
    /// Gives `None` if there is nothing to replace.
    pub fn new(original: &str, zero_width: &str) -> Option<Cleaned> {
        if original.is_ascii() {
            return None;
        }
        let mut cleaned = Cleaned::default();
        let mut buffer = [0; 4];
        for (offset, character) in original.char_indices() {
            if character.is_ascii() {
                cleaned.text.push(character);
                continue;
            }
            let start = cleaned.text.len();
            if ZERO_WIDTH.contains(&character) {
                cleaned.text.push_str(zero_width);
            } else if character.is_whitespace() {
                cleaned.text.push(' ');
            } else if let Some(ascii) = ascii_form(character, &mut buffer) {
                cleaned.text.push_str(ascii);
                cleaned.look_alikes.push(Span::of(start..cleaned.text.len()));
            } else {
                cleaned.text.push(character);
                continue;
            }
            cleaned.shifts.push((cleaned.text.len() as u32, (offset + character.len_utf8()) as u32));
        }
        if cleaned.shifts.is_empty() { None } else { Some(cleaned) }
    }

    /// `；` takes three bytes and `;` takes one, so in `a；b` the `b` at offset 2 of `text` is at 4 in the original.
    pub(super) fn original_offset(&self, offset: u32) -> u32 {
        let passed = self.shifts.partition_point(|&(cleaned, _)| cleaned <= offset);
        let (cleaned, original) = passed.checked_sub(1).map_or((0, 0), |last| self.shifts[last]);
        // A token can end inside a replacement of two characters, as `<<` does in `<≤`. That counts as its end.
        match self.shifts.get(passed) {
            Some(&(next, next_original)) if next == offset + 1 && self.is_in_pair(offset) => next_original,
            _ => original + (offset - cleaned),
        }
    }

    fn is_in_pair(&self, offset: u32) -> bool {
        self.look_alikes
            .binary_search_by_key(&offset.wrapping_sub(1), |span| span.start())
            .is_ok_and(|found| self.look_alikes[found].end() > offset)
    }
}

fn ascii_form(character: char, buffer: &mut [u8; 4]) -> Option<&str> {
    const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;
    Some(match character {
        // These would end or change the text in quotes that they are typed in.
        '＇' | '＂' | '＼' => return None,
        '！'..='～' => char::from_u32(character as u32 - FULL_WIDTH_OFFSET)?.encode_utf8(buffer),
        '。' => ".",
        '【' => "[",
        '】' => "]",
        '≠' => "!=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '−' | '–' => "-",
        '∗' | '×' => "*",
        _ => return None,
    })
}
