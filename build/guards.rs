//! Mistakes in a grammar that would otherwise build, and then compile programs wrongly.

/// `tokens` is the text of the file that defines the language's `Token`.
pub fn check(grammar: &str, tokens: &str) -> Result<(), String> {
    let code: Vec<&str> = grammar.lines().map(without_comment).collect();
    let code = code.join("\n");
    refuse_inlined_actions(&code)?;
    refuse_failing_actions(&code)?;
    require_every_token(&code, tokens)
}

fn without_comment(line: &str) -> &str {
    let is_outside_quotes = |&(at, _): &(usize, &str)| line[..at].matches('"').count().is_multiple_of(2);
    line.match_indices("//").find(is_outside_quotes).map_or(line, |(at, _)| &line[..at])
}

/// An inlined rule's action runs when the rule around it is reduced, after the code of everything in between.
fn refuse_inlined_actions(grammar: &str) -> Result<(), String> {
    for after in grammar.split("#[inline]").skip(1) {
        let rule = first_rule(after);
        if words(rule).any(|word| word == "t") {
            let name = words(rule).next().unwrap_or_default();
            return Err(format!(
                "`{name}` emits or marks code, so it must not be #[inline]: its action would run too late, and jumps \
                 would go to the wrong address.\nRemove the attribute. If that leaves a conflict, give the rules that \
                 start alike one shared first part, as `If` does. See docs/extending.md."
            ));
        }
    }
    Ok(())
}

/// The driver goes on after every action, so that one run can report many errors.
fn refuse_failing_actions(grammar: &str) -> Result<(), String> {
    let has_failing_action = |line: &str| line.split('"').step_by(2).any(|unquoted| unquoted.contains("=>?"));
    match grammar.lines().position(has_failing_action) {
        None => Ok(()),
        Some(index) => Err(format!(
            "line {}: an action cannot fail with `=>?`, because the parse goes on after an error.\n\
             Write `=>`, report the error with `t.error(code, message)`, and give any value. See docs/extending.md.",
            index + 1
        )),
    }
}

/// The text up to the first `;` that is outside quotes and braces.
fn first_rule(text: &str) -> &str {
    let (mut depth, mut is_quoted) = (0, false);
    for (at, character) in text.char_indices() {
        match character {
            '"' => is_quoted = !is_quoted,
            '{' if !is_quoted => depth += 1,
            '}' if !is_quoted => depth -= 1,
            ';' if !is_quoted && depth == 0 => return &text[..at],
            _ => {}
        }
    }
    text
}

/// The parser takes a token that its `extern` block lacks for a stray character.
fn require_every_token(grammar: &str, tokens: &str) -> Result<(), String> {
    let declared: Vec<&str> = grammar.split("Token::").skip(1).filter_map(|after| words(after).next()).collect();
    for pattern in tokens.split("#[token(").skip(1) {
        let Some((attribute, after)) = pattern.split_once(")]") else { continue };
        // Of several patterns for one token, the last stands before its name.
        let Some(name) = words(after).next().filter(|_| !after.trim_start().starts_with('#')) else { continue };
        if name != "Comment" && !declared.contains(&name) {
            let spelling = attribute.split('"').nth(1).unwrap_or_default();
            return Err(format!(
                "the lexer has `Token::{name}`, but the `extern` block does not.\n\
                 Add this line to the block, at the end of the file:\n    \"{spelling}\" => Token::{name},"
            ));
        }
    }
    Ok(())
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}
