//! Decides which symbol each word stands for, and gives every symbol a name of its own.
//!
//! Names are bare, except where two symbols would have the same. In `<program> ::= program <block>` the nonterminal
//! keeps its brackets, and in `number -> 'number'` the terminal keeps its quotes.

use pl0_message::message;
use rustc_hash::{FxHashMap, FxHashSet};

use super::word::{Form, Word, Written};
use super::{ReadOptions, misspellings};
use crate::draft::{Draft, Rule};
use crate::grammar::EMPTY;
use crate::remark::{Remark, quote};

pub(super) struct Names<'a> {
    /// Each left side, and whether it is always written in angle brackets.
    defined: FxHashMap<&'a str, bool>,
    /// The texts of the terminals, by how they are written.
    terminals: FxHashSet<(&'a str, Form)>,
    /// For each of yacc's aliases, its token.
    aliases: FxHashMap<&'a str, &'a Word>,
    is_yacc: bool,
}

impl<'a> Names<'a> {
    fn new(written: &'a Written) -> Names<'a> {
        let mut names = Names {
            defined: FxHashMap::default(),
            terminals: FxHashSet::default(),
            aliases: written.aliases.iter().map(|(alias, token)| (alias.text.as_str(), token)).collect(),
            is_yacc: written.is_yacc,
        };
        for rule in &written.rules {
            *names.defined.entry(&rule.left.text).or_insert(true) &= rule.left.form == Form::Angled;
        }
        for word in written.rules.iter().flat_map(|rule| &rule.right) {
            if !names.is_nonterminal(word) {
                let word = names.unaliased(word);
                names.terminals.insert((&word.text, word.form));
            }
        }
        names
    }

    pub fn is_nonterminal(&self, word: &Word) -> bool {
        match (self.defined.get(word.text.as_str()), word.form) {
            (Some(_), Form::Angled) => true,
            (Some(&is_angled), Form::Bare) => !is_angled,
            _ => false,
        }
    }

    fn unaliased<'w>(&self, word: &'w Word) -> &'w Word
    where
        'a: 'w,
    {
        self.aliases.get(word.text.as_str()).copied().filter(|_| word.form == Form::Quoted).unwrap_or(word)
    }

    fn name(&self, word: &Word) -> String {
        if self.is_nonterminal(word) {
            return self.nonterminal_name(&word.text);
        }
        let Word { text, form, .. } = self.unaliased(word);
        let is_a_rule = self.defined.get(text.as_str()) == Some(&false);
        let is_a_token = self.is_yacc && *form == Form::Quoted && self.terminals.contains(&(text, Form::Bare));
        if is_a_rule || is_a_token || text == EMPTY { format!("'{text}'") } else { text.clone() }
    }

    fn nonterminal_name(&self, text: &str) -> String {
        let is_a_terminal = [Form::Bare, Form::Quoted].iter().any(|&form| self.terminals.contains(&(text, form)));
        if is_a_terminal && self.defined[text] { format!("<{text}>") } else { text.to_owned() }
    }
}

pub(super) fn resolve(written: &Written, options: &ReadOptions, remarks: &mut Vec<Remark>) -> Result<Draft, Remark> {
    let names = Names::new(written);
    let mut draft = Draft { start: start(written, options, &names)?, ..Draft::default() };
    for rule in &written.rules {
        let right = rule.right.iter().map(|word| names.name(word));
        let precedence_of = rule.precedence_of.as_ref().map(|word| names.name(word));
        draft.rules.push(Rule { precedence_of, ..Rule::new(&names.name(&rule.left), right) });
    }
    for (associativity, words) in &written.levels {
        draft.levels.push((*associativity, words.iter().map(|word| names.name(word)).collect()));
    }
    for word in written.rules.iter().flat_map(|rule| &rule.right) {
        if !names.is_nonterminal(word) && names.name(word) != word.text {
            draft.aliases.push((word.text.clone(), names.name(word)));
        }
    }
    draft.aliases.extend(written.aliases.iter().map(|(alias, token)| (alias.text.clone(), names.name(token))));

    let is_taken = |alias: &str| names.terminals.contains(&(alias, Form::Bare)) && written.is_yacc;
    draft.aliases.retain(|(alias, _)| !is_taken(alias));

    choose_end_marker(&mut draft, written, options, remarks);
    warn_of_repeats(&draft, written, remarks);
    warn_of_unknown_precedence(&draft, written, remarks);
    warn_of_idle_precedence(&draft, written, remarks);
    remarks.extend(misspellings::find(written, &names));
    Ok(draft)
}

