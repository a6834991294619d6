//! What an editor or a page needs, through the public API alone.

mod common;

use std::ops::ControlFlow;

use common::compile;
use pl0::debug::{Reply, Session};
use pl0::views::parse::{Action, Effect};
use pl0::views::symbols::SymbolKind;
use pl0::views::tokens::TokenKind;
use pl0::views::{code, names, parse, tokens, tree};
use pl0::{Options, RunOptions, Streams, Target};

/// Each name as `kind text declaration: uses`, where a place is the line that it is on.
fn names_by_line(file: &str, text: &str) -> Vec<String> {
    let compilation = compile(file, text);
    let line = |span| compilation.source().position(span).line.to_string();
    let describe = |name: &names::Name<'_>| {
        let uses: Vec<String> = name.uses.iter().copied().map(line).collect();
        format!("{} {} {}: {}", name.kind, name.text, name.declaration.map_or("-".into(), line), uses.join(" "))
    };
    names::view(&compilation).iter().map(describe).collect()
}

#[test]
fn each_use_goes_with_the_declaration_that_it_means() {
    let pl0 = "var x;\nprocedure p;\n  var x;\n  x := X;\nbegin call p;\n  read(x) end.";
    assert_eq!(names_by_line("a.pl0", pl0), ["variable x 1: 6", "procedure p 2: 5", "variable x 3: 4 4"]);

    let pl0x = "const n = 2;\nvar a[n];\nfunction f(&r) {\n  goto Out;\n  out: goto out;\n}\nprint(f(a[0]));";
    assert_eq!(
        names_by_line("a.pl0x", pl0x),
        [
            "function print -: 7",
            "constant n 1: 2",
            "array a 2: 7",
            "function f 3: 7",
            "reference r 3: ",
            "label out 5: 4 5"
        ]
    );

    let cminus = "int x;\nvoid f(int y) { f(y);\n  { int x; x = 1; }\n  f(x); }\nvoid main(void) { }";
    assert_eq!(
        names_by_line("a.cm", cminus),
        ["variable x 1: 4", "function f 2: 2 4", "parameter y 2: 2", "variable x 3: 3", "function main 5: "]
    );
}

#[test]
fn names_are_found_past_errors() {
    assert_eq!(names_by_line("a.pl0", "var a;\nbegin a := (1;\n  b := 2;\n  write(a) end."), ["variable a 1: 2 4"]);
    assert_eq!(
        names_by_line("a.cm", "void main(void) { int a\n  a = ;\n  a = 1; }"),
        ["function main 1: ", "variable a 1: 2 3"]
    );
}

#[test]
fn a_scope_runs_from_the_declaration_to_the_end_of_its_block() {
    for (file, text, scopes) in [
        ("a.pl0", "procedure p; var v; v := 1; call p.", &["p; var v; v := 1; call p.", "v; v := 1"][..]),
        ("a.pl0x", "{ { var v; v := 1; } l: ; }", &["v; v := 1; }", "{ { var v; v := 1; } l: ; }"]),
        ("a.cm", "void main(void) { { int v; } ; } ", &["main(void) { { int v; } ; } ", "v; }"]),
    ] {
        let compilation = compile(file, text);
        let names = names::view(&compilation);
        let found: Vec<&str> = names.iter().map(|name| &text[compilation.source().saved_range(name.scope)]).collect();
        assert_eq!(found, scopes);
    }
}

#[test]
fn places_are_those_of_the_text_as_it_was_saved() {
    let written = ["var", "变量", "；", "if", "变量", "≠", "１", "then", "！", "2", "."];
    for (mark, line_end) in [("", "\n"), ("\u{FEFF}", "\r\n"), ("", "\r"), ("", "\r\r\n")] {
        let text =
            format!("{mark}var 变量；\n\n(* 😀 *)\u{3000}if 变量 ≠ １\n  then ！2.\n\x1A").replace('\n', line_end);
        let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf16] {
            let compilation = compile("a.pl0", bytes);
            let (source, view) = (compilation.source(), tokens::view(&compilation));
            assert_eq!(source.saved_text(), text);
            let found: Vec<&str> = view.tokens.iter().map(|token| &text[source.saved_range(token.span)]).collect();
            assert_eq!(found, written);
            assert_eq!(&text[source.saved_range(view.comments[0])], "(* 😀 *)");
            assert_eq!(&text[source.saved_range(compilation.diagnostics()[0].span)], "；");
        }
    }
}

