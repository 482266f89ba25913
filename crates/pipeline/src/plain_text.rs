//! Expanding pattern macros in another language's text, where all else passes byte for byte.

use toolchain_macros::{Line, LineKind, Observer};
use toolchain_source::{DecodeError, Encoding, File, Files, damaged_utf8, decode};

/// A byte that is not UTF-8 is carried through as this character plus its value. Unicode gives those no meaning.
const FIRST_STAND_IN: u32 = 0x10_fe00;

fn stray_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(FIRST_STAND_IN)?).ok()
}

/// How a file was saved, so that the result can be saved the same way.
#[derive(Clone, Copy, Debug)]
pub struct PlainText {
    encoding: Encoding,
    has_mark: bool,
    has_stray_bytes: bool,
}

impl PlainText {
    pub fn open(name: &str, bytes: Vec<u8>) -> Result<(File, PlainText), DecodeError> {
        let (mut text, mut encoding) = decode(bytes)?;
        let mut has_stray_bytes = false;
        if encoding == Encoding::Windows1252 {
            let stand_in = |byte| char::from_u32(FIRST_STAND_IN + u32::from(byte)).unwrap_or_default();
            let bytes = encoding.encode(&text);
            if let Some(mended) = damaged_utf8(&bytes, stand_in).filter(|mended| with_stray_bytes(mended) == bytes) {
                (text, encoding, has_stray_bytes) = (mended, Encoding::Utf8, true);
            }
        }
        let has_mark = text.starts_with('\u{feff}');
        if has_mark {
            text.remove(0);
        }
        Ok((File::verbatim(name, text), PlainText { encoding, has_mark, has_stray_bytes }))
    }

    /// The first character of `text` that the file's encoding lacks, and the number of its line.
    pub fn first_unsavable(self, text: &str) -> Option<(char, usize)> {
        let is_lacking =
            |character: &char| !character.is_ascii() && self.encoding.encode(&character.to_string()).len() > 1;
        let mut lines = text.lines().zip(1..).filter(|_| self.encoding == Encoding::Windows1252);
        lines.find_map(|(line, number)| Some((line.chars().find(is_lacking)?, number)))
    }

    /// Ask [`PlainText::first_unsavable`] first, because such a character would be spelt as in HTML.
    pub fn save(self, text: &str) -> Vec<u8> {
        let content = if self.has_stray_bytes { with_stray_bytes(text) } else { self.encoding.encode(text) };
        [self.encoding.encode(if self.has_mark { "\u{feff}" } else { "" }), content].concat()
    }
}

fn with_stray_bytes(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in text.chars() {
        match stray_byte(character) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

/// Gathers the lines of an expansion. Generated lines take the indentation and line ending of their call.
pub struct ExpandedPlainText<'a> {
    files: &'a Files,
    text: String,
    indentation: &'a str,
    ending: &'a str,
}

impl<'a> ExpandedPlainText<'a> {
    pub fn new(files: &'a Files) -> ExpandedPlainText<'a> {
        ExpandedPlainText { files, text: String::new(), indentation: "", ending: "\n" }
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

impl Observer for ExpandedPlainText<'_> {
    fn line(&mut self, line: Line) {
        /// Indentation is repeated on each generated line, outside the expander's count of text.
        const MAX_INDENTATION: usize = 64;
        let (file, span) = (self.files.get(line.origin.line.file), line.origin.line);
        let next = file.line_at(span.start as usize).map_or(span.end as usize, |(_, next)| next);
        let ending = &file.text()[span.end as usize..next];
        match (line.kind, line.origin.call) {
            (LineKind::Call(_), None) => {
                let typed = self.files.text(span);
                let length = typed.len() - typed.trim_start_matches([' ', '\t']).len();
                self.indentation = &typed[..length.min(MAX_INDENTATION)];
                self.ending = if ending.is_empty() { self.ending } else { ending };
            }
            (LineKind::Call(_), Some(_)) => {}
            (_, None) => {
                self.text.extend([line.text, ending]);
                self.ending = if ending.is_empty() { self.ending } else { ending };
            }
            (_, Some(_)) if line.text.is_empty() => self.text.push_str(self.ending),
            (_, Some(_)) => self.text.extend([self.indentation, line.text, self.ending]),
        }
    }
}
