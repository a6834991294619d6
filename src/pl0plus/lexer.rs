//! Between logos and the parser: what one token of lookahead cannot settle.
//!
//! - A word that PL/0+ has added is a name wherever the program has declared it as one: `var size, mod;`.
//! - `var a; b, c;` gets a second `var`, and `const a = 1; b = 2;` gets a `,` for its first `;`.
//! - A `;` is supplied between a procedure's `end` and the `begin` of the block round it.
//!
//! The parser may be far behind, so the symbol table cannot be asked. The lexer follows the outline of the program by
//! itself.

use super::Token;
use super::scanner::Scanner;
use crate::parsing::{DeclaredWords, Lexed};
use crate::pl0::is_textbook_keyword;
use crate::source::Span;

/// The part of a block that the lexer is in.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    BetweenDeclarations,
    Constants,
    Variables,
    Heading,
    Statement,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Declared {
    #[default]
    Data,
    Procedure,
}

/// It gives comments too. A token that it supplies has no text.
pub(crate) struct Lexer<'s> {
    text: &'s str,
    scanner: Scanner<'s>,
    /// A token to give before the scanner's next.
    waiting: Option<Lexed<Token>>,
    previous: Token,
    phase: Phase,
    declared: DeclaredWords<Declared>,
    /// How many `(` and `[` are open, and how many `begin` and `repeat`.
    brackets: usize,
    blocks: usize,
    /// The token after `for`, until the heading ends. For C's `for` that is a `(`.
    for_heading: Option<Token>,
}

