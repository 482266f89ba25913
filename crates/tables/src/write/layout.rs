//! How the cells of a table line up, on a terminal or on the page.

use toolchain_machine::table::{Cell, Feature, Table};
use toolchain_source::printable;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub(super) const GAP: &str = "  ";
/// One long label or operation does not push all statements apart.
const WIDEST_FIELD: usize = 12;

/// It learns from each row that it takes in, and then gives the texts of the cells.
pub struct Layout {
    columns: &'static [&'static str],
    is_numeric: Vec<bool>,
    /// The widths of the label and operation fields in a column of statements.
    labels: usize,
    operations: usize,
}

impl Layout {
    pub fn new(table: &Table) -> Layout {
        let columns = &table.columns[..table.columns.len() - usize::from(table.kind.has(Feature::Messages))];
        Layout { columns, is_numeric: vec![true; columns.len()], labels: 0, operations: 0 }
    }

    /// A column of messages is not among them, because those go under their rows.
    pub fn columns(&self) -> &'static [&'static str] {
        self.columns
    }

    pub fn take_in(&mut self, row: &[Cell]) {
        for (cell, is_numeric) in row.iter().zip(&mut self.is_numeric) {
            if let Cell::Statement([label, operation, _]) = cell {
                self.labels = self.labels.max(label.width().min(WIDEST_FIELD));
                self.operations = self.operations.max(operation.width().min(WIDEST_FIELD));
            }
            *is_numeric &= matches!(cell, Cell::Number(_) | Cell::Code(_) | Cell::Hex(..) | Cell::Empty);
        }
    }

    pub fn is_right_aligned(&self, column: usize) -> bool {
        // An index register makes a word longer at its front, so its fields line up from the right, as digits do.
        self.is_numeric[column] || self.columns[column] == "word"
    }

    /// `empty` is the text of a cell that holds nothing.
    pub fn text(&self, cell: &Cell, empty: &str) -> String {
        match cell {
            Cell::Empty => empty.to_string(),
            Cell::Statement([label, operation, operands]) => {
                let label = if self.labels == 0 { String::new() } else { padded(label, self.labels) + GAP };
                without_tabs(&format!("{label}{}{GAP}{operands}", padded(operation, self.operations)))
            }
            _ => without_tabs(&cell.to_string()),
        }
    }
}

pub(super) fn padded(text: &str, width: usize) -> String {
    format!("{text}{}", " ".repeat(width.saturating_sub(text.width())))
}

pub(super) fn without_tabs(text: &str) -> String {
    let (mut spaced, mut column) = (String::new(), 0);
    for character in printable(text).chars() {
        let width = if character == '\t' { 8 - column % 8 } else { character.width().unwrap_or(0) };
        spaced.extend(std::iter::repeat_n(' ', width).take_while(|_| character == '\t'));
        spaced.extend((character != '\t').then_some(character));
        column += width;
    }
    spaced
}
