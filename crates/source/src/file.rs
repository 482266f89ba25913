//! Files, their lines, and spans of their text.

use std::sync::OnceLock;

use crate::decode::{straighten, tidy};
use crate::guess::decode_guessing;
use crate::{DecodeError, printable};

/// The limit on one line or value, typed or generated.
pub const MAX_LINE_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

/// A stretch of a file's text, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Debug)]
pub struct File {
    name: String,
    text: String,
    /// The text with its curly quotes and dashes, if it had any.
    typed: Option<Box<File>>,
    /// The text as it was before [`Files::reread`] replaced it.
    shown: Option<String>,
    encoding_note: Option<String>,
    line_starts: OnceLock<Vec<u32>>,
}

impl File {
    /// Decodes a file and cleans it, so that no later stage meets a CR, a curly quote or a control.
    pub fn new(name: &str, bytes: impl Into<Vec<u8>>) -> Result<File, DecodeError> {
        let (text, _, encoding_note) = decode_guessing(name, bytes.into())?;
        let typed = File::verbatim(name, tidy(text));
        let file = match straighten(&typed.text) {
            Some(text) => File { typed: Some(Box::new(typed)), ..File::verbatim(name, text) },
            None => typed,
        };
        Ok(File { encoding_note, ..file })
    }

    /// A file whose text is kept exactly.
    pub fn verbatim(name: &str, text: String) -> File {
        let name = printable(name).replace('\n', "␊");
        File { name, text, typed: None, shown: None, encoding_note: None, line_starts: OnceLock::new() }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// What to tell the user, if the encoding had to be guessed.
    pub fn encoding_note(&self) -> Option<&str> {
        self.encoding_note.as_deref()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line that starts at `start`, without its ending, and where the next one starts.
    #[inline]
    pub fn line_at(&self, start: usize) -> Option<(&str, usize)> {
        let rest = self.text.get(start..).filter(|rest| !rest.is_empty())?;
        Some(match memchr::memchr2(b'\n', b'\r', rest.as_bytes()) {
            Some(end) if rest[end..].starts_with("\r\n") => (&rest[..end], start + end + 2),
            Some(end) => (&rest[..end], start + end + 1),
            None => (rest, self.text.len()),
        })
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let next = |start: &usize| Some(self.line_at(*start)?.1).filter(|next| *next < self.text.len());
            std::iter::successors(Some(0), next).map(|start| start as u32).collect()
        })
    }

    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// Line `number`, counted from 1; empty past the end.
    pub fn line(&self, number: usize) -> &str {
        let start = self.line_starts().get(number.wrapping_sub(1));
        start.and_then(|start| self.line_at(*start as usize)).map_or("", |(line, _)| line)
    }

    fn line_number(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|start| *start <= offset)
    }
}

/// The files that one command reads.
#[derive(Clone, Debug, Default)]
pub struct Files(Vec<File>);

impl Files {
    pub fn add(&mut self, file: File) -> FileId {
        self.0.push(file);
        FileId(self.0.len() as u32 - 1)
    }

    pub fn get(&self, id: FileId) -> &File {
        &self.0[id.0 as usize]
    }

    /// Makes the stages read `text` in place of a file's own, which is still the one that is shown.
    /// Every span must fit both, so only ASCII characters within lines may differ.
    pub fn reread(&mut self, id: FileId, text: String) {
        let file = &mut self.0[id.0 as usize];
        let own = std::mem::replace(&mut file.text, text);
        file.shown.get_or_insert(own);
    }

    /// The files that were added after this one, in order.
    pub fn after(&self, id: FileId) -> impl Iterator<Item = FileId> + Clone + use<> {
        (id.0 + 1..self.0.len() as u32).map(FileId)
    }

    pub fn text(&self, span: Span) -> &str {
        self.get(span.file).text.get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// The text of a span for a message or a listing.
    pub fn shown(&self, span: Span) -> &str {
        let own = self.get(span.file).shown.as_ref().and_then(|own| own.get(span.start as usize..span.end as usize));
        own.unwrap_or_else(|| self.text(span))
    }

    /// A whole line with the quotes and dashes that its author typed.
    pub fn as_typed(&self, line: Span) -> &str {
        match &self.get(line.file).typed {
            Some(typed) => typed.line(self.line_number(line)),
            None => self.shown(line),
        }
    }

    /// The number, from 1, of the line on which a span starts.
    pub fn line_number(&self, span: Span) -> usize {
        self.get(span.file).line_number(span.start)
    }

    /// The span of the line with this number, counted from 1.
    pub fn line_span(&self, id: FileId, number: usize) -> Option<Span> {
        let start = *self.get(id).line_starts().get(number.wrapping_sub(1))?;
        Some(Span { file: id, start, end: start + self.get(id).line(number).len() as u32 })
    }

    /// Each line of a file with its span.
    pub fn lines(&self, id: FileId) -> impl Iterator<Item = (&str, Span)> + Clone {
        let mut start = 0;
        std::iter::from_fn(move || {
            let (line, next) = self.get(id).line_at(start)?;
            let span = Span { file: id, start: start as u32, end: (start + line.len()) as u32 };
            start = next;
            Some((line, span))
        })
    }
}