impl Iterator for Lexer<'_> {
    type Item = Lexed<Token>;

    fn next(&mut self) -> Option<Lexed<Token>> {
        let (start, token, end) = self.waiting.take().or_else(|| self.scanner.next())?;
        if token == Token::Comment {
            return Some((start, token, end));
        }
        let (token, span) = self.reconsider(token, Span::new(start, end));
        self.follow(token, span);
        self.previous = token;
        if self.for_heading == Some(Token::LeftParen) && token == Token::RightParen && self.brackets == 0 {
            // This `)` ends no operand, so what follows is as after `do`: `for (...) --n`.
            self.for_heading = None;
            self.previous = Token::Do;
        }
        Some((span.start(), token, span.end()))
    }
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str) -> Self {
        Lexer {
            text,
            scanner: Scanner::new(text),
            waiting: None,
            previous: Token::Semicolon,
            phase: Phase::BetweenDeclarations,
            declared: DeclaredWords::default(),
            brackets: 0,
            blocks: 0,
            for_heading: None,
        }
    }

    /// Whether the last token was part of a section of variables or of a heading.
    pub(super) fn is_declaring(&self) -> bool {
        matches!(self.phase, Phase::Variables | Phase::Heading)
    }

    pub(super) fn is_declared(&self, word: &str) -> bool {
        self.declared.get(word).is_some()
    }

    // What a token stands for

    fn reconsider(&mut self, token: Token, span: Span) -> (Token, Span) {
        let text = &self.text[span.range()];
        let meant = match token {
            Token::Name(_) | Token::Invalid => token,
            Token::Semicolon => self.semicolon(span),
            Token::Range if self.brackets == 0 => Token::Period,
            Token::Decrement | Token::Increment if self.is_between_operands(span) => return self.split(token, span),
            _ if is_added_word(text) && self.is_name_here(token, text) => Token::Name(span),
            _ => token,
        };
        (meant, span)
    }

    /// `a--1` is a subtraction.
    fn is_between_operands(&self, signs: Span) -> bool {
        let is_close =
            self.text[signs.end() as usize..].starts_with(|next: char| next.is_alphanumeric() || next == '(');
        is_close && self.previous.ends_operand()
    }

    fn split(&mut self, token: Token, signs: Span) -> (Token, Span) {
        let sign = if token == Token::Increment { Token::Plus } else { Token::Minus };
        self.waiting = Some((signs.start() + 1, sign, signs.end()));
        (sign, Span::new(signs.start(), signs.start() + 1))
    }

    fn is_name_here(&self, token: Token, word: &str) -> bool {
        use Token::*;
        match token {
            // Each of these is a keyword in just one place, so `for i := 0 to size step step do` is no trouble.
            Size => !(self.phase == Phase::Variables && matches!(self.previous, Name(_))),
            Step => !(self.for_heading.is_some() && self.previous.ends_operand()),
            Of => self.previous != RightBracket,
            Into => self.previous != ReadInt || self.is_declared(word),
            _ if self.is_declared(word) || self.previous == Program => true,
            // The name of a type.
            Int if matches!(self.previous, Colon | Of) => true,
            _ => self.expects_new_name() && self.scanner.peek(0).can_follow_new_name(),
        }
    }

    fn expects_new_name(&self) -> bool {
        use Token::*;
        match self.previous {
            Const | Var | Int | Array | Procedure | Function | Forward => true,
            Comma if matches!(self.phase, Phase::Constants | Phase::Variables) => self.brackets == 0,
            LeftParen | Comma | Semicolon => self.phase == Phase::Heading,
            _ => false,
        }
    }

    fn semicolon(&mut self, span: Span) -> Token {
        let (next, word) = (self.scanner.peek(0), self.scanner.next_text());
        match (self.phase, next) {
            (_, Token::Else) if !self.is_declared(word) => return Token::SemicolonBeforeElse,
            (Phase::Heading, Token::Forward) if !self.is_declared(word) && self.scanner.peek(1) == Token::Semicolon => {
                return Token::SemicolonBeforeForward;
            }
            (Phase::Constants, _) if could_be_name(next, word) && self.scanner.peek(1) == Token::Equal => {
                return Token::Comma;
            }
            _ if self.blocks == 0 && self.brackets == 0 && self.has_type_ahead(next) => {
                self.supply(Token::Var, span.end())
            }
            (Phase::Variables, _) if could_be_name(next, word) && self.variables_go_on(next, word) => {
                self.supply(Token::Var, span.end());
            }
            _ => {}
        }
        Token::Semicolon
    }

    /// After `var a;`, whether the next word starts `b, c;` or `t(1:9);`, and not the statement `p;` or `t(1) := 0`.
    fn variables_go_on(&self, next: Token, word: &str) -> bool {
        let mut brackets = 0;
        for (_, token, _) in self.scanner.ahead().skip(1) {
            match token {
                Token::LeftParen | Token::LeftBracket => brackets += 1,
                Token::RightParen | Token::RightBracket if brackets > 0 => brackets -= 1,
                Token::Semicolon => {
                    let is_name = matches!(next, Token::Name(_) | Token::Size | Token::Step);
                    return is_name && self.declared.get(word) != Some(Declared::Procedure);
                }
                _ if brackets > 0 => {}
                Token::Size => return matches!(next, Token::Name(_)),
                _ => return matches!(token, Token::Comma | Token::Colon),
            }
        }
        false
    }

    /// No statement has a `:`, so a line with one goes on with the variables even if an error has hidden their `var`.
    fn has_type_ahead(&self, next: Token) -> bool {
        use Token::*;
        let line = self.scanner.ahead().map(|(_, token, _)| token);
        let mut list = line.take_while(|token| matches!(token, Name(_) | Number(_) | Comma | Colon));
        self.phase != Phase::Heading && !matches!(next, Number(_)) && list.any(|token| token == Colon)
    }

    fn supply(&mut self, token: Token, offset: u32) {
        self.waiting = Some((offset, token, offset));
    }

    // The outline of the program

    fn follow(&mut self, token: Token, span: Span) {
        use Token::*;
        match token {
            Name(_) if self.previous == Program => return,
            Name(_) if self.expects_new_name() => self.declare(&self.text[span.range()]),
            LeftParen | LeftBracket => self.brackets += 1,
            RightParen | RightBracket => self.brackets = self.brackets.saturating_sub(1),
            For => self.for_heading = Some(self.scanner.peek(0)),
            Do => self.for_heading = None,
            Begin | Repeat => self.blocks += 1,
            End | Until => self.close_block(token, span),
            Forward if self.previous == SemicolonBeforeForward => self.declared.close_scope(),
            Semicolon => return self.end_part(),
            _ => {}
        }
        self.phase = match (self.phase, token) {
            (_, Procedure | Function) => {
                // If an `end` has been lost, this is a fresh start.
                self.blocks = 0;
                Phase::Heading
            }
            (_, Begin) | (Phase::Statement, _) => Phase::Statement,
            (_, Const) => Phase::Constants,
            (Phase::BetweenDeclarations, Var | Int | Array) => Phase::Variables,
            (Phase::BetweenDeclarations, Forward) => Phase::Heading,
            (Phase::BetweenDeclarations, Program) => Phase::BetweenDeclarations,
            (Phase::BetweenDeclarations, _) => Phase::Statement,
            (phase, _) => phase,
        };
    }

    fn declare(&mut self, name: &str) {
        let is_procedure = matches!(self.previous, Token::Procedure | Token::Function | Token::Forward);
        self.declared.add(name, if is_procedure { Declared::Procedure } else { Declared::Data });
        if matches!(self.previous, Token::Procedure | Token::Function) {
            self.declared.open_scope();
        }
    }

    fn close_block(&mut self, token: Token, span: Span) {
        self.blocks = self.blocks.saturating_sub(1);
        let ends_procedure = token == Token::End && self.blocks == 0 && self.declared.is_nested();
        if ends_procedure && self.scanner.peek(0) == Token::Begin {
            self.supply(Token::Semicolon, span.end());
        }
    }

    /// A `;` ends a declaration or a procedure, unless it only parts parameters, statements or the clauses of a `for`.
    fn end_part(&mut self) {
        if self.brackets > 0 && (self.phase == Phase::Heading || self.for_heading.is_some()) {
            return;
        }
        self.brackets = 0;
        self.for_heading = None;
        if self.blocks == 0 {
            if matches!(self.phase, Phase::Statement | Phase::BetweenDeclarations) {
                self.declared.close_scope();
            }
            self.phase = Phase::BetweenDeclarations;
        }
    }
}

fn is_added_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && !is_textbook_keyword(text)
}

fn could_be_name(token: Token, text: &str) -> bool {
    matches!(token, Token::Name(_)) || is_added_word(text)
}
