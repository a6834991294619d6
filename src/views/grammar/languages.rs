//! The grammars of our own languages.

use lr_tables::{Draft, EMPTY, Grammar, ReadOptions, Rule};

use crate::compile::tables_of;
use crate::options::Language;

pub(in crate::views) fn production_text(name: &str, symbols: &[&str]) -> String {
    format!("{name} -> {}", if symbols.is_empty() { EMPTY.to_owned() } else { symbols.join(" ") })
}

/// The productions of a language's real parser, with its tolerances and recovery rules. A listing has none.
pub fn parser_grammar(language: Language) -> Option<Grammar> {
    let tables = tables_of(language)?;
    let mut draft = Draft::default();
    for production in tables.productions {
        match production.nonterminal {
            Some(_) => draft.rules.push(Rule::new(production.name, production.symbols.iter().copied())),
            None => draft.start = Some(production.symbols[0].to_owned()),
        }
    }
    for terminal in 0..tables.error() {
        let name = tables.name(terminal).to_owned();
        let spellings = match tables.spelling(terminal) {
            // The lexers have one token for these.
            "#" => vec!["#", "<>", "!="],
            "=" if language == Language::Pl0Plus => vec!["=", "=="],
            "int" if language == Language::Cminus => vec!["int", "bool"],
            "and" => vec!["and", "&&"],
            "or" => vec!["or", "||"],
            "!=" => vec!["<>", "!="],
            spelling => vec![spelling],
        };
        draft.aliases.extend(spellings.into_iter().map(|spelling| (spelling.to_owned(), name.clone())));
    }
    draft.build().ok()
}

/// The published grammar of PL/0 or C-Minus, from `grammar/textbook/`.
pub fn textbook_grammar(language: Language) -> Option<Grammar> {
    let text = match language {
        Language::Pl0 => include_str!("../../../grammar/textbook/pl0.bnf"),
        Language::Cminus => include_str!("../../../grammar/textbook/cminus.bnf"),
        _ => return None,
    };
    Some(lr_tables::read(text, &ReadOptions::default()).ok()?.grammar)
}
