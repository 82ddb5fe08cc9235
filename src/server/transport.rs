//! JSON-RPC messages, each behind a `Content-Length` header.
//!
//! The lsp-server crate stops reading at the first malformed message. This module answers it, and
//! continues.

use std::io::{self, BufRead, Read, Write};

use gen_lsp_types::ErrorCodes;
use serde::Serialize;
use serde_json::{Value, json};

const LENGTH_HEADER: &str = "content-length:";
const MAX_HEADER: u64 = 1 << 16;
/// Room for the largest lockfile that is read.
const MAX_MESSAGE: u64 = 300 << 20;

pub(super) enum Message {
    Request {
        id: Value,
        method: String,
        params: Value,
    },
    Notification {
        method: String,
        params: Value,
    },
    /// The client's answer to a request of ours.
    Response,
    /// A message that cannot be understood. Its id is null if it has none that can be read.
    Malformed {
        id: Value,
        refusal: Refusal,
    },
}

pub(super) struct Refusal(pub ErrorCodes, pub String);

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Message> {
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER).read_until(b'\n', &mut line).ok().filter(|&size| size > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        // After a wrong length, the rest of that message comes before the next header.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<u64>().ok().filter(|&length| length <= MAX_MESSAGE);
        }
        if !line.is_empty() {
            has_header = true;
        } else if has_header {
            break;
        }
    }
    let Some(length) = length else { return malformed("the message has no usable Content-Length") };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    replace_lone_surrogates(&mut body);
    match serde_json::from_slice(&body) {
        Ok(message) => Some(classify(message)),
        Err(error) => malformed(&format!("the message is not JSON: {error}")),
    }
}

/// An editor's text can hold half of a surrogate pair, which serde_json refuses. U+FFFD has the same
/// length in UTF-16, so positions stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    const ESCAPE_LENGTH: usize = 6;
    let mut at = 0;
    while let Some(offset) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += offset;
        match (escaped_unit(json, at), escaped_unit(json, at + ESCAPE_LENGTH)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => at += 2 * ESCAPE_LENGTH,
            (Some(0xD800..0xE000), _) => json[at..at + ESCAPE_LENGTH].copy_from_slice(br"\ufffd"),
            _ => at += 2,
        }
    }
}

/// The UTF-16 code unit of the `\uXXXX` at `at`.
fn escaped_unit(json: &[u8], at: usize) -> Option<u16> {
    let digits = json.get(at..)?.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}

fn malformed(cause: &str) -> Option<Message> {
    Some(Message::Malformed {
        id: Value::Null,
        refusal: Refusal(ErrorCodes::ParseError, cause.into()),
    })
}

fn classify(mut message: Value) -> Message {
    let params = take(&mut message, "params").unwrap_or_default();
    let is_answer = take(&mut message, "result").or(take(&mut message, "error")).is_some();
    match (take(&mut message, "id"), take(&mut message, "method")) {
        (Some(id), Some(Value::String(method))) if is_valid_id(&id) => {
            Message::Request { id, method, params }
        }
        (None, Some(Value::String(method))) => Message::Notification { method, params },
        (Some(_), None) if is_answer => Message::Response,
        (id, _) => Message::Malformed {
            id: id.filter(is_valid_id).unwrap_or_default(),
            refusal: Refusal(
                ErrorCodes::InvalidRequest,
                "the message is neither a request nor a notification".into(),
            ),
        },
    }
}

fn take(message: &mut Value, key: &str) -> Option<Value> {
    message.as_object_mut()?.remove(key)
}

fn is_valid_id(id: &Value) -> bool {
    id.is_string() || id.is_number()
}

pub(super) struct Sender<W>(W);

impl<W: Write> Sender<W> {
    pub fn new(output: W) -> Self {
        Self(output)
    }

    pub fn respond(&mut self, id: Value, result: Result<Value, Refusal>) -> io::Result<()> {
        self.send(match result {
            Ok(result) => json!({ "id": id, "result": result }),
            Err(Refusal(code, message)) => {
                json!({ "id": id, "error": { "code": code, "message": message } })
            }
        })
    }

    pub fn notify(&mut self, method: &str, params: impl Serialize) -> io::Result<()> {
        self.send(json!({ "method": method, "params": params }))
    }

    /// Sends a request whose answer is of no interest. The id is fixed, since only one is ever
    /// sent.
    pub fn request(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.send(json!({ "id": method, "method": method, "params": params }))
    }

    fn send(&mut self, mut message: Value) -> io::Result<()> {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.0.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
        self.0.flush()
    }
}
