//! Statements inside a `{ }` comment.
//!
//! Someone who knows C writes `if x > 0 then { write(x) };`. The braces are a comment and the empty statement is
//! legal, so the program compiles and does nothing. But `{ write x }` may well be a remark, which must get no advice.

use logos::Logos;

use crate::compile::{TokenKind, parses, tokens};
use crate::diagnostics::{Code, Diagnostic, MAX_ERRORS};
use crate::message;
use crate::options::Language;
use crate::parsing::Tokens;
use crate::pl0::Token;
use crate::source::{Source, Span};

/// What the tokens round a comment say about it.
#[derive(Clone, Copy)]
enum Place {
    /// It is all that there is of a body: `then { ... };`
    WholeBody,
    /// The statement after it, which starts with this token, is taken for the body: `then { ... } x := 1`
    BeforeBody(Token),
    /// It stands for one statement of a list: `x := 1; { ... };`
    InList,
    Elsewhere,
}

pub(crate) fn statements_in_comments(source: &Source, language: Language) -> Vec<Diagnostic> {
    let mut advice = Vec::new();
    if !matches!(language, Language::Pl0 | Language::Pl0Plus) || !source.text().contains('{') {
        return advice;
    }
    let mut before = Before { token: Token::Semicolon, end: 0, open_lists: 0 };
    // The comments since the last token.
    let mut comments = Vec::new();
    let end = (Token::Period, Span::at(source.text().len() as u32));
    for (token, span) in tokens(source, language).map(|(kind, span)| (as_in_pl0(source, kind, span), span)).chain([end])
    {
        if token == Token::Comment {
            comments.push(span);
            continue;
        }
        for comment in comments.drain(..) {
            let inside = source.slice(comment).strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
            if let Some(inside) = inside
                && advice.len() < MAX_ERRORS
                && holds_statements(inside, before.place(source.text(), comment, token), language)
            {
                advice.push(advice_on(comment));
            }
        }
        if token == Token::Period {
            break;
        }
        before.note(token, span.end());
    }
    advice
}

fn advice_on(comment: Span) -> Diagnostic {
    let message = message!("these statements never run, because `{{ }}` is a comment in PL/0");
    Diagnostic::warning(Code::StatementsInComment, comment, message)
        .note(message!("put them in `begin` and `end`; if they are meant as a comment, write `(* *)`"))
        .replace(Span::new(comment.start(), comment.start() + 1), "begin ")
        .replace(Span::new(comment.end() - 1, comment.end()), " end")
}

/// All the tokens that matter here are PL/0's.
fn as_in_pl0(source: &Source, kind: TokenKind, span: Span) -> Token {
    match kind {
        TokenKind::Comment => Token::Comment,
        TokenKind::Identifier => Token::Name(span),
        _ => Token::lexer(source.slice(span)).next().and_then(Result::ok).unwrap_or(Token::Invalid),
    }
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
        self.token = token;
        self.end = end;
    }

    fn place(&self, text: &str, comment: Span, next: Token) -> Place {
        let is_alone = matches!(next, Token::Semicolon | Token::End | Token::Else | Token::Until | Token::Period);
        match self.token {
            Token::Then | Token::Do | Token::Else if is_alone => Place::WholeBody,
            Token::Then | Token::Do | Token::Else if next != Token::Begin => Place::BeforeBody(next),
            // It says what the next statement does, or is a line that has been commented out.
            _ if !is_alone => Place::Elsewhere,
            Token::Semicolon if self.open_lists == 0 => Place::WholeBody,
            Token::Semicolon if self.is_remark_on_line(text, comment) => Place::Elsewhere,
            Token::Semicolon | Token::Begin | Token::Repeat => Place::InList,
            _ => Place::Elsewhere,
        }
    }

    /// Whether a comment ends the line of a statement, as in `r := r - w;  { r := x % y }`.
    fn is_remark_on_line(&self, text: &str, comment: Span) -> bool {
        let gap = &text[self.end as usize..comment.start() as usize];
        let rest = text[comment.end() as usize..].trim_start_matches([' ', '\t']);
        gap.bytes().all(|byte| matches!(byte, b' ' | b'\t')) && rest.starts_with(['\n', '{', '(', '/'])
    }
}

/// The less likely the place, the more the text must look like code.
fn holds_statements(inside: &str, place: Place, language: Language) -> bool {
    if !inside.contains(char::is_alphanumeric) {
        return false;
    }
    let are_statements = |statements| parses(format!("begin {statements}\nend."), language);
    let is_ended = inside.trim_end().ends_with(';');
    let has_punctuation = inside.contains(":=") || inside.contains(['(', ';']);
    match place {
        // A body that is empty on purpose is rare, so even faulty statements count.
        Place::WholeBody => is_ended || inside.contains(":=") || are_statements(inside) || is_like_c(inside),
        Place::BeforeBody(_) if is_ended => true,
        // `{ read n } read(n)` parses, but is only English for the statement after it.
        Place::BeforeBody(next) => (has_punctuation || first_tokens(inside)[0] != Some(next)) && are_statements(inside),
        Place::InList => has_punctuation && are_statements(inside),
        Place::Elsewhere => false,
    }
}

/// Whoever writes C's braces may write more of C inside them.
fn is_like_c(inside: &str) -> bool {
    use Token::{Equal, LeftParen, Minus, Name, Plus, Times};
    match first_tokens(inside) {
        // `x = x + 1`, but not `x = 0`, which may only say what is known there.
        [Some(Name(_)), Some(Equal), Some(Name(_)), Some(Plus | Minus | Times)] => true,
        // `x += 2`
        [Some(Name(_)), Some(Plus | Minus | Times), Some(Equal), _] => true,
        // `x++`, but not `x -- unchanged`
        [Some(Name(_)), Some(Plus | Minus), Some(Plus | Minus), None] => true,
        // `printf(x)`, but not `TODO(me)`
        [Some(Name(name)), Some(LeftParen), ..] => inside[name.range()].starts_with("print"),
        _ => false,
    }
}

fn first_tokens(text: &str) -> [Option<Token>; 4] {
    let mut tokens = Tokens::<Token>::new(text).without_comments();
    std::array::from_fn(|_| tokens.next().map(|(_, token, _)| token))
}
