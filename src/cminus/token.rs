//! The tokens of C-Minus. A new one also needs a line in the `extern` block of `grammar/cminus.lalrpop`.

use logos::Logos;

use crate::message;
use crate::parsing::{Phrasebook, Vocabulary, skip_comment, skip_line, word};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
pub(crate) enum Token {
    #[regex(r"[A-Za-z_][0-9A-Za-z_]*", word)]
    Name(Span),
    #[regex("[0-9]+", |lexer| Span::of(lexer.span()))]
    Number(Span),

    #[token("else")]
    Else,
    #[token("if")]
    If,
    #[token("int")]
    Int,
    #[token("return")]
    Return,
    #[token("void")]
    Void,
    #[token("while")]
    While,

    #[token("=")]
    Becomes,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("!")]
    Not,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,
    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,

    #[token("/*", |lexer| skip_comment(lexer, "*/"))]
    #[token("//", skip_line)]
    Comment,
    Invalid,
}

impl Vocabulary for Token {
    const INVALID: Token = Token::Invalid;
    const COMMENT: Token = Token::Comment;
    const MISSING_NUMBER: Token = Token::Number(Span::MISSING);
    const PHRASEBOOK: Phrasebook = Phrasebook {
        blocks: &[("{", "}")],
        heading_ends: &[],
        dividers: &["{", "}", "else"],
        starts_statement: "if",
        follows_declaration: None,
        has_expression_statements: true,
        starts_declaration: Some(("int", || message!("a declaration that starts with `int` or `void`"))),
        calls: None,
        declaring_words: &["var", "int"],
        hints: crate::hints::CMINUS,
    };

    fn name(span: Span) -> Token {
        Token::Name(span)
    }
}
