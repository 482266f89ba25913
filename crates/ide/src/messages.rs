//! Errors and warnings, each at the place where its author would look for it.

use toolchain_source::{Code, Diagnostic, Place, abridge, printable, squeezed};

use crate::{Analysis, Location, QuickFix};

/// Of a longer chain of calls, only the innermost are linked.
const MOST_CALLS: usize = 8;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    pub is_error: bool,
    pub code: &'static str,
    /// What is wrong, and then a line for the help and for each note.
    pub text: String,
    /// For a fault in a generated statement, this is in the call.
    pub location: Location,
    /// The line of the body, the calls in between, and other places that bear on it.
    pub related: Vec<(Location, String)>,
    pub fixes: Vec<QuickFix>,
}

impl Analysis {
    /// The first hundred. A file with no statement has none, because it has only just been started.
    pub fn messages(&self) -> Vec<Message> {
        let shown = self.build.diagnostics().shown();
        shown.filter(|diagnostic| diagnostic.code != Code::EmptyProgram).map(|it| self.message(it)).collect()
    }

    fn message(&self, diagnostic: &Diagnostic) -> Message {
        let (map, place) = (self.build.map(), diagnostic.place.as_ref());
        let label = diagnostic.label.as_ref().map_or(String::new(), |label| format!(" ({label})"));
        let mut lines = vec![format!("{}{label}", diagnostic.message)];
        let mut related = Vec::new();
        if let Some(place) = place.filter(|place| place.origin(map).call.is_some()) {
            let (origin, (statement, _)) = (place.origin(map), place.excerpt(self.files(), map));
            if place.written_range(self.files(), map).is_none() {
                lines.push(format!("the macro generates `{}`", abridge(&squeezed(statement), 200)));
            }
            related.push((self.locate_in_own_line(place), "in this line of the macro".to_string()));
            let mut calls: Vec<_> = map.chain(origin).filter(|call| call.depth > 1).map(|it| it.origin.line).collect();
            calls.dedup();
            let linked = |line| (self.locate_statement(line), "in the expansion of this call".to_string());
            related.extend(calls.into_iter().take(MOST_CALLS).map(linked));
        }
        let other = |(place, sentence): &(Place, String)| (self.locate_in_open_code(place), printable(sentence).into());
        related.extend(diagnostic.related.iter().map(other));
        lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
        lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
        let top = Location { file: self.index_of(self.build.sources().program), from: 0, to: 0 };
        Message {
            is_error: self.build.diagnostics().is_error(diagnostic),
            code: diagnostic.code.id(),
            text: printable(&lines.join("\n")).into_owned(),
            location: place.map_or(top, |place| self.locate_in_open_code(place)),
            related,
            fixes: self.fixes(diagnostic),
        }
    }

    fn locate_in_own_line(&self, place: &Place) -> Location {
        let line = place.origin(self.build.map()).line;
        let bytes = place.written_range(self.files(), self.build.map());
        bytes.map_or_else(|| self.locate_statement(line), |bytes| self.locate(line, bytes))
    }

    /// If the part at fault is an argument of the call, only that is meant.
    fn locate_in_open_code(&self, place: &Place) -> Location {
        let (origin, (_, underlined)) = (place.origin(self.build.map()), place.excerpt(self.files(), self.build.map()));
        let root = self.build.map().root(origin);
        match self.where_typed(place, underlined).filter(|(line, _)| *line == root) {
            Some((line, bytes)) => self.locate(line, bytes),
            None => self.locate_statement(root),
        }
    }
}
