//! Everything about a grammar under one method.

mod formats;
mod json;

use std::collections::BTreeMap;

use lr_tables::{Action, Analysis, EMPTY, LlTable, LrTable, Method, Symbol, Table, TooLarge};
use serde::Serialize;

use super::grid::Grid;
use super::texts::{Set, Text, Texts};
use crate::Locale;

const SAMPLE_SENTENCES: usize = 5;

/// A grammar's sets, verdicts, states, table and conflicts. Its fields are the keys of its JSON.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The language, if the grammar is one of ours. [`Report::new`] leaves that for the caller to say.
    pub language: Option<String>,
    /// The start symbol.
    pub start: Text,
    /// In order of first appearance, and then the end marker.
    pub terminals: Vec<Text>,
    /// In order of first appearance, without an added start symbol.
    pub nonterminals: Vec<Text>,
    /// The same, in the order of their rules.
    #[serde(skip)]
    pub nonterminals_by_rule: Vec<Text>,
    /// By number, from `S' -> S`.
    pub productions: Vec<String>,
    /// The nonterminals that can derive the empty string.
    pub nullable: Vec<Text>,
    /// For each nonterminal. It ends with `ε` if the nonterminal is nullable.
    #[serde(serialize_with = "json::sorted_sets")]
    pub first: BTreeMap<Text, Set>,
    /// For each nonterminal.
    #[serde(serialize_with = "json::sorted_sets")]
    pub follow: BTreeMap<Text, Set>,
    /// For each production, under LL(1).
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub select: Vec<Set>,
    /// The nonterminals that no derivation from the start symbol has.
    pub unreachable: Vec<Text>,
    /// Those that derive no string of terminals.
    pub unproductive: Vec<Text>,
    /// Those that derive just themselves.
    pub cyclic: Vec<Text>,
    /// Those that derive a string that starts with themselves.
    pub left_recursive: Vec<Text>,
    /// A few of the shortest sentences.
    pub sentences: Vec<String>,
    /// The method of the states, the table and the conflicts.
    #[serde(serialize_with = "json::method")]
    pub method: Method,
    /// Whether each method's table is free of conflicts, precedence aside. `None` is past a limit.
    #[serde(serialize_with = "json::classes")]
    pub classes: BTreeMap<Method, Option<bool>>,
    /// By number. LL(1) has none.
    pub states: Vec<State>,
    /// Under LL(1), the numbers of the productions for each nonterminal and terminal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<BTreeMap<Text, BTreeMap<Text, Vec<usize>>>>,
    /// The table of any method, as rows and columns.
    #[serde(skip)]
    pub grid: Grid,
    /// One for each cell with more than one entry.
    pub conflicts: Vec<Conflict>,
    /// The conflicts that precedence has settled.
    pub settled: Vec<Settled>,
    /// As in `classes`, and where a built parser's JSON has it.
    pub lalr: Option<bool>,
    /// Likewise.
    pub slr: Option<bool>,
    /// The language of the text and the Markdown. It starts as English, which the JSON always is.
    #[serde(skip)]
    pub locale: Locale,
}

/// A set of items, with its row of the table.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct State {
    /// The items that it is entered with.
    pub kernel: Vec<Text>,
    /// The items that its closure adds.
    pub closure: Vec<Text>,
    /// Under LALR(1) and LR(1), a set for each item of the kernel and then of the closure.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lookaheads: Vec<Set>,
    /// For each of those items, the state that moving its dot leads to.
    #[serde(skip)]
    pub successors: Vec<Option<usize>>,
    /// The automaton's edges from here.
    pub transitions: Vec<(Text, usize)>,
    /// `s7` shifts, `r12` reduces, `acc` accepts, and `s6/r5` is a conflict.
    pub action: BTreeMap<Text, Text>,
    /// The state after a reduction to each nonterminal.
    pub goto: BTreeMap<Text, usize>,
    /// The terminals on which an SLR(1) table would have two actions for these items.
    pub slr_conflicts: Vec<Text>,
}

/// A cell with more than one entry.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// Its row in an LR table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<usize>,
    /// Its row in an LL(1) table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub nonterminal: Option<Text>,
    /// Its column.
    pub terminal: Text,
    /// Such as `shift/reduce` or `FIRST/FOLLOW`.
    pub kind: String,
    /// The entries: `s6/r5`, or under LL(1) the productions' numbers, `3/4`.
    pub cell: Text,
    /// The items that ask for them, or under LL(1) the productions.
    pub items: Vec<Text>,
    /// How a parser gets there, if any input takes it there.
    pub example: Option<Example>,
    /// The weakest of the stronger methods that is known not to have it.
    #[serde(serialize_with = "json::optional_method")]
    pub free_in: Option<Method>,
}

/// What a parser has read when it comes to a conflict, whose terminal is then next.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// As symbols of the grammar, or the last 100 of them.
    pub symbols: Vec<Text>,
    /// As terminals, unless that would take more than 100.
    pub input: Option<Vec<Text>>,
}

/// A cell that would have had a conflict but for precedence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Settled {
    /// Its row.
    pub state: usize,
    /// Its column.
    pub terminal: Text,
    /// What it held.
    pub before: Text,
    /// What it holds. `%nonassoc` leaves nothing.
    pub after: Text,
}

