//! The forms in which compilers print their code, and the machines that it is for.

use pl0::{Compilation, Language, Machine, Options, generate};

use crate::assert_has;
use crate::common::{ENGINES, compile, folder_with, messages, output, pl0};

fn on_machine(description: &str, text: &str) -> Compilation {
    let mut options = Options::default();
    options.machine = Some(Machine::from_toml("machine.toml", description.as_bytes()).unwrap());
    pl0::compile("code.txt", text.as_bytes(), &options)
}

#[track_caller]
fn assert_prints(listing: &Compilation, input: &str, expected: &str) {
    assert_eq!(messages(listing), "");
    for engine in ENGINES {
        assert_eq!(output(listing, engine, input.as_bytes()), expected);
    }
}

#[test]
fn each_form_of_a_line_means_the_same() {
    let code = [("INT", 3), ("LIT", -6), ("OPR", 14), ("OPR", 0)];
    for form in [
        "#-> M 0 A",
        "(#) M 0 A",
        "[#]\tM\t0\tA",
        "# (M, 0, A)",
        "L#: M 0 A",
        "#. M(0,A)",
        "| # | M | 0 | A |",
        "['M', 0, A]",
        "M 0 A.000",
        "#:M 0 A  2 words of remark",
        "# M 0 A说明，全角",
    ] {
        let line = |(address, (mnemonic, operand)): (usize, &(&str, i32))| {
            form.replace('A', &operand.to_string()).replace('#', &address.to_string()).replace('M', mnemonic) + "\n"
        };
        assert_prints(&compile("code.txt", code.iter().enumerate().map(line).collect::<String>()), "", "-6");
    }
}

#[test]
fn text_around_and_among_addressed_code_is_skipped_with_a_note() {
    let text = "Input file? 0 var a;\n1 procedure p; write(1, 2);\nTABLE:\n  1 var a lev=0 addr=3\nsum 0 3\n---\n\
        2 int 0 3\n3 lit 0 5\n4 opr 0 14\n5 opr 0 0\n6 call p.\n6 int 0 4\n7 cal 0 2\n8 opr 0 0\n\
        start pl0\n1 2 3\n6 int 0 4  7 0 4  0 0 0 0\n";
    let listing = compile("fa.tmp", text);
    assert_prints(&listing, "", "5");
    assert_eq!(
        listing.notes().iter().map(pl0::Message::english).collect::<Vec<_>>(),
        ["skipped 10 lines of other text around the code"]
    );
}

#[test]
fn the_first_instruction_may_follow_a_prompt() {
    for text in [
        "List the code? (Y/N)1 int 0 3\n2 lit 0 5\n3 opr 0 14\n4 opr 0 15\n5 opr 0 0",
        "File: jmp 0 2\nopr 0 0\nint 0 3\nlit 0 5\nwrt 0 0\nopr 0 0",
        "File: 7 0 2\n9 0 3\n6 0 4\n1 0 5\n9 0 1\n9 0 3",
    ] {
        assert_prints(&compile("code.txt", text), "", "5\n");
    }
}

#[test]
fn a_line_that_may_be_an_instruction_is_never_skipped() {
    for line in ["2 lti 0 8", "2 lit 8", "2 lit 0 ?", "2 lit x 8", "2 lit 0 0 8", "2 lit 0 8.5", "2 lit", "j 0 8"] {
        let listing = compile("code.txt", format!("The code\n0 jmp 0 1\n1 int 0 3\n{line}\n3 opr 0 0\n"));
        assert!(messages(&listing).starts_with("code.txt:4:1: error[E125]"), "{line}: {}", messages(&listing));
    }
    // With no addresses, nothing shows that a line of text has not taken the place of an instruction.
    assert_has(&messages(&compile("code.txt", "Code:\nINT 0 3\nand then\nOPR 0 0\nDone")), "code.txt:3:1: error[E125]");
}

#[test]
fn the_last_of_two_copies_counts() {
    let listing =
        compile("code.txt", "1 int 0 3\n2 lit 0 1\n3 opr 0 0\n0 jmp 0 1\n1 int 0 3\n2 lit 0 2\n3 opr 0 14\n4 opr 0 0");
    assert_prints(&listing, "", "2");
    assert_has(&listing.notes()[0].english(), "more than once");
    // Lines that are merely out of order are one copy.
    assert_prints(&compile("code.txt", "2 opr 0 14\n3 opr 0 0\n0 int 0 3\n1 lit 0 4"), "", "4");
}

