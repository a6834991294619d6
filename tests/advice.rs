//! Advice must be right nearly always, and never stand in the way.

mod common;

use common::{compile, messages, pl0, project};
use pl0::{Code, Language};

fn is_advised(body: &str) -> bool {
    let compilation = compile("a.pl0", format!("var x, n;\nprocedure p; x := 0;\n{body}"));
    assert!(!compilation.has_errors() && compilation.language() == Language::Pl0, "{body}{}", messages(&compilation));
    compilation.diagnostics().iter().any(|found| found.code == Code::StatementsInComment)
}

#[test]
fn statements_in_braces_get_advice() {
    for body in [
        "begin if x > 0 then { write(x) }; write(0) end.",
        "begin if x > 0 then { call p } end.",
        "begin if x > 0 then { ! x } else write(0) end.",
        "begin if x > 0 then write(1) else {\n x := 1;\n n := 2;\n} end.",
        "begin while x < 3 do { x := x + 1 }\n write(x) end.",
        "begin while x < 3 do { x = x + 1; }; write(x) end.",
        "begin while x < 3 do { x++; } write(x) end.",
        "begin for x := 1 to 3 do (* each *) { print(x) } // of them\n; end.",
        "begin if x > 0 then { if (x == 2) print(x); }; end.",
        "begin x := 1;\n { write(x); x := 2 };\n write(x) end.",
        "repeat { x := x + 1 } until x = 0.",
        "procedure q; { x := 1 };\ncall q.",
        "procedure q; { var y; y := 1; write(y); };\ncall q.",
        "begin while x < 3 do { x = x + 1 }; end.",
        "begin while x < 3 do { x := x + 1\n write(x) }; end.",
        "begin if x = 0 then {\n call p\n }\n write(2) end.",
        "begin if x = 0 then { !x } write(2) end.",
        "begin if x = 0 then { call p(); } else { ++x; } end.",
        "while x < 3 do { x *= 2 }",
    ] {
        assert!(is_advised(body), "{body}");
    }
}

#[test]
fn remarks_get_none() {
    for body in [
        "begin { read n } read(n); { call p } call p end.",
        "begin if x > 0 then { nothing to do } else write(0) end.",
        "begin if x > 0 then { write x } write(x) end.",
        "begin if x > 0 then { x = n } write(x) end.",
        "begin while x < 3 do { gcd(x, n) } x := x + 1 end.",
        "begin if x > 0 then { }; if x > 0 then { ; }; end.",
        "begin x := x - n; { x := x % n }\n write(x) end.",
        "begin x := 1;\n { x := the first prime; n := its square }\n write(x) end.",
        "begin if x > 0 then (* write(x) *); write(0) end.",
        "begin x := { n := 2 } 1 end.",
        "begin { n := x * x } n := 0; n := x * x end.",
        "begin while x > 0 do { n := n + x }\n begin n := n + 1; x := x - 1 end end.",
        "begin if x = 0 then { x -- unchanged } else if x = 1 then { TODO(me) } else { x = 2 } end.",
        "begin read(x); { read(x) } // twice\nend.",
        "begin x := 1;\n { write(x); }\n x := 2 end.",
        "procedure q; { n := x * x } var y; begin y := 1 end;\ncall q.",
        "procedure q; { n := x * x }\nbegin n := x * x end;\ncall q.",
    ] {
        assert!(!is_advised(body), "{body}");
    }
}

#[test]
fn advice_can_be_allowed_and_leaves_the_status_alone() {
    let source = "begin if 1 > 0 then { write(1) }; write(0) end.";
    for (flags, status, is_shown) in [
        ("", 0, true),
        ("--allow E300", 0, false),
        ("--allow 300,e300", 0, false),
        ("--allow E011", 2, false),
        ("--allow E999", 2, false),
    ] {
        let done = pl0(project(), &format!("run - {flags}"), source);
        assert_eq!((done.status, done.stderr.contains("warning[E300]")), (status, is_shown), "{flags}");
    }
}

#[test]
fn a_file_with_errors_gets_no_advice() {
    let compilation = compile("a.pl0", "begin if 1 > 0 then { write(1) }; write(x) end.");
    assert_eq!(messages(&compilation), "a.pl0:1:41: error[E011]: `x` is not declared\n");
}
