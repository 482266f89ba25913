//! The expanded program as a table.

use toolchain_lexer::{Token, Tokens, WordKind};
use toolchain_machine::table::{Phase, Table, TableKind};
use toolchain_machine::table_row as row;
use toolchain_macros::{Line, LineKind, Observer};
use toolchain_pipeline::{Build, ExpandedText, Goal, Marks};
use toolchain_source::Span;

pub(crate) const EXPANDED: TableKind =
    TableKind::new("expanded", Phase::Calls, "EXPANDED (the program with its calls expanded)");

/// What `expand` prints, and for each of its lines the line of the source that it stems from.
pub(crate) struct Expanded {
    text: String,
    sources: Vec<Span>,
    has_generated_lines: bool,
}

struct Gatherer<'a> {
    text: ExpandedText<'a>,
    sources: Vec<Span>,
    /// The last line of open code, which holds the call for any lines that are generated next.
    open_line: Option<Span>,
    has_generated_lines: bool,
}

impl Observer for Gatherer<'_> {
    fn line(&mut self, line: Line) {
        if line.origin.call.is_none() {
            self.open_line = Some(line.origin.line);
        }
        self.has_generated_lines |= line.kind != LineKind::Typed;
        let length = self.text.text().len();
        self.text.line(line);
        self.sources.extend(self.open_line.filter(|_| self.text.text().len() > length));
    }
}

impl Expanded {
    /// A build does not keep the text that it assembles, so the file is expanded once more.
    pub(crate) fn of(build: &Build) -> Expanded {
        let text = ExpandedText::new(&build.sources().files, Marks::AsInTheBook);
        let mut gatherer = Gatherer { text, sources: Vec::new(), open_line: None, has_generated_lines: false };
        Build::new(build.sources().clone(), build.settings(), Goal::Expansion, &mut gatherer);
        let text = String::from_utf8(std::mem::take(gatherer.text.text())).unwrap_or_default();
        Expanded { text, sources: gatherer.sources, has_generated_lines: gatherer.has_generated_lines }
    }

    pub(crate) fn has_generated_lines(&self) -> bool {
        self.has_generated_lines
    }

    /// With `is_typeset`, the generated lines have a blank after each comma, as the books print them.
    pub(crate) fn table<'a>(&'a self, build: &'a Build, is_typeset: bool) -> Table<'a> {
        Table::new(EXPANDED, &["line", "source"], move || {
            let lines = self.text.lines().zip(&self.sources).filter(|(text, _)| !text.trim().is_empty());
            lines.map(move |(text, source)| {
                let text = if is_typeset && text.starts_with("+ ") { typeset(build, text) } else { text.to_string() };
                row![build.sources().files.line_number(*source), text.trim_end()]
            })
        })
    }
}

/// A statement stays as it is if a blank may end its operands, as on a machine with its own rules for fields.
fn typeset(build: &Build, line: &str) -> String {
    let (fields, mut text) = (build.machine().split(line), line.to_string());
    let has_own_rules = build.machine().dialect().own_fields(line).is_some();
    if matches!(fields.kind, WordKind::Reserved | WordKind::Unreserved) && !has_own_rules {
        let commas = Tokens::new(line, fields.operands).filter(|it| it.token == Token::Comma).map(|comma| comma.end());
        let tight: Vec<usize> = commas.filter(|end| !line[*end..].starts_with([' ', '\t'])).collect();
        tight.into_iter().rev().for_each(|end| text.insert(end, ' '));
    }
    text
}
