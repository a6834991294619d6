//! Edits the parser that LALRPOP generated, so that `src/parsing` can drive it and read its tables.
//!
//! Error messages, `pl0 show parse` and `pl0 grammar` all work from those tables, and so follow any grammar edit.

use std::collections::BTreeMap;

const DRIVE: &str = "__state_machine::Parser::drive(";
const TERMINALS: &str = "const __TERMINAL:";

/// Gives `None` if the generated code does not have the shape that this file knows.
pub fn expose(generated: &str) -> Option<String> {
    let generated = &with_tables_inlined(&without_error_values(generated));
    let (before, after) = generated.split_once(TERMINALS).filter(|(_, after)| after.contains(DRIVE))?;
    let after = after.replacen(DRIVE, "crate::parsing::drive(&TABLES, t.context,", 1);
    let productions = productions(generated)?;
    Some(format!(
        "pub(crate) use self::__parse__Program::TABLES;
        {before}
        const PRODUCTIONS: &[crate::parsing::Production] = &[{productions}];
        pub(crate) static TABLES: crate::parsing::Tables = crate::parsing::Tables {{
            terminals: __TERMINAL,
            productions: PRODUCTIONS,
            states: __EOF_ACTION.len(),
            token_action: |state, terminal| __action(state as _, terminal).into(),
            end_action: |state| __EOF_ACTION[state].into(),
            goto: |state, nonterminal| __goto(state as _, nonterminal) as usize,
        }};
        {TERMINALS}{after}"
    ))
}

/// The value of `!` is large, and would make every symbol on the parser's stack as large. No action reads it.
fn without_error_values(generated: &str) -> String {
    generated.replace("__lalrpop_util::ErrorRecovery<u32, Token, &'static str>", "()").replace("(recovery)", "(())")
}

/// Saves two calls in each reduction.
fn with_tables_inlined(generated: &str) -> String {
    generated
        .replace("    fn __goto(", "    #[inline(always)]\n    fn __goto(")
        .replace("    fn __reduce<", "    #[inline(always)]\n    fn __reduce<")
}

/// The productions in the order of their numbers, as Rust expressions.
fn productions(generated: &str) -> Option<String> {
    let (mut texts, mut nonterminals) = (BTreeMap::new(), BTreeMap::new());
    // Each production's code starts with its number, as a match arm or in a function's name.
    let mut number: usize = 0;
    for line in generated.lines().map(str::trim) {
        let heading = line.strip_suffix(" => {").or_else(|| line.strip_prefix("fn __reduce")?.strip_suffix('<'));
        if let Some(Ok(found)) = heading.map(str::parse) {
            number = found;
        } else if let Some(nonterminal) = line.strip_prefix("nonterminal_produced: ") {
            nonterminals.insert(number, nonterminal.trim_end_matches(','));
        } else if let Some((text, action)) = line.strip_prefix("// ").and_then(|line| line.rsplit_once("=> ActionFn("))
        {
            texts.insert(number, (text, action.trim_end_matches(");")));
        }
    }
    let production = |number: usize| {
        let (text, action) = texts.get(&number)?;
        let (name, right) = text.split_once(" = ")?;
        // The production that accepts has no place in the GOTO table.
        let nonterminal = nonterminals.get(&number).map_or("None".to_owned(), |index| format!("Some({index})"));
        let symbols = symbols(right);
        let only_renames = symbols.len() == 1
            && symbols != ["!"]
            && nonterminals.contains_key(&number)
            && passes_value_on(generated, action)?;
        Some(format!(
            "crate::parsing::Production {{
                name: {name:?}, nonterminal: {nonterminal}, symbols: &{symbols:?}, only_renames: {only_renames},
            }},"
        ))
    };
    (0..texts.len().max(1)).map(production).collect()
}

/// Whether an action of one symbol gives that symbol's value, and does nothing else.
fn passes_value_on(generated: &str, action: &str) -> Option<bool> {
    let (_, function) = generated.split_once(&format!("\nfn __action{action}<"))?;
    let (signature, rest) = function.split_once("\n{\n")?;
    Some(rest.starts_with("    __0\n}") || rest.starts_with('}') && signature.contains("(u32, (), u32)"))
}

/// Splits at the commas that are outside quotes and the brackets of a macro.
fn symbols(right: &str) -> Vec<&str> {
    let (mut depth, mut is_quoted) = (0, false);
    let is_separator = |character: char| {
        match character {
            '"' => is_quoted = !is_quoted,
            '<' | '(' if !is_quoted => depth += 1,
            '>' | ')' if !is_quoted => depth -= 1,
            _ => {}
        }
        character == ',' && !is_quoted && depth == 0
    };
    let symbols = right.split(is_separator).map(str::trim).filter(|symbol| !symbol.is_empty());
    symbols.map(|symbol| if symbol == "error" { "!" } else { symbol }).collect()
}
