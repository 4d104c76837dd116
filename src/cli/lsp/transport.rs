//! Reads and writes the protocol's messages: a header with the length, and then JSON.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::text;

/// A message, or the answer to one that cannot be read.
pub(super) type Received = Result<Message, Value>;

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Received>> {
    let Some(length) = read_header(input)? else { return Ok(None) };
    let Some(length) = length else {
        return Ok(Some(Err(failure(
            Value::Null,
            ErrorCode::ParseError,
            "the header has no Content-Length",
        ))));
    };
    // Memory is taken as the bytes come, whatever the header claims.
    let mut body = Vec::new();
    if (input.take(length).read_to_end(&mut body)? as u64) < length {
        return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "the input ends inside a message"));
    }
    Ok(Some(parse(&body)))
}

/// The length that the next header gives, if there is another header.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<Option<u64>>> {
    const NAME: &str = "content-length:";
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            return Ok(Some(length));
        }
        // After a message with a wrong length, the rest of that stands before the next header.
        if let Some((_, value)) = line.rsplit_once(NAME) {
            length = value.trim().parse().ok();
        }
    }
}

fn parse(body: &[u8]) -> Received {
    let json: Value = serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&text::hide_lone_surrogates(&String::from_utf8_lossy(body))))
        .map_err(|error| failure(Value::Null, ErrorCode::ParseError, &error.to_string()))?;
    let id = json.get("id").filter(|id| id.is_string() || id.is_number()).cloned().unwrap_or_default();
    serde_json::from_value(json)
        .map_err(|_| failure(id, ErrorCode::InvalidRequest, "this is no request, response or notification"))
}

pub(super) fn failure(id: Value, code: ErrorCode, cause: &str) -> Value {
    json!({ "id": id, "error": { "code": code as i32, "message": cause } })
}

pub(super) fn write(mut message: Value, output: &mut impl Write) -> io::Result<()> {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
