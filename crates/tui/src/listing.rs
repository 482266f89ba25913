//! The rows of the main pane: lines, generated statements and words, with each message under its line.

use std::collections::{BTreeMap, HashSet};

use toolchain_assembler::Ic;
use toolchain_pipeline::{Program, laid_out};
use toolchain_source::{Diagnostic, Place, Span, StatementId};

use crate::breakpoints::{Breakpoint, Breakpoints};
use crate::pane::{Row, Tone, row};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    /// A line that is not itself a statement for the assembler.
    Line(Span),
    /// A statement, and its first row of the IC if it has one.
    Statement(StatementId, Option<u32>),
    /// A later row of the IC of the statement above.
    Continued(u32),
    /// A word of an object file, by its address.
    Word(u32),
    /// An index into `Listing::messages`.
    Message(u32),
}

#[derive(Default)]
pub(crate) struct Listing {
    pub(crate) entries: Vec<Entry>,
    messages: Vec<(String, Tone)>,
    /// Each line of the files with its row, in order. Only the listing of files has them.
    line_rows: Vec<(Span, u32)>,
    statement_rows: Vec<u32>,
    /// Each address that holds a word with its row, in address order.
    address_rows: Vec<(u32, u32)>,
}

/// What a message is shown under.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Anchor {
    Line(Span),
    Statement(StatementId),
}

type Messages<'a> = BTreeMap<Anchor, Vec<&'a Diagnostic>>;

fn messages(program: &Program, anchor: impl Fn(&Place) -> Anchor) -> Messages<'_> {
    let mut messages = Messages::new();
    for diagnostic in program.diagnostics().iter() {
        if let Some(place) = &diagnostic.place {
            messages.entry(anchor(place)).or_default().push(diagnostic);
        }
    }
    messages
}

impl Listing {
    pub(crate) fn of_files(program: &Program) -> Listing {
        let (mut listing, sources) = (Listing::default(), &program.sources);
        let mut messages = messages(program, |place| Anchor::Line(program.map().root(place.origin(program.map()))));
        for (_, line) in sources.libraries.iter().chain([&sources.program]).flat_map(|file| sources.files.lines(*file))
        {
            if line.start == 0 && !sources.libraries.is_empty() {
                listing.entries.push(Entry::Message(listing.messages.len() as u32));
                listing.messages.push((sources.files.get(line.file).name().to_string(), Tone::Heading));
            }
            listing.line_rows.push((line, listing.entries.len() as u32));
            listing.entries.push(Entry::Line(line));
            listing.add_messages(program, messages.remove(&Anchor::Line(line)));
        }
        listing
    }

    /// Leaves out the definitions, which the assembler never sees.
    pub(crate) fn of_statements(program: &Program) -> Listing {
        if program.is_object_file {
            return if program.has_errors() { Listing::of_files(program) } else { Listing::of_words(program) };
        }
        let (map, files, mut listing) = (program.map(), &program.sources.files, Listing::default());
        let mut messages = messages(program, |place| match place {
            Place::Statement(statement, _) => Anchor::Statement(*statement),
            _ => Anchor::Line(map.root(place.origin(map))),
        });
        let mut statements = (0..map.statement_count()).map(StatementId::from_index).peekable();
        let mut definitions = program.expansion.definition_lines.iter().peekable();
        let mut next_ic_row = 0;
        for (_, line) in files.lines(program.sources.program) {
            while definitions.next_if(|(_, last)| *last < line).is_some() {}
            let is_in_definition = definitions.peek().is_some_and(|(first, _)| *first <= line);
            let own_messages = messages.remove(&Anchor::Line(line));
            match statements.next_if(|id| map.origin(*id) == line.into()) {
                Some(id) => listing.add_statement(program, id, &mut next_ic_row, &mut messages),
                None if is_in_definition && own_messages.is_none() => {}
                None => listing.entries.push(Entry::Line(line)),
            }
            listing.add_messages(program, own_messages);
            let mut line_above = line;
            while let Some(id) = statements.next_if(|id| map.root(map.origin(*id)) <= line) {
                // A loop in open code comes back to a call, which is then shown again.
                let (origin, root) = (map.origin(id), map.root(map.origin(id)));
                listing.entries.extend((origin.call.is_some() && root != line_above).then_some(Entry::Line(root)));
                line_above = root;
                listing.add_statement(program, id, &mut next_ic_row, &mut messages);
            }
        }
        listing.address_rows.sort_unstable();
        listing
    }

    fn of_words(program: &Program) -> Listing {
        let addresses = || program.image().object.words.iter().map(|(address, _)| *address);
        Listing {
            entries: addresses().map(Entry::Word).collect(),
            address_rows: addresses().zip(0..).collect(),
            ..Listing::default()
        }
    }

