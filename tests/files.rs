//! Files as people save them, and telling the languages apart.

mod common;

use std::fs;

use common::{compile, error_codes, messages, output};
use pl0::{Engine, Language, MessageFormat, Options};

fn encode(text: &str, label: &str) -> Vec<u8> {
    let units = |text: String| text.encode_utf16().collect::<Vec<u16>>().into_iter();
    match label {
        "utf-8 marked" => format!("\u{FEFF}{text}").into_bytes(),
        "utf-16le marked" => units(format!("\u{FEFF}{text}")).flat_map(u16::to_le_bytes).collect(),
        "utf-16be marked" => units(format!("\u{FEFF}{text}")).flat_map(u16::to_be_bytes).collect(),
        "utf-16le" => units(text.to_owned()).flat_map(u16::to_le_bytes).collect(),
        _ => {
            let (bytes, _, had_errors) = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(text);
            assert!(!had_errors);
            bytes.into_owned()
        }
    }
}

/// Each encoding, with a comment in a language that it is used for.
const ENCODINGS: [(&str, &str); 12] = [
    ("utf-8", "注释，é"),
    ("utf-8 marked", "注释"),
    ("utf-16le marked", "注释"),
    ("utf-16be marked", "注释"),
    ("utf-16le", "注释"),
    ("gbk", "这是注释，没有别的。"),
    ("gb18030", "注释 𠀀"),
    ("big5", "這是註解"),
    ("shift_jis", "これは表です"),
    ("euc-kr", "주석입니다"),
    ("windows-1251", "примечание"),
    ("windows-1252", "größer als"),
];

#[test]
fn every_example_survives_every_encoding_and_line_end() {
    for path in common::examples() {
        let (source, expected) =
            (fs::read_to_string(&path).unwrap(), fs::read_to_string(path.with_extension("out")).unwrap());
        let input = fs::read_to_string(path.with_extension("in")).unwrap_or_default();
        for (label, comment) in ENCODINGS {
            for (line_end, last) in [("\n", ""), ("\r\n", "\r\n\x1A"), ("\r", "\r")] {
                let resave = |text: &str| encode(&(text.trim_end().replace('\n', line_end) + last), label);
                // A file that is found to be PL/0+ by its content gets advice.
                let name = if path.extension().unwrap() == "pl0p" { "saved.pl0p" } else { "saved.txt" };
                let compilation = compile(name, resave(&format!("// {comment}\n{source}")));
                assert_eq!(messages(&compilation), "", "{} in {label}", path.display());
                assert_eq!(output(&compilation, Engine::Auto, &resave(&input)), expected);
            }
        }
    }
}

#[test]
fn lines_and_columns_are_those_of_the_text_as_written() {
    for (label, line_end) in [("gbk", "\r\n"), ("utf-16be marked", "\r"), ("utf-8", "\n")] {
        let compilation =
            compile("a.pl0", encode(&format!("var a;{line_end}{line_end}(* 注释 *) if a ≤ b then."), label));
        assert!(
            messages(&compilation).ends_with("a.pl0:3:17: error[E011]: `b` is not declared\n"),
            "{}",
            messages(&compilation)
        );
    }
}

#[test]
fn a_doubtful_encoding_is_settled_by_what_compiles() {
    // In both, the second byte of the character is that of `}`.
    for (label, character) in [("gbk", "亇"), ("shift_jis", "マ")] {
        let compilation = compile("a.pl0", encode(&format!("{{ {character} x }} write(1)."), label));
        assert_eq!(output(&compilation, Engine::Auto, b""), "1\n");
    }
    assert_eq!(output(&compile("a.pl0", b"{ \xE9} write(2)."), Engine::Auto, b""), "2\n");
}

#[test]
fn a_chosen_encoding_is_not_second_guessed() {
    let mut options = Options::default();
    options.encoding = Some("windows-1252".parse().unwrap());
    assert!(pl0::compile("a.pl0", &encode("{ 亇 x } write(1).", "gbk"), &options).has_errors());
}

