//! A parse by a table, step by step.

mod formats;

use lr_tables::parse::{self, Failure, Form, Move, Token, Tree};
use lr_tables::{Action, Analysis, Grammar, Symbol, Table};
use serde::Serialize;

use super::texts::{Text, Texts};
use crate::diagnostics::quoted;
use crate::locale::{any_in_english, in_english};
use crate::{Locale, Message, message};

/// The record of a parse. Its fields are the keys of its JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// Whether the input is a sentence.
    pub accepted: bool,
    /// The tokens as they were written, and then the end marker.
    pub input: Vec<Text>,
    /// Every step. The last accepts or fails.
    pub steps: Vec<Step>,
    /// Whether the derivation is the leftmost, as an LL parser's is, or the rightmost.
    pub leftmost: bool,
    /// The sentential forms from the start symbol on. A long one is cut, with `…`, around the latest change.
    pub derivation: Vec<String>,
    /// The nodes of the tree, each before its children.
    pub tree: Vec<Node>,
    /// Why the last step failed.
    #[serde(serialize_with = "any_in_english")]
    pub error: Option<Message>,
    /// The terminals that the last step had a move for, if it failed on another.
    pub expected: Vec<Text>,
    /// The language of the text, the Markdown and the CSV. It starts as English, which the JSON always is.
    #[serde(skip)]
    pub locale: Locale,
}

/// What a parser had before it, and what it did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The top 24 symbols of the stack, with the topmost last.
    pub symbols: Vec<Text>,
    /// An LR parser's states: the one under those symbols, and the one after each of them.
    pub states: Vec<usize>,
    /// How many symbols the whole stack had.
    pub height: usize,
    /// Where the remaining input starts in [`Trace::input`].
    pub position: usize,
    /// Such as `shift 5`, `reduce 6: F -> id`, `expand 1: E -> T E'`, `match id`, `accept` or `error`.
    #[serde(serialize_with = "in_english")]
    pub action: Message,
    /// Whether the table offered another move too.
    pub conflict: bool,
}

/// A node of a parse tree.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Node {
    /// Its symbol, or `ε` as the only child of an empty production.
    pub symbol: Text,
    /// A token's text, where that is not just the symbol's name.
    pub text: Option<Text>,
    /// Where its parent is in [`Trace::tree`].
    pub parent: Option<usize>,
}

impl Trace {
    /// Parses an input. A conflict is settled as yacc would settle it.
    pub fn new(analysis: &Analysis<'_>, table: &Table, input: &[Token]) -> Trace {
        let grammar = analysis.grammar();
        let parse = match table {
            Table::Ll(table) => parse::ll(analysis, table, input),
            Table::Lr(table) => parse::lr(grammar, table, input),
        };
        let teller = Teller { grammar, table, input, texts: Texts::new(grammar) };
        let mut trace = Trace {
            accepted: parse.is_accepted(),
            input: input
                .iter()
                .map(|token| token.text.as_str().into())
                .chain([teller.texts.name(grammar.end())])
                .collect(),
            steps: parse.steps.iter().map(|step| teller.step(step)).collect(),
            leftmost: matches!(table, Table::Ll(_)),
            derivation: Vec::new(),
            tree: Vec::new(),
            error: None,
            expected: Vec::new(),
            locale: Locale::English,
        };
        match &parse.outcome {
            Ok(tree) => {
                trace.derivation = tree.derivation().iter().map(|form| teller.form(form)).collect();
                trace.tree = teller.nodes(tree);
            }
            Err(failure) => {
                trace.error = parse.steps.last().map(|last| teller.error(failure, last));
                if let Failure::Unexpected(expected) = failure {
                    trace.expected = teller.texts.names(expected.iter().copied());
                }
            }
        }
        trace
    }

    /// A sentence that says how conflicts were settled, if the parse met any.
    pub fn note_on_conflicts(&self) -> Option<Message> {
        let step = self.steps.iter().position(|step| step.conflict)? + 1;
        Some(if self.leftmost {
            message!(
                "step {step} meets a conflict; a production that starts with the terminal wins, then the earliest",
                step
            )
        } else {
            message!("step {step} meets a conflict; as in yacc, a shift wins, or else the earliest production", step)
        })
    }
}

/// Puts a parse into words.
struct Teller<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    input: &'a [Token],
    texts: Texts<'a>,
}

