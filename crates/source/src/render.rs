//! Messages drawn the way rustc draws them.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::diagnostic::without_margins;
use crate::{Diagnostic, Diagnostics, Files, Place, SourceMap, Span, count_of, printable};

const MAX_SHOWN: usize = 100;
/// Of a longer chain of calls, the innermost ones and the outermost are shown.
const MAX_CALLS_SHOWN: usize = 12;
/// A longer line is cut this many bytes after the start of its underline.
const MAX_BYTES_DRAWN: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
}

impl Diagnostics {
    /// The first hundred messages, errors before warnings if some must go.
    pub fn shown(&self) -> impl Iterator<Item = &Diagnostic> {
        let mut warnings_left = MAX_SHOWN.saturating_sub(self.error_count());
        let has_room = move |diagnostic: &&Diagnostic| {
            self.is_error(diagnostic) || warnings_left.checked_sub(1).map(|left| warnings_left = left).is_some()
        };
        self.iter().filter(has_room).take(MAX_SHOWN)
    }

    /// The messages that are [shown](Diagnostics::shown), and then a count of the others.
    pub fn render(&self, files: &Files, map: &SourceMap, style: Style) -> String {
        let (painter, shown) = (Painter { files, map }, self.shown().count());
        let painted = |diagnostic| painter.paint(diagnostic, self.is_error(diagnostic), style) + "\n\n";
        let mut text: String = self.shown().map(painted).collect();
        if shown < self.count() {
            let rest = count_of(self.count() - shown, "more message");
            text += &format!("... and {rest}, past the limit of {MAX_SHOWN} that are shown\n");
        }
        text
    }
}

impl Diagnostic {
    pub fn render(&self, files: &Files, map: &SourceMap, style: Style) -> String {
        Painter { files, map }.paint(self, !self.code.is_warning(), style)
    }

    /// One line: "line 7: `X` is not defined".
    pub fn summary(&self, files: &Files, map: &SourceMap) -> String {
        let message = printable(&self.message);
        match &self.place {
            Some(place) => format!("line {}: {message}", files.line_number(map.root(place.origin(map)))),
            None => message.into_owned(),
        }
    }
}

#[derive(Clone, Copy)]
struct Painter<'a> {
    files: &'a Files,
    map: &'a SourceMap,
}

impl<'a> Painter<'a> {
    fn paint(self, diagnostic: &'a Diagnostic, is_error: bool, style: Style) -> String {
        let level = if is_error { Level::ERROR } else { Level::WARNING };
        let mut main = Group::with_title(level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.id()));
        let mut context = Vec::new();
        if let Some(place) = &diagnostic.place {
            let label = diagnostic.label.as_deref();
            let origin = place.origin(self.map);
            if let Some(range) = place.written_range(self.files, self.map) {
                main = main.element(self.file_line(origin.line, AnnotationKind::Primary, range, label));
            } else {
                let (text, range) = place.excerpt(self.files, self.map);
                let heading = if origin.call.is_some() { "in this line of the macro" } else { "in this line" };
                main = main.element(self.whole_line(origin.line, AnnotationKind::Primary, Some(heading)));
                let snippet = excerpt(text, AnnotationKind::Primary, range, label).line_numbering(false);
                context.push(Level::NOTE.secondary_title("the statement as generated").element(snippet));
            }
            context.extend(self.calls(place));
        }
        for (place, sentence) in &diagnostic.related {
            let line = self.map.root(place.origin(self.map));
            let title = Level::NOTE.secondary_title(printable(sentence));
            context.push(title.element(self.whole_line(line, AnnotationKind::Context, None)));
        }

        let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note)));
        let help = diagnostic.help.iter().map(|help| Level::HELP.message(printable(help)));
        let mut groups = vec![main];
        groups.extend(context);
        let last = groups.pop().map(|group| group.elements(notes.chain(help)));
        groups.extend(last);
        let renderer = if style == Style::Coloured { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups)
    }

    fn calls(self, place: &Place) -> Vec<Group<'a>> {
        let chain: Vec<_> = self.map.chain(place.origin(self.map)).collect();
        // A macro that calls itself gives a run of equal lines, shown once.
        let runs: Vec<_> = chain.chunk_by(|inner, outer| inner.origin.line == outer.origin.line).collect();
        let hidden = MAX_CALLS_SHOWN - 1..runs.len().saturating_sub(1);
        let mut groups = Vec::new();
        for (index, run) in runs.iter().enumerate() {
            if index + 1 == hidden.end && hidden.contains(&index) {
                let count: usize = runs[hidden.clone()].iter().map(|run| run.len()).sum();
                let title = format!("... through {}", count_of(count, "more call"));
                groups.push(Group::with_title(Level::NOTE.secondary_title(title)));
            }
            if hidden.contains(&index) {
                continue;
            }
            let title = match run.len() {
                1 => "in the expansion of this call".to_string(),
                depth => format!("in the expansion of this call, {depth} levels deep"),
            };
            let snippet = self.whole_line(run[0].origin.line, AnnotationKind::Context, None);
            groups.push(Level::NOTE.secondary_title(title).element(snippet));
        }
        groups
    }

    fn whole_line(self, line: Span, kind: AnnotationKind, label: Option<&'a str>) -> Snippet<'a, Annotation<'a>> {
        self.file_line(line, kind, without_margins(self.files.text(line)), label)
    }

    fn file_line(
        self,
        line: Span,
        kind: AnnotationKind,
        range: Range<usize>,
        label: Option<&'a str>,
    ) -> Snippet<'a, Annotation<'a>> {
        excerpt(self.files.shown(line), kind, range, label)
            .path(self.files.get(line.file).name())
            .line_start(self.files.line_number(line))
    }
}

fn excerpt<'a>(
    text: &str,
    kind: AnnotationKind,
    range: Range<usize>,
    label: Option<&'a str>,
) -> Snippet<'a, Annotation<'a>> {
    let text = &text[..text.ceil_char_boundary(range.start + MAX_BYTES_DRAWN)];
    // A stand-in can be longer than the control that it replaces.
    let moved = |offset: usize| printable(&text[..text.floor_char_boundary(offset)]).len();
    let annotation = kind.span(moved(range.start)..moved(range.end)).label(label.map(printable));
    Snippet::source(printable(text).into_owned()).annotation(annotation)
}
