//! Our LALR(1) and LR(1) tables against bison's, cell by cell: `cargo test -p lr-tables --test bison -- --ignored`.

mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;
use lr_tables::{Action, Analysis, Grammar, LrTable, Method};

/// A state's cells by their headings. A conflict has several actions.
type Row = BTreeMap<String, BTreeSet<Action>>;

/// A third of the grammars have precedence, and some have actions in the middle of a rule.
fn random_yacc_file(seed: u64) -> String {
    let rng = &mut Rng::with_seed(seed);
    let mut text = "%token a b c d\n".to_owned();
    let mut terminals = ["a", "b", "c", "d"];
    rng.shuffle(&mut terminals);
    let ranked = if seed.is_multiple_of(3) { &terminals[..rng.usize(1..=4)] } else { &[] };
    for level in ranked.chunks(rng.usize(1..=2)) {
        let directive = rng.choice(["%left", "%left", "%right", "%nonassoc", "%precedence"]).unwrap();
        text += &format!("{directive} {}\n", level.join(" "));
    }
    text += "%%\n";
    for mut rule in common::reduced_draft(rng).rules {
        if rng.u8(..20) == 0 {
            rule.right.insert(rng.usize(..=rule.right.len()), "{ act(); }".to_owned());
        }
        if let Some(terminal) = rng.choice(ranked).filter(|_| rng.u8(..5) == 0) {
            rule.right.push(format!("%prec {terminal}"));
        }
        text += &format!("{} : {} ;\n", rule.left, rule.right.join(" "));
    }
    text
}

fn bisons_rows(folder: &Path, method: Method) -> Vec<Row> {
    let kind = if method == Method::Lalr { "-Dlr.type=lalr" } else { "-Dlr.type=canonical-lr" };
    let whole_table = ["-Dlr.default-reduction=accepting", "-Dlr.keep-unreachable-state"];
    let mut bison = Command::new("bison");
    bison.current_dir(folder).env("LC_ALL", "C").args([kind, "-Wnone", "--report=state", "g.y"]).args(whole_table);
    assert!(bison.status().expect("bison is not installed").success());

    let report = fs::read_to_string(folder.join("g.output")).unwrap();
    let mut rows: Vec<Row> = Vec::new();
    for line in report[report.find("\nState 0\n").unwrap()..].lines() {
        // An action that lost a conflict is in brackets.
        let line = line.replace(['[', ']'], "");
        let (symbol, action) = match line.split_whitespace().collect::<Vec<&str>>()[..] {
            ["State", _] => {
                rows.push(Row::new());
                continue;
            }
            ["$end", "shift,", ..] => ("$", Action::Accept),
            [symbol, "shift,", .., state] => (symbol, Action::Shift(state.parse().unwrap())),
            [symbol, "go", "to", "state", state] => (symbol, Action::Goto(state.parse().unwrap())),
            [symbol, "reduce", "using", "rule", rule, _] => (symbol, Action::Reduce(rule.parse().unwrap())),
            [symbol, "error", "(nonassociative)"] => (symbol, NO_ACTION),
            _ => continue,
        };
        rows.last_mut().unwrap().entry(symbol.replace("$end", "$")).or_default().insert(action);
    }
    // `%nonassoc` makes the cell an error, whatever else is in it.
    rows.iter_mut().for_each(|row| row.retain(|_, cell| !cell.contains(&NO_ACTION)));
    rows
}

const NO_ACTION: Action = Action::Reduce(usize::MAX);

/// Walks both tables from their start, and gives the number of conflicts met.
fn compare(grammar: &Grammar, ours: &LrTable, theirs: &[Row], about: &str) -> usize {
    // bison has one more state, for after the end marker.
    assert_eq!(ours.state_count() + 1, theirs.len(), "{about}");
    let mut partners = BTreeMap::from([(0, 0)]);
    let mut waiting = vec![0];
    let mut conflicts = 0;
    while let Some(state) = waiting.pop() {
        let their_row = &theirs[partners[&state]];
        let mut our_row = Row::new();
        for (symbol, cell) in ours.row(state) {
            let name = grammar.name(symbol);
            let their_target = their_row.get(name).and_then(|cell| cell.iter().find_map(|action| action.target()));
            let mut partner = |next: usize| {
                *partners.entry(next).or_insert_with(|| {
                    waiting.push(next);
                    their_target.expect(about)
                })
            };
            our_row.insert(name.to_owned(), cell.iter().map(|action| action.map_target(&mut partner)).collect());
            conflicts += usize::from(cell.len() > 1);
        }
        assert_eq!(&our_row, their_row, "state {state} of {about}");
    }
    assert_eq!(partners.values().collect::<BTreeSet<_>>().len(), partners.len(), "{about}");
    conflicts
}

#[test]
#[ignore = "needs bison"]
fn states_and_conflicts_are_bisons() {
    let folder = tempfile::tempdir().unwrap();
    let (mut states, mut conflicts) = (0, 0);
    for seed in common::seeds(60) {
        let text = random_yacc_file(seed);
        fs::write(folder.path().join("g.y"), &text).unwrap();
        let grammar = common::grammar(&text);
        let analysis = Analysis::new(&grammar);
        for method in [Method::Lalr, Method::Lr1] {
            let table = analysis.lr_table(method).unwrap();
            let about = format!("{method} for seed {seed}:\n{text}");
            conflicts += compare(&grammar, &table, &bisons_rows(folder.path(), method), &about);
            states += table.state_count();
        }
    }
    println!("{states} states and {conflicts} conflicts agree");
    assert!(conflicts > 0);
}
