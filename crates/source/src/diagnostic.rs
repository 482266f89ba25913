//! Errors and warnings as data.

use std::collections::HashSet;
use std::ops::Range;

use toolchain_lexer::without_comment;

use crate::{Advice, Code, Files, Fix, Origin, SourceMap, StatementId, Wording, abridge};

/// A message quotes users' text, and one word of that may be 64 KiB long.
const MAX_MESSAGE_CHARACTERS: usize = 400;
/// Errors and warnings past this many of each are only counted.
const MAX_KEPT: usize = 5_000;

/// What a message underlines. Ranges count bytes from the start of the line or statement;
/// an empty range at 0 stands for all of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// Part of a line as it stands in its file.
    Line(Origin, Range<usize>),
    /// Part of the text that a line became after substitution.
    Generated(Origin, Box<str>, Range<usize>),
    /// Part of a statement in the [`SourceMap`].
    Statement(StatementId, Range<usize>),
}

impl Place {
    pub fn whole_line(origin: impl Into<Origin>) -> Place {
        Place::Line(origin.into(), 0..0)
    }

    pub fn whole_statement(id: StatementId) -> Place {
        Place::Statement(id, 0..0)
    }

    pub fn origin(&self, map: &SourceMap) -> Origin {
        match self {
            Place::Line(origin, _) | Place::Generated(origin, ..) => *origin,
            Place::Statement(id, _) => map.origin(*id),
        }
    }

    /// The part to underline in the line as it stands in its file. There is none if substitution changed the line.
    pub fn written_range(&self, files: &Files, map: &SourceMap) -> Option<Range<usize>> {
        let (origin, (text, range)) = (self.origin(map), self.excerpt(files, map));
        let written = files.text(origin.line);
        let shift = written.find(text.trim()).unwrap_or(0) as isize - (text.len() - text.trim_start().len()) as isize;
        let is_unchanged = text.trim() == written.trim() || origin.call.is_none() && written.contains(text);
        is_unchanged.then(|| range.start.saturating_add_signed(shift)..range.end.saturating_add_signed(shift))
    }

    /// The whole line or statement, and the part of it to underline.
    pub fn excerpt<'a>(&'a self, files: &'a Files, map: &'a SourceMap) -> (&'a str, Range<usize>) {
        let (text, range) = match self {
            Place::Line(origin, range) => (files.text(origin.line), range),
            Place::Generated(_, text, range) => (&**text, range),
            Place::Statement(id, range) => (map.text(files, *id), range),
        };
        if range.end == 0 {
            return (text, without_margins(text));
        }
        debug_assert!(text.get(range.clone()).is_some(), "{range:?} is outside {text:?}");
        (text, text.floor_char_boundary(range.start.min(range.end))..text.ceil_char_boundary(range.end))
    }
}

/// The range of a line without its indentation and its comment.
pub(crate) fn without_margins(line: &str) -> Range<usize> {
    let code = Some(without_comment(line)).filter(|code| !code.trim().is_empty()).unwrap_or(line).trim_end();
    code.len() - code.trim_start().len()..code.len()
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub place: Option<Place>,
    /// A few words beside the underline.
    pub label: Option<String>,
    /// Other places that bear on it, each with a sentence.
    pub related: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// The edits that the help asks for, of which the user picks one.
    pub fixes: Vec<Fix>,
    /// What the help and the notes were made from, if they name a control.
    naming_controls: Vec<Advice>,
}

fn bounded(text: impl AsRef<str>) -> String {
    abridge(text.as_ref(), MAX_MESSAGE_CHARACTERS).into_owned()
}

impl Diagnostic {
    pub fn new(code: Code, place: Place, message: impl AsRef<str>) -> Diagnostic {
        Diagnostic { place: Some(place), ..Diagnostic::unplaced(code, message) }
    }

    pub fn unplaced(code: Code, message: impl AsRef<str>) -> Diagnostic {
        let message = bounded(message);
        Diagnostic {
            code,
            message,
            place: None,
            label: None,
            related: vec![],
            notes: vec![],
            help: None,
            fixes: vec![],
            naming_controls: vec![],
        }
    }

    pub fn label(self, label: impl AsRef<str>) -> Diagnostic {
        Diagnostic { label: Some(bounded(label)), ..self }
    }

    pub fn help(self, help: impl AsRef<str>) -> Diagnostic {
        Diagnostic { help: Some(bounded(help)), fixes: vec![], ..self }
    }

