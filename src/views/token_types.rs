//! What a lexer's lab report calls each token: `IFSYM`, `IDENT`, `BECOMES`. The names are Wirth's where he has one.

use super::tokens::TokenKind;
use crate::options::Language;

pub(super) fn type_of(kind: TokenKind, text: &str, language: Language) -> String {
    match kind {
        TokenKind::Identifier => "IDENT".to_owned(),
        TokenKind::Keyword if text.eq_ignore_ascii_case("procedure") => "PROCSYM".to_owned(),
        TokenKind::Keyword => text.to_ascii_uppercase() + "SYM",
        TokenKind::Operator if text == "=" && language == Language::Cminus => "BECOMES".to_owned(),
        TokenKind::Operator | TokenKind::Delimiter => match (of_symbol(text), text.strip_suffix('=')) {
            (Some(name), _) => name.to_owned(),
            // `+=` is `PLUSBECOMES`.
            (None, Some(operator)) => format!("{}BECOMES", of_symbol(operator).unwrap_or_default()),
            // An operator that has just been added to a language has no name here yet.
            (None, None) => "SYMBOL".to_owned(),
        },
        _ => kind.to_string().to_ascii_uppercase(),
    }
}

fn of_symbol(text: &str) -> Option<&'static str> {
    Some(match text {
        ":=" => "BECOMES",
        "=" | "==" => "EQL",
        "#" | "<>" | "!=" => "NEQ",
        "<" => "LSS",
        "<=" => "LEQ",
        ">" => "GTR",
        ">=" => "GEQ",
        "+" => "PLUS",
        "-" => "MINUS",
        "*" => "TIMES",
        "/" => "SLASH",
        "%" => "PERCENT",
        "++" => "INC",
        "--" => "DEC",
        "&&" => "AND",
        "||" => "OR",
        "&" => "AMPERSAND",
        "|" => "BAR",
        "^" => "CARET",
        "~" => "TILDE",
        "<<" => "SHL",
        ">>" => "SHR",
        "!" => "EXCLAMATION",
        "?" => "QUESTION",
        "(" => "LPAREN",
        ")" => "RPAREN",
        "[" => "LBRACKET",
        "]" => "RBRACKET",
        "{" => "LBRACE",
        "}" => "RBRACE",
        "," => "COMMA",
        ":" => "COLON",
        ";" => "SEMICOLON",
        "." => "PERIOD",
        ".." => "RANGE",
        _ => return None,
    })
}
