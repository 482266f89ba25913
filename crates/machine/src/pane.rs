//! What a stage has to show. Rows are made only as they are drawn, so a table may be of any length.

use std::ops::Range;

use toolchain_source::{Origin, SourceMap, Span, StatementId};

/// A place at which a run of steps can be made to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Breakpoint {
    Line(Span),
    /// A line of a macro body, but only as expanded from this line of open code.
    Generated {
        line: Span,
        root: Span,
    },
    /// A word of an object file.
    Address(u32),
}

impl Breakpoint {
    pub fn at(origin: Origin, map: &SourceMap) -> Breakpoint {
        match origin.call {
            Some(_) => Breakpoint::Generated { line: origin.line, root: map.root(origin) },
            None => Breakpoint::Line(origin.line),
        }
    }
}

/// What a token of source text is. Each front end chooses its own colour for each class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenClass {
    Comment,
    /// What stands before a statement and means nothing, such as the `+` of a generated line.
    Margin,
    /// A name in the label field, or a sequencing symbol.
    Label,
    /// A mnemonic, or a directive of the assembler.
    Operation,
    /// A word of the macro processor, such as `MACRO` or `AIF`.
    MacroDirective,
    MacroName,
    /// A parameter or a variable of the macro processor.
    Parameter,
    Register,
    /// Any other name among the operands.
    Symbol,
    /// A number, a literal, or text in quotes.
    Constant,
}

/// The class of some bytes of a text. A text's highlights are in order, and do not overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    pub range: Range<usize>,
    pub class: TokenClass,
}

impl Highlight {
    pub fn new(range: Range<usize>, class: TokenClass) -> Highlight {
        Highlight { range, class }
    }
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Cell {
    pub text: String,
    /// Empty unless the text is source.
    pub highlights: Vec<Highlight>,
    /// Whether the last step changed or used it.
    pub is_fresh: bool,
    /// Whether it ends at the right edge of its column, as a column of plain numbers does anyway.
    pub is_right_aligned: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    /// The next step works on this row.
    Current,
    /// A macro call whose expansion the next step is part of.
    Calling,
    /// A title, written across the whole pane and not in its columns.
    Heading,
    /// A message, written across the whole pane.
    Warning,
    /// A message, written across the whole pane.
    Error,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Row {
    pub cells: Vec<Cell>,
    pub tone: Tone,
    /// The breakpoint that can be set here.
    pub breakpoint: Option<Breakpoint>,
    /// The statement whose origin can be looked up from here.
    pub statement: Option<StatementId>,
    /// Where it came from, if neither its statement nor its breakpoint tells that.
    pub origin: Option<Origin>,
    /// The name that can be watched from here.
    pub name: Option<String>,
}

impl Cell {
    pub fn highlighted(text: String, highlights: Vec<Highlight>) -> Cell {
        Cell { text, highlights, ..Cell::default() }
    }
}

impl Row {
    pub fn new(texts: impl IntoIterator<Item = String>) -> Row {
        Row { cells: texts.into_iter().map(|text| Cell { text, ..Cell::default() }).collect(), ..Row::default() }
    }

    pub fn across(text: String, tone: Tone) -> Row {
        Row { tone, ..Row::new([text]) }
    }

    /// Adds cells at the right.
    pub fn with_cells(mut self, cells: impl IntoIterator<Item = Cell>) -> Row {
        self.cells.extend(cells);
        self
    }

    pub fn fresh_if(mut self, is_fresh: bool) -> Row {
        self.cells.iter_mut().for_each(|cell| cell.is_fresh |= is_fresh);
        self
    }

    pub fn fresh_at(mut self, column: usize, is_fresh: bool) -> Row {
        self.cells.iter_mut().skip(column).take(1).for_each(|cell| cell.is_fresh |= is_fresh);
        self
    }

    /// For a word of memory, whose fields line up with those of a longer word only from the right.
    pub fn right_aligned_at(mut self, column: usize) -> Row {
        self.cells.iter_mut().skip(column).take(1).for_each(|cell| cell.is_right_aligned = true);
        self
    }

    pub fn current_if(self, is_current: bool) -> Row {
        Row { tone: if is_current { Tone::Current } else { self.tone }, ..self }
    }

    pub fn calling_if(self, is_calling: bool) -> Row {
        Row { tone: if is_calling { Tone::Calling } else { self.tone }, ..self }
    }

    pub fn for_statement(self, statement: Option<StatementId>) -> Row {
        Row { statement, ..self }
    }

    pub fn for_breakpoint(self, breakpoint: Option<Breakpoint>) -> Row {
        Row { breakpoint, ..self }
    }

    pub fn with_origin(self, origin: Origin) -> Row {
        Row { origin: Some(origin), ..self }
    }

    pub fn named(self, name: impl Into<String>) -> Row {
        Row { name: Some(name.into()), ..self }
    }
}

/// A row from values of any types that can be shown.
#[macro_export]
macro_rules! pane_row {
    ($($value:expr),* $(,)?) => { $crate::pane::Row::new([$($value.to_string()),*]) };
}

/// The text of a cell that may be unknown.
pub fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Where a pane goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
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

#[non_exhaustive]
pub struct Pane<'a> {
    pub name: &'static str,
    pub place: Place,
    pub header: &'static [&'static str],
    pub length: usize,
    /// The rows and the width to plan for, so that the layout holds still while the pane fills.
    /// An empty pane that expects no rows is left out.
    pub expected: (usize, u16),
    pub row: Box<dyn Fn(usize) -> Row + 'a>,
    /// The row to keep in view.
    pub follow: Option<usize>,
    /// A second row to keep in view, when there is room for both.
    pub companion: Option<usize>,
    /// The rows above this one come into view only when one of them is followed, or by scrolling.
    pub first_of_interest: usize,
    /// Whether the last step changed it.
    pub is_fresh: bool,
    /// How many columns on the left say which row it is. They stay when the pane scrolls sideways.
    pub gutter: usize,
    /// A column to leave out when the pane is narrow.
    pub spare_column: Option<usize>,
}

