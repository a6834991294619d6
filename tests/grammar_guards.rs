//! The checks that the build makes of a grammar.

#[path = "../build/guards.rs"]
mod guards;

const GRAMMAR: &str = include_str!("../grammar/pl0.lalrpop");
const TOKENS: &str = include_str!("../src/pl0/token.rs");

#[test]
fn a_rule_that_marks_code_may_not_be_inlined() {
    let problem = guards::check(&GRAMMAR.replace("\nWhile:", "\n#[inline]\nWhile:"), TOKENS).unwrap_err();
    assert!(problem.starts_with("`While` emits or marks code"), "{problem}");
}

#[test]
fn other_rules_may_be() {
    assert_eq!(
        guards::check(&GRAMMAR.replace("\nRelation:", "\n// #[inline] t.here()\n#[inline]\nRelation:"), TOKENS),
        Ok(())
    );
}

#[test]
fn a_token_must_be_in_the_extern_block() {
    let tokens = TOKENS.replace("    Begin,\n", "    Begin,\n    #[token(\"beg\", ignore(case))]\n    Beg,\n");
    assert!(guards::check(GRAMMAR, &tokens).unwrap_err().ends_with("\"beg\" => Token::Beg,"));
}
