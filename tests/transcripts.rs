//! Golden transcripts of the views, the debugger and the TM's dialogue. `PL0_BLESS=1` rewrites them.
//!
//! In `tests/transcripts/*.txt`, a line `$ pl0 ARGUMENTS` is followed by its input, each line after `< `, and then by
//! what it prints.

mod common;

use std::fs;

use serde_json::Value;

/// State numbers change with any edit of a grammar, so the transcripts leave them out. Another test checks them.
fn without_states(line: &str) -> String {
    if let Ok(Value::Array(mut steps)) = serde_json::from_str(line) {
        steps.iter_mut().filter_map(Value::as_object_mut).for_each(|step| _ = step.shift_remove("states"));
        return steps.iter().map(Value::to_string).collect::<Vec<_>>().join("\n");
    }
    match line.rsplit_once("  0 ").filter(|_| {
        line.contains(" shift ") || line.contains(" reduce ") || line.contains(" accept ") || line.contains(" error ")
    }) {
        Some((step, stack)) => format!(
            "{step}  {}",
            stack.split(' ').filter(|word| word.parse::<u32>().is_err()).collect::<Vec<_>>().join(" ")
        ),
        None => line.to_owned(),
    }
}

#[test]
fn transcripts_are_as_recorded() {
    let folder = common::project().join("tests/transcripts");
    let paths: Vec<_> = fs::read_dir(&folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "txt")
        .collect();
    assert!(!paths.is_empty());
    for path in paths {
        let (recorded, mut actual) = (fs::read_to_string(&path).unwrap(), String::new());
        for exchange in recorded.split("$ pl0 ").skip(1) {
            let arguments = exchange.lines().next().unwrap();
            let input: Vec<&str> = exchange.lines().skip(1).map_while(|line| line.strip_prefix("< ")).collect();
            let done = common::pl0(&folder, arguments, &(input.join("\n") + "\n"));
            actual += &format!("$ pl0 {arguments}\n");
            actual.extend(input.iter().map(|line| format!("< {line}\n")));
            actual.extend((done.stdout + &done.stderr).lines().map(|line| without_states(line) + "\n"));
            actual += &format!("[status {}]\n\n", done.status);
        }
        if std::env::var_os("PL0_BLESS").is_some() {
            fs::write(&path, actual).unwrap();
        } else {
            assert!(
                actual == recorded,
                "{}\n{}",
                path.display(),
                similar::TextDiff::from_lines(&recorded, &actual).unified_diff()
            );
        }
    }
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&common::pl0(common::project(), arguments, "").stdout).unwrap()
}

/// Plays each move of a parse on the tables of `pl0 grammar`, as a student would by hand.
#[test]
fn the_grammars_tables_make_the_moves_that_the_parse_view_shows() {
    for (language, example) in [("pl0", "hailstones.pl0"), ("pl0x", "queens.pl0x"), ("cminus", "search.cm")] {
        let (grammar, parse) = (
            json(&format!("grammar --lang {language} --format json")),
            json(&format!("show parse --json examples/{example}")),
        );
        assert_eq!(grammar["lalr"], true);
        let (steps, mut stack) = (parse.as_array().unwrap(), vec![0]);
        let top = |step: &Value, field: &str| step[field].as_array().unwrap().last().unwrap().clone();
        for (number, step) in steps.iter().enumerate() {
            let lookahead = steps[number..]
                .iter()
                .find(|step| step["action"] == "shift")
                .map_or("$".into(), |shift| top(shift, "symbols"));
            let action =
                grammar["states"][stack[stack.len() - 1]]["action"][lookahead.as_str().unwrap()].as_str().unwrap();
            match (action.split_at(1), step["action"].as_str().unwrap()) {
                (("s", state), "shift") => stack.push(state.parse().unwrap()),
                (("r", production), "reduce") => {
                    assert_eq!(grammar["productions"][production.parse::<usize>().unwrap()], step["detail"]);
                    stack.truncate(step["depth"].as_u64().unwrap() as usize);
                    stack.push(
                        grammar["states"][stack[stack.len() - 1]]["goto"][top(step, "symbols").as_str().unwrap()]
                            .as_u64()
                            .unwrap() as usize,
                    );
                }
                other => assert_eq!((other, number + 1), ((("a", "cc"), "accept"), steps.len())),
            }
            assert_eq!(top(step, "states"), stack[stack.len() - 1]);
        }
    }
}

#[test]
fn the_grammars_other_forms_hold_the_same_tables() {
    let grammar = json("grammar --format json");
    let [text, csv, dot] = ["text", "csv", "dot"]
        .map(|format| common::pl0(common::project(), &format!("grammar --format {format}"), "").stdout);
    let rows: Vec<std::collections::HashMap<String, String>> =
        csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), grammar["states"].as_array().unwrap().len());
    for (number, (row, state)) in rows.iter().zip(grammar["states"].as_array().unwrap()).enumerate() {
        for (terminal, action) in state["action"].as_object().unwrap() {
            assert_eq!(row[terminal], *action);
        }
        for (name, next) in state["goto"].as_object().unwrap() {
            assert_eq!(row[name], next.to_string());
            assert!(dot.contains(&format!("  {number} -> {next} [label=\"{name}\", style=dashed];\n")));
        }
        assert!(text.contains(&format!("\nstate {number}\n    {}\n", state["kernel"][0].as_str().unwrap())));
    }
    assert!(dot.contains(r#"If -> \"if\" Condition • \"then\"\l"#));
    assert_eq!(grammar["first"]["Factor"], serde_json::json!(["\"(\"", "NAME", "NUMBER"]));
    assert_eq!(grammar["follow"]["Variables"], serde_json::json!(["\",\"", "\";\""]));
    assert!(text.ends_with("\nLALR(1): yes\nSLR(1): yes\n"));
    // In PL/0x a `:` can follow a name in an expression, and also one that is a label.
    let extended = common::pl0(common::project(), "grammar --lang pl0x", "").stdout;
    assert!(extended.contains("\nSLR(1): no\n  state ") && extended.ends_with(" would conflict on \":\"\n"));
}
