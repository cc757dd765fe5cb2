//! Reads messages. lsp-server's own reader stops for good at the first that is malformed.

use super::Event;
use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::Sender;

/// In bytes. It leaves room for the largest grammar, with each character escaped.
const LONGEST_MESSAGE: u64 = 128 << 20;

/// A message that could not be understood.
pub(super) struct Malformed {
    /// Null if it has none that can be read.
    id: Value,
    code: ErrorCode,
    problem: String,
}

impl Malformed {
    fn unreadable(problem: String) -> Self {
        Malformed { id: Value::Null, code: ErrorCode::ParseError, problem }
    }

    /// lsp-server's `Response` cannot have a null id.
    pub fn write_answer(&self, out: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.problem});
        let body = json!({"jsonrpc": "2.0", "id": self.id, "error": error}).to_string();
        write!(out, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        out.flush()
    }
}

pub(super) fn read_all(mut input: impl BufRead, events: &Sender<Event>) {
    while let Ok(message) = read(&mut input) {
        if events.send(Event::Received(message)).is_err() {
            return;
        }
    }
    _ = events.send(Event::InputEnded);
}

/// The outer error is the end of the input.
fn read(input: &mut impl BufRead) -> io::Result<Result<Message, Malformed>> {
    let length = match content_length(input)? {
        Some(length) if length <= LONGEST_MESSAGE => length,
        Some(_) => return Ok(Err(Malformed::unreadable(format!("a message may have {} MiB", LONGEST_MESSAGE >> 20)))),
        None => return Ok(Err(Malformed::unreadable("the message has no valid Content-Length".to_owned()))),
    };
    let mut body = vec![0; length as usize];
    input.read_exact(&mut body)?;
    Ok(parse(&body))
}

/// Reads headers up to an empty line.
fn content_length(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    let mut has_headers = false;
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_MESSAGE).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_headers {
            return Ok(length);
        }
        has_headers |= !line.is_empty();
        // The body of a message whose length was not known may stand before the header, on the same line.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        }
    }
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body)
        .map_err(|error| Malformed::unreadable(format!("the message is not JSON: {error}")))?;
    let id = value.get("id").cloned();
    match serde_json::from_value(value) {
        // With an id that no request may have, it would pass for a notification.
        Ok(message) if id.is_none() || !matches!(message, Message::Notification(_)) => Ok(message),
        _ => Err(Malformed {
            id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
            code: ErrorCode::InvalidRequest,
            problem: "the message is not a request, a response or a notification".to_owned(),
        }),
    }
}
