//! Talks to `pl0 lsp` as an editor does.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Client {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
}

impl Client {
    /// A server that has not been initialized.
    pub fn spawn(flags: &[&str]) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pl0"));
        let mut server = command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, output) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        Client { server, input, output, uri: String::new() }
    }

    pub fn start(locale: &str) -> Client {
        let mut client = Client::spawn(&[]);
        let capabilities =
            json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
        client.request("initialize", json!({ "locale": locale, "capabilities": capabilities }));
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.write_all(bytes.as_ref()).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert_ne!(self.output.read_line(&mut header).unwrap(), 0, "the server has ended");
        }
        let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.send_body(&json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }).to_string());
        let response = self.receive();
        assert_eq!(response["id"], 7);
        response
    }

    /// Gives the diagnostics. Later calls are about this document.
    pub fn open(&mut self, name: &str, text: &str) -> Value {
        self.uri = format!("file:///{name}");
        let document = json!({ "uri": self.uri, "languageId": "pl0", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics()
    }

    pub fn change(&mut self, changes: Value) -> Value {
        let document = json!({ "uri": self.uri, "version": 2 });
        self.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": changes }));
        self.diagnostics()
    }

    fn diagnostics(&mut self) -> Value {
        let mut news = self.receive();
        assert_eq!(
            (&news["method"], &news["params"]["uri"]),
            (&json!("textDocument/publishDiagnostics"), &json!(self.uri)),
            "{news}"
        );
        news["params"]["diagnostics"].take()
    }

    /// Gives the result, or the message of a refusal that is meant for the user.
    pub fn ask(&mut self, method: &str, mut params: Value) -> Value {
        const REQUEST_FAILED: i32 = -32803;
        params["textDocument"] = json!({ "uri": self.uri });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        if response["error"]["code"] == REQUEST_FAILED {
            return response["error"]["message"].take();
        }
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    pub fn exit(mut self) -> i32 {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code().unwrap()
    }
}
