//! The listing: every line of the file, what it generated, its words and its messages.

use std::collections::{HashMap, VecDeque};
use std::iter::Peekable;

use toolchain_source::{Place, StatementId};

use super::Cell;
use crate::{Machine, Source, table_row as row};

/// A part of a statement that has an address, as the listing shows it.
pub struct ListedPart {
    pub statement: StatementId,
    /// Whether it goes on its statement's own row.
    pub is_first: bool,
    pub address: Cell,
    pub word: Cell,
    /// What stands for its source if it is not the first.
    pub text: String,
}

/// What a message is printed under.
#[derive(PartialEq, Eq, Hash)]
enum Anchor {
    Statement(StatementId),
    Line(usize),
}

/// Merges the lines of the file with the statements, both in order.
struct Listing<'a, Parts: Iterator> {
    machine: &'a dyn Machine,
    source: Source<'a>,
    messages: HashMap<Anchor, Vec<String>>,
    /// How many lines and statements have been listed, and the parts that have not.
    lines: usize,
    statements: usize,
    parts: Peekable<Parts>,
    ready: VecDeque<Vec<Cell>>,
}

/// Rows of five cells: the line's number, the address, the word, the source and the messages.
pub fn listing<'a>(
    machine: &'a dyn Machine,
    source: Source<'a>,
    parts: impl Iterator<Item = ListedPart>,
) -> impl Iterator<Item = Vec<Cell>> {
    let mut messages = HashMap::<_, Vec<_>>::new();
    for diagnostic in source.diagnostics.iter() {
        let Some(place) = &diagnostic.place else { continue };
        let root = source.map.root(place.origin(source.map));
        let anchor = match place {
            _ if root.file != source.file => continue,
            Place::Statement(statement, _) => Anchor::Statement(*statement),
            _ => Anchor::Line(source.files.line_number(root)),
        };
        let level = if source.diagnostics.is_error(diagnostic) { "error" } else { "warning" };
        messages.entry(anchor).or_default().push(format!("{level}[{}]: {}", diagnostic.code.id(), diagnostic.message));
    }
    Listing { machine, source, messages, lines: 0, statements: 0, parts: parts.peekable(), ready: VecDeque::new() }
}

impl<Parts: Iterator<Item = ListedPart>> Listing<'_, Parts> {
    fn take_messages(&mut self, anchors: impl IntoIterator<Item = Anchor>) -> String {
        anchors.into_iter().filter_map(|anchor| self.messages.remove(&anchor)).flatten().collect::<Vec<_>>().join("\n")
    }

    fn list_line(&mut self) {
        self.lines += 1;
        let messages = self.take_messages([Anchor::Line(self.lines)]);
        let text = self.source.files.get(self.source.file).line(self.lines).trim_end();
        self.ready.push_back(row![self.lines, Cell::Empty, Cell::Empty, text, messages]);
    }

    fn list_statement(&mut self, id: StatementId, line: Option<usize>, source: String) {
        let messages = self.take_messages(line.map(Anchor::Line).into_iter().chain([Anchor::Statement(id)]));
        self.ready.push_back(row![
            line.unwrap_or(self.source.line_number(id)),
            Cell::Empty,
            Cell::Empty,
            source,
            messages
        ]);
        self.statements += 1;
        while let Some(part) = self.parts.next_if(|part| part.statement == id) {
            match self.ready.back_mut().filter(|_| part.is_first) {
                Some(own_row) => (own_row[1], own_row[2]) = (part.address, part.word),
                None => self.ready.push_back(row![Cell::Empty, part.address, part.word, part.text, Cell::Empty]),
            }
        }
    }
}

impl<Parts: Iterator<Item = ListedPart>> Iterator for Listing<'_, Parts> {
    type Item = Vec<Cell>;

    fn next(&mut self) -> Option<Vec<Cell>> {
        if let Some(row) = self.ready.pop_front() {
            return Some(row);
        }
        let Source { files, file, map, .. } = self.source;
        let id = StatementId::from_index(self.statements);
        if self.statements == map.statement_count() {
            (self.lines < files.get(file).line_count()).then(|| self.list_line());
            return self.ready.pop_front();
        }
        let (origin, line) = (map.origin(id), self.source.line_number(id));
        let text = self.source.text(id);
        if line == self.lines + 1 && origin.call.is_none() && text == files.text(origin.line) {
            self.lines += 1;
            self.list_statement(id, Some(line), text.trim_end().to_string());
        } else if line > self.lines {
            self.list_line();
        } else {
            self.list_statement(id, None, self.machine.laid_out(text, true));
        }
        self.ready.pop_front()
    }
}
