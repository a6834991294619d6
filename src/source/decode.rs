//! From bytes to text. `typed` does the same for input that arrives a little at a time.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GB18030, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Source;
use super::clean::ZERO_WIDTH;
use super::saved::BYTE_ORDER_MARK;

/// The detector is slow, and has made up its mind after this many bytes.
const SAMPLE_BYTES: usize = 64 << 10;

/// The ways to read a file, likeliest first. There is none if it is not text.
///
/// A guess from a few bytes is often wrong, and that can matter: in GBK the second byte of a character can be a `}`.
/// So the compiler goes on to the next reading when one has errors.
pub(crate) fn readings<'a>(
    name: &'a str,
    mut bytes: Cow<'a, [u8]>,
    chosen: Option<&'static Encoding>,
) -> impl Iterator<Item = Source> + 'a {
    let encodings = encodings(&bytes, chosen);
    // Nearly every file is plain ASCII, and becomes the text without being copied.
    let is_plain = encodings == [UTF_8] && bytes.is_ascii();
    let texts = encodings.into_iter().map(move |encoding| {
        if is_plain {
            String::from_utf8(std::mem::take(&mut bytes).into_owned()).unwrap_or_default()
        } else {
            decode(&bytes, encoding)
        }
    });
    texts.take_while(|text| !is_binary(text)).flat_map(move |text| {
        let mut sources = Vec::new();
        if !is_plain && text.trim_start_matches(BYTE_ORDER_MARK).contains(ZERO_WIDTH) {
            sources.push(Source::with_zero_width_as(name, text.clone(), " "));
        }
        sources.insert(0, Source::new(name, text));
        sources
    })
}

/// A byte-order mark overrules `encoding`, and stays in the text.
fn decode(bytes: &[u8], encoding: &'static Encoding) -> String {
    let encoding = Encoding::for_bom(bytes).map_or(encoding, |(marked, _)| marked);
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

fn encodings(bytes: &[u8], chosen: Option<&'static Encoding>) -> Vec<&'static Encoding> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = chosen.or(marked).or_else(|| utf16_encoding(bytes)) {
        return vec![encoding];
    }
    let Err(error) = str::from_utf8(bytes) else { return vec![UTF_8] };
    let sample = &bytes[error.valid_up_to().saturating_sub(SAMPLE_BYTES / 2)..];
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, sample.len() == bytes.len());
    let guess = if is_a_little_chinese(sample) { GB18030 } else { detector.guess(None, Utf8Detection::Deny) };
    let fits =
        |encoding: &&'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    // UTF-8 comes last, for a file that has had one comment pasted in from elsewhere.
    let others = [GB18030, BIG5, SHIFT_JIS, WINDOWS_1252].into_iter().filter(|&other| other != guess).filter(fits);
    [guess].into_iter().chain(others).chain([UTF_8]).collect()
}

/// The detector takes `你好` for Korean, since a few characters prove nothing. Most of our users write Chinese, so a
/// little text is taken for that if it is all punctuation and common characters of GB 2312.
fn is_a_little_chinese(bytes: &[u8]) -> bool {
    const FEW_BYTES: usize = 16;
    let is_common = |pair: &[u8]| matches!(pair, [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE]);
    bytes.iter().filter(|byte| !byte.is_ascii()).count() <= FEW_BYTES
        && bytes.split(u8::is_ascii).all(|run| run.chunks(2).all(is_common))
}

/// UTF-16 shows by its mark or, where the text is ASCII, by a zero in every other byte.
pub(super) fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return if marked == UTF_8 { None } else { Some(marked) };
    }
    let units = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>().0;
    let big_endian = units.iter().filter(|unit| unit[0] == 0 && unit[1] != 0).count();
    let little_endian = units.iter().filter(|unit| unit[0] != 0 && unit[1] == 0).count();
    let (zeros, strays) = (big_endian.max(little_endian), big_endian.min(little_endian));
    // Chinese text has few zeros, but nearly all on one side.
    let is_utf16 = zeros * 4 > units.len() || zeros >= 8 && zeros > 4 * strays;
    if !is_utf16 {
        return None;
    }
    Some(if little_endian > big_endian { UTF_16LE } else { UTF_16BE })
}

fn is_binary(text: &str) -> bool {
    let text = text.trim_end_matches(['\0', '\x1A', '\r', '\n']);
    let sample = &text.as_bytes()[..text.len().min(4096)];
    let is_control = |byte: &&u8| byte.is_ascii_control() && !matches!(byte, b'\t'..=b'\r');
    text.contains('\0') || sample.iter().filter(is_control).count() > 2 + sample.len() / 16
}
