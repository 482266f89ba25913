//! Expanding pattern macros in another language's text, where all else passes byte for byte.

use toolchain_macros::{Line, LineKind, Observer};
use toolchain_source::{DecodeError, Encoding, File, Files, decode};

/// How a file was saved, so that the result can be saved the same way.
#[derive(Clone, Copy, Debug)]
pub struct PlainText {
    encoding: Encoding,
    has_mark: bool,
}

impl PlainText {
    pub fn open(name: &str, bytes: Vec<u8>) -> Result<(File, PlainText), DecodeError> {
        let (mut text, encoding) = decode(bytes)?;
        let has_mark = text.starts_with('\u{feff}');
        if has_mark {
            text.remove(0);
        }
        Ok((File::verbatim(name, text), PlainText { encoding, has_mark }))
    }

    pub fn save(self, text: &str) -> Vec<u8> {
        [self.encoding.encode(if self.has_mark { "\u{feff}" } else { "" }), self.encoding.encode(text)].concat()
    }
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
