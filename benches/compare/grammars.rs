//! The cost of building LR tables, against bison's.

use std::fs;
use std::path::Path;
use std::process::Command;

use pl0::Language;
use pl0::views::grammar::parser_grammar;

use crate::timing::{command, output, side_by_side};
use crate::{PL0, Result};

const ROUNDS: usize = 11;

pub fn measure(folder: &Path) -> Result<()> {
    let (grammar, parser) = (folder.join("languages.y"), folder.join("languages.c"));
    let (text, productions) = all_languages()?;
    fs::write(&grammar, text)?;
    for (method, kind) in [("lalr", "-Dlr.type=lalr"), ("lr1", "-Dlr.type=canonical-lr")] {
        let ours = |format: &str| command(PL0, &[&"grammar", &grammar, &"--method", &method, &"--format", &format]);
        let states = output(&mut ours("csv"), "")?.lines().count() - 1;
        check_states(folder, &grammar, kind, states)?;
        println!("== {method}, {productions} productions and {states} states");

        // Each pair does like work: the tables and what is made of them, or the tables and little else.
        let whole = [ours("text"), command("bison", &[&kind, &"-o", &parser, &grammar])];
        let bare = [ours("csv"), command("bison", &[&kind, &"-fsyntax-only", &grammar])];
        for (title, pair) in [("the whole report over bison", whole), ("the table over bison -fsyntax-only", bare)] {
            let [ours, theirs] = in_turns(pair)?;
            println!("   {title}: {:.2} ({ours:.1} ms and {theirs:.1} ms)", ours / theirs);
        }
    }
    Ok(())
}

/// The median times of two commands that take turns, and whose outputs are not alike.
fn in_turns(mut pair: [Command; 2]) -> Result<[f64; 2]> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        for (command, times) in pair.iter_mut().zip(&mut times) {
            times.extend(side_by_side(std::slice::from_mut(command), "", 1)?);
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    }))
}

/// Both must have built the same automaton. bison's has one more state, for after the end marker.
fn check_states(folder: &Path, grammar: &Path, kind: &str, states: usize) -> Result<()> {
    output(&mut command("bison", &[&kind, &"--report=state", &"-o", &folder.join("report.c"), &grammar]), "")?;
    let theirs = fs::read_to_string(folder.join("report.output"))?.matches("\n\nState ").count();
    if theirs != states + 1 {
        return Err(format!("bison {kind} has {theirs} states, and we have {states}").into());
    }
    Ok(())
}

/// One yacc file with three of our grammars, each behind a token of its own, and its number of productions.
fn all_languages() -> Result<(String, usize)> {
    let (mut tokens, mut starts, mut rules) = (Vec::new(), Vec::new(), Vec::new());
    for (prefix, language) in [("p", Language::Pl0), ("x", Language::Pl0x), ("c", Language::Cminus)] {
        let grammar = parser_grammar(language).ok_or("a language has no grammar")?;
        let name = |index: usize| format!("{prefix}{index}");
        tokens.extend(grammar.terminals().map(|terminal| name(terminal.index())));
        starts.push(format!("start : {} {} ;", name(grammar.end().index()), name(grammar.start().index())));
        for production in &grammar.productions()[1..] {
            let right: Vec<String> = production.right.iter().map(|symbol| name(symbol.index())).collect();
            rules.push(format!("{} : {} ;", name(production.left.index()), right.join(" ")));
        }
    }
    let rules = [starts, rules].concat();
    Ok((format!("%token {}\n%%\n{}\n", tokens.join(" "), rules.join("\n")), rules.len()))
}
