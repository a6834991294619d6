//! `pl0 lsp`: a language server on standard input and output.
//!
//! This file keeps the open documents and hands each request to the file that answers it. Those turn the library's
//! views into the protocol's JSON. An edit compiles the whole document again, which is quick enough.

mod colours;
mod document;
mod hover;
mod names;
mod outline;
mod positions;
mod problems;
mod rename;
mod transport;

use std::collections::HashMap;
use std::io;
use std::panic::{self, AssertUnwindSafe};

use pl0::{Locale, Options};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::document::Document;
use self::transport::Incoming;
use super::{Outcome, Status, arguments};

// The protocol's codes for an error.
const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const INTERNAL_ERROR: i32 = -32603;
const NOT_INITIALIZED: i32 = -32002;
const REQUEST_FAILED: i32 = -32803;

/// Why a request has no result: a code, and words. Only those of `REQUEST_FAILED` are meant for the editor's user.
struct Refusal(i32, String);

type Reply = Result<Value, Refusal>;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    stage: Stage,
    options: Options,
    /// The one that `--locale` chose, which overrules the editor's.
    chosen_locale: Option<Locale>,
    locale: Locale,
    /// Whether the editor takes an outline as a tree.
    nests_outline: bool,
    documents: HashMap<String, Document>,
}

pub(super) fn serve(arguments::Lsp { compile, locale, .. }: &arguments::Lsp) -> Outcome {
    let mut server = Server {
        stage: Stage::Starting,
        options: compile.options(),
        chosen_locale: *locale,
        locale: Locale::default(),
        nests_outline: false,
        documents: HashMap::new(),
    };
    server.options.all_advice = true;
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    loop {
        let outgoing = match transport::read(&mut input)? {
            Incoming::End => return Ok(Status::Success),
            Incoming::Message(message) if message["method"] == "exit" => {
                return Ok(if server.stage == Stage::ShutDown { Status::Success } else { Status::Errors });
            }
            Incoming::Message(message) => server.receive(&message),
            Incoming::Garbage(reason) => Some(response(&Value::Null, Err(Refusal(PARSE_ERROR, reason)))),
        };
        if let Some(message) = outgoing {
            transport::write(&message, &mut output)?;
        }
    }
}

