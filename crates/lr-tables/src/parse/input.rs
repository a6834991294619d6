//! Cuts a typed sentence into terminals.

use crate::grammar::{EMPTY, Grammar, Symbol};

/// A piece of a parser's input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// As it was written.
    pub text: String,
    /// `None` if it is no terminal of the grammar. A parse fails when it gets there.
    pub terminal: Option<Symbol>,
}

/// Takes the longest terminal at each place, so `id+id` needs no spaces. An end marker at the end is dropped.
pub fn tokens(grammar: &Grammar, sentence: &str) -> Vec<Token> {
    let spellings = grammar.spellings();
    let mut tokens = Vec::new();
    let mut rest = sentence.trim();
    while !rest.is_empty() {
        let matches = spellings.iter().filter(|(spelling, _)| !spelling.is_empty() && rest.starts_with(spelling));
        let (length, terminal) = match matches.max_by_key(|(spelling, _)| spelling.len()) {
            Some(&(spelling, terminal)) => (spelling.len(), Some(terminal)),
            None => (unknown_length(rest), None),
        };
        tokens.push(Token { text: rest[..length].to_owned(), terminal });
        rest = rest[length..].trim_start();
    }
    let end_markers = [grammar.name(grammar.end()), "$", "#"];
    tokens.pop_if(|last| last.terminal.is_none() && end_markers.contains(&last.text.as_str()));
    tokens.retain(|token| token.terminal.is_some() || token.text != EMPTY);
    tokens
}

/// A whole word, or else one character.
fn unknown_length(text: &str) -> usize {
    let word = text.find(|character: char| !character.is_alphanumeric()).unwrap_or(text.len());
    word.max(text.ceil_char_boundary(1))
}

/// The terminal that a parser sees when it has read `position` tokens.
pub(super) fn lookahead(grammar: &Grammar, input: &[Token], position: usize) -> Option<Symbol> {
    input.get(position).map_or(Some(grammar.end()), |token| token.terminal)
}
