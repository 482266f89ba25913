//! The rows of the main pane: lines, generated statements and words, with each message under its line.

use std::collections::{BTreeMap, HashSet};

use toolchain_machine::pane::{Breakpoint, Cell, Row, Tone, or_blank};
use toolchain_machine::{Part, PartKind};
use toolchain_pipeline::Build;
use toolchain_source::{Diagnostic, FileId, Place, Span, StatementId};

use crate::Highlighter;
use crate::breakpoints::Breakpoints;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    /// A line that is not itself a statement for the assembler.
    Line(Span),
    /// A statement, and its first part if it has one.
    Statement(StatementId, Option<u32>),
    /// A later part of the statement above.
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

fn messages(build: &Build, anchor: impl Fn(&Place) -> Anchor) -> Messages<'_> {
    let mut messages = Messages::new();
    for diagnostic in build.diagnostics().iter() {
        if let Some(place) = &diagnostic.place {
            messages.entry(anchor(place)).or_default().push(diagnostic);
        }
    }
    messages
}

impl Listing {
    pub(crate) fn of_files(build: &Build) -> Listing {
        let (mut listing, sources) = (Listing::default(), build.sources());
        let mut messages = messages(build, |place| Anchor::Line(build.map().root(place.origin(build.map()))));
        for (_, line) in sources.all().flat_map(|file| sources.files.lines(file)) {
            if line.start == 0 && sources.all().nth(1).is_some() {
                listing.add_heading(build, line.file);
            }
            listing.line_rows.push((line, listing.entries.len() as u32));
            listing.entries.push(Entry::Line(line));
            listing.add_messages(build, messages.remove(&Anchor::Line(line)));
        }
        listing
    }

    /// Leaves out the definitions, which the assembler never sees.
    pub(crate) fn of_statements(build: &Build) -> Listing {
        if build.is_object_file() && build.has_errors() {
            return Listing::of_files(build);
        }
        let (map, files, mut listing) = (build.map(), &build.sources().files, Listing::default());
        let mut messages = messages(build, |place| match place {
            Place::Statement(statement, _) => Anchor::Statement(*statement),
            _ => Anchor::Line(map.root(place.origin(map))),
        });
        let mut statements = (0..map.statement_count()).map(StatementId::from_index).peekable();
        let mut definitions = build.expansion().definition_lines.iter().peekable();
        let mut next_part = 0;
        // An object file's records are shown only if they may have an error to point at.
        let is_listed = |file: &FileId| build.has_errors() || !build.machine().is_object_file(files, *file);
        let has_several_files = build.sources().programs().nth(1).is_some();
        for (_, line) in build.sources().programs().filter(is_listed).flat_map(|file| files.lines(file)) {
            if line.start == 0 && has_several_files {
                listing.add_heading(build, line.file);
            }
            while definitions.next_if(|(_, last)| *last < line).is_some() {}
            let is_in_definition = definitions.peek().is_some_and(|(first, _)| *first <= line);
            let own_messages = messages.remove(&Anchor::Line(line));
            match statements.next_if(|id| map.origin(*id) == line.into()) {
                Some(id) => listing.add_statement(build, id, &mut next_part, &mut messages),
                None if is_in_definition && own_messages.is_none() => {}
                None => listing.entries.push(Entry::Line(line)),
            }
            listing.add_messages(build, own_messages);
            let mut line_above = line;
            while let Some(id) = statements.next_if(|id| map.root(map.origin(*id)) <= line) {
                // A loop in open code comes back to a call, which is then shown again.
                let (origin, root) = (map.origin(id), map.root(map.origin(id)));
                listing.entries.extend((origin.call.is_some() && root != line_above).then_some(Entry::Line(root)));
                line_above = root;
                listing.add_statement(build, id, &mut next_part, &mut messages);
            }
        }
        if !build.has_errors() {
            listing.add_words(build, has_several_files);
        }
        listing.address_rows.sort_unstable();
        listing
    }

    fn add_heading(&mut self, build: &Build, file: FileId) {
        self.entries.push(Entry::Message(self.messages.len() as u32));
        self.messages.push((build.sources().files.get(file).name().to_string(), Tone::Heading));
    }

