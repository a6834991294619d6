//! Mistakes that are the same in every language.

use crate::diagnostics::{Diagnostic, quoted};
use crate::message;
use crate::parsing::Scene;
use crate::source::Span;

pub(super) const RELATIONS: [&str; 9] = ["=", "==", "#", "<>", "!=", "<", "<=", ">", ">="];
pub(super) const OTHER_TYPES: [&str; 8] = ["char", "float", "double", "long", "short", "unsigned", "real", "string"];
/// What can follow a statement of PL/0. The empty word is the end of the file.
pub(super) const STATEMENT_ENDS: [&str; 6] = [";", "end", "else", "until", ".", ""];

/// In `/* a /* b */ c */` the comment ends after `b`, and the error is somewhere from there to the second closer.
pub(super) fn spare_comment_closer(scene: &Scene<'_>) -> Option<Diagnostic> {
    const REACH: usize = 10_000;
    let text = scene.source.text();
    let here = scene.span(if scene.word(-1) == "*" { -1 } else { 0 }).start() as usize;
    let before = &text[text.floor_char_boundary(here.saturating_sub(REACH))..here];
    let after = &text[here..text.floor_char_boundary(here + REACH)];
    let has_brace_comments = scene.word(0) == "}" && scene.is_invalid(0);
    let kinds = [("/*", "*/"), ("(*", "*)"), ("{", "}")];
    kinds.into_iter().filter(|&(opener, _)| opener != "{" || has_brace_comments).find_map(|(opener, closer)| {
        let offset = after.find(closer).filter(|&offset| !after[..offset].contains(opener))?;
        let spare = Span::at(here as u32).part(offset, closer.len());
        let message = message!("this `{closer}` closes no comment, because comments do not nest", closer);
        match last_comment_if_nested(before, opener, closer) {
            Some(offset) => {
                let inner = Span::at((here - before.len()) as u32).part(offset, closer.len());
                Some(scene.error(spare, message).see(inner, message!("the comment ends here")).delete(inner))
            }
            None if closer == "*/" && spare.overlaps(scene.span(0)) => Some(scene.mend(spare, "", message)),
            None => None,
        }
    })
}

/// The offset of the last closer in a text, if its comment has a second opener in it.
fn last_comment_if_nested(text: &str, opener: &str, closer: &str) -> Option<usize> {
    let end = text.rfind(closer)?;
    let since_previous = text[..end].rsplit(closer).next()?;
    (since_previous.matches(opener).count() > 1).then_some(end)
}

pub(super) fn real_number(scene: &Scene<'_>) -> Option<Diagnostic> {
    let point = [0, -1].into_iter().find(|&token| scene.word(token) == ".")?;
    let number = scene.spans(if scene.is_number(point - 1) { point - 1 } else { point }, point + 1);
    let text = scene.source.slice(number);
    let is_real = scene.is_number(point + 1) && !text.contains(char::is_whitespace);
    let message = message!("{number} is not an integer, and integers are the only numbers", number = quoted(text));
    is_real.then(|| scene.error(number, message))
}

/// The text in quotes that starts at the error.
pub(super) fn quoted_text(scene: &Scene<'_>) -> Option<Span> {
    let line = scene.line_from(0);
    let closer = match line.chars().next()? {
        quote @ ('"' | '\'' | '＂' | '＇') => quote,
        '“' => '”',
        '‘' => '’',
        _ => return None,
    };
    let (end, _) = line.char_indices().skip(1).find(|&(_, character)| character == closer)?;
    Some(scene.span(0).part(0, end + closer.len_utf8()))
}

pub(super) fn power(scene: &Scene<'_>) -> Option<Diagnostic> {
    if scene.expects("**") {
        return None;
    }
    let span = scene.symbol("**").or(scene.symbol("^"))?;
    Some(scene.error(span, message!("there is no operator for powers: multiply, as in `n * n`, or use a loop")))
}

