//! The tokens of PL/0x. A new one also needs a line in the `extern` block of `grammar/pl0x.lalrpop`.

use logos::Logos;

use crate::diagnostics::Code;
use crate::parsing::{Phrasebook, Vocabulary, skip_comment, skip_line, text, word};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Logos)]
#[logos(skip r"[ \t\n\x0B\x0C]+")]
pub(crate) enum Token {
    #[regex(r"[A-Za-z_\u{80}-\u{10FFFF}][0-9A-Za-z_\u{80}-\u{10FFFF}]*", word)]
    Name(Span),
    #[regex("[0-9]+", |lexer| Span::of(lexer.span()))]
    Number(Span),
    #[regex("\"", text)]
    Text(Span),

    #[token("begin", ignore(case))]
    Begin,
    #[token("break", ignore(case))]
    Break,
    #[token("case", ignore(case))]
    Case,
    #[token("const", ignore(case))]
    Const,
    #[token("continue", ignore(case))]
    Continue,
    #[token("default", ignore(case))]
    Default,
    #[token("do", ignore(case))]
    Do,
    #[token("elif", ignore(case))]
    Elif,
    #[token("else", ignore(case))]
    Else,
    #[token("end", ignore(case))]
    End,
    #[token("for", ignore(case))]
    For,
    #[token("function", ignore(case))]
    Function,
    #[token("goto", ignore(case))]
    Goto,
    #[token("if", ignore(case))]
    If,
    #[token("procedure", ignore(case))]
    Procedure,
    #[token("return", ignore(case))]
    Return,
    #[token("switch", ignore(case))]
    Switch,
    #[token("var", ignore(case))]
    Var,
    #[token("while", ignore(case))]
    While,

    #[token(":=")]
    Becomes,
    #[token("+=")]
    PlusBecomes,
    #[token("-=")]
    MinusBecomes,
    #[token("*=")]
    TimesBecomes,
    #[token("/=")]
    SlashBecomes,
    #[token("%=")]
    PercentBecomes,
    #[token("&=")]
    AmpersandBecomes,
    #[token("|=")]
    BarBecomes,
    #[token("^=")]
    CaretBecomes,
    #[token("<<=")]
    ShiftLeftBecomes,
    #[token(">>=")]
    ShiftRightBecomes,
    #[token("=")]
    Is,
    #[token("?")]
    Question,
    #[token("||")]
    Or,
    #[token("&&")]
    And,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("&")]
    Ampersand,
    #[token("==")]
    Equal,
    #[token("!=")]
    #[token("<>")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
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
    #[token("!")]
    Not,
    #[token("~")]
    Tilde,
    #[token("++")]
    Increment,
    #[token("--")]
    Decrement,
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
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Period,

    #[token("/*", |lexer| skip_comment(lexer, "*/"))]
    #[token("//", skip_line)]
    Comment,
    /// Made by `lexer.rs`.
    OmittedSemicolon,
    Invalid,
}

impl Vocabulary for Token {
    const INVALID: Token = Token::Invalid;
    const COMMENT: Token = Token::Comment;
    const MISSING_NUMBER: Token = Token::Number(Span::MISSING);
    const PHRASEBOOK: Phrasebook = Phrasebook {
        blocks: &[("begin", "end"), ("{", "}")],
        heading_ends: &[("do", Code::DoExpected)],
        dividers: &["{", "}", "begin", "end", "do", "else"],
        starts_statement: "if",
        follows_declaration: Some("procedure"),
        has_expression_statements: true,
        starts_declaration: None,
        calls: None,
        declaring_words: &["var", "int"],
        hints: crate::hints::PL0X,
    };

    fn name(span: Span) -> Token {
        Token::Name(span)
    }
}
