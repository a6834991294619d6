//! From bytes to text. This is the only place that knows about encodings.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GB18030, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::clean::ZERO_WIDTH;
use super::{Cleaned, Source};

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
    let texts = encodings.into_iter().map(move |encoding| match is_plain {
        true => String::from_utf8(std::mem::take(&mut bytes).into_owned()).unwrap_or_default(),
        false => encoding.decode(&bytes).0.into_owned(),
    });
    texts.take_while(|text| !is_binary(text)).flat_map(move |text| {
        let spaced = (!is_plain && text.contains(ZERO_WIDTH)).then(|| text.clone());
        let spaced = spaced.into_iter().map(move |text| Source::with_zero_width_as(name, text, " "));
        [Source::new(name, text)].into_iter().chain(spaced)
    })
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
    let guess = detector.guess(None, Utf8Detection::Deny);
    let fits =
        |encoding: &&'static Encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    // UTF-8 comes last, for a file that has had one comment pasted in from elsewhere.
    let others = [GB18030, BIG5, SHIFT_JIS, WINDOWS_1252].into_iter().filter(|&other| other != guess).filter(fits);
    [guess].into_iter().chain(others).chain([UTF_8]).collect()
}

/// UTF-16 shows by its mark or, where the text is ASCII, by a zero in every other byte.
pub(crate) fn utf16_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return (marked != UTF_8).then_some(marked);
    }
    let units = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>().0;
    let [first, second] = [0, 1].map(|half| units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count());
    let (zeros, strays) = (first.max(second), first.min(second));
    (zeros * 4 > units.len() || zeros >= 8 && zeros > 4 * strays).then_some(if second > first {
        UTF_16LE
    } else {
        UTF_16BE
    })
}

fn is_binary(text: &str) -> bool {
    let text = text.trim_end_matches(['\0', '\x1A', '\r', '\n']);
    let sample = &text.as_bytes()[..text.len().min(4096)];
    let is_control = |byte: &&u8| byte.is_ascii_control() && !matches!(byte, b'\t'..=b'\r');
    text.contains('\0') || sample.iter().filter(is_control).count() > 2 + sample.len() / 16
}

/// Reads a word of a program's input, which should be ASCII or look like it.
pub(crate) fn decode_word(bytes: &[u8]) -> String {
    let read = |encoding: &'static Encoding| {
        let text = encoding.decode(bytes).0;
        Cleaned::new(&text, " ").map_or_else(|| text.to_string(), |cleaned| cleaned.text)
    };
    [UTF_8, GB18030, WINDOWS_1252].into_iter().map(read).find(|text| text.is_ascii()).unwrap_or_else(|| read(UTF_8))
}
