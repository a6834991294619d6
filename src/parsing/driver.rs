//! The LR loop: shift, reduce, accept.

use lalrpop_util::state_machine::{ParseResult, ParserAction, ParserDefinition, SymbolTriple, TokenTriple};

use super::nesting::Nesting;
use super::{Context, Event, Production, Tables, Terminal, Vocabulary, recovery};
use crate::diagnostics::Code;
use crate::message;
use crate::source::Span;

/// The shape that LALRPOP gives the parsers of this project.
pub(crate) trait Generated:
    ParserDefinition<
        Location = u32,
        Error = &'static str,
        TokenIndex = Terminal,
        NonterminalIndex = usize,
        Token: Vocabulary,
        StateIndex: Into<i32>,
        ReduceIndex: Into<i32>,
    >
{
}

impl<D> Generated for D where
    D: ParserDefinition<
            Location = u32,
            Error = &'static str,
            TokenIndex = Terminal,
            NonterminalIndex = usize,
            Token: Vocabulary,
            StateIndex: Into<i32>,
            ReduceIndex: Into<i32>,
        >
{
}

/// Runs a generated parser. `build/tables.rs` makes the parser call this in place of LALRPOP's own loop.
/// Errors go to `context`, so the one returned says nothing. Text that is no token is a token too, which the tables
/// refuse.
pub(crate) fn drive<D: Generated>(
    tables: &'static Tables,
    context: &Context<'_>,
    definition: D,
    tokens: impl Iterator<Item = TokenTriple<D>>,
) -> ParseResult<D> {
    let states = vec![definition.start_state()];
    let nesting = Nesting::new(tables, context.max_height.get());
    let mut parser = Parser { tables, context, definition, states, symbols: Vec::new(), nesting, last: Span::at(0) };
    let result = if context.pass.recovers {
        recovery::parse(&mut parser, tokens.map(|(start, token, end)| (token, Span::new(start, end))))
    } else {
        parser.parse(tokens)
    };
    result.ok_or(lalrpop_util::ParseError::User { error: "the parse was given up" })
}

pub(super) struct Parser<'c, D: Generated> {
    pub tables: &'static Tables,
    pub context: &'c Context<'c>,
    pub definition: D,
    states: Vec<D::StateIndex>,
    symbols: Vec<SymbolTriple<D>>,
    nesting: Nesting,
    /// The token shifted last.
    pub last: Span,
}

