//! Reads any text as a grammar. If it is one, builds a table, parses with it, and rewrites it.
#![no_main]

use lr_tables::{Analysis, Method, ReadOptions, Symbols, Table, parse, rewrite};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let mut options = ReadOptions::default();
    options.yacc = bytes.len().is_multiple_of(7);
    options.ebnf = bytes.len().is_multiple_of(3).then_some(true);
    options.symbols = bytes.len().is_multiple_of(11).then_some(Symbols::Characters);
    let reading = match lr_tables::read(&text, &options) {
        Ok(reading) => reading,
        Err(error) => return assert!(text.get(error.span).is_some()),
    };
    assert!(reading.remarks.iter().all(|remark| text.get(remark.span.clone()).is_some()));

    // The time is for the reader, so only small grammars go further.
    let grammar = reading.grammar;
    if grammar.productions().iter().map(|production| production.right.len() + 1).sum::<usize>() > 20 {
        return;
    }
    let (analysis, method) = (Analysis::new(&grammar), Method::ALL[bytes.len() % Method::ALL.len()]);
    let has_no_choice = analysis.conflicts(method).unwrap().is_empty() && !grammar.has_precedence();
    let table = analysis.table(method).unwrap();
    for sentence in lr_tables::shortest_sentences(&grammar, 2) {
        let input: Vec<_> =
            sentence.iter().map(|&it| parse::Token { text: String::new(), terminal: Some(it) }).collect();
        let parse = match &table {
            Table::Ll(table) => parse::ll(&analysis, table, &input),
            Table::Lr(table) => parse::lr(&grammar, table, &input),
        };
        assert!(parse.is_accepted() || !has_no_choice);
    }
    let rewrite = if bytes.len().is_multiple_of(2) { rewrite::left_factor } else { rewrite::remove_left_recursion };
    if let Ok(rewritten) = rewrite(&grammar) {
        assert!(lr_tables::write(&rewritten).ends_with('\n'));
    }
});
