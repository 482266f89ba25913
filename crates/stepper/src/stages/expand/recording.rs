//! A record of what the expander did, from which its state after any step can be looked up.

use std::fmt::{Display, Write};

use toolchain_macros::{Definition, Event, Line, LineKind, Observer, Slot};
use toolchain_source::{CallId, Diagnostic, Origin, Place};

/// Of a longer expansion only the start is kept.
const MAX_STEPS: usize = 1_100_000;
const MAX_BYTES: usize = 120 << 20;

/// A stretch of `Recording::texts`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Text(u32, u32);

#[derive(Clone, Copy, Debug)]
pub(super) enum Note {
    /// A definition starts, with its prototype.
    Opened {
        definition: u32,
    },
    Stored {
        definition: u32,
        row: u32,
    },
    Called(CallId),
    Returned(CallId),
    /// An index into `Recording::output`.
    Wrote(u32),
    Assigned {
        name: Text,
        value: Text,
    },
    Tested {
        statement: Text,
        holds: bool,
    },
    Repeating {
        round: u32,
        rounds: u32,
    },
    Jumped {
        row: u32,
        symbol: Option<Text>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) origin: Origin,
    first_note: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct OutputLine {
    pub(super) step: u32,
    pub(super) text: Text,
    pub(super) is_generated: bool,
}

/// A variable: the number of the call that owns it, and its slot.
pub(super) type Variable = (u32, u32);

// Calls are numbered from 1 up, so these two numbers are free for the variables that no call owns.
const OWNED_BY_THE_PROGRAM: u32 = 0;
const OWNED_BY_OPEN_CODE: u32 = u32::MAX;

pub(super) fn variable(call: Option<CallId>, slot: Slot) -> Variable {
    match (slot, call) {
        (Slot::Shared(slot), _) => (OWNED_BY_THE_PROGRAM, slot),
        (Slot::Local(slot), call) => (call.map_or(OWNED_BY_OPEN_CODE, |call| call.number() as u32), slot),
    }
}

#[derive(Default)]
pub(crate) struct Recording {
    pub(super) steps: Vec<Step>,
    notes: Vec<Note>,
    texts: String,
    /// The statements of the expanded program.
    pub(super) output: Vec<OutputLine>,
    /// The step that opens each definition. The next ones each store a row.
    pub(super) definition_steps: Vec<u32>,
    /// Each value that a parameter or variable took, with the step. Sorted at the end.
    values: Vec<(Variable, u32, Text)>,
    /// The variables that belong to no call, each with its name and the step that first sets it.
    pub(super) shared: Vec<(Variable, Text, u32)>,
    shared_seen: std::collections::HashSet<Variable>,
    /// Each error with the step that met it, in the order of the steps.
    errors: Vec<(u32, Text)>,
    /// How many steps there were before the expander's latest. One of its steps may be several here.
    earlier_steps: usize,
    pub(crate) is_cut_short: bool,
}

impl Recording {
    pub(crate) fn finish(&mut self) {
        self.values.sort_unstable_by_key(|(variable, step, text)| (*variable, *step, text.0));
        self.errors.sort_by_key(|(step, _)| *step);
    }

    pub(super) fn text(&self, Text(start, end): Text) -> &str {
        &self.texts[start as usize..end as usize]
    }

    pub(super) fn notes(&self, step: usize) -> &[Note] {
        let start = |step: usize| self.steps.get(step).map_or(self.notes.len(), |step| step.first_note as usize);
        &self.notes[start(step)..start(step + 1)]
    }

    /// The value that a variable has after `steps` steps, and the step that gave it.
    pub(super) fn value(&self, variable: Variable, steps: usize) -> Option<(&str, usize)> {
        let after = self.values.partition_point(|(other, step, _)| (*other, *step as usize) < (variable, steps));
        let (_, step, text) = self.values[..after].last().filter(|(other, ..)| *other == variable)?;
        Some((self.text(*text), *step as usize))
    }

    /// The first error of a step.
    pub(super) fn error(&self, step: usize) -> Option<&str> {
        let (found, text) = self.errors.get(self.errors.partition_point(|(own, _)| (*own as usize) < step))?;
        (*found as usize == step).then(|| self.text(*text))
    }

    fn keep(&mut self, text: impl Display) -> Text {
        let start = self.texts.len() as u32;
        let _ = write!(self.texts, "{text}");
        Text(start, self.texts.len() as u32)
    }

    fn last_step(&self) -> u32 {
        self.steps.len().saturating_sub(1) as u32
    }

