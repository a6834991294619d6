//! Makes sense of what someone else's program has printed.

use crate::source;

/// The text, in whatever encoding it is. C programs often print a stray zero byte, which must not make it binary.
pub(super) fn decode(bytes: &[u8]) -> String {
    let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
    let may_be_utf16 = zeros * 3 > bytes.len() || encoding_rs::Encoding::for_bom(bytes).is_some();
    let bytes: Vec<u8> = bytes.iter().copied().filter(|&byte| byte != 0 || may_be_utf16).collect();
    match source::readings("", bytes.as_slice().into(), None).next() {
        Some(text) => text.original().to_owned(),
        None => String::from_utf8_lossy(&bytes).into_owned(),
    }
}

/// The integers in a text. `?30`, `x=30` and `30.000` each hold one, and `pl0` and `PL/0` none.
pub(super) fn integers(text: &str) -> Vec<i32> {
    let mut values = Vec::new();
    let mut rest = text;
    while let Some(start) = rest.find(|character: char| character.is_ascii_digit()) {
        let before = &rest[..start];
        let (digits, after) = split_digits(&rest[start..]);
        rest = after;
        let mut is_whole = true;
        if let Some((fraction, after)) =
            after.strip_prefix('.').map(split_digits).filter(|(digits, _)| !digits.is_empty())
        {
            is_whole = fraction.bytes().all(|digit| digit == b'0');
            rest = after;
        }
        let is_in_word = before.trim_end_matches('/').ends_with(|last: char| last.is_ascii_alphabetic() || last == '_');
        if !is_in_word {
            let sign = if before.ends_with('-') { "-" } else { "" };
            // No test expects the lowest integer, so that stands for a number that is wrong whatever was expected.
            values.push(format!("{sign}{digits}").parse().ok().filter(|_| is_whole).unwrap_or(i32::MIN));
        }
    }
    values
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.find(|character: char| !character.is_ascii_digit()).unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_are_found_among_prompts_but_not_in_words() {
        assert_eq!(integers("start pl0\n?30\nx1=-4 结果5, 6.000.\nEnd of PL/0"), [30, -4, 5, 6]);
        assert_eq!(integers("3.5 99999999999"), [i32::MIN; 2]);
    }

    #[test]
    fn output_is_decoded_whatever_is_in_it() {
        assert_eq!(decode(b"1\0\r\n2\r\n"), "1\n2\n");
        assert_eq!(decode(&encoding_rs::GBK.encode("第三行有错误：缺少分号").0), "第三行有错误：缺少分号");
    }
}