impl Report {
    /// Fails only if the chosen method is past a limit. Another that is gets no verdict.
    pub fn new(analysis: &Analysis<'_>, method: Method) -> Result<Report, TooLarge> {
        let (grammar, defects) = (analysis.grammar(), analysis.defects());
        let table = analysis.table(method)?;
        let texts = &mut Texts::new(grammar);
        let classes: BTreeMap<_, _> = Method::ALL.iter().map(|&it| (it, analysis.is_in_class(it))).collect();
        let sentences = lr_tables::shortest_sentences(grammar, SAMPLE_SENTENCES);
        let mut report = Report {
            language: None,
            start: texts.name(grammar.start()),
            terminals: texts.names(grammar.terminals()),
            nonterminals: texts.names(grammar.nonterminals()),
            nonterminals_by_rule: texts.names(grammar.nonterminals_by_rule()),
            productions: (0..grammar.productions().len()).map(|number| grammar.production_text(number)).collect(),
            nullable: texts.names(grammar.nonterminals().filter(|&symbol| analysis.sets().is_nullable(symbol))),
            first: BTreeMap::new(),
            follow: BTreeMap::new(),
            select: Vec::new(),
            unreachable: texts.names(defects.unreachable),
            unproductive: texts.names(defects.unproductive),
            cyclic: texts.names(defects.cyclic),
            left_recursive: texts.names(defects.left_recursive),
            sentences: sentences.iter().map(|sentence| grammar.text_of(sentence)).collect(),
            method,
            lalr: classes[&Method::Lalr],
            slr: classes[&Method::Slr],
            classes,
            states: Vec::new(),
            table: None,
            grid: Grid::new(grammar, &table),
            conflicts: analysis.conflicts(method)?.iter().map(|it| conflict(analysis, it, &table, texts)).collect(),
            settled: Vec::new(),
            locale: Locale::English,
        };
        report.add_sets(analysis, texts);
        match &table {
            Table::Ll(table) => report.add_ll_table(analysis, table, texts),
            Table::Lr(table) => report.add_states(analysis, table, texts)?,
        }
        Ok(report)
    }

    fn add_sets(&mut self, analysis: &Analysis<'_>, texts: &mut Texts<'_>) {
        let sets = analysis.sets();
        for nonterminal in analysis.grammar().nonterminals() {
            let mut first = texts.set(sets.first(nonterminal));
            if sets.is_nullable(nonterminal) {
                first = first.iter().cloned().chain([EMPTY.into()]).collect();
            }
            self.first.insert(texts.name(nonterminal), first);
            self.follow.insert(texts.name(nonterminal), texts.set(sets.follow(nonterminal)));
        }
    }

    fn add_ll_table(&mut self, analysis: &Analysis<'_>, table: &LlTable, texts: &mut Texts<'_>) {
        self.select = (0..self.productions.len()).map(|number| texts.set(&analysis.select(number))).collect();
        let row =
            |left: Symbol| table.row(left).map(|(terminal, cell)| (texts.name(terminal), cell.to_vec())).collect();
        self.table = Some(analysis.grammar().nonterminals().map(|left| (texts.name(left), row(left))).collect());
    }

    fn add_states(&mut self, analysis: &Analysis<'_>, table: &LrTable, texts: &mut Texts<'_>) -> Result<(), TooLarge> {
        for (number, of_automaton) in analysis.automaton(self.method)?.states.iter().enumerate() {
            let mut state = state(analysis, of_automaton, texts);
            for (symbol, cell) in table.row(number) {
                if let [Action::Goto(next)] = *cell {
                    state.goto.insert(texts.name(symbol), next);
                } else {
                    state.action.insert(texts.name(symbol), texts.cell(cell));
                }
            }
            self.states.push(state);
        }
        for settled in table.settled() {
            let (before, after) =
                (texts.cell(&settled.actions), texts.cell(table.cell(settled.state, settled.terminal)));
            self.settled.push(Settled { state: settled.state, terminal: texts.name(settled.terminal), before, after });
        }
        Ok(())
    }
}

/// A state without its row of the table.
fn state(analysis: &Analysis<'_>, state: &lr_tables::State, texts: &mut Texts<'_>) -> State {
    let goto: BTreeMap<Symbol, usize> = state.transitions.iter().copied().collect();
    let successor = |item: &lr_tables::Item| Some(goto[&item.after_dot(analysis.grammar())?]);
    State {
        kernel: texts.items(state.kernel()),
        closure: texts.items(&state.items[state.kernel_size..]),
        lookaheads: state.lookaheads.iter().map(|set| texts.set(set)).collect(),
        successors: state.items.iter().map(successor).collect(),
        transitions: state.transitions.iter().map(|&(symbol, next)| (texts.name(symbol), next)).collect(),
        slr_conflicts: texts.names(analysis.contested(Method::Slr, state).iter()),
        ..State::default()
    }
}

fn conflict(analysis: &Analysis<'_>, conflict: &lr_tables::Conflict, table: &Table, texts: &mut Texts<'_>) -> Conflict {
    let grammar = analysis.grammar();
    let (nonterminal, cell, items) = match (table, conflict.state) {
        (Table::Lr(table), Some(state)) => {
            (None, texts.cell(table.cell(state, conflict.terminal)), texts.items(&conflict.items))
        }
        _ => {
            let numbers: Vec<String> = conflict.items.iter().map(|item| item.production.to_string()).collect();
            let productions = conflict.items.iter().map(|item| grammar.production_text(item.production).into());
            (Some(texts.name(conflict.items[0].left(grammar))), numbers.join("/").into(), productions.collect())
        }
    };
    let example = conflict.example.clone().map(|example| Example {
        symbols: texts.names(example.symbols),
        input: example.input.map(|input| texts.names(input)),
    });
    let (terminal, kind) = (texts.name(conflict.terminal), conflict.kind.to_string());
    Conflict { state: conflict.state, nonterminal, terminal, kind, cell, items, example, free_in: conflict.free_in }
}
