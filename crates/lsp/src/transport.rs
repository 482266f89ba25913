//! Cutting the input into messages.
//!
//! The reader of `lsp_server` ends the conversation at the first malformed one, and reserves as much memory as a
//! header asks for. This one reports the fault, and looks for the next header.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

const MAX_MESSAGE_BYTES: u64 = 256 << 20;
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// Why something that was sent is no message. `id` is null if it has none that can be told.
pub(crate) struct Malformed {
    id: Value,
    code: ErrorCode,
    reason: String,
}

pub(crate) type Incoming = Result<Message, Malformed>;

/// There is none at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let malformed = |id, code, reason| Malformed { id, code, reason };
    let length = read_headers(input)?;
    if length > MAX_MESSAGE_BYTES {
        return Some(Err(malformed(Value::Null, ErrorCode::ParseError, "the message is longer than 256 MiB".into())));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok()?;
    replace_lone_surrogates(&mut body);
    Some(match serde_json::from_str::<Value>(&String::from_utf8_lossy(&body)) {
        Err(error) => Err(malformed(Value::Null, ErrorCode::ParseError, format!("the message is not JSON: {error}"))),
        Ok(value) => {
            let id = value.get("id").filter(|id| id.is_string() || id.is_number()).cloned();
            // A request whose id cannot be read would pass as a notification, and its sender would wait for ever.
            let message = serde_json::from_value(value).ok();
            let message = message.filter(|message| id.is_none() || !matches!(message, Message::Notification(_)));
            let reason = "this is no request, response or notification".to_string();
            message.ok_or_else(|| malformed(id.unwrap_or_default(), ErrorCode::InvalidRequest, reason))
        }
    })
}

/// An editor's text may hold half of a character that takes two UTF-16 units, which no Rust string can. Each such half
/// becomes U+FFFD, which takes one unit too, so that every position stays right.
fn replace_lone_surrogates(body: &mut [u8]) {
    let unit = |text: &[u8]| {
        let digits = text.strip_prefix(b"\\u")?.get(..4)?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < body.len() {
        at += match &mut body[at..] {
            // A surrogate that is not escaped has been encoded as if it were a character.
            [first @ 0xED, second @ 0xA0..=0xBF, third @ 0x80..=0xBF, ..] => {
                [*first, *second, *third] = [0xEF, 0xBF, 0xBD];
                3
            }
            rest @ [b'\\', ..] => match (unit(rest), rest.get(6..).and_then(unit)) {
                (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
                (Some(0xD800..=0xDFFF), _) => {
                    rest[2..6].copy_from_slice(b"FFFD");
                    6
                }
                _ => 2,
            },
            _ => 1,
        };
    }
}

/// Reads up to the empty line after a length, and gives that length.
fn read_headers(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_BYTES).read_until(b'\n', &mut line).ok().filter(|count| *count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a wrong length, the rest of that message stands in front of the next header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok();
        } else if line.trim().is_empty() && length.is_some() {
            return length;
        }
    }
}

impl Malformed {
    pub(crate) fn answer(self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({ "code": self.code as i32, "message": self.reason });
        let body = json!({ "jsonrpc": "2.0", "id": self.id, "error": error }).to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_surrogate_without_its_other_half_is_replaced() {
        let mut body = [br#""\ud83d\ud83d\ude00\uDE00 \\ud83d "#, &[0xED, 0xA0, 0xBD][..], br#"\ud83d""#].concat();
        replace_lone_surrogates(&mut body);
        assert_eq!(serde_json::from_slice::<String>(&body).unwrap(), "\u{fffd}😀\u{fffd} \\ud83d \u{fffd}\u{fffd}");
    }
}