    fn add_statement(&mut self, program: &Program, id: StatementId, next_ic_row: &mut u32, messages: &mut Messages) {
        let own_rows = program.assembly.tables.ic[*next_ic_row as usize..].iter().take_while(|row| row.statement == id);
        let first = self.entries.len();
        self.statement_rows.push(first as u32);
        for row in own_rows {
            self.address_rows.extend(
                row.address()
                    .filter(|_| !matches!(row.ic, Ic::Other(..)))
                    .map(|address| (address, self.entries.len() as u32)),
            );
            let is_first = self.entries.len() == first;
            self.entries.push(if is_first {
                Entry::Statement(id, Some(*next_ic_row))
            } else {
                Entry::Continued(*next_ic_row)
            });
            *next_ic_row += 1;
        }
        if self.entries.len() == first {
            self.entries.push(Entry::Statement(id, None));
        }
        self.add_messages(program, messages.remove(&Anchor::Statement(id)));
    }

    fn add_messages(&mut self, program: &Program, diagnostics: Option<Vec<&Diagnostic>>) {
        for diagnostic in diagnostics.into_iter().flatten() {
            let is_error = program.diagnostics().is_error(diagnostic);
            let (level, tone) = if is_error { ("error", Tone::Error) } else { ("warning", Tone::Warning) };
            self.entries.push(Entry::Message(self.messages.len() as u32));
            self.messages.push((format!("└ {level}: {}", diagnostic.message), tone));
        }
    }

    pub(crate) fn row_of_line(&self, line: Span) -> Option<usize> {
        Some(self.line_rows[self.line_rows.binary_search_by_key(&line, |(line, _)| *line).ok()?].1 as usize)
    }

    pub(crate) fn row_of_statement(&self, statement: StatementId) -> Option<usize> {
        Some(*self.statement_rows.get(statement.index())? as usize)
    }

    /// Of two words for one address, the later is the one in memory.
    pub(crate) fn row_of_address(&self, address: u32) -> Option<usize> {
        let (found, row) = self.address_rows[..self.address_rows.partition_point(|(at, _)| *at <= address)].last()?;
        (*found == address).then_some(*row as usize)
    }

    pub(crate) fn first_error(&self) -> Option<usize> {
        self.entries
            .iter()
            .position(|entry| matches!(entry, Entry::Message(index) if self.messages[*index as usize].1 == Tone::Error))
    }

    /// The row of the IC that a row of the listing shows.
    pub(crate) fn ic_row(&self, index: usize) -> Option<usize> {
        match self.entries[index] {
            Entry::Statement(_, row) => row.map(|row| row as usize),
            Entry::Continued(row) => Some(row as usize),
            _ => None,
        }
    }

    fn breakpoint(&self, program: &Program, index: usize) -> Option<Breakpoint> {
        match self.entries[index] {
            Entry::Line(line) => Some(Breakpoint::Line(line)),
            Entry::Statement(id, _) => Some(Breakpoint::at(program.map().origin(id), program.map())),
            Entry::Word(address) => Some(Breakpoint::Address(address)),
            Entry::Continued(_) | Entry::Message(_) => None,
        }
    }

    /// The rows at which to stop. A breakpoint on a row where `can_stop` fails moves down to the next where it holds.
    pub(crate) fn stops(
        &self,
        program: &Program,
        breakpoints: &Breakpoints,
        can_stop: impl Fn(usize) -> bool,
    ) -> HashSet<usize> {
        let mut is_pending = false;
        let is_stop = |index: &usize| {
            is_pending |= self.breakpoint(program, *index).is_some_and(|place| breakpoints.covers(place));
            is_pending && can_stop(*index) && std::mem::take(&mut is_pending)
        };
        (0..if breakpoints.is_empty() { 0 } else { self.entries.len() }).filter(is_stop).collect()
    }

    /// The line's number, then the `middle` cells, then the text.
    pub(crate) fn row(&self, program: &Program, index: usize, middle: &[String]) -> Row {
        let (files, map) = (&program.sources.files, program.map());
        let (line, text, statement) = match self.entries[index] {
            Entry::Message(index) => {
                let (text, tone) = self.messages[index as usize].clone();
                return Row::across(text, tone);
            }
            Entry::Line(line) => (Some(line), files.as_typed(line).to_string(), None),
            Entry::Statement(id, _) => match map.origin(id) {
                origin if origin.call.is_some() => (None, laid_out(map.text(files, id), true), Some(id)),
                origin => (Some(origin.line), map.text(files, id).to_string(), Some(id)),
            },
            Entry::Continued(row) => match program.assembly.tables.ic[row as usize].ic {
                Ic::Literal(value) => (None, format!("{:16}='{value}'", ""), None),
                _ => (None, String::new(), None),
            },
            Entry::Word(_) => (None, String::new(), None),
        };
        let mut row = row![crate::pane::or_blank(line.map(|line| files.line_number(line)))];
        row.cells.extend(Row::new(middle.iter().cloned().chain([text])).cells);
        Row { breakpoint: self.breakpoint(program, index), statement, ..row }
    }
}