#[test]
fn odd_spaces_are_silent() {
    for source in ["var\u{A0}a;\u{3000}\x0Cwri\u{200B}te(1).", "var\u{200B}a;\u{FEFF}write(1)."] {
        let compilation = compile("a.pl0", source);
        assert_eq!((messages(&compilation), output(&compilation, Engine::Auto, b"")), (String::new(), "1\n".into()));
    }
}

#[test]
fn look_alikes_get_one_warning_but_none_in_comments() {
    for (name, source, warnings) in [
        ("a.pl0", "if １ ≠ −２ then write（１）。", 1),
        ("a.pl0", "(* （） *) write(1).", 0),
        ("a.pl0", "（* *) write(1).", 1),
        ("a.cm", "/* （，） */ void main(void) { output(1); }", 0),
        ("a.pcode", "0：LIT 0，1\nOPR 0 14 ; （）\nOPR 0 15\nOPR 0 0", 1),
        ("a.tm", "0: LDC 0,1(0) （一）\n1: OUT 0,0,0 ，", 0),
    ] {
        let compilation = compile(name, source);
        assert_eq!(
            (compilation.diagnostics().len(), output(&compilation, Engine::Auto, b"")),
            (warnings, "1\n".into()),
            "{source}"
        );
    }
}

#[test]
fn input_may_have_look_alikes_too() {
    let compilation = compile("a.pl0", "var a, b, c; begin read(a, b, c); write(a + b + c) end.");
    for label in ["utf-8 marked", "gbk", "utf-16le marked"] {
        assert_eq!(output(&compilation, Engine::Auto, &encode("１００，－２０\u{3000}3", label)), "83\n", "{label}");
    }
}

#[test]
fn content_tells_the_language() {
    for (source, language, codes) in [
        ("var n; n := 1.", Language::Pl0, ""),
        ("var n; { not written yet }.", Language::Pl0, ""),
        ("var n; { n := 1; } n := 2.", Language::Pl0, ""),
        ("var n; { n := 1 }.", Language::Pl0x, ""),
        ("{ print(1) }", Language::Pl0x, ""),
        ("var n; { m := 1; }.", Language::Pl0x, "E011"),
        ("var n; { if (n) { m := 1; } }.", Language::Pl0x, "E011"),
        ("var a[2]; begin a[0] := ; end.", Language::Pl0x, "E024"),
        ("var n; { a [note] == } if n = 1 then m := 1.", Language::Pl0, "E011"),
        ("{ sum; v2 } var n; begin read(n); write(m) end.", Language::Pl0, "E011"),
        ("var n; while n == 3 do n := 1.", Language::Pl0, "E024"),
        ("var n; { n = 1 }.", Language::Pl0x, "E013"),
        ("int n; void main(void) { n = ; }", Language::Cminus, "E024"),
        ("// note\nint 0 3\nopr 0 0", Language::Pcode, ""),
        ("0: LDA 0 3\n1: JMP 0 9", Language::Pcode, "E126"),
        ("* note\n0: LDA 0,3(0)", Language::Tm, ""),
    ] {
        let compilation = compile("homework", source);
        assert_eq!(
            (compilation.language(), error_codes(&compilation).join(" ").as_str()),
            (language, codes),
            "{source}"
        );
    }
}

#[test]
fn the_choice_is_named_only_if_it_was_close_or_against_the_extension() {
    let notes = |name, source| compile(name, source).diagnostics()[0].notes.join("\n");
    assert_eq!(notes("a.txt", "x := 1"), "");
    assert_eq!(notes("a.txt", "void main(void) { x = 1; }"), "");
    assert!(notes("a.pl0", "{ x := 1; }").contains("taken to be PL/0x;"));
    assert!(notes("a.txt", "var x; if (x) y := 1").contains("taken to be PL/0;"));
}

#[test]
fn an_extension_tells_it_in_any_letter_case() {
    for (name, language) in
        [("A.PL0X", Language::Pl0x), ("a.C-", Language::Cminus), ("a.Tm", Language::Tm), ("a.pcode", Language::Pcode)]
    {
        assert_eq!(compile(name, "write(1).").language(), language);
    }
}