fn start(written: &Written, options: &ReadOptions, names: &Names<'_>) -> Result<Option<String>, Remark> {
    let (text, span) = match (&options.start, &written.start) {
        (Some(chosen), _) => (chosen.trim_start_matches('<').trim_end_matches('>'), 0..0),
        (None, Some(word)) => (word.text.as_str(), word.span.clone()),
        (None, None) => return Ok(None),
    };
    if !names.defined.contains_key(text) {
        return Err(Remark::malformed(&span, message!("the start symbol {name} has no rule", name = quote(text))));
    }
    Ok(Some(names.nonterminal_name(text)))
}

/// A `$` that ends every alternative of the start symbol, and stands nowhere else, is the end marker. A `$` elsewhere
/// is a terminal like any other, so the end marker needs another name.
fn choose_end_marker(draft: &mut Draft, written: &Written, options: &ReadOptions, remarks: &mut Vec<Remark>) {
    let first_use = |text: &str| {
        let mut words = written.rules.iter().flat_map(|rule| &rule.right);
        words.find(|word| word.text == text).map_or(0..0, |word| word.span.clone())
    };
    let is_written_bare = |text: &str| written.rules.iter().flat_map(|rule| &rule.right).any(|word| word.is_bare(text));
    for marker in options.end.as_deref().into_iter().chain(["$"]) {
        if is_written_bare(marker) && drop_final(draft, marker) {
            let message = message!("{marker} is taken for the end marker", marker = quote(marker));
            remarks.push(Remark::note(&first_use(marker), message));
        }
    }

    draft.end = options.end.clone();
    let is_free = |name: &&str| !draft.rules.iter().any(|rule| rule.right.iter().any(|symbol| symbol == name));
    if options.end.is_none() && !is_free(&"$") {
        let end = ["#", "$end", "⊣"].into_iter().find(is_free).unwrap_or("$");
        let message = message!("`$` is a terminal here, so the end marker is `{end}`; --end chooses another", end);
        remarks.push(Remark::note(&first_use("$"), message));
        draft.end = Some(end.to_owned());
    }
}

/// Takes `marker` off the start symbol's alternatives, if it ends each of them and stands nowhere else.
fn drop_final(draft: &mut Draft, marker: &str) -> bool {
    let Some(start) = draft.start.clone().or_else(|| Some(draft.rules.first()?.left.clone())) else { return false };
    let fits = |rule: &Rule| match rule.right.iter().position(|symbol| symbol == marker) {
        Some(position) => rule.left == start && position + 1 == rule.right.len(),
        None => rule.left != start && rule.left != marker,
    };
    if !draft.rules.iter().all(fits) {
        return false;
    }
    for rule in draft.rules.iter_mut().filter(|rule| rule.left == start) {
        rule.right.pop();
    }
    true
}

fn warn_of_repeats(draft: &Draft, written: &Written, remarks: &mut Vec<Remark>) {
    let mut seen = FxHashSet::default();
    for (rule, as_written) in draft.rules.iter().zip(&written.rules) {
        if !seen.insert((&rule.left, &rule.right)) {
            let message =
                message!("{name} has this alternative already, so the two will conflict", name = quote(&rule.left));
            remarks.push(Remark::doubt(&as_written.right.first().unwrap_or(&as_written.left).span, message));
        }
    }
}

fn warn_of_unknown_precedence(draft: &Draft, written: &Written, remarks: &mut Vec<Remark>) {
    let ranked: FxHashSet<&String> = draft.levels.iter().flat_map(|(_, names)| names).collect();
    for (rule, as_written) in draft.rules.iter().zip(&written.rules) {
        if let (Some(name), Some(word)) = (&rule.precedence_of, &as_written.precedence_of)
            && !ranked.contains(name)
        {
            let message = message!("{name} is on no `%left`, `%right` or `%nonassoc` line", name = quote(name));
            remarks.push(Remark::doubt(&word.span, message));
        }
    }
}

/// A yacc file often declares more than it uses, but in a plain one `%left PLUS` above `E -> E + E` is a slip.
fn warn_of_idle_precedence(draft: &Draft, written: &Written, remarks: &mut Vec<Remark>) {
    let used: FxHashSet<&String> =
        draft.rules.iter().flat_map(|rule| rule.right.iter().chain(&rule.precedence_of)).collect();
    let names = draft.levels.iter().flat_map(|(_, names)| names);
    let mut ranked = names.zip(written.levels.iter().flat_map(|(_, words)| words));
    if !written.is_yacc
        && let Some((name, word)) = ranked.find(|(name, _)| !used.contains(name))
    {
        let message = message!("{name} stands in no rule, so its precedence settles nothing", name = quote(name));
        remarks.push(Remark::doubt(&word.span, message));
    }
}
