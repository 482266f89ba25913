//! What a stage has to show. Rows are made only as they are drawn, so a table may be of any length.

use toolchain_source::StatementId;

use crate::breakpoints::Breakpoint;

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub(crate) text: String,
    /// Whether the last step changed or used it.
    pub(crate) is_fresh: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Plain,
    /// The next step works on this row.
    Current,
    /// The rest take the whole width, outside the columns.
    Heading,
    Warning,
    Error,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) cells: Vec<Cell>,
    pub(crate) tone: Tone,
    /// What Space sets here.
    pub(crate) breakpoint: Option<Breakpoint>,
    /// What Enter traces back.
    pub(crate) statement: Option<StatementId>,
    /// What `w` offers to watch.
    pub(crate) name: Option<String>,
}

impl Row {
    pub(crate) fn new(texts: impl IntoIterator<Item = String>) -> Row {
        Row { cells: texts.into_iter().map(|text| Cell { text, is_fresh: false }).collect(), ..Row::default() }
    }

    pub(crate) fn across(text: String, tone: Tone) -> Row {
        Row { tone, ..Row::new([text]) }
    }

    pub(crate) fn fresh_if(mut self, is_fresh: bool) -> Row {
        self.cells.iter_mut().for_each(|cell| cell.is_fresh |= is_fresh);
        self
    }

    pub(crate) fn fresh_at(mut self, column: usize, is_fresh: bool) -> Row {
        self.cells.iter_mut().skip(column).take(1).for_each(|cell| cell.is_fresh |= is_fresh);
        self
    }

    pub(crate) fn current_if(self, is_current: bool) -> Row {
        Row { tone: if is_current { Tone::Current } else { self.tone }, ..self }
    }

    pub(crate) fn named(self, name: impl Into<String>) -> Row {
        Row { name: Some(name.into()), ..self }
    }
}

/// A row from values of any types that can be shown.
macro_rules! row {
    ($($value:expr),* $(,)?) => { $crate::pane::Row::new([$($value.to_string()),*]) };
}
pub(crate) use row;

/// The text of a cell that may be unknown.
pub(crate) fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Where a pane goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    /// On the left, where it takes the spare room.
    Main,
    /// Under the main pane, or in the middle of a wide screen.
    Below,
    /// On the right, or in the middle of a wide screen.
    Beside,
    Right,
    /// On the right, sharing one place as tabs when room is short.
    Minor,
}

pub(crate) struct Pane<'a> {
    pub(crate) name: &'static str,
    pub(crate) place: Place,
    pub(crate) header: &'static [&'static str],
    pub(crate) length: usize,
    /// The rows and the width to plan for, so that the layout holds still while the pane fills.
    pub(crate) expected: (usize, u16),
    pub(crate) row: Box<dyn Fn(usize) -> Row + 'a>,
    /// The row to keep in view.
    pub(crate) follow: Option<usize>,
    /// Whether the last step changed it.
    pub(crate) is_fresh: bool,
    /// A column to leave out when the pane is narrow.
    pub(crate) spare_column: Option<usize>,
}

impl<'a> Pane<'a> {
    pub(crate) fn new(name: &'static str, place: Place, length: usize, row: impl Fn(usize) -> Row + 'a) -> Pane<'a> {
        Pane {
            name,
            place,
            header: &[],
            length,
            expected: (1, 30),
            row: Box::new(row),
            follow: None,
            is_fresh: false,
            spare_column: None,
        }
    }

    /// A pane of a few rows, which follows the first that is fresh.
    pub(crate) fn of_rows(name: &'static str, place: Place, rows: Vec<Row>) -> Pane<'a> {
        let fresh = rows.iter().position(|row| row.cells.iter().any(|cell| cell.is_fresh));
        Pane::new(name, place, rows.len(), move |index| rows[index].clone()).changed_at(fresh)
    }

    pub(crate) fn header(self, header: &'static [&'static str]) -> Pane<'a> {
        Pane { header, ..self }
    }

    pub(crate) fn expecting(self, rows: usize) -> Pane<'a> {
        Pane { expected: (rows, self.expected.1), ..self }
    }

    pub(crate) fn wide(self) -> Pane<'a> {
        Pane { expected: (self.expected.0, 39), ..self }
    }

    /// Follows `row`, unless the pane follows one already.
    pub(crate) fn following(self, row: Option<usize>) -> Pane<'a> {
        Pane { follow: self.follow.or(row).filter(|row| *row < self.length), ..self }
    }

    pub(crate) fn following_end(self) -> Pane<'a> {
        let last = self.length.checked_sub(1);
        self.following(last)
    }

    pub(crate) fn changed_at(self, row: Option<usize>) -> Pane<'a> {
        Pane { is_fresh: self.is_fresh || row.is_some(), ..self }.following(row)
    }
}
