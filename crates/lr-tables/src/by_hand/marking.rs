//! Compares a student's table with the right one, and says what decides each wrong cell.

use pl0_message::{Message, message};

use super::pairing::Pairing;
use crate::analysis::{Analysis, Method};
use crate::grammar::{EMPTY, Grammar, Symbol};
use crate::limits::TooLarge;
use crate::ll1::LlTable;
use crate::lr0::{Item, State};
use crate::table::{Action, LrTable};
use crate::terminal_set::TerminalSet;

/// Something wrong with a table. States have the student's own numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake {
    /// The state or the nonterminal. It is `None` for a row that is missing.
    pub row: Option<String>,
    /// The column, unless the mistake is a whole row.
    pub column: Option<String>,
    /// What the cell has. An empty cell is an empty string.
    pub found: String,
    /// What it should have. A `?` stands for a state that the student has no row for.
    pub expected: String,
    /// The items and sets that decide it, a sentence each.
    pub reasons: Vec<Message>,
}

impl Mistake {
    fn in_row(row: Option<String>, reason: Message) -> Mistake {
        Mistake { row, column: None, found: String::new(), expected: String::new(), reasons: vec![reason] }
    }
}

/// The mistakes in an LL(1) table, row by row.
pub fn mark_ll(analysis: &Analysis<'_>, theirs: &LlTable) -> Result<Vec<Mistake>, TooLarge> {
    let (grammar, ours) = (analysis.grammar(), analysis.ll_table()?);
    let cell_text = |cell: &[usize]| cell.iter().map(|&it| grammar.production_text(it)).collect::<Vec<_>>().join(" / ");
    let mut mistakes = Vec::new();
    for left in grammar.nonterminals_by_rule() {
        let filled: TerminalSet = ours.row(left).chain(theirs.row(left)).map(|(terminal, _)| terminal).collect();
        for terminal in filled.iter() {
            let (expected, found) = (ours.cell(left, terminal), theirs.cell(left, terminal));
            let disputed = expected.iter().chain(found).filter(|it| expected.contains(it) != found.contains(it));
            let reasons: Vec<Message> = disputed.map(|&it| why_selected(analysis, it, terminal)).collect();
            if !reasons.is_empty() {
                let (row, column) = (Some(grammar.name(left).to_owned()), Some(grammar.name(terminal).to_owned()));
                mistakes.push(Mistake { row, column, found: cell_text(found), expected: cell_text(expected), reasons });
            }
        }
    }
    Ok(mistakes)
}

fn why_selected(analysis: &Analysis<'_>, production: usize, terminal: Symbol) -> Message {
    let (grammar, sets) = (analysis.grammar(), analysis.sets());
    let (left, right) = (grammar.productions()[production].left, &grammar.productions()[production].right);
    let first = sets.tail(production, 0);
    let first_set =
        format!("FIRST({}) = {}", grammar.text_of(right), set_text(grammar, &first.first, first.is_nullable));
    let follow_set = format!("FOLLOW({}) = {}", grammar.name(left), set_text(grammar, sets.follow(left), false));
    let (name, rule) = (grammar.name(terminal), grammar.production_text(production));
    match (first.first.contains(terminal), first.is_nullable, sets.follow(left).contains(terminal)) {
        (true, _, _) => message!("{name} is in {first_set}", name, first_set),
        (false, false, _) => message!("{name} is not in {first_set}", name, first_set),
        (false, true, true) => message!("{rule} can derive ε, and {name} is in {follow_set}", rule, name, follow_set),
        (false, true, false) => {
            message!("{name} is in neither {first_set} nor {follow_set}", name, first_set, follow_set)
        }
    }
}

fn set_text(grammar: &Grammar, set: &TerminalSet, has_empty: bool) -> String {
    let names = set.iter().map(|terminal| grammar.name(terminal)).chain(has_empty.then_some(EMPTY));
    ["{"].into_iter().chain(names).chain(["}"]).collect::<Vec<&str>>().join(" ")
}

/// The mistakes in an LR table, in the order of its rows. Its states may be numbered in any way.
pub fn mark_lr(analysis: &Analysis<'_>, method: Method, theirs: &LrTable) -> Result<Vec<Mistake>, TooLarge> {
    let (states, ours) = (&analysis.automaton(method)?.states, analysis.lr_table(method)?);
    let pairing = Pairing::new(&ours, theirs);
    let marker = Marker { analysis, method, states, ours: &ours, theirs, pairing: &pairing };

    let mut mistakes = Vec::new();
    for their in 0..theirs.state_count() {
        let label = theirs.label(their);
        if let Some(our) = pairing.our_state[their] {
            let is_same = |our_next: usize, their_next: usize| pairing.their_state[our_next] == Some(their_next);
            let columns = pairing.differing_columns(our, their, is_same);
            mistakes.extend(columns.into_iter().map(|symbol| marker.wrong_cell(our, their, symbol)));
        } else if theirs.row(their).next().is_some() {
            let reason =
                message!("the {method} automaton has no such state, or has it under another number already", method);
            mistakes.push(Mistake::in_row(Some(label.to_string()), reason));
        }
    }
    // Precedence can cut a state off, and then nobody needs its row.
    for our in (0..states.len()).filter(|&our| pairing.their_state[our].is_none() && pairing.is_led_to(our)) {
        let reason = message!("no row is the state with {kernel}", kernel = marker.kernel_text(our));
        mistakes.push(Mistake::in_row(None, reason));
    }
    Ok(mistakes)
}

