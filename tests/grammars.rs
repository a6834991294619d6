//! `pl0 grammar` on files, and on the grammars of our own languages. `lr-tables` tests the constructions themselves.

mod common;

use std::collections::BTreeMap;
use std::fs;

use common::{Finished, folder_with, pl0, project};
use pl0::views::grammar::lr_tables::{Analysis, Grammar, Method, ReadOptions, Table};
use pl0::views::grammar::{self, Report, Trace};
use pl0::{Code, Compilation, Language, Options};
use serde_json::{Value, json};

const LANGUAGES: [Language; 4] = [Language::Pl0, Language::Pl0Plus, Language::Pl0x, Language::Cminus];

fn with_grammar(text: &str, arguments: &str) -> Finished {
    pl0(project(), &format!("grammar - {arguments}"), text)
}

fn json_of(text: &str, arguments: &str) -> Value {
    serde_json::from_str(&with_grammar(text, &format!("{arguments} --format json")).stdout).unwrap()
}

/// Walks both tables from their start. Each of LALRPOP's states must be just one of ours, with the same row.
#[test]
fn our_lalr_tables_are_lalrpops_up_to_numbering() {
    for language in LANGUAGES {
        let (built, grammar) = (grammar::view(language).unwrap(), grammar::parser_grammar(language).unwrap());
        let report = Report::new(&Analysis::new(&grammar), Method::Lalr).unwrap();
        assert_eq!(report.states.len(), built.states.len(), "{language}");
        let mut partners = BTreeMap::from([(0, 0)]);
        for (number, ours) in report.states.iter().enumerate() {
            let theirs = &built.states[partners[&number]];
            let mut pair = |our: usize, their: usize| assert_eq!(*partners.entry(our).or_insert(their), their);
            assert!(ours.action.keys().map(|it| &**it).eq(theirs.action.keys().copied()), "{language} {ours:?}");
            for (our, their) in ours.action.values().zip(theirs.action.values()) {
                let index = |action: &str| action[1..].parse::<usize>().unwrap();
                match (&our[..1], &their[..1]) {
                    ("s", "s") => pair(index(our), index(their)),
                    ("r", "r") => assert_eq!(report.productions[index(our)], built.productions[index(their)]),
                    _ => assert_eq!(**our, **their),
                }
            }
            assert!(ours.goto.keys().map(|it| &**it).eq(theirs.goto.keys().copied()));
            ours.goto.values().zip(theirs.goto.values()).for_each(|(&our, &their)| pair(our, their));
        }
    }
}

/// Every golden program and example in a language, compiled with or without `--strict`.
fn programs(language: Language, strict: bool) -> Vec<Compilation> {
    let tests = pl0::golden::find(&[project().join("tests/golden"), project().join("examples")]).unwrap();
    let mut options = Options::default();
    (options.language, options.strict) = (Some(language), strict);
    let paths = tests.iter().map(|test| test.path()).filter(|path| Language::of_extension(path) == Some(language));
    paths.map(|path| pl0::compile(&path.to_string_lossy(), &fs::read(path).unwrap(), &options)).collect()
}

fn is_accepted(analysis: &Analysis<'_>, table: &Table, compilation: &Compilation) -> bool {
    Trace::new(analysis, table, &grammar::read_program(analysis.grammar(), compilation).tokens).accepted
}

/// Whether `--strict` found fault with the order of a program's tokens, and not only with their spelling or meaning.
fn has_syntax_error(compilation: &Compilation) -> bool {
    use Code::*;
    compilation.diagnostics().iter().filter(|found| found.is_error()).any(|error| match error.code {
        Undeclared | NotAssignable | NotCallable | ProcedureAsValue | NumberTooLarge | ProceduresTooDeep => false,
        DeclaredTwice | AmbiguousName | LookAlike | FrameTooLarge | ArgumentCount | ArgumentKind | Subscripts => false,
        Dimension | VoidValue | ReturnMismatch | Main | MissingReturn => false,
        NotStrict => {
            !["comment", "name", "main", "`true`", "`false`"].iter().any(|topic| error.message.contains(topic))
        }
        _ => true,
    })
}

