//! `pl0 lsp`. In these texts `‸` is the cursor, and `«` and `»` mark what the server has pointed at.

mod client;
#[path = "../common/mod.rs"]
mod common;
mod protocol;
mod text;

use serde_json::{Value, json};

use self::client::Client;
use self::text::{edited, marked, position, with_cursor};

/// One program in each language. Each has a syntax error, CRLF, an emoji, and a name that hides another.
const PROGRAMS: [(&str, &str); 4] = [
    ("a.pl0", "(* 😀 *) var «数»;\r\nprocedure p; var 数; 数 := 1;\r\nbegin «数» := (1;\r\n(* 😀 *) write(«‸数») end."),
    ("a.pl0p", "var «数»(1:3);\r\nprocedure p(数); 数 := 1;\r\nbegin «数»[1] := (1;\r\nprint('😀，', «‸数»[1]) end."),
    ("a.pl0x", "/* 😀 */ var «数»;\r\nfunction f(数) { return 数; }\r\n{ «数» := (1;\r\n/* 😀 */ print(«数‸»); }"),
    ("a.cm", "/* 😀 */ int «n»;\r\nvoid main(void) { { int n; n = 1; }\r\n«n» = (1;\r\n/* 😀 */ output(«‸n»); }"),
];

/// Opens a text, and asks about the place of its cursor. Gives the text without its marks, and the answer.
fn ask(client: &mut Client, file: &str, marked_text: &str, method: &str, more: Value) -> (String, Value) {
    let (text, mut params) = with_cursor(&marked_text.replace(['«', '»'], ""));
    params.as_object_mut().unwrap().extend(more.as_object().cloned().unwrap_or_default());
    client.open(file, &text);
    let answer = client.ask(method, params);
    (text, answer)
}

#[test]
fn a_name_is_found_and_renamed_in_a_faulty_file_of_any_language() {
    let mut client = Client::start("en");
    for (file, program) in PROGRAMS {
        let expected = program.replace('‸', "");
        let with_declaration = json!({ "context": { "includeDeclaration": true } });
        for method in ["references", "documentHighlight"] {
            let (text, found) = ask(&mut client, file, program, method, with_declaration.clone());
            assert_eq!(marked(&text, &found), expected);
        }
        assert_eq!(ask(&mut client, file, program, "references", Value::Null).1.as_array().unwrap().len(), 2);
        let (text, found) = ask(&mut client, file, program, "definition", Value::Null);
        let (up_to_first, rest) = expected.split_once('»').unwrap();
        assert_eq!(marked(&text, &found), format!("{up_to_first}»{}", rest.replace(['«', '»'], "")));
        let (text, edit) = ask(&mut client, file, program, "rename", json!({ "newName": "total" }));
        assert_eq!(edited(&text, &edit), expected.replace("«数»", "total").replace("«n»", "total"));
        assert_eq!(client.open(file, &text)[0]["code"], "E022", "{file}");
    }
}

#[test]
fn a_name_is_found_in_text_that_recovery_skips_and_past_a_forward_declaration() {
    let mut client = Client::start("en");
    for (file, method, program) in [
        ("a.pl0", "references", "var ‸a; begin while «a» «a» «a» «a» do «a» := 1 end."),
        ("a.pl0", "references", "var ‸a; begin while «a» «A» «A» «A» «A» do «a» := 1 end."),
        ("a.pl0", "references", "var ‸a, A; begin while «a» A «a» A A do «a» := 1 end."),
        ("a.cm", "definition", "int f(void); void main(void) { ‸f(); } int «f»(void) { return 1; }"),
        ("a.cm", "declaration", "int «f»(void); void main(void) { ‸f(); } int f(void) { return 1; }"),
        ("a.pl0x", "definition", "{ goto ‸Out; «out»: ; }"),
    ] {
        let (text, found) = ask(&mut client, file, program, method, Value::Null);
        assert_eq!(marked(&text, &found), program.replace('‸', ""));
    }
}