struct Marker<'a> {
    analysis: &'a Analysis<'a>,
    method: Method,
    states: &'a [State],
    ours: &'a LrTable,
    theirs: &'a LrTable,
    pairing: &'a Pairing<'a>,
}

impl Marker<'_> {
    fn wrong_cell(&self, our: usize, their: usize, symbol: Symbol) -> Mistake {
        let (expected, found) = (self.ours.cell(our, symbol), self.theirs.cell(their, symbol));
        let labelled = |action: &Action| action.map_target(|state| self.theirs.label(state));
        let in_their_numbers = |action: &Action| match (action, action.target().map(|it| self.pairing.their_state[it]))
        {
            (Action::Shift(_), Some(None)) => "s?".to_owned(),
            (_, Some(None)) => "?".to_owned(),
            (_, Some(Some(state))) => labelled(&action.map_target(|_| state)).to_string(),
            (_, None) => action.to_string(),
        };

        let mut reasons = Vec::new();
        let (our_next, their_next) = (self.ours.target(our, symbol), self.theirs.target(their, symbol));
        if self.ours.settled().iter().any(|cell| (cell.state, cell.terminal) == (our, symbol)) {
            reasons.push(message!("precedence settles a conflict in this cell"));
        } else {
            let has_two_moves = found.iter().filter_map(|action| action.target()).count() > 1;
            if has_two_moves || our_next.map(|next| self.pairing.their_state[next]) != their_next.map(Some) {
                reasons.push(self.why_moves(our, symbol));
            }
            for &action in expected.iter().chain(found).filter(|it| expected.contains(it) != found.contains(it)) {
                reasons.extend(self.why_reduces(&self.states[our], action, symbol));
            }
        }
        Mistake {
            row: Some(self.theirs.label(their).to_string()),
            column: Some(self.analysis.grammar().name(symbol).to_owned()),
            found: Action::cell_text(&found.iter().map(labelled).collect::<Vec<Action>>()),
            expected: expected.iter().map(in_their_numbers).collect::<Vec<String>>().join("/"),
            reasons,
        }
    }

    /// Why a state has a shift or a goto on a symbol, or has none.
    fn why_moves(&self, our: usize, symbol: Symbol) -> Message {
        let grammar = self.analysis.grammar();
        let name = grammar.name(symbol);
        let item = self.states[our].items.iter().find(|item| item.after_dot(grammar) == Some(symbol));
        match (item, self.ours.target(our, symbol)) {
            (Some(item), Some(next)) => {
                let (item, kernel) = (item.text(grammar), self.kernel_text(next));
                message!("the state has {item}, so {name} leads to the state with {kernel}", item, name, kernel)
            }
            _ => {
                message!(
                    "no item has the dot before {name} in the state with {kernel}",
                    kernel = self.kernel_text(our),
                    name
                )
            }
        }
    }

    /// Why a state has a reduction on a terminal, or has none. There is nothing to say of other actions.
    fn why_reduces(&self, state: &State, action: Action, terminal: Symbol) -> Option<Message> {
        let (grammar, sets) = (self.analysis.grammar(), self.analysis.sets());
        let production = match action {
            Action::Reduce(production) => production,
            Action::Accept => 0,
            Action::Shift(_) | Action::Goto(_) => return None,
        };
        let complete = Item { production, dot: grammar.productions()[production].right.len() };
        let (item, name, left) = (complete.text(grammar), grammar.name(terminal), complete.left(grammar));
        let Some(position) = state.items.iter().position(|&it| it == complete) else {
            return Some(message!("{action} needs the item {item}, which the state does not have", action, item));
        };
        let (set, title) = match self.method {
            _ if production == 0 => {
                return Some(message!("the state has {item}, which accepts at the end marker only", item));
            }
            Method::Ll1 | Method::Lr0 => {
                return Some(message!("the state has {item}, and LR(0) reduces on every terminal", item));
            }
            Method::Slr => (sets.follow(left), format!("FOLLOW({})", grammar.name(left))),
            Method::Lalr | Method::Lr1 => (&state.lookaheads[position], String::new()),
        };
        let terminals = set_text(grammar, set, false);
        Some(match (self.method, set.contains(terminal)) {
            (Method::Slr, true) => {
                message!("the state has {item}, and {name} is in {title} = {terminals}", item, name, title, terminals)
            }
            (Method::Slr, false) => message!(
                "the state has {item}, but {name} is not in {title} = {terminals}",
                item,
                name,
                title,
                terminals
            ),
            (_, true) => {
                message!("the state has {item}, and {name} is among its lookaheads {terminals}", item, name, terminals)
            }
            (_, false) => message!(
                "the state has {item}, but {name} is not among its lookaheads {terminals}",
                item,
                name,
                terminals
            ),
        })
    }

    fn kernel_text(&self, our: usize) -> String {
        let (grammar, state) = (self.analysis.grammar(), &self.states[our]);
        let item_text = |(position, item): (usize, &Item)| match self.method {
            Method::Lr1 => {
                format!("[{}, {}]", item.text(grammar), set_text(grammar, &state.lookaheads[position], false))
            }
            _ => format!("[{}]", item.text(grammar)),
        };
        state.kernel().iter().enumerate().map(item_text).collect::<Vec<String>>().join(" ")
    }
}
