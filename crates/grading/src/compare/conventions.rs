//! The points on which courses differ in the macro processor's tables. Tables that are handed in together share them.

use toolchain_macros::{Definition, Row};
use toolchain_marking::{Convention, Reading};
use toolchain_tables::Book;

/// Either choice moves every row, so the two are tried together.
const ROWS: Convention = Convention(&[
    "your MDT counts from 0, and stores no prototype",
    "your MDT stores no prototype",
    "your MDT counts from 0, and stores each prototype",
    "your MDT stores each prototype",
]);
const DECLARATIONS: Convention =
    Convention(&["your MDT stores `LCL` and `GBL`", "your MDT does not store `LCL` and `GBL`"]);
const MEND: Convention = Convention(&["your MDT stores each `MEND`", "your MDT stores no `MEND`"]);
const NAME_BASE: Convention = Convention(&["the names of a macro count from 0", "the names of a macro count from 1"]);
const RUNNING_ON: Convention =
    Convention(&["each macro numbers its own parameters", "the numbers run on from one macro to the next"]);
const LABEL: Convention = Convention(&[
    "the label parameter is counted last",
    "the label parameter is number 0",
    "the label parameter is counted first",
]);
const SHARED_BASE: Convention = Convention(&["KPDTAB and SSTAB count from 0", "KPDTAB and SSTAB count from 1"]);

/// The first row of KPDTAB and SSTAB. The book keeps 0 for a macro that has no row there.
pub(super) fn shared_base(reading: &Reading) -> usize {
    reading.way(SHARED_BASE, 1)
}

/// Which rows the MDT has.
#[derive(Clone, Copy)]
pub(super) struct MdtRows {
    pub(super) base: usize,
    pub(super) has_prototypes: bool,
    has_declarations: bool,
    has_mend: bool,
}

impl MdtRows {
    pub(super) fn of<'a>(
        mut definitions: impl Iterator<Item = &'a Definition>,
        book: Book,
        reading: &Reading,
    ) -> MdtRows {
        let declares = definitions.any(|definition| definition.rows.iter().any(Row::is_declaration));
        let way = reading.way(ROWS, 2 * usize::from(book != Book::Dhamdhere) + reading.usual_base());
        MdtRows {
            base: way % 2,
            has_prototypes: way >= 2,
            has_declarations: !(declares && reading.departs(DECLARATIONS)),
            has_mend: !reading.departs(MEND),
        }
    }

    /// The rows of a body that are stored, each with its index in the body.
    pub(super) fn body(self, definition: &Definition) -> impl Iterator<Item = (usize, &Row)> {
        let rows =
            definition.rows.iter().enumerate().take(definition.rows.len().saturating_sub(usize::from(!self.has_mend)));
        rows.filter(move |(_, row)| self.has_declarations || !row.is_declaration())
    }

    pub(super) fn count(self, definition: &Definition) -> usize {
        usize::from(self.has_prototypes) + self.body(definition).count()
    }

    /// What a macro's rows hold beside its model statements, to follow "takes three rows".
    pub(super) fn extras(self) -> &'static str {
        match (self.has_prototypes, self.has_mend) {
            (true, true) => " with its prototype and `MEND`",
            (true, false) => " with its prototype",
            (false, true) => " with `MEND`",
            (false, false) => "",
        }
    }
}

/// The numbers that a course gives to the names of a macro.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    pub(super) base: usize,
    /// The way of [`LABEL`].
    label: usize,
    runs_on: bool,
}

pub(super) fn label_of(definition: &Definition) -> Option<usize> {
    definition.parameters.len().checked_sub(1).filter(|last| definition.parameters[*last].is_label)
}

impl Numbering {
    pub(super) fn of<'a>(
        definitions: impl Iterator<Item = &'a Definition> + Clone,
        book: Book,
        reading: &Reading,
    ) -> Numbering {
        let has_label = definitions.clone().any(|definition| label_of(definition).is_some());
        Numbering {
            base: reading.base(NAME_BASE),
            label: if has_label { reading.way(LABEL, usize::from(book == Book::Donovan)) } else { 0 },
            runs_on: definitions.take(2).count() > 1 && reading.departs(RUNNING_ON),
        }
    }

    /// The number of the item at `index`. `label` is the index of the label parameter, which the tables keep last.
    /// `before` is how many items the earlier macros or calls have.
    pub(super) fn number(self, index: usize, label: Option<usize>, before: usize) -> usize {
        let before = if self.runs_on { before } else { 0 };
        let first = before + if self.label == 1 { 0 } else { self.base };
        match label.filter(|_| self.label > 0) {
            Some(label) if label == index => first,
            Some(_) => first + index + 1,
            None => before + self.base + index,
        }
    }
}
