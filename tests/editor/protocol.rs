//! The protocol itself: its order, its errors, and keeping a text in step with the editor's.

use serde_json::{Value, json};

use crate::client::Client;
use crate::text::{marked, position};

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::start("en");
    client.open("a.pl0", "write(1).");
    let hover = |params: &str| format!(r#"{{"id":3,"method":"textDocument/hover","params":{params}}}"#);
    for (body, code, id) in [
        ("{not json".to_owned(), -32700, Value::Null),
        (String::new(), -32700, Value::Null),
        ("[".repeat(100_000), -32700, Value::Null),
        ("[1, 2]".to_owned(), -32600, Value::Null),
        (r#"{"id":"x"}"#.to_owned(), -32600, json!("x")),
        (r#"{"id":[],"method":"shutdown"}"#.to_owned(), -32600, Value::Null),
        (r#"{"id":3,"method":"initialize"}"#.to_owned(), -32600, json!(3)),
        (r#"{"id":3,"method":"fly"}"#.to_owned(), -32601, json!(3)),
        (hover("7"), -32602, json!(3)),
        (hover(r#"{"textDocument":{"uri":"file:///b.pl0"},"position":{"line":0,"character":0}}"#), -32602, json!(3)),
        (hover(r#"{"textDocument":{"uri":"file:///a.pl0"},"position":{"line":-1,"character":0}}"#), -32602, json!(3)),
    ] {
        client.send_body(&body);
        let response = client.receive();
        assert_eq!((&response["error"]["code"], &response["id"]), (&json!(code), &id), "{response}");
    }
    for bytes in [
        &b"hello\r\n"[..],
        b"Content-Type: text/plain\r\n\r\n",
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 99999999999999\r\n\r\n",
        b"Content-Length: 2\r\n\r\n\xFF\xFE",
        b"Content-Length: 3\r\n\r\n{\"id\":1}",
    ] {
        client.send_bytes(bytes);
        assert_eq!(client.receive()["error"]["code"], -32700);
        assert!(client.ask("hover", json!({ "position": { "line": 0, "character": 0 } })).is_object());
    }
    client.notify("$/unheardOf", json!({}));
    client.notify("textDocument/didChange", json!({ "textDocument": { "uri": "file:///a.pl0" } }));
    assert_eq!(client.receive()["method"], "window/logMessage");
}

#[test]
fn the_server_starts_and_ends_in_order() {
    let mut client = Client::spawn(&["--stdio"]);
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(client.exit(), 1);

    let mut client = Client::start("en");
    assert_eq!(client.open("a.pl0", "x := 1.")[0]["code"], "E011");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "file:///a.pl0" } }));
    assert_eq!(client.receive()["params"]["diagnostics"], json!([]));
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/hover", Value::Null)["error"]["code"], -32600);
    assert_eq!(client.exit(), 0);
}

#[test]
fn the_flags_and_the_editors_language_mode_are_heeded() {
    let mut client = Client::spawn(&["--strict", "--locale", "zh"]);
    client.request("initialize", json!({ "locale": "en" }));
    assert_eq!(client.open("a.pl0", "begin repeat until 1 = 1 end.")[0]["code"], "E105");
    assert_eq!(client.open("a.pl0", "x := 1.")[0]["message"], "`x` 未声明");
    client.open("a.pl0", "var x; x := 1.");
    assert_eq!(client.ask("documentSymbol", json!({}))[0]["containerName"], "main");

    let document = json!({ "uri": "untitled:1", "languageId": "cminus", "version": 1, "text": "int x;" });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(client.receive()["params"]["diagnostics"][0]["code"], "E123");
}

#[test]
fn half_an_emoji_keeps_its_place() {
    let mut client = Client::start("en");
    let document = r#"{"uri":"file:///a.pl0","text":"(* \ud83d \\ud83d \ud83d\ude00 *) x := 1."}"#;
    client.send_body(&format!(r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{document}}}}}"#));
    assert_eq!(client.receive()["params"]["diagnostics"][0]["range"]["start"]["character"], 18);
}

/// The edits are inside a comment. If the server's text drifted from the editor's, so would the error after it.
#[test]
fn random_edits_keep_the_text_in_step() {
    const PIECES: [&str; 7] = ["", "a", "中", "😀", "\r\n", "\n", "é；"];
    let (before, after) = ("(* ", " *) 量 := 1.");
    let mut random = fastrand::Rng::with_seed(1);
    let mut client = Client::start("en");
    let mut pieces = vec!["a"; 5];
    let text_of = |pieces: &[&str]| format!("{before}{}", pieces.concat());
    client.open("a.pl0", &(text_of(&pieces) + after));
    for _ in 0..300 {
        let mut changes = Vec::new();
        for _ in 0..random.usize(1..4) {
            let from = random.usize(..=pieces.len());
            let to = pieces.len().min(from + random.usize(..3));
            let [start, end] = [from, to].map(|count| position(&text_of(&pieces), text_of(&pieces[..count]).len()));
            let piece = random.choice(PIECES).unwrap();
            pieces.splice(from..to, [piece]);
            changes.push(json!({ "range": { "start": start, "end": end }, "text": piece }));
        }
        let diagnostics = client.change(changes.into());
        assert!(marked(&(text_of(&pieces) + after), &diagnostics).ends_with(" *) «量» := 1."));
    }
    let far_away = json!({ "line": u32::MAX, "character": u64::MAX });
    let changes = json!([{ "text": "write(1" }, { "range": { "start": far_away, "end": far_away }, "text": ")." }]);
    assert_eq!(client.change(changes), json!([]));
}
