//! The tokens of PL/0+. A new one also needs a line in the `extern` block of `grammar/pl0plus.lalrpop`.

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
    #[regex("['\"]", text)]
    Text(Span),

    #[token("and", ignore(case))]
    #[token("&&")]
    And,
    #[token("array", ignore(case))]
    Array,
    #[token("begin", ignore(case))]
    Begin,
    #[token("break", ignore(case))]
    Break,
    #[token("call", ignore(case))]
    Call,
    #[token("const", ignore(case))]
    Const,
    #[token("continue", ignore(case))]
    Continue,
    #[token("div", ignore(case))]
    Div,
    #[token("do", ignore(case))]
    Do,
    #[token("downto", ignore(case))]
    Downto,
    #[token("else", ignore(case))]
    Else,
    #[token("end", ignore(case))]
    End,
    #[token("false", ignore(case))]
    False,
    #[token("for", ignore(case))]
    For,
    #[token("forward", ignore(case))]
    Forward,
    #[token("function", ignore(case))]
    Function,
    #[token("if", ignore(case))]
    If,
    #[token("in", ignore(case))]
    In,
    #[token("input", ignore(case))]
    Input,
    #[token("int", ignore(case))]
    Int,
    #[token("into", ignore(case))]
    Into,
    #[token("mod", ignore(case))]
    Mod,
    #[token("not", ignore(case))]
    Not,
    #[token("odd", ignore(case))]
    Odd,
    #[token("of", ignore(case))]
    Of,
    #[token("or", ignore(case))]
    #[token("||")]
    Or,
    #[token("out", ignore(case))]
    Out,
    #[token("print", ignore(case))]
    Print,
    #[token("procedure", ignore(case))]
    Procedure,
    #[token("program", ignore(case))]
    Program,
    #[token("read", ignore(case))]
    Read,
    #[token("readInt", ignore(case))]
    ReadInt,
    #[token("readln", ignore(case))]
    Readln,
    #[token("repeat", ignore(case))]
    Repeat,
    #[token("return", ignore(case))]
    Return,
    #[token("size", ignore(case))]
    Size,
    #[token("step", ignore(case))]
    Step,
    #[token("then", ignore(case))]
    Then,
    #[token("to", ignore(case))]
    To,
    #[token("true", ignore(case))]
    True,
    #[token("until", ignore(case))]
    Until,
    #[token("var", ignore(case))]
    Var,
    #[token("while", ignore(case))]
    While,
    #[token("write", ignore(case))]
    Write,
    #[token("writeChar", ignore(case))]
    WriteChar,
    #[token("writeInt", ignore(case))]
    WriteInt,
    #[token("writeln", ignore(case))]
    Writeln,
    #[token("writeStr", ignore(case))]
    WriteStr,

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
    #[token("=")]
    #[token("==")]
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
    #[token("++")]
    Increment,
    #[token("--")]
    Decrement,
    #[token("?")]
    Question,
    #[token("!")]
    Exclamation,
    #[token("(")]
    LeftParen,
    #[token(")")]
    RightParen,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("..")]
    Range,
    #[token(".")]
    Period,

    #[token("(*", |lexer| skip_comment(lexer, "*)"))]
    #[token("{", |lexer| skip_comment(lexer, "}"))]
    #[token("/*", |lexer| skip_comment(lexer, "*/"))]
    #[token("//", skip_line)]
    Comment,
    /// `lexer.rs` makes these two, and the parser never sees them.
    SemicolonBeforeElse,
    SemicolonBeforeForward,
    #[regex(r"[0-9]+\.[0-9]+")]
    Invalid,
}

impl Token {
    pub(super) fn ends_operand(self) -> bool {
        use Token::*;
        matches!(self, Name(_) | Number(_) | Text(_) | True | False | RightParen | RightBracket)
    }

    pub(super) fn can_follow_new_name(self) -> bool {
        use Token::*;
        matches!(self, Comma | Semicolon | Colon | Equal | Becomes | LeftParen | RightParen | LeftBracket)
    }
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
        hints: crate::hints::PL0PLUS,
    };

    fn name(span: Span) -> Token {
        Token::Name(span)
    }
}
