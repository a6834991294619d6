//! Edits the parser that LALRPOP generated, so that `src/parsing` can drive it and read its tables.
//!
//! Error messages, `pl0 show parse` and `pl0 grammar` all work from those tables, and so follow any grammar edit.
//! Each edit here is checked, so that code of another shape stops the build instead of making a wrong parser.

use std::collections::BTreeMap;

/// The error says what was looked for in vain.
pub fn expose(grammar: &str, generated: &str) -> Result<String, String> {
    // LALRPOP's own names start with two underscores, or with more if the grammar has two in a row anywhere.
    let mut prefix = "__".to_owned();
    while grammar.contains(&prefix) {
        prefix.push('_');
    }
    let mut parser = Generated { code: generated.to_owned(), prefix };
    let productions = parser.productions()?;
    parser.use_our_driver()?;
    parser.add_tables(&productions)?;
    parser.drop_error_values()?;
    parser.inline_tables()?;
    Ok(parser.code)
}

struct Generated {
    code: String,
    prefix: String,
}

/// What the generated code says about one production. Its function looks like this:
///
/// ```text
/// fn __reduce32<
///     // Expression = Term => ActionFn(73);
///     let __sym0 = __pop_Variant3(__symbols);
///     let __nt = super::__action73::<>(t, __sym0);
///     __symbols.push((__start, __Symbol::Variant3(__nt), __end));
/// ```
#[derive(Default)]
struct Reduction<'a> {
    text: Option<&'a str>,
    action: &'a str,
    /// Its column of the GOTO table. The production that accepts has none.
    nonterminal: Option<&'a str>,
    /// The variants of the stack's symbol type that it pops last and that it pushes.
    popped: Option<&'a str>,
    pushed: Option<&'a str>,
}

impl Generated {
    /// Code in which `__` stands for the prefix.
    fn spelt(&self, code: &str) -> String {
        code.replace("__", &self.prefix)
    }

    fn replace_once(&mut self, old: &str, new: &str) -> Result<(), String> {
        match self.code.matches(old).count() {
            1 => self.replace_all(old, new),
            count => Err(format!("it has `{}` {count} times, not once", old.trim())),
        }
    }

    fn replace_all(&mut self, old: &str, new: &str) -> Result<(), String> {
        if !self.code.contains(old) {
            return Err(format!("it has no `{}`", old.trim()));
        }
        self.code = self.code.replace(old, new);
        Ok(())
    }

    /// It gets the tokens as they are. LALRPOP would wrap each in a large `Result`, but our lexers never fail.
    fn use_our_driver(&mut self) -> Result<(), String> {
        let any_token =
            between(&self.code, &self.spelt("__TOKEN: "), "\n").ok_or("its `parse` has no type of token")?;
        self.replace_once(&format!("{}{any_token}", self.spelt("__TOKEN: ")), "")?;
        self.replace_once(&self.spelt("Item=__TOKEN>"), "Item=(u32, Token, u32)>")?;
        self.replace_once(&self.spelt("let mut __tokens = __tokens.map(|t| __ToTriple::to_triple(t));"), "")?;
        self.replace_once(&self.spelt("__state_machine::Parser::drive("), "crate::parsing::drive(&TABLES, t.context,")
    }

    fn add_tables(&mut self, productions: &str) -> Result<(), String> {
        let tables = self.spelt(
            "static BLOCKS: std::sync::OnceLock<crate::parsing::Blocks> = std::sync::OnceLock::new();
            pub(crate) static TABLES: crate::parsing::Tables = crate::parsing::Tables {
                terminals: __TERMINAL,
                productions: PRODUCTIONS,
                states: __EOF_ACTION.len(),
                token_action: |state, terminal| __action(state as _, terminal).into(),
                end_action: |state| __EOF_ACTION[state].into(),
                goto: |state, nonterminal| __goto(state as _, nonterminal) as usize,
                phrasebook: &<Token as crate::parsing::Vocabulary>::PHRASEBOOK,
                blocks: &BLOCKS,
            };",
        );
        let place = self.spelt("const __TERMINAL:");
        let productions = format!("const PRODUCTIONS: &[crate::parsing::Production] = &[{productions}];");
        self.replace_once(&place, &format!("{productions}\n{tables}\n{place}"))?;
        self.code += &self.spelt("\npub(crate) use self::__parse__Program::TABLES;\n");
        Ok(())
    }

    /// The value of `!` is large, and would make every symbol on the parser's stack as large. No action reads it.
    fn drop_error_values(&mut self) -> Result<(), String> {
        let Some(variant) = self.error_variant()? else { return Ok(()) };
        self.replace_once(
            &self.spelt(&format!("__Symbol::{variant}(recovery)")),
            &self.spelt(&format!("__Symbol::{variant}(())")),
        )?;
        self.replace_all(&self.spelt("__lalrpop_util::ErrorRecovery<u32, Token, &'static str>"), "()")
    }