/// What the textbook's compiler lists: no leading jumps, though calls of enclosing procedures are aimed at them.
fn as_the_textbook_lists(program: &pcode_vm::Program) -> String {
    use pcode_vm::Op;
    let code = &program.code;
    let leads_to_body = |at: &pcode_vm::Instruction| at.op == Op::Jump && code[at.operand as usize].op == Op::Reserve;
    let mut text = String::new();
    for (address, mut instruction) in code.iter().copied().enumerate().filter(|(_, at)| !leads_to_body(at)) {
        if instruction.op == Op::Call && instruction.operand as usize > address {
            let jump = code.iter().position(|at| leads_to_body(at) && at.operand == instruction.operand);
            instruction.operand = jump.unwrap() as i32;
        }
        text += &format!("{address} {instruction}\n");
    }
    text
}

#[test]
fn listings_without_their_leading_jumps_run_as_the_source_does() {
    let mut with_early_calls = 0;
    for seed in 0..60 {
        let source = compile("test.pl0", generate::course_program(Language::Pl0, seed, false).text());
        let code = &source.pcode().unwrap().code;
        with_early_calls +=
            code.iter().zip(0..).filter(|(it, at)| it.op == pcode_vm::Op::Call && it.operand > *at).count();
        let listing = compile("fa.tmp", as_the_textbook_lists(source.pcode().unwrap()));
        assert_eq!(messages(&listing), "");
        assert_eq!(output(&listing, ENGINES[0], b""), output(&source, ENGINES[0], b""), "seed {seed}");
    }
    assert!(with_early_calls > 0);
}

#[test]
fn our_own_listings_get_no_advice() {
    for (seed, language) in (0..60).zip([Language::Pl0, Language::Pl0x, Language::Cminus].into_iter().cycle()) {
        let listing = compile("generated", generate::program(language, seed).text()).listing().unwrap();
        assert_eq!(messages(&compile("code.pcode", listing)), "", "seed {seed}");
    }
}

#[test]
fn mnemonics_choose_the_machine_and_jumps_follow_longer_instructions() {
    let wirth = "INT 0 4\nRED 0 3\nLOD 0 3\nWRT 0 0\nLOD 0 3\nJPC 0 7\nJMP 0 1\nOPR 0 0";
    assert_prints(&compile("code.txt", wirth), "4 5 0", "4\n5\n0\n");
    assert_prints(&compile("code.txt", "INC 0 4\nSYS 0 2\nLIT 0 4\nOPR 0 7\nSIO 0 1\nSYS 0 3"), "11", "3\n");
    assert_prints(&compile("code.txt", "Code:\n6 0 4\n1 0 3\n1 0 3\n2 0 11\n9 0 1\n9 0 3"), "", "1\n");
    assert_prints(&compile("code.txt", "0 6 0 4\n1 1 0 8\n2 9 0 1\n3 9 0 3"), "", "8\n");
    // `INC` alone says nothing of the relations: this is the textbook's `>=`.
    assert_prints(&compile("code.txt", "INC 0 3\nLIT 0 4\nLIT 0 3\nOPR 0 11\nOPR 0 14\nOPR 0 0"), "", "1");
}

#[test]
fn a_file_describes_any_other_machine() {
    let ustc = on_machine("base = 'ustc'", "INT 0 4\nLIT 0 2\nLIT 0 2\nOPR 0 7\nSTO 0 3\nOPR 0 0");
    assert_prints(&ustc, "", "1\n");
    assert_has(&messages(&on_machine("base = 'ustc'", "INT 0 4\nOPR 0 13")), "unknown instruction `OPR 0 13`");

    let own = "opr = { 14 = 'read', 15 = 'write-line' }\nmnemonics = { jz = 'JPC', NOT = 'not', HLT = 'halt' }";
    assert_prints(&on_machine(own, "INT 0 3\nOPR 0 14\nNOT\nJZ 0 6\nLIT 0 9\nOPR 0 15\nHLT"), "0", "9\n");

    let by_words = "base = 'pm0'\njump_scale = 3";
    assert_prints(&on_machine(by_words, "7 0 6\n9 0 3\n6 0 3\n1 0 5\n9 0 1\n9 0 3"), "", "5\n");
    assert_prints(&on_machine(by_words, "0 JMP 0 3\n3 INC 0 3\n6 LIT 0 5\n9 SYS 0 1\n12 SYS 0 3"), "", "5\n");
    assert_prints(&on_machine("jump_to_zero_halts = true", "INT 0 3\nLIT 0 5\nOPR 0 14\nJMP 0 0"), "", "5");
}

