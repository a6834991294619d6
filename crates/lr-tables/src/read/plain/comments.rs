//! Turns comments into spaces, so that everything else keeps its offset.

use super::enclosed::{is_prime, quoted};
use crate::remark::Remark;

pub(super) fn blank_out(text: &str, remarks: &mut Vec<Remark>) -> String {
    let mut result = String::with_capacity(text.len());
    let (last_star_slash, last_star_parenthesis) = (text.rfind("*/"), text.rfind("*)"));
    let mut has_noted = false;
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
            if !has_noted {
                remarks.push(Remark::note(
                    &(at..at + 2),
                    format!("`{opener} {closer}` is a comment", opener = &rest[..2]),
                ));
                has_noted = true;
            }
            blank(&rest[..length], &mut result);
        } else if rest.starts_with("//") {
            blank(&rest[..rest.find('\n').unwrap_or(rest.len())], &mut result);
        } else if let Some((_, length)) = quoted(rest).filter(|_| !ends_name(previous, next)) {
            result.push_str(&rest[..length]);
        } else {
            result.push(next);
        }
    }
    result
}

/// In `E' -> T // it's`, the first `'` is a prime and opens no quotation.
fn ends_name(previous: char, next: char) -> bool {
    is_prime(next) && (previous.is_alphanumeric() || is_prime(previous))
}

fn blank(comment: &str, result: &mut String) {
    result.extend(comment.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
