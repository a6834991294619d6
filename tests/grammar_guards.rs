//! The checks that the build makes of a grammar, and of the parser that LALRPOP generates from it.
//!
//! `.ci/extensions` also builds and runs a parser from a grammar with `__` and a type that is spelt in two ways.

#[path = "../build/guards.rs"]
mod guards;
#[path = "../build/tables.rs"]
mod tables;

const GRAMMAR: &str = include_str!("../grammar/pl0.lalrpop");
const TOKENS: &str = include_str!("../src/pl0/token.rs");
const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/pl0.rs"));

#[track_caller]
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "there is no `{old}` to edit");
    text.replace(old, new)
}

#[test]
fn a_rule_that_marks_code_may_not_be_inlined() {
    let problem = guards::check(&edited(GRAMMAR, "\nWhile:", "\n#[inline]\nWhile:"), TOKENS).unwrap_err();
    assert!(problem.starts_with("`While` emits or marks code"), "{problem}");
}

#[test]
fn other_rules_may_be() {
    let grammar = edited(GRAMMAR, "\nRelation:", "\n// #[inline] t.here()\n#[inline]\nRelation:");
    assert_eq!(guards::check(&grammar, TOKENS), Ok(()));
}

#[test]
fn a_token_must_be_in_the_extern_block() {
    let tokens = edited(TOKENS, "    Begin,\n", "    Begin,\n    #[token(\"beg\", ignore(case))]\n    Beg,\n");
    assert!(guards::check(GRAMMAR, &tokens).unwrap_err().ends_with("\"beg\" => Token::Beg,"));
}

#[test]
fn an_action_may_not_fail() {
    let grammar = edited(GRAMMAR, r#""while" => t.here()"#, r#""while" =>? Ok(t.here())"#);
    let line = grammar.lines().position(|line| line.contains("=>?")).unwrap() + 1;
    assert!(guards::check(&grammar, TOKENS).unwrap_err().starts_with(&format!("line {line}: an action cannot fail")));
    assert_eq!(
        guards::check(&edited(GRAMMAR, r#""while" => t.here()"#, r#""=>?" => t.here() // =>?"#), TOKENS),
        Ok(())
    );
}

#[test]
fn generated_code_of_another_shape_is_refused() {
    assert!(tables::expose(GRAMMAR, GENERATED).is_ok());
    for relied_on in [
        "Parser::drive(",
        "TERMINAL:",
        "ErrorRecovery<u32, Token",
        "(recovery)",
        "fn error_recovery_symbol(",
        "goto(state: i",
        "_reduce<",
        "nonterminal_produced",
        "ActionFn(",
        "_pop_",
        "symbols.push((",
        "_action",
    ] {
        let changed = edited(GENERATED, relied_on, &relied_on.to_uppercase().replace("TERMINAL:", "TOKEN:"));
        assert!(tables::expose(GRAMMAR, &changed).is_err(), "{relied_on}");
    }
}

#[test]
fn the_shared_parser_names_no_keyword() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let files_in = |folder: &str| std::fs::read_dir(root.join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let text_of = |path: std::path::PathBuf| std::fs::read_to_string(path).unwrap_or_default();
    let grammars: String = files_in("grammar").map(text_of).collect();
    let tokens = grammars.lines().filter_map(|line| line.trim().split_once(" => Token::")).map(|(token, _)| token);
    let keywords: Vec<&str> = tokens.filter(|token| token[1..].starts_with(char::is_lowercase)).collect();
    let shared: String = files_in("src/parsing").chain(files_in("src/parsing/recovery")).map(text_of).collect();
    assert!(keywords.contains(&"\"elif\"") && shared.contains("struct Complaint"));
    for keyword in keywords {
        assert!(!shared.contains(keyword), "src/parsing has {keyword}");
    }
}
