//! What must hold of any grammar, tried on seeded random ones.

mod common;

use std::collections::{BTreeMap, BTreeSet};

use common::every_way::{ll_symbols, lr_states};
use common::{LR_METHODS, all_strings, language, names, random_grammar, reduced_draft, seeds, tokens};
use fastrand::Rng;
use lr_tables::parse::{self, Failure, Parse};
use lr_tables::rewrite::{RewriteError, left_factor, remove_left_recursion};
use lr_tables::{Action, Analysis, ConflictKind, Method, Symbol};

const LENGTH: usize = 4;

/// With a conflict the parser may miss a sentence or loop, but what it accepts must still be one.
fn check_parse(parse: &Parse, input: &[Symbol], is_sentence: bool, has_conflicts: bool, seed: u64) {
    assert!(parse.is_accepted() == is_sentence || has_conflicts && is_sentence, "seed {seed}");
    assert_ne!(parse.outcome, Err(Failure::TooLong), "seed {seed}: a loop went unnoticed");
    if let Ok(tree) = &parse.outcome {
        assert_eq!(tree.derivation().pop().unwrap().symbols, input, "seed {seed}");
    }
}

#[test]
fn every_table_accepts_just_the_sentences() {
    let mut in_class = BTreeMap::new();
    for seed in seeds(50) {
        let grammar = random_grammar(seed);
        let (analysis, sentences, end) = (Analysis::new(&grammar), language(&grammar, LENGTH), grammar.end());
        let inputs = all_strings(&grammar, LENGTH);
        let is_sentence = |input: &[Symbol]| sentences.contains(&names(&grammar, input));
        for method in LR_METHODS {
            let table = analysis.lr_table(method).unwrap();
            assert_eq!(analysis.is_in_class(method), Some(!table.has_conflicts()), "seed {seed}");
            *in_class.entry(method).or_insert(0) += usize::from(!table.has_conflicts());
            for input in &inputs {
                let parse = parse::lr(&grammar, &table, &tokens(input));
                check_parse(&parse, input, is_sentence(input), table.has_conflicts(), seed);
                let accepts = |state: usize| table.cell(state, end).contains(&Action::Accept);
                assert_eq!(
                    lr_states(&grammar, &table, input, end).into_iter().any(accepts),
                    is_sentence(input),
                    "seed {seed}"
                );
            }
        }
        let (table, has_conflicts) =
            (analysis.ll_table().unwrap(), !analysis.conflicts(Method::Ll1).unwrap().is_empty());
        assert_eq!(analysis.is_in_class(Method::Ll1), Some(!has_conflicts), "seed {seed}");
        for input in &inputs {
            let parse = parse::ll(&analysis, &table, &tokens(input));
            check_parse(&parse, input, is_sentence(input), has_conflicts, seed);
            assert_eq!(ll_symbols(&grammar, &table, input, end).contains(&end), is_sentence(input), "seed {seed}");
        }
    }
    println!("without conflicts: {in_class:?}");
    assert!(in_class[&Method::Lr0] > 0 && in_class[&Method::Lalr] < in_class[&Method::Lr1]);
}

#[test]
fn every_conflict_has_an_example_that_reaches_it() {
    let mut reached = 0;
    for seed in seeds(40) {
        let grammar = reduced_draft(&mut Rng::with_seed(seed)).build().unwrap();
        let analysis = Analysis::new(&grammar);
        let ll_table = analysis.ll_table().unwrap();
        for &method in Method::ALL {
            let lr_table = analysis.lr_table(method).unwrap();
            for conflict in analysis.conflicts(method).unwrap() {
                let (terminal, left) = (conflict.terminal, conflict.items[0].left(&grammar));
                let reaches = |input: &[Symbol]| match conflict.state {
                    Some(state) => lr_states(&grammar, &lr_table, input, terminal).contains(&state),
                    None => ll_symbols(&grammar, &ll_table, input, terminal).contains(&left),
                };
                // SLR(1) can have a conflict in a cell that no input leads to.
                let Some(input) = conflict.example.as_ref().and_then(|example| example.input.clone()) else {
                    assert_eq!((method, conflict.kind), (Method::Slr, ConflictKind::ReduceReduce), "seed {seed}");
                    assert!(!all_strings(&grammar, 3).iter().any(|input| reaches(input)), "seed {seed}");
                    continue;
                };
                assert!(reaches(&input), "seed {seed}, {method}");
                reached += 1;

                // In these two, a shorter input may get to the cell although no sentence starts with it.
                let is_merged = (method, conflict.kind) == (Method::Lalr, ConflictKind::ReduceReduce);
                if !is_merged && conflict.kind != ConflictKind::FollowFollow {
                    let mut shorter = all_strings(&grammar, 2).into_iter().filter(|other| other.len() < input.len());
                    assert!(!shorter.any(|other| reaches(&other)), "seed {seed}, {method}");
                }
            }
        }
    }
    println!("{reached} examples reach their conflicts");
    assert!(reached > 0);
}

#[test]
fn lalr_is_lr1_with_its_states_merged() {
    for seed in seeds(300) {
        let grammar = reduced_draft(&mut Rng::with_seed(seed)).build().unwrap();
        let analysis = Analysis::new(&grammar);
        let merged = |method: Method| {
            let mut all = BTreeSet::new();
            for state in &analysis.automaton(method).unwrap().states {
                for (&item, lookaheads) in state.items.iter().zip(&state.lookaheads) {
                    all.extend(lookaheads.iter().map(|terminal| (state.core(), item, terminal)));
                }
            }
            all
        };
        assert_eq!(merged(Method::Lalr), merged(Method::Lr1), "seed {seed}");
    }
}

#[test]
fn the_sample_sentences_are_the_shortest() {
    for seed in seeds(200) {
        let grammar = random_grammar(seed);
        let sentences = language(&grammar, LENGTH);
        let mut lengths: Vec<usize> = sentences.iter().map(Vec::len).collect();
        lengths.sort();
        lengths.truncate(5);
        let mut samples = lr_tables::shortest_sentences(&grammar, 5);
        samples.retain(|sample| sample.len() <= LENGTH);
        assert_eq!(samples.iter().map(Vec::len).collect::<Vec<usize>>(), lengths, "seed {seed}");
        assert!(samples.iter().all(|sample| sentences.contains(&names(&grammar, sample))), "seed {seed}");
    }
}

#[test]
fn rewrites_keep_the_language_and_can_be_read_back() {
    let mut too_large = 0;
    for seed in seeds(150) {
        let grammar = random_grammar(seed);
        let sentences = language(&grammar, LENGTH);

        let factored = common::grammar(&lr_tables::write(&left_factor(&grammar).unwrap()));
        assert_eq!(language(&factored, LENGTH), sentences, "seed {seed}");
        let starts: BTreeSet<_> = factored.productions().iter().map(|it| (it.left, it.right.first())).collect();
        assert_eq!(starts.len(), factored.productions().len(), "seed {seed}");

        match remove_left_recursion(&grammar) {
            Ok(rewritten) => {
                let rewritten = common::grammar(&lr_tables::write(&rewritten));
                assert_eq!(language(&rewritten, LENGTH), sentences, "seed {seed}");
                assert_eq!(Analysis::new(&rewritten).defects().left_recursive, [], "seed {seed}");
            }
            Err(RewriteError::NoSentence) => {
                assert!(Analysis::new(&grammar).defects().unproductive.contains(&grammar.start()), "seed {seed}");
            }
            Err(_) => too_large += 1,
        }
    }
    println!("{too_large} too large");
    assert!(too_large * 100 <= seeds(150).end);
}
