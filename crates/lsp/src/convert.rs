//! The places, messages and edits of an analysis, in the protocol's types.

use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, Range, TextEdit, Uri, WorkspaceEdit,
};
use toolchain_ide::{Analysis, Edit, Location, Message, Position};

use crate::lines::Lines;

const SOURCE: &str = "toolchain";

pub(crate) struct Analysed {
    pub(crate) analysis: Analysis,
    /// The libraries, and last the file that is asked about.
    files: Vec<(Uri, Lines)>,
}

pub(crate) fn error_at_the_top(reason: &str) -> Diagnostic {
    let (severity, source) = (Some(DiagnosticSeverity::ERROR), Some(SOURCE.to_string()));
    Diagnostic { severity, source, message: reason.to_string(), ..Default::default() }
}

impl Analysed {
    pub(crate) fn new(analysis: Analysis, files: Vec<(Uri, Lines)>) -> Analysed {
        Analysed { analysis, files }
    }

    pub(crate) fn own_file(&self) -> usize {
        self.files.len() - 1
    }

    pub(crate) fn position(&self, position: lsp_types::Position) -> Position {
        Position { file: self.own_file(), offset: self.files[self.own_file()].1.offset(position) }
    }

    pub(crate) fn range(&self, location: Location) -> Range {
        let (_, lines) = &self.files[location.file];
        Range::new(lines.position(location.from), lines.position(location.to))
    }

    pub(crate) fn location(&self, location: Location) -> lsp_types::Location {
        lsp_types::Location::new(self.files[location.file].0.clone(), self.range(location))
    }

    pub(crate) fn diagnostic(&self, message: &Message) -> Diagnostic {
        let related = |location: Location, sentence: &str| DiagnosticRelatedInformation {
            location: self.location(location),
            message: sentence.to_string(),
        };
        // A mistake in a library has no place in this file, so it is shown at the top with a link.
        let is_in_library = message.location.file != self.own_file();
        let link = is_in_library.then(|| related(message.location, "the mistake is in this library"));
        let others = message.related.iter().map(|(location, sentence)| related(*location, sentence));
        Diagnostic {
            range: if is_in_library { Range::default() } else { self.range(message.location) },
            severity: Some(if message.is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING }),
            code: Some(NumberOrString::String(message.code.to_string())),
            source: Some(SOURCE.to_string()),
            message: format!("{}{}", if is_in_library { "in a library: " } else { "" }, message.text),
            related_information: Some(link.into_iter().chain(others).collect()),
            ..Default::default()
        }
    }

    pub(crate) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        let of_file = |file: usize| {
            let own = edits.iter().filter(|edit| edit.location.file == file);
            own.map(|edit| TextEdit::new(self.range(edit.location), edit.text.clone())).collect::<Vec<_>>()
        };
        let files = self.files.iter().enumerate().map(|(file, (uri, _))| (uri.clone(), of_file(file)));
        WorkspaceEdit::new(files.filter(|(_, edits)| !edits.is_empty()).collect())
    }
}
