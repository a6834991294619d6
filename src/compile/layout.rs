//! What the layout of a source says about a block that lacks one end.
//!
//! The parser pairs each closer with the nearest opener, so it may find the fault only many lines later. But here the
//! indentation shows that the `end` of line 4 was meant for a `begin` after `do`:
//!
//! ```text
//! 1  begin
//! 2    while i < 3 do
//! 3      i := i + 1; write(i)
//! 4    end;
//! 5    write(0)
//! 6  end.
//! ```

use super::{TokenKind, tables_of, tokens};
use crate::diagnostics::{Code, Diagnostic, quoted};
use crate::message;
use crate::options::Language;
use crate::parsing::Blocks;
use crate::source::{Source, Span};

/// More of one kind would mean that the layout is no guide.
const MAX_OF_EACH_KIND: usize = 4;

struct Token<'s> {
    text: &'s str,
    span: Span,
    /// Of its line.
    indentation: usize,
    starts_line: bool,
}

struct Layout<'s> {
    tokens: Vec<Token<'s>>,
    blocks: &'static Blocks,
    /// The code of the error at which the parser stopped.
    code: Code,
}

/// Errors that could be the cause of the one at which the parser stopped, each with its repair. They are only guesses.
pub(super) fn suspects(source: &Source, language: Language, code: Code) -> Vec<Diagnostic> {
    let Some(tables) = tables_of(language) else { return Vec::new() };
    let mut layout = Layout { tokens: Vec::new(), blocks: tables.blocks(), code };
    let mut last_line = 0;
    for (_, span) in tokens(source, language).filter(|(kind, _)| *kind != TokenKind::Comment) {
        let line = source.line_of(span);
        let starts_line = std::mem::replace(&mut last_line, line) < line;
        layout.tokens.push(Token {
            text: source.slice(span),
            span,
            indentation: source.indentation(span),
            starts_line,
        });
    }
    let mut suspects = Vec::new();
    for find in [Layout::doubled, Layout::without_closer, Layout::too_early] {
        suspects.extend((1..layout.tokens.len()).filter_map(|index| find(&layout, index)).take(MAX_OF_EACH_KIND));
    }
    suspects.extend((1..layout.tokens.len()).flat_map(|index| layout.without_opener(index)).take(2 * MAX_OF_EACH_KIND));
    suspects
}

impl Layout<'_> {
    fn doubled(&self, index: usize) -> Option<Diagnostic> {
        let (first, second) = (&self.tokens[index - 1], &self.tokens[index]);
        let can_mislead = second.text == ";" || self.blocks.is_opener_or_closer(&second.text.to_lowercase());
        let is_doubled = can_mislead && !second.starts_line && first.text.eq_ignore_ascii_case(second.text);
        let message = || message!("there is one {token} too many here", token = quoted(second.text));
        is_doubled.then(|| Diagnostic::error(self.code, second.span, message()).delete(second.span))
    }

    /// A closer at the end of a line of statements, in a block that was opened further up.
    fn too_early(&self, index: usize) -> Option<Diagnostic> {
        let closer = &self.tokens[index];
        if closer.starts_line || !self.blocks.is_final_closer(closer.text) || self.opens(index, closer) {
            return None;
        }
        let message = message!("this {closer} closes its block too early", closer = quoted(closer.text));
        let has_semicolon = self.tokens.get(index + 1).is_some_and(|next| next.text == ";");
        Some(
            Diagnostic::error(self.code, closer.span, message)
                .replace(closer.span, if has_semicolon { "" } else { ";" }),
        )
    }

    /// A closer that starts a line, where the last line that is no further in has no opener for it. Declarations may be
    /// indented too, so the opener may belong before any of the first lines after that one.
    fn without_opener(&self, index: usize) -> Vec<Diagnostic> {
        let closer = &self.tokens[index];
        let Some(opener) = self.blocks.opener_of(closer.text).filter(|_| closer.starts_line) else { return Vec::new() };
        let heading = self.tokens[..index].iter().rposition(|token| token.indentation <= closer.indentation);
        let Some(first_inside) = heading.map(|last| last + 1).filter(|&first| !self.opens(first, closer)) else {
            return Vec::new();
        };
        let before = |line_start: usize| {
            let message = message!("expected `{opener}` before this line", opener);
            Diagnostic::error(self.code, self.tokens[line_start].span, message)
                .see(closer.span, message!("this {closer} closes nothing", closer = quoted(closer.text)))
                .replace(self.tokens[line_start - 1].span.after(), format!(" {opener}"))
        };
        (first_inside..index).filter(|&at| self.tokens[at].starts_line).take(MAX_OF_EACH_KIND).map(before).collect()
    }

    /// Whether the opener for a closer is on the line of the token before `index`, up to there.
    fn opens(&self, index: usize, closer: &Token<'_>) -> bool {
        let is_its_opener = |token: &Token<'_>| {
            self.blocks.closer_of(token.text).is_some_and(|it| it.eq_ignore_ascii_case(closer.text))
        };
        let start = self.tokens[..index].iter().rposition(|token| token.starts_line).unwrap_or_default();
        self.tokens[start..index].iter().any(is_its_opener)
    }

    /// An opener that ends a line, where the next line that is no further in does not start with its closer.
    fn without_closer(&self, index: usize) -> Option<Diagnostic> {
        let opener = &self.tokens[index - 1];
        let closer = self.blocks.closer_of(opener.text).filter(|_| self.tokens[index].starts_line)?;
        let inside = self.tokens[index..].iter().take_while(|token| token.indentation > opener.indentation).count();
        let is_its_closer =
            |token: &Token<'_>| token.indentation == opener.indentation && token.text.eq_ignore_ascii_case(closer);
        if inside == 0 || self.tokens.get(index + inside).is_some_and(is_its_closer) {
            return None;
        }
        let place = self.tokens[index + inside - 1].span.after();
        let error = Diagnostic::error(Code::EndExpected, place, message!("expected `{closer}` here", closer));
        let error = error.see(opener.span, message!("this {opener} is not closed", opener = quoted(opener.text)));
        Some(error.replace(place, format!(" {closer}")))
    }
}
