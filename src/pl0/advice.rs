//! Advice about a valid PL/0 program.
//!
//! Someone who knows C writes `if x > 0 then { write(x) };`. The braces are a comment and the empty statement is
//! legal, so the program compiles and does nothing. But `{ write x }` may well be a remark, which must get no advice.

use super::{Token, translate};
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::parsing::{Context, Pass, Tokens};
use crate::source::{Source, Span};

/// What the tokens round a comment say about it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// It is all that there is of a body: `then { ... };`
    WholeBody,
    /// It starts a body, and the next statement is then taken for that body: `then { ... } x := 1`
    BeforeBody,
    /// It is among the statements of a list.
    InList,
    Elsewhere,
}

pub(crate) fn statements_in_comments(source: &Source) -> Vec<Diagnostic> {
    let mut advice = Vec::new();
    let text = source.text();
    if !text.contains('{') {
        return advice;
    }
    let mut tokens = Tokens::<Token>::new(text);
    let mut before = Before { token: Token::Semicolon, end: 0, open_lists: 0 };
    // Comments that follow each other have the same token after them.
    let mut after = None;
    while let Some((start, token, end)) = tokens.next() {
        if token == Token::Period || advice.len() == MAX_ERRORS {
            break;
        }
        if token != Token::Comment {
            before.note(token, end);
            after = None;
            continue;
        }
        let comment = Span::new(start, end);
        let Some(inside) = source.slice(comment).strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) else {
            continue;
        };
        let next = || tokens.clone().without_comments().next().map_or(Token::Period, |(_, token, _)| token);
        if holds_statements(inside, before.place(text, comment, *after.get_or_insert_with(next))) {
            let message = "these statements never run, because `{ }` is a comment in PL/0";
            let hint = "put them in `begin` and `end`; if they are meant as a comment, write `(* *)`";
            advice.push(Diagnostic::warning(Code::StatementsInComment, comment, message).note(hint));
        }
    }
    advice
}

/// The program up to a comment.
struct Before {
    token: Token,
    end: u32,
    open_lists: usize,
}

impl Before {
    fn note(&mut self, token: Token, end: u32) {
        match token {
            Token::Begin | Token::Repeat => self.open_lists += 1,
            Token::End | Token::Until => self.open_lists = self.open_lists.saturating_sub(1),
            _ => {}
        }
        (self.token, self.end) = (token, end);
    }

    fn place(&self, text: &str, comment: Span, next: Token) -> Place {
        let is_alone = matches!(next, Token::Semicolon | Token::End | Token::Else | Token::Until | Token::Period);
        match self.token {
            Token::Then | Token::Do | Token::Else if is_alone => Place::WholeBody,
            Token::Then | Token::Do | Token::Else => Place::BeforeBody,
            Token::Semicolon if self.open_lists == 0 && is_alone => Place::WholeBody,
            Token::Semicolon if self.open_lists == 0 || self.is_remark_on_line(text, comment) => Place::Elsewhere,
            Token::Semicolon | Token::Begin | Token::Repeat => Place::InList,
            _ => Place::Elsewhere,
        }
    }

    /// Whether a comment ends the line of a statement, as in `r := r - w;  { r := x % y }`.
    fn is_remark_on_line(&self, text: &str, comment: Span) -> bool {
        let gap = &text[self.end as usize..comment.start() as usize];
        let rest = text[comment.end() as usize..].trim_start_matches([' ', '\t']);
        gap.bytes().all(|byte| matches!(byte, b' ' | b'\t')) && rest.starts_with('\n')
    }
}

/// The less likely the place, the more the text must look like code. `{ read n }` parses, but is also English.
fn holds_statements(inside: &str, place: Place) -> bool {
    let has_punctuation = inside.contains(":=") || inside.contains(['(', ';']);
    match place {
        Place::WholeBody => inside.contains(char::is_alphanumeric) && parses(inside) || is_like_c(inside),
        Place::BeforeBody => has_punctuation && parses(inside) || is_like_c(inside) && inside.contains(';'),
        Place::InList => has_punctuation && inside.contains(char::is_alphanumeric) && parses(inside),
        Place::Elsewhere => false,
    }
}

/// Whether a text is statements by the grammar, whatever its names mean.
fn parses(statements: &str) -> bool {
    let source = Source::new("", format!("begin {statements}\nend."));
    let context = Context::new(&source, Pass::default());
    translate(&context);
    !context.needs_recovery.get()
}

/// Whoever writes C's braces may write more of C inside them: `{ x = x + 1; }`, `{ i++; }`, `{ print(x) }`.
fn is_like_c(inside: &str) -> bool {
    let mut tokens = Tokens::<Token>::new(inside).without_comments().map(|(_, token, _)| token);
    let is_ended = inside.trim_end().ends_with(';');
    match [tokens.next(), tokens.next(), tokens.next()] {
        [Some(Token::Name(_)), Some(Token::Becomes), _] => is_ended || inside.contains(';'),
        [Some(Token::Name(_)), Some(Token::Equal), _] | [Some(Token::If | Token::While | Token::For), ..] => is_ended,
        [Some(Token::Name(_)), Some(Token::Plus | Token::Minus), Some(Token::Plus | Token::Minus | Token::Equal)] => {
            true
        }
        [Some(Token::Name(_) | Token::Write | Token::Read), Some(Token::LeftParen), _] => {
            !inside.contains(" (") && (is_ended || inside.trim_end().ends_with(')'))
        }
        _ => false,
    }
}
