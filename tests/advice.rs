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

/// The codes of all the advice on a valid source.
fn advice_on(name: &str, source: &str) -> String {
    let mut options = pl0::Options::default();
    options.all_advice = true;
    let compilation = pl0::compile(name, source.as_bytes(), &options);
    assert!(!compilation.has_errors(), "{source}{}", messages(&compilation));
    compilation.diagnostics().iter().map(|found| found.code.to_string()).collect::<Vec<String>>().join(" ")
}

#[test]
fn our_examples_get_none() {
    for path in common::examples() {
        assert_eq!(advice_on(&path.to_string_lossy(), &std::fs::read_to_string(&path).unwrap()), "", "{path:?}");
    }
}

#[test]
fn slips_in_pl0_and_pl0plus_get_advice_and_idioms_do_not() {
    for (source, codes) in [
        ("var i; begin while i < 3 do; i := i + 1 end.", "E302"),
        ("var i; begin read(i); if i > 0 then ; write(i) end.", "E302"),
        ("var i; begin read(i); if i > 0 then (* nothing *) ; write(i) end.", ""),
        ("var i; begin read(i); if i > 0 then else write(i); end.", ""),
        ("var i; procedure p; var i; i := 1; begin call p; write(i) end.", "E303"),
        ("const c = 1; var i; procedure p; ; write(1).", "E320 E320 E320"),
    ] {
        assert_eq!([advice_on("a.pl0", source), advice_on("a.pl0p", source)], [codes; 2], "{source}");
    }
    for (source, codes) in [
        ("var i; procedure set(var v; unused); v := 1; begin set(i, 0); write(i) end.", ""),
        ("var i; begin while true do i++; write(i) end.", "E321"),
        ("var i; begin while true do break; for i := 1 to 3 do return; write(i) end.", ""),
        ("function f; begin f := 1; return 2 end; if f > 0 then { print('a') }.", "E300"),
    ] {
        assert_eq!(advice_on("a.pl0p", source), codes, "{source}");
    }
}

#[test]
fn slips_in_pl0x_get_advice_and_idioms_do_not() {
    for (statements, codes) in [
        ("x == 2; !x; x + 1; x; 5;", "E301 E301 E301 E301 E301"),
        ("x && f(); x ? f() : 0; f; x++; for (x; x; x--) print();", ""),
        ("if (x := 1) f(); while (x := 0) f();", "E304 E304"),
        ("if (x := f()) f();", ""),
        ("print(0 < x < 2);", "E305"),
        ("print((0 < x) < 2, x < 1 == x < 2);", ""),
        ("if (x); while (x < 3); for (; x < 3; x++); { f(); }", "E302 E302 E302"),
        ("if (x); else f(); while (x--); while (f()); for (; x < 3; x++); f();", ""),
        ("if (x) // nothing if (x)\n; while (x--) // or else\n; { f(); }", ""),
        ("return; print(x);", "E321"),
        ("goto later; print(1); later: switch (x) { case 1: return; break; default: f(); }", "E321"),
        ("if (0) print(1); while (1) if (x) break; print(x);", ""),
    ] {
        let source = format!("var x := 1; function f() return x; {{ f(); {statements} }}");
        assert_eq!(advice_on("a.pl0x", &source), codes, "{statements}");
    }
}

#[test]
fn slips_in_cminus_get_advice_and_idioms_do_not() {
    for (statements, codes) in [
        ("x = 1; x == 2; x;", "E301 E301"),
        ("if (x = 1) output(x); if ((x = 1)) output(x); while (x = input()) output(x);", "E304"),
        ("x = 1; if (x); while (x < 3); while (input()); output(x);", "E302 E302"),
        ("output(x); output(x);", "E306"),
        ("while (input()) x = x + 1;", "E306"),
        ("while (input()) if (input()) x = x + 1;", "E306"),
        ("while (input()) { output(x); x = 1; }", "E306"),
        ("while (input()) { if (input()) output(x); x = 1; }", ""),
        ("if (input()) x = 1; output(x);", ""),
        ("x = 1; while (true) output(x); output(x);", "E321"),
    ] {
        assert_eq!(advice_on("a.cm", &format!("void main(void) {{ int x; {statements} }}")), codes, "{statements}");
    }
    assert_eq!(advice_on("a.cm", "int g; int main(void) { while (1) output(g); return 0; }"), "E303");
}

#[test]
fn each_repair_of_a_habit_mends_its_program() {
    let mut repaired = 0;
    for test in pl0::golden::find(&[project().join("tests/golden/habits")]).unwrap() {
        let mut options = pl0::Options::default();
        options.language = Language::of_extension(test.path());
        let compilation = pl0::compile("habit", &std::fs::read(test.path()).unwrap(), &options);
        if let [error] = compilation.diagnostics()
            && !error.repair.is_empty()
        {
            let mended = common::repaired(&compilation, error);
            assert!(!pl0::compile("habit", mended.as_bytes(), &options).has_errors(), "{mended}");
            repaired += 1;
        }
    }
    assert!(repaired > 30);
}

#[test]
fn a_hint_mends_only_if_that_keeps_the_meaning() {
    let mended = |name, source: String| {
        let mut options = pl0::Options::default();
        options.language = Language::of_extension(std::path::Path::new(name));
        options.strict = true;
        let compilation = pl0::compile(name, source.as_bytes(), &options);
        common::repaired(&compilation, &compilation.diagnostics()[0])
    };
    let in_pl0 = |statement| format!("var x; begin {statement} end.");
    let in_cminus = |statement| format!("void main(void) {{ int x; {statement}; }}");
    for (typed, meant) in [
        ("x -= 2", "x := x - 2"),
        ("x += 2 * x - 1", "x := x + 2 * x - 1"),
        ("if x >< 1 then x := 1", "if x # 1 then x := 1"),
    ] {
        assert_eq!(mended("a.pl0", in_pl0(typed)), in_pl0(meant));
    }
    for typed in ["x -= 1 + 2", "x *= (1 + 2) + 3"] {
        assert_eq!(mended("a.pl0", in_pl0(typed)), in_pl0(typed));
    }
    for typed in ["x -= (1 + 2) + 3", "x += 1 < 2", "x *= x == 1"] {
        assert_eq!(mended("a.cm", in_cminus(typed)), in_cminus(typed));
    }
}
