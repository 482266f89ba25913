//! Stage 2: the assembler. Every entry of its tables records the statement that made it, so the
//! finished tables show what they held after any step.

mod narration;
mod panes;

use std::collections::HashSet;
use std::ops::Range;

use toolchain_assembler::{Assembly, Ic, IcRow, Operation, Symbol, Word};
use toolchain_pipeline::Program;
use toolchain_source::{CallId, StatementId};
use toolchain_tables::{Book, CallLog, View};

use super::{Halt, Over, Stage, Watched, over_statement};
use crate::breakpoints::Breakpoints;
use crate::listing::{Entry, Listing};
use crate::pane::{Pane, or_blank};
use crate::subject::Subject;

/// What one step works on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Work {
    /// Pass I, or the single pass, reads this statement.
    Statement(StatementId),
    /// Pass II makes the word with this index.
    Word(usize),
    /// The entry of the TII with this index is patched.
    Patch(usize),
}

pub(crate) struct Assemble<'a> {
    program: &'a Program,
    assembly: &'a Assembly,
    listing: &'a Listing,
    /// How many steps have been taken.
    position: usize,
    /// The rows of the listing at which to stop.
    stops: HashSet<usize>,
    no_calls: CallLog,
}

impl<'a> Assemble<'a> {
    pub(crate) fn new(Subject { program, listing, .. }: &'a Subject) -> Assemble<'a> {
        Assemble {
            program,
            assembly: &program.assembly,
            listing,
            position: 0,
            stops: HashSet::new(),
            no_calls: CallLog::default(),
        }
    }

    fn view(&self) -> View<'_> {
        View { program: self.program, calls: &self.no_calls, book: Book::Dhamdhere, base: 1 }
    }

    fn is_single_pass(&self) -> bool {
        self.program.settings.single_pass
    }

    fn work(&self, step: usize) -> Option<Work> {
        match step.checked_sub(self.assembly.map.statement_count()) {
            None => Some(Work::Statement(StatementId::from_index(step))),
            Some(entry) if self.is_single_pass() => (entry < self.assembly.tii.len()).then_some(Work::Patch(entry)),
            Some(word) => (word < self.assembly.code.len()).then_some(Work::Word(word)),
        }
    }

    fn next_work(&self) -> Option<Work> {
        self.work(self.position)
    }

    fn last_work(&self) -> Option<Work> {
        self.work(self.position.checked_sub(1)?)
    }

    /// The index of the word that a step after pass I makes or patches.
    fn word_index(&self, work: Work) -> Option<usize> {
        match work {
            Work::Statement(_) => None,
            Work::Word(word) => Some(word),
            Work::Patch(entry) => Some(self.assembly.tii[entry].word),
        }
    }

    fn word(&self, work: Work) -> Option<&'a Word> {
        Some(&self.assembly.code[self.word_index(work)?])
    }

    fn statement(&self, work: Work) -> Option<StatementId> {
        match work {
            Work::Statement(statement) => Some(statement),
            _ => Some(self.assembly.row_of(self.word(work)?).statement),
        }
    }

    fn has_read(&self, statement: StatementId) -> bool {
        statement.index() < self.position
    }

    fn has_just_read(&self, statement: StatementId) -> bool {
        statement.index() + 1 == self.position
    }

    /// Of a table whose rows are in order of their `statement`: the rows that the last step made.
    /// The range ends where the table does so far.
    fn newest<T>(&self, rows: &[T], statement: impl Fn(&T) -> StatementId) -> Range<usize> {
        let made_by = |steps: usize| rows.partition_point(|row| statement(row).index() < steps);
        made_by(self.position.saturating_sub(1))..made_by(self.position)
    }

    fn newest_ic_rows(&self) -> Range<usize> {
        self.newest(&self.assembly.tables.ic, |row| row.statement)
    }

    fn value(&self, symbol: &Symbol) -> Option<i64> {
        symbol.value.filter(|_| self.has_read(symbol.known))
    }

    fn lc(&self) -> i64 {
        let tables = &self.assembly.tables;
        let after = |row: &IcRow| {
            let value = row.operand().and_then(|operand| tables.value(operand, row.lc));
            match row.ic {
                Ic::Other(Operation::Start | Operation::Origin, _) => value.unwrap_or(row.lc.into()),
                Ic::Other(Operation::Ds, _) => i64::from(row.lc).saturating_add(value.unwrap_or(0)),
                Ic::Other(..) => row.lc.into(),
                _ => i64::from(row.lc) + 1,
            }
        };
        match self.next_work().and_then(|work| self.word(work)) {
            Some(word) if !self.is_single_pass() => word.address.into(),
            _ => tables.ic[..self.newest_ic_rows().end].last().map_or(0, after),
        }
    }
}

impl Stage for Assemble<'_> {
    fn step(&mut self) -> Result<(), Halt> {
        match self.next_work() {
            Some(_) => self.position += 1,
            None if self.program.has_errors() => {
                return Err(Halt::Limit("The assembly has ended with errors. Press m to read them."));
            }
            None => return Err(Halt::Limit("The assembly is complete. Press 3 to run the program.")),
        }
        Ok(())
    }

    fn step_back(&mut self) -> Result<(), Halt> {
        self.position = self.position.checked_sub(1).ok_or(Halt::Limit("This is the start."))?;
        Ok(())
    }

    fn restart(&mut self) {
        self.position = 0;
    }

    fn call(&self) -> Option<CallId> {
        self.assembly.map.origin(self.statement(self.next_work()?)?).call
    }

    fn over(&self) -> Over {
        let [next, last] = [self.next_work(), self.last_work()].map(|work| self.statement(work?));
        over_statement(self.program, next, last.filter(|_| last <= next))
    }

    fn set_breakpoints(&mut self, breakpoints: &Breakpoints) {
        let is_statement = |row: usize| matches!(self.listing.entries[row], Entry::Statement(..));
        self.stops = self.listing.stops(self.program, breakpoints, is_statement);
    }

    fn is_at_breakpoint(&self) -> bool {
        let row = self.next_work().and_then(|work| self.listing.row_of_statement(self.statement(work)?));
        row.is_some_and(|row| self.stops.contains(&row))
    }

    fn watch(&self, name: &str) -> Option<Watched> {
        let Some(symbol) = self.assembly.tables.symtab.get(name) else {
            let is_fresh = !self.newest_ic_rows().is_empty();
            return name.eq_ignore_ascii_case("LC").then(|| Watched { value: self.lc().to_string(), is_fresh });
        };
        Some(Watched {
            value: or_blank(self.value(symbol)),
            is_fresh: symbol.value.is_some() && self.has_just_read(symbol.known),
        })
    }

    fn status(&self) -> String {
        let phase = match self.next_work() {
            Some(Work::Statement(_)) if self.is_single_pass() => "single pass",
            Some(Work::Statement(_)) => "pass I",
            Some(Work::Word(_)) => "pass II",
            Some(Work::Patch(_)) => "back-patching",
            None => "done",
        };
        format!("{phase}  LC {}", self.lc())
    }

    fn narration(&self) -> String {
        self.narrate()
    }

    fn panes(&self) -> Vec<Pane<'_>> {
        self.all_panes()
    }
}
