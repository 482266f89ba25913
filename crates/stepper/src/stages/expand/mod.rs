//! Stage 1: the macro processor. Its whole state is a position in the recording.

mod definitions;
mod narration;
mod panes;
mod recording;

use toolchain_lexer::same_name;
use toolchain_machine::Watched;
use toolchain_machine::pane::{Breakpoint, Pane};
use toolchain_macros::{Definition, Slot};
use toolchain_source::{CallId, Control, Origin, Span, StatementId};
use toolchain_tables::Book;

use self::definitions::DefinitionTables;
pub(crate) use self::recording::Recording;
use self::recording::{Note, Variable, variable};
use super::{Halt, Over, Stage, StageName};
use crate::breakpoints::Breakpoints;
use crate::subject::Subject;

pub(crate) struct Expand<'a> {
    subject: &'a Subject,
    recording: &'a Recording,
    /// How many steps have been taken.
    position: usize,
    tables: DefinitionTables<'a>,
    breakpoints: Breakpoints,
}

impl<'a> Expand<'a> {
    pub(crate) fn new(subject: &'a Subject, book: Book, base: usize) -> Expand<'a> {
        let (recording, tables) = (&subject.recording, DefinitionTables::new(subject, book, base));
        Expand { subject, recording, position: 0, tables, breakpoints: Breakpoints::default() }
    }

    pub(crate) fn book(&self) -> Book {
        self.tables.layout.book
    }

    /// `base` is the number of a table's first row.
    pub(crate) fn set_layout(&mut self, book: Book, base: usize) {
        self.tables = DefinitionTables::new(self.subject, book, base);
    }

    /// Goes to just after the step that wrote a statement, if that was recorded.
    pub(crate) fn go_to_statement(&mut self, statement: StatementId) -> bool {
        // The assembler ignores a few lines, so the two lists are matched up by origin.
        let mut steps = self.recording.output.iter().map(|line| line.step as usize);
        let mut origins =
            (0..=statement.index()).map(|index| self.subject.build.map().origin(StatementId::from_index(index)));
        let found = origins.try_fold(0, |_, origin| steps.find(|step| self.recording.steps[*step].origin == origin));
        found.map(|step| self.position = step + 1).is_some()
    }

    /// Goes to just after the first step that reads a line of open code, if one was recorded.
    pub(crate) fn go_to_line(&mut self, line: Span) -> bool {
        let found = self.recording.steps.iter().position(|step| step.origin == line.into());
        found.map(|step| self.position = step + 1).is_some()
    }

    fn next_origin(&self) -> Option<Origin> {
        self.recording.steps.get(self.position).map(|step| step.origin)
    }

    fn last_origin(&self) -> Option<Origin> {
        Some(self.recording.steps[self.position.checked_sub(1)?].origin)
    }

    fn is_last_step(&self, step: usize) -> bool {
        step + 1 == self.position
    }

    fn definition(&self, index: u32) -> &'a Definition {
        &self.subject.build.expansion().definitions[index as usize]
    }

    fn definition_of(&self, call: CallId) -> &'a Definition {
        self.definition(self.subject.build.map().calls[call.index()].definition)
    }

    /// The number of the MDT row that a line of a macro being expanded is stored in.
    fn mec_at(&self, origin: Origin) -> Option<usize> {
        let definition = self.definition_of(origin.call?);
        Some(self.tables.mdt_number(definition, definition.rows.partition_point(|row| row.line < origin.line)))
    }

    fn mec(&self) -> Option<usize> {
        self.mec_at(self.next_origin()?)
    }

    /// How deep in definitions the reading is: Beck's LEVEL and Donovan's MDLC.
    fn level(&self) -> isize {
        let Some(Note::Stored { definition, row }) = self.recording.notes(self.position).first() else { return 0 };
        1 + self.definition(*definition).rows[..*row as usize].iter().map(|row| row.nesting_change()).sum::<isize>()
    }

    /// A variable that nothing has set is 0.
    fn value(&self, variable: Variable) -> Watched {
        let (value, step) = self.recording.value(variable, self.position).unzip();
        Watched { value: value.unwrap_or("0").to_string(), is_fresh: step.is_some_and(|step| self.is_last_step(step)) }
    }

    fn variable_in(&self, call: CallId, name: &str) -> Option<Variable> {
        let definition = self.definition_of(call);
        let parameter = definition.parameters.position(name).map(|index| Slot::Local(index as u32));
        let local = || Some(definition.variables().find(|(other, _)| same_name(other, name))?.1);
        Some(variable(Some(call), parameter.or_else(local)?))
    }
}

