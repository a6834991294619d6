//! `pl0 show parse`: the moves of the generated parser, and what each reduction's action did.

use std::io::{self, Write};

use pcode_vm::{Instruction, Op};
use serde::Serialize;

use super::grammar::{production_text, tables_of};
use super::table::write_aligned;
use super::{Location, View, symbols};
use crate::compile::Compilation;
use crate::diagnostics::quoted;
use crate::parsing::{Event, Tables};
use crate::source::{Source, Span};
use crate::translate::SymbolTable;

/// Only the top of a deep stack is given with each step, so that the view grows no faster than the source.
const SHOWN_SYMBOLS: usize = 16;

#[derive(Serialize)]
pub(crate) struct Step<'a> {
    /// `shift`, `reduce`, `accept` or `error`, and after the parse of C-Minus `check` and `generate`.
    action: &'static str,
    /// The token or the production.
    detail: String,
    #[serde(flatten)]
    location: Location,
    /// How many symbols are on the stack after the move.
    depth: usize,
    /// The top of the stack: each symbol, and the state that it led to.
    symbols: Vec<&'static str>,
    states: Vec<usize>,
    effects: Vec<Effect<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "effect", rename_all = "lowercase")]
enum Effect<'a> {
    /// The operand of an open instruction is `?`.
    Emit {
        address: usize,
        instruction: String,
        open: bool,
        target: Option<i32>,
    },
    /// The chain that ended at `from` goes on at `to`.
    Chain {
        from: usize,
        to: usize,
    },
    /// `is_address` is false when the operand is a number of cells.
    Patch {
        addresses: Vec<usize>,
        operand: i32,
        is_address: bool,
    },
    Declare {
        id: usize,
        symbol: symbols::Row<'a>,
    },
    Forget {
        id: usize,
    },
}

/// The steps up to `accept` or the first syntax error.
pub(crate) fn view(compilation: &Compilation) -> Vec<Step<'_>> {
    let mut steps = all_steps(compilation, usize::MAX);
    let accept = steps.iter().position(|step| step.action == "accept");
    steps.truncate(accept.map_or(usize::MAX, |accept| accept + 1));
    steps
}

/// The first `limit` steps, with those of the passes after the parse.
pub(super) fn all_steps(compilation: &Compilation, limit: usize) -> Vec<Step<'_>> {
    let Some(tables) = tables_of(compilation.language()) else { return Vec::new() };
    let (journal, table) = compilation.journal();
    let (stack, steps, code) = Default::default();
    let mut replay = Replay { compilation, source: compilation.source(), tables, table, stack, steps, code };
    for event in journal {
        replay.apply(event);
        if replay.steps.len() > limit {
            replay.steps.pop();
            break;
        }
    }
    replay.steps
}

struct Replay<'a> {
    compilation: &'a Compilation,
    source: &'a Source,
    tables: &'static Tables,
    table: SymbolTable,
    stack: Vec<(&'static str, usize)>,
    steps: Vec<Step<'a>>,
    code: Vec<Op>,
}

impl<'a> Replay<'a> {
    fn apply(&mut self, event: Event) {
        match event {
            Event::Shift { terminal, span, state } => {
                let name = self.tables.name(terminal);
                self.stack.push((name, state));
                let has_value = !name.starts_with('"') && !span.is_empty();
                self.step(
                    "shift",
                    if has_value { format!("{name} {}", quoted(self.source.slice(span))) } else { name.to_owned() },
                    span,
                );
            }
            Event::Reduce { production, span } => {
                let production = &self.tables.productions[production];
                self.stack.truncate(self.stack.len() - production.symbols.len());
                let uncovered = self.stack.last().map_or(0, |(_, state)| *state);
                self.stack
                    .push((production.name, (self.tables.goto)(uncovered, production.nonterminal.unwrap_or_default())));
                self.step("reduce", production_text(production.name, production.symbols), span);
            }
            Event::Accept => self.step("accept", String::new(), Span::at(self.source.text().trim_end().len() as u32)),
            Event::Error(span) if span.is_empty() => self.step("error", "at the end of the file".to_owned(), span),
            Event::Error(span) => self.step("error", format!("at {}", quoted(self.source.slice(span))), span),
            Event::Emit { address, instruction, is_open } => self.emit(address, instruction, is_open),
            Event::Join { last, first } => self.add(Effect::Chain { from: last, to: first }),
            Event::Patch { addresses, operand } => {
                let is_address = self.code[addresses[0]].has_target();
                self.add(Effect::Patch { addresses, operand, is_address });
            }
            Event::Declare(id) => {
                self.step_after_parse("check", self.table.symbols[id].name);
                self.add(Effect::Declare { id, symbol: symbols::row(self.source, &self.table, id) });
            }
            Event::Forget(id) => self.add(Effect::Forget { id }),
        }
    }

