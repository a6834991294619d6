//! Turns the journal of a translation into steps. It keeps a stack like the parser's, but of names.

use std::cell::RefCell;
use std::ops::ControlFlow;

use pcode_vm::{Instruction, Op};

use super::{Action, Effect, Purpose, Step};
use crate::compile::{Compilation, tables_of};
use crate::diagnostics::quoted;
use crate::parsing::{Event, Tables, Terminal};
use crate::source::{Source, Span};
use crate::translate::SymbolTable;
use crate::views::Location;
use crate::views::grammar::production_text;
use crate::views::symbols::Rows;

/// Only the top of a deep stack is given with each step, so that the view grows no faster than the source.
const SHOWN_SYMBOLS: usize = 16;

type Visitor<'v, 'a> = &'v mut dyn FnMut(Step<'a>) -> ControlFlow<()>;

pub(super) fn replay<'a>(compilation: &'a Compilation, visitor: Visitor<'_, 'a>) {
    let Some(tables) = tables_of(compilation.language()).filter(|_| !compilation.is_refused()) else { return };
    let own_table = compilation.table_of_replay();
    let table = own_table.as_ref().unwrap_or(&compilation.table);
    let replay = RefCell::new(Replay {
        source: compilation.source(),
        tables,
        table,
        rows: Rows::new(compilation, table),
        is_for_tm: compilation.tm_code().is_some(),
        stack: Vec::new(),
        current: None,
        visitor,
        flow: ControlFlow::Continue(()),
    });
    compilation.replay(&|event| replay.borrow_mut().apply(event));
    replay.into_inner().end_step();
}

struct Replay<'r, 'a> {
    source: &'a Source,
    tables: &'static Tables,
    table: &'r SymbolTable,
    rows: Rows<'a, 'r>,
    is_for_tm: bool,
    /// Each symbol, and the state that it led to.
    stack: Vec<(&'static str, usize)>,
    /// The step that is still gathering its effects.
    current: Option<Step<'a>>,
    visitor: Visitor<'r, 'a>,
    /// Whether the visitor wants any more.
    flow: ControlFlow<()>,
}

impl<'a> Replay<'_, 'a> {
    fn apply(&mut self, event: Event) -> ControlFlow<()> {
        // A pass that has been broken off may still finish what it was doing.
        if self.flow.is_break() {
            return self.flow;
        }
        match event {
            Event::Shift { terminal, span, state } => self.shift(terminal, span, state),
            Event::Reduce { production, span } => self.reduce(production, span),
            Event::Accept => {
                let end = Span::at(self.source.text().trim_end().len() as u32);
                self.begin_step(Action::Accept, String::new(), end);
            }
            Event::Error(span, terminal) => self.error(span, terminal),
            Event::Emit { address, instruction, is_open, origin } => {
                self.begin_step_if_after_parse(Action::Generate, origin);
                self.add(emitted(address, instruction, is_open));
                if is_open {
                    self.add(Effect::Purpose { addresses: vec![address], purpose: usual_purpose(instruction.op) });
                }
            }
            Event::Purpose(addresses, purpose) => self.add(Effect::Purpose { addresses, purpose }),
            Event::Join { last, first } => self.add(Effect::Chain { from: last, to: first }),
            Event::Patch { addresses, operand, is_address } => {
                self.add(Effect::Patch { addresses, operand, is_address })
            }
            Event::Declare(id) => {
                self.begin_step_if_after_parse(Action::Check, self.table.symbols[id].name);
                let symbol = if self.is_for_tm { self.rows.on_its_machine(id) } else { self.rows.symbol(id) };
                self.add(Effect::Declare { id, symbol });
            }
            Event::Forget(id) => self.add(Effect::Forget { id }),
        }
        self.flow
    }

    fn shift(&mut self, terminal: Terminal, span: Span, state: usize) {
        let name = self.tables.name(terminal);
        self.stack.push((name, state));
        let has_value = !name.starts_with('"') && !span.is_empty();
        let detail = if has_value { format!("{name} {}", quoted(self.source.slice(span))) } else { name.to_owned() };
        self.begin_step(Action::Shift, detail, span);
    }

    fn reduce(&mut self, production: usize, span: Span) {
        let production = &self.tables.productions[production];
        self.stack.truncate(self.stack.len() - production.symbols.len());
        let uncovered = self.stack.last().map_or(0, |&(_, state)| state);
        let state = (self.tables.goto)(uncovered, production.nonterminal.unwrap_or_default());
        self.stack.push((production.name, state));
        self.begin_step(Action::Reduce, production_text(production.name, production.symbols), span);
    }

    fn error(&mut self, span: Span, terminal: Option<Terminal>) {
        let place = if span.is_empty() { "the end of the file".to_owned() } else { quoted(self.source.slice(span)) };
        self.begin_step(Action::Error, format!("at {place}"), span);
        if let Some(step) = &mut self.current {
            step.refused = terminal.map(|terminal| self.tables.name(terminal));
        }
    }

    /// C-Minus declares and emits in passes over its tree, where each event is a step of its own.
    fn begin_step_if_after_parse(&mut self, action: Action, span: Span) {
        if let Some(Step { action: Action::Accept | Action::Check | Action::Generate, .. }) = self.current {
            self.begin_step(action, "a node of the syntax tree".to_owned(), span);
        }
    }

    fn begin_step(&mut self, action: Action, detail: String, span: Span) {
        self.end_step();
        let depth = self.stack.len();
        let (symbols, states) = self.stack[depth.saturating_sub(SHOWN_SYMBOLS)..].iter().copied().unzip();
        let location = Location::new(self.source, span);
        self.current =
            Some(Step { action, detail, location, depth, symbols, states, effects: Vec::new(), refused: None });
    }

    fn add(&mut self, effect: Effect<'a>) {
        if let Some(step) = &mut self.current {
            step.effects.push(effect);
        }
    }

    fn end_step(&mut self) {
        if let Some(step) = self.current.take()
            && self.flow.is_continue()
        {
            self.flow = (self.visitor)(step);
        }
    }
}

/// What an open instruction is for, unless the translator says more.
fn usual_purpose(op: Op) -> Purpose {
    match op {
        Op::Jump => Purpose::Next,
        Op::JumpIfZero => Purpose::False,
        _ if op.has_target() => Purpose::Call,
        _ => Purpose::Size,
    }
}

fn emitted(address: usize, instruction: Instruction, is_open: bool) -> Effect<'static> {
    if is_open {
        let text = format!("{} {} ?", instruction.op.mnemonic(), instruction.level);
        return Effect::Emit { address, instruction: text, open: true, target: None };
    }
    let target = if instruction.op.has_target() { Some(instruction.operand) } else { None };
    Effect::Emit { address, instruction: instruction.to_string(), open: false, target }
}