impl Server {
    /// Gives what is to be sent back. A request has a method and an id, and a notification only a method.
    fn receive(&mut self, message: &Value) -> Option<Value> {
        let params = &message["params"];
        match (message["method"].as_str(), message.get("id")) {
            (Some(method), Some(id @ (Value::Number(_) | Value::String(_)))) => {
                Some(response(id, despite_panic(|| self.answer(method, params))))
            }
            (Some(method), None) => match despite_panic(|| self.take_notice(method, params)) {
                Ok(Value::Null) => None,
                Ok(diagnostics) => Some(notification("textDocument/publishDiagnostics", diagnostics)),
                // A notification must get no response, so its error goes to the editor's log.
                Err(Refusal(_, reason)) => Some(notification(
                    "window/logMessage",
                    json!({ "type": 1, "message": format!("{method}: {reason}") }),
                )),
            },
            // This is a response, though the server asks nothing.
            (None, Some(_)) if message.get("result").or(message.get("error")).is_some() => None,
            (_, id) => {
                let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or(&Value::Null);
                Some(response(id, Err(Refusal(INVALID_REQUEST, "this is no request and no notification".into()))))
            }
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Reply {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => Ok(self.initialize(params)),
            (Stage::Starting, _) => Err(Refusal(NOT_INITIALIZED, "the first request must be `initialize`".into())),
            (Stage::ShutDown, _) | (_, "initialize") => Err(Refusal(INVALID_REQUEST, "it is too late for that".into())),
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            _ => self.answer_about_document(method, params),
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        self.stage = Stage::Serving;
        self.locale =
            self.chosen_locale.or(params["locale"].as_str().map(Locale::of_tag)).unwrap_or_else(Locale::of_system);
        let outline = &params["capabilities"]["textDocument"]["documentSymbol"];
        self.nests_outline = outline["hierarchicalDocumentSymbolSupport"] == true;
        json!({
            "serverInfo": { "name": "pl0", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                // 2 asks for changes, and not the whole text each time.
                "textDocumentSync": { "openClose": true, "change": 2 },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": {},
                "declarationProvider": true,
                "definitionProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "semanticTokensProvider": { "legend": colours::legend(), "full": true },
            },
        })
    }

    fn answer_about_document(&self, method: &str, params: &Value) -> Reply {
        let document = || {
            let uri: String = field(params, "/textDocument/uri")?;
            self.documents.get(&uri).ok_or_else(|| not_open(&uri))
        };
        let cursor = || Ok(document()?.offset(field(params, "/position")?));
        let locale = self.locale;
        let failed = |reason| Refusal(REQUEST_FAILED, locale.say(&reason));
        Ok(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => problems::quick_fixes(document()?, field(params, "/range")?, locale),
            "completion" => names::completions(document()?, cursor()?, locale),
            "declaration" => names::go_to(document()?, cursor()?, |name| name.declaration),
            "definition" => names::go_to(document()?, cursor()?, |name| name.definition),
            "documentHighlight" => names::highlights(document()?, cursor()?),
            "documentSymbol" if self.nests_outline => outline::nested(document()?),
            "documentSymbol" => outline::flat(document()?),
            "hover" => hover::hover(document()?, cursor()?, locale),
            "references" => names::references(document()?, cursor()?, params["context"]["includeDeclaration"] == true),
            "prepareRename" => rename::prepare(document()?, cursor()?).map_err(failed)?,
            "rename" => {
                rename::rename(document()?, cursor()?, &field::<String>(params, "/newName")?).map_err(failed)?
            }
            "semanticTokens/full" => colours::semantic_tokens(document()?),
            _ => return Err(Refusal(METHOD_NOT_FOUND, format!("there is no method {method}"))),
        })
    }

    /// Gives the diagnostics to publish, or null if there is no news.
    fn take_notice(&mut self, method: &str, params: &Value) -> Reply {
        let uri = || field::<String>(params, "/textDocument/uri");
        let version = &params["textDocument"]["version"];
        match method {
            _ if self.stage != Stage::Serving => Ok(Value::Null),
            "textDocument/didOpen" => {
                let language_id = params["textDocument"]["languageId"].as_str().unwrap_or_default();
                let document = Document::open(uri()?, language_id, field(params, "/textDocument/text")?, self.options);
                let diagnostics = problems::diagnostics(&document, version, self.locale);
                self.documents.insert(uri()?, document);
                Ok(diagnostics)
            }
            "textDocument/didChange" => {
                let uri = uri()?;
                let document = self.documents.get_mut(&uri).ok_or_else(|| not_open(&uri))?;
                document.change(field(params, "/contentChanges")?);
                Ok(problems::diagnostics(document, version, self.locale))
            }
            "textDocument/didClose" => {
                self.documents.remove(&uri()?);
                Ok(json!({ "uri": uri()?, "diagnostics": [] }))
            }
            _ => Ok(Value::Null),
        }
    }
}

/// The part of `params` at a path such as `/textDocument/uri`.
fn field<T: DeserializeOwned>(params: &Value, path: &str) -> Result<T, Refusal> {
    let value = params.pointer(path).unwrap_or(&Value::Null);
    T::deserialize(value).map_err(|error| Refusal(INVALID_PARAMS, format!("params{path}: {error}")))
}

fn not_open(uri: &str) -> Refusal {
    Refusal(INVALID_PARAMS, format!("{uri} is not open"))
}

/// A bug that one text brings out, perhaps in a student's own extension of the compiler, should not end the server.
fn despite_panic(work: impl FnOnce() -> Reply) -> Reply {
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    outcome.unwrap_or_else(|_| Err(Refusal(INTERNAL_ERROR, "pl0 has a bug; see its standard error".into())))
}

fn response(id: &Value, reply: Reply) -> Value {
    match reply {
        Ok(result) => json!({ "jsonrpc": "2.0", "id": id, "result": result }),
        Err(Refusal(code, message)) => {
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code, "message": message } })
        }
    }
}

fn notification(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "method": method, "params": params })
}