    fn emit(&mut self, address: usize, instruction: Instruction, open: bool) {
        self.step_after_parse("generate", self.compilation.span_at(address));
        self.code.push(instruction.op);
        let target = (instruction.op.has_target() && !open).then_some(instruction.operand);
        let instruction = if open {
            format!("{} {} ?", instruction.op.mnemonic(), instruction.level)
        } else {
            instruction.to_string()
        };
        self.add(Effect::Emit { address, instruction, open, target });
    }

    /// C-Minus declares and emits in passes over its tree, where each event is a step of its own.
    fn step_after_parse(&mut self, action: &'static str, span: Span) {
        if self.steps.last().is_some_and(|last| matches!(last.action, "accept" | "check" | "generate")) {
            self.step(action, "a node of the syntax tree".to_owned(), span);
        }
    }

    fn step(&mut self, action: &'static str, detail: String, span: Span) {
        let (depth, location) = (self.stack.len(), Location::new(self.source, span));
        let (symbols, states) = self.stack[depth.saturating_sub(SHOWN_SYMBOLS)..].iter().copied().unzip();
        self.steps.push(Step { action, detail, location, depth, symbols, states, effects: Vec::new() });
    }

    fn add(&mut self, effect: Effect<'a>) {
        if let Some(step) = self.steps.last_mut() {
            step.effects.push(effect);
        }
    }
}

impl Step<'_> {
    fn rows(&self, number: usize) -> impl Iterator<Item = Vec<String>> + Clone {
        let bottom = if self.depth > self.symbols.len() { "..." } else { "0" };
        let stack: String =
            self.symbols.iter().zip(&self.states).map(|(symbol, state)| format!(" {symbol} {state}")).collect();
        let place = format!("{}:{}", self.location.line, self.location.column);
        let own =
            vec![number.to_string(), place, format!("{:<6} {}", self.action, self.detail), format!("{bottom}{stack}")];
        let effects = self
            .effects
            .iter()
            .filter_map(Effect::text)
            .map(|text| vec![String::new(), String::new(), format!("  {text}")]);
        [own].into_iter().chain(effects)
    }
}

impl Effect<'_> {
    fn text(&self) -> Option<String> {
        Some(match self {
            Effect::Emit { address, instruction, .. } => format!("emit {address}: {instruction}"),
            Effect::Chain { from, to } => format!("chain {from} -> {to}"),
            Effect::Patch { addresses, operand, is_address } => {
                let addresses: Vec<String> = addresses.iter().map(usize::to_string).collect();
                format!(
                    "patch {} with {} {operand}",
                    addresses.join(", "),
                    if *is_address { "address" } else { "size" }
                )
            }
            Effect::Declare { symbol, .. } => format!("declare {} {}", symbol.kind, symbol.name),
            Effect::Forget { .. } => return None,
        })
    }
}

impl View for Vec<Step<'_>> {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let heading = ["STEP", "AT", "ACTION", "STACK"].map(String::from).to_vec();
        write_aligned(
            out,
            [heading].into_iter().chain(self.iter().zip(1..).flat_map(|(step, number)| step.rows(number))),
        )
    }
}
