//! Finds each `;` that only parts two constants, as in `const a := 1; b := 2;`.
//!
//! If `b` is already visible, `b := 2` is the block's statement instead. The parser may be far behind the lexer, so the
//! symbol table cannot be asked, and this follows the declarations by itself.

use super::Token;
use crate::parsing::{DeclaredWords, Tokens};

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    BetweenDeclarations,
    Constants,
    Variables,
    Heading,
    Statement,
}

/// The offsets of those `;`, in order.
pub(super) fn constant_separators(text: &str) -> Vec<u32> {
    use Token::*;
    let mut separators = Vec::new();
    let (mut phase, mut depth, mut previous) = (Phase::BetweenDeclarations, 0, Semicolon);
    let mut visible = DeclaredWords::<()>::default();
    let mut tokens = Tokens::<Token>::new(text).without_comments();
    while let Some((start, token, _)) = tokens.next() {
        let ahead = |skipped| tokens.clone().nth(skipped).map_or(Period, |(_, token, _)| token);
        match token {
            LeftParen | LeftBrace | Begin => depth += 1,
            RightParen | RightBrace | End => depth -= 1,
            _ => {}
        }
        if phase == Phase::BetweenDeclarations {
            phase = match token {
                Const => Phase::Constants,
                Var => Phase::Variables,
                Function | Procedure => Phase::Heading,
                Semicolon => phase,
                _ => Phase::Statement,
            };
        }
        match (phase, token) {
            // A `while` may belong to a `do`. Leaving a scope open too long only keeps `b := 2` a statement.
            (Phase::Statement, Semicolon | RightBrace | End)
                if depth == 0 && !matches!(ahead(0), Else | Elif | While) =>
            {
                visible.close_scope();
                phase = Phase::BetweenDeclarations;
            }
            (Phase::Statement, _) => {}
            // A name in a declaration is being declared, or is visible already.
            (_, Name(name)) => {
                visible.add(&text[name.range()], ());
                if depth == 0 && matches!(previous, Function | Procedure) {
                    visible.open_scope();
                }
            }
            (Phase::Constants, Semicolon) => match (ahead(0), ahead(1)) {
                (Name(_), Is) => separators.push(start),
                (Name(name), Becomes) if visible.get(&text[name.range()]).is_none() => separators.push(start),
                _ => phase = Phase::BetweenDeclarations,
            },
            (Phase::Variables, Semicolon) | (Phase::Heading, RightParen) if depth == 0 => {
                phase = Phase::BetweenDeclarations;
            }
            _ => {}
        }
        previous = token;
    }
    separators
}