#[test]
fn the_textbook_grammars_accept_what_the_strict_parser_does() {
    for language in [Language::Pl0, Language::Cminus] {
        let grammar = grammar::textbook_grammar(language).unwrap();
        let analysis = Analysis::new(&grammar);
        let table = analysis.table(Method::Lalr).unwrap();
        let (mut verdicts, mut disputed) = ([0, 0], Vec::new());
        for compilation in programs(language, true).iter().filter(|compilation| !compilation.is_refused()) {
            let is_accepted = is_accepted(&analysis, &table, compilation);
            verdicts[usize::from(is_accepted)] += 1;
            if is_accepted == has_syntax_error(compilation) {
                disputed.push(format!(
                    "{} {is_accepted}\n{}",
                    compilation.source().name(),
                    common::messages(compilation)
                ));
            }
        }
        println!("{language}: {} rejected, {} accepted", verdicts[0], verdicts[1]);
        assert!(disputed.is_empty() && verdicts[0] > 5 && verdicts[1] > 5, "{}", disputed.join("\n"));
    }
}

#[test]
fn the_real_grammars_accept_what_compiles_cleanly() {
    for language in LANGUAGES {
        let grammar = grammar::parser_grammar(language).unwrap();
        let analysis = Analysis::new(&grammar);
        let table = analysis.table(Method::Lalr).unwrap();
        // PL/0's lexer turns a `;` between constants into a `,`, so that is no part of the grammar.
        let mut clean = Vec::new();
        for (tolerant, strict) in programs(language, false).into_iter().zip(programs(language, true)) {
            if tolerant.diagnostics().is_empty() && !common::messages(&strict).contains("between constants") {
                clean.push(tolerant);
            }
        }
        let rejected = clean.iter().filter(|compilation| !is_accepted(&analysis, &table, compilation));
        assert_eq!(rejected.map(|it| it.source().name()).collect::<Vec<&str>>(), [""; 0]);
        assert!(clean.len() > 5);
    }
}

#[test]
fn pl0_is_slr_and_cminus_has_only_the_dangling_else() {
    let conflicts = |language, method| {
        let grammar = grammar::textbook_grammar(language).unwrap();
        let report = Report::new(&Analysis::new(&grammar), method).unwrap();
        report.conflicts.iter().map(|conflict| conflict.terminal.to_string()).collect::<Vec<String>>()
    };
    assert_eq!(conflicts(Language::Pl0, Method::Slr), [""; 0]);
    assert_eq!(conflicts(Language::Cminus, Method::Lalr), ["else"]);
}

#[test]
fn our_own_grammars_can_be_rewritten_and_read_back() {
    for language in LANGUAGES {
        let grammar = grammar::parser_grammar(language).unwrap();
        let rewritten = lr_tables::rewrite::remove_left_recursion(&grammar).unwrap();
        let again = lr_tables::read(&lr_tables::write(&rewritten), &ReadOptions::default()).unwrap().grammar;
        let size = |grammar: &Grammar| {
            (grammar.terminals().count(), grammar.nonterminals().count(), grammar.productions().len())
        };
        assert_eq!(size(&again), size(&rewritten), "{language}");
    }

    let mut text = pl0(project(), "grammar --strict --rewrite left-recursion", "").stdout;
    text = with_grammar(&text, "--rewrite left-factor").stdout;
    assert_eq!(json_of(&text, "")["classes"]["ll1"], true);
    assert!(with_grammar(&text, "--method ll1 --parse-file examples/gcd.pl0").stdout.ends_with("\naccept\n"));
}

#[test]
fn json_has_bare_symbols_and_the_chosen_end_marker() {
    let report = json_of("<a list> ::= <a list> ',' 'x' | ''", "--method slr --end '#'");
    assert_eq!(report["productions"], json!(["a list' -> a list", "a list -> a list , x", "a list -> ε"]));
    assert_eq!((&report["terminals"], &report["nonterminals"]), (&json!([",", "x", "#"]), &json!(["a list"])));
    assert_eq!((&report["first"]["a list"], &report["follow"]["a list"]), (&json!([",", "ε"]), &json!(["#", ","])));
    assert_eq!(report["states"][1]["action"], json!({"#": "acc", ",": "s2"}));
    assert_eq!(json_of("S -> a S | a", "--method ll1")["table"], json!({"S": {"a": [1, 2]}}));
}

