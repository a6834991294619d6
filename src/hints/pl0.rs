//! Mistakes in PL/0. Many of them are right in PL/0+.

use super::ForeignWord;
use super::common::{self, OTHER_TYPES, RELATIONS, STATEMENT_ENDS};
use super::like_pascal as pascal;
use crate::diagnostics::{Diagnostic, quoted};
use crate::parsing::{Hint, Scene, Tokens};
use crate::pl0::Token;
use crate::source::Span;
use crate::{Message, message};

pub(crate) const PL0: &[Hint] = &[
    common::spare_comment_closer,
    common::real_number,
    common::hash_line,
    |scene| common::relation_backwards(scene, "#"),
    common::power,
    pascal::equals_to_assign,
    pascal::space_in_becomes,
    pascal::initialiser,
    pascal::declaration_among_statements,
    pascal::colon_after_heading,
    pascal::for_in,
    pascal::else_if,
    pascal::case_statement,
    pascal::do_while,
    pascal::section_of_pascal,
    pascal::other_word_for_procedure,
    |scene| common::step_or_compound(scene, ":="),
    call_without_call,
    other_statement,
    other_word_for_var,
    type_after_colon,
    parameters,
    bracket,
    text,
    double_equals,
    and_or,
    not,
    word_for_operator,
    sign_after_operator,
    for_of_c,
    heading_of_c,
];

pub(crate) fn foreign_to_pl0(word: &str) -> Option<ForeignWord> {
    match word {
        "true" => ForeignWord::new("1", message!("this language has no `true`: write 1")),
        "false" => ForeignWord::new("0", message!("this language has no `false`: write 0")),
        _ => None,
    }
}

fn in_pl0plus() -> Message {
    message!("PL/0+ has this: see `--lang pl0plus`")
}

/// The parser may not have got to the declaration yet, so the text is searched.
fn is_procedure(scene: &Scene<'_>, token: isize) -> bool {
    const MAX_TOKENS: usize = 100_000;
    let mut previous = Token::Invalid;
    let mut tokens = Tokens::<Token>::new(scene.source.text()).without_comments().take(MAX_TOKENS);
    scene.is_name(token)
        && tokens.any(|(start, next, end)| {
            let follows_keyword = std::mem::replace(&mut previous, next) == Token::Procedure;
            follows_keyword && scene.source.slice(Span::new(start, end)).eq_ignore_ascii_case(scene.text(token))
        })
}

/// `p;` and `p();`
fn call_without_call(scene: &Scene<'_>) -> Option<Diagnostic> {
    let has_parentheses = scene.word(0) == "(" && scene.word(1) == ")";
    let ends_statement = STATEMENT_ENDS.contains(&scene.word(0));
    if !scene.expects(":=") || !(has_parentheses || ends_statement) || !is_procedure(scene, -1) {
        return None;
    }
    let call = format!("call {}", scene.text(-1));
    let message = message!("a procedure is run with `call`: write {call}", call = quoted(&call));
    let error = scene.error(scene.spans(-1, if has_parentheses { 1 } else { -1 }), message);
    let error = error.replace(scene.span(-1).part(0, 0), "call ");
    Some(if has_parentheses { error.delete(scene.spans(0, 1)) } else { error })
}

/// A statement of another language, whose first word has been taken for a variable.
fn other_statement(scene: &Scene<'_>) -> Option<Diagnostic> {
    if !scene.is_name(-1) {
        return None;
    }
    let (span, word, is_first) = (scene.span(-1), quoted(scene.text(-1)), scene.expects(":="));
    Some(match scene.word(-1) {
        "print" | "println" | "printf" | "writeln" | "output" | "out" | "puts" if is_first => {
            scene.mend(span, "write", message!("PL/0 has no {word}: it prints with `write`", word))
        }
        "readln" | "input" | "scanf" | "in" if is_first => {
            scene.mend(span, "read", message!("PL/0 has no {word}: it reads with `read`", word))
        }
        "input" | "readln" if scene.word(0) == "(" => {
            scene.error(span, message!("PL/0 has no {word}: it reads with the statement `read(x)`", word))
        }
        "return" | "exit" | "break" | "continue" if is_first => {
            scene.error(span, message!("PL/0 has no {word}: use a condition to skip the rest", word))
        }
        _ => return None,
    })
}

