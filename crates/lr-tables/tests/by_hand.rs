//! Reading and marking tables.

mod common;

use common::{LR_METHODS, grammar, reduced_draft, seeds};
use fastrand::Rng;
use lr_tables::by_hand::{Mistake, as_text, mark_ll, mark_lr, read_table};
use lr_tables::parse::{self, Failure};
use lr_tables::{Action, Analysis, Grammar, LrTable, Method, Table};

const LIST: &str = "S -> + S | b";

fn lr_table(grammar: &Grammar, csv: &str) -> LrTable {
    match read_table(grammar, csv).unwrap() {
        Table::Lr(table) => table,
        Table::Ll(_) => panic!("not an LR table"),
    }
}

fn mistakes(rules: &str, method: Method, csv: &str) -> Vec<Mistake> {
    let grammar = grammar(rules);
    match read_table(&grammar, csv).unwrap() {
        Table::Ll(table) => mark_ll(&Analysis::new(&grammar), &table).unwrap(),
        Table::Lr(table) => mark_lr(&Analysis::new(&grammar), method, &table).unwrap(),
    }
}

#[test]
fn tables_are_read_as_people_and_spreadsheets_write_them() {
    for csv in [
        "state,'+,b,$,S\n0,s2,s3,,1\n1,,,acc,\n2,s2,s3,,4\n3,,,r2,\n4,,,r1,\n",
        "STATE,+,B,$,S\n0,s2,s3,,1.0\n1,,,acc,\n2,s2,s3,,4.0\n3,,,r2,\n4,,,r1,\n",
        "sep=;\n状态;ACTION;;;GOTO\n;b;+;#;S\nI7;S3;S2;;I1\nI1;;;Accept;\nI2;S3;S2;;I4\nI3;;;R2;\nI4;;;R1;\n;;;;\n",
        "S\t$\tstate\tb\t\"=\"\"+\"\"\"\n\tr1\t4\n\tr2\t3\n4\t-\t2\ts3\ts2\n\tacc\t0\n0\t\t1\tshift 3\tshift 2\n",
    ] {
        assert_eq!(mistakes(LIST, Method::Slr, csv), [], "{csv}");
    }
}

#[test]
fn a_faulty_table_is_refused_at_its_fault() {
    for (csv, place, message) in [
        ("state,+,x\n0,s1,\n", "x", "not a symbol"),
        ("state,+,b\n0,s1,shift\n", "shift", "not an action"),
        ("state,+,S\n0,r9,\n", "r9", "no production 9"),
        ("state,+,S\n0,,r1\n", "r1", "not the number of a state"),
        ("state,+,b\n7,s1,\n7,,\n", "7", "has a row already"),
        ("state,+,b\n0,s1,,s2\n", "s2", "no heading"),
        ("state,+,b\n", "state", "no rows"),
        (",+,b\nS,S -> c,\n", "S -> c", "not a production"),
        ("hello\n", "hello", "headings"),
    ] {
        let error = read_table(&grammar(LIST), csv).unwrap_err();
        assert!(csv[error.span.clone()] == *place && error.to_string().contains(message), "{error:?}");
    }
}

#[test]
fn a_wrong_cell_is_given_with_what_decides_it() {
    let csv = "state,+,b,$,S\n10,s12,s13,,11\n11,,,acc,\n12,s12,,,14\n13,,r2,r2,\n14,,,r1,\n";
    let found = mistakes(LIST, Method::Slr, csv);
    let summary = |it: &Mistake| {
        format!("{:?} {:?} {}>{}: {}", it.row, it.column, it.found, it.expected, it.reasons[0].english())
    };
    assert_eq!(
        found.iter().map(summary).collect::<Vec<String>>(),
        [
            r#"Some("12") Some("b") >s13: the state has S -> • b, so b leads to the state with [S -> b •]"#,
            r#"Some("13") Some("b") r2>: the state has S -> b •, but b is not in FOLLOW(S) = { $ }"#,
        ]
    );
}

#[test]
fn two_shifts_in_a_cell_are_a_mistake_with_a_reason() {
    let found = mistakes("S -> b", Method::Slr, "state,b,$,S\n0,s1/s2,,2\n1,,r1,\n2,,acc,\n");
    assert!(matches!(&found[..], [only] if only.expected == "s1" && only.reasons.len() == 1), "{found:?}");
}