impl<D: Generated> Parser<'_, D> {
    /// Parses up to the first syntax error.
    fn parse(&mut self, mut tokens: impl Iterator<Item = TokenTriple<D>>) -> Option<D::Success> {
        while let Some((start, token, end)) = tokens.next() {
            let span = Span::new(start, end);
            if !self.take(token, span) {
                return self.stop_at(span, self.definition.token_to_index(&token));
            }
            if self.context.is_halted.get() {
                return None;
            }
            if Some(token) == D::Token::FINAL {
                if let Some((start, _, end)) = tokens.next() {
                    self.ignore_rest(Span::new(start, end));
                }
                break;
            }
        }
        self.finish().or_else(|| self.stop_at(self.last.after(), Some(self.tables.end())))
    }

    fn stop_at(&self, span: Span, terminal: Option<Terminal>) -> Option<D::Success> {
        self.context.record(|| Event::Error(span, terminal));
        self.context.needs_recovery.set(true);
        None
    }

    pub fn ignore_rest(&self, first_ignored: Span) {
        self.context.warning(Code::TextAfterProgram, first_ignored, message!("this text is after the final `.`"));
    }

    /// Makes the reductions that a token calls for and shifts it, or says that it cannot.
    #[inline(always)]
    pub fn take(&mut self, token: D::Token, span: Span) -> bool {
        let Some(terminal) = self.definition.token_to_index(&token) else { return false };
        let Some(state) = self.reduce_for(terminal, span) else { return false };
        self.shift(state, terminal, self.definition.token_to_symbol(terminal, token), span);
        true
    }

    /// Pops the stack down to `height` states, and shifts `!` in place of the text at `span`.
    pub fn take_error(&mut self, height: usize, span: Span) {
        self.states.truncate(height);
        self.symbols.truncate(height - 1);
        self.nesting.note_height(height);
        if let Some(state) = self.reduce_for(self.tables.error(), span) {
            let error = lalrpop_util::ParseError::InvalidToken { location: span.start() };
            let symbol = self
                .definition
                .error_recovery_symbol(lalrpop_util::ErrorRecovery { error, dropped_tokens: Vec::new() });
            self.shift(state, self.tables.error(), symbol, span);
        }
    }

    /// Makes the reductions that the end of the input calls for, of which the last accepts.
    pub fn finish(&mut self) -> Option<D::Success> {
        self.context.lookahead.set(self.last.after());
        loop {
            let production = self.definition.eof_action(self.state()).as_reduce()?;
            if let Some(result) = self.reduce(production) {
                return result.ok();
            }
        }
    }

    /// Gives the state to shift to.
    #[inline(always)]
    fn reduce_for(&mut self, terminal: Terminal, span: Span) -> Option<D::StateIndex> {
        self.context.lookahead.set(span);
        let mut state = self.state();
        loop {
            let action = self.definition.action(state, terminal);
            let Some(production) = action.as_reduce() else { return action.as_shift() };
            state = match self.tables.productions[index(production)] {
                // Half of all reductions are of this kind, and only the state on top of the stack has to change.
                Production { only_renames: true, nonterminal: Some(column), .. } if !self.context.has_journal() => {
                    self.rename(column)
                }
                _ => {
                    let result = self.reduce(production);
                    debug_assert!(result.is_none(), "only the end of the input accepts, and no action can fail");
                    self.state()
                }
            };
        }
    }

    #[inline(always)]
    fn rename(&mut self, nonterminal: usize) -> D::StateIndex {
        debug_assert_eq!(self.states.len(), self.symbols.len() + 1, "each symbol has a state, after the start state");
        let top = self.states.len() - 1;
        self.nesting.note_height(top);
        self.states[top] = self.definition.goto(self.states[top - 1], nonterminal);
        self.states[top]
    }

    #[inline(always)]
    fn shift(&mut self, state: D::StateIndex, terminal: Terminal, symbol: D::Symbol, span: Span) {
        self.context.record(|| Event::Shift { terminal, span, state: index(state) });
        self.states.push(state);
        self.symbols.push((span.start(), symbol, span.end()));
        self.last = span;
        if self.nesting.may_be_too_deep(self.states.len()) {
            self.nesting.check(&self.states, self.context, span);
        }
    }

    #[inline(always)]
    fn reduce(&mut self, production: D::ReduceIndex) -> Option<ParseResult<D>> {
        let number = index(production);
        let rule = &self.tables.productions[number];
        let first = self.symbols.len() - rule.symbols.len();
        let span = self.text_from(first);
        self.context.begin_rule(span);
        self.context.record(|| {
            if rule.nonterminal.is_some() { Event::Reduce { production: number, span } } else { Event::Accept }
        });
        self.nesting.note_height(first + 1);
        self.definition.reduce(
            production,
            Some(&self.context.lookahead.get().start()),
            &mut self.states,
            &mut self.symbols,
        )
    }

    /// The text of the symbols from the one with this index to the top of the stack.
    #[inline(always)]
    pub fn text_from(&self, first: usize) -> Span {
        let end = self.last.end();
        Span::new(self.symbols.get(first).map_or(end, |symbol| symbol.0.min(end)), end)
    }

    #[inline(always)]
    fn state(&self) -> D::StateIndex {
        self.states[self.states.len() - 1]
    }

    pub fn stack(&self) -> Vec<usize> {
        self.states.iter().map(|&state| index(state)).collect()
    }
}

pub(super) fn index(number: impl Into<i32>) -> usize {
    number.into() as usize
}
