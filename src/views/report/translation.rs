//! Records a translation, with as much of the parser's tables as it takes to say why each move was made.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::{MAX_STEPS, syntax_tree, tm_steps};
use crate::compile::Compilation;
use crate::views::Location;
use crate::views::grammar::{self, BuiltState};
use crate::views::parse::{self, Action, Effect, Step};

#[derive(Default, Serialize)]
pub(super) struct Translation<'a> {
    steps: Vec<Move<'a>>,
    is_cut: bool,
    productions: Vec<String>,
    /// Those that the parser was in.
    states: BTreeMap<usize, BuiltState>,
    syntax_tree: Vec<syntax_tree::Node>,
}

/// A step with only the top of its stack. The page works the rest out from the steps before.
#[derive(Serialize)]
pub(super) struct Move<'a> {
    pub action: Action,
    /// What went on the stack, or the terminal that had no move.
    pub symbol: Option<&'static str>,
    pub state: usize,
    pub depth: usize,
    #[serde(flatten)]
    pub location: Location,
    pub effects: Vec<Effect<'a>>,
}

impl<'a> From<Step<'a>> for Move<'a> {
    fn from(step: Step<'a>) -> Move<'a> {
        let Step { action, location, depth, effects, .. } = step;
        let symbol = match action {
            Action::Shift | Action::Reduce => step.symbols.last().copied(),
            Action::Accept => Some("$"),
            _ => step.refused,
        };
        Move { action, symbol, state: step.states.last().copied().unwrap_or(0), depth, location, effects }
    }
}

pub(super) fn record(compilation: &Compilation) -> Translation<'_> {
    let Some(parser) = grammar::view(compilation.language()) else { return Translation::default() };
    let parse = parse::view(compilation).with_later_passes().with_purposes();
    let mut steps: Vec<Move<'_>> = parse.first_steps(MAX_STEPS + 1).into_iter().map(Move::from).collect();
    steps.extend(tm_steps::steps(compilation));
    let is_cut = steps.len() > MAX_STEPS;
    steps.truncate(MAX_STEPS);
    // The lookahead of a reduction is known from the step that reads it, so the record must not end before that.
    while steps.last().is_some_and(|step| step.action == Action::Reduce) {
        steps.pop();
    }

    let visited: BTreeSet<usize> = steps.iter().map(|step| step.state).chain([0]).collect();
    let states = parser.states.into_iter().enumerate().filter(|(number, _)| visited.contains(number)).collect();
    let syntax_tree = syntax_tree::nodes(compilation, &steps);
    Translation { steps, is_cut, productions: parser.productions, states, syntax_tree }
}
