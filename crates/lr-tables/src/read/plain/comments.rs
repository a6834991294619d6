//! Turns comments into spaces, and a typesetter's bars into `|`. Everything else keeps its offset.

use pl0_message::message;

use super::enclosed::{is_prime, quoted};
use crate::remark::Remark;

/// They come of copying from a book or a slide.
const OTHER_BARS: [char; 3] = ['∣', '│', '丨'];

pub(super) fn blank_out(text: &str, remarks: &mut Vec<Remark>) -> String {
    let mut result = String::with_capacity(text.len());
    let (last_star_slash, last_star_parenthesis) = (text.rfind("*/"), text.rfind("*)"));
    let (mut first_comment, mut first_bar, mut first_operator) = (None, None, None);
    while let Some(next) = text[result.len()..].chars().next() {
        let (at, rest) = (result.len(), &text[result.len()..]);
        let previous = result.chars().next_back().unwrap_or('\n');

        // `/*` and `(*` can be terminals too, as in `op->/|*` and `F->(*E)`. A comment stands apart, and is closed.
        let stands_apart = previous.is_whitespace() || matches!(previous, '|' | ';');
        let closer = if rest.starts_with("/*") && stands_apart && last_star_slash >= Some(at + 2) {
            Some("*/")
        } else if rest.starts_with("(* ") && stands_apart && last_star_parenthesis >= Some(at + 2) {
            Some("*)")
        } else {
            None
        };
        if let Some(closer) = closer {
            let length = rest[2..].find(closer).map_or(rest.len(), |end| end + 4);
            first_comment.get_or_insert_with(|| {
                Remark::note(&(at..at + 2), message!("`{opener} {closer}` is a comment", opener = &rest[..2], closer))
            });
            blank(&rest[..length], &mut result);
        } else if rest.starts_with("//") {
            let comment = &rest[..rest.find('\n').unwrap_or(rest.len())];
            if first_operator.is_none() && may_be_operator(&result, comment) {
                let message = message!("`//` starts a comment; if it is a terminal, quote it");
                first_operator = Some(Remark::doubt(&(at..at + 2), message));
            }
            blank(comment, &mut result);
        } else if let Some((_, length)) = quoted(rest).filter(|_| !ends_name(previous, next)) {
            result.push_str(&rest[..length]);
        } else if OTHER_BARS.contains(&next) {
            first_bar.get_or_insert_with(|| {
                Remark::note(&(at..at + next.len_utf8()), message!("`{next}` is read as `|`", next))
            });
            result.push_str(&format!("{:>width$}", '|', width = next.len_utf8()));
        } else {
            result.push(next);
        }
    }
    remarks.extend(first_comment.into_iter().chain(first_bar).chain(first_operator));
    result
}

/// As in `op -> * | //` and `T -> T // F | F`. After a whole line of `S -> a // or b`, it is a comment.
fn may_be_operator(before: &str, comment: &str) -> bool {
    let line = before.rsplit('\n').next().unwrap_or_default().trim_end();
    let is_whole_alternative = line.ends_with('|') && comment.trim_end() == "//";
    is_whole_alternative || !line.is_empty() && comment.contains('|')
}

/// In `E' -> T // it's`, the first `'` is a prime and opens no quotation.
fn ends_name(previous: char, next: char) -> bool {
    is_prime(next) && (previous.is_alphanumeric() || is_prime(previous))
}

fn blank(comment: &str, result: &mut String) {
    result.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
