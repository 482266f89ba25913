//! The expanded program as text, with the generated lines in columns.

use toolchain_lexer::{Columns, lay_out};
use toolchain_macros::{Line, LineKind, Notation, Observer};
use toolchain_source::Files;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marks {
    /// As the notation's book has it: a `+` on generated lines, or the call kept as a comment.
    AsInTheBook,
    None,
}

/// Gathers the lines of an expansion.
pub struct ExpandedText<'a> {
    files: &'a Files,
    marks: Marks,
    /// Those of the first statement that its author laid out in columns.
    columns: Option<Columns>,
    /// It is UTF-8, kept as bytes because that is what a caller writes out.
    text: Vec<u8>,
}

impl<'a> ExpandedText<'a> {
    pub fn new(files: &'a Files, marks: Marks) -> ExpandedText<'a> {
        ExpandedText { files, marks, columns: None, text: Vec::new() }
    }

    /// The lines gathered so far. A caller may write them out and clear them.
    #[inline]
    pub fn text(&mut self) -> &mut Vec<u8> {
        &mut self.text
    }

    #[inline]
    fn is_marked(&self, notation: Notation) -> bool {
        self.marks == Marks::AsInTheBook && notation != Notation::Beck
    }

    /// Adds a line of open code, or a call as a comment.
    fn copy(&mut self, Line { text, fields, origin, kind }: Line) {
        match kind {
            LineKind::Call(_) => self.text.extend(b".".iter().chain(text.strip_prefix(' ').unwrap_or(text).as_bytes())),
            LineKind::Typed => {
                self.columns = self.columns.or_else(|| Columns::of(text, fields));
                self.text.extend_from_slice(self.files.as_typed(origin.line).as_bytes());
            }
            _ => self.text.extend_from_slice(text.as_bytes()),
        }
    }
}

impl Observer for ExpandedText<'_> {
    #[inline]
    fn line(&mut self, line: Line) {
        match line.kind {
            LineKind::Call(notation) if notation != Notation::Beck || self.marks == Marks::None => return,
            LineKind::Generated(notation) => {
                let is_marked = self.is_marked(notation);
                lay_out(&mut self.text, is_marked, line.text, line.fields, self.columns.unwrap_or_default());
            }
            _ => self.copy(line),
        }
        self.text.push(b'\n');
    }
}
