//! One book's tables of definitions, as far as they are filled after any step.

use toolchain_machine::pane::{Cell, Pane, Place, Row};
use toolchain_macros::{Definition, Reference};
use toolchain_tables::{Book, CallLog, MacroTable, MacroTables, MdtLayout, MdtRow};

use crate::subject::Subject;

/// A small table, each row with the step that makes it.
struct GrowingTable {
    title: &'static str,
    header: &'static [&'static str],
    rows: Vec<(usize, Row)>,
}

pub(super) struct DefinitionTables<'a> {
    subject: &'a Subject,
    pub(super) layout: MdtLayout,
    /// The number of each recorded definition's first row in the MDT.
    starts: Vec<usize>,
    small_tables: Vec<GrowingTable>,
}

impl<'a> DefinitionTables<'a> {
    pub(super) fn new(subject: &'a Subject, book: Book, base: usize) -> DefinitionTables<'a> {
        let (layout, opened) = (MdtLayout::new(book, base), &subject.recording.definition_steps);
        let definitions = &subject.build.expansion().definitions[..opened.len()];
        let names: &[MacroTable] = match book {
            Book::Dhamdhere => &[
                MacroTable::Mnt,
                MacroTable::Pntab,
                MacroTable::Evntab,
                MacroTable::Ssntab,
                MacroTable::Kpdtab,
                MacroTable::Sstab,
            ],
            Book::Beck => &[MacroTable::Namtab],
            Book::Donovan => &[MacroTable::Mnt],
        };
        let calls = CallLog::default();
        let growing = |name: &MacroTable| {
            let table =
                MacroTables::new(subject.build.program().source(), subject.build.expansion(), &calls, book, base)
                    .table(*name);
            let steps = definitions.iter().zip(opened).flat_map(|(definition, opened)| {
                lines_read_before_rows(*name, definition).into_iter().map(move |lines| *opened as usize + lines)
            });
            // A row cannot appear before the one above it.
            let steps = steps.scan(0, |latest, step| {
                *latest = step.max(*latest);
                Some(*latest)
            });
            let row = |(step, cells): (usize, Vec<_>)| {
                let row = Row::new(cells.iter().map(ToString::to_string));
                match subject.recording.steps.get(step) {
                    Some(made) => (step, row.with_origin(made.origin)),
                    None => (step, row),
                }
            };
            let rows = steps.zip(table.rows()).map(row).collect();
            GrowingTable { title: name.kind().title.split(' ').next().unwrap_or_default(), header: table.columns, rows }
        };
        let starts = layout.starts(definitions).map(|(_, start)| start).collect();
        DefinitionTables { subject, layout, starts, small_tables: names.iter().map(growing).collect() }
    }

    pub(super) fn mdt_name(&self) -> &'static str {
        if self.layout.book == Book::Beck { "DEFTAB" } else { "MDT" }
    }

    pub(super) fn mnt_name(&self) -> &'static str {
        self.small_tables[0].title
    }

    /// How many definitions have been opened after `steps` steps.
    pub(super) fn opened(&self, steps: usize) -> usize {
        self.subject.recording.definition_steps.partition_point(|step| (*step as usize) < steps)
    }

    /// The number in the MDT of a row of a body.
    pub(super) fn mdt_number(&self, definition: &Definition, row: usize) -> usize {
        self.starts[definition.index] + usize::from(self.layout.has_prototypes()) + row
    }

    pub(super) fn mdt_length(&self, steps: usize) -> usize {
        let Some(last) = self.opened(steps).checked_sub(1) else { return 0 };
        let definition = &self.subject.build.expansion().definitions[last];
        let stored = steps - 1 - self.subject.recording.definition_steps[last] as usize;
        self.mdt_number(definition, stored.min(definition.rows.len())) - self.layout.base
    }

    pub(super) fn mdt_row(&self, number: usize) -> MdtRow<'a> {
        let index = self.starts.partition_point(|start| *start <= number) - 1;
        let definition = &*self.subject.build.expansion().definitions[index];
        let row = number.checked_sub(self.mdt_number(definition, 0)).map(|row| &definition.rows[row]);
        MdtRow { definition, row }
    }

    /// The label, operation and operands of a row of the MDT.
    pub(super) fn cells(&self, stored: MdtRow) -> [Cell; 3] {
        let MdtRow { definition, row } = stored;
        // The lexer cannot read `(P,1)` as a parameter, so the highlighter gets `&xxxx` in its place.
        let stand_in = |reference| {
            let sign = if let Reference::Sequencing(_) = reference { '.' } else { '&' };
            Some(format!("{sign:x<0$}", self.layout.spelling(definition, reference)?.len()))
        };
        let fields = self.layout.fields(stored);
        let readable = row.map_or_else(|| fields.clone(), |row| row.fields(stand_in));
        self.subject.highlighter.fields(definition, fields, &readable)
    }

    /// `called` is the definition that the last step looked up in the MNT.
    pub(super) fn small_panes(&self, steps: usize, called: Option<usize>) -> impl Iterator<Item = Pane<'_>> {
        self.small_tables.iter().enumerate().map(move |(index, table)| {
            let called = called.filter(|_| index == 0);
            let length = table.rows.partition_point(|(step, _)| *step < steps);
            let is_fresh = move |row: usize| table.rows[row].0 + 1 == steps || called == Some(row);
            Pane::new(table.title, Place::Minor, length, move |row| table.rows[row].1.clone().fresh_if(is_fresh(row)))
                .gutter(1)
                .header(table.header)
                .expecting(table.rows.len())
                .changed_at(called.or(length.checked_sub(1).filter(|last| is_fresh(*last))))
                .following_end()
        })
    }
}

/// For each row that a definition adds to a table, how many lines of the body are read before it is known.
fn lines_read_before_rows(name: MacroTable, definition: &Definition) -> Vec<usize> {
    let first_mentions = |count: usize, index_of: fn(Reference) -> Option<usize>| {
        let mut lines = vec![definition.rows.len(); count];
        for (line, row) in (1..).zip(&definition.rows) {
            for index in
                row.references().filter_map(|(_, reference)| index_of(reference)).filter(|index| *index < count)
            {
                lines[index] = lines[index].min(line);
            }
        }
        lines
    };
    match name {
        MacroTable::Pntab => vec![0; definition.parameters.len()],
        MacroTable::Kpdtab => vec![0; definition.parameters.iter().filter(|(_, it)| it.default.is_some()).count()],
        MacroTable::Evntab => first_mentions(definition.variables().count(), |reference| match reference {
            Reference::Variable(index) => Some(index),
            _ => None,
        }),
        MacroTable::Ssntab => first_mentions(definition.sequencing.len(), |reference| match reference {
            Reference::Sequencing(index) => Some(index),
            _ => None,
        }),
        MacroTable::Sstab => definition.sequencing.iter().map(|(_, row)| row.map_or(0, |row| row + 1)).collect(),
        _ => vec![0],
    }
}
