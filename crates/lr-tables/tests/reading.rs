//! Grammars as people type them.

use lr_tables::{ReadOptions, RemarkKind, Symbols, read};

fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

/// The written productions, with ` ¦ ` between them.
fn productions_with(text: &str, options: &ReadOptions) -> String {
    let grammar = read(text, options).unwrap_or_else(|error| panic!("{text}\n{error:?}")).grammar;
    grammar.written_productions().map(|number| grammar.production_text(number)).collect::<Vec<String>>().join(" ¦ ")
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let read = cases.iter().map(|&(text, wanted)| (text, wanted, productions_with(text, &ReadOptions::default())));
    let wrong: Vec<_> = read.filter(|(_, wanted, found)| wanted != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn remarks(text: &str, kind: RemarkKind) -> Vec<String> {
    let all = read(text, &ReadOptions::default()).unwrap().remarks;
    all.into_iter().filter(|remark| remark.kind == kind).map(|remark| remark.to_string()).collect()
}

#[test]
fn a_file_has_one_arrow_and_a_rule_splits_at_its_first() {
    for arrow in ["->", "::=", ":", "=", "→", "-->", "=>", ":="] {
        check(&[(&format!("S {arrow} a T\nT{arrow}b"), "S -> a T ¦ T -> b")]);
    }
    check(&[
        ("stmt = id = expr\nexpr = id", "stmt -> id = expr ¦ expr -> id"),
        ("post -> post -> id | id", "post -> post -> id ¦ post -> id"),
        ("A->-A|>", "A -> - A ¦ A -> >"),
        ("list\n  : list item\n  | item\n  ;\nitem\n  : x\n  ;", "list -> list item ¦ list -> item ¦ item -> x"),
    ]);
}

#[test]
fn symbols_are_characters_if_a_nonterminal_touches_one() {
    check(&[
        ("E->E+T|T\nT->(E)|id|num", "E -> E + T ¦ E -> T ¦ T -> ( E ) ¦ T -> id ¦ T -> num"),
        ("S->aSb|ab", "S -> a S b ¦ S -> a b"),
        ("S -> a S | bSc", "S -> a S ¦ S -> b S c"),
        ("S→aS∣b\n∣ε", "S -> a S ¦ S -> b ¦ S -> ε"),
        ("S->0S1|01", "S -> 0 S 1 ¦ S -> 0 1"),
        ("E->TE’\nE’->+TE’|eps\nT->i", "E -> T E' ¦ E' -> + T E' ¦ E' -> ε ¦ T -> i"),
        ("S->S'S''\nS'->a\nS''->bS'cS'", "S -> S' S'' ¦ S' -> a ¦ S'' -> b S' c S'"),
        ("E->TE1\nE1->+TE1|ε\nT->i", "E -> T E1 ¦ E1 -> + T E1 ¦ E1 -> ε ¦ T -> i"),
        ("S -> ab | c", "S -> ab ¦ S -> c"),
        ("S -> IF E THEN S | ID\nE -> TRUE", "S -> IF E THEN S ¦ S -> ID ¦ E -> TRUE"),
        ("S -> while E do S | x := E\nE -> (E) | id", "S -> while E do S ¦ S -> x := E ¦ E -> ( E ) ¦ E -> id"),
    ]);
    assert_eq!(productions_with("S->ab|c", &options(|it| it.symbols = Some(Symbols::Characters))), "S -> a b ¦ S -> c");
    assert_eq!(productions_with("S->aS|c", &options(|it| it.symbols = Some(Symbols::Words))), "S -> aS ¦ S -> c");
    assert!(remarks("Start->S\nS->aSb|c", RemarkKind::Doubt)[0].starts_with("`aSb` is read as one"));
    assert!(remarks("E->E+i|i", RemarkKind::Note)[0].contains("--symbols"));
}

#[test]
fn words_may_touch_punctuation() {
    check(&[
        (
            "call->id(args);|id();\nargs->args,id|id",
            "call -> id ( args ) ; ¦ call -> id ( ) ; ¦ args -> args , id ¦ args -> id",
        ),
        ("expr->expr-term|x:=-term\nterm->n", "expr -> expr - term ¦ expr -> x := - term ¦ term -> n"),
        ("a-list -> a-list end-if | #include", "a-list -> a-list end-if ¦ a-list -> #include"),
        ("call -> System.out ( id.id ) | call.x", "call -> System.out ( id . id ) ¦ call -> call . x"),
        ("$list -> $list,$item|$item\n$item -> x", "$list -> $list , $item ¦ $list -> $item ¦ $item -> x"),
        ("S->if(S)S|x", "S -> if ( S ) S ¦ S -> x"),
        ("type -> type [] | int", "type -> type [] ¦ type -> int"),
        ("op -> && | || | |= | <=", "op -> && ¦ op -> || ¦ op -> |= ¦ op -> <="),
        ("op->&&|||", "op -> && ¦ op -> ||"),
        ("or -> or || x | x", "or -> or || x ¦ or -> x"),
    ]);
}

#[test]
fn angle_names_and_quotes_are_taken_off() {
    check(&[
        ("<a list> ::= <a  list>,<项>|<项>\n<项> ::= x", "a list -> a list , 项 ¦ a list -> 项 ¦ 项 -> x"),
        ("<r> ::= <|<=|<>|>|<r> < <r>", "r -> < ¦ r -> <= ¦ r -> <> ¦ r -> > ¦ r -> r < r"),
        ("<r> ::= <r><<r>|<r>><r>", "r -> r < r ¦ r -> r > r"),
        ("<e> ::= <t><e>'\n<e>' ::= <t>'+'<t>\n<t> ::= x", "e -> t e' ¦ e' -> t + t ¦ t -> x"),
        ("s -> “if” ‘x’ \"|\" '//' s' | '\\''\ns' -> x'+'s", "s -> if x | // s' ¦ s -> ' ¦ s' -> x + s"),
        ("text -> \" chars \"", "text -> \" chars \""),
        ("<program> ::= program <id>", "<program> -> program id"),
        ("number -> 'number' number", "number -> 'number' number"),
    ]);
}

#[test]
fn the_empty_string_has_many_spellings() {
    for empty in ["ε", "", "空", "''", "@", "λ", "eps", "epsilon", "EPSILON", "empty", "^", "$", "#", "e", "/* none */"]
    {
        check(&[
            (&format!("S->aS|{empty}"), "S -> a S ¦ S -> ε"),
            (&format!("s -> {empty} | a s"), "s -> ε ¦ s -> a s"),
        ]);
    }
    check(&[
        ("<s> ::= a <s> | <空>", "s -> a s ¦ s -> ε"),
        ("s -> a | empty\nempty ->", "s -> a ¦ s -> empty ¦ empty -> ε"),
        ("S -> e | ε", "S -> e ¦ S -> ε"),
        ("S -> e | a e", "S -> e ¦ S -> a e"),
        ("S -> S ^ a | '@'", "S -> S ^ a ¦ S -> @"),
        ("s -> op | ε\nop -> & | ^", "s -> op ¦ s -> ε ¦ op -> & ¦ op -> ^"),
        ("rel -> = | # | <", "rel -> = ¦ rel -> # ¦ rel -> <"),
    ]);
    let with = |epsilon: &str| options(|it| it.epsilon = Some(epsilon.to_owned()));
    assert_eq!(productions_with("S->aS|nil|@", &with("nil")), "S -> a S ¦ S -> ε ¦ S -> @");
    assert_eq!(productions_with("S -> ^ | ε", &with("none")), "S -> ^ ¦ S -> 'ε'");
    assert_eq!(remarks("S -> a S | @", RemarkKind::Note).len(), 1);
    assert_eq!(remarks("S -> a S | #", RemarkKind::Doubt).len(), 1);
}

#[test]
fn a_rule_may_take_several_lines() {
    check(&[
        ("S -> a\n| b\n   c\n  -> d |\ne f", "S -> a ¦ S -> b c ¦ S -> d ¦ S -> e f"),
        ("  S -> a\n\tb", "S -> a b"),
        ("  S -> a T\n    T -> b", "S -> a T ¦ T -> b"),
        ("set =\n   id = value ;\nvalue = x ;", "set -> id = value ¦ value -> x"),
        ("a ::=\n | b\n | c\nb ::=\n | x\nc ::=\n | y", "a -> b ¦ a -> c ¦ b -> x ¦ c -> y"),
        ("a ::=\n | b\nb ::= x", "a -> ε ¦ a -> b ¦ b -> x"),
        ("bit -> 0 |\n   1 | 2", "bit -> 0 ¦ bit -> 1 ¦ bit -> 2"),
    ]);
}

#[test]
fn what_stands_around_the_rules_is_skipped() {
    check(&[
        (
            "1. S -> A // it's first\n(2) A->B\n3 B -> C\n④C -> c\nr5: C -> d",
            "S -> A ¦ A -> B ¦ B -> C ¦ C -> c ¦ C -> d",
        ),
        ("1 S -> a\n2   | b", "S -> a ¦ S -> b"),
        ("S -> A  (1)\nA -> a  (2)", "S -> A ¦ A -> a"),
        ("My grammar\n2\nS A\nTerminals: a b\nS -> A\nA -> a", "S -> A ¦ A -> a"),
        ("Sums\n1\n+ i\nE = E + i | i", "E -> E + i ¦ E -> i"),
        ("S -> a S.\nS -> .", "S -> a S ¦ S -> ε"),
        ("S -> a ;\nS -> b", "S -> a ; ¦ S -> b"),
    ]);
}

#[test]
fn ebnf_is_expanded_if_a_bracket_is_quoted() {
    check(&[
        ("s -> { s } | a [ b ]", "s -> { s } ¦ s -> a [ b ]"),
        ("s -> '(' [ a ] { ',' a }", "s -> ( s_opt s_rep ¦ s_opt -> a ¦ s_opt -> ε ¦ s_rep -> , a s_rep ¦ s_rep -> ε"),
        (
            "s -> '(' a+ a* (b | c) (d)",
            "s -> ( a s_rep s_rep s_alt d ¦ s_rep -> a s_rep ¦ s_rep -> ε ¦ s_alt -> b ¦ s_alt -> c",
        ),
        ("e -> e + e | '(' e? ')'", "e -> e + e ¦ e -> ( e_opt ) ¦ e_opt -> e ¦ e_opt -> ε"),
        ("s = \"(\", s, \")\" | \",\";", "s -> ( s ) ¦ s -> ,"),
    ]);
    let ebnf = options(|it| it.ebnf = Some(true));
    assert_eq!(productions_with("E->i{+i}", &ebnf), "E -> i E_rep ¦ E_rep -> + i E_rep ¦ E_rep -> ε");
}

#[test]
fn the_start_symbol_and_the_end_marker_are_found() {
    let goal = |text: &str, options: &ReadOptions| read(text, options).unwrap().grammar.production_text(0);
    let usual = ReadOptions::default();
    assert_eq!(goal("文法 G[B]:\nA -> a\nB -> A", &usual), "B' -> B");
    assert_eq!(goal("G[B]: A -> a\nB -> A", &usual), "B' -> B");
    assert_eq!(goal("%start B\nA -> a\nB -> A", &usual), "B' -> B");
    assert_eq!(goal("%start B\nA -> a\nB -> A", &options(|it| it.start = Some("A".into()))), "A' -> A");
    assert_eq!(goal("E -> E'\nE' -> a", &usual), "E'' -> E");
    assert_eq!(goal("S' -> S $\nS -> a", &usual), "S' -> S");
    check(&[("S -> E $\nE -> a", "S -> E ¦ E -> a"), ("S -> E $\nE -> $ a", "S -> E $ ¦ E -> $ a")]);
    let grammar = read("S -> $ S | a", &usual).unwrap().grammar;
    assert_eq!(grammar.name(grammar.end()), "#");
}

#[test]
fn a_yacc_file_loses_its_code() {
    let file = r#"%{ int depth; /* %% */ %}
        %union { int n; }
        %define api.value.type {struct { int x; }}
        %token <n> NUM 300 "number" LE "<="
        %left '+' LE
        %start top
        %%
        /*
        e -> e + e
        */
        e : e[left] '+' e { $$ = '}'; } | e "<=" e %prec '+' | "number" // }
        top : %empty | top { open("{"); } e '\n' | error ';' ;
        %%
        int main() { it's over"#;
    let wanted = r"e -> e + e ¦ e -> e LE e ¦ e -> NUM ¦ top -> ε ¦ $@1 -> ε ¦ top -> top $@1 e \n ¦ top -> error ;";
    check(&[(file, wanted), ("%left +\n%%\nE -> E + E | i", "E -> E + E ¦ E -> i")]);
    assert_eq!(read(file, &ReadOptions::default()).unwrap().remarks, []);
}

#[test]
fn a_name_without_a_rule_gets_its_likely_spelling() {
    let warnings = |text: &str| remarks(text, RemarkKind::NameWithoutRule).join("\n");
    assert!(warnings("block -> statment\nstatement -> x").ends_with("did you mean `statement`?"));
    assert!(warnings("<a> ::= <trem>\n<term> ::= x").ends_with("did you mean `<term>`?"));
    assert!(warnings("S->aS|bB").starts_with("`B` has no rule"));
    assert!(warnings("a-list -> int ID ( param-list )").starts_with("`param-list` has no rule"));
    assert_eq!(warnings("decl -> const consts ID\nconsts -> NUM"), "");
    assert_eq!(warnings("Expr -> Expr Plus Id | Num"), "");
}

#[test]
fn an_error_has_its_place() {
    for (text, place, message) in [
        ("", "", "no rule"),
        ("Dear reader,\nhello", "Dear reader,", "no rule"),
        ("var x;\nbegin\n  x := 1 end.", "var x;", "not a grammar"),
        ("S -> a\nB => b\nB -> c", "B => b", "the file's arrow is `->`"),
        ("B ::= b\nS -> a\nS -> c", "B ::= b", "the file's arrow is `->`"),
        ("S -> a\nthe end", "the end", "not a rule"),
        ("a B -> c\nS -> a", "a B -> c", "exactly one name"),
        ("∣ a -> b", "∣ a -> b", "exactly one name"),
        ("S -> '(' { a", "{", "not closed"),
        ("S -> '(' a ]", "]", "closes nothing"),
        ("%start T\nS -> a", "T", "has no rule"),
        ("S -> %prec a b", "%prec", "last"),
        ("%%\ns : a { oops", "{", "not closed"),
        ("%%\ns : a + b ;", "+", "quotes"),
    ] {
        let error = read(text, &ReadOptions::default()).unwrap_err();
        assert!(text[error.span.clone()] == *place && error.to_string().contains(message), "{text}\n{error:?}");
    }
}

#[test]
fn what_is_written_reads_back() {
    for text in ["s -> '|' 'e' | 'eps' | '//'", "S -> 'aS' S ';'", "<a b> ::= 'a b' '(' | \"'\"", "<p> ::= p <p> | 'ε'"]
    {
        let grammar = read(text, &ReadOptions::default()).unwrap().grammar;
        check(&[(&lr_tables::write(&grammar), &productions_with(text, &ReadOptions::default()))]);
    }
}

#[test]
fn a_reading_that_is_probably_not_meant_gets_a_warning() {
    for (text, warning) in [
        ("S -> a S b | ab", "`ab` is read as one terminal"),
        ("S -> 0 S 1 | 01", "`01` is read as one terminal"),
        ("S -> while E do S | id=E\nE -> TE | T\nT -> id", "`while` is cut into letters"),
        ("op -> * | / | // | %", "`//` starts a comment"),
        ("op -> * | //", "`//` starts a comment"),
        ("%left PLUS\nE -> E + E | i", "`PLUS` stands in no rule"),
        ("S->aS|b\n  aab#", "this line is indented"),
        ("sum -> [ + | - ] term", "this alternative does not close its `[`"),
    ] {
        let found = remarks(text, RemarkKind::Doubt);
        assert!(found.len() == 1 && found[0].starts_with(warning), "{text}: {found:?}");
    }
    for text in [
        "S -> a S b | id // the end\n// S -> a | b",
        "S->aS\n  |ab",
        "S->aS|\n  ab",
        "bracket -> [ | ] | [ bracket ]",
        "%left +\n%right NEG\nE -> E + E | - E %prec NEG | i",
    ] {
        assert_eq!(remarks(text, RemarkKind::Doubt), [""; 0], "{text}");
    }
    assert_eq!(remarks("G[A]\nS->a\nA->bS", RemarkKind::NameWithoutRule), [""; 0]);
}

#[test]
fn what_looks_like_an_end_is_not_always_one() {
    check(&[
        ("stmt -> id = id ; | break ;", "stmt -> id = id ; ¦ stmt -> break ;"),
        ("%{\nchar *s = \"%}\"; /* %} */\n%}\n%%\ns: 'a' ;", "s -> a"),
    ]);
}