#[test]
fn a_rename_never_changes_what_the_program_means() {
    let mut client = Client::start("en");
    let nested = "var ‸a, b; procedure p; var c; c := a; begin b := a; call p end.";
    for (file, program, new_name, reason) in [
        ("a.pl0", nested, "b", "cannot be renamed"),
        ("a.pl0", nested, "c", "cannot be renamed"),
        ("a.pl0", nested, "Begin", "cannot be renamed"),
        ("a.pl0", nested, "2x", "a name is a letter"),
        ("a.pl0", nested, "x, y", "a name is a letter"),
        ("a.pl0", nested, "", "a name is a letter"),
        ("a.pl0", "var a; procedure p; var ‸c; c := a; call p.", "a", "cannot be renamed"),
        ("a.cm", "void ‸main(void) { }", "start", "cannot be renamed"),
        ("a.cm", "void main(void) { ‸output(1); }", "show", "only a name that the program declares"),
    ] {
        let (_, refusal) = ask(&mut client, file, program, "rename", json!({ "newName": new_name }));
        assert!(refusal.as_str().is_some_and(|given| given.contains(reason)), "{program}: {new_name}: {refusal}");
    }
    let (text, edit) = ask(&mut client, "a.pl0", "var ‸totl; total := TOTL.", "rename", json!({ "newName": "total" }));
    assert_eq!(edited(&text, &edit), "var total; total := total.");
}

#[test]
fn errors_and_advice_come_in_the_editors_language_with_their_fixes() {
    for (locale, message, title) in [
        ("en-GB", "`totl` is not declared; did you mean `total`?", "Change `totl` to `total`"),
        ("zh-cn", "`totl` 未声明；是不是想写 `total`？", "将 `totl` 改为 `total`"),
    ] {
        let mut client = Client::start(locale);
        let text = "var total, spare;\r\nbegin (* 😀 *) totl := 1; write(total) end.";
        let error = client.open("a.pl0", text)[0].take();
        assert!(error["message"].as_str().unwrap().starts_with(message) && error["severity"] == 1, "{error}");
        let line_start = position(text, text.find("begin").unwrap());
        let fixes = client.ask("codeAction", json!({ "range": { "start": line_start, "end": line_start } }));
        assert_eq!(fixes[0]["title"], title);
        let mended = edited(text, &fixes[0]["edit"]);
        let advice = client.change(json!([{ "text": mended }]));
        assert_eq!((marked(&mended, &advice), &advice[0]["severity"]), (mended.replace("spare", "«spare»"), &json!(2)));
    }
}

#[test]
fn hovering_shows_the_symbol_and_the_code_of_its_line() {
    let mut client = Client::start("en");
    let mut hover = |file, program| {
        let (_, answer) = ask(&mut client, file, program, "hover", Value::Null);
        answer["contents"]["value"].as_str().unwrap_or_default().to_owned()
    };
    assert_eq!(
        hover("a.pl0", "var n;\nprocedure p; var k;\nbegin\n  n := ‸k\nend; call p."),
        "```text\nk: int\n```\nvariable of `main.p`, level 1, address 3\n\n\
         The code of line 4:\n```text\n   3: LOD 0 3        k\n   4: STO 1 3        n\n```"
    );
    assert!(hover("a.pl0", "const ‸c = 7; write(c).").contains("c = 7\n```\nconstant of `main`, level 0\n"));
    assert!(hover("a.cm", "void main(void) { ‸output(1); }").starts_with("`output`: predeclared function"));
    assert!(hover("a.pl0", "‸write(41).").contains("LIT 0 41"));
    assert_eq!(hover("a.pl0", "(* ‸ *) write(41)."), "");
    for (file, program) in PROGRAMS {
        let shown = hover(file, program);
        assert!(shown.contains("level 0, address 3") && shown.contains("errors are mended"), "{shown}");
        assert!(shown.contains(" 0 3        数") || shown.contains(" 1 3        n"), "{shown}");
    }
}

