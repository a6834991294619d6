//! `pl0 compare`: what it sees through, and which cause it names.

use pl0::compare::{self, Cause, Comparison, Settings, Verdict};
use pl0::{Language, Layout, Machine, Options, Target, generate};

use crate::assert_has;
use crate::common::{compile, folder_with, pl0};

const SOURCE: &str = "\
var a, b;
procedure p;
  var c;
  begin
    c := a - b - 1;
    write(c)
  end;
begin
  read(a); b := 2;
  while a > 0 do begin
    if a < 3 then call p;
    a := a - 1
  end;
  write(-b)
end.";

fn compared(source: &str, listing: &str) -> Comparison {
    let listing = compare::load("listing", listing.as_bytes(), &Options::default());
    compare::compare(&compile("source", source), &listing, &Settings::default())
}

/// Our own listing of `SOURCE`, with some lines replaced.
fn edited(edits: &[&str]) -> String {
    let mut lines: Vec<String> = compile("source", SOURCE).listing().unwrap().lines().map(str::to_owned).collect();
    for edit in edits {
        lines[edit.split(':').next().unwrap().parse::<usize>().unwrap()] = edit.to_string();
    }
    lines.join("\n")
}

#[test]
fn each_kind_of_fault_is_named_with_its_lines() {
    for (edits, cause, source_line, address) in [
        (&["3: LOD 0 3"][..], Cause::WrongLevel, 5, 3),
        (&["26: CAL 0 4"], Cause::WrongTarget, 11, 26),
        (&["17: STO 0 3"], Cause::WrongVariable, 9, 17),
        (&["6: LIT 0 2"], Cause::WrongNumber, 5, 6),
        (&["24: OPR 0 13"], Cause::WrongOperator, 11, 24),
        (&["3: LOD 1 4", "4: LOD 1 3"], Cause::OperandsSwapped, 5, 3),
        (&["5: LIT 0 1", "6: OPR 0 3"], Cause::WrongGrouping, 5, 5),
        (&["25: JPC 0 0"], Cause::UnpatchedJump, 11, 25),
        (&["25: JPC 0 -1"], Cause::UnpatchedJump, 11, 25),
        (&["0: JMP 0 0"], Cause::UnpatchedJump, 1, 0),
        (&["25: JPC 0 28"], Cause::WrongTarget, 11, 25),
        (&["31: JMP 0 22"], Cause::WrongTarget, 10, 31),
        (&["13: INT 0 4"], Cause::FrameTooSmall, 8, 13),
        (&["33: OPR 0 15"], Cause::Missing, 14, 34),
        // A harmless difference that comes first is not what is blamed.
        (&["2: INT 0 9", "22: LIT 0 3", "23: LOD 0 3", "24: OPR 0 12", "33: OPR 0 6"], Cause::WrongOperator, 14, 33),
    ] {
        let comparison = compared(SOURCE, &edited(edits));
        assert_ne!(comparison.verdict, Verdict::Same, "{edits:?}");
        let difference = comparison.difference.as_ref().unwrap();
        let lines = [&difference.source, &difference.listing].map(|line| line.as_ref().unwrap().line);
        assert_eq!((difference.cause, lines), (cause, [source_line, address + 1]), "{edits:?}\n{comparison}");
    }
}

#[test]
fn either_layout_is_the_same_code() {
    let mut compact = Options::default();
    compact.layout = Layout::Compact;
    for seed in 0..30 {
        let text = generate::course_program(Language::Pl0, seed, false).text();
        let comparison = compared(&text, &pl0::compile("source", text.as_bytes(), &compact).listing().unwrap());
        assert!(comparison.verdict == Verdict::Same && comparison.is_same_code, "{text}{comparison}");
    }
}

#[test]
fn jumps_to_jumps_a_fourth_link_and_any_order_of_variables_are_the_same_code() {
    let source = "var a, b, c; procedure p; c := a - b; begin a := 1; b := 2; if a < b then call p; write(c) end.";
    let listing = "INC 0 7\nJMP 0 8\nINC 0 4\nLOD 1 5\nLOD 1 4\nOPR 0 3\nSTO 1 6\nOPR 0 0\nLIT 0 1\nSTO 0 5\nLIT 0 2\n\
        STO 0 4\nLOD 0 5\nLOD 0 4\nOPR 0 10\nJPC 0 17\nCAL 0 2\nJMP 0 18\nLOD 0 6\nSIO 0 1\nSIO 0 3";
    let comparison = compared(source, listing);
    assert!(comparison.verdict == Verdict::Same && comparison.is_same_code, "{comparison}");
}

