//! The listing: every line of the file, what it generated, its words and its messages.

use std::collections::{HashMap, VecDeque};

use toolchain_assembler::{Ic, IcRow};
use toolchain_pipeline::laid_out;
use toolchain_source::{Place, StatementId};

use crate::table::row;
use crate::{Cell, View};

/// What a message is printed under.
#[derive(PartialEq, Eq, Hash)]
enum Anchor {
    Statement(StatementId),
    Line(usize),
}

/// Merges the lines of the file with the statements, both in order.
struct Listing<'a> {
    view: View<'a>,
    messages: HashMap<Anchor, Vec<String>>,
    /// How many lines, statements and words have been listed, and the rows of the IC that have not.
    lines: usize,
    statements: usize,
    words: usize,
    ic: &'a [IcRow],
    ready: VecDeque<Vec<Cell>>,
}

impl<'a> View<'a> {
    pub(crate) fn listing(self) -> impl Iterator<Item = Vec<Cell>> {
        let (program, mut messages) = (self.program, HashMap::<_, Vec<_>>::new());
        for diagnostic in program.diagnostics().iter() {
            let Some(place) = &diagnostic.place else { continue };
            let root = program.map().root(place.origin(program.map()));
            let anchor = match place {
                _ if root.file != program.sources.program => continue,
                Place::Statement(statement, _) => Anchor::Statement(*statement),
                _ => Anchor::Line(program.sources.files.line_number(root)),
            };
            let level = if program.diagnostics().is_error(diagnostic) { "error" } else { "warning" };
            messages.entry(anchor).or_default().push(format!(
                "{level}[{}]: {}",
                diagnostic.code.id(),
                diagnostic.message
            ));
        }
        let ic = &program.assembly.tables.ic;
        Listing { view: self, messages, lines: 0, statements: 0, words: 0, ic, ready: VecDeque::new() }
    }
}

impl Listing<'_> {
    fn take_messages(&mut self, anchors: impl IntoIterator<Item = Anchor>) -> String {
        anchors.into_iter().filter_map(|anchor| self.messages.remove(&anchor)).flatten().collect::<Vec<_>>().join("\n")
    }

    fn list_line(&mut self) {
        self.lines += 1;
        let messages = self.take_messages([Anchor::Line(self.lines)]);
        let text = self.view.program.sources.file().line(self.lines).trim_end();
        self.ready.push_back(row![self.lines, Cell::Empty, Cell::Empty, text, messages]);
    }

    fn list_statement(&mut self, id: StatementId, line: Option<usize>, source: String) {
        let messages = self.take_messages(line.map(Anchor::Line).into_iter().chain([Anchor::Statement(id)]));
        self.ready.push_back(row![
            line.unwrap_or(self.view.line_number(id)),
            Cell::Empty,
            Cell::Empty,
            source,
            messages
        ]);
        self.statements += 1;
        let (own, rest) = self.ic.split_at(self.ic.iter().take_while(|row| row.statement == id).count());
        self.ic = rest;
        for (index, row) in own.iter().enumerate().filter(|(_, row)| row.address().is_some()) {
            let word = self.view.program.assembly.code.get(self.words).filter(|_| !matches!(row.ic, Ic::Other(..)));
            self.words += usize::from(word.is_some());
            let word = Cell::from(word.map(|word| self.view.word_text(word)));
            match (self.ready.back_mut().filter(|_| index == 0), row.ic) {
                (Some(first), _) => (first[1], first[2]) = (row.lc.into(), word),
                (None, Ic::Literal(value)) => {
                    self.ready.push_back(row![Cell::Empty, row.lc, word, format!("{:16}='{value}'", ""), Cell::Empty])
                }
                (None, _) => self.ready.push_back(row![Cell::Empty, row.lc, word, Cell::Empty, Cell::Empty]),
            }
        }
    }
}

impl Iterator for Listing<'_> {
    type Item = Vec<Cell>;

    fn next(&mut self) -> Option<Vec<Cell>> {
        if let Some(row) = self.ready.pop_front() {
            return Some(row);
        }
        let program = self.view.program;
        let id = StatementId::from_index(self.statements);
        if self.statements == program.map().statement_count() {
            (self.lines < program.sources.file().line_count()).then(|| self.list_line());
            return self.ready.pop_front();
        }
        let (origin, line) = (program.map().origin(id), self.view.line_number(id));
        let text = program.map().text(&program.sources.files, id);
        if line == self.lines + 1 && origin.call.is_none() && text == program.sources.files.text(origin.line) {
            self.lines += 1;
            self.list_statement(id, Some(line), text.trim_end().to_string());
        } else if line > self.lines {
            self.list_line();
        } else {
            self.list_statement(id, None, laid_out(text, true));
        }
        self.ready.pop_front()
    }
}
