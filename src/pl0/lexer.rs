//! Between logos and the parser: the tolerances that need a look at neighbouring tokens, and `--strict`.

use super::Token;
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::parsing::{Context, Lexed, Tokens};
use crate::source::Span;
use crate::{Message, message};

const TEXTBOOK_KEYWORDS: [&str; 13] =
    ["begin", "call", "const", "do", "end", "if", "odd", "procedure", "read", "then", "var", "while", "write"];
const TEXTBOOK_SYMBOLS: [&str; 16] =
    [":=", "=", "#", "<", "<=", ">", ">=", "+", "-", "*", "/", "(", ")", ",", ";", "."];
const TEXTBOOK_NAME_LENGTH: usize = 10;

pub(crate) struct Lexer<'s> {
    context: &'s Context<'s>,
    tokens: Tokens<'s, Token>,
    /// Added keywords that this program declares as names.
    freed_keywords: Vec<Token>,
    is_in_constants: bool,
    /// The names that `--strict` has refused, so that each is reported once.
    refused_names: Vec<&'s str>,
}

impl<'s> Lexer<'s> {
    pub fn new(context: &'s Context<'s>) -> Self {
        let text = context.source.text();
        // Declaring a keyword is a syntax error to the quick pass, so only a second reading has to look for that.
        let freed_keywords = if context.pass.recovers { keywords_declared_as_names(text) } else { Vec::new() };
        Lexer { context, tokens: Tokens::new(text), freed_keywords, is_in_constants: false, refused_names: Vec::new() }
    }

    /// What a token stands for, or `None` if the parser is not to see it.
    #[inline(never)]
    fn reconsider(&mut self, mut token: Token, span: Span) -> Option<Token> {
        if self.freed_keywords.contains(&token) {
            token = Token::Name(span);
        }
        if self.context.pass.strict {
            self.hold_to_textbook(token, span);
        }
        match token {
            Token::Comment => return None,
            Token::Semicolon => return self.semicolon(span),
            Token::Const => self.is_in_constants = true,
            _ => {}
        }
        Some(token)
    }

    fn semicolon(&mut self, span: Span) -> Option<Token> {
        let mut ahead = self.tokens.clone().without_comments().map(|(_, token, _)| token);
        match ahead.next() {
            Some(Token::Else) if !self.freed_keywords.contains(&Token::Else) => {
                warn_of_semicolon_before_else(self.context, span);
                None
            }
            Some(Token::Name(_)) if self.is_in_constants && ahead.next() == Some(Token::Equal) => {
                self.context.refuse_if_strict(span, message!("a `;` between constants"));
                Some(Token::Comma)
            }
            _ => {
                self.is_in_constants = false;
                Some(Token::Semicolon)
            }
        }
    }

    /// Whether `else` or a comment may come next. Most `;` need no closer look than this.
    #[inline(always)]
    fn may_precede_else(&self, end: u32) -> bool {
        let next = self.context.source.text().as_bytes()[end as usize..].trim_ascii_start().first();
        matches!(next, Some(b'e' | b'E' | b'(' | b'{' | b'/' | b'\x0B'))
    }

    #[cold]
    fn hold_to_textbook(&mut self, token: Token, span: Span) {
        let text = self.context.text(span);
        let what = match token {
            Token::Name(_) if self.refused_names.contains(&text) => return,
            Token::Name(_) if !text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
                message!("a name with more than letters and digits")
            }
            Token::Name(_) if text.len() > TEXTBOOK_NAME_LENGTH => message!("a name of more than 10 characters"),
            Token::Comment if !text.starts_with("(*") => message!("a comment that is not in `(* *)`"),
            // The first keyword of their statement has been reported.
            Token::To | Token::Downto | Token::Until => return,
            Token::Name(_) | Token::Number(_) | Token::Comment | Token::Invalid => return,
            _ if is_textbook_keyword(text) || TEXTBOOK_SYMBOLS.contains(&text) => return,
            _ => Message::verbatim(quoted(text)),
        };
        if let Token::Name(_) = token {
            self.refused_names.push(text);
        }
        self.context.refuse_if_strict(span, what);
    }
}

impl Iterator for Lexer<'_> {
    type Item = Lexed<Token>;

    #[inline(always)]
    fn next(&mut self) -> Option<Lexed<Token>> {
        loop {
            let (start, token, end) = self.tokens.next()?;
            let is_plain = match token {
                Token::Comment | Token::Const => false,
                Token::Semicolon => !self.is_in_constants && !self.may_precede_else(end),
                _ => !self.context.pass.strict && self.freed_keywords.is_empty(),
            };
            if is_plain {
                return Some((start, token, end));
            }
            if let Some(token) = self.reconsider(token, Span::new(start, end)) {
                return Some((start, token, end));
            }
        }
    }
}

pub(crate) fn warn_of_semicolon_before_else(context: &Context<'_>, semicolon: Span) {
    let message = message!("there should be no `;` before `else`");
    context.report(Diagnostic::warning(Code::SemicolonBeforeElse, semicolon, message).delete(semicolon));
}

pub(crate) fn is_textbook_keyword(word: &str) -> bool {
    TEXTBOOK_KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// A textbook program may have `to` or `else` as a name, and must keep its meaning whatever keywords are added.
///
/// In `var from, to;` the `to` stands between a token that comes before a new name and one that comes after it.
pub(crate) fn keywords_declared_as_names(text: &str) -> Vec<Token> {
    let mut declared = Vec::new();
    let tokens = Tokens::<Token>::new(text).without_comments().take_while(|(_, token, _)| *token != Token::Period);
    let (mut before, mut middle) = (Token::Invalid, (0, Token::Invalid, 0));
    for after in tokens {
        let (start, token, end) = middle;
        let is_declared = matches!(before, Token::Var | Token::Const | Token::Procedure | Token::Comma)
            && matches!(after.1, Token::Comma | Token::Semicolon | Token::Equal | Token::Becomes);
        let word = &text[start as usize..end as usize];
        let is_keyword = word.starts_with(char::is_alphabetic) && !matches!(token, Token::Name(_) | Token::Invalid);
        if is_declared && is_keyword && !is_textbook_keyword(word) && !declared.contains(&token) {
            declared.push(token);
        }
        (before, middle) = (token, after);
    }
    declared
}

/// The tokens as they are written, comments included.
pub(crate) fn tokens_with_freed_keywords(text: &str) -> impl Iterator<Item = Lexed<Token>> {
    let freed = keywords_declared_as_names(text);
    Tokens::new(text).map(move |(start, token, end)| {
        (start, if freed.contains(&token) { Token::Name(Span::new(start, end)) } else { token }, end)
    })
}