#[test]
fn the_names_that_are_visible_and_the_keywords_are_offered() {
    let mut client = Client::start("en");
    for (file, program, offered, withheld) in [
        ("a.pl0", "var a; procedure p; var b; b := ‸; procedure q; ; call p.", "a b p while", "q switch"),
        ("a.pl0", "var a; procedure p; var b; b := 1; begin ‸ end.", "a p", "b"),
        ("a.pl0", "var a; procedure p; var b; begin b := ‸", "a b p", ""),
        ("a.pl0", "var a; (* a‸ *) a := 1.", "", "a begin"),
        ("a.pl0p", "procedure p(n); begin wr‸ end; p(1).", "n writeln", "wr"),
        ("a.pl0p", "var a; print('a‸').", "", "a"),
        ("a.pl0x", "var a; { { var b; } ‸ l: ; }", "a l print switch", "b then"),
        ("a.cm", "int g; void f(int x[]) { int y; ‸ } void main(void) { }", "g f x y input return", "main begin"),
        ("a.cm", "int g; void main(void) { int y; if (y > ‸", "g y output", ""),
        ("a.cm", "int gam‸", "int", "gam"),
    ] {
        let (_, items) = ask(&mut client, file, program, "completion", Value::Null);
        let has = |word: &str| items.as_array().unwrap().iter().any(|item| item["label"] == word);
        assert!(offered.split_whitespace().all(has) && !withheld.split_whitespace().any(has), "{program}: {items}");
    }
}

#[test]
fn the_outline_nests_as_the_program_does() {
    fn sketch(entries: &Value) -> String {
        let entry = |entry: &Value| format!("{}({})", entry["name"].as_str().unwrap(), sketch(&entry["children"]));
        entries.as_array().unwrap().iter().map(entry).collect::<Vec<_>>().join(" ").replace("()", "")
    }
    let mut client = Client::start("en");
    for (file, text, outline) in [
        ("a.pl0", "const c = 1; procedure p; var v; procedure q; var w; w := ; ; procedure r; ; .", "c p(v q(w)) r"),
        ("a.pl0p", "forward p; procedure q(a); p; procedure p; var b; q(b); p.", "q(a) p(b)"),
        ("a.pl0p", "procedure p(a); forward; procedure p; var b; b := a; p(1).", "p(b)"),
        ("a.pl0x", "function f(a) { l: ; } { var v; }", "f(a l) v"),
        ("a.cm", "int f(int a); int g; void main(void) { int x; }", "f g main(x)"),
    ] {
        client.open(file, text);
        assert_eq!(sketch(&client.ask("documentSymbol", json!({}))), outline);
    }
}

#[test]
fn each_token_has_the_colour_of_what_it_is() {
    let mut client = Client::spawn(&[]);
    let legend =
        client.request("initialize", json!({}))["result"]["capabilities"]["semanticTokensProvider"]["legend"].take();
    let text = "const 常 = 1; (* 😀\r\n\r\n *) procedure p(a);\r\n  print('😀', a ＋ 常); p(2).";
    client.open("a.pl0p", text);
    let data: Vec<usize> = serde_json::from_value(client.ask("semanticTokens/full", json!({}))["data"].take()).unwrap();
    let (mut line, mut start, mut seen) = (0, 0, Vec::new());
    for &[lines_on, gap, length, kind, modifiers] in data.as_chunks().0 {
        line += lines_on;
        start = if lines_on == 0 { start + gap } else { gap };
        let units: Vec<u16> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[start..start + length]).unwrap();
        seen.push(format!("{word}:{}{modifiers}", legend["tokenTypes"][kind].as_str().unwrap()).replace('0', ""));
    }
    assert_eq!(
        seen.join(" "),
        "const:keyword 常:variable3 =:operator 1:number (* 😀:comment  *):comment procedure:keyword p:function1 \
         a:parameter1 print:keyword '😀':string a:parameter ＋:operator 常:variable2 p:function 2:number"
    );
}

/// `Client::ask` fails on the error that a panic in the server gives.
#[test]
fn every_request_is_answered_while_a_program_is_being_edited() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut client = Client::start("en");
    for path in common::examples() {
        let whole = std::fs::read_to_string(&path).unwrap();
        for _ in 0..12 {
            let from = whole.floor_char_boundary(random.usize(..whole.len()));
            let to = whole.floor_char_boundary(from + random.choice([1, 8, 40, whole.len()]).unwrap());
            let text =
                format!("{}{}{}", &whole[..from], random.choice(["", "；", "😀", "(", "\0"]).unwrap(), &whole[to..]);
            client.open(path.file_name().unwrap().to_str().unwrap(), &text);
            let place = position(&text, text.floor_char_boundary(random.usize(..=text.len())));
            let params = json!({ "position": place, "range": { "start": place, "end": place }, "newName": "z" });
            for method in "hover completion references rename codeAction documentSymbol semanticTokens/full".split(' ')
            {
                client.ask(method, params.clone());
            }
        }
    }
}