    /// The variant that holds the value of `!`, unless the grammar has no `!`.
    fn error_variant(&self) -> Result<Option<String>, String> {
        let (_, function) = self.code.split_once("fn error_recovery_symbol(").ok_or("it has no symbol for `!`")?;
        let body = function.split('}').next().unwrap_or_default();
        if body.contains("error recovery not enabled") {
            return Ok(None);
        }
        let variant = between(body, &self.spelt("__Symbol::"), "(recovery)").ok_or("it has no variant for `!`")?;
        Ok(Some(variant.to_owned()))
    }

    /// Saves two calls in each reduction.
    fn inline_tables(&mut self) -> Result<(), String> {
        self.replace_once("#[inline]\n        fn goto(", "#[inline(always)] fn goto(")?;
        for function in ["    fn __goto(", "    fn __reduce<"] {
            let function = self.spelt(function);
            self.replace_once(&function, &format!("    #[inline(always)]\n{function}"))?;
        }
        Ok(())
    }

    /// The productions in the order of their numbers, as Rust expressions.
    fn productions(&self) -> Result<String, String> {
        let reductions = self.reductions();
        let mut code = String::new();
        for number in 0..=reductions.keys().last().copied().unwrap_or_default() {
            let missing = || format!("it does not describe production {number}");
            let reduction = reductions.get(&number).ok_or_else(missing)?;
            let (name, right) = reduction.text.and_then(|text| text.split_once(" = ")).ok_or_else(missing)?;
            let symbols = symbols(right);
            let nonterminal = reduction.nonterminal.map_or("None".to_owned(), |column| format!("Some({column})"));
            let only_renames = symbols.len() == 1 && symbols != ["!"] && self.leaves_value_alone(reduction)?;
            code += &format!(
                "crate::parsing::Production {{
                    name: {name:?}, nonterminal: {nonterminal}, symbols: &{symbols:?}, only_renames: {only_renames},
                }},"
            );
        }
        if reductions.values().filter(|reduction| reduction.nonterminal.is_none()).count() != 1 {
            return Err("it does not have exactly one production that accepts; only `Program` may be `pub`".to_owned());
        }
        Ok(code)
    }

    fn reductions(&self) -> BTreeMap<usize, Reduction<'_>> {
        let [function, pop, push] =
            ["fn __reduce", "= __pop_", "__symbols.push((__start, __Symbol::"].map(|code| self.spelt(code));
        // The actions, which are the user's own text, come after the parser's module.
        let module = self.code.split("\n}\n").next().unwrap_or_default();
        let mut reductions: BTreeMap<usize, Reduction<'_>> = BTreeMap::new();
        let mut number = 0;
        for line in module.lines().map(str::trim) {
            // Each production's code starts with its number, as a match arm or in a function's name.
            let heading = line.strip_suffix(" => {").or_else(|| between(line, &function, "<"));
            if let Some(Ok(found)) = heading.map(str::parse) {
                number = found;
            } else if let Some(column) = between(line, "nonterminal_produced: ", ",") {
                reductions.entry(number).or_default().nonterminal = Some(column);
            } else if let Some((text, action)) = line.strip_prefix("// ").and_then(|it| it.rsplit_once("=> ActionFn("))
            {
                let reduction = reductions.entry(number).or_default();
                reduction.text = Some(text);
                reduction.action = action.trim_end_matches(");");
            } else if let Some(variant) = between(line, &pop, "(") {
                reductions.entry(number).or_default().popped = Some(variant);
            } else if let Some(variant) = between(line, &push, "(") {
                reductions.entry(number).or_default().pushed = Some(variant);
            }
        }
        reductions
    }

    /// Whether a production of one symbol would put back on the stack just what it took off.
    ///
    /// LALRPOP gives a variant to each spelling of a type. So from `Chain` to `crate::translate::Chain` the value has
    /// to move to another variant, though the action only passes it on.
    fn leaves_value_alone(&self, reduction: &Reduction<'_>) -> Result<bool, String> {
        if reduction.nonterminal.is_none() {
            return Ok(false);
        }
        let (Some(popped), Some(pushed)) = (reduction.popped, reduction.pushed) else {
            return Err(format!("it does not show the values of `{}`", reduction.text.unwrap_or_default().trim()));
        };
        let heading = self.spelt(&format!("\nfn __action{}<", reduction.action));
        let body = self.code.split_once(&heading).and_then(|(_, function)| function.split_once("\n{\n"));
        let (_, body) = body.ok_or_else(|| format!("it has no `{}`", heading.trim()))?;
        Ok(popped == pushed && (body.starts_with('}') || body.starts_with(&self.spelt("    __0\n}"))))
    }
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    let (_, rest) = text.split_once(before)?;
    rest.split_once(after).map(|(inside, _)| inside)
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
