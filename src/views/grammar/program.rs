//! A program as input for any grammar: our lexer cuts it up, and each token is matched to a terminal.

use lr_tables::parse::Token;
use lr_tables::{Grammar, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Trace;
use crate::compile::{Compilation, TokenKind, lexer_changes, tokens};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

/// What grammars call any name and any number, likeliest first.
const FOR_NAMES: [&str; 9] = ["id", "ident", "identifier", "name", "标识符", "idn", "identsym", "variable", "i"];
const FOR_NUMBERS: [&str; 13] = [
    "num",
    "number",
    "无符号整数",
    "整数",
    "数字",
    "常数",
    "numeral",
    "intconst",
    "int_const",
    "int_literal",
    "integer_literal",
    "constant",
    "integer",
];

/// A program's tokens, as a grammar's terminals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    /// The input for a parser.
    pub tokens: Vec<Token>,
    /// Where each token is in the source.
    pub spans: Vec<Span>,
}

impl Program {
    /// The error at which a parse of these tokens stopped, if it did.
    pub fn diagnostic(&self, trace: &Trace) -> Option<Diagnostic> {
        let end = self.spans.last().map_or(Span::at(0), |last| last.after());
        let span = self.spans.get(trace.steps.last()?.position).copied().unwrap_or(end);
        Some(Diagnostic::error(Code::UnexpectedToken, span, trace.error.clone()?))
    }
}

/// Cuts a program into a grammar's terminals. It need not be valid in the language whose lexer is used.
pub fn read_program(grammar: &Grammar, compilation: &Compilation) -> Program {
    let (source, language) = (compilation.source(), compilation.language());
    let matcher = Matcher::new(grammar);
    let mut found: Vec<(Span, Option<Symbol>)> = Vec::new();
    for (kind, span) in tokens(source, language).filter(|(kind, _)| *kind != TokenKind::Comment) {
        found.push((span, matcher.terminal(kind, source.slice(span))));
    }
    // The lexer stops at the final `.`, but to a grammar the rest is input too.
    let leftovers = compilation.diagnostics().iter().filter(|it| it.code == Code::TextAfterProgram);
    found.extend(leftovers.map(|leftover| (leftover.span, None)));
    // Only our own grammars, whose terminals have quotes, count on what the lexer changes.
    if grammar.symbol("\";\"").is_some() {
        let changes = lexer_changes(source, language);
        let dropped: FxHashSet<u32> =
            changes.iter().filter(|(span, _)| !span.is_empty()).map(|(span, _)| span.start()).collect();
        found.retain(|(span, _)| !dropped.contains(&span.start()));
        found.extend(changes.iter().filter_map(|&(span, name)| Some((span, grammar.symbol(name?)))));
    }
    found.sort_by_key(|(span, _)| (span.start(), span.end()));

    let token = |&(span, terminal): &(Span, Option<Symbol>)| Token {
        text: if span.is_empty() { ";" } else { source.slice(span) }.to_owned(),
        terminal,
    };
    Program { tokens: found.iter().map(token).collect(), spans: found.iter().map(|(span, _)| *span).collect() }
}

struct Matcher<'g> {
    grammar: &'g Grammar,
    by_spelling: FxHashMap<&'g str, Symbol>,
    by_lower_case: FxHashMap<String, Symbol>,
    for_names: Option<Symbol>,
    for_numbers: Option<Symbol>,
}

impl<'g> Matcher<'g> {
    fn new(grammar: &'g Grammar) -> Matcher<'g> {
        let spellings = grammar.spellings();
        // yacc's tokens often have a prefix, as in `T_ID`.
        let plain = |spelling: &str| {
            let lower = spelling.to_lowercase();
            ["t_", "tk_", "tok_"].iter().find_map(|prefix| lower.strip_prefix(prefix)).unwrap_or(&lower).to_owned()
        };
        let by_lower_case: FxHashMap<String, Symbol> =
            spellings.iter().map(|&(it, symbol)| (plain(it), symbol)).collect();
        let first_of = |names: &[&str]| names.iter().find_map(|&name| by_lower_case.get(name).copied());
        let (for_names, for_numbers) = (first_of(&FOR_NAMES), first_of(&FOR_NUMBERS));
        Matcher { grammar, by_spelling: spellings.into_iter().collect(), by_lower_case, for_names, for_numbers }
    }

    fn terminal(&self, kind: TokenKind, text: &str) -> Option<Symbol> {
        let own = self.by_spelling.get(text).copied();
        match kind {
            // A word that is a keyword to us, such as `to`, is a name to a grammar that lacks it.
            TokenKind::Keyword => own.or(self.by_lower_case.get(&text.to_lowercase()).copied()).or(self.for_names),
            TokenKind::Identifier => own.filter(|&terminal| self.may_be_keyword(terminal)).or(self.for_names),
            TokenKind::Number => own.or(self.for_numbers),
            TokenKind::Text => self.grammar.symbol("TEXT").or(self.by_lower_case.get("string").copied()),
            _ => own,
        }
    }

    /// Whether a terminal is a keyword that our lexer does not know, such as `float`. A variable may be called `number`
    /// or `error`, and the lexer knows every keyword of our own parsers, whose terminals have quotes.
    fn may_be_keyword(&self, terminal: Symbol) -> bool {
        let name = self.grammar.name(terminal);
        Some(terminal) != self.for_numbers && !["error", "OMITTED"].contains(&name) && !name.starts_with('"')
    }
}
