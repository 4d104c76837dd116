//! The protocol's messages on standard input and output: a `Content-Length` header, and then that much JSON.

use std::cell::Cell;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};

use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::base::limits;

pub(super) struct Request {
    seq: i64,
    pub(super) command: String,
    arguments: Value,
}

impl Request {
    pub(super) fn arguments<T: DeserializeOwned>(&self) -> Result<T, String> {
        let arguments = if self.arguments.is_null() { &json!({}) } else { &self.arguments };
        T::deserialize(arguments)
            .map_err(|error| format!("the arguments of `{}` are wrong: {error}", self.command))
    }
}

/// A request, or why a message is none.
pub(super) type Incoming = Result<Request, String>;

/// Reads in a thread of its own, so that `pause` can arrive while the world runs. The channel closes with the input.
pub(super) fn listen() -> io::Result<Receiver<Incoming>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        while let Some(incoming) = read(&mut io::stdin().lock())
            && sender.send(incoming).is_ok()
        {}
    })?;
    Ok(receiver)
}

/// `None` at the end of the input.
fn read(input: &mut impl BufRead) -> Option<Incoming> {
    const HEADER: &str = "content-length:";
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(limits::EDITOR_MESSAGE_BYTES).read_until(b'\n', &mut line).ok()? == 0 {
            return None;
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // After a wrong length, the rest of that message stands before the next header.
        if let Some((_, number)) = line.rsplit_once(HEADER) {
            length = number.trim().parse().ok().filter(|&length| length <= limits::EDITOR_MESSAGE_BYTES);
        }
    }
    let Some(length) = length else {
        return Some(Err(format!("it has no `Content-Length` of at most {}", limits::EDITOR_MESSAGE_BYTES)));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    Some(serde_json::from_slice(&body).map_err(|error| format!("it is not JSON: {error}")).and_then(request))
}

fn request(mut message: Value) -> Incoming {
    let seq = message["seq"].as_i64().filter(|_| message["type"] == "request");
    let seq = seq.ok_or("it is not a request with a `seq`")?;
    let command = message["command"].as_str().unwrap_or_default().to_owned();
    Ok(Request { seq, command, arguments: message["arguments"].take() })
}

/// The way to the editor.
#[derive(Default)]
pub(super) struct Outbox {
    last_seq: Cell<i64>,
}

impl Outbox {
    fn send(&self, mut message: Value) {
        self.last_seq.set(self.last_seq.get() + 1);
        message["seq"] = self.last_seq.get().into();
        // The protocol leaves out what it does not have.
        drop_nulls(&mut message);
        let (text, mut out) = (message.to_string(), io::stdout().lock());
        // An editor that has stopped reading closes our input too, and that ends the session.
        _ = write!(out, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| out.flush());
    }

    pub(super) fn respond(&self, Request { seq, command, .. }: &Request, answer: Result<Value, String>) {
        let (message, body) = match &answer {
            Ok(body) => (None, body),
            Err(cause) => (Some(cause), &json!({})),
        };
        self.send(json!({
            "type": "response", "request_seq": seq, "command": command,
            "success": answer.is_ok(), "message": message, "body": body,
        }));
    }

    pub(super) fn event(&self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    /// Shows lines in the debug console.
    pub(super) fn print(&self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": format!("{}\n", text.trim_end()) }));
    }
}

fn drop_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            // This one says that something cannot be watched by being null.
            fields.retain(|name, field| !field.is_null() || name == "dataId");
            fields.values_mut().for_each(drop_nulls);
        }
        Value::Array(elements) => elements.iter_mut().for_each(drop_nulls),
        _ => {}
    }
}
