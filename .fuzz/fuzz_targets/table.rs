//! Reads any bytes as a table. If they are one, marks it and parses with it.
#![no_main]

use std::io::sink;
use std::sync::LazyLock;

use pl0::MessageFormat;
use pl0::views::View;
use pl0::views::grammar::lr_tables::{self, Analysis, Grammar, Method, ReadOptions};
use pl0::views::grammar::{Marks, Trace, read_sentence, read_table};

static GRAMMAR: LazyLock<Grammar> =
    LazyLock::new(|| lr_tables::read("E -> id R\nR -> + id R | / E | ε", &ReadOptions::default()).unwrap().grammar);
static ANALYSIS: LazyLock<Analysis<'static>> = LazyLock::new(|| Analysis::new(&GRAMMAR));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = read_table(&GRAMMAR, "fuzz.csv", bytes, None);
    assert_eq!(file.content.is_none(), file.diagnostics.iter().any(|found| found.is_error()));
    for diagnostic in &file.diagnostics {
        assert!(diagnostic.render(&file.source, MessageFormat::Human, false).ends_with('\n'));
    }
    let Some(table) = file.content else { return };
    let marks = Marks::new(&ANALYSIS, Method::ALL[1 + bytes.len() % 4], &table).unwrap();
    marks.write_text(&mut sink()).unwrap();
    for (sentence, is_one) in [("id + id", true), ("id +", false)] {
        let trace = Trace::new(&ANALYSIS, &table, &read_sentence(&GRAMMAR, sentence));
        trace.write_text(&mut sink()).unwrap();
        // No table can accept what is no sentence, and a correct one accepts what is.
        assert!(trace.accepted == is_one || is_one && !marks.correct);
    }
});
