//! Stage 2: the assembler. Its whole state is a position in the machine's replay of the assembly.

use std::collections::HashSet;

use toolchain_machine::pane::{Breakpoint, Pane, Place, or_blank};
use toolchain_machine::{AssemblyReplay, Watched};
use toolchain_pipeline::Build;
use toolchain_source::{CallId, Control, Span, StatementId};

use super::{Halt, Over, Stage, over_statement};
use crate::Highlighter;
use crate::breakpoints::Breakpoints;
use crate::listing::{Entry, Listing};
use crate::subject::Subject;

pub(crate) struct Assemble<'a> {
    build: &'a Build,
    listing: &'a Listing,
    highlighter: &'a Highlighter,
    replay: Box<dyn AssemblyReplay + 'a>,
    /// How many steps have been taken.
    position: usize,
    /// The rows of the listing at which to stop.
    stops: HashSet<usize>,
}

impl<'a> Assemble<'a> {
    pub(crate) fn new(Subject { build, source, listing, highlighter, .. }: &'a Subject, base: usize) -> Assemble<'a> {
        let mut replay = build.program().assembly_replay();
        replay.number_rows_from(base);
        Assemble {
            build,
            // The loader works on the records of an object file, and not on its words.
            listing: if build.is_object_file() { source } else { listing },
            highlighter,
            replay,
            position: 0,
            stops: HashSet::new(),
        }
    }

    pub(crate) fn number_rows_from(&mut self, base: usize) {
        self.replay.number_rows_from(base);
    }

    fn go_to(&mut self, position: usize) {
        self.position = position;
        self.replay.go_to(position);
    }

    fn next_statement(&self) -> Option<StatementId> {
        self.replay.statement_of_step(self.position)
    }

    fn last_statement(&self) -> Option<StatementId> {
        self.replay.statement_of_step(self.position.checked_sub(1)?)
    }

    /// The row of the statement or the record that a step works on.
    fn row_of_step(&self, step: usize) -> Option<usize> {
        match self.replay.statement_of_step(step) {
            Some(statement) => self.listing.row_of_statement(statement),
            None => self.listing.row_of_line(self.replay.record_of_step(step)?),
        }
    }

    /// A statement gets its address when pass I has read it.
    fn source(&self) -> Pane<'_> {
        let [next, last] = [Some(self.position), self.position.checked_sub(1)].map(|step| self.row_of_step(step?));
        let row = move |index| {
            let is_read =
                self.listing.part(self.build, index).is_some_and(|part| part.statement.index() < self.position);
            let address =
                self.listing.part_index(index).filter(|_| is_read).and_then(|part| self.replay.address_of_part(part));
            let address = or_blank(address.map(|address| self.build.machine().address_text(address)));
            let row = self.listing.row(self.build, self.highlighter, index, &[address]);
            row.current_if(next == Some(index)).fresh_if(last == Some(index))
        };
        Pane::new("Source", Place::Main, self.listing.entries.len(), row).gutter(2).following(next).following(last)
    }
}

impl Stage for Assemble<'_> {
    fn step(&mut self) -> Result<(), Halt> {
        if self.position == self.replay.step_count() {
            let (template, control) = match (self.build.is_object_file(), self.build.has_errors()) {
                (false, true) => ("The assembly has ended with errors. Press {} to read them.", Control::Messages),
                (false, false) => ("The assembly is complete. Press {} to run the program.", Control::Stage(3)),
                (true, true) => ("The loading has ended with errors. Press {} to read them.", Control::Messages),
                (true, false) => ("The program is loaded. Press {} to run it.", Control::Stage(3)),
            };
            return Err(Halt::Advice(template, vec![control]));
        }
        self.go_to(self.position + 1);
        Ok(())
    }

    fn step_back(&mut self) -> Result<(), Halt> {
        self.go_to(self.position.checked_sub(1).ok_or(Halt::Limit("This is the start."))?);
        Ok(())
    }

    fn restart(&mut self) {
        self.go_to(0);
    }

    fn position(&self) -> u64 {
        self.position as u64
    }

    fn step_count(&self) -> u64 {
        self.replay.step_count() as u64
    }

    fn call(&self) -> Option<CallId> {
        self.build.map().origin(self.next_statement()?).call
    }

    fn over(&self) -> Over {
        let (next, last) = (self.next_statement(), self.last_statement());
        over_statement(self.build, next, last.filter(|_| last <= next))
    }

    fn set_breakpoints(&mut self, breakpoints: &Breakpoints) {
        let is_statement = |row: usize| match self.listing.entries[row] {
            Entry::Line(_) => self.build.is_object_file(),
            entry => matches!(entry, Entry::Statement(..)),
        };
        self.stops = self.listing.stops(self.build, breakpoints, is_statement);
    }

    fn landing(&self, _place: Breakpoint) -> Option<Breakpoint> {
        self.listing.breakpoint(self.build, *self.stops.iter().min()?)
    }

    fn is_at_breakpoint(&self) -> bool {
        self.row_of_step(self.position).is_some_and(|row| self.stops.contains(&row))
    }

    fn watch(&self, name: &str) -> Option<Watched> {
        self.replay.watch(name)
    }

    fn status(&self) -> String {
        self.replay.status()
    }

    fn narration(&self) -> String {
        let first = if self.build.is_object_file() {
            "the loader the first record"
        } else {
            "the assembler the first statement"
        };
        let step = self.build.settings().wording.name(&Control::Step);
        self.replay.narration().unwrap_or_else(|| format!("Press {step} to give {first}."))
    }

    fn last_line(&self) -> Option<Span> {
        let of_record = || self.replay.record_of_step(self.position.checked_sub(1)?);
        self.last_statement().map(|statement| self.build.program().source().root(statement)).or_else(of_record)
    }

    fn panes(&self) -> Vec<Pane<'_>> {
        [self.source()].into_iter().chain(self.replay.panes()).collect()
    }
}
