//! A `;` straight after the heading of an `if` or a loop, which makes the body empty. A comment before the `;` shows
//! that this is meant.

use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::parsing::Context;
use crate::source::Span;

/// Call this when an empty rule is reduced as a statement.
pub(crate) fn empty_statement_of_pascal(context: &Context<'_>) {
    let (text, end, next) = (context.source.text(), context.rule().end() as usize, context.lookahead.get());
    if context.text(next) == ";" && text.get(end..next.start() as usize).is_some_and(|gap| gap.trim().is_empty()) {
        let word = last_word(&text[..end]);
        if ["then", "do", "else"].iter().any(|keyword| keyword.eq_ignore_ascii_case(word)) {
            advise(context, next, word);
        }
    }
}

/// Call this when a `;` is reduced as a statement.
pub(crate) fn empty_statement_of_c(context: &Context<'_>) {
    let (text, semicolon) = (context.source.text(), context.rule());
    let before = text[..semicolon.start() as usize].trim_end();
    let starts_line = text[before.len()..semicolon.start() as usize].contains('\n');
    if starts_line && before.lines().next_back().is_some_and(|line| line.contains("//")) {
        return;
    }
    let (before_parentheses, parentheses) = before.split_at(start_of_last_parentheses(before));
    let keyword = last_word(before_parentheses.trim_end());
    let next = context.lookahead.get();
    let is_slip = match keyword.to_lowercase().as_str() {
        "if" | "elif" => !matches!(context.text(next).to_lowercase().as_str(), "else" | "elif"),
        // `while (a[i++]);` and `for (i := 0; a[i]; i++);` do all their work in the heading.
        "while" if only_tests(parentheses) => true,
        "while" | "for" | "else" => looks_like_body(context, Span::at(before_parentheses.len() as u32), next),
        _ => false,
    };
    if is_slip {
        advise(context, semicolon, keyword);
    }
}

fn advise(context: &Context<'_>, semicolon: Span, keyword: &str) {
    let message = message!("this `;` ends the statement, so {keyword} has an empty body", keyword = quoted(keyword));
    let advice = Diagnostic::warning(Code::EmptyBody, semicolon, message).delete(semicolon);
    context
        .advise(advice.note(message!("remove the `;`, or put a comment before it if the body is meant to be empty")));
}

fn last_word(text: &str) -> &str {
    text.rsplit(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap_or_default()
}

/// The offset of the `(` whose `)` ends a text, or else the end of the text.
fn start_of_last_parentheses(text: &str) -> usize {
    // No heading that someone has typed is longer.
    const REACH: usize = 1000;
    let mut depth = 0;
    for (offset, byte) in text.bytes().enumerate().rev().take(REACH) {
        match byte {
            b')' => depth += 1,
            b'(' if depth == 1 => return offset,
            b'(' if depth > 1 => depth -= 1,
            _ if depth == 0 => break,
            _ => {}
        }
    }
    text.len()
}

/// Whether a condition in parentheses has a name, but no call, step or assignment that could change anything.
fn only_tests(parentheses: &str) -> bool {
    let without_relations =
        ["==", "!=", "<=", ">="].iter().fold(parentheses.to_owned(), |text, it| text.replace(it, ""));
    let may_change = ["++", "--", "="].iter().any(|mark| without_relations.contains(mark));
    !may_change && parentheses.matches('(').count() == 1 && parentheses.contains(char::is_alphabetic)
}

fn looks_like_body(context: &Context<'_>, heading: Span, next: Span) -> bool {
    let source = context.source;
    matches!(context.text(next).to_lowercase().as_str(), "{" | "begin")
        || source.indentation(next) > source.indentation(heading)
}
