//! A step of the macro processor in words.

use toolchain_macros::Slot;
use toolchain_source::{CallId, Control, Origin, count_of, squeezed};
use toolchain_tables::Book;

use super::Expand;
use super::recording::{Note, variable};

impl Expand<'_> {
    pub(super) fn narrate(&self) -> String {
        let Some(origin) = self.last_origin() else {
            return self
                .subject
                .build
                .settings()
                .wording
                .sentence("Press {} to read the first statement.", [Control::Step]);
        };
        let (statement, mut sentence) = (squeezed(self.subject.build.sources().files.text(origin.line)), String::new());
        for note in self.recording.notes(self.position - 1) {
            let joint = if matches!(note, Note::Jumped { .. }) { ", so " } else { "; " };
            match note {
                Note::Jumped { .. } | Note::Repeating { .. } if sentence.is_empty() => {
                    sentence = format!("{statement}: ")
                }
                _ if sentence.is_empty() => {}
                _ => sentence += joint,
            }
            sentence += &self.clause(*note, origin);
        }
        match self.recording.error(self.position - 1) {
            Some(error) if sentence.is_empty() => format!("error: {error}"),
            Some(error) => format!("error: {error}. {sentence}"),
            None if sentence.is_empty() => format!("{statement} generates nothing"),
            None => sentence,
        }
    }

    /// The book's name for the pointer into the MDT.
    fn counter(&self) -> &'static str {
        match self.book() {
            Book::Dhamdhere => "MEC",
            Book::Beck => "the DEFTAB pointer",
            Book::Donovan => "MDTP",
        }
    }

    pub(super) fn argument_table(&self) -> &'static str {
        match self.book() {
            Book::Dhamdhere => "APTAB",
            Book::Beck => "ARGTAB",
            Book::Donovan => "ALA",
        }
    }

    fn clause(&self, note: Note, origin: Origin) -> String {
        let (recording, tables, counter) = (self.recording, &self.tables, self.counter());
        match note {
            Note::Opened { definition } => {
                let definition = self.definition(definition);
                let parameters = count_of(definition.parameters.len(), "parameter");
                format!("A definition begins: {} enters the {} with {parameters}", definition.name, tables.mnt_name())
            }
            Note::Stored { definition, row } => {
                let definition = self.definition(definition);
                let (number, mdt) = (tables.mdt_number(definition, row as usize), tables.mdt_name());
                match row as usize + 1 == definition.rows.len() {
                    true if definition.is_broken => {
                        format!(
                            "MEND goes to {mdt} {number}, but {} has an error and cannot be called",
                            definition.name
                        )
                    }
                    true => format!("MEND goes to {mdt} {number}, and {} is defined", definition.name),
                    false => format!(
                        "{mdt} {number} stores {}",
                        squeezed(&tables.layout.fields(tables.mdt_row(number)).join(" "))
                    ),
                }
            }
            Note::Called(call) => {
                let definition = self.definition_of(call);
                format!(
                    "{} is a macro: {}{counter} goes to {}",
                    definition.name,
                    self.arguments(call),
                    tables.mdt_number(definition, 0)
                )
            }
            Note::Returned(call) => {
                let caller = self.subject.build.map().calls[call.index()].origin.call;
                let place = caller.map_or("the source", |caller| &self.definition_of(caller).name);
                format!("The expansion of {} ends, and reading goes on in {place}", self.definition_of(call).name)
            }
            Note::Wrote(line) => {
                let line = recording.output[line as usize];
                match (self.mec_at(origin), squeezed(recording.text(line.text))) {
                    (Some(number), text) => format!("{} {number} generates {text}", tables.mdt_name()),
                    (None, text) if line.is_generated => format!("The loop generates {text}"),
                    (None, text) => format!("{text} is not a call, so it is copied to the output"),
                }
            }
            Note::Assigned { name, value } => {
                format!("&{} becomes {}", recording.text(name), or_null(recording.text(value)))
            }
            Note::Tested { statement, holds } => format!("{} is {holds}", recording.text(statement)),
            Note::Repeating { round, rounds } => format!("round {round} of {rounds} begins"),
            Note::Jumped { row, symbol } => {
                let symbol = symbol.map_or(String::new(), |symbol| format!(", .{}", recording.text(symbol)));
                match (origin.call, self.next_origin()) {
                    (Some(call), _) => format!(
                        "{counter} goes to {}{symbol}",
                        tables.mdt_number(self.definition_of(call), row as usize)
                    ),
                    (None, Some(next)) => {
                        format!("reading goes on at line {}", self.subject.build.sources().files.line_number(next.line))
                    }
                    (None, None) => "the block ends".to_string(),
                }
            }
        }
    }

    fn arguments(&self, call: CallId) -> String {
        const MOST_NAMED: usize = 12;
        let slots = 0..self.definition_of(call).parameters.len().min(MOST_NAMED) as u32;
        let mut values: Vec<String> =
            slots.map(|slot| or_null(&self.value(variable(Some(call), Slot::Local(slot))).value)).collect();
        values.extend((self.definition_of(call).parameters.len() > MOST_NAMED).then(|| "…".to_string()));
        if values.is_empty() {
            String::new()
        } else {
            format!("{} gets {}, and ", self.argument_table(), values.join(", "))
        }
    }
}

pub(super) fn or_null(value: &str) -> String {
    if value.is_empty() { "(null)" } else { value }.to_string()
}
