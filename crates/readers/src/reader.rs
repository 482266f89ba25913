//! What a reader has to say about the files that it reads.

use toolchain_sheets::{Line, Section, Sheet};
use toolchain_source::{Advice, Code, Diagnostic, Diagnostics, FileId, Files, Place, Span};

/// Reads tables from files, and gathers what it has to say about them.
pub struct Reader<'a> {
    pub(crate) files: &'a Files,
    pub diagnostics: Diagnostics,
    last_unreadable: Option<Span>,
}

impl<'a> Reader<'a> {
    pub fn new(files: &'a Files) -> Reader<'a> {
        Reader { files, diagnostics: Diagnostics::default(), last_unreadable: None }
    }

    /// The table under one of `titles`, or else the lines that `is_row` accepts.
    pub(crate) fn section(&mut self, file: FileId, titles: &[&str], is_row: impl Fn(&Line) -> bool) -> Section {
        let sheet = Sheet::read(self.files, file).map_err(|error| self.diagnostics.push(*error));
        sheet.map(|sheet| sheet.section(titles, is_row)).unwrap_or_default()
    }

    pub(crate) fn unreadable(&mut self, line: Span, message: impl AsRef<str>, help: &str) {
        // A list that was printed on one line has many rows there.
        if self.last_unreadable.replace(line) != Some(line) {
            self.diagnostics.push(Diagnostic::new(Code::UnreadableTable, self.whole_row(line), message).help(help));
        }
    }

    pub(crate) fn ambiguous(&mut self, line: Span, message: impl AsRef<str>, help: impl Into<Advice>) {
        self.diagnostics.push(Diagnostic::new(Code::AmbiguousTable, self.whole_row(line), message).advice(help));
    }

    /// In a table a `;` may separate cells, so what follows it is underlined too.
    fn whole_row(&self, line: Span) -> Place {
        let row = self.files.text(line).trim_end();
        Place::Line(line.into(), row.len() - row.trim_start().len()..row.len())
    }
}