#[test]
fn an_ll_table_may_have_productions_right_sides_or_numbers() {
    let rules = "E -> n R\nR -> / n R | ε";
    assert_eq!(mistakes(rules, Method::Ll1, ",n,/,#\nE,E→nR,,\nR,,/ n R,3\n"), []);
    let found = mistakes(rules, Method::Ll1, ",n,/,#\nE,1,,\nR,,R -> / n R / R -> ε,ε\n");
    assert_eq!(found.len(), 1);
    let reasons: Vec<String> = found[0].reasons.iter().map(lr_tables::Message::english).collect();
    assert_eq!(reasons, ["/ is in neither FIRST(ε) = { ε } nor FOLLOW(R) = { $ }"]);
}

#[test]
fn a_faulty_table_fails_a_parse_and_does_not_hang_it() {
    let grammar = grammar("S -> A b\nA -> ε");
    let outcome = |rows: &str| {
        let table = lr_table(&grammar, &format!("state,b,$,S,A\n{rows}"));
        parse::lr(&grammar, &table, &parse::tokens(&grammar, "b")).outcome.unwrap_err()
    };
    assert_eq!(outcome("0,r2,,,0"), Failure::Loop);
    assert_eq!(outcome("0,r1,,,"), Failure::NoHandle(1));
    assert_eq!(outcome("0,r2,,,"), Failure::NoGoto(0, grammar.symbol("A").unwrap()));
    assert_eq!(outcome("0,s1,,,\n1,,acc,,"), Failure::FalseEnd);
}

/// The table with its states renumbered and its rows shuffled. The first row is the headings.
fn disguised(grammar: &Grammar, table: &LrTable, rng: &mut Rng) -> Vec<Vec<String>> {
    let mut labels: Vec<usize> = (0..table.state_count()).collect();
    rng.shuffle(&mut labels);
    let columns: Vec<_> = grammar.terminals().chain(grammar.nonterminals()).collect();
    let mut rows = vec![vec!["state".to_owned()]];
    rows[0].extend(columns.iter().map(|&symbol| as_text(grammar.name(symbol))));
    for state in 0..table.state_count() {
        let cell = |&symbol| {
            let renumbered = table.cell(state, symbol).iter().map(|action| action.map_target(|next| labels[next]));
            Action::cell_text(&renumbered.collect::<Vec<Action>>())
        };
        rows.push([labels[state].to_string()].into_iter().chain(columns.iter().map(cell)).collect());
    }
    rng.shuffle(&mut rows[1..]);
    rows
}

#[test]
fn any_numbering_is_correct_and_one_slip_is_one_mistake() {
    let (mut slips, mut pinned) = (0, 0);
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let grammar = reduced_draft(rng).build().unwrap();
        let analysis = Analysis::new(&grammar);
        for method in LR_METHODS {
            let mark = |rows: &[Vec<String>]| {
                let csv: String = rows.iter().map(|row| row.join(",") + "\n").collect();
                mark_lr(&analysis, method, &lr_table(&grammar, &csv)).unwrap()
            };
            let mut rows = disguised(&grammar, &analysis.lr_table(method).unwrap(), rng);
            assert_eq!(mark(&rows), [], "seed {seed}");

            let (row, column) = (rng.usize(1..rows.len()), rng.usize(1..rows[0].len()));
            let (state, production) = (rng.usize(..rows.len() - 1), rng.usize(1..grammar.productions().len()));
            let slip = match rng.u8(..3) {
                0 => String::new(),
                _ if column > grammar.terminals().count() => state.to_string(),
                1 => format!("s{state}"),
                _ => format!("r{production}"),
            };
            if std::mem::replace(&mut rows[row][column], slip) == rows[row][column] {
                continue;
            }
            let places: Vec<_> = mark(&rows).into_iter().map(|mistake| (mistake.row, mistake.column)).collect();
            assert!(!places.is_empty(), "seed {seed}");
            slips += 1;
            pinned += usize::from(places == [(Some(rows[row][0].clone()), Some(rows[0][column].clone()))]);
        }
    }
    println!("{pinned} of {slips} slips were pinned to their cell alone");
    assert!(pinned * 100 >= slips * 99);
}