#[test]
fn stores_are_compared_where_nothing_is_printed() {
    let code = |operation| format!("INT 0 4\nLIT 0 2\nLIT 0 2\nOPR 0 {operation}\nSTO 0 3\nOPR 0 0");
    assert_eq!(compared("var a; a := 2 - 2.", &code(3)).verdict, Verdict::Same);
    assert_eq!(compared("var a; a := 2 - 2.", &code(2)).run.unwrap().actual.values, [4]);

    let mut ustc = Options::default();
    ustc.machine = Machine::preset("ustc");
    let source = compile("source", "var a; begin a := 2 - 2; write(7) end.");
    let verdict = |operation| {
        let listing = compare::load("listing", code(operation).as_bytes(), &ustc);
        compare::compare(&source, &listing, &Settings::default()).verdict
    };
    assert_eq!([3, 2].map(verdict), [Verdict::Same, Verdict::Different]);
}

#[test]
fn tm_code_is_compared_by_its_behaviour() {
    let mut for_tm = Options::default();
    for_tm.target = Target::Tm;
    let tm_code = |text: &str| pl0::compile("source", text.as_bytes(), &for_tm).listing().unwrap();
    let source = "void main(void) {\n int a; a = input();\n output(a);\n output(a - 1);\n}";
    assert!(compared(source, &tm_code(source)).is_same_code);
    let wrong = compared(source, &tm_code(source).replace("SUB", "ADD"));
    assert_eq!((wrong.verdict, wrong.difference.unwrap().source.unwrap().line), (Verdict::Different, 4));

    let unassigned = "void f(void) { int a; a = 5; } void g(void) { int b; output(b); } void main(void) { f(); g(); }";
    assert_eq!(compared(unassigned, &tm_code(unassigned)).verdict, Verdict::Undecided);
}

#[test]
fn the_status_tells_the_verdict() {
    let folder = folder_with(&[
        ("p.pl0", "var a; begin read(a); write(-(6 / a)) end."),
        ("other.txt", "INT 0 4\nOPR 0 16\nSTO 0 3\nLIT 0 -6\nLOD 0 3\nOPR 0 5\nOPR 0 14\nOPR 0 0"),
        ("endless.txt", "INT 0 4\nJMP 0 1"),
        ("endless.pl0", "while 1 = 1 do write(1)."),
        ("zero.in", "0"),
    ]);
    for (arguments, status, part) in [
        ("p.pl0 other.txt", 0, "though its code differs"),
        ("p.pl0 other.txt --exact", 1, "they give the same value"),
        ("p.pl0 other.txt --input zero.in", 2, "division by zero"),
        ("p.pl0 endless.txt", 1, "has not ended"),
        ("p.pl0 endless.txt --json", 1, "\"verdict\": \"different\""),
        ("endless.pl0 endless.txt --max-steps 100", 2, "has not ended after 100 steps"),
        ("p.pl0 zero.in", 1, "cannot run"),
        ("other.txt p.pl0", 2, "the source comes first"),
    ] {
        let done = pl0(folder.path(), &format!("compare {arguments}"), "");
        assert_has(&(done.stdout + &done.stderr), part);
        assert_eq!(done.status, status, "{arguments}");
    }
}

#[test]
fn a_relation_that_is_wrong_at_one_number_is_found() {
    let tests: String = (1..=15).map(|step| format!("if x <= {} then write({step});", step * 37)).collect();
    let source = format!("var x; begin read(x); {tests} end.");
    for step in 1..=15 {
        let bound = step * 37;
        let listing = compile("source", source.replace(&format!("<= {bound} "), &format!("< {bound} "))).listing();
        assert_eq!(compared(&source, &listing.unwrap()).run.map(|run| run.input), Some(vec![bound]));
    }
}