/// `int total;`
fn other_word_for_var(scene: &Scene<'_>) -> Option<Diagnostic> {
    let word = scene.word(-1);
    let is_type = matches!(word, "int" | "integer" | "bool" | "boolean" | "let") || OTHER_TYPES.contains(&word);
    if !is_type || !scene.is_name(0) {
        return None;
    }
    let (span, word) = (scene.span(-1), quoted(scene.text(-1)));
    Some(if scene.word(-2) == "var" {
        scene.mend(span, "", no_types())
    } else {
        scene.mend(span, "var", message!("PL/0 declares variables with `var`, not with {word}", word))
    })
}

fn no_types() -> Message {
    message!("PL/0 declares no types: every variable holds an integer")
}

fn type_after_colon(scene: &Scene<'_>) -> Option<Diagnostic> {
    if scene.word(0) != ":" || !scene.is_name(1) || !scene.expects(",") {
        return None;
    }
    if scene.word(1) == "array" {
        return Some(no_arrays(scene, scene.spans(0, 1)));
    }
    Some(scene.mend(scene.spans(0, 1), "", no_types()).note(in_pl0plus()))
}

/// `procedure p(a)` and `call p(1)`
fn parameters(scene: &Scene<'_>) -> Option<Diagnostic> {
    if scene.word(0) != "(" || !scene.is_name(-1) {
        return None;
    }
    let closer = scene.closer_of(0)?;
    let list = scene.spans(0, closer);
    match scene.word(-2) {
        "procedure" | "call" if closer == 1 => {
            Some(scene.mend(list, "", message!("a procedure of PL/0 has no parentheses after its name")))
        }
        "var" => Some(no_arrays(scene, list)),
        keyword if matches!(keyword, "procedure" | "call") || is_procedure(scene, -1) => {
            let message = message!("procedures of PL/0 have no parameters: pass values in variables");
            Some(scene.error(list, message).note(in_pl0plus()))
        }
        _ => None,
    }
}

fn no_arrays(scene: &Scene<'_>, span: Span) -> Diagnostic {
    scene.error(span, message!("PL/0 has no arrays, but PL/0+ has: see `--lang pl0plus`"))
}

/// Wirth's first compiler had `[` for `<=` and `]` for `>=`.
fn bracket(scene: &Scene<'_>) -> Option<Diagnostic> {
    let relation = match scene.word(0) {
        "[" if scene.line_from(0).contains(']') => return Some(no_arrays(scene, scene.spans(0, scene.closer_of(0)?))),
        "[" => "<=",
        "]" => ">=",
        _ => return None,
    };
    let message = message!("`{bracket}` is an old way to write `{relation}`", bracket = scene.word(0), relation);
    scene.expects(relation).then(|| scene.mend(scene.span(0), relation, message))
}

fn text(scene: &Scene<'_>) -> Option<Diagnostic> {
    let span = common::quoted_text(scene)?;
    Some(scene.error(span, message!("PL/0 has no text: it prints only numbers")).note(in_pl0plus()))
}

fn double_equals(scene: &Scene<'_>) -> Option<Diagnostic> {
    Some(scene.mend(scene.symbol("==")?, "=", message!("PL/0 compares with a single `=`")))
}

fn and_or(scene: &Scene<'_>) -> Option<Diagnostic> {
    let span_of = |word, symbol| if scene.word(0) == word { Some(scene.span(0)) } else { scene.symbol(symbol) };
    let both = "ok := 0; if a then if b then ok := 1";
    let (span, message, code) = if let Some(span) = span_of("or", "||") {
        let either = "ok := 0; if a then ok := 1; if b then ok := 1";
        (span, message!("PL/0 has no \"or\": a condition is a single comparison"), either)
    } else if let Some(span) = span_of("and", "&&") {
        (span, message!("PL/0 has no \"and\": a condition is a single comparison"), both)
    } else if common::is_chain(scene) {
        (scene.span(0), message!("comparisons do not chain: a condition has only one"), both)
    } else {
        return None;
    };
    // To nest two `if`s would not do for a loop, nor before an `else`.
    let way = message!("work it out first, with `{code}`, and test `ok = 1`; a loop must do so before each test", code);
    Some(scene.error(span, message).note(way).note(in_pl0plus()))
}