impl Stage for Expand<'_> {
    fn step(&mut self) -> Result<(), Halt> {
        match self.next_origin() {
            Some(_) => self.position += 1,
            None if self.recording.is_cut_short => {
                return Err(Halt::Limit("Only this much of so long an expansion is kept."));
            }
            None if self.subject.obstacle(StageName::Assemble).is_some() => {
                return Err(Halt::Limit("The expansion is complete."));
            }
            None => {
                let stages = vec![Control::Stage(2), Control::Stage(3)];
                return Err(Halt::Advice("The expansion has ended. Press {} to assemble, or {} to run.", stages));
            }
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

    fn position(&self) -> u64 {
        self.position as u64
    }

    fn step_count(&self) -> u64 {
        self.recording.steps.len() as u64
    }

    fn call(&self) -> Option<CallId> {
        self.next_origin()?.call
    }

    fn over(&self) -> Over {
        let over = self.recording.notes(self.position).iter().find_map(|note| match note {
            Note::Called(call) => Some(Over::Call(*call)),
            Note::Opened { definition } => Some(Over::Steps(1 + self.definition(*definition).rows.len())),
            _ => None,
        });
        over.unwrap_or(Over::Steps(1))
    }

    fn set_breakpoints(&mut self, breakpoints: &Breakpoints) {
        self.breakpoints = breakpoints.clone();
    }

    /// A breakpoint in a body waits for the macro to be expanded.
    fn is_at_breakpoint(&self) -> bool {
        let is_covered = |origin| self.breakpoints.covers(Breakpoint::at(origin, self.subject.build.map()));
        let is_stored = matches!(self.recording.notes(self.position).first(), Some(Note::Stored { .. }));
        !is_stored && self.next_origin().is_some_and(is_covered)
    }

    fn watch(&self, name: &str) -> Option<Watched> {
        /// A name is looked for this far down the stack of calls.
        const CALLS_SEARCHED: usize = 20;
        let (name, calls) = (name.trim_start_matches('&'), &self.subject.build.map().calls);
        let stack = std::iter::successors(self.call(), |call| calls[call.index()].origin.call);
        let local = stack.take(CALLS_SEARCHED).find_map(|call| self.variable_in(call, name));
        let mut shared =
            self.recording.shared.iter().filter(|(_, other, _)| same_name(self.recording.text(*other), name));
        Some(self.value(local.or_else(|| Some(shared.next()?.0))?))
    }

    fn status(&self) -> String {
        let (mec, is_expanding) = (self.mec().map_or("-".to_string(), |mec| mec.to_string()), self.call().is_some());
        match self.book() {
            Book::Dhamdhere => format!("Dhamdhere  MEC {mec}"),
            Book::Beck => {
                format!("Beck  LEVEL {}  EXPANDING {}", self.level(), if is_expanding { "TRUE" } else { "FALSE" })
            }
            Book::Donovan => {
                let base = self.tables.layout.base;
                let (mdtc, mntc) =
                    (self.tables.mdt_length(self.position) + base, self.tables.opened(self.position) + base);
                format!(
                    "MDTC {mdtc} MNTC {mntc} MDTP {mec} MDI {} MDLC {}",
                    if is_expanding { "ON" } else { "OFF" },
                    self.level()
                )
            }
        }
    }

    fn narration(&self) -> String {
        self.narrate()
    }

    fn last_line(&self) -> Option<Span> {
        Some(self.last_origin()?.line)
    }

    fn panes(&self) -> Vec<Pane<'_>> {
        self.all_panes()
    }
}