fn human(source: &str) -> String {
    let compilation = compile("a.pl0x", source);
    compilation.diagnostics()[0].render(compilation.source(), MessageFormat::Human, false)
}

#[test]
fn carets_line_up_under_wide_characters_and_tabs() {
    let shown = human("/* 注释 */\tprint(b).");
    assert!(shown.contains("1 │ /* 注释 */  print(b).\n  │                   ^\n"), "{shown}");
}

#[test]
fn a_long_line_is_shown_as_a_window() {
    let shown = human(&format!("print({0}b{1}).", "1 + ".repeat(1000), " + 1".repeat(1000)));
    assert!(
        shown.len() < 500 && shown.contains("a.pl0x:1:4007") && shown.contains("│ …") && shown.contains("…\n"),
        "{shown}"
    );
}

#[test]
fn a_source_cannot_send_escapes_to_the_terminal() {
    assert!(!human("print(b). // \x1B[2J").contains('\x1B'));
}

#[test]
fn only_ascii_letters_spell_a_keyword() {
    for (name, source) in [
        ("a.pl0", "var conſt, elſe; begin conſt := 1; elſe := conſt; write(elſe) end."),
        ("a.pl0x", "var brea\u{212A} = 1, ſwitch; print(brea\u{212A} + ſwitch)."),
    ] {
        assert_eq!(output(&compile(name, source), Engine::Auto, b""), "1\n");
    }
    assert!(compile("a.pl0", "conſt a = 1; write(a).").has_errors());
    assert!(compile("a.pcode", "INT 0 4\nLIT 0 1\nſto 0 3\nOPR 0 0").has_errors());
}

#[test]
fn input_may_be_in_a_consoles_code_page() {
    let compilation = compile("a.pl0", "var a, b; begin read(a, b); write(a + b) end.");
    for label in ["gbk", "big5", "shift_jis", "euc-kr"] {
        assert_eq!(output(&compilation, Engine::Auto, &encode("１００\u{3000}２３\r\n", label)), "123\n", "{label}");
    }
    for label in ["windows-1252", "ibm866"] {
        assert_eq!(output(&compilation, Engine::Auto, &encode("100\u{A0}23\r\n", label)), "123\n", "{label}");
    }
}

fn answers_to(arguments: &str, files: &[(&str, &str)], commands: &[u8]) -> String {
    let folder = common::folder_with(files);
    fs::write(folder.path().join("commands"), commands).unwrap();
    let mut command = common::pl0_command();
    command.current_dir(&folder).args(arguments.split(' '));
    let done = command.stdin(fs::File::open(folder.path().join("commands")).unwrap()).output().unwrap();
    String::from_utf8(done.stdout).unwrap()
}

#[test]
fn commands_may_be_in_any_encoding() {
    let files = [("a.pl0", "var 量;\nbegin read(量);\n  write(量) end."), ("a.tm", "0: IN 0,0,0\n1: OUT 0,0,0")];
    for label in ["utf-8", "utf-8 marked", "utf-16le marked", "utf-16le", "gbk", "big5", "shift_jis"] {
        let answers = answers_to("debug a.pl0", &files, &encode("break 3\r\ncontinue\r\n４２\r\nprint 量", label));
        assert!(answers.ends_with("breakpoint 3\nmain, line 3: write(量) end.\n量 = 42\n"), "{label}: {answers}");
        let answers = answers_to("tm a.tm", &files, &encode("g\r\n４２\rq\r", label));
        assert!(
            answers.contains("instruction: OUT instruction prints: 42\n") && !answers.contains("Illegal"),
            "{label}: {answers}"
        );
    }
}

#[test]
fn a_little_chinese_text_in_gbk_is_printed_as_it_was_typed() {
    for text in ["你好", "请输入", "结果", "平方", "奇数", "和：", "最大公约数是"] {
        let compilation = compile("a.pl0p", encode(&format!("write('{text}')."), "gbk"));
        assert_eq!(output(&compilation, Engine::Auto, b""), format!("{text}\n"));
    }
}