impl Teller<'_> {
    /// A table made by hand has numbers of its own.
    fn label(&self, state: usize) -> usize {
        match self.table {
            Table::Lr(table) => table.label(state),
            Table::Ll(_) => state,
        }
    }

    fn step(&self, step: &parse::Step) -> Step {
        let action = match step.action {
            Move::Shift(state) => message!("shift {state}", state = self.label(state)),
            Move::Reduce(number) => {
                message!("reduce {number}: {production}", production = self.grammar.production_text(number), number)
            }
            Move::Expand(number) => {
                message!("expand {number}: {production}", production = self.grammar.production_text(number), number)
            }
            Move::Match(terminal) => message!("match {terminal}", terminal = self.grammar.name(terminal)),
            Move::Accept => message!("accept"),
            Move::Fail => message!("error"),
        };
        Step {
            symbols: self.texts.names(step.symbols.iter().copied()),
            states: step.states.iter().map(|&state| self.label(state)).collect(),
            height: step.height,
            position: step.position,
            action,
            conflict: step.had_conflict,
        }
    }

    fn form(&self, form: &Form) -> String {
        let (before, after) = (if form.is_cut_before { "… " } else { "" }, if form.is_cut_after { " …" } else { "" });
        format!("{before}{}{after}", self.grammar.text_of(&form.symbols))
    }

    fn nodes(&self, tree: &Tree) -> Vec<Node> {
        let mut nodes = Vec::new();
        let mut waiting = vec![(tree.root, None)];
        while let Some((number, parent)) = waiting.pop() {
            let (node, position) = (&tree.nodes[number], nodes.len());
            let symbol = self.texts.name(node.symbol);
            let text = node.token.map(|token| self.input[token].text.as_str());
            let text = text.filter(|&text| text != symbol.trim_matches('"') && *text != *symbol).map(Text::from);
            nodes.push(Node { symbol, text, parent });
            if node.production.is_some() && node.children.is_empty() {
                nodes.push(Node { symbol: lr_tables::EMPTY.into(), text: None, parent: Some(position) });
            }
            waiting.extend(node.children.iter().rev().map(|&child| (child, Some(position))));
        }
        nodes
    }

    fn error(&self, failure: &Failure, last: &parse::Step) -> Message {
        match *failure {
            Failure::Unexpected(ref expected) => self.unexpected(expected, last),
            Failure::NoHandle(number) => {
                let (action, production) = (Action::Reduce(number), self.grammar.production_text(number));
                message!(
                    "the table says {action}, but the right side of {production} is not on top of the stack",
                    action,
                    production
                )
            }
            Failure::NoGoto(state, nonterminal) => {
                message!(
                    "GOTO[{state}, {symbol}] is empty",
                    state = self.label(state),
                    symbol = self.grammar.name(nonterminal)
                )
            }
            Failure::FalseEnd => message!("the table ends the parse, but the input has not become the start symbol"),
            Failure::Loop if matches!(self.table, Table::Ll(_)) => {
                message!("the parser would expand for ever; --rewrite left-recursion removes left recursion")
            }
            Failure::Loop => message!("the parser would reduce for ever, without reading anything"),
            Failure::TooLong => message!("the parse takes more than the limit of 1,000,000 steps"),
        }
    }

    fn unexpected(&self, expected: &[Symbol], last: &parse::Step) -> Message {
        let expected =
            if expected.is_empty() { message!("nothing") } else { Message::verbatim(self.grammar.text_of(expected)) };
        let next = match self.input.get(last.position) {
            Some(Token { terminal: None, text }) => {
                return message!(
                    "{token} is not a terminal of the grammar; expected: {expected}",
                    token = quoted(text),
                    expected
                );
            }
            Some(Token { terminal: Some(terminal), .. }) => self.grammar.name(*terminal),
            None => self.grammar.name(self.grammar.end()),
        };
        match (last.states.last(), last.symbols.last()) {
            (Some(&state), _) => message!(
                "ACTION[{state}, {next}] is empty; expected: {expected}",
                state = self.label(state),
                next,
                expected
            ),
            (None, Some(&top)) if !self.grammar.is_terminal(top) => {
                message!(
                    "M[{top}, {next}] is empty; expected: {expected}",
                    top = self.grammar.name(top),
                    next,
                    expected
                )
            }
            _ => message!("{next} does not match the top of the stack; expected: {expected}", next, expected),
        }
    }
}
