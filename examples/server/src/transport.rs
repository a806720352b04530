//! Reads messages. The reader in `lsp_server` ends the connection at a malformed one, and this goes on.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

pub(crate) struct Malformed {
    /// Null if it cannot be told.
    id: Value,
    code: ErrorCode,
    message: String,
}

impl Malformed {
    pub(crate) fn answer(self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.message });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

/// `None` at the end of input.
pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Option<Result<Message, Malformed>>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        // After a bad header, the next one comes right behind a body that was not read.
        match line.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse::<u64>().ok(),
            None if line.is_empty() && has_header => break,
            None => {}
        }
        has_header |= !line.is_empty();
    }
    let Some(length) = length else {
        return Ok(Some(Err(unreadable("a header has no `Content-Length`".into()))));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then(|| decode(&body)))
}

fn unreadable(message: String) -> Malformed {
    Malformed { id: Value::Null, code: ErrorCode::ParseError, message }
}

fn decode(body: &[u8]) -> Result<Message, Malformed> {
    let value: Value = serde_json::from_slice(body).map_err(|error| unreadable(error.to_string()))?;
    let id = value.get("id").cloned();
    match (serde_json::from_value(value), id) {
        (Ok(message @ (Message::Request(_) | Message::Response(_))), Some(_)) | (Ok(message), None) => {
            Ok(message)
        }
        (_, id) => Err(Malformed {
            id: id.filter(|id| id.is_number() || id.is_string()).unwrap_or_default(),
            code: ErrorCode::InvalidRequest,
            message: "this is no request, response or notification".into(),
        }),
    }
}