#[test]
fn a_short_file_is_decoded_by_what_makes_sense() {
    for encoding in [encoding_rs::GBK, encoding_rs::BIG5, encoding_rs::SHIFT_JIS] {
        let bytes = encoding.encode("S->aS|ε").0;
        let file = grammar::read_grammar("g.txt", &bytes, &ReadOptions::default(), None);
        assert_eq!(file.content.unwrap().production_text(2), "S -> ε", "{encoding:?}");
    }
    let done = with_grammar("T －> T × （ T ） ｜ a", "--parse 'a×（a）'");
    assert!(done.stdout.ends_with("\naccept\n") && done.stderr.contains("look-alikes"), "{}", done.stderr);
}

#[test]
fn a_table_that_was_written_reads_back_and_stays_text() {
    let folder = folder_with(&[("g.txt", "<式> ::= <式> = x | + x | - | '@' | \"'\" | , | ; | state")]);
    for method in ["ll1", "lr0", "slr", "lalr", "lr1"] {
        let csv = pl0(folder.path(), &format!("grammar g.txt --method {method} --format csv"), "").stdout;
        assert!(csv.starts_with('\u{FEFF}') && csv.contains(",'=,x,'+,'-,'@,'',\",\",;,state,$"), "{csv}");
        let marked = pl0(folder.path(), &format!("grammar g.txt --method {method} --check -"), &csv);
        assert_eq!((marked.status, marked.stdout.as_str()), (0, "correct\n"), "{}", marked.stderr);

        fs::write(folder.path().join("t.csv"), encoding_rs::GBK.encode(&csv[3..].replace('\n', "\r\n")).0).unwrap();
        assert_eq!(pl0(folder.path(), "grammar g.txt --table t.csv --parse '+ x'", "").status == 0, method != "ll1");
    }
}

#[test]
fn symbols_stay_text_in_markdown_and_dot() {
    let rules = "s -> '|' s | '*' | '<b>' | '\"' | '\\'";
    let markdown = with_grammar(rules, "--format markdown").stdout;
    assert!(markdown.contains(r#"| state | \| | \* | \<b> | " | \\ | \$ | s |"#), "{markdown}");
    let dot = with_grammar(rules, "--format dot").stdout;
    assert!(dot.contains(r#"[label="\""]"#) && dot.contains(r#"[label="\\"]"#), "{dot}");
}

#[test]
fn a_wide_table_is_cut_to_fit_a_terminal() {
    let text = pl0(project(), "grammar --strict --method slr", "").stdout;
    let table = &text[text.find("SLR(1) TABLE").unwrap()..];
    assert!(table.lines().all(|line| line.chars().count() <= 80) && table.matches("\nstate |").count() > 1);
}

#[test]
fn a_programs_error_has_its_place() {
    let folder = folder_with(&[("p.cm", "void main(void) {\n  x = ;\n}")]);
    let done = pl0(folder.path(), "grammar --strict --parse-file p.cm --message-format short", "");
    assert!(done.status == 1 && done.stderr.starts_with("p.cm:2:7: error[E102]: ACTION["), "{}", done.stderr);
    assert!(done.stdout.ends_with("is empty; expected: ID NUM (\n\nreject\n"), "{}", done.stdout);
}

#[test]
fn flags_that_make_no_sense_together_are_refused() {
    for arguments in [
        "--strict",
        "--table t.csv",
        "--parse a --check t.csv",
        "--check -",
        "--method ll1 --format dot",
        "--rewrite left-factor --format json",
        "--end ''",
    ] {
        assert_eq!(with_grammar("S -> a", arguments).status, 2, "{arguments}");
    }
    for arguments in ["--start S", "--strict --lang pl0x", "--strict --end '#'", "--lang tm --method slr"] {
        assert_eq!(pl0(project(), &format!("grammar {arguments}"), "").status, 2, "{arguments}");
    }
}
