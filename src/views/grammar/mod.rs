//! `pl0 grammar`: the parser that was built. ACTION and GOTO are read from its own tables, with its state numbers.

mod analysis;
mod formats;

use std::collections::BTreeMap;

use serde::Serialize;

use self::analysis::{Analysis, Item, Symbol, Symbols};
use crate::options::Language;
use crate::parsing::{Action, Tables};
use crate::{cminus, pl0, pl0x};

/// The tables of a generated parser.
#[derive(Serialize)]
pub struct Grammar {
    language: String,
    terminals: Vec<Symbol>,
    nonterminals: Vec<Symbol>,
    productions: Vec<String>,
    first: BTreeMap<Symbol, Symbols>,
    follow: BTreeMap<Symbol, Symbols>,
    states: Vec<State>,
    lalr: bool,
    slr: bool,
}

#[derive(Default, Serialize)]
struct State {
    kernel: Vec<String>,
    closure: Vec<String>,
    /// `s7` shifts, `r12` reduces, and `acc` accepts.
    action: BTreeMap<Symbol, String>,
    goto: BTreeMap<Symbol, usize>,
    /// The terminals on which an SLR(1) table would have two actions.
    slr_conflicts: Symbols,
}

pub(crate) fn tables_of(language: Language) -> Option<&'static Tables> {
    match language {
        Language::Pl0 => Some(&pl0::grammar::TABLES),
        Language::Pl0x => Some(&pl0x::grammar::TABLES),
        Language::Cminus => Some(&cminus::grammar::TABLES),
        Language::Pcode | Language::Tm => None,
    }
}

pub(super) fn production_text(name: &str, symbols: &[&str]) -> String {
    format!("{name} -> {}", if symbols.is_empty() { analysis::EMPTY.to_owned() } else { symbols.join(" ") })
}

/// `None` for a listing, which has no grammar.
pub fn view(language: Language) -> Option<Grammar> {
    let tables = tables_of(language)?;
    let start = tables.productions.iter().position(|production| production.nonterminal.is_none())?;
    let analysis = Analysis::new(
        tables.productions.iter().map(|production| (production.name, production.symbols)).collect(),
        start,
    );
    let states = states(tables, &analysis);
    Some(Grammar {
        language: language.to_string(),
        terminals: (0..=tables.end()).map(|terminal| tables.name(terminal)).collect(),
        nonterminals: analysis.first.keys().copied().filter(|&name| name != tables.productions[start].name).collect(),
        productions: analysis.productions.iter().map(|(name, symbols)| production_text(name, symbols)).collect(),
        lalr: analysis.is_lalr(),
        slr: states.iter().all(|state| state.slr_conflicts.is_empty()),
        states,
        first: analysis.first,
        follow: analysis.follow,
    })
}

/// Walks the parser's tables and the LR(0) automaton in step, to find the items of each of the parser's states.
fn states(tables: &Tables, analysis: &Analysis) -> Vec<State> {
    let slr_conflicts = analysis.slr_conflicts();
    let mut states: BTreeMap<usize, State> = BTreeMap::new();
    let mut waiting = vec![(0, 0)];
    while let Some((number, core)) = waiting.pop() {
        if states.contains_key(&number) {
            continue;
        }
        let analysis::State { items, transitions } = &analysis.states[core];
        let mut state = State { slr_conflicts: slr_conflicts[core].clone(), ..State::default() };
        for (index, &item) in items.iter().enumerate() {
            if item.1 > 0 || index == 0 { &mut state.kernel } else { &mut state.closure }
                .push(item_text(analysis, item));
        }
        for terminal in 0..=tables.end() {
            let action = match tables.action(number, terminal) {
                Action::Shift(next) => {
                    waiting.push((next, transitions[tables.name(terminal)]));
                    format!("s{next}")
                }
                Action::Reduce(production) => format!("r{production}"),
                Action::Accept => "acc".to_owned(),
                Action::Error => continue,
            };
            state.action.insert(tables.name(terminal), action);
        }
        for production in tables.productions {
            if let (Some(column), Some(&next_core)) = (production.nonterminal, transitions.get(production.name)) {
                state.goto.insert(production.name, (tables.goto)(number, column));
                waiting.push(((tables.goto)(number, column), next_core));
            }
        }
        states.insert(number, state);
    }
    states.into_values().collect()
}

fn item_text(analysis: &Analysis, (production, dot): Item) -> String {
    let (name, symbols) = analysis.productions[production];
    production_text(name, &[&symbols[..dot], &["•"], &symbols[dot..]].concat())
}