/// `not (a = 1)` is mended to `a # 1`.
fn not(scene: &Scene<'_>) -> Option<Diagnostic> {
    // `odd` is expected only where a condition starts. The word `not` has been taken for a variable.
    let negation = if scene.word(0) == "!" && scene.expects("odd") {
        0
    } else if scene.word(-1) == "not" && scene.expects("#") {
        -1
    } else {
        return None;
    };
    let (span, next) = (scene.span(negation), negation + 1);
    let condition = (next..).take_while(|&token| !matches!(scene.word(token), "then" | "do" | ";" | ""));
    let relations: Vec<isize> = condition.filter(|&token| RELATIONS.contains(&scene.word(token))).collect();
    let [relation] = relations[..] else {
        return Some(scene.error(span, message!("PL/0 has no \"not\": write the opposite comparison")));
    };
    let opposite = opposite(scene.word(relation));
    let message = message!("PL/0 has no \"not\": write the opposite relation, `{opposite}`", opposite);
    let error = scene.error(span, message).replace(scene.span(relation), opposite);
    Some(match scene.closer_of(next) {
        Some(closer) if scene.word(next) == "(" && closer > relation => {
            error.delete(scene.spans(negation, next)).delete(scene.span(closer))
        }
        _ => error.delete(span),
    })
}

fn opposite(relation: &str) -> &'static str {
    match relation {
        "=" => "#",
        "<" => ">=",
        "<=" => ">",
        ">" => "<=",
        ">=" => "<",
        _ => "=",
    }
}

fn word_for_operator(scene: &Scene<'_>) -> Option<Diagnostic> {
    let span = scene.span(0);
    match scene.word(0) {
        "mod" if scene.expects("%") => {
            let note = message!("the textbook's language has neither, and needs `a - a / b * b`");
            Some(scene.mend(span, "%", message!("PL/0 has no `mod`: write `%`")).note(note))
        }
        "div" if scene.expects("/") => Some(scene.mend(span, "/", message!("PL/0 has no `div`: `/` gives an integer"))),
        _ => None,
    }
}

fn sign_after_operator(scene: &Scene<'_>) -> Option<Diagnostic> {
    if !matches!(scene.word(-1), "+" | "-" | "*" | "/" | "%") || scene.word(0) != "-" {
        return None;
    }
    let error = scene.error(scene.span(0), message!("a sign can only start an expression: write `a * (-b)`"));
    let is_simple = scene.is_name(1) || scene.is_number(1);
    Some(if is_simple { error.replace(scene.span(0), "(-").replace(scene.span(1).after(), ")") } else { error })
}

fn for_of_c(scene: &Scene<'_>) -> Option<Diagnostic> {
    if scene.word(-1) != "for" || scene.word(0) != "(" {
        return None;
    }
    let closer = scene.closer_of(0)?;
    let message = message!("PL/0 does not have C's `for`: write `for i := first to last do`");
    Some(scene.error(scene.spans(-1, closer), message).note(in_pl0plus()))
}

/// `if (n > 0) write(n)`
fn heading_of_c(scene: &Scene<'_>) -> Option<Diagnostic> {
    let keyword = ["then", "do"].into_iter().find(|keyword| scene.expects(keyword))?;
    let opener = (scene.first..0).find(|&token| scene.closer_of(token) == Some(-1) && scene.word(token) == "(")?;
    let is_whole = matches!(scene.word(opener - 1), "if" | "while") && !scene.expects("*");
    if !is_whole {
        return None;
    }
    let message = message!("a condition has no parentheses, and `{keyword}` comes after it", keyword);
    let error = scene.error(scene.span(-1).after(), message);
    if scene.line_from(-1)[1..].trim_start().starts_with('{') {
        return Some(error.note(message!("`{{ }}` is a comment in PL/0: put the body in `begin` and `end`")));
    }
    Some(error.delete(scene.span(opener)).replace(scene.span(-1), format!(" {keyword}")))
}
