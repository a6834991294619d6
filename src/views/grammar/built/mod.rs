//! The parser that was built. ACTION and GOTO are read from its own tables, with its numbering.

mod formats;

use std::collections::{BTreeMap, BTreeSet};

use lr_tables::{Analysis, EMPTY, Grammar, Item, Method, TerminalSet};
use serde::Serialize;

use super::languages::{parser_grammar, production_text};
use crate::compile::tables_of;
use crate::locale::Locale;
use crate::options::Language;
use crate::parsing::{Action, Tables};

type Names = BTreeSet<&'static str>;

/// The tables of a generated parser. `!` is text with a syntax error, and `$` the end of the input.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BuiltParser {
    /// The language's name.
    pub language: String,
    /// The columns of ACTION.
    pub terminals: Vec<&'static str>,
    /// The columns of GOTO.
    pub nonterminals: Vec<&'static str>,
    /// The productions, by number.
    pub productions: Vec<String>,
    /// For each nonterminal. It has `ε` if the nonterminal is nullable.
    pub first: BTreeMap<&'static str, Names>,
    /// For each nonterminal.
    pub follow: BTreeMap<&'static str, Names>,
    /// The states, by number.
    pub states: Vec<BuiltState>,
    /// Whether the grammar is LALR(1).
    pub lalr: bool,
    /// Whether it is SLR(1).
    pub slr: bool,
    /// The language of the text. It starts as English, which the other forms always are.
    #[serde(skip)]
    pub locale: Locale,
}

/// A state of a generated parser.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct BuiltState {
    /// The items that it is entered with.
    pub kernel: Vec<String>,
    /// The items that its closure adds.
    pub closure: Vec<String>,
    /// `s7` shifts, `r12` reduces, and `acc` accepts.
    pub action: BTreeMap<&'static str, String>,
    /// The state after a reduction to each nonterminal.
    pub goto: BTreeMap<&'static str, usize>,
    /// The terminals on which an SLR(1) table would have two actions.
    pub slr_conflicts: Names,
}

/// `None` for a listing, which has no grammar.
pub fn view(language: Language) -> Option<BuiltParser> {
    let (tables, grammar) = (tables_of(language)?, &parser_grammar(language)?);
    let analysis = Analysis::new(grammar);
    let numbering = Numbering::new(tables, grammar)?;

    let (mut first, mut follow) = (BTreeMap::new(), BTreeMap::new());
    for (production, ours) in numbering.productions.iter().zip(grammar.productions()) {
        let name = tables.productions[*production].name;
        let mut starters = numbering.names(analysis.sets().first(ours.left));
        starters.extend(analysis.sets().is_nullable(ours.left).then_some(EMPTY));
        first.insert(name, starters);
        follow.insert(name, numbering.names(analysis.sets().follow(ours.left)));
    }
    let goal = tables.productions[numbering.productions[0]].name;
    Some(BuiltParser {
        language: language.to_string(),
        locale: Locale::English,
        terminals: (0..=tables.end()).map(|terminal| tables.name(terminal)).collect(),
        nonterminals: first.keys().copied().filter(|&name| name != goal).collect(),
        productions: tables.productions.iter().map(|it| production_text(it.name, it.symbols)).collect(),
        first,
        follow,
        states: states(&numbering, &analysis)?,
        lalr: analysis.is_in_class(Method::Lalr)?,
        slr: analysis.is_in_class(Method::Slr)?,
    })
}

/// From the numbers of `lr-tables` to the parser's.
struct Numbering<'a> {
    tables: &'static Tables,
    grammar: &'a Grammar,
    /// The order is the same, except that the production that accepts comes first.
    productions: Vec<usize>,
}

impl<'a> Numbering<'a> {
    fn new(tables: &'static Tables, grammar: &'a Grammar) -> Option<Numbering<'a>> {
        let accepting = tables.productions.iter().position(|production| production.nonterminal.is_none())?;
        let others = (0..tables.productions.len()).filter(|&number| number != accepting);
        Some(Numbering { tables, grammar, productions: [accepting].into_iter().chain(others).collect() })
    }

    fn names(&self, set: &TerminalSet) -> Names {
        let terminals = (0..=self.tables.end()).map(|terminal| self.tables.name(terminal));
        terminals.filter(|name| self.grammar.symbol(name).is_some_and(|terminal| set.contains(terminal))).collect()
    }

    /// A state with its items, the kernel being in the order of the parser's productions.
    fn with_items(&self, kernel: &[Item]) -> BuiltState {
        let mut kernel = kernel.to_vec();
        kernel.sort_by_key(|item| (self.productions[item.production], item.dot));
        let mut texts = Vec::new();
        for item in lr_tables::closure(self.grammar, &kernel) {
            let production = &self.tables.productions[self.productions[item.production]];
            let (before, after) = production.symbols.split_at(item.dot);
            texts.push(production_text(production.name, &[before, &["•"], after].concat()));
        }
        BuiltState { closure: texts.split_off(kernel.len()), kernel: texts, ..BuiltState::default() }
    }
}

/// Walks the parser's tables and the SLR(1) table in step, to find the items of each of the parser's states.
fn states(numbering: &Numbering<'_>, analysis: &Analysis<'_>) -> Option<Vec<BuiltState>> {
    let (tables, grammar) = (numbering.tables, numbering.grammar);
    let (automaton, slr) = (analysis.automaton(Method::Slr).ok()?, analysis.lr_table(Method::Slr).ok()?);
    let mut states = BTreeMap::new();
    let mut waiting = vec![(0, 0)];
    while let Some((number, core)) = waiting.pop() {
        if states.contains_key(&number) {
            continue;
        }
        let next_core = |name: &str| slr.target(core, grammar.symbol(name)?);
        let mut state = numbering.with_items(automaton.states[core].kernel());
        let in_conflict = slr.row(core).filter(|(_, cell)| cell.len() > 1).map(|(terminal, _)| terminal);
        state.slr_conflicts = numbering.names(&in_conflict.collect());
        for terminal in 0..=tables.end() {
            let action = match tables.action(number, terminal) {
                Action::Shift(next) => {
                    waiting.push((next, next_core(tables.name(terminal))?));
                    format!("s{next}")
                }
                Action::Reduce(production) => format!("r{production}"),
                Action::Accept => "acc".to_owned(),
                Action::Error => continue,
            };
            state.action.insert(tables.name(terminal), action);
        }
        for production in tables.productions {
            if let (Some(column), Some(next_core)) = (production.nonterminal, next_core(production.name)) {
                let next = (tables.goto)(number, column);
                state.goto.insert(production.name, next);
                waiting.push((next, next_core));
            }
        }
        states.insert(number, state);
    }
    Some(states.into_values().collect())
}
