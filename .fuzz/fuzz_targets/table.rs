//! Reads any text as a table. If it is one, marks it and parses with it.
#![no_main]

use std::sync::LazyLock;

use lr_tables::by_hand::{mark_ll, mark_lr, read_table};
use lr_tables::{Analysis, Grammar, Method, ReadOptions, Table, parse};

static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| lr_tables::read("E -> id R\nR -> + id R | / E | ε", &ReadOptions::default()).unwrap().grammar);
static ANALYSIS: LazyLock<Analysis<'static>> = LazyLock::new(|| Analysis::new(&GRAMMAR));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let table = match read_table(&GRAMMAR, &text) {
        Ok(table) => table,
        Err(error) => return assert!(text.get(error.span).is_some()),
    };
    let mistakes = match &table {
        Table::Ll(table) => mark_ll(&ANALYSIS, table).unwrap(),
        Table::Lr(table) => mark_lr(&ANALYSIS, Method::ALL[2 + bytes.len() % 3], table).unwrap(),
    };
    assert!(mistakes.iter().all(|mistake| !mistake.reasons.is_empty()));
    for (sentence, is_one) in [("id + id", true), ("id +", false)] {
        let input = parse::tokens(&GRAMMAR, sentence);
        let parse = match &table {
            Table::Ll(table) => parse::ll(&ANALYSIS, table, &input),
            Table::Lr(table) => parse::lr(&GRAMMAR, table, &input),
        };
        // No table can accept what is no sentence, and a correct one accepts what is.
        assert!(parse.is_accepted() == is_one || is_one && !mistakes.is_empty());
    }
});
