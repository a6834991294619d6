//! Grammars whose sets, tables and verdicts are well known.

mod common;

use common::grammar;
use lr_tables::rewrite::{left_factor, remove_left_recursion};
use lr_tables::{Analysis, ConflictKind, Grammar, Method, ReadOptions, RemarkKind, Symbol, TooLarge, parse, write};

const EXPRESSIONS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
const POINTERS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";
const CROSSED: &str = "S -> a A c | b B c | a B d | b A d\nA -> x\nB -> x";
const DANGLING_ELSE: &str = "S -> if S R | x\nR -> ε | else S";

fn text(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> String {
    grammar.text_of(&symbols.collect::<Vec<Symbol>>())
}

#[test]
fn first_and_follow_see_through_empty_productions() {
    let grammar = remove_left_recursion(&grammar(EXPRESSIONS)).unwrap();
    assert_eq!(write(&grammar), "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n");
    let analysis = Analysis::new(&grammar);
    let sets_of = |name: &str| {
        let (sets, symbol) = (analysis.sets(), grammar.symbol(name).unwrap());
        (
            sets.is_nullable(symbol),
            text(&grammar, sets.first(symbol).iter()),
            text(&grammar, sets.follow(symbol).iter()),
        )
    };
    assert_eq!(sets_of("E'"), (true, "+".into(), ") $".into()));
    assert_eq!(sets_of("F"), (false, "( id".into(), "+ * ) $".into()));
    assert_eq!(text(&grammar, analysis.select(6).iter()), "+ ) $");
}

#[test]
fn each_method_is_stronger_than_the_one_before() {
    for (rules, verdicts, states) in [
        ("S -> C C\nC -> c C | d", [true, true, true, true, true], [7, 10]),
        (EXPRESSIONS, [false, false, true, true, true], [12, 22]),
        (POINTERS, [false, false, false, true, true], [10, 14]),
        (CROSSED, [false, false, false, false, true], [13, 14]),
        (DANGLING_ELSE, [false; 5], [8, 14]),
    ] {
        let grammar = grammar(rules);
        let analysis = Analysis::new(&grammar);
        assert_eq!(Method::ALL.iter().map(|&it| analysis.is_in_class(it).unwrap()).collect::<Vec<bool>>(), verdicts);
        assert_eq!([Method::Lalr, Method::Lr1].map(|it| analysis.lr_table(it).unwrap().state_count()), states);
    }
}

#[test]
fn a_conflict_names_the_method_that_is_free_of_it() {
    for (rules, method, kind, input, free_in) in [
        (EXPRESSIONS, Method::Ll1, ConflictKind::FirstFirst, "ε", Some(Method::Slr)),
        (EXPRESSIONS, Method::Lr0, ConflictKind::ShiftReduce, "id", Some(Method::Slr)),
        (POINTERS, Method::Slr, ConflictKind::ShiftReduce, "id", Some(Method::Lalr)),
        (CROSSED, Method::Slr, ConflictKind::ReduceReduce, "a x", Some(Method::Lr1)),
        (DANGLING_ELSE, Method::Ll1, ConflictKind::FirstFollow, "if x", None),
        (DANGLING_ELSE, Method::Lr1, ConflictKind::ShiftReduce, "if if x", None),
    ] {
        let grammar = grammar(rules);
        let conflict = Analysis::new(&grammar).conflicts(method).unwrap().swap_remove(0);
        let example = grammar.text_of(&conflict.example.unwrap().input.unwrap());
        assert_eq!((conflict.kind, example.as_str(), conflict.free_in), (kind, input, free_in), "{rules}");
    }
}

#[test]
fn both_parsers_give_an_else_to_the_nearest_if() {
    let grammar = grammar(DANGLING_ELSE);
    let (analysis, input) = (Analysis::new(&grammar), parse::tokens(&grammar, "if if x else x"));
    let top_down = parse::ll(&analysis, &analysis.ll_table().unwrap(), &input);
    let bottom_up = parse::lr(&grammar, &analysis.lr_table(Method::Lalr).unwrap(), &input);
    for tree in [top_down.outcome.unwrap(), bottom_up.outcome.unwrap()] {
        let outer_else = tree.nodes[tree.root].children[2];
        assert_eq!(tree.nodes[outer_else].children, []);
    }
}

#[test]
fn precedence_lines_settle_conflicts_in_a_plain_file() {
    let grammar = grammar("%nonassoc <\n%left +-\n%right NEG\nE->E<E|E+E|E-E|-E %prec NEG|i");
    let table = Analysis::new(&grammar).lr_table(Method::Lalr).unwrap();
    assert!(!table.has_conflicts());
    let top = |sentence: &str| {
        let tree = parse::lr(&grammar, &table, &parse::tokens(&grammar, sentence)).outcome.ok()?;
        Some(grammar.production_text(tree.nodes[tree.root].production?))
    };
    assert_eq!(top("i+i-i").as_deref(), Some("E -> E - E"));
    assert_eq!(top("-i+i").as_deref(), Some("E -> E + E"));
    assert_eq!(top("i<i<i"), None);
}

#[test]
fn useless_and_cyclic_nonterminals_are_found() {
    let grammar = grammar("S -> A | B | s\nA -> N S N\nN -> ε\nB -> b B\nU -> U u | u");
    let defects = Analysis::new(&grammar).defects();
    let lists = [defects.unreachable, defects.unproductive, defects.cyclic, defects.left_recursive];
    assert_eq!(lists.map(|list| grammar.text_of(&list)), ["U", "B", "S A", "S A U"]);
}

#[test]
fn rewrites_change_no_more_than_they_must() {
    let indirect = remove_left_recursion(&grammar("S -> A x | y\nA -> A z | S w | ε")).unwrap();
    assert_eq!(write(&indirect), "S -> A x | y\nA -> y w A' | A'\nA' -> z A' | x w A' | ε\n");
    let factored = left_factor(&grammar("S -> a b c | a b | x | a d")).unwrap();
    assert_eq!(write(&factored), "S -> a S' | x\nS' -> b S'' | d\nS'' -> c | ε\n");
}

#[test]
fn limits_are_errors_and_leave_the_rest_working() {
    let kind = |text: String| lr_tables::read(&text, &ReadOptions::default()).err().map(|error| error.kind);
    assert_eq!(kind(" ".repeat(lr_tables::MAX_BYTES + 1)), Some(RemarkKind::TooLarge));
    assert_eq!(kind("S -> a\n".repeat(10_001)), Some(RemarkKind::TooLarge));
    assert_eq!(kind("S -> a\n".repeat(10_000)), None);

    let grammar = grammar(&format!("S -> {}", "a ".repeat(100_000)));
    let analysis = Analysis::new(&grammar);
    assert_eq!(analysis.lr_table(Method::Lr0), Err(TooLarge::States));
    assert_eq!([Method::Ll1, Method::Lalr].map(|method| analysis.is_in_class(method)), [Some(true), None]);
}