#[test]
fn the_views_are_plain_data() {
    let compilation = compile("a.cm", "void main(void) {\n  output(-1); }");
    assert_eq!(tokens::view(&compilation).tokens[1].kind, TokenKind::Identifier);
    let literal = &code::view(&compilation).instructions[4];
    assert_eq!((literal.text.as_str(), literal.location.line, literal.location.column), ("LIT 0 1", 2, 11));
    let nodes: Vec<_> = tree::view(&compilation).unwrap().nodes.iter().map(|node| (node.depth, node.kind)).collect();
    assert_eq!(nodes, [(0, "program"), (1, "function"), (2, "block"), (3, "call"), (4, "negate"), (5, "number")]);
    assert!(tree::view(&compile("a.pl0", "write(1).")).is_none());
}

#[test]
fn a_parse_ends_at_accept_at_an_error_or_where_its_visitor_says() {
    let compilation = compile("a.cm", "int g; void main(void) { }");
    let parse = parse::view(&compilation);
    let steps = parse.first_steps(usize::MAX);
    assert_eq!(steps.last().unwrap().action, Action::Accept);
    let check = &parse.with_later_passes().first_steps(usize::MAX)[steps.len()];
    assert!(matches!(&check.effects[0], Effect::Declare { symbol, .. } if symbol.kind == SymbolKind::Variable));

    let mut visits = 0;
    let flow = parse.visit(|_| {
        visits += 1;
        if visits == 3 { ControlFlow::Break("enough") } else { ControlFlow::Continue(()) }
    });
    assert_eq!((flow, visits), (ControlFlow::Break("enough"), 3));

    let faulty = compile("a.pl0", "var to; begin to := ; to := ; end.");
    let steps = parse::view(&faulty).first_steps(usize::MAX);
    assert_eq!(steps.iter().position(|step| step.action == Action::Error), Some(steps.len() - 1));
}

#[test]
fn the_debugger_uses_the_callers_streams() {
    let compilation = compile("a.pl0", "var n;\nbegin read(n);\n  write(n)\nend.");
    let (options, mut input, mut output) = (RunOptions::default(), "7 8".as_bytes(), Vec::new());
    let mut session = Session::new(&compilation, &options, Streams::new(&mut input, &mut output)).unwrap();
    for command in ["continue", "back", "continue"] {
        assert!(matches!(session.obey(command), Reply::Answer(_)));
    }
    assert!(matches!(session.obey("step"), Reply::Refusal(_)));
    assert_eq!(session.obey(" quit "), Reply::Quit);
    drop(session);
    assert_eq!(output, b"7\n7\n");
}

/// The two back ends share no code, so at each statement the debugger's view of one is a check on that of the other.
#[test]
fn the_debugger_sees_the_same_program_on_both_machines() {
    let source = std::fs::read(common::project().join("tests/transcripts/total.cm")).unwrap();
    let [on_pcode, on_tm] = [Target::Pcode, Target::Tm].map(|target| {
        let mut options = Options::default();
        options.target = target;
        let compilation = pl0::compile("total.cm", &source, &options);
        let (options, mut input, mut output) = (RunOptions::default(), "1 2 3".as_bytes(), Vec::new());
        let mut session = Session::new(&compilation, &options, Streams::new(&mut input, &mut output)).unwrap();
        let mut seen = Vec::new();
        while let Reply::Answer(place) = session.obey("step")
            && !place.contains("finished")
        {
            seen.push(["backtrace", "locals", "print calls"].map(|command| session.obey(command)));
        }
        seen
    });
    assert!(on_pcode.len() > 20);
    assert_eq!(on_pcode, on_tm);
}

#[test]
fn a_faulty_declaration_keeps_its_kind_and_gets_no_made_up_value() {
    use pl0::views::symbols::{
        self,
        SymbolKind::{Array, Constant},
    };
    for (name, source, kind) in [
        ("a.pl0", "const c = ; write(c).", Constant),
        ("a.pl0p", "var a(2:1); write(1).", Array),
        ("a.pl0x", "var a[n]; print(1).", Array),
        ("a.cm", "int a[0]; void main(void) { }", Array),
    ] {
        let compilation = pl0::compile(name, source.as_bytes(), &pl0::Options::default());
        let first = &symbols::view(&compilation)[0];
        assert_eq!((first.kind, first.value, first.size), (kind, None, None), "{source}");
    }
}