    /// Adds what the object files load.
    fn add_words(&mut self, build: &Build, has_headings: bool) {
        let mut heading = None;
        for address in build.program().loaded_addresses() {
            let file = has_headings.then(|| build.program().line_of(address)).flatten().map(|(file, _)| file);
            if let Some(file) = file.filter(|file| heading.replace(*file) != Some(*file)) {
                self.add_heading(build, file);
            }
            self.address_rows.push((address, self.entries.len() as u32));
            self.entries.push(Entry::Word(address));
        }
    }

    fn add_statement(&mut self, build: &Build, id: StatementId, next_part: &mut u32, messages: &mut Messages) {
        let first = self.entries.len();
        self.statement_rows.push(first as u32);
        while let Some(part) = build.program().part(*next_part as usize).filter(|part| part.statement == id) {
            let (row, filled) = (self.entries.len(), part.address.filter(|_| part.kind != PartKind::Directive));
            self.address_rows.extend(filled.map(|address| (address, row as u32)));
            self.entries.push(if row == first {
                Entry::Statement(id, Some(*next_part))
            } else {
                Entry::Continued(*next_part)
            });
            *next_part += 1;
        }
        if self.entries.len() == first {
            self.entries.push(Entry::Statement(id, None));
        }
        self.add_messages(build, messages.remove(&Anchor::Statement(id)));
    }

    fn add_messages(&mut self, build: &Build, diagnostics: Option<Vec<&Diagnostic>>) {
        for diagnostic in diagnostics.into_iter().flatten() {
            let is_error = build.diagnostics().is_error(diagnostic);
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

    /// The part of a statement that a row shows.
    pub(crate) fn part(&self, build: &Build, index: usize) -> Option<Part> {
        build.program().part(self.part_index(index)?)
    }

    pub(crate) fn part_index(&self, index: usize) -> Option<usize> {
        match self.entries[index] {
            Entry::Statement(_, Some(part)) | Entry::Continued(part) => Some(part as usize),
            _ => None,
        }
    }

    pub(crate) fn breakpoint(&self, build: &Build, index: usize) -> Option<Breakpoint> {
        match self.entries[index] {
            Entry::Line(line) => Some(Breakpoint::Line(line)),
            Entry::Statement(id, _) => Some(Breakpoint::at(build.map().origin(id), build.map())),
            Entry::Word(address) => Some(Breakpoint::Address(address)),
            Entry::Continued(_) | Entry::Message(_) => None,
        }
    }

    /// The rows at which to stop. A breakpoint on a row where `can_stop` fails moves down to the next where it holds.
    pub(crate) fn stops(
        &self,
        build: &Build,
        breakpoints: &Breakpoints,
        can_stop: impl Fn(usize) -> bool,
    ) -> HashSet<usize> {
        let mut is_pending = false;
        let is_stop = |index: &usize| {
            is_pending |= self.breakpoint(build, *index).is_some_and(|place| breakpoints.covers(place));
            is_pending && can_stop(*index) && std::mem::take(&mut is_pending)
        };
        (0..if breakpoints.is_empty() { 0 } else { self.entries.len() }).filter(is_stop).collect()
    }

    /// The line's number, then the `middle` cells, then the text.
    pub(crate) fn row(&self, build: &Build, highlighter: &Highlighter, index: usize, middle: &[String]) -> Row {
        let (files, map) = (&build.sources().files, build.map());
        let (line, text, statement) = match self.entries[index] {
            Entry::Message(index) => {
                let (text, tone) = self.messages[index as usize].clone();
                return Row::across(text, tone);
            }
            Entry::Line(line) => {
                (Some(line), Cell::highlighted(files.as_typed(line).to_string(), highlighter.line(files, line)), None)
            }
            Entry::Statement(id, _) => match map.origin(id) {
                origin if origin.call.is_some() => {
                    (None, highlighter.statement(build.machine().laid_out(map.text(files, id), true)), Some(id))
                }
                origin => (Some(origin.line), highlighter.statement(map.text(files, id).to_string()), Some(id)),
            },
            Entry::Continued(part) => (None, highlighter.statement(build.program().part_text(part as usize)), None),
            Entry::Word(_) => (None, Cell::default(), None),
        };
        let number = or_blank(line.map(|line| files.line_number(line)));
        let row = Row::new([number].into_iter().chain(middle.iter().cloned())).with_cells([text]);
        row.for_breakpoint(self.breakpoint(build, index)).for_statement(statement)
    }
}
