//! The declarations and rules of a yacc or bison file.

mod lexer;

use pl0_message::message;

use self::lexer::{Kind, Token};
use super::word::{Form, Word, Written, WrittenRule};
use crate::precedence::Associativity;
use crate::remark::{Remark, quote};

pub(super) fn read(text: &str) -> Result<Written, Remark> {
    let tokens = lexer::tokens(text)?;
    let mut parser = Parser { rest: &tokens, written: Written { is_yacc: true, ..Written::default() }, actions: 0 };
    let has_divider = tokens.iter().any(|token| token.kind == Kind::Divider);
    while let Some(token) = parser.rest.first() {
        if has_divider && parser.take(Kind::Divider).is_some() || !has_divider && parser.is_at_rule() {
            break;
        }
        parser.declaration_or_separator(token)?;
    }
    while let Some(token) = parser.rest.first().filter(|token| token.kind != Kind::Divider) {
        if parser.is_at_rule() { parser.rule()? } else { parser.declaration_or_separator(token)? }
    }
    Ok(parser.written)
}

struct Parser<'a> {
    rest: &'a [Token<'a>],
    written: Written,
    /// How many actions have stood in the middle of a rule.
    actions: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Option<&'a Token<'a>> {
        self.rest.split_off_first()
    }

    fn take(&mut self, kind: Kind) -> Option<&'a Token<'a>> {
        if self.rest.first()?.kind == kind { self.advance() } else { None }
    }

    fn take_sign(&mut self, sign: &str) -> bool {
        self.rest.first().is_some_and(|token| token.text == sign) && self.advance().is_some()
    }

    /// The `;` after a rule may be left out, so only a name and a colon show where the next one starts.
    fn is_at_rule(&self) -> bool {
        matches!(self.rest, [name, colon, ..] if name.kind == Kind::Name && colon.text == ":")
    }

    fn declaration_or_separator(&mut self, first: &Token<'_>) -> Result<(), Remark> {
        if self.take_sign(";") {
            return Ok(());
        }
        let Some(directive) = self.take(Kind::Directive) else {
            let message = message!("{found} starts neither a declaration nor a rule", found = quote(first.text));
            return Err(Remark::malformed(&first.span, message));
        };
        let mut arguments = Vec::new();
        while let Some(token) = self.rest.first() {
            if matches!(token.kind, Kind::Directive | Kind::Divider) || token.text == ";" || self.is_at_rule() {
                break;
            }
            arguments.extend(self.advance());
        }
        let symbols = arguments.iter().filter_map(|token| symbol(token));
        match (directive.text, Associativity::of_directive(directive.text)) {
            (_, Some(associativity)) => self.written.levels.push((associativity, symbols.collect())),
            ("%start", _) => self.written.start = symbols.into_iter().next(),
            ("%token" | "%term", _) => self.declare_tokens(&arguments),
            // The rest are about types and generated code.
            _ => {}
        }
        Ok(())
    }

    /// `%token NUM 300 PLUS "+"`.
    fn declare_tokens(&mut self, arguments: &[&Token<'_>]) {
        let mut latest: Option<Word> = None;
        for token in arguments {
            // bison's `_("number")` marks an alias for translation.
            let Some(word) = symbol(token).filter(|word| !word.is_bare("_")) else { continue };
            match latest.take() {
                Some(name) if token.kind == Kind::String => self.written.aliases.push((word, name)),
                _ => {
                    latest = Some(word.clone());
                    self.written.tokens.push(word);
                }
            }
        }
    }

    fn rule(&mut self) -> Result<(), Remark> {
        let left = Word::new(self.rest[0].text, Form::Bare, self.rest[0].span.clone());
        self.rest = &self.rest[2..];
        // The rule of a mid-rule action may come before the first that was written.
        self.written.start.get_or_insert_with(|| left.clone());
        loop {
            self.alternative(&left)?;
            while self.take_sign(";") {}
            if !self.take_sign("|") {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, left: &Word) -> Result<(), Remark> {
        let mut rule = WrittenRule { left: left.clone(), right: Vec::new(), precedence_of: None };
        let mut pending_action = None;
        while let Some(token) = self.rest.first() {
            if self.is_at_rule() || token.kind == Kind::Divider || token.text == "|" || token.text == ";" {
                break;
            }
            self.advance();
            let word = symbol(token);
            if (word.is_some() || token.kind == Kind::Code)
                && let Some(action) = pending_action.take()
            {
                rule.right.push(self.mid_rule_action(action)?);
            }
            match (token.kind, token.text) {
                _ if word.is_some() => rule.right.extend(word),
                (Kind::Code, _) => pending_action = Some(token),
                (Kind::Directive, "%prec") => rule.precedence_of = Some(self.precedence_name(token)?),
                (Kind::Directive, "%dprec" | "%expect" | "%expect-rr") => _ = self.take(Kind::Number),
                // The oldest yacc wrote `=` before an action.
                (Kind::Directive, "%empty" | "%merge") | (Kind::Tag, _) | (Kind::Sign, "=") => {}
                _ => {
                    let message = message!(
                        "{found} cannot stand in a rule; yacc needs quotes around a sign",
                        found = quote(token.text)
                    );
                    return Err(Remark::malformed(&token.span, message));
                }
            }
        }
        self.written.add(rule)
    }

    fn precedence_name(&mut self, prec: &Token<'_>) -> Result<Word, Remark> {
        self.advance()
            .and_then(symbol)
            .ok_or_else(|| Remark::malformed(&prec.span, message!("`%prec` needs a terminal after it")))
    }

    /// A parser can act only when it reduces, so the action gets an empty rule, with the name that bison gives it.
    fn mid_rule_action(&mut self, action: &Token<'_>) -> Result<Word, Remark> {
        self.actions += 1;
        let name = Word::new(format!("$@{}", self.actions), Form::Bare, action.span.clone());
        self.written.add(WrittenRule { left: name.clone(), right: Vec::new(), precedence_of: None })?;
        Ok(name)
    }
}

/// The symbol that a token stands for, if it stands for any.
fn symbol(token: &Token<'_>) -> Option<Word> {
    let (text, form) = match token.kind {
        Kind::Name => (token.text, Form::Bare),
        Kind::Character | Kind::String => match &token.text[1..token.text.len() - 1] {
            escaped @ (r"\'" | "\\\"" | r"\\") => (&escaped[1..], Form::Quoted),
            " " => ("␣", Form::Quoted),
            "" => return None,
            content => (content, Form::Quoted),
        },
        _ => return None,
    };
    Some(Word::new(text, form, token.span.clone()))
}