/// `not_equal` is the language's own way to write that.
pub(super) fn relation_backwards(scene: &Scene<'_>, not_equal: &str) -> Option<Diagnostic> {
    [("=<", "<="), ("=>", ">="), ("><", not_equal), ("=!", not_equal)].into_iter().find_map(|(typed, meant)| {
        let message = message!("there is no `{typed}`: write `{meant}`", typed, meant);
        Some(scene.mend(scene.symbol(typed)?, meant, message))
    })
}

/// A line that starts with `#`.
pub(super) fn hash_line(scene: &Scene<'_>) -> Option<Diagnostic> {
    if !scene.starts_line(0) {
        return None;
    }
    let line = scene.line_from(0);
    let rest = line.strip_prefix('#')?;
    let whole = scene.span(0).part(0, line.len());
    Some(if rest.starts_with("include") {
        scene.mend(whole, "", message!("there is no `#include`: input and output are built in"))
    } else if rest.starts_with("define") {
        scene.error(whole, message!("there is no `#define`, because there is no preprocessor"))
    } else {
        let message = message!("`#` does not start a comment here: write `//`");
        scene.error(whole, message).replace(whole.part(0, 1), "//")
    })
}

/// Whether the error is at the second relation of `0 < n < 9`.
pub(super) fn is_chain(scene: &Scene<'_>) -> bool {
    let is_relation = |token| RELATIONS.contains(&scene.word(token));
    let has_operand = scene.is_name(-1) || scene.is_number(-1);
    is_relation(0) && scene.word(0) != "=" && has_operand && is_relation(-2)
}

/// Mends `0 < n < 9`, in a language whose word for "and" is given.
pub(super) fn chain_with(scene: &Scene<'_>, and: &str) -> Option<Diagnostic> {
    let message = message!("comparisons do not chain: join two with `{and}`", and);
    let addition = format!(" {and} {}", scene.text(-1));
    is_chain(scene).then(|| scene.error(scene.span(0), message).replace(scene.span(-1).after(), addition))
}

/// `i++` or `i += 2` as a statement, in a language that has neither, and that assigns with `becomes`.
pub(super) fn step_or_compound(scene: &Scene<'_>, becomes: &str) -> Option<Diagnostic> {
    let mut symbols = ["++", "--", "+=", "-=", "*=", "/="].into_iter();
    let (symbol, span) = symbols.find_map(|symbol| Some((symbol, scene.symbol(symbol)?)))?;
    let start = if span.start() == scene.span(0).start() { 0 } else { -1 };
    let name = if scene.is_name(start - 1) { scene.text(start - 1) } else { "i" };
    let (sign, is_step) = (&symbol[..1], !symbol.ends_with('='));
    if is_step && (scene.is_number(start + 2) || scene.is_name(start + 2) && !scene.starts_line(start + 2)) {
        return None;
    }
    let rest = format!("{becomes} {name} {sign}{}", if is_step { " 1" } else { "" });
    let example = quoted(&format!("{name} {rest}{}", if is_step { "" } else { " (...)" }));
    let error = scene.error(span, message!("this language has no `{symbol}`: write {example}", symbol, example));
    let keeps_meaning = is_step || !needs_parentheses(scene, sign, start + 2);
    let is_statement = scene.is_name(start - 1) && scene.first == start - 1;
    let gap = scene.span(start - 1).after().to(span);
    Some(if keeps_meaning && is_statement { error.replace(gap, format!(" {rest}")) } else { error })
}

/// `x -= a + b` is not `x := x - a + b`. The value starts at the token `first`.
fn needs_parentheses(scene: &Scene<'_>, sign: &str, first: isize) -> bool {
    let ends_statement = |word| STATEMENT_ENDS.contains(&word) || word == "}";
    let value: Vec<&str> = (first..).map(|token| scene.word(token)).take_while(|&word| !ends_statement(word)).collect();
    if sign == "+" {
        value.iter().any(|word| RELATIONS.contains(word) || matches!(*word, "&&" | "||"))
    } else {
        value.len() > 1
    }
}
