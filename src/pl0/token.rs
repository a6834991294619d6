//! The tokens of PL/0. A new one also needs a line in the `extern` block of `grammar/pl0.lalrpop`.

use logos::Logos;

use crate::diagnostics::Code;
use crate::parsing::{Phrasebook, Vocabulary, skip_comment, skip_line, word};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
pub(crate) enum Token {
    #[regex(r"[A-Za-z_\u{80}-\u{10FFFF}][0-9A-Za-z_\u{80}-\u{10FFFF}]*", word)]
    Name(Span),
    #[regex("[0-9]+", |lexer| Span::of(lexer.span()))]
    Number(Span),

    #[token("begin", ignore(case))]
    Begin,
    #[token("call", ignore(case))]
    Call,
    #[token("const", ignore(case))]
    Const,
    #[token("do", ignore(case))]
    Do,
    #[token("downto", ignore(case))]
    Downto,
    #[token("else", ignore(case))]
    Else,
    #[token("end", ignore(case))]
    End,
    #[token("for", ignore(case))]
    For,
    #[token("if", ignore(case))]
    If,
    #[token("odd", ignore(case))]
    Odd,
    #[token("procedure", ignore(case))]
    Procedure,
    #[token("program", ignore(case))]
    Program,
    #[token("read", ignore(case))]
    Read,
    #[token("repeat", ignore(case))]
    Repeat,
    #[token("then", ignore(case))]
    Then,
    #[token("to", ignore(case))]
    To,
    #[token("until", ignore(case))]
    Until,
    #[token("var", ignore(case))]
    Var,
    #[token("while", ignore(case))]
    While,
    #[token("write", ignore(case))]
    Write,

    #[token(":=")]
    Becomes,
    #[token("=")]
    Equal,
    #[token("#")]
    #[token("<>")]
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("?")]
    Question,
    #[token("!")]
    Exclamation,
    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Period,

    #[token("(*", |lexer| skip_comment(lexer, "*)"))]
    #[token("{", |lexer| skip_comment(lexer, "}"))]
    #[token("/*", |lexer| skip_comment(lexer, "*/"))]
    #[token("//", skip_line)]
    Comment,
    Invalid,
}

impl Vocabulary for Token {
    const INVALID: Token = Token::Invalid;
    const COMMENT: Token = Token::Comment;
    const MISSING_NUMBER: Token = Token::Number(Span::MISSING);
    const FINAL: Option<Token> = Some(Token::Period);
    const PHRASEBOOK: Phrasebook = Phrasebook {
        blocks: &[("begin", "end"), ("repeat", "until")],
        heading_ends: &[("then", Code::ThenExpected), ("do", Code::DoExpected)],
        dividers: &["begin", "end", "then", "do", "else"],
        starts_statement: "if",
        follows_declaration: Some("procedure"),
        has_expression_statements: false,
        starts_declaration: None,
        calls: Some("call"),
        declaring_words: &["var", "int"],
        hints: crate::hints::PL0,
    };

    fn name(span: Span) -> Token {
        Token::Name(span)
    }
}