    fn begin_step(&mut self, origin: Origin) {
        let bytes = size_of_val(&self.steps[..]) + size_of_val(&self.notes[..]) + size_of_val(&self.output[..]);
        self.is_cut_short |=
            self.steps.len() == MAX_STEPS || bytes + size_of_val(&self.values[..]) + self.texts.len() > MAX_BYTES;
        if !self.is_cut_short {
            self.steps.push(Step { origin, first_note: self.notes.len() as u32 });
        }
    }

    /// The expander takes in a definition at once; here it is spread over a step for each line.
    fn define(&mut self, definition: &Definition) {
        let (index, call) = (definition.index as u32, definition.header.call);
        let is_read = self
            .steps
            .last()
            .is_some_and(|step| step.origin == definition.header && step.first_note as usize == self.notes.len());
        if !is_read {
            self.begin_step(definition.header);
        }
        if self.is_cut_short {
            return;
        }
        self.definition_steps.push(self.last_step());
        self.notes.push(Note::Opened { definition: index });
        for (row, line) in (0..).zip(definition.rows.iter().map(|row| row.line)) {
            self.begin_step(Origin { line, call });
            self.notes.extend((!self.is_cut_short).then_some(Note::Stored { definition: index, row }));
        }
    }

    fn assign(&mut self, variable: Variable, value: impl Display) -> Text {
        let text = self.keep(value);
        self.values.push((variable, self.last_step(), text));
        text
    }
}

impl Observer for Recording {
    const WANTS_EVENTS: bool = true;

    fn line(&mut self, line: Line) {
        if self.is_cut_short || matches!(line.kind, LineKind::Call(_)) {
            return;
        }
        if line.fields.is_statement() {
            let (step, text) = (self.last_step(), self.keep(line.text));
            self.notes.push(Note::Wrote(self.output.len() as u32));
            self.output.push(OutputLine { step, text, is_generated: matches!(line.kind, LineKind::Generated(_)) });
        } else {
            // A comment or a blank line is not worth a step.
            let (notes, is_new) = (self.notes.len(), self.steps.len() > self.earlier_steps);
            self.steps.pop_if(|step| is_new && step.origin == line.origin && step.first_note as usize == notes);
        }
    }

    fn step_ended(&mut self, errors: &[Diagnostic]) {
        for error in errors {
            let Some(Place::Line(origin, _) | Place::Generated(origin, ..)) = error.place else { continue };
            // A line that cannot be compiled is never run, so it has no step yet.
            if self.steps.len() == self.earlier_steps {
                self.begin_step(origin);
            }
            if self.is_cut_short {
                break;
            }
            // The lines of a definition come in order. An error that is on none of them goes with its header.
            let own = self.steps[self.earlier_steps..].binary_search_by_key(&origin.line, |step| step.origin.line);
            let message = self.keep(&error.message);
            self.errors.push(((self.earlier_steps + own.unwrap_or(0)) as u32, message));
        }
        self.earlier_steps = self.steps.len();
    }

    fn has_reached_its_limit(&self) -> bool {
        self.is_cut_short
    }

    fn event(&mut self, event: Event) {
        let note = match event {
            _ if self.is_cut_short => return,
            Event::Reading { origin, .. } => return self.begin_step(origin),
            Event::Defined(definition) => return self.define(definition),
            Event::Called { call, arguments, .. } => {
                for (slot, argument) in (0..).zip(arguments) {
                    self.assign(variable(Some(call), Slot::Local(slot)), argument);
                }
                Note::Called(call)
            }
            Event::Assigned { name, slot, value } => {
                let call = self.steps.last().and_then(|step| step.origin.call);
                let (target, name) = (variable(call, slot), self.keep(name));
                if (call.is_none() || matches!(slot, Slot::Shared(_))) && self.shared_seen.insert(target) {
                    self.shared.push((target, name, self.last_step()));
                }
                Note::Assigned { name, value: self.assign(target, value) }
            }
            Event::Tested { statement, holds } => Note::Tested { statement: self.keep(statement), holds },
            Event::Repeating { round, rounds } => {
                let [round, rounds] = [round, rounds].map(|count| count.clamp(0, u32::MAX.into()) as u32);
                Note::Repeating { round, rounds }
            }
            Event::Jumped { row, symbol } => {
                Note::Jumped { row: row as u32, symbol: symbol.map(|symbol| self.keep(symbol)) }
            }
            Event::Returned { call, .. } => Note::Returned(call),
        };
        self.notes.push(note);
    }
}
