//! `scrib lsp`, over its standard input and output.

mod changes;
mod protocol;
mod random;
mod requests;
mod tests_and_declarations;

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::support::Scratch;

fn file_uri(scratch: &Scratch, name: &str) -> String {
    let path = scratch.path(name).to_str().unwrap().replace('\\', "/");
    format!("file:///{}", path.trim_start_matches('/').replace(' ', "%20"))
}

fn capable_editor() -> Value {
    let markdown = json!({ "documentationFormat": ["markdown"] });
    json!({
        "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true, "relativePatternSupport": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": markdown },
            "signatureHelp": { "signatureInformation": markdown },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": {} },
            "publishDiagnostics": { "relatedInformation": true },
            "rename": { "prepareSupport": true },
        },
    })
}

/// An editor that talks to a running server. A file's name may also be a whole URI.
struct Session {
    scratch: Scratch,
    server: Child,
    output: BufReader<ChildStdout>,
    /// The latest for each URI.
    diagnostics: HashMap<String, Vec<Value>>,
    /// All else that the server has sent, but for the answers that were waited for.
    heard: Vec<Value>,
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

impl Session {
    fn uninitialized(scratch: Scratch) -> Session {
        let mut command = Command::new(env!("CARGO_BIN_EXE_scrib"));
        command.arg("lsp").current_dir(scratch.path("")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Session { scratch, server, output, diagnostics: HashMap::new(), heard: Vec::new() }
    }

    fn new(scratch: Scratch) -> Session {
        Session::of_editor(scratch, capable_editor())
    }

    fn of_editor(scratch: Scratch, capabilities: Value) -> Session {
        let mut session = Session::uninitialized(scratch);
        session.ask("initialize", json!({ "capabilities": capabilities, "rootUri": session.uri("") }));
        session.tell("initialized", json!({}));
        session
    }

    fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        file_uri(&self.scratch, name)
    }

    fn send(&mut self, body: &str) {
        write!(self.server.stdin.as_mut().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        self.output.read_line(&mut header).and_then(|_| self.output.read_line(&mut header)).unwrap();
        let length =
            header.trim_start_matches("Content-Length:").trim().parse().expect("the server has ended");
        let mut body = vec![0; length];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn tell(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Gives the result or the error.
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": "asked", "method": method, "params": params }).to_string(),
        );
        loop {
            let message = self.receive();
            if message["id"] == "asked" {
                return message.get("result").unwrap_or(&message["error"]).clone();
            }
            match &message["params"] {
                published if message["method"] == "textDocument/publishDiagnostics" => {
                    let uri = published["uri"].as_str().unwrap().to_owned();
                    self.diagnostics.insert(uri, published["diagnostics"].as_array().unwrap().clone());
                }
                _ => self.heard.push(message),
            }
        }
    }

    fn at(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        self.at_with(method, name, [line, character], json!({}))
    }

    fn at_with(&mut self, method: &str, name: &str, [line, character]: [u32; 2], extra: Value) -> Value {
        let position = json!({ "line": line, "character": character });
        let mut params = json!({
            "textDocument": { "uri": self.uri(name) }, "position": position, "newName": "renamed",
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 4, "insertSpaces": true },
        });
        params.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
        self.ask(&format!("textDocument/{method}"), params)
    }

    /// The server finishes its work before it answers.
    fn settle(&mut self) {
        self.ask("no/such", json!({}));
    }

    fn open_as(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn open(&mut self, name: &str) {
        self.open_as(name, &String::from_utf8(self.scratch.read(name)).unwrap());
    }

    fn edit(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    fn close(&mut self, name: &str) {
        self.tell("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(name) } }));
    }

    /// 1 is made, 2 is changed and 3 is deleted.
    fn report(&mut self, name: &str, change: u8) {
        self.tell(
            "workspace/didChangeWatchedFiles",
            json!({ "changes": [{ "uri": self.uri(name), "type": change }] }),
        );
    }

    fn write(&mut self, name: &str, contents: impl AsRef<[u8]>) {
        // The server must have read what was there before, or the test would show nothing.
        self.settle();
        let change = if self.scratch.path(name).exists() { 2 } else { 1 };
        self.scratch.write(name, contents);
        self.report(name, change);
    }

    fn delete(&mut self, name: &str) {
        self.settle();
        let path = self.scratch.path(name);
        if path.is_dir() { std::fs::remove_dir_all(path) } else { std::fs::remove_file(path) }.unwrap();
        self.report(name, 3);
    }

    fn rename(&mut self, old: &str, new: &str) {
        self.settle();
        std::fs::rename(self.scratch.path(old), self.scratch.path(new)).unwrap();
        self.report(new, 1);
        self.report(old, 3);
    }

    fn found(&mut self, name: &str) -> Vec<Value> {
        self.settle();
        self.diagnostics[&self.uri(name)].clone()
    }

    fn codes(&mut self, name: &str) -> String {
        texts(&self.found(name).into(), "code").join(" ")
    }

    /// The parameters of each such message since the last call.
    fn take(&mut self, method: &str) -> Vec<Value> {
        self.settle();
        let taken = self.heard.extract_if(.., |message| message["method"] == method);
        taken.map(|message| message["params"].clone()).collect()
    }
}

/// One field of each item of a list.
fn texts(list: &Value, field: &str) -> Vec<String> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap().to_owned()).collect()
}

fn named(name: &str, body: &str) -> String {
    format!("Begin {name}\n{body}\nEnd\n")
}
