//! From rules that are made of names to a grammar whose symbols are numbered.

use pl0_message::{Message, message};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Grammar, Production, Symbol};
use crate::limits::{self, MAX_PRODUCTIONS, TooLarge};
use crate::precedence::{Associativity, Precedence};
use crate::remark::quote;

/// A production, written with names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// The nonterminal.
    pub left: String,
    /// What it can be replaced by.
    pub right: Vec<String>,
    /// The name after `%prec`.
    pub precedence_of: Option<String>,
}

impl Rule {
    /// `left -> right`.
    pub fn new(left: &str, right: impl IntoIterator<Item = impl Into<String>>) -> Rule {
        Rule { left: left.to_owned(), right: right.into_iter().map(Into::into).collect(), precedence_of: None }
    }
}

/// The makings of a grammar. A name is a nonterminal if it has a rule, and otherwise a terminal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Draft {
    /// The productions, in order.
    pub rules: Vec<Rule>,
    /// The start symbol, if it is not the first rule's.
    pub start: Option<String>,
    /// The end marker, if it is not `$`.
    pub end: Option<String>,
    /// The levels of precedence, from the loosest to the tightest.
    pub levels: Vec<(Associativity, Vec<String>)>,
    /// Pairs of another spelling and the terminal that it stands for in a sentence.
    pub aliases: Vec<(String, String)>,
}

/// Why a draft is no grammar.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message().english())]
#[non_exhaustive]
pub enum DraftError {
    /// There is nothing in it.
    NoRules,
    /// The start symbol is not a nonterminal.
    StartHasNoRule(String),
    /// The end marker could not be told from a symbol.
    EndIsTaken(String),
    /// It is past a limit.
    TooLarge(#[from] TooLarge),
}

impl DraftError {
    /// The error as a sentence that can be translated.
    pub fn message(&self) -> Message {
        match self {
            DraftError::NoRules => message!("the grammar has no rules"),
            DraftError::StartHasNoRule(name) => message!("the start symbol {name} has no rule", name = quote(name)),
            DraftError::EndIsTaken(name) => {
                message!("{name} is a symbol of the grammar, so it cannot be the end marker too", name = quote(name))
            }
            DraftError::TooLarge(limit) => limit.message(),
        }
    }
}

impl Draft {
    /// Numbers the symbols, and adds production 0 unless the rules start with it.
    pub fn build(&self) -> Result<Grammar, DraftError> {
        let first_rule = self.rules.first().ok_or(DraftError::NoRules)?;
        if self.rules.len() > MAX_PRODUCTIONS {
            return Err(TooLarge::Productions.into());
        }
        let start = self.start.as_ref().unwrap_or(&first_rule.left);
        if !self.has_rule(start) {
            return Err(DraftError::StartHasNoRule(start.clone()));
        }
        let (terminals, nonterminals) = self.names_in_order();
        let end = self.end.clone().unwrap_or_else(|| "$".to_owned());
        if terminals.contains(&end) || nonterminals.contains(&end) {
            return Err(DraftError::EndIsTaken(end));
        }
        limits::check_items(self.rules.iter().map(|rule| rule.right.len() + 1).sum(), terminals.len())?;

        let end_symbol = Symbol::new(terminals.len());
        let mut names = [terminals, vec![end], nonterminals].concat();
        let mut added = None;
        if !self.starts_with_goal(start) {
            let mut goal = format!("{start}'");
            while names.contains(&goal) {
                goal.push('\'');
            }
            added = Some(Rule::new(&goal, [start]));
            names.push(goal);
        }
        Ok(self.numbered(names, end_symbol, added))
    }

    fn has_rule(&self, name: &str) -> bool {
        self.rules.iter().any(|rule| rule.left == name)
    }

    /// The terminals and the nonterminals, each in order of first appearance.
    fn names_in_order(&self) -> (Vec<String>, Vec<String>) {
        let defined: FxHashSet<&String> = self.rules.iter().map(|rule| &rule.left).collect();
        let mut seen = FxHashSet::default();
        let names = self.rules.iter().flat_map(|rule| [&rule.left].into_iter().chain(&rule.right));
        names.filter(|&name| seen.insert(name)).cloned().partition(|name| !defined.contains(name))
    }

    /// Whether the first rule is like `S' -> S`, and `S'` stands nowhere else.
    fn starts_with_goal(&self, start: &String) -> bool {
        let (first, others) = (&self.rules[0], &self.rules[1..]);
        let has_the_form = matches!(&first.right[..], [only] if only != start && self.has_rule(only));
        let is_used = others.iter().any(|rule| rule.left == *start || rule.right.contains(start));
        first.left == *start && start.ends_with('\'') && has_the_form && !is_used
    }

    fn numbered(&self, names: Vec<String>, end: Symbol, added: Option<Rule>) -> Grammar {
        let by_name: FxHashMap<String, Symbol> = names.iter().cloned().zip((0..).map(Symbol::new)).collect();
        let is_terminal = |name: &&String| by_name.get(*name).is_some_and(|&symbol| symbol < end);
        let precedences = self.precedences();

        let mut productions = Vec::new();
        let mut alternatives = vec![Vec::new(); names.len()];
        for rule in added.iter().chain(&self.rules) {
            let left = by_name[&rule.left];
            let right = rule.right.iter().map(|name| by_name[name]).collect();
            // As in yacc, a production has the precedence of its last terminal.
            let deciding = rule.precedence_of.as_ref().or_else(|| rule.right.iter().rfind(is_terminal));
            let precedence = deciding.and_then(|name| precedences.get(name)).copied();
            alternatives[left.index()].push(productions.len());
            productions.push(Production { left, right, precedence });
        }
        let aliases = self.aliases.iter().filter(|(_, name)| is_terminal(&name));
        Grammar {
            aliases: aliases.map(|(alias, name)| (alias.clone(), by_name[name])).collect(),
            precedences: names[..=end.index()].iter().map(|name| precedences.get(name).copied()).collect(),
            is_goal_added: added.is_some(),
            names,
            by_name,
            end,
            productions,
            alternatives,
        }
    }

    fn precedences(&self) -> FxHashMap<&String, Precedence> {
        let mut precedences = FxHashMap::default();
        for (level, (associativity, names)) in self.levels.iter().enumerate() {
            for name in names {
                precedences.insert(name, Precedence { level, associativity: *associativity });
            }
        }
        precedences
    }
}
