//! Between logos and the parser: the tolerances that need a look at neighbouring tokens.
//!
//! A `;` may be left out before `}`, `end`, `else`, `elif`, the `while` of a `do`, the final `.` and the end of the
//! file. In the grammar that would need a second kind of every statement. Here it is one rule.

use super::Token;
use super::sections::constant_separators;
use crate::parsing::{Lexed, Tokens};

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Lexed<Token>> {
    let mut tokens = Tokens::new(text).without_comments().peekable();
    let mut past = Past::default();
    let mut separators = None;
    std::iter::from_fn(move || {
        let next = tokens.peek().map(|&(_, token, _)| token);
        let (start, mut token, end) = if past.needs_semicolon && past.is_ended_by(next) {
            (past.end, Token::OmittedSemicolon, past.end)
        } else {
            tokens.next()?
        };
        if token == Token::Semicolon && past.is_in_constants && matches!(tokens.peek(), Some((_, Token::Name(_), _))) {
            if separators.get_or_insert_with(|| constant_separators(text)).binary_search(&start).is_ok() {
                token = Token::Comma;
            }
        } else if matches!(token, Token::Text(_)) && !past.has_opened_printf(text) {
            token = Token::Invalid;
        }
        past.note(token, end);
        Some((start, token, end))
    })
}

/// What matters of the tokens so far.
#[derive(Default)]
struct Past {
    token: Option<Token>,
    token_before: Option<Token>,
    end: u32,
    needs_semicolon: bool,
    is_in_constants: bool,
    /// How many braces of an initialiser are open. Those hold no statements.
    initialiser_depth: usize,
    /// How many blocks are open.
    blocks: usize,
    /// For each `do` whose `while` is yet to come, how many blocks were open.
    open_dos: Vec<usize>,
    /// Inside the heading of an `if` or the like, how many parentheses are open.
    heading_depth: Option<usize>,
}

impl Past {
    fn is_ended_by(&self, next: Option<Token>) -> bool {
        match next {
            Some(Token::RightBrace) => self.initialiser_depth == 0,
            // In `do if (a) while (b) ...`, the `while` is the body of the `if`.
            Some(Token::While) => self.awaits_while() && self.heading_depth.is_none(),
            Some(Token::End | Token::Else | Token::Elif | Token::Period) | None => true,
            _ => false,
        }
    }

    fn awaits_while(&self) -> bool {
        self.open_dos.last() == Some(&self.blocks)
    }

    fn has_opened_printf(&self, text: &str) -> bool {
        let Some(Token::Name(name)) = self.token_before else { return false };
        self.token == Some(Token::LeftParen) && text[name.range()].eq_ignore_ascii_case("printf")
    }

    fn note(&mut self, token: Token, end: u32) {
        use Token::*;
        self.needs_semicolon = match token {
            Name(_) | Number(_) | RightParen | RightBracket | Increment | Decrement | Break | Continue | Return => true,
            RightBrace => self.initialiser_depth == 1,
            _ => false,
        };
        self.initialiser_depth = match token {
            LeftBrace if self.initialiser_depth > 0 || matches!(self.token, Some(Is | Becomes)) => {
                self.initialiser_depth + 1
            }
            RightBrace => self.initialiser_depth.saturating_sub(1),
            // An initialiser has no `;` in it, so its `}` is missing.
            Semicolon => 0,
            _ => self.initialiser_depth,
        };
        self.note_nesting(token);
        self.is_in_constants = token == Const || self.is_in_constants && token != Semicolon;
        self.token_before = self.token.replace(token);
        self.end = end;
    }

    fn note_nesting(&mut self, token: Token) {
        use Token::*;
        let follows_statement = matches!(self.token, Some(Semicolon | OmittedSemicolon | RightBrace | End));
        match (token, self.heading_depth) {
            (While, _) if self.awaits_while() && follows_statement => {
                self.open_dos.pop();
            }
            (If | Elif | While | For | Switch, _) => self.heading_depth = Some(0),
            (LeftParen, Some(depth)) => self.heading_depth = Some(depth + 1),
            (RightParen, Some(depth)) => self.heading_depth = depth.checked_sub(1),
            (_, Some(0)) => self.heading_depth = None,
            _ => {}
        }
        match token {
            Do => self.open_dos.push(self.blocks),
            LeftBrace | Begin => self.blocks += 1,
            RightBrace | End => self.blocks = self.blocks.saturating_sub(1),
            _ => {}
        }
    }
}
