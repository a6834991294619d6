//! Each limit, from both sides. The size of a source is tested by its example in the manual.

mod common;

use common::{compile, error_codes, folder_with, output, pl0};
use pl0::{Engine, Options, Target};

fn nest(template: &str, opener: &str, closer: &str, depth: usize) -> String {
    template.replace('<', &opener.repeat(depth)).replace('>', &closer.repeat(depth))
}

fn assert_limit(name: &str, make: impl Fn(usize) -> String, limit: usize, code: &str) {
    let within = compile(name, make(limit));
    assert_eq!(output(&within, Engine::Auto, b""), "1\n", "{}", make(2));
    assert_eq!(error_codes(&compile(name, make(limit + 1))), [code], "{}", make(2));
}

#[test]
fn statements_and_expressions_nest_ten_thousand_deep() {
    for (name, template, opener, closer) in [
        ("a.pl0", "<write(1)>.", "begin ", " end"),
        ("a.pl0", "<write(1)>.", "if 0 = 0 then ", ""),
        ("a.pl0", "write(<1>).", "1 * (", ")"),
        ("a.pl0x", "<print(1)>.", "{", "}"),
        ("a.pl0x", "print(<1>).", "~", ""),
        ("a.pl0x", "var a[2] = {1, 1}; { a[0] := <0>; print(1); }.", "+(", ")"),
        ("a.cm", "void main(void) { <output(1);> }", "if (0) ; else ", ""),
        ("a.cm", "void main(void) { output(<1>); }", "(", ")"),
    ] {
        assert_limit(name, |depth| nest(template, opener, closer, depth), 10_000, "E111");
    }
}

#[test]
fn procedures_nest_255_deep() {
    assert_limit(
        "a.pl0",
        |depth| {
            nest("var n; <n := 1> ; begin call p; write(n) end.", "procedure p; ", "; call p", depth)
                .replacen("; call p", "", 1)
        },
        255,
        "E032",
    );
    assert_limit("a.pl0x", |depth| nest("<print(1);>", "function f() ", " f();", depth), 255, "E032");
}

#[test]
fn the_textbook_has_names_of_ten_characters() {
    let mut strict = Options::default();
    strict.strict = true;
    let codes =
        |name: &str| error_codes(&pl0::compile("a.pl0", format!("var {name}; {name} := 1.").as_bytes(), &strict));
    assert_eq!((codes("abcdefghij"), codes("abcdefghijk")), (vec![], vec!["E105".to_owned()]));
}

#[test]
fn a_frame_has_two_to_the_28_cells() {
    let most = (1 << 28) - 3;
    assert_limit("a.pl0x", |cells| format!("procedure p() var a[{cells}]; return; print(1)."), most, "E112");
    assert_limit(
        "a.cm",
        |cells| format!("void p(void) {{ int a[{cells}]; }} void main(void) {{ output(1); }}"),
        most,
        "E112",
    );
    assert_eq!(error_codes(&compile("a.pl0x", "var a[65536][65536][65536] = {1}; a[1][1][1]++.")), ["E112"]);
}

#[test]
fn an_array_has_255_dimensions() {
    assert_limit(
        "a.pl0x",
        |rank| format!("var a{} = {{1}}; print(a{}).", "[1]".repeat(rank), "[0]".repeat(rank)),
        255,
        "E116",
    );
}

#[test]
fn the_stack_has_two_to_the_24_cells_and_may_have_two_to_the_28() {
    let program = |cells: usize| format!("var a[{}]; print(1).", cells - 4);
    let folder = folder_with(&[("fits.pl0x", &program(1 << 24)), ("over.pl0x", &program((1 << 24) + 1))]);
    let status = |arguments| pl0(folder.path(), arguments, "").status;
    assert_eq!([status("fits.pl0x"), status("over.pl0x")], [0, 3]);
    assert_eq!([status("over.pl0x --stack 268435456"), status("over.pl0x --stack 268435457")], [0, 2]);
}

#[test]
fn listings_have_two_to_the_24_addresses() {
    assert_eq!(error_codes(&compile("a.pcode", "16777215: INT 0 3")), [""; 0]);
    assert_eq!(error_codes(&compile("a.pcode", "16777216: INT 0 3")), ["E126"]);
    assert_eq!(error_codes(&compile("a.tm", "16777215: HALT 0,0,0")), [""; 0]);
    assert_eq!(error_codes(&compile("a.tm", "16777216: HALT 0,0,0")), ["E126"]);
}

#[test]
fn a_run_reports_fifty_errors() {
    for (name, template, faulty) in [
        ("a.pl0", "begin\n<> end.", "write(1 1);\n"),
        ("a.cm", "void main(void) {\n<> }", "1 = 1;\n"),
        ("a.tm", "<>", "?\n"),
    ] {
        let count = |lines| error_codes(&compile(name, nest(template, faulty, "", lines))).len();
        assert_eq!([count(49), count(50), count(5000)], [49, 50, 50], "{name}");
    }
}

#[test]
fn lists_chains_names_and_comments_have_no_limit() {
    let long = 200_000;
    let names: Vec<String> = (0..long / 10).map(|number| format!("v{number}")).collect();
    for (name, source) in [
        ("a.pl0", nest("write(1<>).", " + 0", "", long)),
        ("a.pl0", nest("var <; (* > *) write(< + 1).", "x", "* ", long)),
        ("a.pl0", format!("var {}; write(V7 + 1).", names.join(", "))),
        ("a.pl0x", nest("print(1<>).", " && 1", "", long / 10)),
        ("a.pl0x", nest("if (0) ; <> else print(1).", "elif (0) ; ", "", long / 10)),
    ] {
        assert_eq!(output(&compile(name, source), Engine::Auto, b""), "1\n");
    }
}

#[test]
fn no_pass_over_a_cminus_tree_overflows_the_stack() {
    let sum = nest("void main(void) { output(1<>); }", " + 0", "", 200_000);
    let blocks = nest("void main(void) <output(1);>", "{", "}", 9000);
    for (source, target) in
        [&sum, &blocks].into_iter().flat_map(|source| [(source, Target::Pcode), (source, Target::Tm)])
    {
        let mut options = Options::default();
        options.target = target;
        assert_eq!(output(&pl0::compile("a.cm", source.as_bytes(), &options), Engine::Auto, b""), "1\n");
    }
    let folder = folder_with(&[("blocks.cm", &blocks)]);
    assert_eq!(pl0(folder.path(), "show tree --json blocks.cm", "").stdout.matches("block").count(), 9000);
}

#[test]
fn many_kinds_of_nesting_together_fill_the_parsers_stack() {
    // The statements leave 54,000 symbols there, and each level of the expression ten.
    let source = |depth| {
        let expression = nest("output(1 + <0>);", "0 == 0 + 0 * -f((", "))", depth);
        nest("int f(int n) { return 0; } void main(void) <@>", "{ if (0) ; else ", "}", 9000).replace('@', &expression)
    };
    let folder = folder_with(&[("deep.cm", &source(4500))]);
    for arguments in ["run deep.cm", "run deep.cm --target tm", "show tree --json deep.cm"] {
        assert_eq!(pl0(folder.path(), arguments, "").status, 0, "{arguments}");
    }
    assert_eq!(error_codes(&compile("a.cm", source(4700))), ["E111"]);
}
