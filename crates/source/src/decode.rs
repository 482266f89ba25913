//! From the bytes that an editor saved to text.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::text::stand_in;
use crate::{Code, Diagnostic};

pub const MAX_FILE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("is not a text file: it looks like {0}")]
    NotText(&'static str),
    #[error("is larger than the limit of 64 MiB for one file")]
    TooLarge,
}

impl DecodeError {
    pub fn diagnostic(&self, file_name: &str) -> Diagnostic {
        let message = format!("`{file_name}` {self}");
        match self {
            DecodeError::NotText(_) => Diagnostic::unplaced(Code::NotText, message)
                .help("paste the text into a text editor and save it as plain text"),
            DecodeError::TooLarge => Diagnostic::unplaced(Code::PastLimit, message),
        }
    }
}

const SIGNATURES: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF"),
    (b"PK\x03\x04", "a Word document (.docx) or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "a Word document (.doc)"),
    (b"{\\rtf", "a rich-text document (.rtf)"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"\x7fELF", "a compiled program"),
];

/// Decodes a file without changing a character: a byte-order mark and line endings stay.
pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    if let Some((_, kind)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(DecodeError::NotText(kind));
    }
    let convert =
        |from: &'static encoding_rs::Encoding, bytes: &[u8]| from.decode_without_bom_handling(bytes).0.into_owned();
    let (text, encoding) = match utf16_order(&bytes) {
        Some(Encoding::Utf16Be) => (convert(UTF_16BE, &bytes), Encoding::Utf16Be),
        Some(order) => (convert(UTF_16LE, &bytes), order),
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, Encoding::Utf8),
            Err(error) => (convert(WINDOWS_1252, error.as_bytes()), Encoding::Windows1252),
        },
    };
    if looks_binary(&text) {
        return Err(DecodeError::NotText("binary data"));
    }
    Ok((text, encoding))
}

/// Without a mark, UTF-16 shows as a zero byte beside each ASCII character.
fn utf16_order(bytes: &[u8]) -> Option<Encoding> {
    let pairs = || bytes.chunks_exact(2).take(256);
    let mostly_ascii =
        |high: usize| 2 * pairs().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count() > pairs().count();
    match bytes {
        [0xff, 0xfe, ..] => Some(Encoding::Utf16Le),
        [0xfe, 0xff, ..] => Some(Encoding::Utf16Be),
        _ if mostly_ascii(1) => Some(Encoding::Utf16Le),
        _ if mostly_ascii(0) => Some(Encoding::Utf16Be),
        _ => None,
    }
}

fn looks_binary(text: &str) -> bool {
    let bytes = text.trim_end_matches('\0').as_bytes();
    let sample = &bytes[..bytes.len().min(4096)];
    let is_odd = |byte: &&u8| matches!(byte, 1..=6 | 14..=25 | 28..=31);
    let only_zeros = bytes.is_empty() && !text.is_empty();
    only_zeros || memchr::memchr(0, bytes).is_some() || sample.iter().filter(is_odd).count() > 4 + sample.len() / 25
}

impl Encoding {
    /// The inverse of [`decode`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Encoding::Utf8 => text.as_bytes().to_vec(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
        }
    }
}

/// Removes the differences that nobody can see: line endings, odd spaces, marks and controls.
pub(crate) fn tidy(text: String) -> String {
    let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n');
    // Folding a chunk, unlike `all`, has no early exit and so compiles to vector instructions.
    let all_plain = |chunk: &[u8]| chunk.iter().fold(true, |plain, byte| plain & is_plain(byte));
    if text.as_bytes().chunks(256).all(all_plain) {
        return text;
    }
    tidy_noting(&text, |_| {})
}

/// For each character that [`File::new`](crate::File::new) keeps of `typed`, the byte at which it stands there.
/// An editor needs that to find a span in its own text.
pub fn kept_offsets(typed: &str) -> Vec<usize> {
    let mut offsets = Vec::new();
    tidy_noting(typed, |offset| offsets.push(offset));
    offsets
}