#[test]
fn a_listing_that_does_not_fit_gets_advice() {
    for (code, advice) in [
        ("INT 0 3\nLIT 0 1\nLIT 0 1\nOPR 0 7\nOPR 0 0", "4:1: warning[E310]: `OPR 0 7`"),
        ("INT 0 3\nOPR 0 14\nOPR 0 0", "2:1: warning[E310]: this instruction takes more"),
        ("INT 0 3\nLIT 0 1\nJPC 0 4\nLIT 0 1\nOPR 0 15\nOPR 0 26", "5:1: warning[E310]: the stack does not balance"),
        ("INT 0 3\nCAL 0 3\nOPR 0 0\nINT 0 3\nLIT 0 1\nOPR 0 0", "6:1: warning[E310]: the stack does not balance"),
        ("INT 0 3\nCAL 0 3\nOPR 0 0\nINT 0 3\nLIT 0 1\nSTO 0 2\nOPR 0 0", "6:1: warning[E310]: this store overwrites"),
        ("INT 0 3\nJMP 0 0", "2:1: warning[E311]: this jump to address 0 starts"),
        ("1 INT 0 3\n2 JMP 0 0", "2:1: warning[E311]: this jump to address 0 is taken for a halt"),
    ] {
        let listing = compile("code.pcode", code);
        assert_has(&messages(&listing), advice);
        assert_has(&listing.diagnostics()[0].notes[0], "--machine");
    }
    assert_has(&messages(&compile("code.pcode", "0 INT 0 3\n2 OPR 0 0")), "1:1: warning[E310]: the code goes on");
    assert_has(&compile("code.txt", "7 0 9\n6 0 3\n2 0 0\n6 0 3\n9 0 3").diagnostics()[0].notes[0], "jump_scale = 3");
}

#[test]
fn a_file_is_a_listing_if_it_holds_one_and_no_valid_program() {
    let prose = "a line of text\n".repeat(30);
    let code = "0 int 0 3\n1 lit 0 1\n2 opr 0 14\n3 opr 0 0\n";
    for (name, text, language) in [
        ("out.txt", format!("{prose}{code}4 jmp 0 99"), Language::Pcode),
        ("out.pl0", code.to_owned(), Language::Pcode),
        ("out.txt", format!("write(2).\n{code}"), Language::Pcode),
        ("out.txt", format!("{prose}0: LDC 0,1(0)\n  1: int x;\n1: OUT 0,0,0"), Language::Tm),
        ("out.txt", "f=INT\nf: LIT l: 0 a: 3\nf: OPR l: 0 a: 0".to_owned(), Language::Pcode),
        ("valid.txt", format!("(*\n{code}*) write(2)."), Language::Pl0),
        ("faulty.txt", format!("(*\n{code}*) write(x)."), Language::Pl0),
        ("faulty.txt", "var a;\nbegin\nread(a);\nwrite(b)\nend.\n1 2 3\n4 5 6".to_owned(), Language::Pl0),
    ] {
        assert_eq!(compile(name, &text).language(), language, "{text}");
    }
}

#[test]
fn faults_point_at_the_listing_and_tests_find_their_machine() {
    let folder = folder_with(&[
        ("t/own.pcode", "INT 0 3\nLIT 0 7\nOPR 0 15\nLIT 0 1\nLIT 0 0\nOPR 0 5\nOPR 0 15\nOPR 0 0"),
        ("t/own.out", "7\n"),
        ("t/own.err", "own.pcode:6:1: error[E200]: division by zero\n"),
        ("t/own.args", "--machine mine.toml"),
        ("t/mine.toml", "opr = { 15 = 'write-line' }"),
    ]);
    assert_eq!(pl0(folder.path(), "test t --exact", "").stdout, "1 passed, 0 failed\n");
    let unknown = pl0(folder.path(), "run t/own.pcode --machine writh", "");
    assert_eq!(unknown.status, 2);
    assert_has(&unknown.stderr, "textbook, wirth, ustc, pm0");
}

#[test]
fn a_table_that_touches_the_code_and_a_trace_after_it_are_not_code() {
    let code = "0 int 0 4\n1 opr 0 16\n2 jpc 0 5\n3 lit 0 1\n4 opr 0 14\n5 opr 0 0\n";
    assert_prints(&compile("fa.tmp", format!("name level address\nfuel 0 3\n{code}")), "7", "1");
    let trace = "0 int 0 4\n1 opr 0 16\n2 jpc 0 5\n5 opr 0 0\n";
    assert_prints(&compile("fa.tmp", format!("{code}run\n{trace}")), "7", "1");
    assert!(compile("fa.tmp", code.replace("3 lit", "lti")).has_errors());
}

#[test]
fn code_with_three_fields_is_reported_as_a_listing() {
    let listing = compile("code.txt", "0 inc 0 0 4\n1 lit 0 0 42\n2 sio 0 0 1\n3 sio 0 0 3\n");
    assert!(listing.has_errors() && listing.language() == Language::Pcode);
}
