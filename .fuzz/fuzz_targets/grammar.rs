//! Reads any bytes as a grammar. If they are one, builds a table, reports on it, parses with it, and rewrites it.
#![no_main]

use std::io::sink;

use pl0::MessageFormat;
use pl0::views::View;
use pl0::views::grammar::lr_tables::by_hand::Table;
use pl0::views::grammar::lr_tables::{self, Analysis, Method, ReadOptions, Symbols, rewrite};
use pl0::views::grammar::{Marks, Report, Trace, read_grammar, read_sentence, read_table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.yacc = bytes.len().is_multiple_of(7);
    options.ebnf = bytes.len().is_multiple_of(3).then_some(true);
    options.symbols = bytes.len().is_multiple_of(11).then_some(Symbols::Characters);
    let file = read_grammar("fuzz.txt", bytes, &options, None);
    assert_eq!(file.content.is_none(), file.diagnostics.iter().any(|found| found.is_error()));
    for diagnostic in &file.diagnostics {
        assert!(diagnostic.render(&file.source, MessageFormat::Human, false).ends_with('\n'));
    }
    // The time is for the reader, so only small grammars go further.
    let Some(grammar) =
        file.content.filter(|it| it.productions().iter().map(|it| it.right.len() + 1).sum::<usize>() < 24)
    else {
        return;
    };

    let (analysis, method) = (Analysis::new(&grammar), Method::ALL[bytes.len() % Method::ALL.len()]);
    let report = Report::new(&analysis, method).unwrap();
    report.write_text(&mut sink()).unwrap();
    let table = Table::build(&analysis, method).unwrap();
    for sentence in report.sentences.iter().take(2) {
        Trace::new(&analysis, &table, &read_sentence(&grammar, sentence)).write_text(&mut sink()).unwrap();
    }
    for rewritten in [rewrite::left_factor(&grammar), rewrite::remove_left_recursion(&grammar)].into_iter().flatten() {
        lr_tables::write(&rewritten);
    }

    // A table that we wrote must be correct, if its headings are plain text.
    if grammar.symbols().all(|symbol| grammar.name(symbol).bytes().all(|byte| byte.is_ascii_graphic())) {
        let mut csv = Vec::new();
        report.grid.write_csv(&mut csv).unwrap();
        let table = read_table(&grammar, "fuzz.csv", &csv, None).content.unwrap();
        assert!(Marks::new(&analysis, method, &table).unwrap().correct);
    }
});