/// `keeps` is told the offset of each character that is kept or replaced.
fn tidy_noting(text: &str, mut keeps: impl FnMut(usize)) -> String {
    let content = match text.rfind('\x1a') {
        Some(at) if text[at + 1..].trim().is_empty() => text[..at].trim_end_matches('\x1a'),
        _ => text.trim_end_matches('\0'),
    };
    // A UTF-8 mark in front of Windows-1252 text decodes to these three letters.
    let mut characters = content.strip_prefix("ï»¿").unwrap_or(content).chars();
    let mut tidied = String::with_capacity(content.len());
    while let Some(character) = characters.next() {
        let kept = match character {
            '\r' if characters.as_str().starts_with('\n') => continue,
            '\x1b' if let Some(rest) = after_colour_code(characters.as_str()) => {
                characters = rest.chars();
                continue;
            }
            '\r' | '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' if !joins_letters(character, &tidied) => {
                continue;
            }
            '\t' => '\t',
            _ if character.is_whitespace() => ' ',
            _ => stand_in(character).unwrap_or(character),
        };
        tidied.push(kept);
        keeps(content.len() - characters.as_str().len() - character.len_utf8());
    }
    tidied
}

/// Output that was saved from a terminal keeps the codes of its colours, such as an escape and `[1;32m`.
fn after_colour_code(text: &str) -> Option<&str> {
    text.strip_prefix('[')?.trim_start_matches(|part: char| part.is_ascii_digit() || part == ';').strip_prefix('m')
}

/// In Indic and Arabic scripts the zero-width joiners are part of a word's spelling.
fn joins_letters(character: char, before: &str) -> bool {
    matches!(character, '\u{200c}' | '\u{200d}') && before.ends_with(|last| ('\u{600}'..'\u{e00}').contains(&last))
}

/// Undoes a word processor's quotes and dashes. `None` if there are none.
pub(crate) fn straighten(text: &str) -> Option<String> {
    let straight = |character| match character {
        '‘' | '’' | '‚' | '′' | '´' => '\'',
        '“' | '”' | '„' | '″' => '"',
        '‐' | '‑' | '‒' | '–' | '—' | '−' => '-',
        other => other,
    };
    if text.is_ascii() || text.chars().all(|character| straight(character) == character) {
        return None;
    }
    Some(text.chars().map(straight).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_comes_back_byte_for_byte() {
        use Encoding::*;
        for (encoding, mark) in [
            (Utf8, ""),
            (Utf8, "\u{feff}"),
            (Utf16Le, ""),
            (Utf16Le, "\u{feff}"),
            (Utf16Be, ""),
            (Utf16Be, "\u{feff}"),
            (Windows1252, ""),
        ] {
            let text = format!("{mark}N DC ‘8’ ; née\r\n");
            assert_eq!(decode(encoding.encode(&text)), Ok((text, encoding)));
        }
    }

    #[test]
    fn documents_and_binaries_are_not_text() {
        assert_eq!(decode(b"%PDF-1.7\n".to_vec()), Err(DecodeError::NotText("a PDF")));
        assert_eq!(decode(b"MZ\x90\0\x03\0\0\0\x04".to_vec()), Err(DecodeError::NotText("binary data")));
        assert_eq!(decode(vec![0; 64]), Err(DecodeError::NotText("binary data")));
    }

    #[test]
    fn invisible_differences_go() {
        let typed = "\u{feff}\x1b[1;32mA\x1b[m\u{a0}D\u{200b}S 1\r\nB\rC\x1b[2J\n\x1a";
        assert_eq!(tidy(typed.to_string()), "A DS 1\nB\nC␛[2J\n");
    }

    #[test]
    fn quotes_and_dashes_are_straightened() {
        assert_eq!(straighten("=“−4” ‘–1’").as_deref(), Some("=\"-4\" '-1'"));
        assert_eq!(straighten("योग"), None);
    }
}
