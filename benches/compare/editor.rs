//! How soon an editor gets the errors of a large file after a keystroke.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::large::write_pair;
use crate::timing::command;
use crate::{PL0, Result};

const LINES: usize = 10_000;
const ROUNDS: usize = 101;

pub fn measure(folder: &Path) -> Result<()> {
    let (path, _) = write_pair(folder, "edited", LINES, 0)?;
    let text = fs::read_to_string(&path)?;
    let mut server = Server::start(&text)?;
    // The edits replace the `+` of a line in the middle.
    let mut later_lines = text.lines().enumerate().skip(LINES / 2);
    let (line, column) = later_lines.find_map(|(line, text)| Some((line, text.find('+')?))).ok_or("no `+`")?;
    for (title, typed, errors) in [("that leaves no error", "-", 0), ("that makes a syntax error", ")", 1)] {
        let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
        lines[line].replace_range(column..=column, typed);
        fs::write(&path, lines.join("\n"))?;
        let [start, end] = [column, column + 1].map(|character| json!({ "line": line, "character": character }));
        let change = json!({ "range": { "start": start, "end": end }, "text": typed });
        let params = json!({ "textDocument": { "uri": URI }, "contentChanges": [change] });
        let (mut edits, mut checks) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            let start = Instant::now();
            let news = server.exchange(json!({ "method": "textDocument/didChange", "params": params }))?;
            edits.push(start.elapsed());
            let start = Instant::now();
            let checked = command(PL0, &[&"check", &path, &"--message-format=short"]).output()?;
            checks.push(start.elapsed());
            let counts = (news["params"]["diagnostics"].as_array().map(Vec::len), checked.stderr.lines().count());
            if counts != (Some(errors), errors) {
                return Err(format!("the server and `pl0 check` found {counts:?} errors, not {errors}").into());
            }
        }
        let [edit, check] =
            [edits, checks].map(|mut times| times.select_nth_unstable(ROUNDS / 2).1.as_secs_f64() * 1e3);
        println!(
            "== an edit to 10,000 lines {title}, over check: {:.2} ({edit:.2} ms and {check:.2} ms)",
            edit / check
        );
    }
    drop(server.process.stdin.take());
    server.process.wait()?;
    Ok(())
}

const URI: &str = "file:///edited.pl0";

struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
    fn start(text: &str) -> Result<Server> {
        let mut process = command(PL0, &[&"lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(process.stdout.take().ok_or("no pipe")?);
        let mut server = Server { process, output };
        server.exchange(json!({ "id": 1, "method": "initialize" }))?;
        let params = json!({ "textDocument": { "uri": URI, "text": text } });
        server.exchange(json!({ "method": "textDocument/didOpen", "params": params }))?;
        Ok(server)
    }

    fn exchange(&mut self, message: Value) -> Result<Value> {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.process.stdin.as_mut().ok_or("no pipe")?.write_all(framed.as_bytes())?;
        let mut header = String::new();
        self.output.read_line(&mut header)?;
        self.output.read_line(&mut header)?;
        let mut reply = vec![0; header.trim().trim_start_matches("Content-Length: ").parse()?];
        self.output.read_exact(&mut reply)?;
        Ok(serde_json::from_slice(&reply)?)
    }
}