    /// Gives it help that may be an edit, in place of any that it had.
    pub fn advice(mut self, advice: impl Into<Advice>) -> Diagnostic {
        let advice = advice.into();
        self.naming_controls.extend((!advice.controls.is_empty()).then(|| advice.clone()));
        Diagnostic { fixes: advice.fixes, ..self.help(advice.help) }
    }

    /// Adds a note of one line that [names a control](Advice::naming).
    pub fn advice_as_note(mut self, advice: Advice) -> Diagnostic {
        self.notes.push(bounded(&advice.help));
        self.naming_controls.push(advice);
        self
    }

    /// Puts a front end's own words in place of those of the command line.
    pub fn reword(&mut self, wording: Wording) {
        for advice in &self.naming_controls {
            let made_from_it = self.help.iter_mut().chain(&mut self.notes).filter(|it| **it == bounded(&advice.help));
            made_from_it.for_each(|text| *text = bounded(advice.worded(wording)));
        }
    }

    /// Adds a note, which may have several lines.
    pub fn note(mut self, note: impl AsRef<str>) -> Diagnostic {
        self.notes.push(note.as_ref().lines().map(bounded).collect::<Vec<_>>().join("\n"));
        self
    }

    pub fn related(mut self, place: Place, sentence: impl AsRef<str>) -> Diagnostic {
        self.related.push((place, bounded(sentence)));
        self
    }
}

/// The messages of a run, in bounded memory however many there are.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    kept: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
    strict: bool,
}

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        let count = if diagnostic.code.is_warning() { &mut self.warnings } else { &mut self.errors };
        *count += 1;
        if *count <= MAX_KEPT {
            self.kept.push(diagnostic);
        }
    }

    pub fn append(&mut self, other: Diagnostics) {
        self.kept.extend(other.kept);
        self.errors += other.errors;
        self.warnings += other.warnings;
    }

    /// Keeps the messages that `keep` accepts, and lets it reword them.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut Diagnostic) -> bool) {
        self.kept.retain_mut(|diagnostic| {
            let kept = keep(diagnostic);
            let count = if diagnostic.code.is_warning() { &mut self.warnings } else { &mut self.errors };
            *count -= usize::from(!kept);
            kept
        });
    }

    /// From now on every warning counts, and is shown, as an error.
    pub fn make_strict(&mut self) {
        self.strict = true;
    }

    pub fn is_error(&self, diagnostic: &Diagnostic) -> bool {
        self.strict || !diagnostic.code.is_warning()
    }

    pub fn error_count(&self) -> usize {
        if self.strict { self.count() } else { self.errors }
    }

    pub fn has_errors(&self) -> bool {
        self.error_count() > 0
    }

    pub fn count(&self) -> usize {
        self.errors + self.warnings
    }

    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.kept.iter()
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.iter().find(|diagnostic| self.is_error(diagnostic))
    }

    /// Puts the messages in the order of the source, and keeps one for a mistake in a macro body
    /// however often that body is expanded.
    pub fn arrange(&mut self, files: &Files, map: &SourceMap) {
        let position = |place: &Place| map.root(place.origin(map));
        self.kept.sort_by_key(|diagnostic| (diagnostic.place.is_none(), diagnostic.place.as_ref().map(position)));
        let (mut seen, mut warned) = (HashSet::new(), HashSet::new());
        self.retain(|diagnostic| {
            let Some(place) = &diagnostic.place else { return true };
            let origin = place.origin(map);
            let (text, range) = place.excerpt(files, map);
            // What is not in the body came from an argument, which is one mistake however many lines use it.
            let is_from_argument = !files.text(origin.line).contains(&text[range]);
            if diagnostic.code.is_warning() {
                // The rounds of a loop give one warning, even if each has made up another name for it.
                let is_generated = text != files.text(origin.line);
                let is_new_here = !is_generated || warned.insert((origin.line, map.root(origin), diagnostic.code));
                let is_new_in_call = !is_from_argument
                    || seen.insert((map.root(origin), Some(map.root(origin)), diagnostic.message.clone()));
                return is_new_here && is_new_in_call && seen.insert((origin.line, None, diagnostic.message.clone()));
            }
            let is_in_body = !is_from_argument && !matches!(diagnostic.code, Code::BadValue | Code::Mnote);
            let line = if is_from_argument { map.root(origin) } else { origin.line };
            seen.insert((line, (!is_in_body).then(|| map.root(origin)), diagnostic.message.clone()))
        });
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(diagnostic: Diagnostic) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        diagnostics.push(diagnostic);
        diagnostics
    }
}