impl<'a> Pane<'a> {
    pub fn new(name: &'static str, place: Place, length: usize, row: impl Fn(usize) -> Row + 'a) -> Pane<'a> {
        Pane {
            name,
            place,
            header: &[],
            length,
            expected: (length, 30),
            row: Box::new(row),
            follow: None,
            companion: None,
            first_of_interest: 0,
            is_fresh: false,
            gutter: 0,
            spare_column: None,
        }
    }

    /// A pane of a few rows, which follows the first that is fresh.
    pub fn of_rows(name: &'static str, place: Place, rows: Vec<Row>) -> Pane<'a> {
        let fresh = rows.iter().position(|row| row.cells.iter().any(|cell| cell.is_fresh));
        Pane::new(name, place, rows.len(), move |index| rows[index].clone()).changed_at(fresh)
    }

    pub fn header(self, header: &'static [&'static str]) -> Pane<'a> {
        Pane { header, ..self }
    }

    pub fn expecting(self, rows: usize) -> Pane<'a> {
        Pane { expected: (rows, self.expected.1), ..self }
    }

    pub fn gutter(self, gutter: usize) -> Pane<'a> {
        Pane { gutter, ..self }
    }

    pub fn sparing(self, spare_column: Option<usize>) -> Pane<'a> {
        Pane { spare_column, ..self }
    }

    pub fn wide(self) -> Pane<'a> {
        Pane { expected: (self.expected.0, 39), ..self }
    }

    /// Follows `row`, unless the pane follows one already.
    pub fn following(self, row: Option<usize>) -> Pane<'a> {
        Pane { follow: self.follow.or(row).filter(|row| *row < self.length), ..self }
    }

    pub fn with_companion(self, companion: Option<usize>) -> Pane<'a> {
        Pane { companion, ..self }
    }

    pub fn opening_at(self, first_of_interest: usize) -> Pane<'a> {
        Pane { first_of_interest, ..self }
    }

    pub fn following_end(self) -> Pane<'a> {
        let last = self.length.checked_sub(1);
        self.following(last)
    }

    pub fn changed_at(self, row: Option<usize>) -> Pane<'a> {
        Pane { is_fresh: self.is_fresh || row.is_some(), ..self }.following(row)
    }
}
